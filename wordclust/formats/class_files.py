"""Read and write class files in any of the formats, and recognise the format of a file."""

import re
from collections.abc import Callable
from functools import partial

from wordclust.classes.word_classes import WordClasses, require_classes
from wordclust.files.atomic import write_text
from wordclust.files.decode import read_word_list
from wordclust.files.lists import Row
from wordclust.files.streams import PathLike, content_suffix, display_name, require_path
from wordclust.formats import class_csv, class_json, opennlp, paths, srilm, tsv
from wordclust.formats.rows import BadRowError, split_rows
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.options import PHRASES

_WRITERS = {
    "paths": paths.dump,
    "tsv": tsv.dump,
    "srilm": srilm.dump,
    "json": class_json.dump,
    "csv": class_csv.dump,
    "opennlp": opennlp.dump,
}
_ROW_READERS: dict[str, Callable[[list[Row]], WordClasses]] = {
    "paths": paths.parse,
    "tsv": tsv.parse,
    "srilm": srilm.parse,
    "opennlp": opennlp.parse,
}
# JSON starts with a brace, a key and a colon. If a class number follows, it is a word in tsv.
_JSON = re.compile(r'\s*\{\s*"\w+"\s*:(?!\S*\s+\d+\s*\n)')

_WITH_NAMES = ("json", "csv", "tsv")
FORMATS = tuple(_WRITERS)


def write_classes(classes: WordClasses, path: PathLike, format: str | None = None) -> None:
    """Write word classes to a file.

    classes   the WordClasses to write
    path      the file to write
    format    "paths", "tsv", "srilm", "json", "csv" or "opennlp". By default it is the file's
              extension, if that is one of these. Otherwise it is "paths", or "tsv" for classes
              from `extend` that have no tree

    Raises InputError if the file cannot be written, or if the format needs counts or a tree that
    the classes lack; `complete_classes` adds those.
    """
    require_classes(classes)
    require_path(path)
    classes.reading.refuse_exact_tokens("a class file")
    named = content_suffix(path)[1:]
    format = format or (named if named in FORMATS else _usual_format(classes))
    require_choice("format", format, FORMATS)
    if classes.is_extended and classes.tree is None and format in ("paths", "opennlp"):
        raise InputError(f"{format} needs a tree, which would renumber these classes; write tsv")
    write_text(path, _WRITERS[format](classes))
    if classes.reading.phrases and format != "json":
        notice(
            f"{format} cannot record the phrases; write json, or give ", PHRASES, " again with it"
        )
    if classes.custom_names and format not in _WITH_NAMES:
        notice(f"{format} cannot hold the classes' names; {', '.join(_WITH_NAMES)} can")


def _usual_format(classes: WordClasses) -> str:
    """Return the format in which to write classes when neither the user nor the file's name says.

    That is `paths`, except for extended classes with no tree, since a tree would renumber them.
    """
    return "tsv" if classes.is_extended and classes.tree is None else "paths"


def read_classes(
    path: PathLike, format: str | None = None, *, encoding: str | None = None
) -> WordClasses:
    """Read a class file from wordclust or another tool, and return its WordClasses.

    path       the file to read
    format     "paths", "tsv", "srilm", "json", "csv" or "opennlp"; needed only if the content
               could be in two formats
    encoding   the file's encoding, if it is not UTF-8

    The classes have counts and a tree if the file has them. Raises InputError if the file is
    missing or malformed, or could be in two formats.
    """
    require_path(path)
    if format is not None:
        require_choice("format", format, FORMATS)
    name, text = display_name(path), read_word_list(path, encoding)
    if format == "json" or (format is None and _JSON.match(text)):
        return class_json.parse(text, name)
    classes = _parse_table(text, name, format)
    if classes.bits is not None:
        paths.check_tree(classes.bits, name)
    return classes


def _has_unheaded_names(rows: list[Row]) -> bool:
    """Return whether the rows seem to be a word, a class number and a name, as in `the⇥0⇥DET`.

    Some of the rows may lack the name.
    """
    is_numbered = all(len(row.fields) > 1 and row.fields[1].isdecimal() for row in rows)
    names = [row.fields[2] for row in rows if len(row.fields) > 2]
    return is_numbered and bool(names) and all(map(str.isalpha, names))


def _parse_table(text: str, name: str, format: str | None) -> WordClasses:
    """Parse the text of a class file in any format but JSON, trying each if `format` is None.

    Raises an InputError that names the file, `name`, unless exactly one format fits.
    """
    if format == "csv" or (format in (None, "tsv") and class_csv.has_header(text)):
        try:
            return class_csv.parse(text)
        except BadRowError as failure:
            raise InputError(f"{name}, line {failure.line}: {failure.problem}") from None
    if not (rows := split_rows(text, name)):
        raise InputError(f"{name} is empty: it has no classes")
    readings, failures = {}, []
    readers = _ROW_READERS | {"srilm": partial(srilm.parse, is_requested=format == "srilm")}
    suffix = content_suffix(name)
    is_opennlp = suffix == ".opennlp" or (suffix != ".tsv" and opennlp.is_likely(rows))
    guesses = "paths", "opennlp" if is_opennlp else "tsv", "srilm"
    for candidate in [format] if format else guesses:
        try:
            readings[candidate] = readers[candidate](rows)
        except BadRowError as failure:
            failures.append(failure)
    if len(readings) > 1:
        raise InputError(
            f"{name} could be {' or '.join(readings)}; say which with ", Option("--from")
        )
    if readings:
        return readings.popitem()[1]
    if format is None and _has_unheaded_names(rows):
        raise InputError(f"{name} seems to name its classes; add the header: word, class, name")
    # Report the failure of the format that fitted best, since that is probably the one meant.
    furthest = max(failures, key=lambda failure: (failure.is_content, failure.line))
    if format is None and furthest.line == rows[0].line and not furthest.is_content:
        raise InputError(
            f"{name}, line {furthest.line}: not a row of a class file ({', '.join(FORMATS)}); "
            "expected, say, a word and its class number, with a tab between"
        )
    raise InputError(f"{name}, line {furthest.line}: {furthest.problem}")
