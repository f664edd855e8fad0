"""Two ways to choose the number of classes."""

from collections.abc import Mapping

import numpy as np

_LEAST_BEND = 0.01  # of the curve's whole change


def elbow(curve: Mapping[int, float]) -> int | None:
    """The k after which more classes buy much less, on a rising or a falling curve.

    It is the point that lies farthest beyond the straight line between the curve's ends
    (Satopää and others 2011). There is none with under three points, or without such a bend.
    """
    ks = sorted(curve)
    if len(ks) < 3 or curve[ks[0]] == curve[ks[-1]]:
        return None
    points = np.array([(k, curve[k]) for k in ks])
    spent, gained = ((points - points[0]) / (points[-1] - points[0])).T
    bends = gained - spent
    return ks[bends.argmax()] if bends.max() >= _LEAST_BEND else None


def recommended_k(perplexities: Mapping[int, float]) -> int:
    """The k with the lowest perplexity on held-out text. Of equals, it is the smallest."""
    return min(sorted(perplexities), key=perplexities.__getitem__)
