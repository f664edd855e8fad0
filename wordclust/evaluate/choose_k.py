"""Choose the number of classes, k, by a curve's elbow or by held-out perplexity."""

from collections.abc import Mapping

import numpy as np

_LEAST_BEND = 0.01  # as a share of the change from one end of the curve to the other


def elbow(curve: Mapping[int, float]) -> int | None:
    """Return the k at the elbow of a curve: the point after which more classes gain much less.

    `curve` maps each k to a measure, which may rise or fall. The elbow is the point that lies
    farthest beyond the straight line between the curve's ends (Satopää and others 2011). The result
    is None if there are fewer than three points, or if the curve has no such bend.
    """
    ks = sorted(curve)
    if len(ks) < 3 or curve[ks[0]] == curve[ks[-1]]:
        return None
    points = np.array([(k, curve[k]) for k in ks])
    spent, gained = ((points - points[0]) / (points[-1] - points[0])).T
    bends = gained - spent
    return ks[bends.argmax()] if bends.max() >= _LEAST_BEND else None


def recommended_k(perplexities: Mapping[int, float]) -> int:
    """Return the k with the lowest held-out perplexity, or the smallest such k in a tie."""
    return min(sorted(perplexities), key=perplexities.__getitem__)
