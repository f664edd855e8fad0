"""Format contrasts for a terminal."""

from textwrap import fill

from wordclust.classes.contrast.detail import Contrast
from wordclust.classes.contrast.neighbours import NeighbourClass
from wordclust.classes.contrast.texts import TextContrast
from wordclust.views.concordance import concordance_rows, neighbour_label
from wordclust.views.contrast.wording import (
    KEY,
    SCALE,
    counted,
    headline,
    verdict_sentences,
    what_changed,
)
from wordclust.views.terminal import aligned, label, width

_PAGE = 100  # the width of a paragraph
_WORDS_ROOM = 34  # the width of one list of neighbours
_LONGEST_WORD = 20
_SIDES = {"left": "  just before", "right": "  just after"}


def contrast_text(contrast: Contrast) -> str:
    """Format the contrast of two words, or of one word in two texts, side by side."""
    names = [label(name) for name in contrast.names]
    kinds = {
        "Shared": contrast.shared,
        "Typical of the first": contrast.typical[0],
        "Typical of the second": contrast.typical[1],
    }
    totals = (counted(count, "token") for count in contrast.counts)
    rows = [["", *names], ["", *totals]]
    for title, classes in kinds.items():
        rows.append([title, "" if classes else "no class of neighbours stands out", ""])
        rows += [[_SIDES[each.side], *_cells(each, contrast.counts)] for each in classes]
    key = "Each row is one class of neighbours: its count, its share, and its commonest words."
    paragraphs = [fill(" ".join(verdict_sentences(contrast)), _PAGE), aligned(rows, left=3), key]
    for kind, pair in ("shared", contrast.shared_lines), ("own", contrast.typical_lines):
        for name, lines in zip(names, pair, strict=True):
            if lines:
                title = (
                    f"{name}, with {'shared' if kind == 'shared' else 'its typical'} neighbours:"
                )
                paragraphs.append("\n".join([title, *concordance_rows(lines)]))
    return "\n\n".join([*paragraphs, *map(_paragraph, contrast.notes)])


def _cells(neighbours: NeighbourClass, tokens: tuple[int, int]) -> list[str]:
    """Return for each of the two things its count in a class, its share and its words."""
    cells = []
    for count, words, total in zip(neighbours.counts, neighbours.words, tokens, strict=True):
        listed: list[str] = []
        for word, own in words.items():
            listed.append(f"{neighbour_label(word, _LONGEST_WORD)} {own:,}")
        while len(listed) > 1 and width(" · ".join(listed)) > _WORDS_ROOM:
            listed.pop()
        digits = len(f"{total:,}")
        cells.append(f"{count:>{digits},} {count / total:>4.0%}  {' · '.join(listed)}")
    return cells


def changes_text(contrast: TextContrast, names: tuple[str, str], top: int) -> str:
    """Format the `top` largest changes between two texts, which have these `names`."""
    texts = [
        [f"{which} text:", label(name, _PAGE), counted(tokens, "token")]
        for which, name, tokens in zip(("first", "second"), names, contrast.tokens, strict=True)
    ]
    paragraphs = [
        aligned(texts, left=2),
        *map(_paragraph, contrast.cautions),
        _paragraph(headline(contrast)),
    ]
    if differing := [each for each in contrast.words if each.differs][:top]:
        figures = [["word", "first", "second", "size"]]
        figures += [
            [label(each.word, _LONGEST_WORD), *(f"{n:,}" for n in each.counts), f"{each.size:.2f}"]
            for each in differing
        ]
        changes = [["rarer in the second", "commoner in the second"], *map(what_changed, differing)]
        rows = zip(aligned(figures).split("\n"), changes, strict=True)
        paragraphs.append(aligned([[start, *phrases] for start, phrases in rows], left=3))
        paragraphs.append(f"{KEY}\nSize is the change less what chance would give, {SCALE}.")
    return "\n\n".join([*paragraphs, _paragraph(contrast.method)] if contrast.words else paragraphs)


def _paragraph(sentences: str) -> str:
    return fill(label(sentences, len(sentences)), _PAGE)
