"""Record how a tree of words was made, so that a reader can judge it or make it again."""

from dataclasses import dataclass
from typing import Any

from wordclust import __version__


@dataclass(frozen=True)
class TreeFacts:
    """TreeFacts records how a tree of words was made. `dendrogram --json` prints it as `facts`."""

    tokens: int  # in the text
    types: int  # the number of different words in the text
    estimated: bool  # true if the counts come from an ARPA file, and so are only estimates
    method: str
    vectors: str | None  # None for a method that uses no vectors
    description: str  # a sentence that says what describes a word
    seed: int
    options: dict[str, Any]  # those of reading the text, and of the method, that were set
    resamplings: int = 0
    resampled: str | None = None  # "documents" or "passages"
    parts: int | None = None  # how many of those the text has

    @property
    def resampling_phrase(self) -> str:
        """A phrase such as "100 resamplings of 500 documents"."""
        times = "1 resampling" if self.resamplings == 1 else f"{self.resamplings:,} resamplings"
        return f"{times} of {self.parts:,} {self.resampled}"


def caption_of(facts: TreeFacts, leaves: int, measure: str) -> str:
    """Return the facts as a few sentences, for the caption of a figure."""
    source = f"a text of {facts.tokens:,} tokens and {facts.types:,} different words"
    if facts.estimated:
        source = f"the n-grams of an ARPA file with {facts.types:,} different words"
    sentences = [
        f"A tree of {leaves:,} words (method: {facts.method}), from {source}.",
        facts.description,
        f"Heights show {measure}.",
    ]
    if facts.resamplings:
        sentences.append(f"A branch's support is how often it recurs in {facts.resampling_phrase}.")
    options = [
        name.replace("_", "-") + ("" if value is True else f" {value}")
        for name, value in (facts.options | {"seed": facts.seed}).items()
    ]
    sentences.append(f"Made by wordclust {__version__} ({', '.join(options)}).")
    return " ".join(filter(None, sentences))
