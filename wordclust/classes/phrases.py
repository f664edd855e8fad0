"""Find a text's phrases: runs of words that stick together, and so may work as one word.

Brown and others (1992) rank such *sticky pairs* by pointwise mutual information. That favours the
rarest, so here it is normalised (Bouma 2009). For the two parts x and y of a phrase,

    stickiness = ln( P(x y) / (P(x) · P(y)) ) / −ln P(x y)

which is 1 if they occur only together, and 0 if they meet by chance. A longer phrase has the
stickiness of its weakest joint. Two steps keep fragments out of the list:

1. A phrase that nearly always has one word beside it grows by that word, as "spite of" does.
2. An occurrence inside a longer sticky phrase does not count, so "war ii" yields to "world war ii".

The *score* adds to the stickiness some signs that a phrase is a whole name or term.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.corpus.corpus import Corpus, require_corpus
from wordclust.text.reading import UNKNOWN

DEFAULT_TOP = 1000
DEFAULT_FEWEST = 5

_LONGEST = 6  # words
_COMPOUND = re.compile(r"[-\d]")
_BRACKET = re.compile("-[lr][rcs]b-", re.IGNORECASE)
# These were chosen on the State of the Union addresses, Brown's dev and test text, and
# Universal Dependencies' English treebanks.
_LEAST_STICKINESS = 0.3
_LEAST_EVIDENCE = 8.0  # in nats, against the words' meeting by chance
_HIDES_PARTS = 0.75  # a phrase that is so sticky takes its occurrences from the phrases within it
_NEARLY_ALWAYS = 0.8
_ARTICLE = 0.04  # a word that is so great a share of the text is taken for one, or for "of"
_STRONG = 0.5  # a phrase must be so sticky to begin with such a word
_FUNCTION_WORD = 0.002  # a word that is so great a share of the text, outside the phrase, is one
_FOR_LENGTH = 0.1  # is taken from a phrase of three words or more
_FOR_GROWING = 0.1  # is taken instead from one that has grown, each time
_FOR_A_LOOSE_WORD = 0.2  # is taken from one that holds a function word or a compound
_FOR_ENDING = 0.15  # is added if its last word always ends a clause


class Phrase(NamedTuple):
    """A Phrase is a run of words that stick together in a text.

    text    its words, with spaces between them
    count   how often it occurs, not counting where it is part of a longer phrase
    score   how well its words stick together and stand alone; the best phrases have about 1
    """

    text: str
    count: int  # type: ignore[assignment]  # it hides a method of tuples that is of no use here
    score: float


class _Ngrams(NamedTuple):
    """An _Ngrams holds a text's frequent n-grams of one length, and where each of them occurs."""

    starts: Ints  # of every occurrence, in rising order
    numbers: Ints  # the n-gram at each of those
    firsts: Ints  # where each n-gram first starts
    counts: Ints

    def at(self, positions: Ints) -> Ints:
        """Return the n-gram that starts at each of the positions, where one surely does."""
        return self.numbers[np.searchsorted(self.starts, positions)]


def find_phrases(
    text: Corpus, *, top: int | None = DEFAULT_TOP, fewest: int = DEFAULT_FEWEST
) -> list[Phrase]:
    """Return a text's Phrases of two to six words, the best first.

    text     a Corpus
    top      the most to return, or None for all whose words stick together well
    fewest   how often a phrase must occur

    No phrase holds punctuation, a number, `<unk>` or the end of a sentence. `read_corpus` takes the
    result as its `phrases`. Raises InputError if the text was read with phrases already.
    """
    require_corpus(text)
    top = None if top is None else whole_number(Option("--top"), top, 1)
    fewest = whole_number(Option("--fewest"), fewest, 2)
    if text.reading.phrases:
        raise InputError("to find phrases, read the text without ", Option("--phrases"))
    ids, words = text.ids, text.words
    is_word = np.array([_is_word(word) for word in words] + [False])
    levels = _frequent_ngrams(ids, is_word, fewest)
    scores, counts = _scores(levels, ids, fewest, text.tokens)
    for n, signs in _signs_of_wholeness(levels, ids, words, is_word):
        scores[n] += signs
    found = [
        (-float(scores[n][each]), -int(counts[n][each]), int(levels[n].firsts[each]), n + 1)
        for n in range(1, min(len(levels), _LONGEST))
        for each in np.flatnonzero(np.isfinite(scores[n])).tolist()
    ]
    return [
        Phrase(" ".join(words[each] for each in ids[first : first + n].tolist()), -count, -score)
        for score, count, first, n in sorted(found)[:top]
    ]


def _is_word(token: str) -> bool:
    """Return whether a token has a letter, and is not `<unk>` or a treebank's bracket."""
    return any(map(str.isalpha, token)) and token != UNKNOWN and not _BRACKET.fullmatch(token)


def _frequent_ngrams(ids: Ints, is_word: Flags, fewest: int) -> list[_Ngrams]:
    """Return the words, the bigrams and so on that occur `fewest` times, up to one too long.

    The longest are never listed, but they show that the others are fragments.
    """
    counts = np.bincount(ids, minlength=len(is_word))
    starts: Ints = np.flatnonzero((is_word & (counts >= fewest))[ids])
    levels = [_Ngrams(starts, ids[starts], np.zeros(0, int), counts)]
    while len(levels) <= _LONGEST and len(levels[-1].starts):
        # An n-gram can be frequent only if the two shorter ones within it are.
        shorter = levels[-1]
        both = np.flatnonzero(np.diff(shorter.starts) == 1)
        starts = shorter.starts[both]
        keys = shorter.numbers[both] * np.int64(len(is_word)) + ids[starts + len(levels)]
        _, which, counts = np.unique(keys, return_inverse=True, return_counts=True)
        is_frequent = counts >= fewest
        kept = is_frequent[which]
        starts, numbers = starts[kept], (np.cumsum(is_frequent) - 1)[which[kept]]
        firsts = np.full(np.count_nonzero(is_frequent), len(ids))
        np.minimum.at(firsts, numbers, starts)
        levels.append(_Ngrams(starts, numbers, firsts, counts[is_frequent]))
    return levels


def _scores(
    levels: list[_Ngrams], ids: Ints, fewest: int, tokens: int
) -> tuple[dict[int, Floats], dict[int, Ints]]:
    """Return each n-gram's score for stickiness and its own count, by its index in `levels`.

    The score is −∞ for an n-gram that is no phrase.
    """
    # 1. Score each n-gram by itself. A fragment passes its score on to the n-gram that it grows to.
    stickiness, takes, is_article = {}, {}, levels[0].counts >= _ARTICLE * tokens
    scores: dict[int, Floats] = {}
    for n, level in enumerate(levels[1:], 1):
        stickiness[n] = _stickiness(levels, n, level.counts, tokens)
        # "the united" would take occurrences from "united states", since it begins earlier.
        least = np.where(is_article[ids[level.firsts]], _STRONG, _LEAST_STICKINESS)
        scores[n] = np.where(stickiness[n] >= least, stickiness[n] - _FOR_LENGTH * (n > 1), -np.inf)
        takes[n] = stickiness[n] >= _HIDES_PARTS
        for offset, added in ((1, 0), (0, n)) if n > 1 else ():
            parts = levels[n - 1].at(level.firsts + offset)
            grows = level.counts >= _NEARLY_ALWAYS * levels[n - 1].counts[parts]
            # Only a weak phrase grows by such a word, and only at its end, as "in spite" does.
            needs_it = (stickiness[n - 1][parts] < _STRONG) & (added == n)
            grows &= needs_it | ~is_article[ids[level.firsts + added]]
            inherited = np.where(grows, scores[n - 1][parts] - _FOR_GROWING, -np.inf)
            scores[n] = np.maximum(scores[n], inherited)
            takes[n] |= np.isfinite(inherited)
    # 2. From the longest down, count only the occurrences that no longer phrase has taken.
    counts: dict[int, Ints] = {}
    taken_to = np.zeros(len(ids), np.int8)  # the most words from here on that such a phrase covers
    for n in reversed(range(1, len(levels))):
        level = levels[n]
        is_free = taken_to[level.starts] <= n
        counts[n] = np.bincount(level.numbers[is_free], minlength=len(level.counts))
        starts = level.starts[is_free & (takes[n] & (counts[n] >= fewest))[level.numbers]]
        for offset in range(n):
            taken_to[starts + offset] = np.maximum(taken_to[starts + offset], n + 1 - offset)
        lost = stickiness[n] - _stickiness(levels, n, np.maximum(counts[n], 1), tokens)
        scores[n] = np.where(counts[n] >= fewest, scores[n] - lost, -np.inf)
    return scores, counts


def _stickiness(levels: list[_Ngrams], n: int, counts: Ints, tokens: int) -> Floats:
    """Return the stickiness of the weakest joint of each n-gram of `levels[n]`, given its count.

    It is 0 if chance could well explain the count.
    """
    firsts = levels[n].firsts
    expected = np.zeros(len(firsts))
    for joint in range(n):
        left, right = levels[joint], levels[n - 1 - joint]
        product = left.counts[left.at(firsts)] / tokens * right.counts[right.at(firsts + joint + 1)]
        expected = np.maximum(expected, product)
    information = np.log(counts / expected)
    is_evident = counts * information - counts + expected >= _LEAST_EVIDENCE
    return is_evident * information / np.log(tokens / counts)


def _signs_of_wholeness(
    levels: list[_Ngrams], ids: Ints, words: list[str], is_word: Flags
) -> Iterator[tuple[int, Floats]]:
    """Yield each index of `levels`, with what its n-grams gain or lose by their single words."""
    counts = np.maximum(levels[0].counts, 1)
    # A word with a hyphen or a digit mostly describes the next, as in "30-day suspension".
    is_compound = np.array([bool(_COMPOUND.search(word)) for word in words] + [False])
    # A word that often comes before punctuation can end a phrase, as "york" can and "of" cannot.
    before_punctuation = np.bincount(ids[:-1][~is_word[ids[1:]]], minlength=len(counts))
    gains = _FOR_ENDING * np.sqrt(before_punctuation / counts)
    for n, level in enumerate(levels[1:], 1):
        members = ids[level.firsts + np.arange(n + 1)[:, None]]
        is_function_word = counts[members] - level.counts >= _FUNCTION_WORD * len(ids)
        is_loose = (is_compound[members] | is_function_word).any(axis=0)
        yield n, gains[members[-1]] - _FOR_A_LOOSE_WORD * is_loose
