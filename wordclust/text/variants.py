"""Give one spelling to characters that people type in several ways, such as the apostrophe.

Only tokenised text is spelt like this.
"""

import re
from collections.abc import Mapping
from typing import TypeVar
from unicodedata import normalize

Value = TypeVar("Value")

# Between Chinese or Japanese letters, ’ closes a quotation.
_WITHIN_A_WORD = r"(?<=[\w\u0300-\u036f].)(?<![\u2e80-\ud7ff].)(?=\w)"
# The signs that call for each rule, its pattern, and what that becomes.
_RULES = [
    ("’ʼ", re.compile(f"[’ʼ]{_WITHIN_A_WORD}"), "'"),
    ("‐‑", re.compile(f"[‐‑]{_WITHIN_A_WORD}"), "-"),
    *((sign, re.compile(sign), normalize("NFKC", sign)) for sign in "ﬀﬁﬂﬃﬄﬅﬆ"),  # as PDFs have them
    ("\u0e4d", re.compile("\u0e4d([\u0e48-\u0e4b]?)\u0e32"), "\\1\u0e33"),  # Thai's vowel am
    ("\u0ecd", re.compile("\u0ecd([\u0ec8-\u0ecb]?)\u0eb2"), "\\1\u0eb3"),  # and Lao's
    ("\u0e40", re.compile("\u0e40\u0e40"), "\u0e41"),  # Thai's vowel ae, typed as e twice
]


def unified(text: str) -> str:
    """Return `text` with the usual form of apostrophes, hyphens, ligatures and some vowels."""
    for signs, pattern, usual in () if text.isascii() else _RULES:
        if any(sign in text for sign in signs):
            text = pattern.sub(usual, text)
    return text


def with_unified(by_word: Mapping[str, Value]) -> dict[str, Value]:
    """Return a copy of `by_word` in which each word's `unified` spelling is a key too.

    If that spelling is a key already, it keeps its own value.
    """
    words = "\n".join(by_word)
    if (spellings := unified(words)) == words:
        return dict(by_word)
    return dict(zip(spellings.split("\n"), by_word.values(), strict=True)) | dict(by_word)
