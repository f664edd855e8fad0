"""Choose the field, or the column, that holds the text."""

import re
from collections.abc import Mapping, Sequence

from wordclust.runtime.errors import InputError
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import Reading

# Three words, since two are as likely a name; or five letters of a script with no spaces.
_PROSE = re.compile(r"[^\W\d_]\W*\s\S+\s\W*[^\W\d_]|[^\W\d_\0-\u0dff]{5}")


def find_column(titles: Sequence[str], field: str) -> int | None:
    """The place of `field` among the titles: as it is spelt, or else ignoring case and spaces."""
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
