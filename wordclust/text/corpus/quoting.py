"""Find a word or a phrase in a corpus, and quote the text around it as it was written."""

from typing import NamedTuple

import numpy as np

from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus, require_corpus
from wordclust.text.corpus.origins import Place
from wordclust.text.numbering import BREAK
from wordclust.text.tokens import split_lines

WORDS_A_SIDE = 9


class Line(NamedTuple):
    """A Line holds one occurrence of a word, the tokens on each side, and its Place."""

    before: str
    word: str
    after: str
    place: Place

    def __str__(self) -> str:
        return " ".join(filter(None, self[:3]))


def phrase_of(corpus: Corpus, typed: str) -> list[str]:
    """Split a word or phrase that the user typed into tokens, spelt as the corpus spells them.

    Raises InputError if it never occurs in the corpus.
    """
    require_corpus(corpus)
    require_kind("the word", typed, str, "a string")
    phrase = [corpus.reading.spell(typed)]
    if phrase[0] not in corpus.spellings:
        phrase = split_lines([typed], corpus.reading)[0] or [typed]
    for token in phrase:
        if token not in corpus.spellings:
            corpus.vocabulary.find(token, corpus.reading)  # its error suggests a remedy
            raise InputError(f"the word {token!r} does not occur in the corpus")
    if not len(starts_of(corpus, phrase)):
        raise InputError(f"the phrase {' '.join(phrase)!r} is not in the corpus")
    return phrase


def starts_of(corpus: Corpus, phrase: list[str]) -> Ints:
    """Return the positions in the corpus's stream at which the phrase begins."""
    first, *others = (1 + corpus.spellings.index(token) for token in phrase)
    starts = np.flatnonzero(corpus.stream == first)
    for offset, number in enumerate(others, 1):  # the final BREAK keeps the index in bounds
        starts = starts[corpus.stream[starts + offset] == number]
    return starts


def evenly(positions: Ints, most: int) -> Ints:
    """Return at most `most` of the positions, evenly spaced among them."""
    most = min(most, len(positions))
    return positions[(2 * np.arange(most) + 1) * len(positions) // max(2 * most, 1)]


def quoted(
    corpus: Corpus,
    starts: Ints,
    length: int,
    words_a_side: int = WORDS_A_SIDE,
    hides_folders: bool = False,
) -> list[Line]:
    """Return a Line for each occurrence of a phrase of `length` tokens that begins at `starts`.

    A side has at most `words_a_side` tokens, and stops at the end of the sentence. The tokens have
    their original capitals. `hides_folders` leaves folders out of the names of files.
    """
    # 1. Take a window of numbers around each occurrence, and blank what lies beyond a BREAK.
    windows = starts[:, None] + np.arange(-words_a_side, length + words_a_side)
    numbers = corpus.stream.take(windows, mode="clip")
    for outwards in numbers[:, words_a_side::-1], numbers[:, words_a_side:]:
        outwards *= np.logical_and.accumulate(outwards != BREAK, axis=1)
    # 2. Spell them.
    distinct, which = np.unique(numbers, return_inverse=True)
    spellings = [corpus.spellings[number - 1] if number else "" for number in distinct.tolist()]
    tokens = np.array(spellings, object)[which.reshape(numbers.shape)]
    if corpus.capitals:
        is_capital, forms = corpus.capitals.forms_at(np.where(numbers == BREAK, 0, windows))
        tokens[is_capital] = forms
    # 3. Join each part.
    parts = np.split(tokens, [words_a_side, words_a_side + length], axis=1)
    texts = ([" ".join(filter(None, row)) for row in part.tolist()] for part in parts)
    return list(map(Line, *texts, corpus.origins.places(starts, hides_folders)))
