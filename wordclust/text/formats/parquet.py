"""Parquet, a batch of rows at a time. It needs the `parquet` extra."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import Any

from wordclust.runtime.errors import InputError, missing_extra
from wordclust.runtime.progress import notice
from wordclust.text.formats.fields import find_column, no_such_column, only_prose_field
from wordclust.text.formats.records import Record, checked_record, count_skipped
from wordclust.text.options import TEXT_FIELD
from wordclust.text.reading import DEFAULT_FIELD

MAGIC = b"PAR1"
_ROWS_AT_ONCE = 512


def parquet_records(
    source: Any, name: str, field: str | None, groups: range | None = None
) -> Iterator[Record]:
    """One column's cells, from a path or a file that can seek: of all row groups, or of these."""
    skipped = 0
    with _opened(source, name) as file:
        title = _title(file, name, field)
        for group in range(file.num_row_groups) if groups is None else groups:
            for batch in file.iter_batches(_ROWS_AT_ONCE, [group], [title], use_threads=False):
                for value in batch.column(0).to_pylist():
                    if value is None:
                        skipped += 1
                    text = value.decode() if isinstance(value, bytes) else value
                    yield "" if text is None else checked_record(text, name, title)
    count_skipped(skipped, name, title)


def piped_records(blocks: Iterable[bytes], name: str, field: str | None) -> Iterator[Record]:
    """Parquet keeps its index at its end, so a pipe or an archive is copied to a file."""
    with TemporaryFile() as copy:
        copy.writelines(blocks)
        yield from parquet_records(copy, name, field)


def row_groups(source: Any, name: str, field: str | None) -> tuple[int, str]:
    """The number of the file's row groups, and the title of the column to read."""
    with _opened(source, name) as file:
        return file.num_row_groups, _title(file, name, field)


def _title(file: Any, name: str, field: str | None) -> str:
    titles = file.schema_arrow.names
    if (column := find_column(titles, field or DEFAULT_FIELD)) is not None:
        return titles[column]
    first = None if field else next(file.iter_batches(100), None)
    if first is None or (title := only_prose_field(first.to_pydict())) is None:
        raise no_such_column(name, field or DEFAULT_FIELD, titles)
    notice(f"reading the column {title!r} of {name}; ", TEXT_FIELD, " names another")
    return title


@contextmanager
def _opened(source: Any, name: str) -> Iterator[Any]:
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        raise InputError(missing_extra(f"{name} is Parquet, which", "pyarrow")) from None
    try:
        options = {"pre_buffer": False, "buffer_size": 1 << 20, "page_checksum_verification": True}
        with parquet.ParquetFile(source, **options) as file:
            yield file
    except InputError:
        raise
    except (ArrowException, OSError, ValueError, OverflowError):
        raise InputError(f"{name} is damaged, or is no Parquet file of UTF-8 text") from None
