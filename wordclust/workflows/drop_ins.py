"""Make classes as the programs wcluster and mkcls do, from words that are read byte for byte."""

from itertools import compress
from pathlib import Path

import numpy as np

from wordclust.classes.build import cluster_words
from wordclust.classes.hierarchy import Hierarchy
from wordclust.classes.word_classes import WordClasses, with_tree
from wordclust.cluster.brown import brown
from wordclust.counting import count_sources
from wordclust.formats.mkcls import FIRST_CLASS, RARE_CLASS
from wordclust.runtime.machine.process_state import one_blas_thread
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.counting.counts import BigramCounts
from wordclust.text.numbering import BREAK
from wordclust.text.reading import Reading

_DELIMITER = "$#$"  # wcluster takes it for a gap in the text, not for a word


def wcluster_classes(path: Path, k: int, min_count: int, restrict: Path | None) -> WordClasses:
    """Return the k Brown classes that wcluster would make of the text at `path`.

    Words seen fewer than `min_count` times are left out, and so are those that the text `restrict`
    lacks. They take their bigrams with them, so their neighbours do not become adjacent.
    """
    text = count_sources(path, Reading(verbatim=True, continuous=True))
    allowed = count_sources(restrict, Reading(verbatim=True)) if restrict else text
    wanted, counts = set(allowed.words) - {_DELIMITER}, text.vocabulary.counts
    kept = np.flatnonzero((counts >= min_count) & [word in wanted for word in text.words])
    if not len(kept):
        raise InputError(
            f"no word of {path} is left; check ",
            Option("--min-occur"),
            " and ",
            Option("--restrict"),
        )
    labels, linkage = brown(text.matrix[kept][:, kept], min(k, len(kept)), counts=counts[kept])
    words = [text.words[each] for each in kept.tolist()]
    return with_tree(WordClasses(words, labels, counts[kept]), Hierarchy(linkage))


@one_blas_thread()
def mkcls_classes(path: Path, k: int, *, min_count: int, effort: int, seed: int) -> dict[str, int]:
    """Cluster the text at `path` by `exchange`, and return each word's class as mkcls numbers it.

    Words seen fewer than `min_count` times share a class and never move. As neighbours they count
    together with the sentence boundary.
    """
    text = count_sources(path, Reading(verbatim=True))
    is_frequent = text.pairs.sum(axis=0) >= min_count
    is_frequent[BREAK] = False
    words = list(compress(text.spellings, is_frequent[1:]))
    class_of = dict.fromkeys(text.spellings, RARE_CLASS)
    if not words:
        return class_of
    numbers = np.where(is_frequent, is_frequent.cumsum(), BREAK)
    classes = cluster_words(
        BigramCounts(words, regroup(text.pairs, numbers, len(words) + 1), text.reading),
        min(k, len(words)),  # Moses goes on after an error, so it must get a file
        method="exchange",
        effort=effort,
        spelling=0,
        seed=seed,
    )
    return class_of | {word: FIRST_CLASS + label for word, label in classes.items()}
