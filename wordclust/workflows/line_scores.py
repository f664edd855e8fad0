"""Score a text with a language model so that each score can be traced to its line."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from wordclust.files.streams import STDIN, content_suffix, read_blocks
from wordclust.lm.coverage import check_model_coverage
from wordclust.lm.model.decoding import to_be_scored
from wordclust.lm.model.language_model import LanguageModel, SentenceScore
from wordclust.text.corpus.corpus import checked_corpus
from wordclust.text.reading import MARKERS, Reading
from wordclust.text.sources.documents import Document
from wordclust.text.sources.files import File, OpenFile
from wordclust.text.sources.find import find_documents
from wordclust.text.tokens import split_lines, token_blocks


class LineScore(NamedTuple):
    """A LineScore holds a language model's figures for one line of text, scored as a sentence.

    `line` is counted from 1. `tokens` includes the end of the sentence. `oov` counts the tokens
    outside the vocabulary, and the probability and the perplexity include those.
    """

    line: int
    log10_probability: float
    tokens: int
    oov: int
    perplexity_with_oov: float
    text: str


def score_lines(
    model: LanguageModel, sources: list[str], reading: Reading
) -> Iterator[list[LineScore]]:
    """Score each line of `sources` as one sentence, and yield the scores in batches.

    The line numbers run on from one document to the next.
    """
    symbols, scored_lines = model.symbols, 0
    for texts, sentences in _batches(find_documents(sources), reading):
        if not scored_lines:
            counts = Counter(word for words in sentences for word in words)
            check_model_coverage(symbols, list(counts), np.array(list(counts.values()), int))
        sentences = list(map(to_be_scored, sentences))
        words = [word for words in sentences for word in words]
        stream = np.array([symbols.boundary, *symbols.of_words(words)], np.int32)
        tokens = np.array(list(map(len, sentences)))
        starts = np.cumsum(tokens) - tokens
        scores = np.add.reduceat(np.log10(model.probabilities(stream)), starts)
        unseen = np.add.reduceat(~symbols.is_known(stream[1:]), starts, dtype=int)
        lines = range(scored_lines + 1, scored_lines + 1 + len(texts))
        figures = (column.tolist() for column in (scores, tokens, unseen, 10 ** (-scores / tokens)))
        yield list(map(LineScore, lines, *figures, texts))
        scored_lines += len(texts)


def sentences_with_lines(
    model: LanguageModel, sources: list[str], reading: Reading
) -> list[tuple[int, SentenceScore]]:
    """Score each sentence of `sources`, and return pairs of its first line's number and its score.

    A sentence need not be a line, so its line is found by counting the characters before it.
    """
    with _readable_twice(sources) as documents:
        scores = list(model.score_sentences(checked_corpus(documents, reading)))
        # Each file's lines again, with the same ones left out.
        opened = (_as_scored(document, reading) for document in documents)
        batches = _batches(opened, reading)
        by_line = [
            sum(_letters(word) for word in words if word not in MARKERS)
            for _, sentences in batches
            for words in sentences
        ]
    by_sentence = np.array([_letters(score.text) for score in scores])
    lines = 1 + np.searchsorted(np.cumsum(by_line), by_sentence.cumsum() - by_sentence, "right")
    return list(zip(lines.tolist(), scores, strict=True))


def _letters(text: str) -> int:
    """Count the characters other than spaces, and the underscores that may have replaced them."""
    return len(text) - text.count(" ") - text.count("_")


def _as_scored(document: Document, reading: Reading) -> Document:
    """Return the document as it is scored: a file loses any Project Gutenberg licence."""
    return document.open(reading).without_licence() if isinstance(document, File) else document


def _batches(
    documents: Iterable[Document], reading: Reading
) -> Iterator[tuple[list[str], list[list[str]]]]:
    """Yield the documents in batches: a list of lines, not yet tokenised, and each one's tokens."""
    as_written = replace(reading, parallel=True, tokenize=False, lowercase=False, phrases=())
    for document in documents:
        document = document.open(as_written) if isinstance(document, File) else document
        is_split = isinstance(document, OpenFile) and document.is_conll
        own_reading, unfinished = replace(reading, tokenize=False) if is_split else reading, ""
        for block in token_blocks(document.contents(as_written), document.name, as_written):
            *texts, unfinished = (unfinished + block.text.decode()).split("\n")
            if texts:
                yield texts, split_lines(texts, own_reading)


@dataclass(frozen=True, kw_only=True)
class _SavedPipe(File):
    """A _SavedPipe is a file that holds a copy of a pipe. Messages call it by the pipe's name."""

    pipe_name: str

    @property
    def name(self) -> str:
        return self.pipe_name


@contextmanager
def _readable_twice(sources: list[str]) -> Iterator[list[Document]]:
    """Provide the documents of `sources`, with each pipe copied to a temporary file."""
    documents = find_documents(sources)
    # After an error a copy may still be open, and Windows cannot delete an open file.
    with TemporaryDirectory(prefix="wordclust-", ignore_cleanup_errors=True) as folder:
        for position, file in enumerate(documents):
            if isinstance(file, File) and (file.path == STDIN or Path(file.path).is_fifo()):
                path = Path(folder, f"{position}{content_suffix(file.path)}")
                with path.open("wb") as copy:
                    copy.writelines(read_blocks(file.path))
                documents[position] = _SavedPipe(path, said=file.said, pipe_name=file.name)
        yield documents
