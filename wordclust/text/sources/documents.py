"""Documents: the units that a corpus is made of. Each yields its text ready to be split."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, AnyStr, NamedTuple, Protocol

from wordclust.files.streams import BLOCK_BYTES
from wordclust.runtime.machine.limits import MAX_TOKEN_BYTES
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.formats.records import Record, Sentence
from wordclust.text.reading import MARKERS, Reading


class Passage(NamedTuple):
    """UTF-8 with one sentence a line, cut between two words, and a tag for each word if known."""

    text: bytes
    tags: list[str] | None = None


class Document(Protocol):
    """A file, one text of a named corpus, or text from Python."""

    @property
    def name(self) -> str: ...

    def passages(self, reading: Reading) -> Iterator[Passage]: ...


@dataclass(frozen=True)
class TokenLists:
    """Sentences from Python, each a list of tokens."""

    sentences: Iterable[Iterable[str]]
    name: str = "the text"

    def passages(self, reading: Reading) -> Iterator[Passage]:
        return sentence_passages(map(self._checked, self.sentences), reading)

    @staticmethod
    def _checked(tokens: Iterable[str]) -> Sentence:
        if isinstance(tokens, Iterable) and not isinstance(tokens, str):
            words = list(tokens)
            if all(isinstance(word, str) for word in words):
                return Sentence(words)
        raise InputError(f"a sentence must be a list of strings, not {repr(tokens)[:60]}")


@dataclass(frozen=True)
class Text:
    """Text from Python, read as a file's would be."""

    text: str
    name: str = "the text"

    def passages(self, reading: Reading) -> Iterator[Passage]:
        return text_passages(
            [self.text.replace("\r\n", "\n").replace("\r", "\n")], self.name, reading
        )


def text_passages(pieces: Iterable[str], name: str, reading: Reading) -> Iterator[Passage]:
    """Passages of running text that arrives in arbitrary pieces."""
    if reading.parallel:
        pieces = _with_last_line_end(pieces)
    if reading.tokenize:
        from wordclust.text.tokenize.prose import tokenize_pieces

        pieces = tokenize_pieces(
            map(Reading(tokenize=True).normalise, whole_words(pieces, name)),
            reading.lines or reading.parallel,
            reading.segments,
        )
    for piece in whole_words(pieces, name):
        yield Passage(_encode(reading.normalise(piece)))


def record_passages(records: Iterable[Record], name: str, reading: Reading) -> Iterator[Passage]:
    """Passages of a format's records.

    A string is a paragraph, or one line if the reading is parallel. A list of tokens is a sentence.
    """
    runs: Iterable[tuple[type, Any]] = groupby(records, type)
    for kind, run in runs:
        if kind is list:
            yield from sentence_passages(map(Sentence, run), reading)
        elif reading.parallel:
            yield from text_passages(
                (text.replace("\n", " ") + "\n" for text in run), name, reading
            )
        else:
            yield from text_passages((text + "\n\n" for text in run), name, reading)


def sentence_passages(sentences: Iterable[Sentence], reading: Reading) -> Iterator[Passage]:
    """Passages of text that is already split into sentences and tokens."""
    lines: list[str] = []
    tags: list[str] = []
    size = tokens = 0
    check = TokenCheck()
    for words, word_tags in sentences:
        spelt = reading.spell_all(check.passed(words))
        kept = [place for place, word in enumerate(spelt) if word and word not in MARKERS]
        tags += [word_tags[place] for place in kept] if word_tags else []
        lines.append(" ".join(spelt) + "\n")
        size += len(lines[-1])
        tokens += len(kept)
        if size > BLOCK_BYTES:
            yield Passage(_encode("".join(lines)), tags if len(tags) == tokens else None)
            lines, tags = [], []
            size = tokens = 0
    check.finish()
    yield Passage(_encode("".join(lines)), tags if len(tags) == tokens else None)


class TokenCheck:
    """Says at the end if the tokens that passed seem to be whole texts."""

    def __init__(self) -> None:
        self._tokens = self._inner_spaces = 0

    def passed(self, tokens: list[str]) -> list[str]:
        self._tokens += len(tokens)
        self._inner_spaces += max(0, len(" ".join(tokens).split()) - len(tokens))
        return tokens

    def finish(self) -> None:
        if self._inner_spaces >= max(2, self._tokens / 2):
            notice("the tokens hold many spaces; if they are sentences or documents, split them")


def token_too_long(name: str) -> InputError:
    return InputError(
        f"{name} has a token of over {MAX_TOKEN_BYTES:,} bytes; put spaces between its words"
    )


def _with_last_line_end(pieces: Iterable[str]) -> Iterator[str]:
    last = "\n"
    for piece in pieces:
        last = piece[-1:] or last
        yield piece
    if last != "\n":
        yield "\n"


def whole_words(pieces: Iterable[AnyStr], name: str) -> Iterator[AnyStr]:
    """Cut the pieces again, so that each is about a block long and none ends inside a word."""
    held = None
    for piece in pieces:
        held = piece if held is None else held + piece
        if len(held) >= BLOCK_BYTES // 8:
            unfinished = 0 if held[-1:].isspace() else len(held.rsplit(None, 1)[-1])
            if unfinished > MAX_TOKEN_BYTES:
                raise token_too_long(name)
            yield held[: len(held) - unfinished]
            held = held[len(held) - unfinished :]
    if held:
        yield held


def _encode(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError:
        raise InputError("the text holds half a surrogate pair, which is no character") from None


def split_lines(lines: list[str], reading: Reading) -> list[list[str]]:
    """The tokens of strings that are each known to be one sentence."""
    if not reading.tokenize:
        return [reading.normalise(line).split() for line in lines]
    text = "".join(" ".join(line.split()) + "\n" for line in lines)
    return list(map(str.split, _rewritten(text, replace(reading, parallel=True)).split("\n")[:-1]))


def tokenize(text: str, lowercase: bool = False) -> list[list[str]]:
    """Split raw prose into sentences, each a list of tokens, as `tokenize=True` does for a file."""
    require_kind("the text", text, str, "a string")
    lines = _rewritten(text, Reading(tokenize=True, lowercase=lowercase)).split("\n")
    return list(filter(None, map(str.split, lines)))


def _rewritten(text: str, reading: Reading) -> str:
    return b"".join(passage.text for passage in Text(text).passages(reading)).decode()
