"""This module offers word classes as a scikit-learn transformer. It needs the `sklearn` extra."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Self, TypeAlias

import numpy as np
from scipy import sparse

from wordclust.classes.build import DEFAULT_K, cluster_words
from wordclust.classes.methods import DEFAULT_METHOD
from wordclust.classes.word_classes import WordClasses
from wordclust.files.streams import PathLike
from wordclust.formats.class_files import read_classes
from wordclust.runtime.numeric.arrays import Sparse
from wordclust.runtime.reporting.arguments import string_list, whole_number, wrong_kind
from wordclust.runtime.reporting.errors import missing_extra
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import read_corpus
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import tokenize
from wordclust.text.tokens import TokenCheck, joined_words

try:
    from sklearn.base import BaseEstimator, TransformerMixin
    from sklearn.utils.validation import check_is_fitted
except ImportError:
    raise ImportError(missing_extra("wordclust.sklearn", "scikit-learn")) from None

Documents: TypeAlias = Iterable[str] | Iterable[Iterable[str]]
_NAMING_WORDS = 3


class ClassVectorizer(TransformerMixin, BaseEstimator, auto_wrap_output_keys=None):  # type: ignore[misc, call-arg]
    """Turn documents, each raw prose or a list of tokens, into sparse counts of word classes.

    k           how many classes `fit` makes from the documents' words
    classes     ready classes to use instead: WordClasses, a dictionary or a class file's path
    lowercase   whether the classes that `fit` makes ignore letter case
    method      the clustering method, as in `cluster_words`
    seed        for the method's random choices

    After `fit`, the attribute `word_classes_` holds the WordClasses. A word that is not in them is
    counted in the class that `WordClasses.lookup` guesses for it.
    """

    def __init__(
        self,
        k: int = DEFAULT_K,
        *,
        classes: Mapping[str, Any] | PathLike | None = None,
        lowercase: bool = True,
        method: str = DEFAULT_METHOD,
        seed: int = 0,
    ) -> None:
        self.k = k
        self.classes = classes
        self.lowercase = lowercase
        self.method = method
        self.seed = seed

    def fit(self, X: Documents, y: object = None) -> Self:
        """Cluster the words of the documents `X`, or load the ready `classes`, and return self.

        Each document is a string or a list of tokens. `y` is ignored.
        """
        if self.classes is None:
            self.word_classes_ = self._cluster(_sentences_by_document(X))
        elif isinstance(self.classes, str | os.PathLike):
            self.word_classes_ = read_classes(self.classes)
        elif isinstance(self.classes, WordClasses):
            self.word_classes_ = self.classes
        else:
            self.word_classes_ = WordClasses.from_dict(self.classes)
        return self

    def transform(self, X: Documents) -> Sparse:
        """Count the classes in the documents `X`, and return a sparse (documents, k) matrix."""
        check_is_fitted(self)
        return self._count(_sentences_by_document(X))

    def fit_transform(self, X: Documents, y: object = None) -> Sparse:
        """Fit on the documents `X` and return their class counts, reading them only once.

        `y` is ignored.
        """
        if self.classes is not None:
            return self.fit(X).transform(X)
        documents = list(_sentences_by_document(X))
        self.word_classes_ = self._cluster(documents)
        return self._count(documents)

    def get_feature_names_out(self, input_features: object = None) -> Any:
        """Return a name for each column, such as "17: monday sunday friday".

        A name is the class's number and its most frequent words. `input_features` is ignored.
        """
        check_is_fitted(self)
        classes = self.word_classes_
        leading = (" ".join(classes.members(label)[:_NAMING_WORDS]) for label in range(classes.k))
        return np.array([f"{label}: {words}" for label, words in enumerate(leading)], object)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = True
        tags.input_tags.two_d_array = False
        return tags

    def _cluster(self, documents: Iterable[list[list[str]]]) -> WordClasses:
        k = whole_number("k", self.k, 1)
        sentences = (sentence for document in documents for sentence in document)
        corpus = read_corpus(sentences, lowercase=self.lowercase)
        if k > len(corpus.words):  # a small fold of a search should not end the search
            k = len(corpus.words)
            notice(f"the documents have only {k:,} different words, so each is a class")
        return cluster_words(corpus, k, method=self.method, seed=self.seed)

    def _count(self, documents: Iterable[list[list[str]]]) -> Sparse:
        lookup, labels, starts = self.word_classes_.lookup, [], [0]
        reading = Reading.from_settings(self.word_classes_.settings)
        for document in documents:
            if reading.phrases:
                document = [joined_words(reading.spell_all(each), reading) for each in document]
            labels += [lookup(token) for sentence in document for token in sentence]
            starts.append(len(labels))
        shape = len(starts) - 1, self.word_classes_.k
        counts = sparse.csr_matrix((np.ones(len(labels), np.int64), labels, starts), shape)
        counts.sum_duplicates()
        return counts


def _sentences_by_document(documents: Documents) -> Iterable[list[list[str]]]:
    """Check that the argument is a collection of documents, and iterate over their sentences.

    Each item of the result is one document, as a list of sentences that are lists of tokens.
    """
    is_table = hasattr(documents, "columns")  # a DataFrame would give its columns' names
    if isinstance(documents, str | bytes) or is_table or not isinstance(documents, Iterable):
        raise wrong_kind("the documents", documents, "a list of strings or of token lists")
    if isinstance(documents, np.ndarray) and documents.shape[1:] == (1,):  # a column of a table
        documents = documents[:, 0]
    return _split(documents)


def _split(documents: Iterable[Any]) -> Iterator[list[list[str]]]:
    """Yield each document as a list of sentences. A list of tokens counts as one sentence."""
    check = TokenCheck()
    for document in documents:
        if isinstance(document, str):
            yield tokenize(document)
        else:
            yield [check.passed(string_list("a document", document))]
    check.finish()
