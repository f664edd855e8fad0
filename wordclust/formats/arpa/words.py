"""From an ARPA file's 1-grams to our symbols, where one boundary is both `<s>` and `</s>`."""

from typing import NamedTuple

import numpy as np

from wordclust.formats.arpa.lines import LOG_BACKOFF, LOG_P
from wordclust.lm.ngram.sort import Unsorted
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import MARKERS, UNKNOWN

NEVER = -99.0  # the log10 that stands for a probability of 0
_START, _END = MARKERS
_MISSING = -100.0  # KenLM's, for a file with no <unk>


class Words(NamedTuple):
    words: list[str]  # the likeliest first, with `<unk>`
    unigrams: Unsorted  # of those and of the boundary, in order
    numbers: Ints  # of each line's word: its symbol, or for `<s>` one more than the boundary's

    @property
    def boundary(self) -> int:
        return len(self.words)


def name_words(spellings: list[str], logs: Floats, name: str) -> Words:
    """`logs` is (lines, 2). Of two lines for one word, the first counts."""
    # 1. Find each word's line. As in KenLM, <UNK> is <unk>.
    listed = set(spellings)
    usual = {word.upper(): word for word in MARKERS if word not in listed} | {"<UNK>": UNKNOWN}
    spellings = [usual.get(word, word) for word in spellings]
    line_of = dict(zip(reversed(spellings), reversed(range(len(spellings))), strict=True))
    # 2. Give what is missing a line after the last.
    if _END not in line_of:
        notice(f"{name} has no {_END}, so a sentence's end is scored as an unseen word")
    logs = np.vstack([logs, [_MISSING, 0]]).astype(np.float32)
    unknown = line_of.setdefault(UNKNOWN, len(spellings))
    start = line_of.pop(_START, len(spellings))
    end = line_of.pop(_END, unknown)
    # 3. Number the words. The boundary is predicted as </s>, and is a history as <s>.
    lines = np.sort(np.fromiter(line_of.values(), int))
    lines = lines[np.argsort(-logs[lines, LOG_P], kind="stable")]
    words = np.array([*spellings, UNKNOWN], object)[lines].tolist()
    unigrams = Unsorted(
        ngrams=np.arange(len(words) + 1, dtype=np.int32)[:, None],
        log_p=logs[np.append(lines, end), LOG_P],
        log_backoffs=logs[np.append(lines, start), LOG_BACKOFF],
    )
    number_of = dict(zip([*words, _END, _START], range(len(words) + 2), strict=True))
    return Words(words, unigrams, np.fromiter(map(number_of.__getitem__, spellings), np.int32))


def reachable(found: Unsorted, boundary: int) -> Unsorted:
    """The n-grams that a sentence can hold: with `<s>` only at the start and `</s>` at the end."""
    first, *within, last = found.ngrams.T
    is_reachable = (first != boundary) & (last <= boundary)
    for symbols in within:
        is_reachable &= symbols < boundary
    np.minimum(first, boundary, out=first)
    found.log_backoffs[last == boundary] = 0  # the next sentence starts afresh
    return found if is_reachable.all() else found.at(is_reachable)
