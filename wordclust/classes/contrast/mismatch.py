"""Notice when two texts were prepared differently, which would pass for a difference in use."""

from collections.abc import Callable, Iterator

import numpy as np

from wordclust.text.corpus.corpus import Corpus
from wordclust.text.numbering import BREAK

_COMMON = 0.015  # of a text's tokens
_COMMON_SIGN = 0.004
_FEWEST = 20
_RATIO = 5
_MANY_MISSES = 0.3
_STOPS = (".", "。", "।")


def mismatches(first: Corpus, second: Corpus) -> list[str]:
    """Return a sentence for each way in which the texts seem to have been prepared differently."""
    sentences = []
    for (name, text), (other_name, other) in (
        pair := [("first", first), ("second", second)],
        pair[::-1],
    ):
        for kind, finding in _findings(text, other):
            sentences.append(
                f"The texts seem to be {kind} differently: the {name} has {finding}, and the "
                f"{other_name} does not. That alone can make words seem to differ, so prepare both "
                "in the same way."
            )
    return sentences


def _findings(text: Corpus, other: Corpus) -> Iterator[tuple[str, str]]:
    """Yield each kind of difference, with what `text` has much of and `other` has not."""
    counts, other_counts = text.frequencies(), other.frequencies()

    def example_of_excess(test: Callable[[str], bool]) -> str | None:
        own = counts * list(map(test, text.spellings))
        theirs = other_counts[list(map(test, other.spellings))].sum() / other.tokens
        is_excess = own.sum() > max(_FEWEST, text.tokens * max(_COMMON, _RATIO * theirs))
        return text.spellings[own.argmax()] if is_excess else None

    for kind, what, test in (
        ("cased", "capitals", lambda word: word != word.lower()),
        ("cased", "small letters", lambda word: word != word.upper()),
        ("tokenised", "punctuation stuck to words", _is_punctuated),
        ("tokenised", "punctuation as tokens", lambda word: not any(map(str.isalnum, word))),
    ):
        if word := example_of_excess(test):
            yield kind, f"{what}, as in {word!r}"
            if kind == "tokenised":
                return
    # A common token such as n't or `` that the other text never has is a sign of another tokeniser.
    known = set(other.spellings)
    enough = max(_COMMON_SIGN * text.tokens, _FEWEST * text.tokens / min(text.tokens, other.tokens))
    common = (text.spellings[at] for at in np.flatnonzero(counts >= enough).tolist())
    if sign := next((word for word in common if not word.isalnum() and word not in known), None):
        yield "tokenised", f"the token {sign!r} throughout"
    elif (length := _sentence_length(text)) > _RATIO * _sentence_length(other):
        yield "split into sentences", f"sentences of {length:,.0f} tokens on average"
    elif finding := _on_sentence_ends(text, other):
        yield "split into sentences", finding


def _on_sentence_ends(text: Corpus, other: Corpus) -> str | None:
    """Say how the ends of `text`'s sentences miss its full stops, if `other`'s do so far less."""
    findings = "many lines that end within a sentence", "many lines of several sentences"
    for finding, own, theirs in zip(findings, _misses(text), _misses(other), strict=True):
        if own > theirs + _MANY_MISSES and len(text.stream) - text.tokens > _FEWEST:
            return finding
    return None


def _misses(text: Corpus) -> tuple[float, float]:
    """Return the share of sentences that end in a word, and of full stops that end no sentence."""
    is_word = np.array([False, *(word[-1].isalnum() for word in text.spellings)])
    is_stop = np.array([False, *(word in _STOPS for word in text.spellings)])[text.stream[:-1]]
    is_last = text.stream[1:] == BREAK
    in_words = is_word[text.stream[:-1][is_last]].mean()
    return in_words, int((is_stop & ~is_last).sum()) / max(1, int(is_stop.sum()))


def _is_punctuated(word: str) -> bool:
    return word[-1] in ".,;:!?" and word[-4:-1].isalpha() and len(word) > 3


def _sentence_length(text: Corpus) -> float:
    return text.tokens / (len(text.stream) - 1 - text.tokens)
