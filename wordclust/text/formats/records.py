"""What a format's reader yields: records of text, or sentences with their tags."""

import re
from typing import Any, NamedTuple, TypeAlias

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.ledger import Ledger
from wordclust.text.options import TEXT_FIELD

Record: TypeAlias = str | list[str]  # a paragraph of text, or one sentence's tokens
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")
_MENDED = ("put \ufffd for a null or half a surrogate pair in {} of its records",)


class Sentence(NamedTuple):
    words: list[str]
    tags: list[str] | None = None


def is_text(value: object) -> bool:
    is_tokens = isinstance(value, list) and all(isinstance(token, str) for token in value)
    return is_tokens or isinstance(value, str)


def checked_record(value: Any, where: str, field: str, ledger: Ledger) -> Record:
    """A field's value as a record, with every line end as `\\n`. All else is refused."""
    if not is_text(value):
        raise InputError(f"{where}: {field!r} holds neither text nor tokens; check ", TEXT_FIELD)
    is_tokens = isinstance(value, list)
    if _UNWRITABLE.search("".join(value) if is_tokens else value):
        ledger.add(_MENDED)
        value = list(map(_mended, value)) if is_tokens else _mended(value)
    return value if is_tokens else value.replace("\r\n", "\n").replace("\r", "\n")


def _mended(text: str) -> str:
    return _UNWRITABLE.sub("\ufffd", text)
