"""Find the uses (patterns of neighbours) of the frequent words, for the report's page."""

from dataclasses import replace
from typing import Any

from wordclust.classes.uses import UseFinder
from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.reporting.progress import track
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.quoting import evenly, quoted
from wordclust.text.reading import MARKERS, UNKNOWN
from wordclust.views.concordance import page_line

_WORDS = 300
_FEWEST_TOKENS = 10
_MOST_CLASSES = 100  # more classes are slower, and separate the uses no better
MOST_LINE_BYTES = 1_500_000
_LONGEST_LINE, _AROUND_A_LINE = 500, 15  # in bytes


def uses_data(
    corpus: Corpus, classes: WordClasses, ids: dict[str, int], examples: int
) -> tuple[dict[int, list[dict[str, Any]]], int]:
    """Return the uses of each frequent word by its id in the page, and the size of their lines.

    Each use quotes up to `examples` lines of the corpus. The size is a rough count of bytes. Once
    it nears MOST_LINE_BYTES, the remaining, rarer words get no lines.
    """
    finder = UseFinder(
        corpus, replace(classes, custom_names=None).cut(min(classes.k, _MOST_CLASSES))
    )
    vocabulary = corpus.vocabulary
    frequent = [
        word
        for index in vocabulary.most_frequent(_WORDS).tolist()
        if vocabulary.counts[index] >= _FEWEST_TOKENS
        if (word := vocabulary.words[index]) != UNKNOWN and word in ids
    ]
    data: dict[int, list[dict[str, Any]]] = {}
    size = 0
    with_boundary = ids | dict.fromkeys(MARKERS, len(ids))
    for word in track(frequent, "finding uses"):
        data[ids[word]] = []
        for use in finder.uses([word]):
            room = max(0, MOST_LINE_BYTES - size) // _LONGEST_LINE
            starts = evenly(use.starts, min(examples, room))
            lines = list(map(page_line, quoted(corpus, starts, 1, hides_folders=True)))
            size += sum(len("".join(line).encode()) + _AROUND_A_LINE for line in lines)
            lists = {"like": use.like, "left": use.left, "right": use.right}
            shown = {
                name: [with_boundary[each] for each in words if each in with_boundary]
                for name, words in lists.items()
            }
            data[ids[word]].append({"share": round(use.share, 3), **shown, "lines": lines})
    return data, size
