"""Hold out parts of a corpus, in long stretches, so that they resemble new text.

The stretches are dealt in turn into ten folds. One fold is the dev text and one the test text.
Where a text repeats itself, each copy then joins the fold of its first occurrence.
"""

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import inform, notice
from wordclust.text.corpus.copies import first_runs, first_sentences, sentence_hashes
from wordclust.text.corpus.corpus import Corpus, require_corpus
from wordclust.text.numbering import BREAK

_DEV, _TEST, _FOLDS = 8, 9, 10  # of every ten stretches, the ninth is dev and the tenth is test
_BLOCKS = 100
# Any text repeats a few sentences by chance, and most of all short ones, as new text would. So
# copies are moved only if they are more than these shares of the dev text or the test text.
_FEW_COPIES, _FEW_LONG_COPIES = 0.1, 0.01
_LONG = 5  # a long sentence has at least so many words
_MUCH_OVERLAP = 0.1


def split_corpus(corpus: Corpus) -> tuple[Corpus, Corpus, Corpus]:
    """Split a corpus into training, dev and test text, of about 80%, 10% and 10% of its tokens.

    Whole documents are held out if that gives fair shares, and otherwise contiguous blocks.
    Copies of a sentence or a document go into the same part.
    Each part has a vocabulary of its own, so the training text knows nothing of the others.
    Raises InputError if the corpus has fewer than ten tokens.
    """
    require_corpus(corpus)
    return split_by(corpus, _folds(corpus))


def split_by(corpus: Corpus, folds: Ints) -> tuple[Corpus, Corpus, Corpus]:
    """Split a corpus into training, dev and test text, given the fold of each position."""
    return _part(corpus, folds < _DEV), _part(corpus, folds == _DEV), _part(corpus, folds == _TEST)


def hold_out(corpus: Corpus) -> tuple[Corpus, Corpus]:
    """Split a corpus into training text (about 90% of it) and held-out text (the rest)."""
    held = _folds(corpus) == _DEV
    return _part(corpus, ~held), _part(corpus, held)


def mention_overlap(train: Corpus, other: Corpus, name: str, effect: str) -> None:
    """Give a notice if many of another text's sentences are in the training text too.

    The notice calls the other text `name`, and ends with the `effect` that this has.
    """
    numbers = {word: number for number, word in enumerate(train.spellings, 1)}
    renumbered = np.array([BREAK, *(numbers.get(word, -1) for word in other.spellings)], np.int32)
    hashes, lengths = sentence_hashes(renumbered[other.stream])
    share = lengths[np.isin(hashes, sentence_hashes(train.stream)[0])].sum() / lengths.sum()
    if share > _MUCH_OVERLAP:
        notice(f"{share:.0%} of {name} is sentences that the training text also has, so {effect}")


def _folds(corpus: Corpus) -> Ints:
    """Return the fold, from 0 to 9, of each position in the corpus's stream."""
    if corpus.tokens < _FOLDS:
        raise InputError(f"{corpus.tokens} tokens are too few to hold any out; use a longer text")
    # 1. Deal out the text as it stands.
    stream = corpus.stream
    is_word = stream != BREAK
    has_sentences = len(stream) - corpus.tokens > _FOLDS and not corpus.reading.continuous
    cuts = np.flatnonzero(~is_word)[1:] if has_sentences else np.flatnonzero(is_word)
    folds = _dealt(corpus, cuts, slice(None))
    # 2. If few held-out tokens have a copy in another fold, that will do.
    originals = first_sentences(stream) if has_sentences else first_runs(stream)
    if _parts_few_copies(stream, folds, originals):
        return folds
    # 3. Otherwise deal out the first occurrences alone, and let the copies follow them.
    is_first = originals == np.arange(len(stream))
    copies = f"{1 - is_first[is_word].mean():.1%} of the text repeats an earlier part"
    cuts = cuts[is_first[cuts]]
    if len(cuts) >= _FOLDS:
        together = _dealt(corpus, cuts, originals)
        if _shares(together, is_word)[:_DEV].sum() >= 0.5:
            inform(f"{copies}; all copies of a passage are held out together, or not at all")
            return together
    notice(f"{copies}, too much to keep the copies together; the held-out text is not new text")
    return folds


def _parts_few_copies(stream: Ints, folds: Ints, originals: Ints) -> bool:
    """Return whether few of the dev tokens, and few of the test tokens, have a copy elsewhere."""
    is_parted = np.zeros(len(stream), bool)
    is_parted[originals[folds != folds[originals]]] = True
    lengths = np.diff(np.flatnonzero(stream == BREAK))  # each with its BREAK
    is_long = np.append(False, np.repeat(lengths > _LONG, lengths))
    for fold in _DEV, _TEST:
        held = np.flatnonzero((folds == fold) & (stream != BREAK))
        has_copy = is_parted[originals[held]]
        if has_copy.mean() > _FEW_COPIES or (has_copy & is_long[held]).mean() > _FEW_LONG_COPIES:
            return False
    return True


def _dealt(corpus: Corpus, cuts: Ints, originals: Ints | slice) -> Ints:
    """Deal stretches of the corpus into folds, and return the fold of each position's original.

    `cuts` are the positions at which a block may end.
    """
    # 1. The stretches are the documents, if that gives dev and test fair shares.
    folds = fold_numbers(corpus.document_ends, len(corpus.stream))[originals]
    shares = _shares(folds, corpus.stream != BREAK)
    if all(0.05 <= shares[held] <= 0.2 for held in (_DEV, _TEST)):
        return folds
    # 2. Otherwise they are equal blocks: of sentences if there are enough, or else of words.
    blocks = _BLOCKS if len(cuts) >= 10 * _BLOCKS else _FOLDS
    ends = cuts[np.arange(1, blocks + 1) * len(cuts) // blocks - 1]
    return fold_numbers(ends, len(corpus.stream))[originals]


def _shares(folds: Ints, is_word: Flags) -> Floats:
    """Return each fold's share of the words."""
    return np.bincount(folds[is_word], minlength=_FOLDS) / np.count_nonzero(is_word)


def fold_numbers(ends: Ints, length: int) -> Ints:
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
    # 2. Find where the documents now end.
    ends = np.cumsum(kept)[corpus.document_ends] - 1
    return Corpus.renumbered(
        corpus.spellings,
        stream,
        corpus.reading,
        np.unique(ends[(ends > 0) & (stream[ends] == BREAK)]),
        None if corpus.tags is None else corpus.tags[kept],
        corpus.capitals and corpus.capitals.within(is_word, kept),
    )
