"""Define documents, the units that a corpus is made of, and read text that comes from Python."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Protocol

from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.fields import value_at
from wordclust.text.formats.ledger import accounting, no_text_in
from wordclust.text.formats.records import Record, Sentence, checked_record
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import DEFAULT_FIELD, Reading
from wordclust.text.tokens import PYTHON_TEXT, Content, RecordText, tokens_by_line

_ABSENT = object()


class Document(Protocol):
    """A Document is one source of text: a file, one text of a named corpus, or text from Python."""

    @property
    def name(self) -> str:
        """Return the name by which messages refer to the document."""

    def contents(self, reading: Reading) -> Iterable[Content]:
        """Return the document's text or sentences in order, for `token_blocks` to read once."""


@dataclass(frozen=True)
class TokenLists:
    """A TokenLists is a document made of sentences from Python, each a list of tokens.

    An item may also be a record, such as {"text": "go up"}, which is read as in JSON Lines.
    """

    sentences: Iterable[Iterable[str]]
    name: str = PYTHON_TEXT

    def contents(self, reading: Reading) -> Iterable[Content]:
        field = reading.text_field or DEFAULT_FIELD
        with accounting(self.name) as ledger:
            for number, item in enumerate(self.sentences, 1):
                if not isinstance(item, Mapping):
                    yield self._checked(item)
                    continue
                if (value := value_at(item, field, _ABSENT)) is _ABSENT:
                    problem = f"record {number} has no field {field!r}; name another with "
                    raise InputError(problem, TEXT_FIELD)
                if value is None or value != value:  # pandas gives NaN
                    ledger.add(no_text_in(field))
                    value = ""
                record = checked_record(value, f"record {number}", field, ledger)
                yield from record_contents([record], reading)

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
    name: str = PYTHON_TEXT

    def contents(self, reading: Reading) -> Iterable[Content]:
        return [self.text.replace("\r\n", "\n").replace("\r", "\n")]


def record_contents(records: Iterable[Record | Sentence], reading: Reading) -> Iterator[Content]:
    """Yield the records of a table or of a JSON Lines file as the contents of a document.

    A list of tokens is a sentence. A string is a paragraph, or one line if the reading is parallel.
    """
    for record in records:
        if not isinstance(record, str):
            yield record if isinstance(record, Sentence) else Sentence(record)
        else:
            text = record.replace("\n", " ") + "\n" if reading.parallel else record + "\n\n"
            yield RecordText(text)


def tokenize(text: str, lowercase: bool = False) -> list[list[str]]:
    """Split raw prose into sentences, each a list of tokens, as `tokenize=True` does for a file.

    text        the prose, as one string
    lowercase   if true, the tokens are put in lower case
    """
    require_kind("the text", text, str, "a string")
    reading = Reading(tokenize=True, lowercase=lowercase)
    return list(filter(None, tokens_by_line(Text(text).contents(reading), reading)))
