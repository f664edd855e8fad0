"""Make a phrase one token of a corpus that is in memory, when a user asks for it by name."""

from collections.abc import Iterable

import numpy as np

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.text.corpus.quoting import phrase_of, starts_of
from wordclust.text.options import PHRASES


def is_phrase(typed: str) -> bool:
    """Return whether something that a user typed in place of a word is several words."""
    return len(typed.split()) > 1


def with_asked_phrases(
    text: CorpusOrCounts, typed: Iterable[str]
) -> tuple[CorpusOrCounts, dict[str, str]]:
    """Join those of the `typed` words that are phrases, and return the text and each one's token.

    A text that has them as tokens already is returned as it is. Raises InputError if it lacks one,
    or is only counts, in which no phrase can be found.
    """
    tokens = {each: each for each in typed}
    phrases = {}
    for each in filter(is_phrase, tokens):
        if text.reading.spell(each) in text.spellings:
            continue
        if not isinstance(text, Corpus):
            raise InputError(
                f"the phrase {each!r} is not one word of these counts; give the text, or count it "
                "with ",
                PHRASES,
            )
        phrases[each] = phrase_of(text, each)
        tokens[each] = text.reading.glue.join(phrases[each])
    for each in sorted(phrases, key=lambda each: -len(phrases[each])):
        assert isinstance(text, Corpus)
        text = _joined(text, phrases[each])
        if tokens[each] not in text.spellings:
            raise InputError(f"{each!r} always overlaps another of the phrases; leave one out")
    return text, tokens


def _joined(corpus: Corpus, phrase: list[str]) -> Corpus:
    """Return the corpus with each occurrence of the phrase as one token, if any is left."""
    token = corpus.reading.glue.join(phrase)
    if token in corpus.spellings or not set(phrase) <= set(corpus.spellings):
        return corpus
    starts, end = [], 0
    for start in starts_of(corpus, phrase).tolist():
        if start >= end:  # "no no" occurs only once in "no no no"
            starts.append(start)
            end = start + len(phrase)
    stream = corpus.stream.copy()
    stream[starts] = len(corpus.spellings) + 1
    is_kept = np.ones(len(stream), bool)
    is_kept[np.add.outer(np.array(starts, int), np.arange(1, len(phrase)))] = False
    has_old_form = is_kept & (stream == corpus.stream)
    return Corpus.renumbered(
        [*corpus.spellings, token],
        stream[is_kept],
        corpus.reading,
        np.cumsum(is_kept)[corpus.document_ends] - 1,
        None,
        corpus.capitals and corpus.capitals.within(has_old_form, is_kept),
    )
