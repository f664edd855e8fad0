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
from wordclust.text.documents import Document, File, token_too_long
from wordclust.text.numbering import BREAK, WordNumbering
from wordclust.text.reading import Reading
from wordclust.text.sources import describe

_PUNCTUATED_WORD = re.compile(r"[^\s\d.,;:!?&<]{3}[.,;:!?।،؟][\"'’”)]?$")
_SAMPLED_LETTERS = 100
_JSON_KEY = re.compile(r'\{"\w+":')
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
    punctuated = sum(bool(_PUNCTUATED_WORD.search(word)) for word in sample)
    if _JSON_KEY.match(spellings[0]):
        notice(f"{name} looks like JSON Lines; add --input-format jsonl")
    elif sample.count("_") > len(sample) / 6 and {"1", "2"} <= set(spellings[:200]):
        notice(f"{name} looks like CoNLL columns; add --input-format conll")
    elif unspaced > 0.1 * len(sample):
        notice(f"{name} looks unsegmented, with no spaces between words; segment it first")
    elif not reading.tokenize and punctuated > 0.03 * len(sample):
        notice(f"{name} looks like raw prose, with punctuation stuck to words; add --tokenize")


def _plain_size(documents: list[Document]) -> int | None:
    """The bytes to read, where that is known."""
    paths = [Path(document.path) for document in documents if isinstance(document, File)]
    plain = all(path.is_file() and path.suffix not in PACKED_SUFFIXES for path in paths)
    known = plain and len(paths) == len(documents)
    return sum(path.stat().st_size for path in paths) if known else None
