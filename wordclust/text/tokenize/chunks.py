"""Apply the rules once to each different chunk between spaces, and remember what they gave.

A chunk with no full stop or the like has the same tokens wherever it stands. Any other depends on
little: the kinds of chunk on either side, and whether a capital came not long before. The rules
are then run on a short text that is made of an example of each.
"""

import re

import numpy as np

from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.text.numbering import BREAK, WordNumbering, with_entries
from wordclust.text.reading import Reading
from wordclust.text.tokenize.pieces import Pieces
from wordclust.text.tokenize.rules import (
    BEGINNINGS,
    ENDINGS,
    LONG_SENTENCE,
    Rules,
    chunk_kinds,
    is_small_word,
)

_MOST_CHUNKS = 1 << 19
_MOST_LETTERS = 1 << 23
_GLUE = "\0"  # a French closing quotation mark belongs to the chunk before its space
_CLOSING_QUOTE = re.compile(r"(?<=\S)[^\S\n]+»(?!\S)")
# A key packs: the chunk's number, whether a capital came before, and its neighbours' kinds.
_KEY_SHAPE = (1 << 31, 2, len(ENDINGS), len(BEGINNINGS))
_FACTS = np.dtype(
    [
        ("has_stop", bool),
        ("ending", np.int8),  # its kind, as a place in ENDINGS
        ("beginning", np.int8),  # likewise in BEGINNINGS
        ("length", np.int32),
        ("after_capital", np.int32),  # its letters after the last capital, or −1 if it has none
    ]
)


class ChunkMemory:
    """The chunks met so far, and their tokens. Chunk 0 is the line end."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._numbering = WordNumbering(Reading(), every_line=True)
        self._letters = 0  # in all the chunks
        self._pieces = Pieces()  # each is a chunk's tokens
        # By a chunk's number:
        self._chunks = [""]
        self._outputs = self._pieces.added(["\n"])  # its piece, when it stands alone
        self._facts = np.zeros(1, _FACTS)
        # By key: the piece of a chunk that has a stop, in one context.
        self._in_contexts: dict[int, int] = {}

    @property
    def is_full(self) -> bool:
        return (
            len(self._chunks) + len(self._in_contexts) > _MOST_CHUNKS
            or self._letters > _MOST_LETTERS
        )

    def tokenized(self, text: str) -> str:
        """The tokens that the rules would give, each followed by a space."""
        if "»" in text:
            text = _CLOSING_QUOTE.sub(_GLUE + "»", text)
        # 1. Number the chunks, and look up the tokens that each has alone.
        numbers = self._numbering.number(text.encode("utf-8", "surrogatepass"), BREAK)
        self._learn(self._numbering.spellings(len(self._chunks)))
        outputs = self._outputs[numbers]
        # 2. Find the context of each chunk that has a stop.
        facts = self._facts
        stops = np.flatnonzero(facts["has_stop"][numbers])
        padded = np.append(numbers, BREAK)
        contexts = (
            self._follow_capitals(numbers, stops),
            facts["ending"][padded[stops - 1]],
            facts["beginning"][padded[stops + 1]],
        )
        keys = np.ravel_multi_index((numbers[stops], *contexts), _KEY_SHAPE)
        # 3. Give those chunks the tokens that they have in their contexts.
        distinct, places = np.unique(keys, return_inverse=True)
        new = [key for key in distinct.tolist() if key not in self._in_contexts]
        pieces = self._pieces.added(list(map(self._in_context, new)))
        self._in_contexts.update(zip(new, pieces.tolist(), strict=True))
        outputs[stops] = np.array([self._in_contexts[key] for key in distinct.tolist()])[places]
        return self._pieces.joined(outputs)

    def _learn(self, chunks: list[str]) -> None:
        outputs = [chunk + " " for chunk in chunks]
        facts = np.full(len(chunks), np.array(_facts_of("word"), _FACTS))
        facts["length"] = list(map(len, chunks))
        others = [place for place, chunk in enumerate(chunks) if not is_small_word(chunk)]
        for place in others:
            chunk = chunks[place] = chunks[place].replace(_GLUE, " ")
            if not (chunk.isalpha() and chunk.isascii()):
                outputs[place] = " ".join([*self.rules.tokens(chunk), ""])
        facts[others] = np.array([_facts_of(chunks[place]) for place in others], _FACTS)
        self._outputs = with_entries(self._outputs, len(self._chunks), self._pieces.added(outputs))
        self._facts = with_entries(self._facts, len(self._chunks), facts)
        self._letters += int(facts["length"].sum())
        self._chunks += chunks

    def _follow_capitals(self, numbers: Ints, stops: Ints) -> Flags:
        """For each stop, whether an earlier chunk of its paragraph has a capital within reach."""
        after_capital = self._facts["after_capital"][numbers]
        if not np.any(after_capital[numbers != BREAK] >= 0):
            return np.zeros(len(stops), bool)
        ends = np.cumsum(self._facts["length"][numbers] + 1)
        marks = np.flatnonzero(after_capital >= 0)  # a line end is one too
        last = np.append(marks, -1)[np.searchsorted(marks, stops) - 1]
        is_near = ends[stops] - ends[last] + after_capital[last] <= LONG_SENTENCE
        return (last >= 0) & (numbers[last] != BREAK) & is_near

    def _in_context(self, key: int) -> str:
        """A chunk's tokens, from the rules run on it between examples of its neighbours' kinds."""
        number, follows_capital, ending, beginning = np.unravel_index(key, _KEY_SHAPE)
        before = f"{'X' if follows_capital else ''} {ENDINGS[ending]}".strip()
        chunk = self._chunks[number]
        tokens = self.rules.tokens(f"{before} {chunk} {BEGINNINGS[beginning]}".strip())
        return " ".join([*_tokens_within(tokens, before, chunk), ""])


def _tokens_within(tokens: list[str], before: str, chunk: str) -> list[str]:
    """The tokens that belong to `chunk`, which follows `before`, with any sentence end after it.

    Tokenising drops nothing but spaces, so counting the other characters finds them.
    """
    start = len(before.replace(" ", ""))
    stop = start + len(chunk.replace(" ", ""))
    place = 0
    within = []
    for token in tokens:
        place += len("".join(token.split()))
        if start < place <= stop:
            within.append(token)
    return within


def _facts_of(chunk: str) -> tuple[int, ...]:
    return *chunk_kinds(chunk), len(chunk), _after_capital(chunk)


def _after_capital(chunk: str) -> int:
    if chunk == chunk.lower():
        return -1
    return next(after for after, letter in enumerate(reversed(chunk)) if letter != letter.lower())
