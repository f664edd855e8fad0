"""This module says how likely a new word is after each word: as its example words are there.

    gain(new | b)  = rate(new) · ratio(new | b)
    ratio(new | b) = the mean over its example words of P(example | b) / P(example)

P(example | b) is that of the class models as bigrams, or of the word models if there are none.
The *rate* is the frequency of a rare word, times the new word's weight. The *gain* is the new
word's probability before `scoring.py` makes all the probabilities sum to 1. Only the last word b
counts, so the total gain after each word can be worked out once. New words with the same example
words form a *group*, which shares its ratios.
"""

import numpy as np
from scipy import sparse

from wordclust.lm.mixture.component import Continuations, Kind
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.ngram.occurrence import word_chances
from wordclust.lm.vocabulary import NO_HISTORY
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse, sums_by
from wordclust.runtime.parallel.threads import thread_map

_RARE = 30  # the percentile of the known words whose frequency a new word has
_CELLS_AT_ONCE = 1 << 19
_TINY = 1e-30


class Gains:
    """A Gains works out the new words' gains. All its symbols are those of the trained mixture.

    mixture    the trained mixture
    examples   each new word's example words
    weights    each new word's weight
    lasts      every symbol that can end a history, in order, and then NO_HISTORY
    """

    def __init__(
        self, mixture: Mixture, examples: list[tuple[int, ...]], weights: list[float], lasts: Ints
    ) -> None:
        self.frequencies = word_chances(mixture.listings())  # P(symbol)
        rare = np.percentile(self.frequencies[self.frequencies > 1e-20], _RARE)
        self.rates = rare * np.array(weights)
        groups = {own: number for number, own in enumerate(dict.fromkeys(examples))}
        self.group_of = np.array([groups[own] for own in examples])
        self._lasts = lasts
        self._bigrams = mixture.shortened(2)
        self._model_weights = _class_weights(mixture, lasts)
        self._divisors = np.maximum(self.frequencies, 1e-200)
        # (groups, symbols): a group's row, times the column P(symbol | b), is its ratio.
        sizes = np.array(list(map(len, groups)))
        symbols = np.concatenate(list(groups))
        shares = 1 / (np.repeat(sizes, sizes) * self._divisors[symbols])
        starts = np.append(0, sizes.cumsum())
        shape = len(groups), len(self._divisors)
        self._examples = sparse.csr_array((shares, symbols, starts), shape=shape)

    def after(self, lasts: Ints, words: Ints) -> Floats:
        """Return each new word's gain after its last symbol, averaged over the rows of `lasts`.

        `words` are indices among the new words, and `lasts` is (turns, words).
        """
        # Each pair of a last symbol and a group is packed into one number, to be scored only once.
        packed = lasts.astype(np.int64) << 32 | self.group_of[words]
        pairs, pair_of = np.unique(packed, return_inverse=True)
        ratios = self._sums(self._examples[pairs & 0xFFFFFFFF], (pairs >> 32).astype(np.int32))
        return self.rates[words] * ratios[pair_of].reshape(lasts.shape).mean(axis=0)

    def totals(self) -> Floats:
        """Return the sum of all the new words' gains after each symbol that can end a history."""
        group_rates = sums_by(self.group_of, self.rates, self._examples.shape[0])
        row = sparse.csr_array(group_rates[None]) @ self._examples
        parts = np.array_split(self._lasts, 1 + len(self._lasts) * row.nnz // _CELLS_AT_ONCE)
        totals = thread_map(lambda lasts: self._sums(row[np.zeros_like(lasts)], lasts), parts)
        return np.concatenate(totals)

    def _sums(self, rows: Sparse, lasts: Ints) -> Floats:
        """Return for each row i the sum over the words w of rows[i, w] · P(w | lasts[i])."""
        words = rows.indices.astype(np.int32)
        asked = Continuations(lasts[:, None].copy(), rows.indptr.astype(np.int64), words)
        probabilities = self._bigrams.next_words(asked, self._model_weights.take(lasts, axis=1))
        is_bare = np.repeat(
            (lasts == NO_HISTORY) | (self._bigrams.order == 1), np.diff(asked.starts)
        )
        probabilities[is_bare] = self._divisors[words[is_bare]]  # with no history, the ratio is 1
        return np.add.reduceat(probabilities * rows.data, rows.indptr[:-1])


def _class_weights(mixture: Mixture, lasts: Ints) -> Floats:
    """Return each model's weight after each word of `lasts`, with none for the word models.

    A class model knows what kind of word an example is, while a word model would pass on its set
    phrases. If there is no class model, the word models keep their weights.
    """
    weights = mixture.weights_after(lasts[:, None])[: len(mixture.models)]
    is_class = np.array([each.kind is Kind.CLASS and each.order > 1 for each in mixture.models])
    if is_class.any():
        weights = (weights + _TINY) * is_class[:, None]
        weights /= weights.sum(axis=0)
    return weights
