"""Give notices when a text is probably not being read as its owner meant."""

import re

import numpy as np

from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Message, Option, Part
from wordclust.runtime.reporting.progress import notice
from wordclust.text.options import LINES, TOKENIZE, VOCAB
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Document, TokenLists
from wordclust.text.sources.files import File
from wordclust.text.stream.coverage import check_coverage
from wordclust.text.tokenize.abbreviations import ABBREVIATIONS
from wordclust.text.tokens import phrases_as_tokens

_SAMPLED_TOKENS = 2000
_PUNCTUATED_WORD = re.compile(r"[^\s\d.,;:!?&<]{3}[.,;:!?।،؟][\"'’”)]?$")
_SAMPLED_LETTERS = 100
_ABBREVIATED = {*ABBREVIATIONS.lower().split(), "etc"}
# Longer than a word: in Chinese or Japanese, and in Thai, Lao, Tibetan, Burmese or Khmer.
_UNSPACED_RUN = re.compile(
    "[\u3040-\u30ff\u3400-\u9fff]{6}|[\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff]{16}"
)


def check_words(spellings: list[str], counts: Ints, name: str, reading: Reading) -> None:
    """Refuse an empty text, and give a notice if it needs tokenising or `vocab` fits it badly.

    `spellings` are the text's distinct tokens, with their `counts`. Messages call the text `name`.
    """
    if not spellings:
        raise InputError(f"{name} is empty: it has no words")
    if reading.verbatim:
        return
    if reading.vocab is not None:
        _check_vocab(spellings, counts, set(reading.vocab))
    if reading.phrases and counts.sum() >= _SAMPLED_TOKENS:
        _check_phrases(spellings, name, reading)
    sample = _sampled_tokens(spellings, counts)
    unspaced = sum(bool(_UNSPACED_RUN.search(word)) for word in sample)
    punctuated = sum(map(_is_punctuated, sample))
    if unspaced > 0.1 * len(sample) and not reading.segments:
        notice(name, " looks unsegmented, with no spaces between words; ", _how_to_segment(reading))
    elif not reading.tokenize and punctuated > 0.03 * len(sample):
        notice(name, " looks like raw prose, with punctuation stuck to words; add ", TOKENIZE)


def check_idle_options(documents: list[Document], reading: Reading) -> None:
    """Give a notice for each reading option that can have no effect on these documents.

    Options that only a particular file format ignores are reported by `File.open`.
    """
    if reading.lines and not reading.tokenize:
        notice(LINES, " has no effect without ", TOKENIZE, ": each line is a sentence already")
    if not any(isinstance(document, File) for document in documents):
        for name in ("encoding", "input_format", "text_field", "word_column", "tag_column"):
            is_for_records = name == "text_field" and TokenLists in map(type, documents)
            if getattr(reading, name) is not None and not is_for_records:
                notice(Option.of_parameter(name), " has no effect: it is for files of text")


def _check_phrases(spellings: list[str], name: str, reading: Reading) -> None:
    """Give a notice if none of the phrases to be joined occurs in a text of these spellings."""
    tokens = {phrase.replace(" ", reading.glue).lower() for phrase in phrases_as_tokens(reading)}
    if tokens.isdisjoint(word.lower() for word in spellings if reading.glue in word):
        remedy = "check their letter case, and that they are tokenised as the text is"
        notice(f"none of the {len(tokens):,} phrases occurs in {name}; {remedy}")


def _check_vocab(spellings: list[str], counts: Ints, listed: set[str]) -> None:
    """Give a notice if the words `listed` by `--vocab` miss many of the text's tokens."""
    is_listed = np.array([word in listed for word in spellings])
    if is_listed.any():  # otherwise choosing the vocabulary will refuse it
        subject = Message("the words of ", VOCAB)
        check_coverage(spellings, counts, is_listed, listed, subject, follows_lowercase=True)


def _sampled_tokens(spellings: list[str], counts: Ints) -> list[str]:
    """Return a sample of tokens, in which each spelling appears in proportion to its count."""
    ends = np.cumsum(counts)
    tokens = np.linspace(0, ends[-1] - 1, min(_SAMPLED_TOKENS, ends[-1]))
    positions = np.searchsorted(ends, tokens, "right").tolist()
    return [spellings[position][-_SAMPLED_LETTERS:] for position in positions]


def _is_punctuated(word: str) -> bool:
    """Return whether `word` has punctuation stuck to its end, and is not an abbreviation."""
    return bool(_PUNCTUATED_WORD.search(word)) and word.lower()[:-1] not in _ABBREVIATED


def _how_to_segment(reading: Reading) -> Part:
    """Return the advice that ends a notice about text with no spaces between its words."""
    if reading.segment is False:
        return "it is read with a saved file's options, and that file was made with no segmenter"
    if Reading(tokenize=True).segments:  # ICU is installed
        return Message("add ", TOKENIZE)
    install = 'run: pip install "icu4py"'
    return install if reading.tokenize else Message(install, "; then add ", TOKENIZE)
