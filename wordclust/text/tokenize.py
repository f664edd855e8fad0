"""Raw prose to sentences of tokens, by rule, for any script that puts spaces between words."""

from collections.abc import Iterable, Iterator

import regex

# Their full stop ends no sentence. Initials and forms such as "U.S." and "z. B." need no list.
_ABBREVIATIONS = """
    Mr Mrs Ms Messrs Dr Prof Rev Hon Gen Gov Sen Rep Col Capt Lt Sgt Maj Adm St Mt Jr Sr Inc Ltd
    Co Corp Dept Ave Fig Vol Jan Feb Aug Sept Oct Nov Dec Mme Mlle Sra Srta Hr Nr
    mr mrs dr prof vs cf pp viz approx bzw ca vgl
"""
_LONGEST_WRAPPED_LINE = 200
_LONG_SENTENCE = 500
_LONGEST_HELD_BACK = 1 << 20

_LETTER = r"[\p{L}\p{M}\p{N}_]"
_ABBREVIATION = rf"""
    (?: (?:\p{{L}}\p{{M}}*\.){{2,}} | Ph\.D\. | (?!I\.)\p{{Lu}}\p{{M}}*\.(?=\ \p{{Lu}})
      | \p{{L}}\.(?=\ \p{{L}}\.) | (?<=\b\p{{L}}\.\ )\p{{L}}\.
      | (?:{"|".join(_ABBREVIATIONS.split())})\. | No\.(?=\ \d) | etc\.(?!\ \p{{Lu}}) )
"""
# Apostrophes, hyphens, middle dots, Hebrew's geresh, Armenian's marks of tone and the zero-width
# joiners lie within words.
_JOINER = r"""
    (?: ['’\-‐‑·׳״՛՜՞\u200c\u200d] | (?<=\p{Hebrew})" | (?<=\p{Lu})&(?=\p{Lu})
      | (?<=\d)[.,:/٫٬](?=\d) )
"""
_TOKEN = regex.compile(
    rf"""
      [A-Za-z]++(?=[ ,\n])                       # most tokens; only a short cut
    | (?:https?://|www\.)[^\s<>"]*[^\s<>".,;:!?)\]'’”»]
    | [\w.+-]{{1,64}}+@[\w-]+(?:\.[\w-]+)+
    | {_ABBREVIATION}
    | {_LETTER}++(?:{_JOINER}{_LETTER}++)*+[\u200c\u200d]?
    | </?s> | <unk> | \.{{2,}} | --+ | \n
    | (?=\S)\X                                   # any other sign, emoji sequences whole
    """,
    regex.VERBOSE,
)
_SENTENCE_END = regex.compile(
    r"""
    (?P<stop>\p{Sentence_Terminal}++(*SKIP)|…)
    (?P<closers>(?:["'’”“»«\p{Pe}]|\ »(?!\S))*+)
    (?:\ +(?!\p{Sentence_Terminal})|(?<=[。！？」』]))(?=(?P<next>\S))
    """,
    regex.VERBOSE,
)
_OPENS_WITH_ABBREVIATION = regex.compile(_ABBREVIATION, regex.VERBOSE)
_WORD_BEFORE = regex.compile(r"[\p{L}\p{M}\p{N}.]*", regex.REVERSE)
_SAFE_CUTS = [regex.compile(cut, regex.REVERSE) for cut in (r"\n\s*\n", r"\p{L}\s(?=\p{L})", r"\s")]
_INVISIBLE = regex.compile("\xad\n?|[\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]")


def tokenize_pieces(pieces: Iterable[str], lines: bool = False) -> Iterator[str]:
    """Rewrite prose as one sentence a line, with spaces between the tokens."""
    if lines:
        for piece in pieces:
            piece = _INVISIBLE.sub("", piece.replace("\xad", "")).replace("\u200b", " ")
            yield " ".join(_TOKEN.findall(regex.sub(r"[^\S\n]+", " ", piece))) + " "
        return
    held = ""
    for piece in pieces:
        held += piece
        cuts = _SAFE_CUTS if len(held) > _LONGEST_HELD_BACK else _SAFE_CUTS[:1]
        if cut := next(filter(None, (pattern.search(held) for pattern in cuts)), None):
            yield _tokenize(held[: cut.end()]) + " "
            held = held[cut.end() :]
    yield _tokenize(held)


def _tokenize(text: str) -> str:
    text = _unwrap(_INVISIBLE.sub("", text).replace("\u200b", " "))

    def break_sentence(end: regex.Match[str]) -> str:
        # A small letter next betrays an unlisted abbreviation, or '"Why?" he asked'.
        if end["next"].islower() and _follows_capital(text, end.start()):
            return end[0]
        if end["stop"] == "." and not end["closers"]:
            before = _WORD_BEFORE.match(text, max(0, end.start() - 16), end.start())
            short = before and _OPENS_WITH_ABBREVIATION.match(text, before.start())
            if short and short.end() == end.end("stop"):
                return end[0]
        return end[0] + "\n"

    return " ".join(_TOKEN.findall(_SENTENCE_END.sub(break_sentence, text)))


def _follows_capital(text: str, place: int) -> bool:
    """In text without capitals, a small letter says nothing about where sentences end."""
    recent = text[max(0, place - _LONG_SENTENCE) : place].rpartition("\n")[2]
    return recent != recent.lower()


def _unwrap(text: str) -> str:
    """Join hard-wrapped lines. A line too long to be wrapped is a paragraph of its own."""
    parts = []
    *lines, last = text.split("\n")
    for line in lines:
        line = " ".join(line.split())
        if not line or len(line) > _LONGEST_WRAPPED_LINE:
            parts.append(f"\n{line}\n")
        elif line.endswith("-") and line[-2:-1].isalnum():
            parts.append(line)
        else:
            parts.append(line + " ")
    return "".join(parts) + " ".join(last.split())
