"""Turn word classes into features for a tagger.

The features are prefixes of a class's path (Turian et al. 2010), and the classes that are left by
cuts of the tree (Derczynski and Chester 2016).
"""

from collections.abc import Iterable
from typing import TypeAlias

from wordclust.classes.hierarchy import Hierarchy, require_class_tree
from wordclust.runtime.reporting.arguments import require_kind, whole_number
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.runtime.reporting.progress import notice

DEFAULT_PREFIXES = (4, 6, 10, 20)
Features: TypeAlias = dict[str, str]

_PREFIXES = Option("--prefixes")
_CUTS = Option("--cuts")


class FeatureTables:
    """FeatureTables computes the tagger features of k classes, and keeps them for later calls.

    `tree` and `bits` are those of the WordClasses.
    """

    def __init__(self, k: int, tree: Hierarchy | None, bits: list[str] | None) -> None:
        self._k, self._tree, self._bits = k, tree, bits
        self._tables: dict[tuple[tuple[int, ...], ...], list[Features]] = {}

    def by_class(self, prefixes: Iterable[int], cuts: Iterable[int]) -> list[Features]:
        """Return a dictionary of features for each class, as `WordClasses.features` describes."""
        require_kind(_PREFIXES, prefixes, Iterable, "a list of integers")
        require_kind(_CUTS, cuts, Iterable, "a list of integers")
        choice = tuple(prefixes), tuple(cuts)
        if choice not in self._tables:
            columns = {f"prefix{length}": self._prefixes(length) for length in choice[0]}
            columns |= {f"cut{k}": self._cut(k) for k in choice[1]}
            columns = columns or {"class": list(map(str, range(self._k)))}
            rows = zip(*columns.values(), strict=True)
            self._tables[choice] = [dict(zip(columns, row, strict=True)) for row in rows]
        return self._tables[choice]

    def _prefixes(self, length: int) -> list[str]:
        length = whole_number(Message("each of ", _PREFIXES), length, 1)
        return [path[:length] for path in self._bits or require_class_tree(self._tree).paths()]

    def _cut(self, k: int) -> list[str]:
        tree = require_class_tree(self._tree)
        groups = tree.cut(whole_number(Message("each of ", _CUTS), k, 1))
        mention_cut_by_depth(tree, self._bits, k)
        return list(map(str, groups.tolist()))


def mention_cut_by_depth(tree: Hierarchy, bits: list[str] | None, k: int) -> None:
    """Give a notice if a cut to k classes must go by depth, since the order of merges is unknown.

    That is so for a tree read from a file of paths (`bits`), whose heights are whole numbers.
    """
    heights = tree.linkage[:, 2]
    if bits is not None and k < len(tree) and ((heights >= 1) & (heights % 1 == 0)).all():
        notice(
            f"a paths file keeps no order of merges, so the cut at {k} goes by depth; ",
            "use a json file, from ",
            Option("cluster", in_python="cluster_words"),
            " or from ",
            Option("convert --corpus", in_python="complete_classes"),
        )
