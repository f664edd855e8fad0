"""Read and write wcluster's `paths` format, whose lines have a class's path, a word and a count.

A path is the string of bits that leads from the root of the tree to the class.
"""

from dataclasses import replace
from itertools import pairwise

from wordclust.classes.hierarchy import Hierarchy, hierarchy_of, shared_prefix
from wordclust.classes.word_classes import WordClasses
from wordclust.files.lists import Row
from wordclust.formats.rows import ANYTHING, COUNT, classes_of, columns, require_counts
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice


def dump(classes: WordClasses) -> str:
    """Return the text of a `paths` file, with the classes in the order of their tree."""
    paths, counts = classes.class_paths, require_counts(classes, "paths").tolist()
    return "".join(
        "".join([f"{path}\t{classes.words[each]}\t{counts[each]}\n" for each in ids.tolist()])
        for path, ids in zip(paths, classes.word_ids, strict=True)
    )


def parse(rows: list[Row]) -> WordClasses:
    """Return the WordClasses in the rows of a `paths` file. Raises BadRowError for other rows."""
    counts = None
    # Some tools leave the counts out. With numbers in the second column, that would be tsv.
    if len(rows[0].fields) == 2 and 2 * sum(row.fields[-1].isdigit() for row in rows) < len(rows):
        paths, words = columns(rows, ["[01]+", ANYTHING], "bits and a word")
    else:
        paths, words, counts = columns(rows, ["[01]+", ANYTHING, COUNT], "bits, a word and a count")
    return classes_with_paths(rows, words, paths, counts)


def classes_with_paths(
    rows: list[Row], words: list[str], paths: list[str], counts: list[str] | None
) -> WordClasses:
    """Build WordClasses, with the tree that the paths imply, from the columns of a class file."""
    classes = classes_of(rows, words, paths, counts, order=str)
    bits = list(classes.file_labels or ())
    return replace(classes, tree=_tree_by_depth(bits), bits=bits, file_labels=None)


def is_whole_tree(bits: list[str]) -> bool:
    """Return whether these sorted paths are all the leaves of a binary tree, and nothing else."""
    deepest = max(map(len, bits))
    is_full = sum(1 << deepest - len(path) for path in bits) == 1 << deepest
    return is_full and not any(following.startswith(path) for path, following in pairwise(bits))


def check_tree(bits: list[str], name: str) -> None:
    """Check that the sorted paths in the file `name` form a tree.

    Raises InputError if one path is a prefix of another, and gives a notice if leaves are missing.
    """
    for path, following in pairwise(bits):
        if following.startswith(path):
            raise InputError(
                f"{name} is no tree: the path {path} is also the start of {following}; "
                "a spreadsheet may have dropped the leading zeros"
            )
    if bits != ["0"] and not is_whole_tree(bits):
        notice(f"{name} lacks some branches of its tree; it may be truncated")


def _tree_by_depth(bits: list[str]) -> Hierarchy:
    """Build the tree whose leaves have these sorted paths, making the deepest merges first."""
    depths = [len(shared_prefix(*pair)) for pair in pairwise(bits)]
    joints = sorted(range(len(depths)), key=lambda joint: (-depths[joint], -joint))
    # Each run of joined leaves is known by its two ends.
    other_end, node_at = list(range(len(bits))), list(range(len(bits)))
    merges = []
    for joint in joints:
        first, last = other_end[joint], other_end[joint + 1]
        merges.append((node_at[joint], node_at[joint + 1]))
        other_end[first], other_end[last] = last, first
        node_at[first] = node_at[last] = len(bits) + len(merges) - 1
    deepest = max(depths, default=0)
    return hierarchy_of(merges, [deepest + 1.0 - depths[joint] for joint in joints])
