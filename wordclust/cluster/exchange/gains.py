"""This module computes the gain in log-likelihood of putting one word in each of the classes.

With f(x) = x ln x and rise(n, c) = f(n + c) − f(n), let the word have c[side, d] neighbours of
class d, c[side] in all, and let n be the class bigrams without it. Then

    gain(a) = Σ over sides and d of rise(n[side, d, a], c[side, d])
            − Σ over sides of rise(n[side, TOTALS, a], c[side])

except that the one cell n[a, a] takes both sides' counts, and the word's repetitions, together.
"""

import numpy as np

from wordclust.cluster._shared.bigrams import AFTER, BEFORE
from wordclust.cluster.exchange.counts import STEPS_A_NAT, TOTALS, ClassBigrams, Profile, rise
from wordclust.runtime.compiling.jit import subroutine, vector_subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints

# Minimax fits on [0, 1], exact at both ends: of ln(1+x), and of the series in `_add_rises`.
_LOG1P = tuple(map(np.float32, (0.99946062, -0.49150747, 0.28807449, -0.13417476, 0.0312943)))
_SERIES = tuple(map(np.float32, (0.14364498, 0.11653969, 0.04666815)))
_FLAT_BELOW = np.float32(0.1)  # keeps a high power from underflowing, which is slow
_LN2 = np.float32(np.log(2))
# A 32-bit float is 2^(its exponent bits − 127) × 1.(its 23 fraction bits).
_FRACTION_BITS, _FRACTION_MASK, _EXPONENT_BIAS, _BITS_OF_ONE = 23, 0x7FFFFF, 127, 0x3F800000


@subroutine
def bigram_gains(
    classes: ClassBigrams, profile: Profile, home: np.int64, loops: int, gains: Floats
) -> None:
    """Fill `gains` with the approximate gain in log-likelihood of putting one word in each class.

    `profile` has the word's neighbours, `home` is its present class, and it follows itself `loops`
    times. Threads share the counts, so the word cannot be taken out of `home`. The first step
    leaves it there, and the others mend the few cells where that matters.
    """
    f, n, c = classes.f, classes.n, profile.counts
    for a in range(len(gains)):
        gains[a] = 0.0
    # 1. gain(a) = Σ rise(n[side, d, a], c[side, d]) − Σ rise(n[side, TOTALS, a], c[side]).
    #    Home's counts already hold the word, so its gain is what leaving would lose.
    leaving = rise(f, n[AFTER, home, home], -(c[AFTER, home] + c[BEFORE, home] + loops))
    for side in range(2):
        for d in profile.touched[side, : profile.sizes[side]]:
            _add_rises(gains, classes.n32[side, d], classes.steps[side, d], c[side, d], 1.0)
            if d != home:
                cell = max(int(classes.n32[side, d, home]), c[side, d])  # n32's is in cache
                leaving += rise(f, cell, -c[side, d])
        total = profile.totals[side]
        if total > 0:
            _add_rises(gains, classes.n32[side, TOTALS], classes.steps[side, TOTALS], total, -1.0)
            leaving -= rise(f, n[side, TOTALS, home], -total)

    # 2. n[side, home, a] still holds the word's own c[other side, a] bigrams with class a:
    #    rise(cell, c[side, home]) should have been rise(cell − c[other side, a], c[side, home]).
    for side in range(2):
        other, to_home = 1 - side, c[side, home]
        if to_home > 0:
            for a in profile.touched[other, : profile.sizes[other]]:
                if a != home:
                    cell = n[side, home, a]
                    gains[a] += rise(f, cell - c[other, a], to_home) - rise(f, cell, to_home)

    # 3. n[a, a] rose once for each side, where it should rise once for both and the loops.
    if loops > 0:
        for a in range(len(classes.members)):
            gains[a] += _joint_rise(f, n[AFTER, a, a], c[AFTER, a], c[BEFORE, a], loops)
    else:
        for a in profile.touched[AFTER, : profile.sizes[AFTER]]:
            if c[BEFORE, a] > 0:
                gains[a] += _joint_rise(f, n[AFTER, a, a], c[AFTER, a], c[BEFORE, a], loops)
    gains[home] = -leaving


@subroutine
def _joint_rise(f: Floats, cell: int, after: int, before: int, loops: int) -> float:
    """Return the correction to a gain for the cell n[a, a], which takes three counts at once.

    It is rise(cell, after + before + loops) − rise(cell, after) − rise(cell, before).
    """
    return rise(f, cell + before, after + loops) - rise(f, cell, after)


@vector_subroutine
def _add_rises(gains: Floats, row: Floats, steps: Ints, c: int, sign: float) -> None:
    """Add sign · rise(n, c) to `gains` for each class's count n in `row`, to within 0.003·c.

    rise(n, c) is f(n + c) − f(n) for f(x) = x ln x, and `steps` has it ready for c = 1. With
    m = n + c/2 and z = c/2m, it is c·(ln m + 1 − z²/6 − z⁴/20 − …), which suffers no cancellation
    in 32 bits. The logarithm is written out because a call would not vectorise.
    """
    one, half, weight = np.float32(1), np.float32(c / 2), np.float32(sign * c)
    if c == 1:
        for a in range(len(gains)):
            gains[a] += np.float32(sign / STEPS_A_NAT) * np.float32(steps[a])
        return
    for a in range(len(gains)):
        m = row[a] + half
        z2 = (half / m) ** 2
        steep = (max(z2, _FLAT_BELOW) ** 4) ** 4
        series = z2 * _SERIES[0] + z2**2 * _SERIES[1] + steep * _SERIES[2]
        # m = 2^exponent · (1 + x), so ln m = ln(1 + x) + exponent · ln 2.
        bits = np.float32(m).view(np.int32)
        x = np.int32(bits & _FRACTION_MASK | _BITS_OF_ONE).view(np.float32) - one
        exponent = np.int32((bits >> _FRACTION_BITS) - _EXPONENT_BIAS)
        log = x * (_LOG1P[0] + x * (_LOG1P[1] + x * (_LOG1P[2] + x * (_LOG1P[3] + x * _LOG1P[4]))))
        log += np.float32(exponent) * _LN2
        gains[a] += weight * (log + one - series)
