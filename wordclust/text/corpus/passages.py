"""Divide a corpus into passages: runs of neighbouring sentences within one document."""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.numbering import BREAK

_ENOUGH_DOCUMENTS = 20  # with fewer, the resamplings would be too much alike
_RESAMPLED_LENGTH = 2000  # in tokens: about as long as a short article
_FEWEST_PASSAGES, _MOST_PASSAGES = 50, 20_000


class Passages(NamedTuple):
    """A Passages holds the parts that a corpus has been divided into.

    `ends` holds the position in the corpus's stream at which each part ends. `unit` says what the
    parts are: "documents" or "passages".
    """

    ends: Ints
    unit: str

    def numbers_at(self, positions: Ints) -> Ints:
        """Return the number of the part that holds each of these positions of the stream."""
        return np.searchsorted(self.ends, positions)

    def drawn(self, seed: list[int]) -> Ints:
        """Draw as many parts as there are, with replacement. Return how often each was drawn."""
        size = len(self.ends)
        return np.bincount(np.random.default_rng(seed).integers(size, size=size), minlength=size)


def cut_passages(corpus: Corpus, length: int) -> Passages:
    """Cut each document into passages of about `length` tokens, at the ends of sentences.

    A short corpus gets shorter passages, so that there are enough of them, and a very long corpus
    gets longer ones. A sentence is cut in two only if it is long compared with a passage.
    """
    size = len(corpus.stream)
    length = max(1, min(length, size // _FEWEST_PASSAGES), size // _MOST_PASSAGES)
    # 1. Space the cuts evenly within each document.
    starts = np.append(0, corpus.document_ends[:-1])
    lengths = corpus.document_ends - starts
    parts = np.round(lengths / length).astype(np.int64)
    cuts = np.concatenate(
        [np.zeros(0, np.int64)]
        + [
            starts[each] + lengths[each] * np.arange(1, parts[each]) // parts[each]
            for each in np.flatnonzero(parts > 1).tolist()
        ]
    )
    # 2. Move each cut on to the end of its sentence, if that is near.
    breaks = np.flatnonzero(corpus.stream == BREAK)
    sentence_ends = breaks[np.searchsorted(breaks, cuts)]
    cuts = np.where(sentence_ends - cuts <= length, sentence_ends, cuts)
    return Passages(np.union1d(cuts, corpus.document_ends), "passages")


def parts_to_resample(corpus: Corpus, enough: int = _ENOUGH_DOCUMENTS) -> Passages:
    """Return the corpus's documents if it has `enough` of them, and otherwise long passages.

    Words come in bursts, so single sentences would vary too little from one sample to the next.
    """
    lengths = np.diff(corpus.document_ends, prepend=0).astype(float)
    # Compare Kish's effective sample size, since one long document can outweigh many short ones.
    if lengths.sum() ** 2 >= enough * (lengths @ lengths):
        return Passages(corpus.document_ends, "documents")
    return cut_passages(corpus, _RESAMPLED_LENGTH)
