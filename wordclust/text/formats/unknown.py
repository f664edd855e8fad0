"""Notice when a file that is read as plain text seems to be in a format that we do not know."""

import re

from wordclust.runtime.reporting.messages import Option
from wordclust.text.formats.layout import EXAMPLE, FILE, Layout

# A tag alone may be a word such as <unk> or <noise>, so only these count: one that closes, is
# empty, or has an attribute. LaTeX's commands, Wikipedia's templates, a treebank's brackets and
# Festival's prompts count too.
_MARKUP = re.compile(
    r"""</(?!s>)[a-z][\w:.-]*>|<[a-z][\w:.-]*(?:\s*/>|\s+[\w:-]+=["']?[^<>]{0,60}>?)"""
    r"|\\[a-z]{2,20}\{|\{\{\w[^{}]{0,40}|\[\[\w[^\[\]]{0,40}\]\]"
    r"""|(?-i:\([A-Z][A-Z-]{0,9} (?=\([A-Z]))|^\( ?(?=\w*\d)\w+ +(?=")""",
    re.IGNORECASE,
)
_TIME = re.compile(
    r"\b\d\d?:\d\d(?::\d\d(?:[.,]\d+)?|\.\d+)\b|^\W?\d\d?:\d\d\W? *$|^\[\d\d?:\d\d\]"
    r"|(?<=  )\d\d?:\d\d$"
)
_LAST_ID = re.compile(r"\((?=\S*[^\W\d])(?=\S*\d)[\w./-]+\)")
_IN_AN_ID = re.compile(r"\d|[^\W_]_[^\W_]")
_TAGGED = re.compile(r"(?=.*[a-z])[^/|_]+[/|_][A-Z][A-Z\d$]{0,5}")
_FEWEST_LINES = _FEWEST_TOKENS = 5
_MUCH = 0.2  # of the lines
_MOST = 0.6
_NEARLY_ALL = 0.9
_OR_TEXT = (". If it is plain text, add ", Option("--input-format", "text"))


def unknown_format(lines: list[str]) -> Layout | None:
    """Return plain text with a notice if much of it is markup, times, tags or ids, or else None."""
    lines = [line.strip() for line in lines if line.strip()]
    if (example := _widespread(_MARKUP, lines)) is not None:
        advice = "; take it out, or for tags add ", Option("--input-format", "html")
        return _noticed(" seems to have markup", example, *advice)
    if (example := _widespread(_TIME, lines)) is not None:
        return _noticed(" seems to have time stamps", example, "; take them out")
    words = [word for line in lines for word in line.split() if any(map(str.isalpha, word))]
    tagged = list(filter(_TAGGED.fullmatch, words))
    if len(tagged) >= max(_FEWEST_TOKENS, _MOST * len(words)):
        remedy = "; write each sentence on one line, with / before each tag"
        return _noticed(" seems to have a tag on each word", tagged[0], remedy)
    lasts = [last for line in lines for last in line.split()[-1:] if _LAST_ID.fullmatch(last)]
    if len(set(lasts)) >= max(2, _MOST * len(lines)):
        advice = "; to leave it out, add ", Option("--input-format", "sphinx")
        return _noticed(" seems to end each line with an id", lasts[0], *advice)
    firsts = [line.split(None, 1)[0] for line in lines]
    ids = [first for first in dict.fromkeys(firsts) if _IN_AN_ID.search(first)]
    others = [word for line in lines for word in line.split()[1:4]]
    is_wordy = 2 * sum(any(map(str.isdigit, word)) for word in others) < len(others)
    is_wordy = is_wordy or len({first[:3] for first in ids}) == 1  # as in utt1 and utt2
    if len(ids) >= max(_FEWEST_LINES, _NEARLY_ALL * len(lines)) and is_wordy:
        advice = "; to leave it out, add ", Option("--input-format", "kaldi")
        return _noticed(" seems to begin each line with an id", ids[0], *advice)
    return None


def _widespread(pattern: re.Pattern[str], lines: list[str]) -> str | None:
    """Return the first match of the pattern if there are many for the amount of text, or None."""
    found = [match[0] for line in lines for match in pattern.finditer(line)]
    wrapped_lines = sum(1 + len(line) // 200 for line in lines)
    return found[0] if len(found) >= max(2, _MUCH * wrapped_lines) else None


def _noticed(finding: str, example: str, *advice: str | Option) -> Layout:
    remark = FILE, finding, ", such as ", EXAMPLE, ", which is read as words", *advice, *_OR_TEXT
    return Layout("text", remark=remark, example=example[:60])
