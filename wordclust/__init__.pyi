# The public API. `__init__.py` reads this file, and so do type checkers.

from .classes.alignment import complete_classes as complete_classes
from .classes.build import cluster_words as cluster_words
from .classes.build import cluster_words_softly as cluster_words_softly
from .classes.word_classes import WordClasses as WordClasses
from .classes.word_tree import WordTree as WordTree
from .classes.word_tree import word_tree as word_tree
from .evaluate.compare import compare_methods as compare_methods
from .evaluate.scores import score_classes as score_classes
from .formats.arpa import write_arpa as write_arpa
from .formats.class_files import read_classes as read_classes
from .formats.class_files import write_classes as write_classes
from .formats.counts import save_counts as save_counts
from .formats.model import load_model as load_model
from .formats.model import save_model as save_model
from .lm.model import LanguageModel as LanguageModel
from .lm.perplexity import PerplexityTable as PerplexityTable
from .lm.train import train_model as train_model
from .runtime.errors import InputError as InputError
from .runtime.workers import workers as workers
from .text.corpus import Corpus as Corpus
from .text.corpus import read_corpus as read_corpus
from .text.counts import BigramCounts as BigramCounts
from .text.split import split_corpus as split_corpus
from .text.tags import with_tags as with_tags
from .vectors.context import context_vectors as context_vectors
from .vectors.similar import similar_words as similar_words
from .views.dendrogram import write_dendrogram as write_dendrogram
from .views.report import write_report as write_report
from .workflows.counting import read_counts as read_counts

__version__: str
