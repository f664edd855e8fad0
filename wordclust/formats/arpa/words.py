"""Number the words of an ARPA file as symbols, in which one boundary is both `<s>` and `</s>`."""

from typing import NamedTuple

import numpy as np

from wordclust.formats.arpa.lines import LOG_BACKOFF, LOG_P
from wordclust.lm.ngram.sort import Unsorted
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import CAPITAL_UNKNOWN, MARKERS, UNKNOWN, Reading

NEVER = -99.0  # the log10 that stands for a probability of 0
_START, _END = MARKERS
_MISSING = -100.0  # the log10 probability that KenLM gives <unk> if the file lacks it


class ArpaVocabulary(NamedTuple):
    """An ArpaVocabulary holds an ARPA file's words, numbered as symbols, and their unigrams."""

    words: list[str]  # the likeliest first; `<unk>` is among them, but not `<s>` or `</s>`
    unigrams: Unsorted  # of those words and then of the boundary
    numbers: Ints  # the symbol of each line's word; `</s>` is the boundary, and `<s>` one more
    unknown_spelling: str  # as the file has it

    @property
    def boundary(self) -> int:
        """The symbol of the sentence boundary, which comes after all the words."""
        return len(self.words)

    @property
    def reading(self) -> Reading:
        """This is how to read text for the model: exactly as written, if its words need that.

        Ordinary reading would split a word at a no-break space, which is a subword to NeMo. It
        would also confuse two words that differ only in how their accents are typed.
        """
        written = " ".join(self.words)
        spelt = Reading().normalise(written)
        are_distinct = spelt == written or len(set(spelt.split())) == len(self.words)
        is_plain = are_distinct and written.split() == self.words
        return Reading(exact_tokens=not is_plain or "\ufeff" in written)


def vocabulary_of(spellings: list[str], logs: Floats, name: str) -> ArpaVocabulary:
    """Build the vocabulary from the words of a file's 1-gram lines.

    `logs` is (lines, 2): each line's log10 probability and back-off weight. `name` is what a notice
    calls the file. If a word has two lines, the first is used.
    """
    # 1. Find each word's line. As in KenLM, <UNK> is <unk>.
    is_capital = CAPITAL_UNKNOWN in spellings and UNKNOWN not in spellings
    usual = {word.upper(): word for word in MARKERS if word not in spellings}
    usual[CAPITAL_UNKNOWN] = UNKNOWN
    spellings = [usual.get(word, word) for word in spellings]
    line_of = dict(zip(reversed(spellings), reversed(range(len(spellings))), strict=True))
    first_lines = np.fromiter(map(line_of.__getitem__, spellings), np.int32)
    # 2. Add a line for a missing <unk> or <s> to use. A missing </s> uses that of <unk>.
    if not (has_end := _END in line_of):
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
    # 4. Find each line's symbol. Every line starts with that of <s>, and the others are then set.
    by_line = np.full(len(logs), len(words) + 1, np.int32)
    by_line[lines] = np.arange(len(words))
    if has_end:
        by_line[end] = len(words)
    unknown_spelling = CAPITAL_UNKNOWN if is_capital else UNKNOWN
    return ArpaVocabulary(words, unigrams, by_line[first_lines], unknown_spelling)


def reachable(found: Unsorted, boundary: int) -> Unsorted:
    """Return the n-grams that a sentence can hold: with `<s>` only first, and `</s>` only last.

    This also changes `found`: `<s>` becomes the boundary's symbol, and an n-gram that ends with
    `</s>` gets a back-off weight of 1.
    """
    first, *within, last = found.ngrams.T
    is_reachable = (first != boundary) & (last <= boundary)
    for symbols in within:
        is_reachable &= symbols < boundary
    np.minimum(first, boundary, out=first)
    found.log_backoffs[last == boundary] = 0  # the next sentence starts afresh
    return found if is_reachable.all() else found.at(is_reachable)
