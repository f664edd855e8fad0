"""This module defines what the formats' readers yield: records of text, or tagged sentences."""

import re
from typing import Any, NamedTuple, TypeAlias

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.ledger import Ledger
from wordclust.text.options import TEXT_FIELD

Record: TypeAlias = str | list[str]  # a paragraph of text, or one sentence's tokens
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")
_MENDED = ("put \ufffd for a null or half a surrogate pair in {} of its records",)


class Sentence(NamedTuple):
    """A Sentence holds the words of one sentence and, if the file has them, a tag for each."""

    words: list[str]
    tags: list[str] | None = None


def is_text(value: object) -> bool:
    """Return whether a value is a string or a list of strings (tokens)."""
    is_tokens = isinstance(value, list) and all(isinstance(token, str) for token in value)
    return is_tokens or isinstance(value, str)


def checked_record(value: Any, where: str, field: str, ledger: Ledger) -> Record:
    """Return a field's value as a record, or raise InputError if it is neither text nor tokens.

    Nulls and lone surrogates are replaced, which the `ledger` counts. A text's line ends become
    line feeds. `where` and `field` are for the error.
    """
    if not is_text(value):
        raise InputError(f"{where}: {field!r} holds neither text nor tokens; check ", TEXT_FIELD)
    is_tokens = isinstance(value, list)
    if _UNWRITABLE.search("".join(value) if is_tokens else value):
        ledger.add(_MENDED)
        value = list(map(_mended, value)) if is_tokens else _mended(value)
    return value if is_tokens else value.replace("\r\n", "\n").replace("\r", "\n")


def _mended(text: str) -> str:
    return _UNWRITABLE.sub("\ufffd", text)
