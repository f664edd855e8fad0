"""Read the text of XML, TEI and HTML, as paragraphs without tags.

A tag separates the words on its two sides, unless it only gives a style, as <i> does. An element
that is in none of the lists below also ends a paragraph. It does not do so if text follows it
directly, or if it stands within an element such as <s> or <p>.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.entities import html5
from html.parser import HTMLParser
from itertools import dropwhile
from xml.parsers import expat

from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.formats.ledger import Ledger, accounting

XML_START = re.compile(r"\s*<(?:\?xml\s|(?:TEI|teiCorpus)\b)")
HTML_START = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype\s+)?html\b", re.I | re.S
)

_SENTENCES = "ab l p s sent sentence u"
_BLOCKS = """address article aside blockquote body button caption cell center dd details div dt
    figcaption footer h1 h2 h3 h4 h5 h6 head header hr item lg li main nav option pre section sp
    speaker summary td th title tr"""
_STYLES = """a abbr add am b choice corr del em emph ex expan font g hi i mark reg ruby rb rt sic
    orig small span strong sub sup supplied unclear wbr"""
_SENTENCE_TAGS, _STYLE_TAGS = set(_SENTENCES.split()), set(_STYLES.split())
_BLOCK_TAGS = {*_BLOCKS.split(), *_SENTENCE_TAGS}
# These tags give a style only in HTML. In TEI, <s> is a sentence and <u> an utterance.
_STYLES_IN_HTML = "acronym bdi bdo big cite code dfn ins kbd s samp strike tt u var"
_STYLE_TAGS_IN_HTML = set(_STYLES_IN_HTML.split())
_TOKENS = ("w", "c", "pc", "tok", "token", "word")
_NO_TEXT = ("teiheader", "script", "style", "template", "rt", "rp", "fw", "del", "rdg")
_SUPERSEDED = ("sic", "orig", "abbr")  # within a <choice>, which also has the editor's form
_LONGEST_ENTITY = 200  # characters
_OTHER_ENTITY = re.compile(r"%\w|&(?!(?:amp|lt|gt|quot|apos);)\w")
_SPACES_IN_PROSE = 3
_UNKNOWN_ENTITY = ("left out {} of its entities, which are defined in another file",)


class _Paragraphs:
    """A _Paragraphs gathers a document's text from the events of a parser."""

    def __init__(self, is_html: bool) -> None:
        self.finished: list[str] = []
        self._is_html = is_html
        self._pieces: list[str] = []
        self._skipped: list[str] = []  # the open elements whose text is left out
        self._choices = 0
        self._sentences = 0  # how many elements such as <s> and <p> are open
        self._may_end = False  # whether an unknown element has ended, and no text has followed
        self._needs_space = False  # whether a tag has parted the words, unless punctuation follows
        self._has_just_ended = False  # whether no text has come since the last closing tag
        self._keeps_lines = not is_html
        self._letters_read = 0
        self._letters_left_out: Counter[str] = Counter()  # by the place where they stood

    def start(self, tag: str, attributes: dict[str, str | None]) -> None:
        tag = self._plain(tag)
        self._choices += tag == "choice"
        self._sentences += tag in _SENTENCE_TAGS
        if tag in _NO_TEXT or (self._choices and tag in _SUPERSEDED):
            self._skipped.append(tag)
        for value in attributes.values():
            if value and value.count(" ") >= _SPACES_IN_PROSE:
                self._letters_left_out["attributes"] += len(value)
        if self._may_end or tag in _BLOCK_TAGS:
            self.end_paragraph()
        if attributes.get("break") == "no":
            self._pieces.append("\0")  # which takes the white space around it away
        elif tag not in _STYLE_TAGS or (tag == "a" and self._has_just_ended):
            self._pieces.append(" ")
        self._keeps_lines = tag == "pre" or (self._keeps_lines and tag not in _TOKENS)

    def end(self, tag: str) -> None:
        tag = self._plain(tag)
        self._choices -= tag == "choice"
        self._sentences -= tag in _SENTENCE_TAGS
        self._has_just_ended = True
        if tag == "ruby" or tag in _BLOCK_TAGS:  # HTML may leave out </rt>
            self._skipped = [each for each in self._skipped if each not in ("rt", "rp")]
        if self._skipped[-1:] == [tag]:
            self._skipped.pop()
        elif tag in _BLOCK_TAGS:
            self.end_paragraph()
        elif tag not in _STYLE_TAGS and self._pieces[-1:] != ["\0"]:
            self._needs_space = True
            self._may_end = not (self._is_html or self._sentences or tag in _TOKENS)

    def text(self, text: str) -> None:
        if self._skipped == ["script"]:
            self._letters_left_out["<script> elements"] += len(text)
        elif not self._skipped:
            self._letters_read += len(text.strip())
            self._pieces.append(" " * (self._needs_space and text[:1].isalnum()) + text)
            self._needs_space = self._has_just_ended = False
            self._may_end = self._may_end and not text.strip()

    def end_paragraph(self) -> None:
        text = "".join(self._pieces)
        text = "".join(map(str.strip, text.split("\0")))
        if text:
            self.finished.append(text if self._keeps_lines else " ".join(text.split()))
        self._pieces, self._may_end, self._keeps_lines = [], False, not self._is_html

    def take(self) -> list[str]:
        """Return the paragraphs that have been finished since the last call."""
        taken, self.finished = self.finished, []
        return taken

    def mention_losses(self, name: str) -> None:
        """Give a notice if what was left out of the finished document `name` may be its text."""
        if self._skipped:
            notice(f"{name} never closes a <{self._skipped[0]}>, so all that follows is left out")
        for place, letters in self._letters_left_out.items() if not self._is_html else ():
            if letters > self._letters_read:
                notice(f"{name}: left out its {place}, though they hold most of its text")

    def _plain(self, tag: str) -> str:
        """Return a tag without its namespace.

        A book's title within a sentence becomes `name`, and a style of HTML becomes `span`.
        """
        tag = tag.rpartition(":")[2].lower()
        if tag == "title" and self._sentences:
            return "name"
        return "span" if self._is_html and tag in _STYLE_TAGS_IN_HTML else tag


class _HtmlParser(HTMLParser):
    def __init__(self, paragraphs: _Paragraphs) -> None:
        super().__init__()
        self._paragraphs = paragraphs

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._paragraphs.start(tag, dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        self._paragraphs.end(tag)

    def handle_data(self, data: str) -> None:
        self._paragraphs.text(data.replace("\xad", ""))  # a soft hyphen is not seen


def html_records(lines: Iterable[str], name: str) -> Iterator[str]:
    """Yield the paragraphs of an HTML page, or of any text with tags that need not be matched."""
    parser = _HtmlParser(paragraphs := _Paragraphs(is_html=True))
    try:
        for line in lines:
            parser.feed(line + "\n")
            yield from paragraphs.take()
        parser.close()
    except AssertionError:  # which is how the parser refuses a declaration
        raise InputError(f"{name}, line {parser.getpos()[0]}: this is not HTML") from None
    paragraphs.end_paragraph()
    yield from paragraphs.take()
    paragraphs.mention_losses(name)


def xml_parser(name: str, encoding: str | None = None) -> expat.XMLParserType:
    """Return a parser that opens no other file, and that refuses entities which could multiply."""

    def check_entity(entity: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is not None and (len(value) > _LONGEST_ENTITY or _OTHER_ENTITY.search(value)):
            raise InputError(f"{name} defines the entity {entity}, which could expand too far")

    parser = expat.ParserCreate(encoding)
    parser.EntityDeclHandler = check_entity
    parser.buffer_text = True
    return parser


def xml_records(lines: Iterable[str], name: str) -> Iterator[str]:
    """Yield the paragraphs of an XML document. Raises InputError if it is not well formed."""
    parser, paragraphs = xml_parser(name, "utf-8"), _Paragraphs(is_html=False)
    parser.StartElementHandler, parser.EndElementHandler = paragraphs.start, paragraphs.end  # type: ignore[assignment]
    parser.CharacterDataHandler = paragraphs.text
    parser.UseForeignDTD(True)  # so that an entity such as &nbsp; comes to us, and is no error
    with accounting(name) as ledger:
        _handle_entities(parser, paragraphs, ledger)
        try:
            for line in dropwhile(lambda line: not line.strip(), lines):
                parser.Parse(line + "\n")
                yield from paragraphs.take()
            parser.Parse("", True)
        except expat.ExpatError as error:
            problem = f"{name}, line {error.lineno}: {expat.ErrorString(error.code)}"
            raise InputError(problem, "; try ", Option("--input-format", "html")) from None
        paragraphs.end_paragraph()
        yield from paragraphs.take()
        paragraphs.mention_losses(name)


def _handle_entities(parser: expat.XMLParserType, paragraphs: _Paragraphs, ledger: Ledger) -> None:
    """Make the parser read an undefined entity as HTML would, and count any that it cannot."""

    def skipped(entity: str, is_parameter: bool) -> None:
        if f"{entity};" in html5:
            paragraphs.text(html5[f"{entity};"])
        elif not is_parameter:
            ledger.add(_UNKNOWN_ENTITY, parser.CurrentLineNumber)

    def external(*_: object) -> int:
        ledger.add(_UNKNOWN_ENTITY, parser.CurrentLineNumber)
        return 1  # which tells the parser to go on without it

    parser.SkippedEntityHandler, parser.ExternalEntityRefHandler = skipped, external
