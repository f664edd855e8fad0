"""Split scripts that are written without spaces into words, with ICU's dictionaries."""

import regex

from wordclust.runtime.reporting.errors import InputError, missing_extra

_SCRIPTS = ("Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar")
UNSPACED = "[[" + "".join(rf"\p{{{script}}}" for script in _SCRIPTS) + r"ーｰﾞﾟ]&&[\p{L}\p{M}\p{Nl}]]"
_RUN = regex.compile(rf"({UNSPACED}[{UNSPACED}\p{{M}}]*)", regex.VERSION1)
_IS_ADDRESS = regex.compile(r"://|@|^www\.")
_JOINERS = "-‐‑'’·_"


def segmented(tokens: list[str]) -> list[str]:
    """Return the tokens, with those in scripts such as Chinese or Thai split into words.

    Web and e-mail addresses stay whole.
    """
    words = []
    for token in tokens:
        parts = [] if token.isascii() or _IS_ADDRESS.search(token) else _RUN.split(token)
        if len(parts) < 2:
            words.append(token)
            continue
        for index, part in enumerate(parts):  # the unspaced runs have the odd indices
            words += _break_up(part) if index % 2 else _without_joiners(part)
    return words


def _break_up(run: str) -> list[str]:
    """Return the words that ICU finds in a run of letters with no spaces."""
    try:
        from icu4py.breakers import WordBreaker
    except ImportError:  # a saved model or count file can ask for segmenting without ICU here
        raise InputError(missing_extra("segmenting this text", "icu4py")) from None
    return list(WordBreaker(run, "und"))


def _without_joiners(part: str) -> list[str]:
    """Split off the hyphens and the like that joined `part` to a run: `-6` gives `-` and `6`."""
    core = part.strip(_JOINERS)
    return list(filter(None, part.partition(core) if core else [part]))
