"""Read and write SRILM's class files: each line has a class, P(word | class) and the word."""

import re
from collections import Counter, defaultdict

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.files.lists import Row
from wordclust.formats.rows import (
    ANYTHING,
    BadRowError,
    classes_of,
    columns,
    kept_file_labels,
    require_counts,
)
from wordclust.runtime.reporting.progress import notice

_PROBABILITY = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


def dump(classes: WordClasses) -> str:
    """Return the text of an SRILM class file, with probabilities from the words' counts."""
    counts, lines = require_counts(classes, "srilm"), []
    names = kept_file_labels(classes) or [f"CLASS-{label + 1:05}" for label in range(classes.k)]
    for name, ids in zip(names, classes.word_ids, strict=True):
        weights = counts[ids] if counts[ids].any() else np.ones(len(ids))
        lines += [
            f"{name} {probability:.10g} {classes.words[each]}\n"
            for each, probability in zip(ids.tolist(), weights / weights.sum(), strict=True)
        ]
    return "".join(lines)


def parse(rows: list[Row], is_requested: bool = False) -> WordClasses:
    """Return the WordClasses in the rows of an SRILM file. Raises BadRowError for other rows.

    Rows with no probability look like `tsv`. So they are accepted only if `is_requested`, which
    means that the user asked for this format.
    """
    if is_requested:  # SRILM's manual lets the probabilities be left out
        sizes = Counter(row.fields[0] for row in rows)
        rows = [
            Row(
                line,
                [fields[0], str(1 / sizes[fields[0]]), fields[1]] if len(fields) == 2 else fields,
            )
            for line, fields in rows
        ]
    layout = "a class, a probability and a word"
    names, probabilities, words = columns(rows, [ANYTHING, _PROBABILITY, ANYTHING], layout)
    totals: dict[str, float] = defaultdict(float)
    for name, probability in zip(names, probabilities, strict=True):
        totals[name] += float(probability)
    for row, probability in zip(rows, probabilities, strict=True):
        if float(probability) > 1:
            raise BadRowError(row.line, f"{probability} is no probability")
    if odd := next((name for name, total in totals.items() if abs(total - 1) > 0.02), None):
        if not is_requested and all(re.fullmatch(_PROBABILITY, word) for word in words):
            raise BadRowError(rows[0].line, f"a line has {layout}")  # these are counts, in tsv
        notice(f"the probabilities of the class {odd} sum to {totals[odd]:.3g}; they are not used")
    return classes_of(rows, words, names, None)
