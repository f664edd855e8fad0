"""JSON Lines: one record a line, with its text in a field."""

import json
import re
from collections.abc import Iterable, Iterator

from wordclust.runtime.errors import InputError


def jsonl_texts(lines: Iterable[str], name: str, field: str) -> Iterator[str]:
    """The text of each record."""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            yield ""
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            raise InputError(f"{name}, line {number}: not a JSON object; expected one a line")
        if not isinstance(text := record.get(field), str):
            fields = ", ".join(repr(key) for key, value in record.items() if isinstance(value, str))
            raise InputError(
                f"{name}, line {number}: no text in the field {field!r}; "
                f"name another with --text-field (this line has: {fields or 'none'})"
            )
        if re.search("[\0\ud800-\udfff]", text):
            raise InputError(f"{name}, line {number}: the text holds a null or half a surrogate")
        yield text.replace("\r\n", "\n").replace("\r", "\n")
