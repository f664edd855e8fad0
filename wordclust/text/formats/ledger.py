"""Every row of a file is read as text, or is accounted for here.

What a format itself defines as no text needs no entry: a header that the user named, a comment, a
blank row. A guess always does.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from wordclust.runtime.reporting.messages import Part
from wordclust.runtime.reporting.progress import notice

# What was done, with {} for how many times; and then anything more to say.
Reason: TypeAlias = tuple[str, *tuple[Part, ...]]


class Ledger:
    def __init__(self) -> None:
        self.counts: Counter[Reason] = Counter()
        self.first_lines: dict[Reason, int | None] = {}

    def add(self, reason: Reason, line: int | None = None) -> None:
        self.counts[reason] += 1
        self.first_lines.setdefault(reason, line)


@contextmanager
def accounting(name: str) -> Iterator[Ledger]:
    """A ledger for one file. Each reason in it becomes a notice, once the file has been read."""
    yield (ledger := Ledger())
    for reason, count in ledger.counts.items():
        done, *more = reason
        line = ledger.first_lines[reason]
        where = "" if line is None else f" ({'from ' * (count > 1)}line {line})"
        notice(f"{name}: {done.format(f'{count:,}')}", *more, where)


def no_text_in(field: str) -> Reason:
    return "skipped {} of its records, which have no text in ", repr(field)
