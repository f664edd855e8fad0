"""Write tables that a spreadsheet opens as they are meant, whatever words they hold."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from wordclust.files.lists import without_formula

# The report's page has this rule too, in download.js.
_NOT_PLAIN_TEXT = re.compile(r"'*(?:[-=+@#＝＋－＠]|(?:true|false)$)|.*\d", re.IGNORECASE)
_LETTERS = re.compile(r"[^\W\d_]{2}")
_LONGEST_DATE = 5  # tokens


def csv_text(rows: Iterable[Sequence[object]], dialect: str = "excel") -> str:
    """Return the rows as CSV, with the byte order mark that tells Excel that it is UTF-8."""
    text = io.StringIO()
    csv.writer(text, dialect).writerows(rows)
    return "\ufeff" + text.getvalue()


def guarded(word: str) -> str:
    """Put an apostrophe before a word that a spreadsheet would take for a formula or a number."""
    return "'" + word if _NOT_PLAIN_TEXT.match(word) else word


def guarded_text(text: str) -> str:
    """Guard some running text as `guarded` does a word, unless it is too long to be a date."""
    return guarded(text) if len(text.split()) <= _LONGEST_DATE else without_formula(text)


def guarded_name(name: str) -> str:
    """Guard a file's name as `guarded` does a word, but allow digits among its letters."""
    return without_formula(name) if _LETTERS.search(name) else guarded(name)


def unguarded(cell: str) -> str:
    """Return the word that `guarded` made this cell from."""
    return cell[1:] if cell.startswith("'") and _NOT_PLAIN_TEXT.match(cell, 1) else cell
