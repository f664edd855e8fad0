"""A word and its bits. Given counts too, OpenNLP drops every word seen five times or fewer."""

from wordclust.classes.word_classes import WordClasses
from wordclust.formats.paths import classes_with_paths, is_whole_tree
from wordclust.formats.rows import ANYTHING, Row, columns


def dump(classes: WordClasses) -> str:
    paths = enumerate(classes.class_paths)
    return "".join(f"{word}\t{path}\n" for label, path in paths for word in classes.members(label))


def parse(rows: list[Row]) -> WordClasses:
    words, paths = columns(rows, [ANYTHING, "[01]+"], "a word and its bits")
    return classes_with_paths(rows, words, paths, None)


def is_likely(rows: list[Row]) -> bool:
    """It is also a `tsv` file. Class numbers would not make a whole tree, unless just 0 and 1."""
    if any(len(row.fields) != 2 or row.fields[1].strip("01") for row in rows):
        return False
    bits = sorted({row.fields[1] for row in rows})
    return len(bits) > 2 and is_whole_tree(bits)
