"""Hold parts of a corpus out, in long stretches, so that they resemble new text."""

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus, require_corpus
from wordclust.text.numbering import BREAK

_DEV, _TEST, _CYCLE = 8, 9, 10  # of every ten stretches, the ninth is dev and the tenth is test
_BLOCKS = 100


def split_corpus(corpus: Corpus) -> tuple[Corpus, Corpus, Corpus]:
    """Training, dev and test text: about 80%, 10% and 10%, by document or in contiguous blocks.

    Each part has a vocabulary of its own, so the training text knows nothing of the others.
    Raises InputError if the corpus has fewer than ten tokens.
    """
    require_corpus(corpus)
    turn = _turns(corpus)
    return _part(corpus, turn < _DEV), _part(corpus, turn == _DEV), _part(corpus, turn == _TEST)


def hold_out(corpus: Corpus) -> tuple[Corpus, Corpus]:
    """About 90% of the text, and the rest."""
    held = _turns(corpus) == _DEV
    return _part(corpus, ~held), _part(corpus, held)


def _turns(corpus: Corpus) -> Ints:
    """For each place in the stream, its stretch's number in the cycle."""
    if corpus.tokens < _CYCLE:
        raise InputError(f"{corpus.tokens} tokens are too few to hold any out; use a longer text")
    # 1. The stretches are the documents, if that gives dev and test fair shares.
    turns = _number_stretches(corpus.document_ends, len(corpus.stream))
    shares = np.bincount(turns[corpus.stream != BREAK], minlength=_CYCLE) / corpus.tokens
    if all(0.05 <= shares[held] <= 0.2 for held in (_DEV, _TEST)):
        return turns
    # 2. Otherwise they are equal blocks: of sentences if there are enough, or else of words.
    cuts = np.flatnonzero(corpus.stream == BREAK)[1:]
    if len(cuts) < _CYCLE or corpus.reading.continuous:
        cuts = np.flatnonzero(corpus.stream != BREAK)
    blocks = _BLOCKS if len(cuts) >= 10 * _BLOCKS else _CYCLE
    ends = cuts[np.arange(1, blocks + 1) * len(cuts) // blocks - 1]
    return _number_stretches(ends, len(corpus.stream))


def _number_stretches(ends: Ints, length: int) -> Ints:
    """Shape (length,): 0 up to and including `ends[0]`, then 1, and so on round the cycle."""
    lengths = np.diff([-1, *ends[:-1], length - 1])
    return np.repeat((np.arange(len(ends)) % _CYCLE).astype(np.int8), lengths)


def _part(corpus: Corpus, chosen: Flags) -> Corpus:
    """The chosen places as a corpus, with a BREAK wherever text was left out."""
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
