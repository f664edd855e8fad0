"""Corpora of records, each with its text in a field. JSON Lines is the plainest."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from wordclust.runtime.errors import InputError
from wordclust.runtime.messages import Message
from wordclust.runtime.progress import notice
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import Reading

Record: TypeAlias = str | list[str]  # its text, or its tokens
_UNWRITABLE = re.compile("[\0\ud800-\udfff]")
# Three words, since two are as likely a name; or five letters of a script with no spaces.
_PROSE = re.compile(r"[^\W\d_]\W*\s\S+\s\W*[^\W\d_]|[^\W\d_\0-\u0dff]{5}")
_PATIENCE = 1000  # records, before a field that none has is taken for a mistake


def jsonl_records(lines: Iterable[str], name: str, field: str) -> Iterator[Record]:
    """A blank line, and a record with no text, give an empty one."""
    skipped = 0
    is_found = False  # whether any record has had the field
    complaint: Message | None = None  # about the first record without text
    for number, line in enumerate(lines, 1):
        if not line.strip():
            yield ""
            continue
        if (record := json_object(line)) is None:
            raise InputError(f"{name}, line {number}: not a JSON object; expected one a line")
        is_found = is_found or field in record
        if (value := record.get(field)) is not None and value == value:  # pandas writes NaN
            yield checked_record(value, f"{name}, line {number}", field)
            continue
        fields = ", ".join(repr(key) for key in record if is_text(record[key]))
        complaint = complaint or Message(
            f"{name}, line {number}: no text in the field {field!r}; name another with ",
            TEXT_FIELD,
            f" (this line has: {fields or 'none'})",
        )
        skipped += 1
        if skipped == _PATIENCE and not is_found:
            break
        yield ""
    if complaint and not is_found:
        raise InputError(complaint)
    count_skipped(skipped, name, field)


def json_object(line: str) -> dict[str, Any] | None:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def is_text(value: object) -> bool:
    is_tokens = isinstance(value, list) and all(isinstance(token, str) for token in value)
    return is_tokens or isinstance(value, str)


def checked_record(value: Any, where: str, field: str) -> Record:
    if not is_text(value):
        raise InputError(f"{where}: {field!r} holds neither text nor tokens; check ", TEXT_FIELD)
    if _UNWRITABLE.search(value if isinstance(value, str) else "".join(value)):
        raise InputError(f"{where}: the text holds a null or half a surrogate")
    return value.replace("\r\n", "\n").replace("\r", "\n") if isinstance(value, str) else value


def count_skipped(skipped: int, name: str, field: str) -> None:
    if skipped:
        notice(f"{name}: skipped {skipped:,} of its records, which have no text in {field!r}")


def find_column(titles: Sequence[str], field: str) -> int | None:
    """Letter case and spaces around a title count only where they tell two apart."""
    if field in titles:
        return titles.index(field)
    plain = [Reading().normalise(title).strip().casefold() for title in (*titles, field)]
    return plain.index(plain[-1]) if plain[-1] in plain[:-1] else None


def only_prose_field(samples: Mapping[str, Sequence[object]]) -> str | None:
    """The field whose values are mostly several words, if there is exactly one."""

    def is_prose(values: Sequence[object]) -> bool:
        texts = [value for value in values if isinstance(value, str) and value.strip()]
        return 2 * sum(bool(_PROSE.search(text)) for text in texts) > len(texts)

    fields = [field for field, values in samples.items() if is_prose(values)]
    return fields[0] if len(fields) == 1 else None


def no_such_column(name: str, field: str, titles: Sequence[str]) -> InputError:
    listed = ", ".join(repr(title[:40]) for title in titles[:40])
    return InputError(f"{name} has no column {field!r}; name one with ", TEXT_FIELD, f": {listed}")
