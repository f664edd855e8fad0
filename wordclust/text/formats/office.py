"""Read Word documents (.docx) and Excel workbooks (.xlsx), which are zip archives of XML."""

import csv
import io
import re
import warnings
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from tempfile import TemporaryFile
from typing import IO, Any
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from wordclust.runtime.reporting.errors import InputError, missing_extra
from wordclust.runtime.reporting.progress import notice
from wordclust.text.formats.csv import find_table
from wordclust.text.formats.markup import xml_parser

_MAGIC = b"PK\x03\x04"
_FOLDERS = {"docx": b"word/", "xlsx": b"xl/"}
_MOST_EXPANSION, _SMALL = 200, 20e6  # a larger archive may unpack to so many times its size
_BLOCK = 1 << 16
_FIRST_ROWS = 30  # the titles of a table are looked for among so many first rows
_SIGNS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OUTSIDE_THE_BODY = re.compile(r"word/(footnote|endnote|comment|header|footer)s?\d*\.xml")
_HIDDEN_RUN = "hidden run"  # stands for the tag of a run whose style hides it
_OFF = {"0", "false", "off"}
# These hold a text box's copy, moved and deleted text, tab stops, and readings above characters.
_NOT_SHOWN = ("Fallback", "moveFrom", "del", "pPr", "rt", _HIDDEN_RUN)


def kind_of_archive(head: bytes, suffix: str) -> str | None:
    """Return "docx" or "xlsx" if a file's first bytes and its suffix show one, or else None."""
    for kind, folder in _FOLDERS.items() if head.startswith(_MAGIC) else ():
        if suffix == f".{kind}" or re.search(_MAGIC + b".{26}" + folder, head, re.DOTALL):
            return kind
    return None


@contextmanager
def _opened(blocks: Iterable[bytes], name: str, title: str) -> Iterator[tuple[IO[bytes], ZipFile]]:
    """Yield a copy of the file and its archive, and turn any damage into an InputError.

    An archive keeps its index at its end, and the file may be a pipe, so it is copied first.
    """
    with TemporaryFile() as copy:
        copy.writelines(blocks)
        most = max(_SMALL, _MOST_EXPANSION * copy.tell())
        try:
            with ZipFile(copy) as archive:
                if sum(part.file_size for part in archive.infolist()) > most:
                    raise InputError(f"{name} would unpack to far more than any text of its size")
                yield copy, archive
        except InputError:
            raise
        except (BadZipFile, expat.ExpatError, zlib.error, *_DAMAGE):
            raise InputError(f"{name} is damaged, or is no {title}") from None


# What zipfile and openpyxl raise for a part that is missing, encrypted or malformed.
_DAMAGE = (
    *(LookupError, ValueError, TypeError, AttributeError),
    *(SyntaxError, RuntimeError, EOFError, OSError),
)


def docx_records(blocks: Iterable[bytes], name: str) -> Iterator[str]:
    """Yield the paragraphs of a Word document's body, tables included, with changes accepted."""
    with _opened(blocks, name, "Word document") as (_, archive):
        names = archive.namelist()
        body = next((n for n in names if re.fullmatch(r"word/document\d*\.xml", n)), "")
        yield from _paragraphs(archive, body, name)
        others = filter(None, map(_OUTSIDE_THE_BODY.fullmatch, names))
        kinds = {f"{part[1]}s" for part in others if any(_paragraphs(archive, part[0], name))}
        if kinds:
            notice(f"{name}: left out its {' and '.join(sorted(kinds))}")


def _paragraphs(archive: ZipFile, part: str, name: str) -> Iterator[str]:
    finished: list[str] = []
    unfinished: list[list[str]] = [[]]  # a text box puts paragraphs within a paragraph
    path: list[str] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        path.append(tag.rpartition(":")[2])
        if path[-3:] == ["r", "rPr", "vanish"] and not _OFF.intersection(attributes.values()):
            path[-3] = _HIDDEN_RUN
        elif path[-1] == "p":
            unfinished.append([])
        elif path[-1] in _SIGNS:
            add(_SIGNS[path[-1]])

    def end(_: str) -> None:
        if path.pop() == "p" and (text := "".join(unfinished.pop())).strip():
            finished.append(text)

    def add(text: str) -> None:
        if not any(tag in path for tag in _NOT_SHOWN):
            unfinished[-1].append(text)

    parser = xml_parser(name)
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: add(text) if path[-1] == "t" else None
    with archive.open(part) as stream:
        while block := stream.read(_BLOCK):
            parser.Parse(block)
            yield from finished
            finished.clear()
    parser.Parse(b"", True)
    yield from finished


def xlsx_as_csv(blocks: Iterable[bytes], name: str, field: str) -> Iterator[str]:
    """Yield one sheet of a workbook as the lines of a CSV file.

    Visible sheets come before hidden ones. Of those, it is the first that has a column whose title
    is `field`, or else the first with any cells.
    """

    def has_column(sheet: Any) -> bool:
        table = find_table(
            [_as_csv(row)[:-1] for row in islice(sheet.values, _FIRST_ROWS)], field, ","
        )
        return table is not None and table.column_of(field) is not None

    try:
        from openpyxl import load_workbook
    except ModuleNotFoundError:
        raise InputError(missing_extra(f"{name} is an Excel workbook, which", "openpyxl")) from None
    with _opened(blocks, name, "Excel workbook") as (copy, archive):
        for part in archive.namelist():
            with archive.open(part) as stream:
                if b"<!DOCTYPE" in stream.read(_BLOCK).replace(b"\0", b"") and ".xml" in part:
                    raise InputError(f"{name} defines entities, which could expand too far")
        with warnings.catch_warnings(action="ignore"):  # about styles and the like
            sheets = load_workbook(copy, read_only=True, data_only=True).worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # which some programs write wrongly
        sheets = [sheet for sheet in sheets if any(map(any, sheet.values))]
        sheets.sort(key=lambda sheet: (sheet.sheet_state != "visible", not has_column(sheet)))
        if others := ", ".join(repr(sheet.title) for sheet in sheets[1:]):
            notice(f"reading only the sheet {sheets[0].title!r} of {name}, and not {others}")
        # A row ends at its last cell, so only a walk of all rows gives the table's width.
        width = max(map(len, sheets[0].values)) if sheets else 0
        for row in sheets[0].rows if sheets else ():
            # A formula that failed leaves a cell such as #N/A, which is no text.
            cells = [None if cell.data_type == "e" else cell.value for cell in row]
            yield _as_csv([*cells, *[None] * (width - len(row))])


def _as_csv(cells: Iterable[object]) -> str:
    csv.writer(line := io.StringIO(), lineterminator="\n").writerow(cells)
    return line.getvalue().replace("_x000D_", "").replace("\r", "")
