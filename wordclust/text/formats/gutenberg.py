"""Strip the header and the licence that surround the book in a Project Gutenberg file."""

import re
from collections.abc import Iterable, Iterator

from wordclust.files.decode import lines_of
from wordclust.text.formats.ledger import accounting

_START = re.compile(
    r"^\W{0,3}\*\*\* ?START OF (TH\w+ )?(\w+ )?PROJECT GUTENBERG|^\*END\*? ?THE SMALL PRINT",
    re.IGNORECASE | re.MULTILINE,
)
_END = re.compile(r"(\W{0,3}\*\*\* ?)?END OF (TH\w+ )?(\w+ )?PROJECT GUTENBERG", re.IGNORECASE)
_AROUND_THE_BOOK = ("left out {} lines of Project Gutenberg's header and licence",)


def has_header(start_of_file: str) -> bool:
    """Return whether the text has the line that ends a Project Gutenberg header."""
    return bool(_START.search(start_of_file))


def books_only(pieces: Iterable[str], name: str) -> Iterator[str]:
    """Yield a Project Gutenberg file's lines, with its header and licence made blank.

    They are not dropped, so that every line keeps its number.
    """
    is_in_book = False
    with accounting(name) as ledger:
        for number, line in enumerate(lines_of(pieces), 1):
            is_in_book = is_in_book and not _END.match(line)
            if not is_in_book and line.strip():
                ledger.add(_AROUND_THE_BOOK, number)
            yield line + "\n" if is_in_book else "\n"
            is_in_book = is_in_book or bool(_START.match(line))
