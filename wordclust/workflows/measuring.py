"""Measure what given classes do for a language model, and say how far to trust the figures."""

from typing import NamedTuple

from wordclust.classes.word_classes import WordClasses
from wordclust.lm.perplexity import PerplexityTable
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.text.corpus.held_out import split_corpus
from wordclust.training import train_model

_FEWEST_TOKENS = 1000  # a tenth of a shorter text is too little to measure anything on


class Measured(NamedTuple):
    """A Measured holds perplexities with a note on how they were got, or on why there are none."""

    perplexities: PerplexityTable | None
    note: str


def measure_on_new_text(
    train: Corpus,
    classes: WordClasses,
    test: Corpus,
    dev: Corpus | None,
    test_name: str,
    dev_name: str | None,
) -> Measured:
    """Train a model with the classes, and measure it on `test`. The note gives the files' names."""
    return Measured(
        train_model(train, dev, classes=classes).evaluate(test),
        f"Perplexity is measured on {test_name}, with weights fitted on "
        f"{dev_name or 'a tenth of the corpus'}. If the classes were made from any of that "
        "text, the figures are not a fair test of them.",
    )


def measure_on_own_text(text: CorpusOrCounts, classes: WordClasses) -> Measured:
    """Train a model with the classes on most of the text, and measure it on a part held out."""
    if not isinstance(text, Corpus):
        note = "There are no perplexities: language models need the text, not its counts."
        return Measured(None, note)
    if text.tokens < _FEWEST_TOKENS:
        note = f"There are no perplexities: they need {_FEWEST_TOKENS:,} tokens or more."
        return Measured(None, note)
    train, dev, test = split_corpus(text)
    caveat = Message(
        "The classes may have seen the held-out text, which can overstate the gain greatly: for a "
        "fair figure, name new text with ",
        Option("--test"),
        ". The language models are trained on about 80% of the text, weighted on 10% and measured "
        "on 10%.",
    )
    return Measured(train_model(train, dev, classes=classes).evaluate(test), caveat.with_flags)
