"""Turn text into tokens. This is the one module that does so, whoever reads the text.

Documents only supply their contents. `token_blocks` tokenises those if asked, spells the tokens as
a Reading says, joins any phrases, and gives text in which white space separates tokens and a line
is a sentence:

    The boat sails. It leaks.    with tokenize:    The boat sails .⏎It leaks .⏎

`Scanner` and `LineReader` number the tokens of that text. `Scanner` lower-cases them only then,
since it keeps a record of the capitals. `split_lines` gives lists of tokens for a few strings.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, compress, groupby
from typing import Any, AnyStr, NamedTuple, TypeAlias

from wordclust.files.streams import BLOCK_BYTES
from wordclust.runtime.machine.limits import MAX_TOKEN_BYTES
from wordclust.runtime.numeric.arrays import Flags
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.formats.records import Sentence
from wordclust.text.phrases import Joined, Joiner
from wordclust.text.reading import MARKERS, Reading

PYTHON_TEXT = "the text"  # what messages call text that has no file
_TOUCHING_MARKER = re.compile(r"</?s>(?:(?=\S)|(?<=\S<s>)|(?<=\S</s>))")
_KEEPING_CASE = Reading(tokenize=True)  # the tokeniser needs capitals to find sentences


class Prose(str):
    """A Prose is a piece of raw text that is tokenised even if the reading does not ask for it."""


class RecordText(str):
    """A RecordText is the whole text of one record of a table or a JSON file, with its line end."""


# One item of a document's contents is any of these:
#   str, Prose   a piece of running text, which may begin and end anywhere; a RecordText is one too
#   bytes        likewise, but its tokens are to be kept exactly as they are spelt
#   Sentence     one sentence that is split into tokens already
Content: TypeAlias = str | bytes | Sentence


class TokenBlock(NamedTuple):
    """A TokenBlock holds consecutive tokens of one document. It may end within a sentence."""

    text: bytes  # UTF-8, with white space between tokens and a line end after each sentence
    tags: list[str] | None = None  # one for each token but <s> and </s>, if the text came tagged
    as_written: str = ""  # the text before its tokens were spelt, if that changed any
    prose: str | None = None  # the raw text, if the tokeniser made this block of it
    unjoined: bytes | None = None  # the `text` before its phrases were joined, if they were


def token_blocks(contents: Iterable[Content], name: str, reading: Reading) -> Iterator[TokenBlock]:
    """Yield the tokens of a document's `contents` in blocks. Errors call the document `name`."""
    blocks = _spelt_blocks(contents, name, reading)
    return _with_phrases(blocks, reading) if reading.phrases else blocks


def _spelt_blocks(contents: Iterable[Content], name: str, reading: Reading) -> Iterator[TokenBlock]:
    runs: Iterable[tuple[type, Any]] = groupby(contents, type)
    for kind, run in runs:
        if kind is Sentence:
            yield from _sentence_blocks(run, reading)
        elif kind is bytes:
            yield from map(TokenBlock, _whole_words(run, name))
        elif kind is Prose:
            yield from _text_blocks(run, name, replace(reading, tokenize=True))
        else:
            yield from _text_blocks(run, name, reading)


def tokens_by_line(contents: Iterable[Content], reading: Reading) -> list[list[str]]:
    """Return a list of tokens for each line, and one for whatever follows the last line end."""
    text = b"".join([block.text for block in token_blocks(contents, PYTHON_TEXT, reading)])
    return list(map(reading.split, text.decode().split("\n")))


def split_lines(lines: list[str], reading: Reading) -> list[list[str]]:
    """Return the tokens of each string in `lines`. Each is one sentence, whatever it holds."""
    if not reading.tokenize:  # a decoder calls this for every hypothesis, so it skips the blocks
        spelt = (reading.normalise(_with_markers_apart(line, reading)) for line in lines)
        return [joined_words(reading.split(line), reading) for line in spelt]
    text = "".join(" ".join(line.split()) + "\n" for line in lines)
    return tokens_by_line([text], replace(reading, parallel=True))[:-1]


def joined_words(words: list[str], reading: Reading) -> list[str]:
    """Return the tokens of one sentence, which are spelt already, with any phrases joined."""
    if not reading.phrases:
        return words
    return reading.split(_joined(_encode(" ".join(words)), reading).text.decode())


def _joined(text: bytes, reading: Reading, across_lines: bool = False) -> Joined:
    """Join the reading's phrases in a text that is normalised, but perhaps not lower-cased."""
    spelt = text
    if reading.phrases_ignore_case:
        lower = Reading(lowercase=True, exact_tokens=reading.exact_tokens)
        spelt = text.lower() if text.isascii() else lower.normalise(text.decode()).encode()
    return _joiner(reading).joined(text, spelt, across_lines)


def _joiner(reading: Reading) -> Joiner:
    """Return a Joiner of the reading's phrases.

    It is made once and kept on the reading, since hashing a long list for each line would be slow.
    """
    if "joiner" not in vars(reading):
        vars(reading)["joiner"] = Joiner(phrases_as_tokens(reading), reading)
    return vars(reading)["joiner"]


def phrases_as_tokens(reading: Reading) -> list[str]:
    """Return the reading's phrases, with spaces between their tokens.

    With `tokenize`, a phrase may have been listed as prose or as tokens, so both forms are given.
    """
    phrases = reading.spelt_phrases
    if reading.tokenize and (prose := [p for p in phrases if not p.replace(" ", "").isalpha()]):
        tokenised = split_lines(prose, replace(reading, phrases=(), lowercase=False))
        return sorted({*phrases, *map(" ".join, tokenised)})
    return phrases


def _with_phrases(blocks: Iterator[TokenBlock], reading: Reading) -> Iterator[TokenBlock]:
    """Yield the blocks with their phrases joined, even those that run into the next block."""
    held = None  # the end of the last block, if the next one may continue a phrase there
    for block in chain(blocks, [None]):
        is_last = block is None
        if held is not None:
            block = held if block is None else _together(held, block)
        if block is None:
            return
        # The lines of tokenised text are sentences, and a list of tokens is one too.
        is_running = block.prose is None and block.tags is None and not reading.parallel
        text, is_continued, settled = _joined(
            block.text, reading, reading.continuous and is_running
        )
        held = None
        if settled < len(text) and not is_last:
            if not is_running:  # Its prose or its tags cannot be cut to match, so all of it waits.
                held = block
                continue
            held, text = TokenBlock(block.text[settled:]), text[:settled]
        tags = block.tags and _last_words_tags(block, is_continued, reading)
        yield block._replace(text=text, tags=tags, unjoined=block.text)


def _together(first: TokenBlock, second: TokenBlock) -> TokenBlock:
    """Join two consecutive blocks of untagged text into one block."""
    prose = None if second.prose is None else (first.prose or "") + second.prose
    return second._replace(text=first.text + second.text, prose=prose)


def _last_words_tags(block: TokenBlock, is_continued: Flags, reading: Reading) -> list[str]:
    """Return a block's tags once its phrases are joined. A phrase has the tag of its last word."""
    tokens = zip(reading.split(block.text.decode()), is_continued.tolist(), strict=True)
    is_kept = [not is_inner for word, is_inner in tokens if word not in MARKERS]
    return list(compress(block.tags or (), is_kept))


def _text_blocks(pieces: Iterable[str], name: str, reading: Reading) -> Iterator[TokenBlock]:
    """Yield the tokens of running text, which arrives in `pieces` that may be cut anywhere."""
    if reading.parallel:
        pieces = _with_last_line_end(pieces)
    if reading.tokenize:
        from wordclust.text.tokenize.prose import tokenize_pieces

        for prose, tokenised in tokenize_pieces(
            map(_KEEPING_CASE.normalise, _whole_words(pieces, name)),
            reading.lines or reading.parallel,
            reading.segments,
        ):
            yield TokenBlock(_encode(reading.normalise(tokenised)), prose=prose)
        return
    if reading.exact_tokens:  # as bytes, the text is cut only at ASCII spaces
        pieces = map(bytes.decode, _whole_words(map(_encode, pieces), name))
    else:
        pieces = _whole_words(pieces, name)
    for piece in pieces:
        piece = _with_markers_apart(piece, reading)
        spelt = reading.normalise(piece)
        yield TokenBlock(_encode(spelt), as_written="" if spelt == piece else piece)


def _with_markers_apart(text: str, reading: Reading) -> str:
    """Put spaces around `<s>` and `</s>`, which may touch a word, unless tokens are exact."""
    if ">" not in text or reading.exact_tokens:
        return text
    return _TOUCHING_MARKER.sub(r" \g<0> ", text)


def _sentence_blocks(sentences: Iterable[Sentence], reading: Reading) -> Iterator[TokenBlock]:
    """Yield blocks of the tokens and tags of sentences that are split into tokens already."""
    lines: list[str] = []
    tags: list[str] = []
    respelt: list[str] = []
    size = tokens = 0
    check = TokenCheck()

    def block() -> TokenBlock:
        own_tags = tags if len(tags) == tokens else None
        return TokenBlock(_encode("".join(lines)), own_tags, " ".join(respelt))

    for words, word_tags in sentences:
        spelt = reading.spell_all(check.passed(words))
        respelt += () if spelt == words else words
        kept = [position for position, word in enumerate(spelt) if word and word not in MARKERS]
        tags += [word_tags[position] for position in kept] if word_tags else []
        lines.append(" ".join(spelt) + "\n")
        size += len(lines[-1])
        tokens += len(kept)
        if size > BLOCK_BYTES:
            yield block()
            lines, tags, respelt = [], [], []
            size = tokens = 0
    check.finish()
    yield block()


class TokenCheck:
    """A TokenCheck warns if what a user passes as tokens seems to be sentences or documents."""

    def __init__(self) -> None:
        self._tokens = self._inner_spaces = 0

    def passed(self, tokens: list[str]) -> list[str]:
        """Count the spaces inside `tokens`, and return the list unchanged."""
        self._tokens += len(tokens)
        self._inner_spaces += max(0, len(" ".join(tokens).split()) - len(tokens))
        return tokens

    def finish(self) -> None:
        """Give a notice if the tokens seen so far held many spaces."""
        if self._inner_spaces >= max(2, self._tokens / 2):
            notice("the tokens hold many spaces; if they are sentences or documents, split them")


def token_too_long(name: str) -> InputError:
    """Return the error which says that the document `name` has a token that is too long."""
    return InputError(
        f"{name} has a token of over {MAX_TOKEN_BYTES:,} bytes; put spaces between its words"
    )


def _with_last_line_end(pieces: Iterable[str]) -> Iterator[str]:
    """Yield the pieces of a text, and then a line end if its last line lacks one."""
    last = "\n"
    for piece in pieces:
        last = piece[-1:] or last
        yield piece
    if last != "\n":
        yield "\n"


def _whole_words(pieces: Iterable[AnyStr], name: str) -> Iterator[AnyStr]:
    """Yield the same text in new pieces, with short ones joined and none ending inside a word."""
    held = None
    for piece in pieces:
        held = piece if held is None else held + piece
        if len(held) >= BLOCK_BYTES // 8:
            unfinished = 0 if held[-1:].isspace() else len(held.rsplit(None, 1)[-1])
            if unfinished > MAX_TOKEN_BYTES:
                raise token_too_long(name)
            yield held[: len(held) - unfinished]
            held = held[len(held) - unfinished :]
    if held:
        yield held


def _encode(text: str) -> bytes:
    """Return `text` as UTF-8. Half a surrogate pair is no character, and is replaced."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        notice("put \ufffd for half a surrogate pair in the text")
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").encode()
