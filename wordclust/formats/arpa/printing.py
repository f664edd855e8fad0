"""Print a back-off model as the lines of an ARPA file."""

from functools import partial
from typing import NamedTuple

import numpy as np

from wordclust.files.atomic import open_output
from wordclust.files.streams import PathLike
from wordclust.lm.editing.word_model import WordModel
from wordclust.lm.ngram.backoff import Listed, ngrams_of
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_stream
from wordclust.runtime.reporting.progress import progress
from wordclust.text.reading import UNKNOWN

_LINES_AT_ONCE = 1 << 14
_DECIMALS = 7
_NUMBER_BYTES = _DECIMALS + 8
_NEVER_PREDICTED = 1e-99
_TAB, _SPACE, _NEWLINE, _MINUS, _POINT, _ZERO = b"\t \n-.0"


class _Spellings(NamedTuple):
    """A _Spellings holds all words' UTF-8 bytes: word i is `letters[starts[i]:starts[i + 1]]`."""

    letters: Ints
    starts: Ints


def print_arpa(model: WordModel, unknown_spelling: str, path: PathLike) -> None:
    """Write the model to `path` as an ARPA file, in which `<unk>` has the given spelling."""
    listing = model.listing
    # Our one boundary symbol becomes two: </s> keeps its number, and <s> takes the next.
    words = [*model.words, "</s>", "<s>"]
    words[words.index(UNKNOWN)] = unknown_spelling
    letters = np.frombuffer("".join(words).encode(), np.uint8)
    lengths = np.fromiter(map(len, map(str.encode, words)), np.int64, len(words))
    spellings = _Spellings(letters, np.append(0, lengths.cumsum()))
    totals = [len(words), *(len(listed.symbols) for listed in listing[1:])]
    if len(listing) == 1:
        totals.append(0)  # KenLM loads nothing shorter than a bigram model

    with open_output(path) as stream, progress("writing ARPA", sum(totals)) as advance:
        header = "".join(f"ngram {n}={total}\n" for n, total in enumerate(totals, 1))
        stream.write(f"\\data\\\n{header}".encode())
        for n, (*_, probabilities, backoffs) in enumerate(listing, 1):
            stream.write(f"\n\\{n}-grams:\n".encode())
            backoffs = np.ones(0) if backoffs is None else backoffs
            if n == 1:
                probabilities = np.append(probabilities, _NEVER_PREDICTED)
                # pyctcdecode wants a weight on every 1-gram, even where none is used.
                backoffs = np.insert(backoffs, -1, 1) if len(backoffs) else np.ones(len(words))
            starts = range(0, len(probabilities), _LINES_AT_ONCE)
            texts = thread_stream(
                partial(_text, spellings, listing[:n], probabilities, backoffs), starts
            )
            for start, text in zip(starts, texts, strict=True):
                stream.write(text.data)
                advance(min(_LINES_AT_ONCE, len(probabilities) - start))
        if len(listing) == 1:
            stream.write(b"\n\\2-grams:\n")
        stream.write(b"\n\\end\\\n")


def _text(
    spellings: _Spellings,
    listing: list[Listed],
    probabilities: Floats,
    backoffs: Floats,
    start: int,
) -> Ints:
    """Return the bytes of one batch of ARPA lines: the listing's top-order n-grams from `start` on.

    `probabilities` and `backoffs` cover that whole order. If `backoffs` is empty, none are written.
    """
    part = slice(start, min(start + _LINES_AT_ONCE, len(probabilities)))
    indices = np.arange(part.start, part.stop, dtype=np.int32)
    ngrams: Ints = indices[:, None]
    if len(listing) > 1:
        ngrams = ngrams_of(listing, indices)
        boundary = len(listing[0].symbols) - 1
        ngrams[ngrams[:, 0] == boundary, 0] = boundary + 1  # as a history it is <s>
    letters = spellings.starts[ngrams + 1] - spellings.starts[ngrams]
    text = np.empty(letters.sum() + len(ngrams) * (len(listing) + 2 * _NUMBER_BYTES), np.uint8)
    log_p = np.log10(probabilities[part], dtype=np.float64)
    log_backoff = np.log10(backoffs[part], dtype=np.float64)
    return text[: _write_lines(text, spellings, ngrams, log_p, log_backoff)]


@kernel
def _write_lines(
    text: Ints, spellings: _Spellings, ngrams: Ints, log_p: Floats, log_backoff: Floats
) -> np.int64:
    """Write an ARPA line for each n-gram into the buffer `text`, and return the bytes used.

    This is compiled because Python would be far too slow for millions of lines.
    """
    letters, starts = spellings
    end = np.int64(0)
    for line in range(len(ngrams)):
        end = _write_number(text, end, log_p[line])
        for at, symbol in enumerate(ngrams[line]):
            text[end] = _TAB if at == 0 else _SPACE
            end += 1
            for letter in letters[starts[symbol] : starts[symbol + 1]]:
                text[end] = letter
                end += 1
        if len(log_backoff) > 0:
            text[end] = _TAB
            end = _write_number(text, end + 1, log_backoff[line])
        text[end] = _NEWLINE
        end += 1
    return end


@subroutine
def _write_number(text: Ints, start: np.int64, value: float) -> np.int64:
    """Write a number in fixed point into `text` at `start`, and return the offset after it.

    The number must be between −1,000 and 1,000.
    """
    digits = np.int64(0.5 + abs(value) * 10**_DECIMALS)
    if value < 0 and digits > 0:
        text[start] = _MINUS
        start += 1
    point = start + 1 + (digits >= 10 ** (_DECIMALS + 1)) + (digits >= 10 ** (_DECIMALS + 2))
    text[point] = _POINT
    rest, ten = (
        np.uint64(digits),
        np.uint64(10),
    )  # unsigned, so that dividing compiles to multiplying
    for at in range(point + _DECIMALS, start - 1, -1):
        if at != point:
            text[np.uint64(at)] = _ZERO + np.uint8(rest % ten)
            rest //= ten
    return point + _DECIMALS + 1
