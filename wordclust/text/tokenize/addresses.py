"""Web and e-mail addresses in the scripts that put no space around them."""

import regex

from wordclust.text.tokenize.segmenting import UNSPACED

_UNSPACED = rf"[{UNSPACED}\p{{Hangul}}]"
_OTHER_LETTER = rf"[\w--{_UNSPACED}]"
# Such letters are part of a web address only where a part of its path or query begins with them,
# or within the title of a wiki's page.
_ADDRESS = regex.compile(
    rf"""
      (?<![A-Za-z])(?:https?://|www\.)
      (?:[[!-~]--[<>"]] | {_OTHER_LETTER} | (?<=[/=\#_]|/wiki/\S{{1,80}}){_UNSPACED}++)+
      (?<![.,;:!?)\]'])
    | (?<!{_OTHER_LETTER}|[.+-])(?:{_OTHER_LETTER}|[.+-]){{1,64}}+
      @(?:{_OTHER_LETTER}|-)++(?:\.(?:{_OTHER_LETTER}|-)++)+
    """,
    regex.VERBOSE | regex.VERSION1,
)
_REST_OF_CHUNK = regex.compile(r"\S{0,100}")


def with_addresses_apart(text: str) -> str:
    if text.isascii() or not ("://" in text or "www." in text or "@" in text):
        return text
    return _ADDRESS.sub(_apart, text)


def _apart(address: regex.Match[str]) -> str:
    """Beside ASCII, the usual rules find its ends."""
    text = address.string
    before = text[max(0, address.start() - 1) : address.start()]
    after = _REST_OF_CHUNK.match(text, address.end())[0]
    return " " * (not before.isascii()) + address[0] + " " * (not after.isascii())
