"""Split a stream of raw prose into sentences and tokens, a few paragraphs at a time."""

import re
import threading
from collections.abc import Iterable, Iterator

import regex

from wordclust.text.tokenize.chunks import ChunkMemory
from wordclust.text.tokenize.rules import Rules
from wordclust.text.tokenize.segmenting import UNSPACED

LONGEST_WRAPPED_LINE = 200
_LONGEST_HELD_BACK = 1 << 20
_WORTH_REMEMBERING = 5000  # characters; a shorter text goes straight to the rules
_SAFE_CUTS = [regex.compile(cut, regex.REVERSE) for cut in (r"\p{L}\s(?=\p{L})", r"\s")]
_BLANK_LINE = re.compile(r"\n\s*\n")
_INVISIBLE = regex.compile(r"[\p{Bidi_Control}\xad\u2060]")
_SPACES = regex.compile(r"(?:[^\S\n]|[\x1c-\x1f])+")
# Chinese and Japanese lines are joined with no space, since they may wrap within a word. Thai and
# similar scripts keep the space, which there may separate sentences.
_WRAPPED_WORD = regex.compile(
    rf"(?<=[{UNSPACED}&&\p{{ea=W}}]) (?=[{UNSPACED}&&\p{{ea=W}}])", regex.VERSION1
)
_this_thread = threading.local()  # holds a ChunkMemory, so that many short files can share one


def tokenize_pieces(
    pieces: Iterable[str], lines: bool = False, segment: bool = False
) -> Iterator[tuple[str, str]]:
    """Yield prose, which arrives in pieces, as one sentence a line with spaces between tokens.

    Each result is a pair: a stretch of the prose as it was, and the same stretch tokenised.
    With `lines`, the input has one sentence a line already. With `segment`, scripts that are
    written without spaces are split into words.
    """
    rules = Rules(finds_sentences=not lines, segments=segment)
    held = ""  # text whose paragraph, or with `lines` whose line, has not yet ended
    for piece in pieces:
        held += piece
        # 1. Cut after the last paragraph, or line, that has ended.
        cut = held.rfind("\n" if lines else "\n\n") + (1 if lines else 2)
        # 2. A blank line may hold spaces, which is slower to look for.
        if cut < 2 and not lines:
            cut = max(
                (found.end() for found in _BLANK_LINE.finditer(held, len(held) - len(piece))),
                default=0,
            )
        # 3. An endless paragraph is cut between two words.
        if cut < 2 and len(held) > _LONGEST_HELD_BACK:
            cut = next((found.end() for each in _SAFE_CUTS if (found := each.search(held))), 0)
        if cut >= 2:
            yield held[:cut], _tokenized(held[:cut], rules)
            held = held[cut:]
    yield held, _tokenized(held, rules)


def without_invisibles(text: str) -> str:
    """Return the text without soft hyphens or marks of direction, and with visible spaces."""
    return _INVISIBLE.sub("", text).replace("\u200b", " ")


def _tokenized(text: str, rules: Rules) -> str:
    """Return the text's tokens, each followed by a space. A long text goes through the cache."""
    if not text.isascii():
        text = text.replace("\xad\n", "") if rules.finds_sentences else text
        text = without_invisibles(text)
    if rules.finds_sentences:
        text = _unwrapped(text, rules.segments)
    if len(text) < _WORTH_REMEMBERING or "\0" in text:
        return " ".join([*rules.tokens(_SPACES.sub(" ", text)), ""])
    memory = getattr(_this_thread, "memory", None)
    if memory is None or memory.rules != rules or memory.is_full:
        memory = ChunkMemory(rules)
    _this_thread.memory = None  # an interruption could leave it half updated
    tokenized = memory.tokenized(text)
    _this_thread.memory = memory
    return tokenized


def _unwrapped(text: str, segments: bool) -> str:
    """Return the text with hard-wrapped lines joined, so that each paragraph is one line.

    A line that is too long to have been wrapped is a paragraph of its own. With `segments`, Chinese
    and Japanese lines are joined without a space.
    """
    parts = []
    *lines, last = map(str.strip, text.split("\n"))
    is_unspaced = segments and not text.isascii()
    for line, following in zip(lines, [*lines[1:], last], strict=False):
        if len(line) > LONGEST_WRAPPED_LINE and ("  " in line or "\t" in line):
            line = " ".join(line.split())
        if not line or len(line) > LONGEST_WRAPPED_LINE:
            parts.append(f"\n{line}\n")
        elif (line[-1] == "-" and line[-2:-1].isalnum()) or (
            is_unspaced and _WRAPPED_WORD.search(f"{line[-1]} {following[:1]}")
        ):
            parts.append(line)
        else:
            parts.append(line + " ")
    return "".join(parts) + last
