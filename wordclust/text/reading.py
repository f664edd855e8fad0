"""Define the options for reading text, and the normalisation that gives a token its spelling."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib.util import find_spec
from typing import Any, TypedDict

from wordclust.files.streams import PathLike
from wordclust.runtime.reporting.arguments import plain, whole_number
from wordclust.runtime.reporting.errors import InputError, require_at_least, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.text.options import EXACT_TOKENS, MAX_VOCAB, MIN_COUNT, VOCAB
from wordclust.text.phrase_lists import PhraseSource
from wordclust.text.variants import unified

UNKNOWN = "<unk>"
CAPITAL_UNKNOWN = "<UNK>"  # language models take this for the same word
MARKERS = ("<s>", "</s>")  # they mark a sentence's start and end, and are not words
INPUT_FORMATS = (
    *("text", "conll", "conllu", "jsonl", "csv", "tsv", "parquet", "xlsx"),
    *("docx", "xml", "html", "tagged", "subtitles", "kaldi", "sphinx", "chat"),
)
SWITCHES = ("tokenize", "lowercase", "continuous")
DEFAULT_FIELD = "text"

# Unicode's white space beyond ASCII, which ends at U+3000. `WordNumbering` splits on ASCII's.
_WIDE_SPACE = re.compile(f"[{''.join(filter(str.isspace, map(chr, range(0x80, 0x3001))))}]")
_EXACT_TOKEN = re.compile(r"\S+", re.ASCII)
_BYTE_ORDER_MARK = "\ufeff"  # stays inside a text that was joined from Windows files


class ReadingOptions(TypedDict, total=False):
    """ReadingOptions lists the keywords of `read_corpus`, for the functions that pass them on.

    tokenize                  the text is raw prose: split sentences and punctuation
    lowercase                 ignore letter case
    continuous                line ends are spaces, not sentence boundaries
    lines                     with `tokenize`: each line is exactly one sentence
    exact_tokens              for language models: only ASCII spaces part tokens, and no character
                              is changed, as in KenLM
    phrases                   join each of these into one token: a list, or a file with one a line
    encoding                  the encoding of files that are not UTF-8
    input_format              such as "text", "conll", "jsonl", "csv", "xml" or "subtitles"
    text_field                the field or column that holds the text
    word_column, tag_column   the columns of a CoNLL file, counted from 1
    min_count                 words that occur less often become `<unk>`
    max_vocab                 all but this many of the most frequent words become `<unk>`
    vocab                     exactly these words, in this order: a list, or a file with one a line
    """

    tokenize: bool
    lowercase: bool
    continuous: bool
    lines: bool
    exact_tokens: bool
    phrases: PhraseSource | None
    encoding: str | None
    input_format: str | None
    text_field: str
    word_column: int | None
    tag_column: int | None
    min_count: int
    max_vocab: int | None
    vocab: PathLike | Iterable[str] | None


@dataclass(frozen=True)
class Reading:
    """A Reading holds the checked options that say how a text is read and which words are kept.

    Most fields are keywords of `read_corpus`, which describes them. The rest are internal.
    """

    tokenize: bool = False
    lowercase: bool = False
    continuous: bool = False
    lines: bool = False
    exact_tokens: bool = False
    phrases: tuple[str, ...] = ()  # a list is accepted too
    segment: bool | None = None  # split scripts with no spaces; by default, if ICU is installed
    encoding: str | None = None
    input_format: str | None = None
    text_field: str | None = None
    word_column: int | None = None
    tag_column: int | None = None
    min_count: int = 1
    max_vocab: int | None = None
    vocab: tuple[str, ...] | None = None
    # For the commands that stand in for other tools: split on ASCII white space, change no byte,
    # and treat <s> and </s> as ordinary words.
    verbatim: bool = False
    # For output that runs parallel to the text: exactly one line for each line or record.
    parallel: bool = False
    # Set if the phrases are to be found whatever their case, even once `lowercase` is turned off so
    # that a later stage can see the capitals.
    phrases_ignore_case: bool = False
    glue: str = "_"  # what is put between the words of a phrase

    def __post_init__(self) -> None:
        if self.tokenize:  # the tokeniser chooses the tokens and their spelling
            object.__setattr__(self, "exact_tokens", False)
        if self.phrases:
            object.__setattr__(
                self, "phrases_ignore_case", self.phrases_ignore_case or self.lowercase
            )
        object.__setattr__(self, "phrases", tuple(self.phrases))
        require_at_least(MIN_COUNT, self.min_count, 1)  # a threshold, so it may be a fraction
        object.__setattr__(self, "min_count", plain(self.min_count))
        for name in ("max_vocab", "word_column", "tag_column"):
            if (value := getattr(self, name)) is not None:
                number = whole_number(Option.of_parameter(name), value, 1, floats=True)
                object.__setattr__(self, name, number)
        if self.vocab is not None and (self.min_count > 1 or self.max_vocab):
            raise InputError(
                VOCAB, " fixes the words, so leave out ", MIN_COUNT, " and ", MAX_VOCAB
            )
        if self.input_format is not None:
            require_choice("input format", self.input_format, INPUT_FORMATS)
        if self.encoding is not None:
            try:
                codecs.getincrementaldecoder(self.encoding)
                "".encode(self.encoding)  # refuses codecs such as base64, which make no text
            except (LookupError, TypeError, ValueError):
                raise InputError(
                    f"unknown encoding {self.encoding!r}; try utf-8, utf-16, cp1252 or latin-1"
                ) from None

    def normalise(self, text: str) -> str:
        """Return `text` as the corpus spells it: NFC, with plain spaces, in lower case if asked.

        With `tokenize`, characters that can be typed in several ways also get one spelling. With
        `exact_tokens`, only the case may change.
        """
        if self.lowercase:
            text = text.lower()
        if text.isascii() or self.exact_tokens:
            return text
        if self.lowercase:
            text = text.replace("İ".lower(), "i")  # which Python gives a second, combining dot
        text = _WIDE_SPACE.sub(" ", text.replace(_BYTE_ORDER_MARK, ""))
        text = unicodedata.normalize("NFC", text)
        return unified(text) if self.tokenize else text

    @property
    def spaces(self) -> bytes:
        """Return the bytes that part tokens, once a text is normalised."""
        is_exact = self.verbatim or self.exact_tokens
        return b" \t\n\r\v\f" if is_exact else b" \t\n\r\v\f\x1c\x1d\x1e\x1f"

    @cached_property
    def spelt_phrases(self) -> list[str]:
        """Return the distinct phrases as they are looked for, in alphabetical order."""
        spelling = replace(self, lowercase=self.phrases_ignore_case, phrases=())
        phrases = (self.split(spelling.normalise(phrase)) for phrase in self.phrases)
        markers = set(MARKERS)
        return sorted({" ".join(own) for own in phrases if own[1:] and markers.isdisjoint(own)})

    def split(self, text: str) -> list[str]:
        """Return the tokens of a text that is normalised already."""
        return _EXACT_TOKEN.findall(text) if self.exact_tokens else text.split()

    def spell(self, token: str) -> str:
        """Return one token as the corpus spells it, with `_` for any white space inside it."""
        return "_".join(self.split(self.normalise(token)))

    def spell_all(self, tokens: list[str]) -> list[str]:
        """Return the spelling of each token, as `spell` does, but faster."""
        text = self.normalise(" ".join(tokens))
        spellings = self.split(text)
        is_aligned = len(spellings) == len(tokens) and " ".join(spellings) == text
        return spellings if is_aligned else list(map(self.spell, tokens))

    @property
    def segments(self) -> bool:
        """Return whether scripts that have no spaces, such as Chinese, are split into words."""
        if self.segment is None:
            return self.tokenize and _has_icu()
        return self.segment

    def settings(self) -> dict[str, Any]:
        """Return the options that decide a text's tokens, as a dict for a saved file to store."""
        settings: dict[str, Any] = {name: bool(getattr(self, name)) for name in SWITCHES}
        if self.tokenize:
            settings |= {"lines": bool(self.lines), "segment": self.segments}
        if self.exact_tokens:
            settings["exact_tokens"] = True
        if self.phrases:
            settings["phrases"] = self.spelt_phrases
        return settings

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> "Reading":
        """Return the Reading that a saved file's `settings` describe.

        Other keys are ignored, and a missing key counts as False.
        """
        names = *SWITCHES, *(("lines", "segment") if settings.get("tokenize") else ["exact_tokens"])
        switches: dict[str, Any] = {name: bool(settings.get(name)) for name in names}
        phrases = settings.get("phrases", [])
        if not isinstance(phrases, list) or not all(isinstance(each, str) for each in phrases):
            raise InputError("its phrases are not a list of strings")
        return cls(**switches, phrases=tuple(phrases))

    def refuse_exact_tokens(self, file: str) -> None:
        """Raise InputError if tokens are read exactly, which this kind of `file` cannot record."""
        if self.exact_tokens:
            raise InputError(EXACT_TOKENS, f" is for language models, and {file} cannot record it")

    def vocabulary_options(self) -> dict[str, Any]:
        """Return the options that decide which words are kept, and which become `<unk>`."""
        return {name: getattr(self, name) for name in ("min_count", "max_vocab", "vocab")}


@cache
def _has_icu() -> bool:
    return find_spec("icu4py") is not None
