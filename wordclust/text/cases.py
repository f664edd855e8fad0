"""What lower-casing would forget: the form that each word usually has within a sentence.

A capital is the best sign of a name, so spelling still sees it.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.text.numbering import BREAK, WordNumbering, with_entries
from wordclust.text.reading import Reading

_LOWER = Reading(lowercase=True)


class Capitals(NamedTuple):
    """The tokens of a stream that were written with a capital."""

    places: Ints
    numbers: Ints  # of their forms, counted from 1
    forms: list[str]

    def counted(self, stream: Ints) -> Counter[str]:
        """Each form's tokens, away from a sentence's start."""
        return count_forms(self.forms, np.bincount(self.numbers[stream[self.places - 1] != BREAK]))

    def form_at(self, place: int) -> str | None:
        at = int(np.searchsorted(self.places, place))
        is_there = at < len(self.places) and self.places[at] == place
        return self.forms[self.numbers[at] - 1] if is_there else None

    def within(self, is_word: Flags, is_kept: Flags) -> "Capitals":
        """Those among the words of a part of the stream, which has the places that are kept."""
        own = is_word[self.places]
        return Capitals(np.cumsum(is_kept)[self.places[own]] - 1, self.numbers[own], self.forms)


class LowerCaseNumbering:
    """Numbers the forms as they are written, and through them the words in lower case."""

    def __init__(self, reading: Reading) -> None:
        self.forms = WordNumbering(reading)
        self.words = WordNumbering(reading)
        self._word_of = np.zeros(1, np.int32)  # this and the next are by form
        self._has_capital = np.zeros(1, bool)

    def number(self, text: bytes, previous: int) -> tuple[Ints, Ints, Ints]:
        """The words' numbers; and the places among them, and the forms, of those with capitals."""
        first = self.forms.size
        forms = self.forms.number(text, previous)
        if new := self.forms.spellings(first):
            written = " ".join(new)
            lowered = _LOWER.normalise(written)
            has_capital = np.zeros(len(new), bool)
            if lowered != written:
                has_capital[:] = list(map(str.__ne__, new, lowered.split(" ")))
            words = self.words.number(lowered.encode(), BREAK)
            self._word_of = with_entries(self._word_of, first, words)
            self._has_capital = with_entries(self._has_capital, first, has_capital)
        places = np.flatnonzero(self._has_capital.take(forms))
        return self._word_of.take(forms), places, forms[places]


def count_forms(forms: list[str], counts: Ints) -> Counter[str]:
    """`counts` is by number."""
    seen = np.flatnonzero(counts)
    return Counter(
        {forms[n - 1]: c for n, c in zip(seen.tolist(), counts[seen].tolist(), strict=True)}
    )


def usual_forms(words: list[str], within_sentences: Ints, capitals: Counter[str]) -> list[str]:
    """Each word in its commonest form. `within_sentences` counts its tokens away from a start."""
    if not capitals:
        return words
    forms = sorted(capitals, key=lambda form: (capitals[form], form))
    commonest: dict[str, str] = {}
    with_capitals: Counter[str] = Counter()
    for word, form in zip(_LOWER.spell_all(forms), forms, strict=True):
        commonest[word] = form
        with_capitals[word] += capitals[form]
    return [
        commonest[word]
        if word in commonest and capitals[commonest[word]] > tokens - with_capitals[word]
        else word
        for word, tokens in zip(words, within_sentences.tolist(), strict=True)
    ]
