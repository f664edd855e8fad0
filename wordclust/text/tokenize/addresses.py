"""Separate web and e-mail addresses from text, such as Chinese, that has no spaces around them."""

import regex

from wordclust.text.tokenize.segmenting import UNSPACED

_UNSPACED = rf"[{UNSPACED}\p{{Hangul}}]"
_OTHER_LETTER = rf"[\w--{_UNSPACED}]"
# Letters of those scripts belong to a web address only where a part of its path or query begins
# with them, or within the title of a wiki's page.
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
    """Return the text with a space between each web or e-mail address and non-ASCII neighbours."""
    if text.isascii() or not ("://" in text or "www." in text or "@" in text):
        return text
    return _ADDRESS.sub(_apart, text)


def _apart(address: regex.Match[str]) -> str:
    """Return the matched address, with a space on each side where the text is not ASCII.

    Next to ASCII text, the usual rules find where the address ends.
    """
    text = address.string
    before = text[max(0, address.start() - 1) : address.start()]
    after = _REST_OF_CHUNK.match(text, address.end())[0]
    return " " * (not before.isascii()) + address[0] + " " * (not after.isascii())
