"""Give `<unk>` back the probability that mixing takes from it.

A decoder's penalty for unknown words is tuned to the base model's probability of `<unk>`. Mixing
lowers that probability, often a thousandfold: the base shares it with the words that it lacks, and
class models give it little. So a share e of every history's probability is set aside for `<unk>`:

    P(w | h) = (1 − e) · the mixture's P(w | h) + (e if w is <unk>)
    e        = scale · the product of one word model's back-off weights for h

The back-off weights make e follow the history as that word model's own `<unk>` does.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.mixture.component import LN_BACKOFF
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

_MOST = 0.5  # back-off weights can be above 1, and the other words must keep something


class UnknownFloor(NamedTuple):
    """An UnknownFloor says how much probability a mixture sets aside for `<unk>`."""

    row: int  # the word model whose back-off weights it follows
    scale: float
    unknown: int  # the symbol of `<unk>`
    symbols: int  # the size of the vocabulary; higher numbers are the endings of unseen words

    def added_to(self, weights: Floats, evidence: Floats) -> Floats:
        """Return the models' `weights` times 1 − e, with e as one more row below them.

        `evidence` is that of the mixture's Estimates at the same positions.
        """
        shares = np.minimum(self.scale * backoff_products(evidence[self.row]), _MOST)
        return np.vstack([weights * (1 - shares), shares])

    def applies_to(self, symbols: Ints) -> Flags:
        """Return which of the symbols are predicted as `<unk>`."""
        return (symbols == self.unknown) | (symbols >= self.symbols)


def backoff_products(evidence: Floats) -> Floats:
    """Return the product of a word model's back-off weights at each position, from its evidence."""
    return np.exp(evidence[:, LN_BACKOFF].sum(axis=0, dtype=float))
