"""Rewrite a text as it streams by, with each word's class in its place or beside it."""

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
from wordclust.text.tokens import joined_words

_GLUE = "\0"  # unlike an underscore it is in no text, so a phrase can be taken apart again


class Applier:
    """An Applier rewrites documents with each word's class in its place, or in columns beside it.

    `cells[c]` lists the strings to write for a word of class c. They replace the word, or with
    `as_columns` they follow it, one token a row. `tokens` counts the tokens rewritten so far, and
    `guessed` those whose class had to be guessed.

    A phrase is replaced by one class. But where each token has a row, in columns and in CoNLL, each
    of its words keeps its own row and gets the phrase's class.
    """

    def __init__(
        self, classes: WordClasses, cells: list[list[str]], reading: Reading, as_columns: bool
    ) -> None:
        self._classes, self._texts = classes, ["\t".join(row) for row in cells]
        self._width, self._as_columns, self._spell = len(cells[0]), as_columns, reading.spell_all
        # A table shows each word as it is written, and may split a line into sentences.
        parallel = not (as_columns and reading.tokenize)
        self._reading = replace(reading, lowercase=False, parallel=parallel, glue=_GLUE)
        self._reader = LineReader(self._reading)
        self._outputs = np.array(["\n"], object)  # this and the next two are by word number
        self._rows = np.zeros(1, np.uint16)  # how many of the tokens that are written it stands for
        self._is_guess = np.zeros(1, bool)
        self.tokens = self.guessed = 0

    def apply(self, documents: list[Document]) -> Iterator[str]:
        """Yield the documents' text in pieces, with each word's class in its place or beside it.

        A CoNLL file keeps its rows.
        """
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
        """Yield the rewritten text of a document that is not CoNLL, in pieces."""
        previous = BREAK
        for numbers, first_new, new_words in self._reader.stretches(document):
            texts, is_guess = self._look_up(new_words)
            rows = [word.count(_GLUE) + 1 if self._as_columns else 1 for word in new_words]
            if self._as_columns:
                outputs = [
                    f"{word}{_GLUE}".replace(_GLUE, f"\t{text}\n")
                    for word, text in zip(new_words, texts, strict=True)
                ]
            else:
                outputs = [" " + text for text in texts]
            self._outputs = with_entries(self._outputs, first_new, outputs)
            self._rows = with_entries(self._rows, first_new, rows)
            self._is_guess = with_entries(self._is_guess, first_new, is_guess)
            rows_of_tokens = self._rows[numbers]
            self.tokens += int(rows_of_tokens.sum())
            self.guessed += int(rows_of_tokens[self._is_guess[numbers]].sum())
            yield self._joined(numbers, previous)
            previous = int(numbers[-1])

    def _joined(self, numbers: Ints, previous: int) -> str:
        """Return the output for these word numbers. `previous` is the number just before them."""
        if self._as_columns:
            is_blank_line = (numbers == BREAK) & (np.append(previous, numbers[:-1]) == BREAK)
            return "".join(self._outputs[numbers[~is_blank_line]].tolist())
        text = "".join(self._outputs[numbers].tolist()).replace("\n ", "\n")
        return text.removeprefix(" ") if previous == BREAK else text

    def _conll_block(self, rows: list[ConllRow]) -> str:
        """Return the rewritten text of one block of CoNLL rows."""
        words = [row.cells[row.word_index] for row in rows if row.word_index is not None]
        if self._reading.phrases:
            tokens = joined_words([each or NO_TAG for each in self._spell(words)], self._reading)
            words = [token for token in tokens for _ in token.split(_GLUE)]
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
        """Return each token's cells joined by tabs, and whether each token's class is a guess.

        `<s>` and `</s>` are written as themselves, unless they have a class of their own.
        """
        words = self._spell([token.replace(_GLUE, "_") for token in tokens])
        labels, is_guess = self._classes.lookup_all(words)
        texts = [self._texts[label] for label in labels]
        for position, word in enumerate(words):
            if word in MARKERS and is_guess[position]:
                texts[position], is_guess[position] = "\t".join([word] * self._width), False
        return texts, is_guess
