"""Split a word's tokens into uses, by the classes around them.

    P(neighbours | word) = Σ over classes c of share(c) · Π over the neighbours of P(neighbour | c)

This is Manning and Schütze's soft assignment, and EM fits the shares. Each factor has a power, so
that the two adjacent classes count for more than the two beyond them.
"""

from functools import reduce

import numpy as np

from wordclust.runtime.numeric.arrays import Floats, Ints

OFFSETS = (-1, 1, -2, 2)  # the neighbours' positions, relative to the token
MOST_USES = 4

# These were chosen by agreement with the part-of-speech tags of the Brown corpus and of 1984.
_ADJACENT_POWER = 1.6
_POWERS = (_ADJACENT_POWER, _ADJACENT_POWER, 1.0, 1.0)
_LEAST_SHARE = 1 / 6
_ALIKE = 0.8  # the overlap of two classes' neighbours that makes them one use
_OWN_SMOOTHING = 30.0

_FEWEST_TOKENS = 3  # that each use needs, if there is more than one
_NEGLIGIBLE_SHARE = 0.01  # a class with a lower share plays no part
_FITTED_TOKENS = 1500
_STEPS, _OWN_STEPS = 30, 3


def factors_of(probabilities: Floats) -> Floats:
    """Raise each P(neighbour's class | class) to its offset's power. OFFSETS is the first axis."""
    return np.array([each**power for each, power in zip(probabilities, _POWERS, strict=True)])


def split_tokens(neighbours: Ints, factors: Floats) -> tuple[Ints, list[Ints]]:
    """Sort a word's tokens into uses, by the classes of their neighbours.

    `neighbours` has those classes, with the shape (OFFSETS, tokens). `factors` comes from
    `factors_of`, and has the shape (OFFSETS, classes, neighbours). Returns the number of each
    token's use, and for each use the classes that explain it, the largest share first.
    """
    sample = neighbours[:, :: 1 + neighbours.shape[1] // _FITTED_TOKENS]
    labels, shares = _fit_shares(_likelihoods(sample, factors))
    groups = _grouped(shares, factors[:2, labels] ** (1 / _ADJACENT_POWER))
    joint = _likelihoods(neighbours, factors[:, labels]) * shares[:, None]
    by_group = np.array([joint[group].sum(axis=0) for group in groups])
    shown = _worth_showing(by_group)
    return _final_uses(by_group[shown], neighbours[:2]), [labels[groups[each]] for each in shown]


def _likelihoods(neighbours: Ints, factors: Floats) -> Floats:
    """Return the likelihood of each token's neighbours under each class, as (classes, tokens)."""
    pairs = zip(neighbours, factors, strict=True)
    return reduce(np.multiply, (of_each[:, own] for own, of_each in pairs))


def _fit_shares(likelihoods: Floats) -> tuple[Ints, Floats]:
    """Fit each class's share of a word's tokens by EM, from (classes, tokens) likelihoods.

    Returns the classes whose share is not negligible, the largest first, and their shares.
    """
    shares = np.full(len(likelihoods), 1 / len(likelihoods))
    for _ in range(_STEPS):
        shares *= likelihoods @ (1 / (shares @ likelihoods)) / likelihoods.shape[1]
    labels = np.argsort(-shares, kind="stable")[
        : max(1, np.count_nonzero(shares > _NEGLIGIBLE_SHARE))
    ]
    return labels, shares[labels]


def _grouped(shares: Floats, adjacent: Floats) -> list[list[int]]:
    """Group the classes that have similar neighbours, and return each group's indices in `shares`.

    `adjacent` has each class's distributions of left and of right neighbours. The two groups with
    the highest mean overlap, weighted by `shares`, are joined until no overlap reaches _ALIKE.
    """
    lefts, rights = np.sqrt(adjacent)
    overlaps = (lefts @ lefts.T) * (rights @ rights.T)  # Bhattacharyya's coefficient
    groups = [[index] for index in range(len(shares))]
    members = np.diag(shares)
    while len(groups) > 1:
        weights = members / members.sum(axis=1, keepdims=True)
        between = np.triu(weights @ overlaps @ weights.T, 1)
        first, second = np.unravel_index(between.argmax(), between.shape)
        if between[first, second] < _ALIKE:
            break
        groups[first] = sorted(groups[first] + groups.pop(second))
        members[first] += members[second]
        members = np.delete(members, second, axis=0)
    return groups


def _worth_showing(joint: Floats) -> Ints:
    """Return the indices of the groups of classes that win enough tokens to count as uses.

    `joint` scores each token under each group, as (groups, tokens). The group with the fewest
    tokens gives them up to the others, until at most MOST_USES are left and none has too few.
    """
    least = max(_LEAST_SHARE * joint.shape[1], _FEWEST_TOKENS)
    left = np.arange(len(joint))
    while len(left) > 1:
        tokens = np.bincount(joint[left].argmax(axis=0), minlength=len(left))
        if len(left) <= MOST_USES and tokens.min() >= least:
            break
        left = np.delete(left, tokens.argmin())
    return left


def _final_uses(joint: Floats, adjacent: Ints) -> Ints:
    """Return each token's likeliest use, refined by the neighbours of the word's other tokens.

    `joint` has the first scores, as (uses, tokens). `adjacent` has the classes of each token's left
    and right neighbours. A token is drawn toward a use whose other tokens have the same ones.
    """
    degrees = joint / joint.sum(axis=0)
    for _ in range(_OWN_STEPS if len(joint) > 1 else 0):
        scores = np.sqrt(joint)
        for own in adjacent:
            others = np.array([np.bincount(own, row)[own] - row for row in degrees])
            smoothing = _OWN_SMOOTHING * np.bincount(own)[own] / len(own)
            scores *= (others + smoothing) / (degrees.sum(axis=1, keepdims=True) + _OWN_SMOOTHING)
        degrees = scores / scores.sum(axis=0)
    return degrees.argmax(axis=0)
