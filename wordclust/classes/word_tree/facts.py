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
    options: dict[str, Any]  # the options that the user set, for reading and for the method
    resamplings: int = 0
    resampled: str | None = None  # "documents" or "passages"
    parts: int | None = None  # the number of documents or passages in the text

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
    options = option_phrases(facts.options | {"seed": facts.seed})
    sentences.append(f"Made by wordclust {__version__} ({', '.join(options)}).")
    return " ".join(filter(None, sentences))


def option_phrases(options: dict[str, Any]) -> list[str]:
    """Return a phrase for each option that is set, such as "lowercase" or "min-count 2"."""
    if isinstance(phrases := options.get("phrases"), list):
        options = options | {"phrases": len(phrases)}
    return [
        name.replace("_", "-") + ("" if value is True else f" {value}")
        for name, value in options.items()
        if value is not False and value is not None
    ]
