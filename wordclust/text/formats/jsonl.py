"""Read the text in one field of a JSON Lines file, or of a JSON array of objects."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Message
from wordclust.text.formats.fields import flattened, value_at
from wordclust.text.formats.ledger import accounting, no_text_in
from wordclust.text.formats.records import Record, checked_record, is_text
from wordclust.text.options import TEXT_FIELD

ARRAY_START = re.compile(r"\s*\[\s*(?=\{)")

_PATIENCE = 1000  # give up if none of this many first records has the field
_COMMA = re.compile(r"\s*,\s*")
_ABSENT = object()


def jsonl_records(lines: Iterable[str], name: str, field: str) -> Iterator[Record]:
    """Yield the text or tokens in `field` for each line of JSON Lines, or each item of an array.

    A blank line, or an object with no text there, gives "". Raises InputError if no object has the
    field at all.
    """
    is_found = False  # whether any record has had the field
    complaint: Message | None = None  # about the first record without text
    with accounting(name) as ledger:
        for where, record in _objects(iter(lines), name):
            if record is None:
                yield ""
                continue
            value = value_at(record, field, _ABSENT)
            is_found = is_found or value is not _ABSENT
            if value is not _ABSENT and value is not None and value == value:  # pandas writes NaN
                yield checked_record(value, where, field, ledger)
                continue
            complaint = complaint or _no_text(record, where, field)
            ledger.add(no_text_in(field))
            if ledger.counts[no_text_in(field)] == _PATIENCE and not is_found:
                break
            yield ""
        if complaint and not is_found:
            raise InputError(complaint)


def json_object(line: str) -> dict[str, Any] | None:
    """Parse a line as a JSON object, and return None if it is not one."""
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def first_items(start_of_array: str) -> list[dict[str, Any]]:
    """Return the complete objects at the start of a JSON array whose text may be cut off."""
    items = []
    gap = ARRAY_START.match(start_of_array)
    with suppress(ValueError, RecursionError):
        while gap:
            item, end = json.JSONDecoder().raw_decode(start_of_array, gap.end())
            items.append(item)
            gap = _COMMA.match(start_of_array, end)
    return [item for item in items if isinstance(item, dict)]


def _objects(lines: Iterator[str], name: str) -> Iterator[tuple[str, dict[str, Any] | None]]:
    """Yield each JSON object of a file as (its location for messages, the object).

    A blank line gives None for the object.
    """
    is_first = True
    for number, line in enumerate(lines, 1):
        if is_first and line.lstrip().startswith("["):
            yield from _items("\n".join(chain([""] * (number - 1), [line], lines)), name)
            return
        record = json_object(line) if line.strip() else None
        if record is None and line.strip():
            raise InputError(f"{name}, line {number}: not a JSON object; expected one a line")
        is_first = is_first and record is None
        yield f"{name}, line {number}", record


def _items(text: str, name: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Parse the text as one JSON array, and yield each item as (its location, the object)."""
    try:
        items = json.loads(text)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", 1)
        problem = "not a JSON object; expected one a line, or one array of them"
        raise InputError(f"{name}, line {line}: {problem}") from None
    for number, item in enumerate(items, 1):
        if not isinstance(item, dict):
            raise InputError(f"{name}, item {number}: not a JSON object")
        yield f"{name}, item {number}", item


def _no_text(record: dict[str, Any], where: str, field: str) -> Message:
    """Return the message for a record with no text in `field`. It lists the fields with text."""
    fields = ", ".join(repr(key) for key, value in flattened(record).items() if is_text(value))
    return Message(
        f"{where}: no text in the field {field!r}; name another with ",
        TEXT_FIELD,
        f" (this line has: {fields or 'none'})",
    )
