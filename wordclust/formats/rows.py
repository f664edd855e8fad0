"""This module has the parsing that is shared by the class formats with one word on each line."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from statistics import mode
from typing import Any

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.files.lists import Row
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
_CSV_QUOTED = re.compile(r'"(?:[^"]*"")+[^"]*"')
_TITLES = re.compile(
    r"#?(words?|tokens?|class(es)?|clusters?|labels?|bits?|paths?|counts?|freq(uency)?|prob\w*)"
    r"([ _-]?(id|string))?",
    re.IGNORECASE,
)


class BadRowError(Exception):
    """A BadRowError says that a line of a class file does not fit the format being tried.

    `is_content` is true if the fields have the right layout but a wrong meaning, as when a word is
    in two classes. The file is then probably meant to be in this format.
    """

    def __init__(self, line: int, problem: str, is_content: bool = True) -> None:
        self.line, self.problem, self.is_content = line, problem, is_content


def split_rows(text: str, name: str) -> list[Row]:
    """Split the text of a class file into Rows, whose fields lie between tabs or spaces.

    Blank lines, a header and the quotes around whole columns are dropped. `name` is the file's
    name, for notices.
    """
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
    """Check that each row has one field to match each regular expression, and return the columns.

    Otherwise raise a BadRowError that says that `layout`, such as "bits and a word", was expected.
    """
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
    """Build WordClasses from a file's columns of words, class names and, optionally, counts.

    The classes are numbered by sorting their `names` with the key `order`. If two words are the
    same once normalised, the first is kept. Raises BadRowError, with a line number from `rows`, if
    a word is in two classes or there is no word.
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
    """Return each word of a class file as a corpus would spell it, or "" for a word to drop.

    Normalising strips white space, such as a no-break space, from a word's edges. If that would
    leave nothing or another word of the file, the space is kept as `_`. If that spelling is
    another word's too, the word is dropped.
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
    """Return a column of class labels without a spreadsheet's padding, and with 7.0 as 7.

    The ".0" is removed only if some other row has the same number without it.
    """
    plain = {cell: cell.strip() for cell in cells}
    numbers = set(filter(str.isdecimal, plain.values()))
    for cell, name in plain.items():
        plain[cell] = whole if (whole := name.removesuffix(".0")) in numbers else name
    return [plain[cell] for cell in cells]


def _count(cell: str) -> int:
    """Return the whole number in a cell, which may be written as 50, 50.0, 50,0 or 5e+01."""
    return int(cell) if cell.isdecimal() else int(Decimal(cell.replace(",", ".")))


def kept_file_labels(classes: WordClasses) -> list[str] | None:
    """Return the original file's class labels if they must be written again, or else None.

    Only classes from `extend` keep them, since their file must be able to replace the original.
    """
    return classes.file_labels if classes.is_extended else None


def require_counts(classes: WordClasses, format: str) -> Ints:
    """Return the words' counts. If there are none, raise an InputError that `format` needs them."""
    if classes.counts is None:
        raise InputError(
            f"{format} needs the words' counts; give their text with ", Option("--corpus")
        )
    return classes.counts


def _unquote(rows: list[Row]) -> None:
    """Strip the quotes, in place, from each column in which every field is quoted.

    R and spreadsheets quote whole columns. Quotes on only some words belong to those words.
    """
    columns = range(min(len(row.fields) for row in rows)) if len(rows) > 2 else ()
    quoted = [c for c in columns if all(_QUOTED.fullmatch(row.fields[c]) for row in rows)]
    for index, (_, fields) in enumerate(rows if quoted else ()):
        for column in quoted if index else range(len(fields)):  # every title has quotes
            if inner := _QUOTED.fullmatch(fields[column]):
                fields[column] = re.sub(r'["\\]"', '"', inner[1])


def _heads_numbers(rows: list[Row]) -> bool:
    """Return whether the first row seems a header: it has no digit, and tops a numeric column."""
    first, *others = (row.fields for row in rows)
    if len(first) != len(others[0]) or not all(re.fullmatch(r"#?[^\W\d][^\d]*", f) for f in first):
        return False
    is_number = re.compile(r"[0-9.e-]*[0-9]").fullmatch
    return any(
        all(len(fields) > column and is_number(fields[column]) for fields in others)
        for column in range(len(first))
    )
