"""Check and merge the names of classes. A class with no name has the empty string."""

import re
from collections.abc import Sequence

from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import Reading

LONGEST_NAME = 100

_UNWRITABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def clean_name(name: str) -> str:
    """Return a class's name with its accents composed, and single plain spaces between words.

    Raises InputError if the name is too long or holds a control character.
    """
    require_kind("a name", name, str, "a string")
    cleaned = " ".join(Reading().normalise(name).split())
    if _UNWRITABLE.search(cleaned) or len(cleaned) > LONGEST_NAME:
        raise InputError(
            f"a name is up to {LONGEST_NAME} printable characters, not {cleaned[:LONGEST_NAME]!r}"
        )
    return cleaned


def if_any(names: Sequence[str]) -> list[str] | None:
    """Return the classes' names as a list, or None if all of them are empty."""
    return list(names) if any(names) else None


def merged_names(names: list[str] | None, groups: Ints) -> list[str] | None:
    """Return the names of merged classes, given the old names and the group that each class joins.

    A merged class keeps a name only if all of its parts had that same name. A notice says how many
    lose theirs. The result is None if no name is left.
    """
    if names is None:
        return None
    found: list[set[str]] = [set() for _ in range(groups.max() + 1)]
    for name, group in zip(names, groups.tolist(), strict=True):
        found[group].add(name)
    if mixed := sum(len(each) > 1 for each in found):
        notice(f"the cut joins differently named classes, which leaves {mixed:,} with no name")
    return if_any([each.pop() if len(each) == 1 else "" for each in found])
