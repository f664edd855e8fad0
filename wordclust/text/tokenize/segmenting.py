"""Words in the scripts that put no spaces between them, by ICU's dictionaries."""

import regex

from wordclust.runtime.reporting.errors import InputError, missing_extra

_SCRIPTS = ("Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar")
UNSPACED = "[[" + "".join(rf"\p{{{script}}}" for script in _SCRIPTS) + r"ーｰﾞﾟ]&&[\p{L}\p{M}\p{Nl}]]"
_RUN = regex.compile(rf"({UNSPACED}[{UNSPACED}\p{{M}}]*)", regex.VERSION1)
_IS_ADDRESS = regex.compile(r"://|@|^www\.")
_JOINERS = "-‐‑'’·_"


def segmented(tokens: list[str]) -> list[str]:
    """Split the tokens that hold such letters, other than addresses."""
    words = []
    for token in tokens:
        parts = [] if token.isascii() or _IS_ADDRESS.search(token) else _RUN.split(token)
        if len(parts) < 2:
            words.append(token)
            continue
        for place, part in enumerate(parts):  # runs stand at the odd places
            words += _break_up(part) if place % 2 else _without_joiners(part)
    return words


def _break_up(run: str) -> list[str]:
    try:
        from icu4py.breakers import WordBreaker
    except ImportError:  # a saved model or count file says that its text was segmented
        raise InputError(missing_extra("segmenting this text", "icu4py")) from None
    return list(WordBreaker(run, "und"))


def _without_joiners(part: str) -> list[str]:
    """Split off the hyphens and the like that joined `part` to a run: `-6` gives `-` and `6`."""
    core = part.strip(_JOINERS)
    return list(filter(None, part.partition(core) if core else [part]))
