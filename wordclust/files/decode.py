"""Decode a file's bytes to text, handling encodings, byte-order marks and line ends.

Bytes that do not fit the encoding are an error, and are never silently replaced.
"""

import codecs
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain

from wordclust.files.streams import PathLike, content_suffix, display_name, read_blocks, read_range
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.runtime.reporting.progress import notice

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # tried first, since it begins with UTF-16's mark
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DOCUMENTS = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a zip archive",
    b"{\\rtf": "an RTF document",
    b"%!PS": "a PostScript document",
    b"\xd0\xcf\x11\xe0": "an Office document",
}
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff")
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("iso8859_2", "koi8_r", "cp932", "euc_jp", "gb18030", "big5", "cp949"),
]
_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods")
_SPREADSHEET_PART = re.compile(rb"xl/workbook|xl/worksheets|opendocument\.spreadsheet")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_DECLARATION = re.compile(rb"""<(?:\?xml[^>]*encoding|meta[^>]*charset)=["']?([\w-]+)""", re.I)
_WIDE = ("utf-16", "utf-32")
_SAMPLE = 1 << 14
_ENCODING = Option("--encoding")


class NotTextError(InputError):
    """This error means that a file is not text at all, but perhaps a picture or a PDF.

    A reader that skips such files reports only the `problem`, without the remedy.
    """

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(f"{problem}; {remedy}")
        self.problem = problem


def read_text_range(path: PathLike, start: int, stop: int) -> Iterator[str]:
    """Yield the text between two byte offsets of an uncompressed UTF-8 file, in pieces.

    Both offsets must lie at the boundaries of words.
    """

    def lines_before() -> int:
        return sum(block.count(b"\n") for block in read_range(path, 0, start))

    return _decode(read_range(path, start, stop), display_name(path), "utf-8", lines_before)


def read_word_list(path: PathLike, encoding: str | None) -> str:
    """Return the text of a class file or vocabulary file, as UTF-8 if valid, else in `encoding`.

    UTF-8 comes first because wordclust writes these files in it, whatever the corpus's encoding.
    """
    content = b"".join(read_blocks(path))
    encoding = None if _fits(content, "utf-8", final=True) else encoding
    return "".join(decoded(content, [], display_name(path), encoding))


def lines_of(pieces: Iterable[str]) -> Iterator[str]:
    """Yield the lines of a text that arrives in pieces, without their line ends."""
    unfinished: list[str] = []
    for piece in pieces:
        first, *lines = piece.split("\n")
        unfinished.append(first)
        if lines:
            yield "".join(unfinished)
            unfinished = [lines.pop()]
            yield from lines
    if last := "".join(unfinished):
        yield last


def detect_encoding(head: bytes, name: str, given: str | None) -> tuple[str, int]:
    """Return the encoding of a file that begins with `head`, and its byte-order mark's length.

    `given` is the encoding that the user named, if any. Raises InputError for a binary file.
    """
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, len(mark)
    sample = head[:_SAMPLE]
    given = given and codecs.lookup(given).name
    if given in (None, "utf-16") and (encoding_without_mark := _unmarked_utf16(sample)):
        return encoding_without_mark, 0
    if given and given.startswith(_WIDE):
        return given, 0
    refuse_binary(head, name)
    if given and not given.startswith("utf-8") and not head.isascii() and _fits(head, "utf-8"):
        notice(f"{name} looks like UTF-8, but is read as {given} because of ", _ENCODING)
    return given or "utf-8", 0


def declared_encoding(head: bytes) -> str | None:
    """Return the encoding that XML or HTML names for itself, unless its bytes are fine as UTF-8."""
    declared = _DECLARATION.search(head[:1024]) if head.lstrip().startswith(b"<") else None
    if declared is None or (not head.isascii() and _fits(head, "utf-8")):
        return None
    with suppress(LookupError):
        "".encode(encoding := codecs.lookup(declared[1].decode()).name)
        if not encoding.startswith(_WIDE):  # or the declaration could not have been read
            return "cp1252" if encoding in ("iso8859-1", "ascii") else encoding  # as browsers do
    return None


def refuse_binary(head: bytes, name: str) -> None:
    """Raise InputError if a file's first bytes show that it is binary, a document or UTF-16."""
    for magic, kind in _DOCUMENTS.items():
        if head.startswith(magic):
            if head[30:40] == b"header.npy":
                raise InputError(
                    f"{name} holds counts or a model, but text is needed here; "
                    "only some commands accept counts, and never through a pipe"
                )
            if content_suffix(name) in _SPREADSHEETS or _SPREADSHEET_PART.search(head):
                raise NotTextError(f"{name} is a spreadsheet", "save it as CSV first")
            raise NotTextError(f"{name} is {kind}, not plain text", "extract its text first")
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise InputError(f"{name} is UTF-16; save it as UTF-8")
    sample = re.sub(rb"\x15[\d_]+\x15", b"", head[:_SAMPLE])  # the times of a CHAT transcript
    if head.startswith(_PICTURES) or len(_CONTROL.findall(sample)) > max(2, len(sample) // 50):
        raise _binary(name)


def decoded(head: bytes, rest: Iterable[bytes], name: str, given: str | None) -> Iterator[str]:
    """Return an iterator over a file's text in pieces, with every line end as a line feed.

    `head` is the file's first block and `rest` the others. `given` is the encoding that the user
    named, if any; a byte-order mark overrides it.
    """
    encoding, mark = detect_encoding(head, name, given)
    return _decode(chain([head[mark:]], rest), name, encoding, lambda: 0)


def _decode(
    blocks: Iterable[bytes], name: str, encoding: str, lines_before: Callable[[], int]
) -> Iterator[str]:
    """Yield the text of each block, and raise InputError at an invalid byte or a null.

    `lines_before` counts the file's lines before the first block. Only an error calls it.
    """
    decoder = codecs.getincrementaldecoder(encoding)()
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    line = 1
    only_ascii = True
    for block in chain(filter(None, blocks), [b""]):
        try:
            text = line_ends.decode(decoder.decode(block, final=not block), final=not block)
        except UnicodeDecodeError as error:
            if encoding.startswith(_WIDE):
                raise InputError(f"{name} is truncated, or is not {encoding.upper()}") from None
            if not block and encoding == "utf-8" and not only_ascii:
                raise InputError(f"{name} is truncated: it ends within a character") from None
            if b"\0" in block:
                raise _binary(name) from None
            before = error.object[: error.start].decode(encoding, "replace")
            line += lines_before() + line_ends.decode(before, final=True).count("\n")
            raise InputError(
                f"{name}, line {line}: byte 0x{error.object[error.start]:02x} is not valid "
                f"{encoding.upper()}; ",
                encoding_remedy(error.object),
            ) from None
        except UnicodeError:
            raise InputError(f"{name} is not {encoding}; change ", _ENCODING) from None
        if "\0" in text:
            line += lines_before() + text.count("\n", 0, text.index("\0"))
            raise InputError(f"{name}, line {line}: a null byte, as in a binary file; remove it")
        line += text.count("\n")
        only_ascii = only_ascii and text.isascii()
        yield text.replace("\x1a", " ")  # the end-of-file mark of DOS


def _binary(name: str) -> InputError:
    """Return the error that says that the file `name` is binary."""
    return NotTextError(
        f"{name} is a binary file, not text", "leave it out or extract its text first"
    )


def _unmarked_utf16(sample: bytes) -> str | None:
    """Return "utf-16-le" or "utf-16-be" if a sample with no byte-order mark is UTF-16, or None.

    The sign is that a space or a line end is its ASCII byte beside a null byte.
    """
    rest = sample.replace(b"\0", b"")
    if len(rest) > 0.8 * len(sample) and _fits(rest, "utf-8") and not _CONTROL.search(rest):
        return None  # plain text with a stray null
    for encoding in ("utf-16-le", "utf-16-be") if b"\0" in sample else ():
        with suppress(UnicodeDecodeError):
            text = codecs.getincrementaldecoder(encoding)().decode(sample)
            narrow = sum(character < "\u0100" for character in text)
            spaced = any(space in text for space in " \t\r\n")
            if spaced and narrow > len(text) / 50 and not _CONTROL.search(text.encode()):
                return encoding
    return None


def _fits(data: bytes, encoding: str, final: bool = False) -> bool:
    """Return whether the bytes are valid in an encoding. Unless `final`, they may be cut short."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(data, final)
    except UnicodeDecodeError:
        return False
    return True


def encoding_remedy(data: bytes) -> Message:
    """Return advice for bytes that are not valid UTF-8: mend the line, or try another encoding."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * damaged:
        return Message(
            "the text around it is UTF-8, so mend that line; ", _ENCODING, " would garble the rest"
        )
    guess = _guess(data)
    # Latin code pages are hard to tell apart, but the user knows the language at a glance.
    words = dict.fromkeys(w[:20] for w in data.decode(guess, "replace").split() if not w.isascii())
    shown = " ".join(list(words)[:3])
    return Message("name the encoding, perhaps ", Option("--encoding", guess), f" (giving {shown})")


def _guess(data: bytes) -> str:
    """Return the likeliest legacy encoding of the bytes, judged by the lines that are not ASCII."""
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES)
    best = matches.best()
    # A few accents fit many Latin code pages equally, and the Western one is by far the commonest.
    western = [match for match in matches if "cp1252" in match.could_be_from_charset]
    accents_only = len(re.findall(rb"[\x80-\xff]{3}", sample)) * 100 <= len(sample)
    if best is None or (accents_only and (len(sample) < 200 or western)):
        return "cp1252" if _fits(sample, "cp1252") else "latin-1"
    return best.encoding
