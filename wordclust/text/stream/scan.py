"""The one pass over the documents that both the corpus and the counts are built from."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wordclust.files.streams import PACKED_SUFFIXES
from wordclust.runtime.arrays import Ints
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import MAX_TOKEN_BYTES
from wordclust.runtime.progress import notice, progress
from wordclust.text.numbering import BREAK, WordNumbering
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document, token_too_long
from wordclust.text.sources.files import File
from wordclust.text.sources.find import describe
from wordclust.text.stream.coverage import check_coverage
from wordclust.text.tokenize.abbreviations import ABBREVIATIONS

_PUNCTUATED_WORD = re.compile(r"[^\s\d.,;:!?&<]{3}[.,;:!?।،؟][\"'’”)]?$")
_SAMPLED_LETTERS = 100
_ABBREVIATED = {*ABBREVIATIONS.lower().split(), "etc"}
# Longer than a word: in Chinese or Japanese, and in Thai, Lao, Tibetan, Burmese or Khmer.
_UNSPACED_RUN = re.compile(
    "[\u3040-\u30ff\u3400-\u9fff]{6}|[\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff]{16}"
)


class Scanned(NamedTuple):
    numbers: Ints
    tags: list[str] | None
    ends_document: bool = False


def scan(
    documents: list[Document], reading: Reading, numbering: WordNumbering
) -> Iterator[Scanned]:
    """Number the words of each passage. Every document ends with a BREAK, and none begins so."""
    with progress("reading", _plain_size(documents), unit="B") as advance:
        for document in documents:
            previous = BREAK
            for text, tags in document.passages(reading):
                numbers = numbering.number(text, previous)
                advance(len(text))
                if len(numbers):
                    previous = int(numbers[-1])
                    yield Scanned(numbers, tags)
            ending = [] if previous == BREAK else [BREAK]
            yield Scanned(np.array(ending, np.int32), [], ends_document=True)
    if numbering.longest() > MAX_TOKEN_BYTES:
        raise token_too_long(describe(documents))


def check_words(spellings: list[str], counts: Ints, name: str, reading: Reading) -> None:
    """Refuse an empty text, and give one notice if its tokens do not look like words."""
    if not spellings:
        raise InputError(f"{name} is empty: it has no words")
    if reading.verbatim:
        return
    # The words at evenly spaced tokens, so that frequent words weigh as they do in the text.
    ends = np.cumsum(counts)
    tokens = np.linspace(0, ends[-1] - 1, min(2000, ends[-1]))
    places = np.searchsorted(ends, tokens, "right").tolist()
    sample = [spellings[place][-_SAMPLED_LETTERS:] for place in places]
    unspaced = sum(bool(_UNSPACED_RUN.search(word)) for word in sample)
    punctuated = sum(map(_is_punctuated, sample))
    if reading.vocab is not None:
        listed = set(reading.vocab)
        is_listed = np.array([word in listed for word in spellings])
        if is_listed.any():  # otherwise choosing the vocabulary will refuse it
            check_coverage(spellings, counts, is_listed, listed, "the words of --vocab")
    if unspaced > 0.1 * len(sample) and not reading.segments:
        notice(
            f"{name} looks unsegmented, with no spaces between words; {_how_to_segment(reading)}"
        )
    elif not reading.tokenize and punctuated > 0.03 * len(sample):
        notice(f"{name} looks like raw prose, with punctuation stuck to words; add --tokenize")


def check_idle_options(documents: list[Document], reading: Reading) -> None:
    """Each file says which options it has no use for. These are idle whatever the files are."""
    if reading.lines and not reading.tokenize:
        notice("--lines has no effect without --tokenize: each line is a sentence already")
    if not any(isinstance(document, File) for document in documents):
        for name in ("encoding", "input_format", "text_field", "word_column", "tag_column"):
            if getattr(reading, name) is not None:
                notice(f"--{name.replace('_', '-')} has no effect: it is for files of text")


def _is_punctuated(word: str) -> bool:
    return bool(_PUNCTUATED_WORD.search(word)) and word.lower()[:-1] not in _ABBREVIATED


def _how_to_segment(reading: Reading) -> str:
    if reading.segment is False:
        return "the saved file that it is read like was made with no segmenter"
    steps = [] if Reading(tokenize=True).segments else ['run: pip install "icu4py"']
    return "; then ".join(steps + ([] if reading.tokenize else ["add --tokenize"]))


def _plain_size(documents: list[Document]) -> int | None:
    """The bytes to read, where that is known."""
    paths = [Path(document.path) for document in documents if isinstance(document, File)]
    plain = all(path.is_file() and path.suffix not in PACKED_SUFFIXES for path in paths)
    known = plain and len(paths) == len(documents)
    return sum(path.stat().st_size for path in paths) if known else None
