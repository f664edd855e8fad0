"""Read and write OpenNLP's format for Brown clusters, whose lines have a word and its path.

No counts are written, since OpenNLP would then drop every word seen five times or fewer.
"""

from wordclust.classes.word_classes import WordClasses
from wordclust.files.lists import Row
from wordclust.formats.paths import classes_with_paths, is_whole_tree
from wordclust.formats.rows import ANYTHING, columns


def dump(classes: WordClasses) -> str:
    """Return the text of an OpenNLP file, with a word and its class's path on each line."""
    paths = enumerate(classes.class_paths)
    return "".join(f"{word}\t{path}\n" for label, path in paths for word in classes.members(label))


def parse(rows: list[Row]) -> WordClasses:
    """Return the WordClasses in the rows of an OpenNLP file. Raises BadRowError for other rows."""
    words, paths = columns(rows, [ANYTHING, "[01]+"], "a word and its bits")
    return classes_with_paths(rows, words, paths, None)


def is_likely(rows: list[Row]) -> bool:
    """Return whether the rows are more likely to be in OpenNLP's format than in `tsv`.

    Both have two columns. But class numbers, unless they are just 0 and 1, would not be the paths
    of a whole tree.
    """
    if any(len(row.fields) != 2 or row.fields[1].strip("01") for row in rows):
        return False
    bits = sorted({row.fields[1] for row in rows})
    return len(bits) > 2 and is_whole_tree(bits)
