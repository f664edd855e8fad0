"""Heights for a tree of classes whose merges were chosen by some other measure."""

import numpy as np

from wordclust.classes.alignment import class_bigrams
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.entropy import total_bits
from wordclust.runtime.reporting.progress import track
from wordclust.text.corpus.corpus import CorpusOrCounts


def with_information_heights(text: CorpusOrCounts, labels: Ints, linkage: Floats) -> Floats:
    """The same merges of classes, each as high as the bits of mutual information lost so far."""
    k = len(linkage) + 1
    joint = class_bigrams(text, labels, k).astype(np.float64).toarray()
    total = joint.sum() or 1
    slots, losses = list(range(k)), []
    for left, right in track(linkage[:, :2].astype(np.int64).tolist(), "measuring merges"):
        slots.append(slots[left])
        losses.append(sum(_add_row(side, slots[left], slots[right]) for side in (joint, joint.T)))
    heights = np.cumsum(np.maximum(losses, 0)) / total
    return np.column_stack([linkage[:, :2], heights, linkage[:, 3]])


def _add_row(joint: Floats, kept: int, gone: int) -> float:
    """Add one row to another, and return the rise in the entropy of the column given the row."""
    apart = total_bits(joint[kept]) + total_bits(joint[gone])
    joint[kept] += joint[gone]
    joint[gone] = 0
    return total_bits(joint[kept]) - apart
