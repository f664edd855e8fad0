"""Count the rows that a reader skips, alters or guesses about, and report them in notices.

Rows that the format itself defines as not text need no entry: a header that the user named, a
comment, a blank row. A guess always needs one.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from wordclust.runtime.reporting.messages import Part
from wordclust.runtime.reporting.progress import notice

# The parts of a notice. The first says what was done, with {} for the number of times.
Reason: TypeAlias = tuple[str, *tuple[Part, ...]]


class Ledger:
    """A Ledger counts how often each reason for a notice arose in a file, and where first."""

    def __init__(self) -> None:
        self.counts: Counter[Reason] = Counter()
        self.first_lines: dict[Reason, int | None] = {}

    def add(self, reason: Reason, line: int | None = None) -> None:
        """Count one more occurrence of `reason`, at this line of the file if that is known."""
        self.counts[reason] += 1
        self.first_lines.setdefault(reason, line)


@contextmanager
def accounting(name: str) -> Iterator[Ledger]:
    """Yield a Ledger for the file `name`, and afterwards give a notice for each reason in it."""
    yield (ledger := Ledger())
    for reason, count in ledger.counts.items():
        done, *more = reason
        line = ledger.first_lines[reason]
        where = "" if line is None else f" ({'from ' * (count > 1)}line {line})"
        notice(f"{name}: {done.format(f'{count:,}')}", *more, where)


def no_text_in(field: str) -> Reason:
    """Return the ledger's reason for skipping a record that has no text in `field`."""
    return "skipped {} of its records, which have no text in ", repr(field)
