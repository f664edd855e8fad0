"""These rules split a paragraph into sentences and tokens, in any script."""

from functools import cache
from typing import NamedTuple

import regex

from wordclust.text.tokenize.abbreviations import (
    ABBREVIATIONS,
    AFTER_ORDINALS,
    BEFORE_ORDINALS,
    MONTHS_AFTER_AM,
)
from wordclust.text.tokenize.addresses import with_addresses_apart
from wordclust.text.tokenize.segmenting import segmented

LONG_SENTENCE = 500  # in characters: how far back a capital is looked for

_LETTER = r"[^\p{Z}\p{P}\p{S}\p{C}৷]"  # a letter, a mark or a digit
# Unicode lists the marks that end a sentence. People also type look-alikes: ৷ or | for the danda,
# and ASCII for the Greek question mark and the Armenian full stop.
_INDIC = r"[\p{Devanagari}\p{Bengali}\p{Gurmukhi}\p{Oriya}]"
_TERMINAL = r"[\p{Sentence_Terminal}৷]"
_LOOK_ALIKE = rf"\|(?<={_INDIC}\ ?.)\|?|;(?<=\p{{Greek}}\p{{Greek}}.)|:(?<=\p{{Armenian}}.)"
# These marks end a sentence even with no space after them. A full stop does not, as in "3.5".
_FINAL = r"(?:[^\P{SB=STerm}!?]|৷|\p{ea=W}[!?]+|\p{ea=W}．)"
_CLOSER = r"[\p{Pe}\p{Pf}\"]"
_BEFORE_ORDINAL = rf"\b(?i:{'|'.join(BEFORE_ORDINALS.split())})"
_AFTER_ORDINAL = rf"(?:{'|'.join(AFTER_ORDINALS.split())})\b"
_SHARED_MONTH = rf"(?:{'|'.join(MONTHS_AFTER_AM.split())})\b"
_ABBREVIATION = rf"""
    (?: (?:\p{{L}}\p{{M}}*\.){{2,}} | Ph\.D\. | (?!I\.)\p{{Lu}}\p{{M}}*\.(?=\ \p{{Lu}})
      | \p{{L}}\.(?=\ \p{{L}}\.) | (?<=\b\p{{L}}\.\ )\p{{L}}\.
      | (?:{"|".join(ABBREVIATIONS.split())})\. | No\.(?=\ \d) | etc\.(?!\ \p{{Lu}})
      | \d{{1,3}}\.(?=\ {_AFTER_ORDINAL}) | (?<={_BEFORE_ORDINAL}\ )\d{{1,3}}\.(?=\ \p{{Lu}})
      | (?<=\b[Aa]m\ )\d\d?\.(?=\ {_SHARED_MONTH}) )
"""
# Apostrophes, hyphens, underscores, middle dots, Hebrew's geresh, Armenian's marks of tone and the
# zero-width joiners lie within words. So does the colon before a Finnish or Swedish ending: EU:n.
_JOINER = r"""
    (?: ['’\-‐‑·׳״՛՜՞\u200c\u200d] | _++ | (?<=\p{Hebrew})" | (?<=\p{Lu})&(?=\p{Lu})
      | (?<=\d)[.,:/٫٬](?=\d) | :(?<=\b\p{Lu}{2,5}:|\d:)(?=\p{Ll}) )
"""
_TOKEN = regex.compile(
    rf"""
      [A-Za-z]++(?=[ ,\n])                       # most tokens; only a short cut
    | (?:https?://|www\.)[^\s<>"]*[^\s<>".,;:!?)\]'’”»]
    | [\w.+-]{{1,64}}+@[\w-]+(?:\.[\w-]+)+
    | {_ABBREVIATION}
    | {_LETTER}++(?:{_JOINER}{_LETTER}++)*+[\u200c\u200d]?
    | </?s> | <unk> | \.{{2,}} | --+ | _+ | \n
    | (?=\S)\X                                   # any other sign, emoji sequences whole
    """,
    regex.VERBOSE,
)
_SENTENCE_END = regex.compile(
    rf"""
    (?=[\p{{Sentence_Terminal}}৷…|;:])
    (?P<stop>{_TERMINAL}++(*SKIP)|…|{_LOOK_ALIKE})
    (?: (?P<closers>(?:[\p{{Quotation_Mark}}\p{{Pe}}_]|\ »(?!\S))*+)\ +(?!{_TERMINAL})
      | (?<={_FINAL})(?P<closers>{_CLOSER}*+)(?!\p{{Terminal_Punctuation}}) )
    (?=(?P<next>\S))
    """,
    regex.VERBOSE,
)
_OPENS_WITH_ABBREVIATION = regex.compile(_ABBREVIATION, regex.VERBOSE)
_WORD_BEFORE = regex.compile(r"[\p{L}\p{M}\p{N}.]*", regex.REVERSE)
_STOP = regex.compile(rf"{_TERMINAL}|[…|]|{_LOOK_ALIKE}")

# A chunk is a run of characters between spaces. The rules distinguish only these kinds of ending in
# the chunk before a stop's chunk, and these kinds of beginning in the chunk after. Each key is an
# example of a kind, and its value is the pattern that recognises the kind.
_ENDINGS = {
    "z.": r".*\b\p{L}\.$",
    "im": rf".*{_BEFORE_ORDINAL}$",
    "am": r".*\b[Aa]m$",
    "क": rf".*{_INDIC}$",
    "-": "",
}
_BEGINNINGS = {
    "Mai": _AFTER_ORDINAL,
    "April": _SHARED_MONTH,
    **{"A.": r"\p{Lu}\.", "a.": r"\p{Ll}\.", "א.": r"\p{L}\."},
    **{"A": r"\p{Lu}", "a": r"\p{Lowercase}", "0": r"\d", "!": _TERMINAL, "-": ""},
}
_AROUND_ORDINALS = set(f"{BEFORE_ORDINALS} {AFTER_ORDINALS} am {MONTHS_AFTER_AM}".lower().split())
ENDINGS, BEGINNINGS = ("", *_ENDINGS), ("", *_BEGINNINGS)  # the first is a paragraph's edge
_ENDING = regex.compile("|".join(f"({pattern})" for pattern in _ENDINGS.values()))
_BEGINNING = regex.compile("|".join(f"({pattern})" for pattern in _BEGINNINGS.values()))


class Rules(NamedTuple):
    """Rules is the tokeniser, with its two settings.

    finds_sentences   whether to find where sentences end; if not, each line is a sentence
    segments          whether to split scripts that are written without spaces into words
    """

    finds_sentences: bool
    segments: bool

    def tokens(self, text: str) -> list[str]:
        """Return the tokens of a text, with a line feed as a token where a sentence ends.

        The text has one paragraph a line, and single spaces.
        """
        text = _with_sentence_ends(text) if self.finds_sentences else text
        tokens = _TOKEN.findall(with_addresses_apart(text))
        return segmented(tokens) if self.segments and not text.isascii() else tokens


def is_small_word(chunk: str) -> bool:
    """Return whether a chunk is a lower-case ASCII word that no rule treats specially.

    Most chunks are. Each is a single token, and they all affect their neighbours in the same way.
    """
    return chunk.isascii() and chunk.isalpha() and chunk.islower() and chunk not in _AROUND_ORDINALS


def chunk_kinds(chunk: str) -> tuple[bool, int, int]:
    """Return whether a chunk has a mark that may end a sentence, and its kinds of end and start.

    The kinds are indices into ENDINGS and BEGINNINGS. Only a chunk with such a mark has tokens that
    depend on its neighbours.
    """
    if chunk.isascii() and chunk.isalpha() and chunk.lower() not in _AROUND_ORDINALS:
        return _kinds_of_plain_word(chunk[0])  # only a short cut
    return _kinds(chunk)


def _kinds(chunk: str) -> tuple[bool, int, int]:
    """Compute the result of `chunk_kinds` by the patterns, without its short cut."""
    ending = _ENDING.match(chunk[-8:])
    beginning = _BEGINNING.match(chunk)
    return bool(_STOP.search(chunk)), ending.lastindex, beginning.lastindex


_kinds_of_plain_word = cache(_kinds)


def _with_sentence_ends(text: str) -> str:
    """Return the text with a line feed inserted after the end of each sentence."""

    def break_sentence(end: regex.Match[str]) -> str:
        # Lower case next suggests an unlisted abbreviation, or a quotation: '"Why?" he asked'.
        if end["next"].islower() and _follows_capital(text, end.start()):
            return end[0]
        if end["stop"] == "." and not end["closers"]:
            before = _WORD_BEFORE.match(text, max(0, end.start() - 16), end.start())
            short = before and _OPENS_WITH_ABBREVIATION.match(text, before.start())
            if short and short.end() == end.end("stop"):
                return end[0]
        return end[0] + "\n"

    return _SENTENCE_END.sub(break_sentence, text)


def _follows_capital(text: str, position: int) -> bool:
    """Return whether the paragraph has a capital shortly before `position`.

    If it has none, the writer may not use capitals, so a sentence may begin in lower case.
    """
    recent = text[max(0, position - LONG_SENTENCE) : position].rpartition("\n")[2]
    return recent != recent.lower()
