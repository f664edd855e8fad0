"""Tokenise long texts quickly, by running the rules once for each distinct chunk.

A chunk is a run of characters between spaces. A stop is a full stop, or any other mark that may end
a sentence. A chunk with no stop has the same tokens wherever it stands. The tokens of a chunk with
a stop depend only on its context: the kinds of chunk on either side, and whether a capital came not
long before. For each new context, the rules are run on a short text that imitates it.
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
_GLUE = "\0"  # replaces the space before a French », to keep that mark in the chunk before it
_CLOSING_QUOTE = re.compile(r"(?<=\S)[^\S\n]+»(?!\S)")
# A key packs: the chunk's number, whether a capital came before, and its neighbours' kinds.
_KEY_SHAPE = (1 << 31, 2, len(ENDINGS), len(BEGINNINGS))
_FACTS = np.dtype(
    [
        ("has_stop", bool),
        ("ending", np.int8),  # the kind of the chunk's end, as an index into ENDINGS
        ("beginning", np.int8),  # the kind of its start, as an index into BEGINNINGS
        ("length", np.int32),
        ("after_capital", np.int32),  # the characters after its last capital; −1 if it has none
    ]
)


class ChunkMemory:
    """A ChunkMemory tokenises text, and caches the tokens of every chunk that it has seen.

    Chunks are numbered as they first appear. Chunk 0 is the line end.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._numbering = WordNumbering(Reading(), every_line=True)
        self._letters = 0  # the total length of the chunks
        self._pieces = Pieces()  # each piece is one chunk's tokens, as a string
        # These three are indexed by a chunk's number.
        self._chunks = [""]
        self._outputs = self._pieces.added(["\n"])  # its piece's number, out of context
        self._facts = np.zeros(1, _FACTS)
        # This maps the key of a chunk with a stop, in one context, to the number of its piece.
        self._in_contexts: dict[int, int] = {}

    @property
    def is_full(self) -> bool:
        """Whether the cache has grown so large that a new one should replace it."""
        return (
            len(self._chunks) + len(self._in_contexts) > _MOST_CHUNKS
            or self._letters > _MOST_LETTERS
        )

    def tokenized(self, text: str) -> str:
        """Return the text's tokens as the rules would give them, each followed by a space."""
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
        distinct, inverse = np.unique(keys, return_inverse=True)
        new = [key for key in distinct.tolist() if key not in self._in_contexts]
        pieces = self._pieces.added(list(map(self._in_context, new)))
        self._in_contexts.update(zip(new, pieces.tolist(), strict=True))
        outputs[stops] = np.array([self._in_contexts[key] for key in distinct.tolist()])[inverse]
        return self._pieces.joined(outputs)

    def _learn(self, chunks: list[str]) -> None:
        """Add new chunks to the cache, with their facts and the tokens that each has alone."""
        outputs = [chunk + " " for chunk in chunks]
        facts = np.full(len(chunks), np.array(_facts_of("word"), _FACTS))
        facts["length"] = list(map(len, chunks))
        others = [position for position, chunk in enumerate(chunks) if not is_small_word(chunk)]
        for position in others:
            chunk = chunks[position] = chunks[position].replace(_GLUE, " ")
            if not (chunk.isalpha() and chunk.isascii()):
                outputs[position] = " ".join([*self.rules.tokens(chunk), ""])
        facts[others] = np.array([_facts_of(chunks[position]) for position in others], _FACTS)
        self._outputs = with_entries(self._outputs, len(self._chunks), self._pieces.added(outputs))
        self._facts = with_entries(self._facts, len(self._chunks), facts)
        self._letters += int(facts["length"].sum())
        self._chunks += chunks

    def _follow_capitals(self, numbers: Ints, stops: Ints) -> Flags:
        """Return, for each chunk with a stop, whether its paragraph has a recent capital.

        `numbers` are the text's chunks, and `stops` the positions of those with a stop. Recent
        means in an earlier chunk, within LONG_SENTENCE characters.
        """
        after_capital = self._facts["after_capital"][numbers]
        if not np.any(after_capital[numbers != BREAK] >= 0):
            return np.zeros(len(stops), bool)
        ends = np.cumsum(self._facts["length"][numbers] + 1)
        marks = np.flatnonzero(after_capital >= 0)  # chunks with a capital, and line ends
        last = np.append(marks, -1)[np.searchsorted(marks, stops) - 1]
        is_near = ends[stops] - ends[last] + after_capital[last] <= LONG_SENTENCE
        return (last >= 0) & (numbers[last] != BREAK) & is_near

    def _in_context(self, key: int) -> str:
        """Return the tokens of a chunk in one context, both of which are packed in `key`.

        The rules are run on the chunk between examples of its neighbours' kinds.
        """
        number, follows_capital, ending, beginning = np.unravel_index(key, _KEY_SHAPE)
        before = f"{'X' if follows_capital else ''} {ENDINGS[ending]}".strip()
        chunk = self._chunks[number]
        tokens = self.rules.tokens(f"{before} {chunk} {BEGINNINGS[beginning]}".strip())
        return " ".join([*_tokens_within(tokens, before, chunk), ""])


def _tokens_within(tokens: list[str], before: str, chunk: str) -> list[str]:
    """Return those of the `tokens` that come from `chunk`, with any sentence end after it.

    The tokens are those of a text that begins with `before` and then `chunk`. Tokenising drops
    nothing but spaces, so counting the other characters shows where the chunk lies.
    """
    start = len(before.replace(" ", ""))
    stop = start + len(chunk.replace(" ", ""))
    position = 0
    within = []
    for token in tokens:
        position += len("".join(token.split()))
        if start < position <= stop:
            within.append(token)
    return within


def _facts_of(chunk: str) -> tuple[int, ...]:
    """Return what the rules need to know of a chunk: its kinds, its length and its last capital.

    The values are in the order of the fields of `_FACTS`.
    """
    return *chunk_kinds(chunk), len(chunk), _after_capital(chunk)


def _after_capital(chunk: str) -> int:
    """Return the number of characters after the chunk's last capital, or −1 if it has none."""
    if chunk == chunk.lower():
        return -1
    return next(after for after, letter in enumerate(reversed(chunk)) if letter != letter.lower())
