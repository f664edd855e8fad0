"""Read the words of a pronunciation dictionary, or of a plain list.

The dictionaries of CMUdict, Sphinx, Kaldi and flashlight all begin each line with a word. Whatever
follows it is of no use to a language model.
"""

import re

from wordclust.files.decode import read_word_list
from wordclust.files.lists import spreadsheet_rows
from wordclust.files.streams import PathLike, display_name
from wordclust.lm.editing.lexicon import with_usual_spellings
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.reading import Reading

_COMMENT = re.compile(r";;;|##+(\s|$)|#\s+[a-z]{4}")  # but "#" and "##ing" may be words
_EXACT = Reading(exact_tokens=True)
_VARIANT = re.compile(r"(?<=.)\(\d+\)$")  # as in read(2), a word's second pronunciation


def read_lexicon(path: PathLike, encoding: str | None) -> set[str]:
    """Return the words of the dictionary at `path`, for `within_lexicon`.

    Raises InputError if the file has no words, or has a line that begins with none.
    """
    words = []
    for line, cells in spreadsheet_rows(read_word_list(path, encoding), skipped=_COMMENT):
        if not (first := _EXACT.split(cells[0])):
            raise InputError(f"{display_name(path)}, line {line}: a line must begin with its word")
        words.append(_VARIANT.sub("", first[0]))
    if not words:
        raise InputError(f"{display_name(path)} has no words; a lexicon has one on each line")
    return with_usual_spellings(words)
