"""Rewrite a text with classes in it, as it streams by."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.progress import progress
from wordclust.text.formats.conll import NO_TAG, ConllRow
from wordclust.text.numbering import BREAK, with_entries
from wordclust.text.reading import MARKERS, Reading
from wordclust.text.sources.documents import Document
from wordclust.text.sources.files import File, OpenFile
from wordclust.text.stream.lines import LineReader


class Applier:
    """`cells` has, for each class, what replaces its words, or with `as_columns` follows them."""

    def __init__(
        self, classes: WordClasses, cells: list[list[str]], reading: Reading, as_columns: bool
    ) -> None:
        self._classes, self._texts = classes, ["\t".join(row) for row in cells]
        self._width, self._as_columns, self._spell = len(cells[0]), as_columns, reading.spell_all
        # A table shows each word as it is written, and may split a line into sentences.
        parallel = not (as_columns and reading.tokenize)
        self._reading = replace(reading, lowercase=False, parallel=parallel)
        self._reader = LineReader(self._reading)
        self._outputs = np.array(["\n"], object)  # this and the next are by the words' numbers
        self._is_guess = np.zeros(1, bool)
        self.tokens = self.guessed = 0

    def apply(self, documents: list[Document]) -> Iterator[str]:
        with progress("applying", None, unit="B") as advance:
            piece = ""
            for document in documents:
                pieces: Iterator[str]
                document = document.open(self._reading) if isinstance(document, File) else document
                if isinstance(document, OpenFile) and document.is_conll:
                    if piece.strip() and not piece.endswith("\n\n"):
                        yield "\n"  # or the last file's last sentence would run on into this one
                    pieces = map(self._conll_block, document.conll_blocks(self._reading))
                else:
                    pieces = self._rewritten(document)
                for piece in pieces:
                    advance(len(piece))
                    yield piece

    def _rewritten(self, document: Document) -> Iterator[str]:
        previous = BREAK
        for numbers, first_new, new_words in self._reader.stretches(document):
            texts, is_guess = self._look_up(new_words)
            if self._as_columns:
                outputs = [f"{word}\t{text}\n" for word, text in zip(new_words, texts, strict=True)]
            else:
                outputs = [" " + text for text in texts]
            self._outputs = with_entries(self._outputs, first_new, outputs)
            self._is_guess = with_entries(self._is_guess, first_new, is_guess)
            self.tokens += int(np.count_nonzero(numbers))
            self.guessed += int(np.count_nonzero(self._is_guess[numbers]))
            yield self._joined(numbers, previous)
            previous = int(numbers[-1])

    def _joined(self, numbers: Ints, previous: int) -> str:
        if self._as_columns:
            is_blank_line = (numbers == BREAK) & (np.append(previous, numbers[:-1]) == BREAK)
            return "".join(self._outputs[numbers[~is_blank_line]].tolist())
        text = "".join(self._outputs[numbers].tolist()).replace("\n ", "\n")
        return text.removeprefix(" ") if previous == BREAK else text

    def _conll_block(self, rows: list[ConllRow]) -> str:
        words = [row.cells[row.word_index] for row in rows if row.word_index is not None]
        texts, is_guess = self._look_up(words)
        self.tokens += len(words)
        self.guessed += sum(is_guess)
        of_words, no_word = iter(texts), "\t".join([NO_TAG] * self._width)
        rewrite = ConllRow.with_columns if self._as_columns else ConllRow.with_word
        return "".join(
            rewrite(row, no_word if row.word_index is None else next(of_words)) + "\n"
            for row in rows
        )

    def _look_up(self, tokens: list[str]) -> tuple[list[str], list[bool]]:
        """Each token's cells, and whether they are a guess. A marker stands for itself."""
        words = self._spell(tokens)
        labels, is_guess = self._classes.lookup_all(words)
        texts = [self._texts[label] for label in labels]
        for place, word in enumerate(words):
            if word in MARKERS and is_guess[place]:
                texts[place], is_guess[place] = "\t".join([word] * self._width), False
        return texts, is_guess
