"""Know a file's format by its first lines, its name, and the options that imply one."""

import re
from itertools import pairwise
from typing import NamedTuple

from wordclust.runtime.errors import InputError
from wordclust.text.formats.csv import Table, find_table
from wordclust.text.formats.jsonl import json_object, no_such_column, only_prose_field
from wordclust.text.reading import DEFAULT_FIELD, Reading

_FORMAT_OF_SUFFIX = {
    **{".conll": "conll", ".conllx": "conll", ".conllu": "conllu"},
    **{".jsonl": "jsonl", ".ndjson": "jsonl"},
}
_JSON_START = re.compile(r'\s*\[?\s*\{\s*"[^"\n]*"\s*:')
_CONLLU_ROW = re.compile(r"\d+([-.]\d+)?(\t[^\t]+){9}")
_TAG = re.compile(r"[^\sa-z]*[A-Z_][^\sa-z]*|[BI]-\S+|[^\w\s]+")
_SENTENCE_END = re.compile(r"[.!?:;,。！？।৷۔؟-]\W*$")
_SAMPLED_LINES = 400
_NARROWEST_WRAP, _LONGEST_WRAP = 40, 200


class Layout(NamedTuple):
    """`remark` is to be said to the user."""

    kind: str
    field: str = DEFAULT_FIELD
    table: Table | None = None
    remark: str = ""


def detect_layout(sample: str, is_whole: bool, name: str, suffix: str, reading: Reading) -> Layout:
    lines = sample.split("\n", _SAMPLED_LINES)
    if len(lines) > _SAMPLED_LINES or (len(lines) > 1 and not is_whole):
        lines.pop()
    field, given = reading.text_field or DEFAULT_FIELD, reading.input_format
    if given in ("csv", "tsv"):
        return _given_table(lines, name, given, reading.text_field)
    if kind := given or _FORMAT_OF_SUFFIX.get(suffix):
        return Layout(kind, field)
    found = (
        _json_lines(sample, lines, name, reading.text_field)
        or _columns(lines, name, reading)
        or _table(lines, name, suffix, reading.text_field)
    )
    return found or Layout("text", remark=_about_lines(lines, name, reading))


def _json_lines(sample: str, lines: list[str], name: str, field: str | None) -> Layout | None:
    if not _JSON_START.match(sample):
        return None
    records = [json_object(line) for line in lines if line.strip()]
    objects = [record for record in records if record is not None]
    if not records or records[0] is None or 2 * len(objects) < len(records):
        remark = f"{name} looks like JSON; save one object a line, and add --input-format jsonl"
        return Layout("text", remark=remark)
    if field:
        return Layout("jsonl", field)
    if not any(DEFAULT_FIELD in record for record in objects):
        field = only_prose_field({key: [each.get(key) for each in objects] for key in objects[0]})
        if field is None:
            remark = f"{name} looks like JSON Lines; name the field to read with --text-field"
            return Layout("text", remark=remark)
    field = field or DEFAULT_FIELD
    return Layout("jsonl", field, remark=f"reading the field {field!r} of {name} as JSON Lines")


def _columns(lines: list[str], name: str, reading: Reading) -> Layout | None:
    rows = [line.strip() for line in lines if line.strip() and not line.startswith("#")]
    is_asked = bool(reading.word_column or reading.tag_column)
    numbered = sum(bool(_CONLLU_ROW.fullmatch(row)) for row in rows)
    if numbered > 0.9 * len(rows) and rows[0].startswith(("1\t", "1-", "0.")) and _restarts(lines):
        return Layout("conllu", remark="" if is_asked else f"reading {name} as CoNLL-U")
    cells = [row.split("\t" if "\t" in row else None) for row in rows if "-DOCSTART-" not in row]
    widths = [len(each) for each in cells]
    usual = max(set(widths), key=widths.count, default=0)
    cells = [each for each in cells if len(each) == usual]
    is_regular = len(cells) >= 0.9 * len(widths) > 0
    # The option may be meant for another file of the corpus, so ragged prose is left alone.
    if is_asked and (is_regular or (rows and all("\t" in row for row in rows))):
        return Layout("conll", remark=f"reading {name} as CoNLL columns")
    has_tags = any(
        all(map(_TAG.fullmatch, column)) and any(map(str.isupper, column)) and set(column) != {"I"}
        for column in list(zip(*cells, strict=True))[1:]
    )
    if is_regular and has_tags and len(rows) > 2 and (_restarts(lines) or "-DOCSTART-" in rows[0]):
        remark = f"{name} looks like CoNLL columns; add --input-format conll, or --word-column"
        return Layout("text", remark=remark)
    return None


def _restarts(lines: list[str]) -> bool:
    """Whether a blank line or a comment marks off a sentence, as none does in a table."""
    return any(not line.strip() or line.startswith("# ") for line in lines[:-1]) or len(lines) < 60


def _table(lines: list[str], name: str, suffix: str, field: str | None) -> Layout | None:
    table = find_table(lines, field or DEFAULT_FIELD)
    if table is None:
        return None
    kind, is_named = "tsv" if table.delimiter == "\t" else "csv", suffix in (".csv", ".tsv")
    is_wide = len(table.header.cells) > 1 and table.is_regular and bool(table.body)
    is_likely = is_named or (
        is_wide and len(table.body) > 1 and (table.has_numbers or table.has_quotes)
    )
    has_field = table.column_of(field or DEFAULT_FIELD) is not None
    if field and (has_field or is_likely or (is_wide and table.delimiter == "\t")):
        return _given_table(lines, name, "csv", field)
    title = None
    is_tidy = table.delimiter + " " not in lines[table.header.line - 1]  # prose has a space there
    if has_field and (is_named or (is_wide and is_tidy)):
        title = DEFAULT_FIELD
    elif is_named and is_wide and table.has_numbers:
        title = table.prose_title()
    if title is not None:
        remark = (
            f"reading the column {title!r} of {name} as {kind.upper()}; --text-field names another"
        )
        return Layout(kind, title, table, remark)
    if suffix == ".csv" or (is_likely and is_wide):
        remark = f"{name} looks like a table; give its column's title or number with --text-field"
        return Layout("text", remark=remark)
    return None


def _given_table(lines: list[str], name: str, kind: str, field: str | None) -> Layout:
    wanted = field or DEFAULT_FIELD
    table = find_table(lines, wanted, "\t") if kind == "tsv" else find_table(lines, wanted)
    if table is None:
        if any(map(str.strip, lines)):
            raise InputError(f"{name} does not begin as a table does; check its quotes")
        return Layout("text")
    titles = table.header.cells
    if table.column_of(wanted) is not None or wanted in map(str, range(1, len(titles) + 1)):
        return Layout(kind, wanted, table)
    title = None if field else titles[0] if len(titles) == 1 else table.prose_title()
    if title is None:
        raise no_such_column(name, wanted, titles)
    return Layout(kind, title, table, f"reading the column {title!r} of {name}")


def _about_lines(lines: list[str], name: str, reading: Reading) -> str:
    """Wrapped prose fills its lines. Answers and tweets do not, and often end with no stop."""
    if not reading.tokenize or reading.lines or reading.parallel or reading.continuous:
        return ""
    lengths = sorted(len(line) for line in lines if line.strip())
    full = max(_NARROWEST_WRAP, 0.8 * lengths[len(lengths) * 9 // 10]) if lengths else 0
    pairs = [(a.strip(), b.strip()) for a, b in pairwise(lines) if a.strip() and b.strip()]
    run_on = sum(
        len(line) + len(following.split()[0]) < min(full, _LONGEST_WRAP)
        and not _SENTENCE_END.search(line)
        and len(following) < max(_NARROWEST_WRAP, 4 * len(line))  # or this line is its heading
        for line, following in pairs
    )
    if run_on < 2 or run_on < 0.3 * len(lengths):
        return ""
    return f"the lines of {name} are run together as prose; if each is a sentence, add --lines"
