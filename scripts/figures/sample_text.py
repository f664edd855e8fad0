"""Write a made-up text of any length whose bigrams keep growing, as those of real text do.

Each sentence is a random walk among 200 classes, which share a million words with Zipf's
frequencies. Copies of one real text would add almost no bigrams, and so hide what they cost.
"""

from pathlib import Path

import numpy as np

_WORDS, _CLASSES, _SENTENCE_LENGTH = 1_000_000, 200, 20
_TOKENS_AT_ONCE = 5_000_000
_CHANCES = 1 << 14  # the next class is one of so many equally likely entries of a table


def write_sample_text(path: Path, tokens: int) -> None:
    """Write so many tokens, which must be a multiple of five million."""
    rng = np.random.default_rng(0)
    weights = (np.arange(_WORDS) + 3.0) ** -1.15
    by_class = weights.reshape(-1, _CLASSES).T  # word i is in class i % _CLASSES
    masses = by_class.sum(axis=1)
    likings = masses * rng.gamma(0.15, size=(_CLASSES, _CLASSES))
    next_classes = np.uint8([rng.choice(_CLASSES, _CHANCES, p=row / row.sum()) for row in likings])
    # Each spelling is padded with zeros to eight bytes, of which the last is a space.
    spellings = np.array([f"w{word:x}".ljust(7, "\0") + " " for word in range(_WORDS)], "S8")
    with path.open("wb") as stream:
        for _ in range(tokens // _TOKENS_AT_ONCE):
            classes = _walks(next_classes, rng).ravel()
            words = np.empty(len(classes), np.int32)
            sizes = np.bincount(classes, minlength=_CLASSES)
            drawn = rng.multinomial(sizes, by_class / masses[:, None])
            words[np.argsort(classes, kind="stable")] = np.concatenate(
                [
                    rng.permutation(np.repeat(np.arange(label, _WORDS, _CLASSES), counts))
                    for label, counts in enumerate(drawn)
                ]
            )
            sentences = spellings[words].view(np.uint8).reshape(-1, 8 * _SENTENCE_LENGTH)
            sentences[:, -1] = ord("\n")
            stream.write(sentences.tobytes().translate(None, b"\0"))


def _walks(next_classes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Return the classes of a batch of sentences, one sentence to a row."""
    sentences = _TOKENS_AT_ONCE // _SENTENCE_LENGTH
    columns = [rng.integers(_CLASSES, size=sentences)]
    for _ in range(_SENTENCE_LENGTH):
        columns.append(next_classes[columns[-1], rng.integers(_CHANCES, size=sentences)])
    return np.column_stack(columns[1:])
