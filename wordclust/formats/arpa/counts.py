"""Read an ARPA file where a file of bigram counts is expected."""

from wordclust.formats.model import load_model
from wordclust.lm.training.sources.bases import Bases
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import inform
from wordclust.text.counting.counts import BigramCounts, add_counts
from wordclust.text.options import PHRASES
from wordclust.text.reading import UNKNOWN, Reading
from wordclust.text.sources.files import File


def implied_counts(file: File, asked: Reading) -> BigramCounts:
    """Estimate bigram counts from the n-grams of an ARPA file, so that its words can be clustered.

    The file does not say how its text was tokenized, so the settings in `asked` are assumed, and
    are applied to its words. Raises InputError if the file has no bigrams.
    """
    if asked.phrases:
        raise InputError(
            f"{file.name} is an ARPA file, in which no phrase can be joined; leave out ", PHRASES
        )
    bases = Bases([load_model(file.path, encoding=asked.encoding)])
    if len(bases.implied.ngrams) == 1:
        raise InputError(f"{file.name} lists no bigrams, so it shows no word's neighbours")
    inform(f"{file.name} has no counts; these are estimated from its n-grams")
    reading = Reading(**asked.settings())
    words = [word or UNKNOWN for word in reading.spell_all(bases.symbols.words)]
    counts = add_counts([BigramCounts.of_matrix(words, bases.implied.bigrams, reading)], reading)
    counts.is_estimated = True
    return counts
