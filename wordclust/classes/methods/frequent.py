"""Let a method that can cluster only the frequent words give a class to every word.

A method that needs a table of all pairs clusters only `frequent_words`. Then `place_others` gives
each other word to its nearest cluster.
"""

import numpy as np
from scipy import sparse

from wordclust.runtime.numeric.arrays import Ints, Matrix
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import inform, track
from wordclust.text.corpus.corpus import CorpusOrCounts
from wordclust.vectors.matrices import unit_rows
from wordclust.vectors.products import dot_products

_CELLS_AT_ONCE = 1 << 22


def frequent_words(text: CorpusOrCounts, k: int, top: int | None, per_class: int = 2) -> Ints:
    """Return the ids of the `top` most frequent words, which are to be clustered into k classes.

    By default `top` is `per_class` × k, and at least 300. Raises InputError if it is below k.
    """
    if top is None:
        top = max(300, per_class * k)
    elif (top := whole_number(Option("--top"), top)) < k:
        raise InputError(
            f"cannot make {k:,} classes from the top {top:,} words; raise ", Option("--top")
        )
    return text.vocabulary.most_frequent(top)


def place_others(vectors: Matrix, ids: Ints, labels: Ints) -> Ints:
    """Return a class for every word, given the `labels` of the frequent words `ids`.

    `vectors` has a row for every word. Each word outside `ids` joins the cluster whose mean vector
    has the highest cosine with its own. A word that shares no context with any cluster joins that
    of the last of `ids`, which is the rarest.
    """
    everyone = np.full(vectors.shape[0], -1)
    everyone[ids] = labels
    others = np.flatnonzero(everyone < 0)
    if not len(others):
        return everyone
    inform(
        f"clustered the {len(ids):,} most frequent words (",
        Option("--top"),
        f"); each of the other {len(others):,} joins its nearest cluster",
    )
    members = sparse.csr_array((np.ones(len(ids)), (labels, np.arange(len(ids)))))
    centres = unit_rows(members @ vectors[ids])
    step = max(1, _CELLS_AT_ONCE // centres.shape[0])
    for start in track(range(0, len(others), step), "placing words"):
        words = others[start : start + step]
        cosines = dot_products(vectors[words], centres)
        everyone[words] = np.where(cosines.any(axis=1), cosines.argmax(axis=1), labels[-1])
    return everyone
