"""Keep only the words of a model that a decoder's pronunciation dictionary has."""

from collections.abc import Collection

import numpy as np

from wordclust.lm.editing.word_model import WordModel
from wordclust.lm.export.refit import Pruned, kept_listing
from wordclust.lm.ngram.normalise import normalised
from wordclust.lm.ngram.occurrence import word_chances
from wordclust.runtime.numeric.arrays import Flags, Floats
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.runtime.reporting.progress import inform, notice
from wordclust.text.reading import UNKNOWN, Reading

_CASE_MATTERS = 0.2  # if a change of case would keep this much more of the model's probability


def with_usual_spellings(words: list[str]) -> set[str]:
    """Return a lexicon of the words, both as they are written and as a text's words are spelt."""
    return {*words, *Reading().spell_all(words)} - {""}


def within_lexicon(model: WordModel, lexicon: Collection[str]) -> tuple[WordModel, list[str]]:
    """Return the model with only the lexicon's words, and the other words, likeliest first.

    The words that stay keep their ratios to each other after every history. `<unk>` always stays.
    Raises InputError if no word does.
    """
    # 1. Find the words that stay, and tell the user how much goes.
    usual = Reading().spell_all(model.words)
    spellings = [
        own if own in lexicon else word for word, own in zip(model.words, usual, strict=True)
    ]
    is_word = np.array([word != UNKNOWN for word in spellings])
    is_missing = is_word & [word not in lexicon for word in spellings]
    chances = word_chances([model.listing])[:-1] * is_word
    chances /= chances.sum() or 1
    advice = _advice_on_case(spellings, chances, is_missing, lexicon)
    if (is_missing == is_word).all():
        raise InputError("the lexicon has none of the model's words", advice or "")
    (notice if advice else inform)(
        f"the lexicon lacks {is_missing.sum():,} of the model's {is_word.sum():,} words, which "
        f"make up {chances[is_missing].sum():.1%} of the text that it expects",
        advice or "",
    )
    missing = [model.words[at] for at in np.argsort(-chances, kind="stable") if is_missing[at]]
    # 2. Drop every n-gram that has one of the others.
    stays = np.append(~is_missing, True)
    whole = Pruned.whole(model.listing)
    is_kept = [stays]
    for listed in model.listing[1:]:
        is_kept.append(is_kept[-1][listed.histories] & stays[listed.symbols])
    new_symbols = np.cumsum(stays, dtype=np.int32) - 1
    listing = [
        listed._replace(symbols=new_symbols[listed.symbols])
        for listed in kept_listing(model.listing, whole._replace(is_kept=is_kept))
    ]
    words = [word for word, is_lost in zip(model.words, is_missing, strict=True) if not is_lost]
    return WordModel(words, normalised(listing)), missing


def _advice_on_case(
    words: list[str], chances: Floats, is_missing: Flags, lexicon: Collection[str]
) -> Message | None:
    """Return the end of a message that names `--case`, if that would keep far more of the words."""
    for case, change in (("lower", str.lower), ("upper", str.upper)):
        kept = chances[[change(word) in lexicon for word in words]].sum()
        if kept > chances[~is_missing].sum() + _CASE_MATTERS:
            return Message("; their letter case differs, so add ", Option("--case", case))
    return None
