"""What the class formats with one word a line share."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from statistics import mode
from typing import Any, NamedTuple

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import Reading

# Spreadsheets, pandas and R may write a whole number as 50.0, 50,0 or 1e+05.
COUNT = r"[0-9]{1,18}(?:[.,]0{1,2})?|[0-9](?:[.,][0-9]{1,15})?[eE]\+?(?:0?[0-9]|1[0-7])"
ANYTHING = r".+"

_OTHER_SPACE = re.compile(r"[^\S \t]")
_QUOTED = re.compile(r'"(.+)"')
_IN_QUOTES = re.compile(r'"((?:[^"]|"")*)"')
_CSV_QUOTED = re.compile(r'"(?:[^"]*"")+[^"]*"')
_TITLES = re.compile(
    r"#?(words?|tokens?|class(es)?|clusters?|labels?|bits?|paths?|counts?|freq(uency)?|prob\w*)"
    r"([ _-]?(id|string))?",
    re.IGNORECASE,
)


class Row(NamedTuple):
    line: int
    fields: list[str]


class BadRowError(Exception):
    """A file is not in the format that was tried: by its layout, or else only by its content."""

    def __init__(self, line: int, problem: str, is_content: bool = True) -> None:
        self.line, self.problem, self.is_content = line, problem, is_content


def split_rows(text: str, name: str) -> list[Row]:
    """The fields of each line, between tabs or spaces, less blank lines, quotes and a header."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    rows = [Row(number, line.split()) for number, line in lines]
    width = mode(len(row.fields) for row in rows) if rows else 0
    for index, (number, line) in enumerate(lines):
        if "\t" in line and (len(rows[index].fields) != width or _OTHER_SPACE.search(line)):
            # Other tools allow a no-break space in a word, and a title may be two words.
            rows[index] = Row(number, [field.strip(" ") for field in line.strip(" \t").split("\t")])
    # For a single class, wcluster leaves the first field, the bits, empty.
    if width == 2 and all(line.startswith("\t") and line.count("\t") == 2 for _, line in lines):
        rows = [Row(number, ["0", *fields]) for number, fields in rows]
    _unquote(rows)
    quoted = [field for row in rows for field in row.fields if '"' in field]
    if quoted and all(map(_CSV_QUOTED.fullmatch, quoted)):
        notice(f"{name} may have a spreadsheet's quoting: {quoted[0]} is read as it stands")
    if len(rows) > 1 and all(map(_TITLES.fullmatch, rows[0].fields)):
        return rows[1:]
    if len(rows) > 1 and _heads_numbers(rows):
        notice(f"{name}, line {rows[0].line} is taken for a header")
        return rows[1:]
    return rows


def columns(rows: list[Row], patterns: Sequence[str], layout: str) -> list[list[str]]:
    """The rows' columns, if every row has a field for each pattern."""
    problem = f"expected {layout}"
    fits = [cache(re.compile(pattern).fullmatch) for pattern in patterns]  # most fields recur
    checked = [(index, fits[index]) for index, each in enumerate(patterns) if each != ANYTHING]
    for line, fields in rows:
        if len(fields) != len(patterns) or not all(fields):
            raise BadRowError(line, problem, is_content=False)
        for index, fit in checked:
            fields[index] = fields[index].strip()
            if not fit(fields[index]):
                raise BadRowError(line, problem, is_content=False)
    return [[row.fields[column] for row in rows] for column in range(len(patterns))]


def classes_of(
    rows: list[Row],
    words: list[str],
    names: list[str],
    counts: list[str] | None,
    order: Callable[[str], Any] = lambda name: (len(name), name),  # 9 before 10
) -> WordClasses:
    """The columns as classes, which are numbered in the `order` of their names.

    Of two spellings that our text readers take for one word, the first stands.
    """
    name_of: dict[str, str] = {}
    kept: dict[str, int] = {}
    spellings = _spellings(words)
    names = _clean_labels(names)
    for index, (word, name) in enumerate(zip(words, names, strict=True)):
        if name_of.setdefault(word, name) != name:
            raise BadRowError(rows[index].line, f"{word!r} is already in another class")
        kept.setdefault(spellings[index], index)
    kept.pop("", None)
    if not kept:
        raise BadRowError(1, "there is no word")
    indices = list(kept.values())
    ordered = sorted({names[index] for index in indices}, key=order)
    numbers = {name: number for number, name in enumerate(ordered)}
    labels = np.array([numbers[names[index]] for index in indices])
    numeric = None if counts is None else np.array([_count(counts[index]) for index in indices])
    return WordClasses(list(kept), labels, numeric, file_labels=ordered)


def _spellings(words: list[str]) -> list[str]:
    """A word with an odd space at its edge gives way to the plain one, and keeps that space as `_`.

    If that too is another word's spelling, it has none.
    """
    spellings = Reading().spell_all(words)
    if spellings == words:
        return spellings
    plain = {own for word, own in zip(words, spellings, strict=True) if word == word.strip()}
    for index, word in enumerate(words):
        if word != word.strip() and (spellings[index] in plain or not spellings[index]):
            marked = Reading().spell(re.sub(r"\s", "_", word))
            spellings[index] = "" if marked in plain else marked
    return spellings


def _clean_labels(cells: list[str]) -> list[str]:
    """A spreadsheet may have padded a cell, or written the class 7 as 7.0 in some rows."""
    plain = {cell: cell.strip() for cell in cells}
    numbers = set(filter(str.isdecimal, plain.values()))
    for cell, name in plain.items():
        plain[cell] = whole if (whole := name.removesuffix(".0")) in numbers else name
    return [plain[cell] for cell in cells]


def _count(cell: str) -> int:
    return int(cell) if cell.isdecimal() else int(Decimal(cell.replace(",", ".")))


def unquoted(cell: str) -> str:
    """A cell between tabs, without the quotes that a spreadsheet may have put around it."""
    quoted = _IN_QUOTES.fullmatch(cell)
    return quoted[1].replace('""', '"') if quoted and quoted[1] else cell


def kept_file_labels(classes: WordClasses) -> list[str] | None:
    return classes.file_labels if classes.is_extended else None


def require_counts(classes: WordClasses, format: str) -> Ints:
    if classes.counts is None:
        raise InputError(
            f"{format} needs the words' counts; give their text with ", Option("--corpus")
        )
    return classes.counts


def _unquote(rows: list[Row]) -> None:
    """R and spreadsheets quote whole columns. Quotes on only some words belong to those words."""
    columns = range(min(len(row.fields) for row in rows)) if len(rows) > 2 else ()
    quoted = [c for c in columns if all(_QUOTED.fullmatch(row.fields[c]) for row in rows)]
    for index, (_, fields) in enumerate(rows if quoted else ()):
        for column in quoted if index else range(len(fields)):  # every title has quotes
            if inner := _QUOTED.fullmatch(fields[column]):
                fields[column] = re.sub(r'["\\]"', '"', inner[1])


def _heads_numbers(rows: list[Row]) -> bool:
    """Whether the first row has no digit, above a column of numbers."""
    first, *others = (row.fields for row in rows)
    if len(first) != len(others[0]) or not all(re.fullmatch(r"#?[^\W\d][^\d]*", f) for f in first):
        return False
    is_number = re.compile(r"[0-9.e-]*[0-9]").fullmatch
    return any(
        all(len(fields) > column and is_number(fields[column]) for fields in others)
        for column in range(len(first))
    )
