"""JSON Lines: one object a line, with its text in a field."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from wordclust.runtime.errors import InputError
from wordclust.runtime.messages import Message
from wordclust.text.formats.records import Record, checked_record, count_skipped, is_text
from wordclust.text.options import TEXT_FIELD

_PATIENCE = 1000  # records, before a field that none has is taken for a mistake


def jsonl_records(lines: Iterable[str], name: str, field: str) -> Iterator[Record]:
    """One record for each line. It is empty if the line is blank, or its field has no text."""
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
