"""Read the words of SubRip (.srt) and WebVTT subtitles, without their numbers, times and styles.

pysubs2 is not used because it loses or adds words in silence. It drops a subtitle's last line if
that is a number, and it takes WebVTT's notes and the names of subtitles for speech.
"""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.ledger import accounting

_TIME = r"(?:\d+:)?\d+:\d+(?:[.,:]\d+)?"
# In an edited or translated file, a time may be negative, or have a space after a colon.
_EDITED_TIME = r"-?(?:\d+: ?)?\d+: ?\d+(?:[.,:]\d+)?"
_TIMING = re.compile(rf"\s*{_EDITED_TIME}\s*[-\u2013\u2014]+ ?>\s*{_EDITED_TIME}")
_NO_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
# Speech may stand in angle brackets too, so a tag with a space needs a known name or an attribute.
_TAG = r"</?(?:[A-Za-z][^<>\s]*\s*|(?:v|v\.\S+|lang|font)\s[^<>]*|[A-Za-z]+\s+[\w-]+=[^<>]*)>"
_STYLE = re.compile(rf"<rt>.*?</rt>|{_TAG}|<{_TIME}>|\{{(?:\\|\w:)[^{{}}]*\}}")
_ENTITY = re.compile(r"&#?\w+;")
_SPACE = re.compile(r"<br\s*/?>|\\[Nnh]", re.IGNORECASE)
_TIMED_WORD = re.compile(rf"<{_TIME}>")
_REPEATED = ("left out {} of its lines, which only repeat the subtitle before",)
_STRAY = ("skipped {} of its lines, which stand before the first subtitle",)


def are_subtitles(lines: list[str]) -> bool:
    """Return whether a file that begins with these lines is SubRip or WebVTT."""
    first = [line.strip() for line in lines if line.strip()][:2]
    is_webvtt = bool(first) and first[0].split()[0] == "WEBVTT"
    return any(map(_TIMING.match, lines if is_webvtt else first))


def subtitle_records(lines: Iterable[str], name: str) -> Iterator[str]:
    """Yield the text of each subtitle, on one line.

    YouTube's automatic captions have a time for each word, and show each line in three subtitles.
    """
    is_rolling, last = False, None
    with accounting(name) as ledger:
        for cue in _cues(lines, name):
            is_rolling = is_rolling or any(map(_TIMED_WORD.search, cue))
            if is_rolling and cue and _plain(cue[:1]) == last:
                ledger.add(_REPEATED)
                cue = cue[1:]
            last = _plain(cue[-1:]) or last
            yield _plain(cue)


def _cues(lines: Iterable[str], name: str) -> Iterator[list[str]]:
    """Yield the lines of text of each subtitle."""
    cue: list[str] | None = None
    is_webvtt = False
    with accounting(name) as ledger:
        for block in _blocks(lines):
            is_webvtt = is_webvtt or (cue is None and block[0].startswith("WEBVTT"))
            is_timing = [bool(_TIMING.match(line)) for line in block]
            if is_webvtt and _NO_CUE.match(block[0]) and not any(is_timing):
                continue
            for at, line in enumerate(block):
                # A file may lack the blank line before a subtitle's number.
                is_id = any(is_timing[at + 1 : at + 2]) and (at == 0 or line.isdigit())
                if is_timing[at]:
                    yield from () if cue is None else [cue]
                    cue = _text_after_times(line)
                elif cue is not None and not is_id:
                    cue.append(line)
                elif not is_id and not is_webvtt:
                    ledger.add(_STRAY)
        if cue is None and ledger.counts:
            raise InputError(f"{name} has no subtitles, whose times are parted by -->")
        yield from () if cue is None else [cue]


def _blocks(lines: Iterable[str]) -> Iterator[list[str]]:
    """Yield each run of lines that are not blank. A lone number joins any times that follow it."""
    held: list[str] = []
    for has_text, group in groupby(map(str.strip, lines), bool):
        if has_text:
            block = list(group)
            if len(held) == 1 and held[0].isdigit() and _TIMING.match(block[0]):
                block = held + block
            elif held:
                yield held
            held = block
    yield from [held] if held else []


def _text_after_times(line: str) -> list[str]:
    """Return the rest of a line of times in a list, unless it is settings like `align:left`."""
    rest = _TIMING.sub("", line, count=1)
    return [] if all(":" in each for each in rest.split()) else [rest]


def _plain(cue: list[str]) -> str:
    text = _STYLE.sub("", _SPACE.sub(" ", " ".join(cue)))
    return " ".join(_ENTITY.sub(lambda entity: html.unescape(entity[0]), text).split())
