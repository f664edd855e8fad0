"""What a format's reader yields: records of text, or sentences with their tags."""

import re
from typing import Any, NamedTuple, TypeAlias

from wordclust.runtime.errors import InputError
from wordclust.runtime.progress import notice
from wordclust.text.options import TEXT_FIELD

Record: TypeAlias = str | list[str]  # a paragraph of text, or one sentence's tokens
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")


class Sentence(NamedTuple):
    words: list[str]
    tags: list[str] | None = None


def is_text(value: object) -> bool:
    is_tokens = isinstance(value, list) and all(isinstance(token, str) for token in value)
    return is_tokens or isinstance(value, str)


def checked_record(value: Any, where: str, field: str) -> Record:
    """A field's value as a record, with every line end as `\\n`. All else is refused."""
    if not is_text(value):
        raise InputError(f"{where}: {field!r} holds neither text nor tokens; check ", TEXT_FIELD)
    if _UNWRITABLE.search(value if isinstance(value, str) else "".join(value)):
        raise InputError(f"{where}: the text holds a null or half a surrogate")
    return value.replace("\r\n", "\n").replace("\r", "\n") if isinstance(value, str) else value


def count_skipped(skipped: int, name: str, field: str) -> None:
    if skipped:
        notice(f"{name}: skipped {skipped:,} of its records, which have no text in {field!r}")
