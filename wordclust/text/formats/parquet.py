"""Read a column of text from a Parquet file, in batches of rows. This needs the `parquet` extra."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import Any

from wordclust.runtime.machine.address_space import require_address_space
from wordclust.runtime.reporting.errors import InputError, missing_extra
from wordclust.runtime.reporting.progress import notice
from wordclust.text.formats.fields import find_column, no_such_column, only_prose_field, value_at
from wordclust.text.formats.ledger import accounting, no_text_in
from wordclust.text.formats.records import Record, checked_record
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import DEFAULT_FIELD

MAGIC = b"PAR1"
_ROWS_AT_ONCE = 512
_TO_LOAD = 300e6  # the bytes of address space that pyarrow's libraries need


def parquet_records(
    source: Any, name: str, field: str | None, groups: range | None = None
) -> Iterator[Record]:
    """Yield the text or tokens in one column of a Parquet file, a row at a time.

    `source` is a path or a seekable file. With no `field`, the column is `text` or the only one of
    prose. `groups` are the row groups to read; by default, all.
    """
    with accounting(name) as ledger, _opened(source, name) as file:
        if not file.metadata.num_rows:  # an empty part of a data set, which may lack the column
            return
        title = _title(file, name, field)
        column = title if title in file.schema_arrow.names else title.partition(".")[0]
        for group in range(file.num_row_groups) if groups is None else groups:
            for batch in file.iter_batches(_ROWS_AT_ONCE, [group], [column], use_threads=False):
                for cell in batch.column(0).to_pylist():
                    value = cell if column == title else value_at({column: cell}, title)
                    if value is None:
                        ledger.add(no_text_in(title))
                    text = value.decode() if isinstance(value, bytes) else value
                    yield "" if text is None else checked_record(text, name, title, ledger)


def piped_records(blocks: Iterable[bytes], name: str, field: str | None) -> Iterator[Record]:
    """Yield the records of Parquet data that cannot seek, such as a pipe or a compressed file.

    Parquet keeps its index at its end, so the data is first copied to a temporary file.
    """
    with TemporaryFile() as copy:
        copy.writelines(blocks)
        yield from parquet_records(copy, name, field)


def row_groups(source: Any, name: str, field: str | None) -> tuple[int, str]:
    """Return the number of row groups in a Parquet file, and the title of the column to read."""
    with _opened(source, name) as file:
        return (
            (file.num_row_groups, _title(file, name, field)) if file.metadata.num_rows else (0, "")
        )


def _title(file: Any, name: str, field: str | None) -> str:
    """Return the title of the column to read: `field`, or else `text` or the only one of prose."""
    titles = [name for column in file.schema_arrow for name in _dotted_names(column)]
    if (column := find_column(titles, field or DEFAULT_FIELD)) is not None:
        return titles[column]
    # Only columns of strings are sampled, since pyarrow needs pandas to convert some other types.
    strings = [column.name for column in file.schema_arrow if _holds_strings(column.type)]
    first = None if field or not strings else next(file.iter_batches(100, columns=strings), None)
    if first is None or (title := only_prose_field(first.to_pydict())) is None:
        raise no_such_column(name, field or DEFAULT_FIELD, titles)
    notice(f"reading the column {title!r} of {name}; ", TEXT_FIELD, " names another")
    return title


def _dotted_names(column: Any) -> list[str]:
    """Return a column's name in a list, or for a struct the dotted names of its inner fields."""
    from pyarrow.types import is_struct

    if not is_struct(column.type):
        return [column.name]
    return [name for inner in column.flatten() for name in _dotted_names(inner)]


def _holds_strings(kind: Any) -> bool:
    """Return whether an Arrow type is a string, or a list or dictionary of strings."""
    return str(getattr(kind, "value_type", kind)) in ("string", "large_string", "string_view")


@contextmanager
def _opened(source: Any, name: str) -> Iterator[Any]:
    """Yield the open ParquetFile, and turn damage or a missing pyarrow into an InputError."""
    if "pyarrow.parquet" not in sys.modules:
        require_address_space(_TO_LOAD, "reading Parquet")
    try:
        from pyarrow import ArrowException, parquet
    except ModuleNotFoundError:
        raise InputError(missing_extra(f"{name} is Parquet, which", "pyarrow")) from None
    try:
        options = {"pre_buffer": False, "buffer_size": 1 << 20, "page_checksum_verification": True}
        with parquet.ParquetFile(source, **options) as file:
            yield file
    except (InputError, MemoryError):
        raise
    except (ArrowException, OSError, ValueError, OverflowError):
        raise InputError(f"{name} is damaged, or is no Parquet file of UTF-8 text") from None
