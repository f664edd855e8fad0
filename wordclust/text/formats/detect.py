"""Detect a text file's format from its first lines, its name and the user's options."""

import re
from itertools import pairwise

from wordclust.runtime.reporting.messages import Option
from wordclust.text.formats import gutenberg, markup, tagged
from wordclust.text.formats.conll_columns import choose_splitter
from wordclust.text.formats.detect_table import detect_table, given_table
from wordclust.text.formats.fields import flattened, only_prose_field
from wordclust.text.formats.jsonl import ARRAY_START, first_items, json_object
from wordclust.text.formats.known import FORMATS
from wordclust.text.formats.layout import FILE, Blank, Layout, Sample
from wordclust.text.formats.speech import chat
from wordclust.text.formats.speech.subtitles import are_subtitles
from wordclust.text.formats.speech.utterances import kind_of_transcript
from wordclust.text.formats.unknown import unknown_format
from wordclust.text.options import LINES, TEXT_FIELD, WORD_COLUMN
from wordclust.text.reading import DEFAULT_FIELD, Reading

_FORMAT_OF_SUFFIX = {suffix: kind for kind, known in FORMATS.items() for suffix in known.suffixes}
_AS_JSONL = Option("--input-format", "jsonl")
_AS_CONLL = Option("--input-format", "conll")
_JSON_START = re.compile(r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\s*(\[\s*){1,2}"[^"\n]*"\s*[,\]]')
_CONLLU_ROW = re.compile(r"\d+([-.]\d+)?(\t[^\t]+){9}")
_TIMED_ROW = re.compile(r"(?:\S+ +){1,3}\d+\.\d+ +\d+\.\d+(?: |$)")
_TAG = re.compile(r"[^\sa-z]*[A-Z_][^\sa-z]*|[BI]-\S+|[^\w\s]+")
_SENTENCE_END = re.compile(r"[.!?:;,。！？।৷۔؟-]\W*$")
_SAMPLED_LINES = 400
_NARROWEST_WRAP, _LONGEST_WRAP = 40, 200


def detect_layout(text: str, is_whole: bool, name: str, suffix: str, reading: Reading) -> Layout:
    """Decide how to read a file: its format, the field that holds its text, and any notice.

    `text` is the start of the file, or with `is_whole` all of it. `suffix` is its extension.
    """
    all_lines = text.split("\n")
    if len(all_lines) > 1 and not is_whole:
        all_lines.pop()
    lines = all_lines[:_SAMPLED_LINES]
    sample = Sample(text, lines, all_lines, name, suffix)
    # 1. Use the format that the user named, or else the one that the suffix implies.
    kind = reading.input_format or _FORMAT_OF_SUFFIX.get(suffix)
    if kind in ("csv", "tsv"):
        return given_table(sample, kind, reading.text_field)
    if kind:
        return Layout(kind, reading.text_field or DEFAULT_FIELD)
    # 2. Otherwise, try to recognise the content.
    layout = next(filter(None, (detect(sample, reading) for detect in _DETECTORS)), None)
    is_text = layout is None or layout.kind == "text"
    if is_text and reading.tokenize and gutenberg.has_header(text):
        return Layout("text", is_gutenberg=True)
    if layout:
        return layout
    # 3. Otherwise, it is plain text.
    if unknown := unknown_format(lines):
        return unknown
    if _joins_lines(reading) and _has_unwrapped_lines(lines):
        advice = " are run together as prose; if each is a sentence, add "
        return _plain_text("the lines of ", FILE, advice, LINES)
    return Layout("text")


def _plain_text(*remark: str | Option | Blank) -> Layout:
    """Return the layout of a plain text file, with a notice made of these parts."""
    return Layout("text", remark=remark)


def _json_lines(sample: Sample, reading: Reading) -> Layout | None:
    """Return a layout if the file looks like JSON Lines or an array of objects, or else None.

    An example is `{"id": 1, "text": "a good boat"}`. If the JSON is of another shape or no field is
    clearly the text, the layout is plain text with a notice.
    """
    if not _JSON_START.match(sample.text):
        return None
    records = [json_object(line) for line in sample.lines if line.strip()]
    if ARRAY_START.match(sample.text):
        records = [*first_items(sample.text)] or ([{}] if reading.text_field else [])
    objects = [flattened(record) for record in records if record is not None]
    if not records or records[0] is None or 2 * len(objects) < len(records):
        return _plain_text(FILE, " looks like JSON; save one object a line, and add ", _AS_JSONL)
    if reading.text_field:
        return Layout("jsonl", reading.text_field)
    field: str | None = DEFAULT_FIELD
    if not any(DEFAULT_FIELD in record for record in objects):
        values = {key: [each.get(key) for each in objects] for key in objects[0]}
        outermost = {key: own for key, own in values.items() if key in records[0]}
        field = only_prose_field(outermost) or only_prose_field(values)
    if field is None:
        return _plain_text(FILE, " looks like JSON Lines; name the field to read with ", TEXT_FIELD)
    field = field or DEFAULT_FIELD
    kind = "JSON" if ARRAY_START.match(sample.text) else "JSON Lines"
    remark = (f"reading the field {field!r} of ", FILE, f" as {kind}")
    return Layout("jsonl", field, remark=remark)


def _conllu(sample: Sample, reading: Reading) -> Layout | None:
    """Return a layout if the file looks like CoNLL-U (numbered rows of ten cells), or else None."""
    rows = _token_rows(sample.lines)
    numbered = sum(bool(_CONLLU_ROW.fullmatch(row)) for row in rows)
    is_numbered = numbered > 0.9 * len(rows) and rows[0].startswith(("1\t", "1-", "0."))
    if not is_numbered or not _marks_sentences(sample.lines):
        return None
    if reading.word_column or reading.tag_column:  # the user expects columns
        return Layout("conllu")
    return Layout("conllu", remark=("reading ", FILE, " as CoNLL-U"))


def _conll(sample: Sample, reading: Reading) -> Layout | None:
    """Return a layout if the file has CoNLL rows such as `Oslo NNP B-LOC`, or else None.

    They are read as columns only if the user named a column; otherwise as text, with a notice.
    """
    rows = _token_rows(sample.lines)
    split = choose_splitter(rows)
    cells = [split(row) for row in rows if "-DOCSTART-" not in row]
    widths = [len(each) for each in cells]
    usual = max(set(widths), key=widths.count, default=0)
    cells = [each for each in cells if len(each) == usual]
    is_regular = len(cells) >= 0.9 * len(widths) > 0
    is_asked = reading.word_column or reading.tag_column
    # The option may be meant for another file of the corpus, so ragged prose is left alone.
    if is_asked and (is_regular or (rows and all("\t" in row for row in rows))):
        return Layout("conll", remark=("reading ", FILE, " as CoNLL columns"))
    has_tags = any(map(_is_column_of_tags, list(zip(*cells, strict=True))[1:]))
    has_sentences = len(rows) > 2 and (_marks_sentences(sample.lines) or "-DOCSTART-" in rows[0])
    if is_regular and has_tags and has_sentences:
        return _plain_text(FILE, " looks like CoNLL columns; add ", _AS_CONLL, ", or ", WORD_COLUMN)
    return None


def _by_its_start(sample: Sample, reading: Reading) -> Layout | None:
    """Return a layout if the file begins as markup, subtitles or a CHAT transcript do, or None."""
    starts = {"html": markup.HTML_START, "xml": markup.XML_START, "chat": chat.START}
    kind = next((kind for kind, start in starts.items() if start.match(sample.text)), None)
    return _read_as(kind or ("subtitles" if are_subtitles(sample.lines) else None))


def _timed_words(sample: Sample, reading: Reading) -> Layout | None:
    """Return plain text with a notice if each line has two times, as in NIST's CTM and STM."""
    rows = [line for line in sample.lines if line.strip() and not line.startswith(";;")]
    if reading.word_column or len(rows) < 2 or not all(map(_TIMED_ROW.match, rows)):
        return None
    advice = "; take them out, or if one column has the words, name it with "
    return _plain_text(FILE, " seems to have times, which are read as words", advice, WORD_COLUMN)


def _transcript(sample: Sample, reading: Reading) -> Layout | None:
    """Return a layout if each line has an utterance's id, or else None."""
    return None if reading.text_field else _read_as(kind_of_transcript(sample.lines))


def _tagged(sample: Sample, reading: Reading) -> Layout | None:
    """Return a layout if the words have tags as in `the/AT`, or else None.

    Tags in small letters could be something else, so they only get a notice.
    """
    if tagged.has_two_tags(sample.lines):
        return _plain_text(FILE, " seems to have several tags on each word; keep one at most")
    if (tags := tagged.tags_in(sample.lines)) is None:
        return None
    if tagged.is_certain(sample.lines, tags):
        return _read_as("tagged")
    return _plain_text(
        FILE, " looks like words with tags; add ", Option("--input-format", "tagged")
    )


def _read_as(kind: str | None) -> Layout | None:
    """Return the layout for a format that was recognised, with a notice that says so."""
    if kind is None:
        return None
    return Layout(kind, remark=("reading ", FILE, f" as {FORMATS[kind].title}"))


# These are tried in order. Each returns None for a file that is not of its format.
_DETECTORS = (
    _by_its_start,
    _json_lines,
    _conllu,
    _timed_words,
    _conll,
    _tagged,
    detect_table,
    _transcript,
)


def _token_rows(lines: list[str]) -> list[str]:
    """Return the lines that are neither blank nor comments."""
    return [line.strip(" ") for line in lines if line.strip() and not line.startswith("#")]


def _is_column_of_tags(cells: tuple[str, ...]) -> bool:
    return all(map(_TAG.fullmatch, cells)) and any(map(str.isupper, cells)) and set(cells) != {"I"}


def _marks_sentences(lines: list[str]) -> bool:
    """Return whether blank lines or comments mark sentences, or the lines could be just one."""
    return any(not line.strip() or line.startswith("# ") for line in lines[:-1]) or len(lines) < 60


def _joins_lines(reading: Reading) -> bool:
    """Return whether the tokeniser will join the lines of a paragraph, as hard-wrapped prose."""
    return reading.tokenize and not (reading.lines or reading.parallel or reading.continuous)


def _has_unwrapped_lines(lines: list[str]) -> bool:
    """Return whether the lines look like separate items, such as tweets, and not wrapped prose.

    Wrapped prose fills its lines. Separate items do not, and often end with no punctuation.
    """
    lengths = sorted(len(line) for line in lines if line.strip())
    full = max(_NARROWEST_WRAP, 0.8 * lengths[len(lengths) * 9 // 10]) if lengths else 0
    pairs = [(a.strip(), b.strip()) for a, b in pairwise(lines) if a.strip() and b.strip()]
    run_on = sum(
        len(line) + len(following.split()[0]) < min(full, _LONGEST_WRAP)
        and not _SENTENCE_END.search(line)
        and len(following) < max(_NARROWEST_WRAP, 4 * len(line))  # or this line is its heading
        for line, following in pairs
    )
    return run_on >= 2 and run_on >= 0.3 * len(lengths)
