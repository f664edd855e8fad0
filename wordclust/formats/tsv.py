"""Read and write the `tsv` format of mkcls, clustercat and GIZA++: a word and its class a line.

clustercat may add the word's count as a third column.
"""

from dataclasses import replace

from wordclust.classes.word_classes import WordClasses
from wordclust.files.lists import Row
from wordclust.formats import class_csv
from wordclust.formats.rows import ANYTHING, COUNT, classes_of, columns, kept_file_labels
from wordclust.text.reading import MARKERS

_NUMBER = r"-?[0-9]+(?:\.0)?"


def dump(classes: WordClasses) -> str:
    """Return the text of a `tsv` file, with a word and its class on each line.

    Custom names need a header and a third column, so classes that have them go through `class_csv`.
    """
    if classes.custom_names:
        return class_csv.dump(replace(classes, tree=None, counts=None), "excel-tab")
    names = enumerate(kept_file_labels(classes) or range(classes.k))
    return "".join(f"{word}\t{name}\n" for label, name in names for word in classes.members(label))


def parse(rows: list[Row]) -> WordClasses:
    """Return the WordClasses in the rows of a `tsv` file. Raises BadRowError for other rows."""
    rows = [row for row in rows if row.fields[0] not in MARKERS]
    counts = None
    if rows and len(rows[0].fields) == 3:
        layout = "a word, a class number and a count"
        words, names, counts = columns(rows, [ANYTHING, _NUMBER, COUNT], layout)
    else:
        # Classes may have names, such as tags, but a name among numbers is damage.
        numbered = 2 * sum(row.fields[-1].isdigit() for row in rows) > len(rows)
        pattern = _NUMBER if numbered else ANYTHING
        words, names = columns(rows, [ANYTHING, pattern], "a word and its class")
    return classes_of(rows, words, names, counts)
