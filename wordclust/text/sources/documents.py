"""Define documents, the units that a corpus is made of, and read text that comes from Python."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Protocol

from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.records import Record, Sentence
from wordclust.text.reading import Reading
from wordclust.text.tokens import Content, token_blocks

_PYTHON_TEXT = "the text"  # what messages call text that has no file


class Document(Protocol):
    """A Document is one source of text: a file, one text of a named corpus, or text from Python."""

    @property
    def name(self) -> str:
        """Return the name by which messages refer to the document."""

    def contents(self, reading: Reading) -> Iterable[Content]:
        """Return the document's text or sentences in order, for `token_blocks` to read once."""


@dataclass(frozen=True)
class TokenLists:
    """A TokenLists is a document made of sentences from Python, each a list of tokens."""

    sentences: Iterable[Iterable[str]]
    name: str = _PYTHON_TEXT

    def contents(self, reading: Reading) -> Iterable[Content]:
        return map(self._checked, self.sentences)

    @staticmethod
    def _checked(tokens: Iterable[str]) -> Sentence:
        """Return `tokens` as a Sentence, or raise InputError if they are not a list of strings."""
        if isinstance(tokens, Iterable) and not isinstance(tokens, str):
            words = list(tokens)
            if all(isinstance(word, str) for word in words):
                return Sentence(words)
        raise InputError(f"a sentence must be a list of strings, not {repr(tokens)[:60]}")


@dataclass(frozen=True)
class Text:
    """A Text is a document made of one Python string, which is read like a plain text file."""

    text: str
    name: str = _PYTHON_TEXT

    def contents(self, reading: Reading) -> Iterable[Content]:
        return [self.text.replace("\r\n", "\n").replace("\r", "\n")]


def record_contents(records: Iterable[Record], reading: Reading) -> Iterator[Content]:
    """Yield the records of a table or of a JSON Lines file as the contents of a document.

    A list of tokens is a sentence. A string is a paragraph, or one line if the reading is parallel.
    """
    for record in records:
        if isinstance(record, list):
            yield Sentence(record)
        else:
            yield record.replace("\n", " ") + "\n" if reading.parallel else record + "\n\n"


def split_lines(lines: list[str], reading: Reading) -> list[list[str]]:
    """Return the tokens of each string in `lines`. Each is one sentence, whatever it holds."""
    if reading.tokenize:
        text = "".join(" ".join(line.split()) + "\n" for line in lines)
        return _tokens_by_line([text], replace(reading, parallel=True))[:-1]
    # Normalising is quickest line by line, since most lines are ASCII. As bytes, even a string
    # that is not valid Unicode passes, so a model can score it as an unknown word.
    text = "".join([reading.normalise(line).replace("\n", " ") + "\n" for line in lines])
    return _tokens_by_line([text.encode("utf-8", "surrogatepass")], reading)[:-1]


def tokenize(text: str, lowercase: bool = False) -> list[list[str]]:
    """Split raw prose into sentences, each a list of tokens, as `tokenize=True` does for a file.

    text        the prose, as one string
    lowercase   if true, the tokens are put in lower case
    """
    require_kind("the text", text, str, "a string")
    reading = Reading(tokenize=True, lowercase=lowercase)
    return list(filter(None, _tokens_by_line(Text(text).contents(reading), reading)))


def _tokens_by_line(contents: Iterable[Content], reading: Reading) -> list[list[str]]:
    """Return a list of tokens for each line, and one for whatever follows the last line end."""
    text = b"".join([block.text for block in token_blocks(contents, _PYTHON_TEXT, reading)])
    return list(map(str.split, text.decode("utf-8", "surrogatepass").split("\n")))
