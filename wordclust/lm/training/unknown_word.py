"""Read a training text's `<UNK>` as the unknown word, as KenLM does."""

from dataclasses import replace

import numpy as np

from wordclust.text.corpus.corpus import Corpus
from wordclust.text.reading import CAPITAL_UNKNOWN, UNKNOWN


def with_one_unknown(text: Corpus) -> Corpus:
    """Return the text with each `<UNK>` respelt as `<unk>`, or the text itself if it has none."""
    if CAPITAL_UNKNOWN not in text.spellings:
        return text
    respelt = _respelt(text.spellings)
    numbers = {word: number for number, word in enumerate(dict.fromkeys(respelt), 1)}
    stream = np.array([0, *map(numbers.get, respelt)], np.int32)[text.stream]
    vocab = text.reading.vocab and tuple(dict.fromkeys(_respelt(list(text.reading.vocab))))
    return Corpus(list(numbers), stream, replace(text.reading, vocab=vocab), text.document_ends)


def _respelt(words: list[str]) -> list[str]:
    return [UNKNOWN if word == CAPITAL_UNKNOWN else word for word in words]
