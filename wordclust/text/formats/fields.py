"""Find the field of a record, or the column of a table, that holds the text."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import Reading

# Prose has three words (two may be a name), or five letters of a script with no spaces.
_PROSE = re.compile(r"[^\W\d_]\W*\s\S+\s\W*[^\W\d_]|[^\W\d_\0-\u0dff]{5}")


def find_column(titles: Sequence[str], field: str) -> int | None:
    """Return the index of `field` among the titles, or None if it is not there.

    If no title matches exactly, case and surrounding spaces are ignored.
    """
    if field in titles:
        return titles.index(field)
    plain = [Reading().normalise(title).strip().casefold() for title in (*titles, field)]
    return plain.index(plain[-1]) if plain[-1] in plain[:-1] else None


def value_at(record: Mapping[str, Any], field: str, default: object = None) -> Any:
    """Return the value of a record's field, whose name may be a dotted path, or else `default`.

    `translation.en` is the field `en` within `translation`, and `turns.0` is a list's first item.
    """
    if field in record:
        return record[field]
    value: Any = record
    for key in field.split("."):
        if isinstance(value, list) and key.isdecimal() and int(key) < len(value):
            value = value[int(key)]
        elif isinstance(value, Mapping) and key in value:
            value = value[key]
        else:
            return default
    return value


def flattened(record: Mapping[str, Any]) -> dict[str, Any]:
    """Return the record with its nested objects replaced by fields with dotted names, as `a.b`."""
    fields = {}
    waiting = list(record.items())
    for name, value in waiting:
        if isinstance(value, Mapping):
            waiting += [(f"{name}.{key}", inner) for key, inner in value.items()]
        else:
            fields[name] = value
    return fields


def only_prose_field(samples: Mapping[str, Sequence[object]]) -> str | None:
    """Return the name of the only field whose sample values are mostly prose, or else None."""

    def is_prose(values: Sequence[object]) -> bool:
        texts = [value for value in values if isinstance(value, str) and value.strip()]
        return 2 * sum(bool(_PROSE.search(text)) for text in texts) > len(texts)

    fields = [field for field, values in samples.items() if is_prose(values)]
    return fields[0] if len(fields) == 1 else None


def no_such_column(name: str, field: str, titles: Sequence[str]) -> InputError:
    """Return the error for a file that lacks the column `field`. It lists the file's titles."""
    listed = ", ".join(repr(title[:40]) for title in titles[:40])
    return InputError(f"{name} has no column {field!r}; name one with ", TEXT_FIELD, f": {listed}")
