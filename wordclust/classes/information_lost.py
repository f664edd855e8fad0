"""Measure the merges of any tree of classes by the mutual information that they lose."""

import numpy as np

from wordclust.classes.alignment import class_bigrams
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.entropy import total_bits
from wordclust.runtime.reporting.progress import track
from wordclust.text.corpus.corpus import CorpusOrCounts


def with_information_heights(text: CorpusOrCounts, labels: Ints, linkage: Floats) -> Floats:
    """Return the linkage of a tree of classes, with the information lost as its heights.

    A merge's height is the bits of mutual information between adjacent classes that it and all
    earlier merges lose. `labels` has the class of each word of the text.
    """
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
    """Move the counts of row `gone` into row `kept`, and return the information that this loses.

    The loss is the rise in the entropy of the column given the row, in bits summed over all counts.
    """
    apart = total_bits(joint[kept]) + total_bits(joint[gone])
    joint[kept] += joint[gone]
    joint[gone] = 0
    return total_bits(joint[kept]) - apart
