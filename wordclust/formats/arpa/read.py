"""Read an ARPA file as a language model that gives the same scores as KenLM."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from wordclust.files.decode import encoding_remedy
from wordclust.formats.arpa.lines import (
    LOG_P,
    UNLISTED,
    Lines,
    WordNumbers,
    parse_lines,
)
from wordclust.formats.arpa.sections import Piece, Sections, shown
from wordclust.formats.arpa.words import NEVER, ArpaVocabulary, reachable, vocabulary_of
from wordclust.lm.components.backoff_model import BackoffModel
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.ngram.sort import Unsorted, sorted_levels
from wordclust.lm.ngram.table import BackoffTable, LogLevel
from wordclust.lm.ngram.trie import MOST_NODES
from wordclust.lm.perplexity import WORD
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.parallel.threads import thread_stream
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice, progress
from wordclust.text.reading import UNKNOWN

_WORD = re.compile(rb"[^ \t\n]+[ \t]+([^ \t\n]+).*")  # captures the word of a 1-gram's line
_BYTES_A_WORD = 300
_WORKING_BYTES = 28  # needed for each n-gram while reading, beyond 4 for each of its words
_ROUNDED_LOG_P = 1e-4  # some tools round a probability of 1 upward
_HIGHEST_LOG_P = 0.1  # IRSTLM goes further, but a greater number shows that they are no logarithms


def read_arpa(blocks: Iterable[bytes], name: str, encoding: str | None) -> LanguageModel:
    """Read an ARPA file, given as blocks of bytes, and return it as a LanguageModel.

    `name` is what messages call the file. `encoding` is tried for its words if they are not UTF-8.
    Raises InputError if the file is malformed or too large.
    """
    file = Sections(blocks, name)
    sizes = file.header()
    _require_room(sizes, name)
    with progress("reading ARPA", sum(sizes)) as advance:
        reader = _Reader(file, advance)
        vocabulary = reader.unigrams(sizes[0], encoding)
        # This copies all the words, so it is done before the n-grams fill the memory.
        reading = vocabulary.reading
        orders = [vocabulary.unigrams]
        orders += (reader.ngrams(n, size, vocabulary) for n, size in enumerate(sizes[1:], 2))
    file.end()
    for oddity in reader.oddities.values():
        notice(oddity)
    levels = sorted_levels(orders)
    table = BackoffTable.of(levels)
    counts = _stand_ins_for_counts(levels, vocabulary.words.index(UNKNOWN))
    symbols = Symbols(vocabulary.words, counts, [], unknown_spelling=vocabulary.unknown_spelling)
    return LanguageModel(symbols, reading, Mixture([BackoffModel(WORD, table)]))


def _stand_ins_for_counts(levels: list[LogLevel], unknown: int) -> Ints:
    """Return how many bigrams end in each symbol, which at least shows whether it occurs.

    `unknown` is the symbol of `<unk>`. A file of a mixture may list that after some words though no
    text held it, so it counts as occurring only if a bigram begins with it too.
    """
    if len(levels) == 1:
        return np.zeros(len(levels[0].symbols), np.int64)
    counts = np.bincount(levels[1].symbols, minlength=len(levels[0].symbols))
    if not levels[1].followers[unknown]:
        counts[unknown] = 0
    return counts


def _require_room(sizes: list[int], name: str) -> None:
    """Raise InputError if a model with `sizes` n-grams of each order is too large to read."""
    size = _BYTES_A_WORD * sizes[0] + sum(
        count * (_WORKING_BYTES + 4 * n) for n, count in enumerate(sizes, 1)
    )
    require_memory(size, f"{name}, with {sum(sizes):,} n-grams,", "use a pruned model")
    if sum(sizes) >= MOST_NODES // 2:
        raise InputError(f"{name} has {sum(sizes):,} n-grams; the limit is 2 billion")


class _Reader:
    """A _Reader parses an ARPA file's sections of n-grams in turn, and checks each line.

    It calls `advance` with the number of n-grams in each piece that it has read. `oddities` gathers
    a message for the first of each kind of fault that it overlooked.
    """

    def __init__(self, file: Sections, advance: Callable[[int], None]) -> None:
        self._file = file
        self._advance = advance
        self.oddities: dict[str, str] = {}
        self._numbers = WordNumbers(np.zeros(0, np.int64), np.zeros(0, np.int32))

    def unigrams(self, size: int, encoding: str | None) -> ArpaVocabulary:
        """Read the section of `size` 1-grams, and return the vocabulary that it defines."""
        spellings: list[bytes] = []
        found = []
        for piece, lines, _, _ in self._lines(1, size):
            spellings += _WORD.findall(piece.text)
            found.append(lines)
        if not spellings:
            raise InputError(f"{self._file.name} has no words: it lists no 1-grams")
        _, logs, keys = map(np.concatenate, zip(*found, strict=True))
        vocabulary = vocabulary_of(self._decoded(spellings, encoding), logs, self._file.name)
        self._numbers = WordNumbers(keys[:, 0], vocabulary.numbers)
        return vocabulary

    def ngrams(self, n: int, size: int, vocabulary: ArpaVocabulary) -> Unsorted:
        """Read the n-grams of order `n`, and return those that a sentence can hold.

        `size` is the header's count of them.
        """
        ngrams = np.empty((size, n), np.int32)
        log_p, log_backoffs = np.empty(size, np.float32), np.empty(size, np.float32)
        rows = slice(0, 0)
        for _, lines, numbers, rows in self._lines(n, size):
            if rows.stop > len(ngrams):
                ngrams = np.pad(ngrams, ((0, rows.stop), (0, 0)))
                log_p, log_backoffs = (
                    np.pad(each, (0, rows.stop)) for each in (log_p, log_backoffs)
                )
            ngrams[rows] = numbers
            log_p[rows], log_backoffs[rows] = lines.logs.T
        found = Unsorted(ngrams[: rows.stop], log_p[: rows.stop], log_backoffs[: rows.stop])
        return reachable(found, vocabulary.boundary)

    def _lines(self, n: int, size: int) -> Iterator[tuple[Piece, Lines, Ints, slice]]:
        """Yield each piece of the section of order `n`, parsed. The header counts `size` n-grams.

        With a piece come its lines, their words' numbers, and their slice of the whole section.
        """
        start = 0
        pieces = self._file.section(n, size)
        for piece, lines, numbers in thread_stream(partial(self._split, n), pieces):
            log_p = lines.logs[:, LOG_P]
            if (is_high := log_p > _ROUNDED_LOG_P).any():
                problem = "has a probability above 1; it and any others like it are read as 1"
                error = self._error(piece, lines.starts[is_high.argmax()], problem)
                self.oddities.setdefault("probability", str(error))
                log_p[is_high] = 0
            stop = start + len(log_p)
            yield piece, lines, numbers, slice(start, stop)
            self._advance(stop - start)
            start = stop
        if start != size:
            self.oddities.setdefault(
                "count",
                f"{self._file.name} lists {start:,} {n}-grams, but its header counts {size:,}; "
                "it is read as it stands",
            )

    def _split(self, n: int, piece: Piece) -> tuple[Piece, Lines, Ints]:
        """Parse a piece of the section of order `n`, and return it with its lines and word numbers.

        Raises InputError if a line is malformed.
        """
        lines = parse_lines(piece.text, n, piece.lines)
        numbers = self._numbers.of(lines.keys)
        log_p, log_backoffs = lines.logs.T
        words = "a word" if n == 1 else f"{n} words"
        problems = {
            f"is not a number, {words} and perhaps a back-off weight": np.isnan(log_p),
            "has a probability above 1; the numbers must be log10": log_p > _HIGHEST_LOG_P,
            "has a back-off weight that is far too great": log_backoffs > -NEVER,
        }
        if n > 1 and numbers.min(initial=0) == UNLISTED:
            problems["has a word that is not among the 1-grams"] = numbers.min(axis=1) == UNLISTED
        for problem, is_bad in problems.items():
            if is_bad.any():
                raise self._error(piece, lines.starts[is_bad.argmax()], problem)
        lines.logs[np.isinf(lines.logs)] = NEVER
        return piece, lines, numbers

    def _error(self, piece: Piece, offset: int, problem: str) -> InputError:
        """Return an error that quotes the piece's line at this byte offset, and its problem."""
        line = piece.text[offset:].partition(b"\n")[0]
        return self._file.error(piece.line_at(offset), f"{shown(line)} {problem}")

    def _decoded(self, spellings: list[bytes], encoding: str | None) -> list[str]:
        """Decode the words as UTF-8, or else as `encoding`. Raises InputError if neither fits."""
        text = b"\n".join(spellings)
        for each in filter(None, ["utf-8", encoding]):
            try:
                words = text.decode(each).split("\n")
            except UnicodeError as error:
                index = text.count(b"\n", 0, getattr(error, "start", 0))
                problem = f"the word {shown(spellings[index])} is not valid {each.upper()}"
            else:
                if len(words) == len(spellings):
                    return words
        raise InputError(f"{self._file.name}: {problem}; ", encoding_remedy(text))
