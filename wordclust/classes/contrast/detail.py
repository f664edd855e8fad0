"""Put together what is shown of one contrast: its neighbours, its verdict and its lines of text."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wordclust.classes.contrast.chance import LEVEL
from wordclust.classes.contrast.neighbours import NeighbourClass, Table
from wordclust.runtime.numeric.arrays import Ints
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.quoting import Line, evenly, quoted

DEFAULT_EXAMPLES = 3
_CLASSES_A_SIDE = 3
_FEW_TOKENS = 20


@dataclass(frozen=True, repr=False)
class Contrast:
    """A Contrast says how two words, or one word in two texts, are used alike and differently.

    Each pair of values has one for the first of the two, and one for the second.

    names           what the two are called
    counts          their numbers of tokens
    overlap         for "left" and for "right", how far the classes of their neighbours are the
                    same, from 0 to 1
    shared          NeighbourClasses that are common beside both
    typical         for each, NeighbourClasses that are clearly commoner beside it
    shared_lines    for each, Lines of the text with the shared neighbours
    typical_lines   for each, Lines of the text with its typical neighbours
    size            how large the difference is beyond chance: 0 for none, and 1 for total
    p_value         how often dealing the text's parts at random gave so clear a difference
    differs         whether the difference is more than chance, at the 5% level
    notes           sentences on how it was judged, and on anything that could mislead

    `size` and `p_value` are None if there was too little to judge by.
    """

    names: tuple[str, str]
    counts: tuple[int, int]
    overlap: dict[str, float]
    shared: list[NeighbourClass]
    typical: tuple[list[NeighbourClass], list[NeighbourClass]]
    shared_lines: tuple[list[Line], list[Line]]
    typical_lines: tuple[list[Line], list[Line]]
    size: float | None
    p_value: float | None
    differs: bool
    notes: list[str]

    def __repr__(self) -> str:
        return f"<Contrast: {self.names[0]!r} against {self.names[1]!r}>"


class Verdict(NamedTuple):
    """A Verdict holds the result of a test for a difference, with sentences that explain it."""

    size: float | None
    p_value: float | None
    notes: list[str]


class Quotable(NamedTuple):
    """A Quotable holds occurrences of a word or a phrase, from which to choose lines of context."""

    corpus: Corpus
    ids: Ints  # the text in which the neighbours were counted, as `Corpus.ids` gives it
    starts: Ints  # positions in `ids`
    length: int
    offset: int = 0  # the position in `ids` at which the corpus begins
    hides_folders: bool = False

    def chosen(self, table: Table, columns: Ints, most: int) -> Ints:
        """Return at most `most` of the occurrences, taken from the table's `columns` in turn."""
        columns = columns[:most]
        chosen = np.zeros(0, np.int64)
        for number, column in enumerate(columns.tolist()):
            fresh = table.holds(column, self.ids, np.setdiff1d(self.starts, chosen), self.length)
            share = -((len(chosen) - most) // (len(columns) - number))
            chosen = np.append(chosen, evenly(fresh, share))
        return chosen

    def lines(self, starts: Ints) -> list[Line]:
        """Quote the occurrences that begin at these positions of `ids`."""
        starts = starts - self.offset
        return quoted(self.corpus, starts, self.length, hides_folders=self.hides_folders)


def contrast_of(
    names: tuple[str, str],
    table: Table,
    verdict: Verdict,
    quotables: tuple[Quotable, Quotable] | None,
    examples: int,
) -> Contrast:
    """Return the Contrast that a table shows, with up to `examples` lines of each kind for each."""
    shared, typical = table.shared(), (table.typical(0), table.typical(1))

    def described(columns: Ints) -> list[NeighbourClass]:
        return list(
            map(table.described, table.first_of_each_side(columns, _CLASSES_A_SIDE).tolist())
        )

    shared_lines: tuple[list[Line], list[Line]] = [], []
    typical_lines: tuple[list[Line], list[Line]] = [], []
    for which, quotable in enumerate(quotables if quotables and examples else ()):
        own = quotable.chosen(table, _listed(table, typical[which]), examples)
        typical_lines[which].extend(quotable.lines(own))
        others = quotable._replace(starts=np.setdiff1d(quotable.starts, own))
        shared_lines[which].extend(
            others.lines(others.chosen(table, _listed(table, shared), examples))
        )
    first, second = map(round, table.tokens.tolist())
    differs = verdict.p_value is not None and verdict.p_value <= LEVEL
    notes = list(verdict.notes)
    if verdict.p_value is not None and (fewest := min(first, second)) < _FEW_TOKENS:
        tokens = "1 token" if fewest == 1 else f"{fewest} tokens"
        notes.append(f"One of them has only {tokens}, which is too few to tell much.")
    return Contrast(
        names=names,
        counts=(first, second),
        overlap=table.overlaps(),
        shared=described(shared),
        typical=(described(typical[0]), described(typical[1])),
        shared_lines=shared_lines,
        typical_lines=typical_lines,
        size=verdict.size,
        p_value=verdict.p_value,
        differs=differs,
        notes=notes,
    )


def _listed(table: Table, columns: Ints) -> Ints:
    """Return those of the columns that a Contrast lists, in the order in which they came."""
    return columns[np.isin(columns, table.first_of_each_side(columns, _CLASSES_A_SIDE))]
