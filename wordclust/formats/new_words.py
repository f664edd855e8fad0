"""Read the file of `--add-words`. Tabs part each line's new word, example words and weight."""

import re

from wordclust.files.decode import read_word_list
from wordclust.files.lists import unquoted
from wordclust.files.streams import PathLike, display_name
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.new_words.adding import Examples, check_new_word
from wordclust.lm.new_words.bigrams import require_room
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice

_NUMBER = re.compile(r"[\d.]+")
_HEADER = re.compile(
    r'"?#?(new[ _])?(word|name|term|token)s?"?(\t"?(likes?|examples?( words)?|weights?)?"?)*', re.I
)
_LAYOUT = (
    "a line is one word; then perhaps a tab and known words that it is like; "
    "then perhaps a tab and a weight"
)


def with_word_list(model: LanguageModel, path: PathLike, encoding: str | None) -> LanguageModel:
    """Return a copy of the model that also has the new words that the file at `path` lists."""
    examples: Examples = {}
    weights: dict[str, float] = {}
    lines = enumerate(model.reading.normalise(read_word_list(path, encoding)).split("\n"), 1)
    rows = [(number, line.rstrip()) for number, line in lines if line.strip()]
    if len(rows) > 1 and _HEADER.fullmatch(rows[0][1]):
        where = f"{display_name(path)}, line {rows.pop(0)[0]}"
        notice(f"{where} is taken for a header; if it is a new word, move it further down")
    for number, line in rows:
        try:
            word, own, weight = _fields(line)
            check_new_word(model.symbols, word, own, weight)
            if len(own) == 1 and line.count("\t") == 1 and _NUMBER.fullmatch(own[0]):
                notice(f"{word!r} is taken to be like the word {own[0]}; a weight follows two tabs")
            elif "\t" not in line and re.search("[,;].", word):
                notice(f"{word!r} is taken for one word; tabs, not commas, part a line's fields")
            if (examples.setdefault(word, own), weights.setdefault(word, weight)) != (own, weight):
                raise InputError(f"{word!r} is listed already, with other examples or weight")
        except InputError as error:
            raise InputError(f"{display_name(path)}, line {number}: ", error.message) from None
    if not examples:
        raise InputError(f"{display_name(path)} has no words; {_LAYOUT}")
    require_room(sum(word not in model.symbols.ids for word in examples))
    return model.with_words(examples, weights)


def _fields(line: str) -> tuple[str, list[str], float]:
    """Split a line into its new word, its example words, and its weight, which is 1 by default."""
    word, examples, weight, *more = [
        "" if cell == '""' else unquoted(cell) for cell in f"{line}\t\t".split("\t")
    ]
    if len(word.split()) > 1:
        raise InputError(f"give each word of {word!r} its own line: {_LAYOUT}")
    if any(more) or not word.strip():
        raise InputError(_LAYOUT)
    try:
        return word.strip(), examples.split(), float(weight or 1)
    except ValueError:
        raise InputError(f"the weight of {word!r} must be a number, not {weight!r}") from None
