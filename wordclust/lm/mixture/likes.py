"""Where new words go: after the words that their likes follow.

    gain(new | b) = rate(new) · the mean over its likes of P(like | b) / P(like)

Only the last word b counts, so the total gain after each word can be worked out once. New words
with the same likes form a *group*, which shares that mean.
"""

import numpy as np
from scipy import sparse

from wordclust.lm.mixture.component import Continuations
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.vocabulary import NO_HISTORY
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.parallel.threads import thread_map

_CELLS_AT_ONCE = 1 << 19
_TINY = 1e-30


class Groups:
    """All symbols here are the `mixture`'s own."""

    def __init__(
        self, mixture: Mixture, likes: list[tuple[int, ...]], chances: Floats, histories: int
    ) -> None:
        """`chances` is P(symbol). There are so many `histories`: the symbols, and the endings."""
        self.lasts = np.append(np.arange(histories), NO_HISTORY).astype(np.int32)
        self._bigrams = mixture.shortened(2)
        self._weights = _class_weights(mixture, self.lasts)
        self._chances = chances
        sizes = np.array(list(map(len, likes)))
        symbols = np.concatenate(likes)
        shares = 1 / (np.repeat(sizes, sizes) * chances[symbols])
        starts = np.append(0, sizes.cumsum())
        self._likes = sparse.csr_array((shares, symbols, starts), shape=(len(likes), len(chances)))

    def ratios(self, groups: Ints, lasts: Ints) -> Floats:
        """The mean of the formula, for each group after its last word."""
        return self._sums(self._likes[groups], lasts)

    def total_after_each(self, rates: Floats) -> Floats:
        """Σ over the groups of rate · ratio, after each of `lasts`."""
        row = sparse.csr_array(rates[None]) @ self._likes
        parts = np.array_split(self.lasts, 1 + len(self.lasts) * row.nnz // _CELLS_AT_ONCE)
        totals = thread_map(lambda lasts: self._sums(row[np.zeros_like(lasts)], lasts), parts)
        return np.concatenate(totals)

    def _sums(self, rows: Sparse, lasts: Ints) -> Floats:
        """Σ over each row's words of its entry · P(word | the row's last word)."""
        words = rows.indices.astype(np.int32)
        asked = Continuations(lasts[:, None].copy(), rows.indptr.astype(np.int64), words)
        probabilities = self._bigrams.next_words(asked, self._weights.take(lasts, axis=1))
        is_bare = np.repeat(
            (lasts == NO_HISTORY) | (self._bigrams.order == 1), np.diff(asked.starts)
        )
        probabilities[is_bare] = self._chances[words[is_bare]]  # with no history, the ratio is 1
        return np.add.reduceat(probabilities * rows.data, rows.indptr[:-1])


def _class_weights(mixture: Mixture, lasts: Ints) -> Floats:
    """Class models alone, if there are any: they know a like's kind, and not its set phrases."""
    weights = mixture.weights_after(lasts[:, None])
    is_class = np.array([bool(each.classes) and each.order > 1 for each in mixture.models])
    if is_class.any():
        weights = (weights + _TINY) * is_class[:, None]
        weights /= weights.sum(axis=0)
    return weights
