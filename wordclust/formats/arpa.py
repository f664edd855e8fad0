"""ARPA, the text format in which KenLM and SRILM read a word model."""

from typing import NamedTuple

import numpy as np

from wordclust.files.atomic import open_output
from wordclust.files.streams import PathLike
from wordclust.lm.model import LanguageModel, require_model
from wordclust.lm.ngrams import Level
from wordclust.lm.perplexity import WORD
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.jit import kernel, subroutine
from wordclust.runtime.progress import progress

_LINES_AT_ONCE = 1 << 17
_DECIMALS = 7
_NUMBER_BYTES = _DECIMALS + 8
_NEVER_PREDICTED = -99.0
_TAB, _SPACE, _NEWLINE, _MINUS, _POINT, _ZERO = b"\t \n-.0"


class _Spellings(NamedTuple):
    letters: Ints
    starts: Ints


def write_arpa(model: LanguageModel, path: PathLike) -> None:
    """Write the word model. ARPA cannot express the class models or their weights.

    Raises InputError if the file cannot be written.
    """
    require_model(model)
    word_model = model.parts[WORD].transitions
    levels, size = word_model.levels, word_model.size
    # Our one boundary symbol becomes two: </s> keeps its number, and <s> takes the next.
    words = [word.encode() for word in (*model.words, "</s>", "<s>")]
    lengths = np.array([len(word) for word in words])
    spellings = _Spellings(np.frombuffer(b"".join(words), np.uint8), np.append(0, lengths.cumsum()))
    totals = [size + 1, *(len(level.keys) for level in levels[1:])]
    if len(levels) == 1:
        totals.append(0)  # KenLM loads nothing shorter than a bigram model
    with open_output(path) as stream, progress("writing ARPA", sum(totals)) as advance:
        header = "".join(f"ngram {n}={total}\n" for n, total in enumerate(totals, 1))
        stream.write(f"\\data\\\n{header}".encode())
        for n, (probabilities, backoffs) in enumerate(word_model.backoff_form(), 1):
            stream.write(f"\n\\{n}-grams:\n".encode())
            log_p = np.log10(probabilities)
            log_backoff = np.zeros(0) if backoffs is None else np.log10(backoffs)
            if n == 1:
                log_p = np.append(log_p, _NEVER_PREDICTED)
                log_backoff = np.insert(log_backoff, -1, 0) if len(log_backoff) else log_backoff
            for start in range(0, len(log_p), _LINES_AT_ONCE):
                part = slice(start, min(start + _LINES_AT_ONCE, len(log_p)))
                ngrams = _symbols(levels[:n], np.arange(part.start, part.stop))
                room = lengths[ngrams].sum() + len(ngrams) * (n + 2 * _NUMBER_BYTES)
                text = np.empty(room, np.uint8)
                end = _write_lines(text, spellings, ngrams, log_p[part], log_backoff[part])
                stream.write(text[:end].data)
                advance(len(ngrams))
        if len(levels) == 1:
            stream.write(b"\n\\2-grams:\n")
        stream.write(b"\n\\end\\\n")


def _symbols(levels: list[Level], nodes: Ints) -> Ints:
    """The symbols of these n-grams of the last level, one n-gram a row."""
    size, ngrams = len(levels[0].keys), np.empty((len(nodes), len(levels)), np.int64)
    for place in range(len(levels) - 1, 0, -1):
        nodes, ngrams[:, place] = np.divmod(levels[place].keys[nodes], size)
    is_start = (nodes == size - 1) & (len(levels) > 1)  # as a history, the boundary is <s>
    ngrams[:, 0] = np.where(is_start, size, nodes)
    return ngrams


@kernel
def _write_lines(
    text: Ints, spellings: _Spellings, ngrams: Ints, log_p: Floats, log_backoff: Floats
) -> np.int64:
    """Format millions of lines far sooner than Python could. Return the length of the text."""
    letters, starts = spellings
    end = np.int64(0)
    for line in range(len(ngrams)):
        end = _write_number(text, end, log_p[line])
        for place, symbol in enumerate(ngrams[line]):
            text[end] = _TAB if place == 0 else _SPACE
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
    """A logarithm between −100 and 0, in fixed point."""
    digits = int(0.5 - value * 10**_DECIMALS)
    if digits > 0:
        text[start] = _MINUS
        start += 1
    point = start + (2 if digits >= 10 ** (_DECIMALS + 1) else 1)
    text[point] = _POINT
    for place in range(point + _DECIMALS, start - 1, -1):
        if place != point:
            text[place] = _ZERO + digits % 10
            digits //= 10
    return point + _DECIMALS + 1
