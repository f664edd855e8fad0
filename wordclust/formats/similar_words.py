"""Write a list of similar words as a table for a spreadsheet."""

from collections.abc import Sequence

from wordclust.classes.contexts.similar import Neighbour
from wordclust.formats.spreadsheets import csv_text, guarded


def dump(neighbours: Sequence[Neighbour], counts: Sequence[int], is_estimated: bool) -> str:
    """Return CSV with a row for each word, its similarity and its count.

    Counts that were estimated from an ARPA file are headed "weight", since they count no tokens.
    """
    rows = [
        (guarded(word), f"{similarity:.4f}", count)
        for (word, similarity), count in zip(neighbours, counts, strict=True)
    ]
    return csv_text([("word", "similarity", "weight" if is_estimated else "count"), *rows])
