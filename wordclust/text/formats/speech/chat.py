"""Read what the speakers say in a CHAT transcript, the format of CHILDES and TalkBank.

An utterance is a line that begins like `*CHI:`. Headers begin with @, and annotations with %.
PyLangAcq is not used because it holds a file whole, and keeps marks such as ‡ and `m:hm` as words.
"""

import re
from collections.abc import Iterable, Iterator

from wordclust.text.formats.ledger import accounting

START = re.compile(r"\s*@(?:UTF8|Begin)[ \t]*\n")

_SPEAKER = re.compile(r"\*[^\s:]+ *:")
# These are times, codes in square brackets, pauses, and the signs that give a code's scope.
_CODE = re.compile(r"\x15[^\x15]*\x15|\[[^\]]*\]|\([\d:.]*\)|(?<!\+)[<>]")
# These are events, fragments of words, words that were not said, and words that nobody made out.
_NO_WORD = re.compile(r"&(?!-).*|0(?![\d.]).*|(?:xxx|yyy|www)(?:@.*)?")
_WITHIN_A_WORD = re.compile(r"^&-|@.*|↫.*?↫|[():^ˈˌ⌈⌉⌊⌋‹›“”‡„≠∆∇°\u2190-\u21ff]")
_STRAY = ("skipped {} of its lines, which belong to no tier",)


def chat_records(lines: Iterable[str], name: str) -> Iterator[str]:
    """Yield the words of each utterance, with spaces between them."""
    tier: list[str] = []  # its first line, and any lines that continue it
    with accounting(name) as ledger:
        for number, line in enumerate(lines, 1):
            if line.startswith(("%", "@")) or _SPEAKER.match(line):
                yield from _utterance(tier)
                tier = [line]
            elif tier and line[:1].isspace():
                tier.append(line)
            elif line.strip():
                ledger.add(_STRAY, number)
        yield from _utterance(tier)


def _utterance(tier: list[str]) -> Iterator[str]:
    """Yield a tier's words if it is a speaker's."""
    if speaker := _SPEAKER.match(text := " ".join(tier)):
        tokens = _CODE.sub(" ", text[speaker.end() :]).split()
        words = " ".join(filter(None, map(_word, tokens)))
        yield words if any(map(str.isalnum, words)) else ""


def _word(token: str) -> str:
    """Return a token as a plain word or mark, or "" if it is neither."""
    if token.startswith("+"):  # a special end of an utterance, such as +... or +/?, or a link
        return token[-1] if token[-1] in ".?!" else ""
    return "" if _NO_WORD.fullmatch(token) else _WITHIN_A_WORD.sub("", token)
