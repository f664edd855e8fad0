"""Hold out parts of a corpus, in long stretches, so that they resemble new text.

The stretches are dealt in turn into ten folds. One fold is the dev text and one the test text.
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus, require_corpus
from wordclust.text.numbering import BREAK

_DEV, _TEST, _FOLDS = 8, 9, 10  # of every ten stretches, the ninth is dev and the tenth is test
_BLOCKS = 100


def split_corpus(corpus: Corpus) -> tuple[Corpus, Corpus, Corpus]:
    """Split a corpus into training, dev and test text, of about 80%, 10% and 10% of its tokens.

    Whole documents are held out if that gives fair shares, and otherwise contiguous blocks.
    Each part has a vocabulary of its own, so the training text knows nothing of the others.
    Raises InputError if the corpus has fewer than ten tokens.
    """
    require_corpus(corpus)
    folds = _folds(corpus)
    return _part(corpus, folds < _DEV), _part(corpus, folds == _DEV), _part(corpus, folds == _TEST)


def hold_out(corpus: Corpus) -> tuple[Corpus, Corpus]:
    """Split a corpus into training text (about 90% of it) and held-out text (the rest)."""
    held = _folds(corpus) == _DEV
    return _part(corpus, ~held), _part(corpus, held)


def _folds(corpus: Corpus) -> Ints:
    """Return the fold, from 0 to 9, of each position in the corpus's stream."""
    if corpus.tokens < _FOLDS:
        raise InputError(f"{corpus.tokens} tokens are too few to hold any out; use a longer text")
    # 1. The stretches are the documents, if that gives dev and test fair shares.
    folds = _number_stretches(corpus.document_ends, len(corpus.stream))
    shares = np.bincount(folds[corpus.stream != BREAK], minlength=_FOLDS) / corpus.tokens
    if all(0.05 <= shares[held] <= 0.2 for held in (_DEV, _TEST)):
        return folds
    # 2. Otherwise they are equal blocks: of sentences if there are enough, or else of words.
    cuts = np.flatnonzero(corpus.stream == BREAK)[1:]
    if len(cuts) < _FOLDS or corpus.reading.continuous:
        cuts = np.flatnonzero(corpus.stream != BREAK)
    blocks = _BLOCKS if len(cuts) >= 10 * _BLOCKS else _FOLDS
    ends = cuts[np.arange(1, blocks + 1) * len(cuts) // blocks - 1]
    return _number_stretches(ends, len(corpus.stream))


def _number_stretches(ends: Ints, length: int) -> Ints:
    """Return the fold of each of `length` positions, given the last position of each stretch.

    The first stretch is in fold 0, the next in fold 1, and so on round the ten folds.
    """
    lengths = np.diff([-1, *ends[:-1], length - 1])
    return np.repeat((np.arange(len(ends)) % _FOLDS).astype(np.int8), lengths)


def _part(corpus: Corpus, chosen: Flags) -> Corpus:
    """Return a Corpus of the `chosen` stream positions, with a BREAK wherever text was left out."""
    # 1. Keep the chosen words, and a BREAK at the start and after each run of them.
    is_word = chosen & (corpus.stream != BREAK)
    kept = is_word | np.append(True, is_word[:-1])
    stream = np.where(is_word, corpus.stream, BREAK)[kept]
    # 2. Number the words again, by their first occurrence in this part.
    first = np.full(len(corpus.spellings) + 1, len(stream))
    np.minimum.at(first, stream, np.arange(len(stream)))
    order = np.argsort(first)[: np.count_nonzero(first < len(stream))]
    renumbered = np.zeros(len(first), np.int32)
    renumbered[order] = np.arange(len(order))
    # 3. Find where the documents now end.
    ends = np.cumsum(kept)[corpus.document_ends] - 1
    return Corpus(
        [corpus.spellings[number - 1] for number in order[1:].tolist()],
        renumbered[stream],
        corpus.reading,
        np.unique(ends[(ends > 0) & (stream[ends] == BREAK)]),
        None if corpus.tags is None else corpus.tags[kept],
        corpus.capitals and corpus.capitals.within(is_word, kept),
    )
