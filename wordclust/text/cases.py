"""Remember the capitals that lower-casing hides, since a capital is the best sign of a name.

A form is a token as it was written, such as "London". Its word is the same in lower case.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.text.numbering import BREAK, WordNumbering, with_entries
from wordclust.text.reading import Reading

_LOWER = Reading(lowercase=True)


class Capitals(NamedTuple):
    """A Capitals records which tokens of a lower-cased corpus were written with a capital."""

    positions: Ints  # in the corpus's stream, in rising order
    numbers: Ints  # for each position, the number of its form: 1 stands for `forms[0]`
    forms: list[str]

    def counted(self, stream: Ints) -> Counter[str]:
        """Count each capitalised form in `stream`, leaving out tokens that start a sentence."""
        return count_forms(
            self.forms, np.bincount(self.numbers[stream[self.positions - 1] != BREAK])
        )

    def forms_at(self, positions: Ints) -> tuple[Flags, list[str]]:
        """Return which of these stream positions had a capital, and the forms of those that had."""
        at = np.searchsorted(self.positions, positions)
        is_capital = at < len(self.positions)
        is_capital[is_capital] = self.positions[at[is_capital]] == positions[is_capital]
        return is_capital, [self.forms[each - 1] for each in self.numbers[at[is_capital]].tolist()]

    def within(self, is_word: Flags, is_kept: Flags) -> "Capitals":
        """Return the Capitals of a part of the corpus, with positions counted within that part.

        Both arguments have a flag for each position of the whole stream. `is_word` marks the part's
        words, and `is_kept` marks its words and its BREAKs.
        """
        own = is_word[self.positions]
        return Capitals(np.cumsum(is_kept)[self.positions[own]] - 1, self.numbers[own], self.forms)


class LowerCaseNumbering:
    """A LowerCaseNumbering numbers a text's words in lower case, and also its written forms."""

    def __init__(self, reading: Reading) -> None:
        self._lower = Reading(lowercase=True, exact_tokens=reading.exact_tokens)
        self.forms = WordNumbering(reading)
        self.words = WordNumbering(reading)
        self._word_of = np.zeros(1, np.int32)  # this and the next are indexed by form number
        self._has_capital = np.zeros(1, bool)

    def number(self, text: bytes, previous: int) -> tuple[Ints, Ints, Ints]:
        """Number the tokens of `text` in lower case, and find those that have a capital.

        `previous` is the last number before `text`. Returns the word numbers, the positions among
        them of the tokens with a capital, and the numbers of those tokens' forms.
        """
        first = self.forms.size
        forms = self.forms.number(text, previous)
        if new := self.forms.spellings(first):
            written = " ".join(new)
            lowered = self._lower.normalise(written)
            has_capital = np.zeros(len(new), bool)
            if lowered != written:
                has_capital[:] = list(map(str.__ne__, new, lowered.split(" ")))
            words = self.words.number(lowered.encode(), BREAK)
            self._word_of = with_entries(self._word_of, first, words)
            self._has_capital = with_entries(self._has_capital, first, has_capital)
        positions = np.flatnonzero(self._has_capital.take(forms))
        return self._word_of.take(forms), positions, forms[positions]


def count_forms(forms: list[str], counts: Ints) -> Counter[str]:
    """Return a Counter of the forms that occur. `counts[n]` is the count of `forms[n - 1]`."""
    seen = np.flatnonzero(counts)
    return Counter(
        {forms[n - 1]: c for n, c in zip(seen.tolist(), counts[seen].tolist(), strict=True)}
    )


def usual_forms(words: list[str], within_sentences: Ints, capitals: Counter[str]) -> list[str]:
    """Return each of the lower-case `words` in the form in which it is most often written.

    `within_sentences` counts each word, and `capitals` each capitalised form. Both leave out the
    tokens that start a sentence.
    """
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
