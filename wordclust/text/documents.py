"""Documents: the units that a corpus is made of. Each yields its text ready to be split."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import AnyStr, NamedTuple, Protocol

from wordclust.files.decode import read_lines, read_text, refuse_binary
from wordclust.files.streams import BLOCK_BYTES, PathLike, content_suffix, display_name, read_blocks
from wordclust.runtime.arguments import require_kind
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import MAX_TOKEN_BYTES
from wordclust.text.conll import Row, Sentence, conll_blocks, conll_sentences
from wordclust.text.reading import MARKERS, Reading
from wordclust.text.records import jsonl_texts

_FORMAT_OF_SUFFIX = {
    ".conll": "conll",
    ".conllx": "conll",
    ".conllu": "conllu",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
}


class Passage(NamedTuple):
    """UTF-8 with one sentence a line, cut between two words, and a tag for each word if known."""

    text: bytes
    tags: list[str] | None = None


class Document(Protocol):
    @property
    def name(self) -> str: ...

    def passages(self, reading: Reading) -> Iterator[Passage]: ...


@dataclass(frozen=True)
class File:
    path: PathLike

    @property
    def name(self) -> str:
        return display_name(self.path)

    def input_format(self, reading: Reading) -> str:
        return reading.input_format or _FORMAT_OF_SUFFIX.get(content_suffix(self.path), "text")

    def is_conll(self, reading: Reading) -> bool:
        return self.input_format(reading) in ("conll", "conllu")

    def passages(self, reading: Reading) -> Iterator[Passage]:
        if reading.verbatim:
            return map(Passage, _whole_words(self._raw_blocks(), self.name))
        kind = self.input_format(reading)
        if kind == "text":
            return text_passages(read_text(self.path, reading.encoding), self.name, reading)
        if kind == "jsonl":
            texts = jsonl_texts(
                read_lines(self.path, reading.encoding), self.name, reading.text_field
            )
            return record_passages(texts, self.name, reading)
        return sentence_passages(conll_sentences(self.conll_blocks(reading)), reading)

    def conll_blocks(self, reading: Reading) -> Iterator[list[Row]]:
        lines = read_lines(self.path, reading.encoding)
        return conll_blocks(lines, self.name, reading, self.input_format(reading))

    def _raw_blocks(self) -> Iterator[bytes]:
        for number, block in enumerate(read_blocks(self.path)):
            if number == 0:
                refuse_binary(block, self.name)
            yield block


@dataclass(frozen=True)
class TokenLists:
    """Sentences from Python, each a list of tokens."""

    sentences: Iterable[Iterable[str]]
    name: str = "the token lists"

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
        from wordclust.text.tokenize import tokenize_pieces

        pieces = tokenize_pieces(
            map(Reading().normalise, _whole_words(pieces, name)), reading.parallel
        )
    for piece in _whole_words(pieces, name):
        yield Passage(_encode(reading.normalise(piece)))


def record_passages(texts: Iterable[str], name: str, reading: Reading) -> Iterator[Passage]:
    """Each record is a paragraph, or in a parallel reading one line."""
    if reading.parallel:
        return text_passages((text.replace("\n", " ") + "\n" for text in texts), name, reading)
    return text_passages((text + "\n\n" for text in texts), name, reading)


def sentence_passages(sentences: Iterable[Sentence], reading: Reading) -> Iterator[Passage]:
    """Passages of text that is already split into sentences and tokens."""
    lines: list[str] = []
    tags: list[str] = []
    size = tokens = 0
    for words, word_tags in sentences:
        spelt = reading.spell_all(words)
        kept = [place for place, word in enumerate(spelt) if word and word not in MARKERS]
        tags += [word_tags[place] for place in kept] if word_tags else []
        lines.append(" ".join(spelt) + "\n")
        size, tokens = size + len(lines[-1]), tokens + len(kept)
        if size > BLOCK_BYTES:
            yield Passage(_encode("".join(lines)), tags if len(tags) == tokens else None)
            lines, tags, size, tokens = [], [], 0, 0
    yield Passage(_encode("".join(lines)), tags if len(tags) == tokens else None)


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


def _whole_words(pieces: Iterable[AnyStr], name: str) -> Iterator[AnyStr]:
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
