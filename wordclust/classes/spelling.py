"""This module models how the words of each class are spelt, to guess a class from a spelling.

    P(spelling | class) = P(shape | class)
                          · Π over the last four letters of P(letter | the letters after it, class)

A word's shape writes A for a run of capitals, a for a run of other letters and 0 for a run of
digits, up to four marks. Its signature is its shape and its last four letters. Its traits are its
shape and its endings of one to four letters.

`cluster/exchange/prior.py` estimates the factors, for clustering and for guessing alike.
The report's page guesses by the same model, in guess.js.
"""

import unicodedata
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeAlias

import numpy as np

from wordclust.cluster.exchange.prior import NO_TRAIT, STRENGTH, TRAITS_A_WORD, Prior, Traits
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.arguments import require_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option

# A word's shape and ending. "McCoy's" has ("AaAa", "oy's"), and "42" has ("0", " 00").
Signature: TypeAlias = tuple[str, str]

DEFAULT_WEIGHT, _HEAVIEST = 1.25, 100
_MARKS, _LETTERS = 4, TRAITS_A_WORD - 1
_START = " "  # before a word's first letter; no word holds a space
_SHAPE, _ENDING = "shape ", "ending "  # a trait's name begins with its kind
_NO_NAME = "none"  # stands for the longer endings that a short word lacks
FEWEST_WORDS, _MOST_TRAITS = 3, 1 << 14  # so that the tables do not grow as words times k
_WORDS_AT_ONCE, _CELLS_AT_ONCE = 1 << 13, 1 << 20
_MOST_REMEMBERED = 100_000  # guesses


def check_spelling_weight(weight: float) -> None:
    """Raise InputError unless the value of `--spelling` is a number in the range allowed."""
    require_number(Option("--spelling"), weight)
    if not 0 <= weight <= _HEAVIEST:
        raise InputError(Option("--spelling"), f" must be from 0 to {_HEAVIEST}, not {weight}")


def signatures(words: list[str]) -> Iterator[Signature]:
    """Yield the signature of each word, which is its shape and its last four letters."""
    for start in range(0, len(words), _WORDS_AT_ONCE):
        yield from _signatures(words[start : start + _WORDS_AT_ONCE])


def _signatures(words: list[str]) -> Iterator[Signature]:
    text = "\n".join(words)  # one call for all the words is many times as fast as one for each
    shapes = _without_repeats(text.translate(_TO_MARKS)).split("\n")
    letters = (_START + text.translate(_TO_LETTERS).replace("\n", "\n" + _START)).split("\n")
    pairs = zip(shapes, letters, strict=True)
    return ((shape[:_MARKS], word[-_LETTERS:]) for shape, word in pairs)


def _without_repeats(text: str) -> str:
    """Return the text with each run of one character cut to one, except for runs of line ends."""
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    is_kept = codes == ord("\n")
    is_kept[:1] = True
    is_kept[1:] |= codes[1:] != codes[:-1]
    return codes[is_kept].tobytes().decode("utf-32-le", "surrogatepass")


class Spelling:
    """A Spelling finds and numbers the shapes and endings that several words of a vocabulary share.

    words_by_signature   the number of words that have each signature
    traits               each word's numbered shape and endings, as the exchange method takes them
    """

    def __init__(self, words: list[str]) -> None:
        numbers: dict[Signature, int] = {}
        of_word = [numbers.setdefault(each, len(numbers)) for each in signatures(words)]
        self.words_by_signature = dict(zip(numbers, np.bincount(of_word).tolist(), strict=True))
        # Each signature gets a row of numbers, one for each of its traits, however rare.
        met = {_NO_NAME: 0}
        names_met = chain.from_iterable(map(_trait_names, numbers))
        rows = np.array([met.setdefault(name, len(met)) for name in names_met], int)
        sizes = np.repeat(list(self.words_by_signature.values()), TRAITS_A_WORD)
        words_with = dict(zip(met, np.bincount(rows, sizes, len(met)).tolist(), strict=True))
        del words_with[_NO_NAME]

        # Traits are kept by a least count, so no ending is kept without the shorter ones within it.
        beyond = sorted(words_with.values(), reverse=True)[_MOST_TRAITS:]
        fewest = max(FEWEST_WORDS, beyond[0] + 1 if beyond else 0)
        names = [name for name, count in words_with.items() if count >= fewest]
        self._numbers = {name: number for number, name in enumerate(names, NO_TRAIT + 1)}

        shares = [words_with[name] / words_with.get(_context(name), len(words)) for name in names]
        kept = np.array([self._numbers.get(name, NO_TRAIT) for name in met], np.uint16)
        self.traits = Traits(
            of_word=kept[rows].reshape(-1, TRAITS_A_WORD)[of_word],
            pseudo_counts=np.append(1, STRENGTH * np.array(shares)),
            is_context=np.array([False, *map(_is_context, names)]),
        )

    def traits_of(self, signature: Signature) -> tuple[int, ...]:
        """Return the numbers of a signature's shape and endings, with NO_TRAIT for a rare one.

        The result is padded with NO_TRAIT to the length TRAITS_A_WORD.
        """
        return tuple(self._numbers.get(name, NO_TRAIT) for name in _trait_names(signature))


class Guesser:
    """A Guesser finds the likeliest class for a new word from its spelling alone.

    It learns from a vocabulary's `spelling`, and the class (`labels`) of each of its words.
    """

    def __init__(self, spelling: Spelling, labels: Ints) -> None:
        self.k, traits = int(labels.max()) + 1, spelling.traits
        cells = self.k * len(traits.is_context)
        require_memory(6 * cells, f"guessing among {self.k:,} classes", "cut them to fewer")
        self._spelling, self._prior = spelling, Prior.of(traits, DEFAULT_WEIGHT, labels, self.k)
        self._guesses: dict[Signature, int] = {}

    def guess(self, words: list[str]) -> list[int]:
        """Return the likeliest class for each of these words."""
        # Another thread may be using the old dictionary, so it is replaced and not emptied.
        guesses = self._guesses = self._guesses if len(self._guesses) < _MOST_REMEMBERED else {}
        found = list(signatures(words))
        if new := list({each for each in found if each not in guesses}):
            best = self.best_classes(np.array([self._spelling.traits_of(each) for each in new]))
            guesses.update(zip(new, best.tolist(), strict=True))
        return [guesses[each] for each in found]

    def traits_of(self, words: list[str]) -> Ints:
        """Return a row for each word, with the numbers of its shape and endings."""
        rows = [self._spelling.traits_of(signature) for signature in signatures(words)]
        return np.array(rows, int).reshape(len(words), TRAITS_A_WORD)

    def scores(self, traits: Ints) -> Floats:
        """Return ln P(class, spelling), up to a constant, for each row of traits and each class."""
        return self._prior.of_new_words(traits)

    def best_classes(self, traits: Ints) -> Ints:
        """Return the likeliest class for each row of traits."""
        blocks = np.array_split(traits, 1 + len(traits) * self.k // _CELLS_AT_ONCE)
        return np.concatenate([self.scores(block).argmax(axis=1) for block in blocks])


def _trait_names(signature: Signature) -> list[str]:
    """Return the names of a signature's traits: its shape, then its endings, shortest first.

    The list is padded with _NO_NAME to the length TRAITS_A_WORD.
    """
    shape, ending = signature
    endings = [_ENDING + ending[-size:] for size in range(1, len(ending) + 1)]
    return [_SHAPE + shape, *endings, *[_NO_NAME] * (_LETTERS - len(ending))]


def _context(name: str) -> str:
    """Return the name of the trait that an ending is conditioned on: "ending ng" for "ending ing".

    For a shape or an ending of one letter, the result is no trait's name.
    """
    return _ENDING + name.removeprefix(_ENDING)[1:] if name.startswith(_ENDING) else ""


def _is_context(name: str) -> bool:
    """Return whether this trait is an ending from which the model predicts the letter before it."""
    ending = name.removeprefix(_ENDING)
    return name.startswith(_ENDING) and len(ending) < _LETTERS and not ending.startswith(_START)


def _mark(character: str) -> str:
    """Return the mark that stands for a character in a word's shape.

    That is A for a capital, a for another letter or a vowel sign, and 0 for a digit. Any other
    character stands for itself.
    """
    category = unicodedata.category(character)
    if category in ("Lu", "Lt"):
        return "A"
    return {"L": "a", "M": "a", "N": "0"}.get(category[0], character)


def _letter(character: str) -> str:
    """Return a character as it appears in an ending: in lower case, or 0 for any digit."""
    return "0" if character.isdecimal() else character.lower()[0]


class _Translation(dict[int, str]):
    """A _Translation is a table for `str.translate` that applies a rule to each new character."""

    def __init__(self, rule: Callable[[str], str]) -> None:
        self._rule = rule

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, self._rule(chr(code)))


_TO_MARKS, _TO_LETTERS = _Translation(_mark), _Translation(_letter)
