"""Judge whether two sets of tokens have different neighbours, by dealing the tokens again.

Their counts over the classes of one neighbour make a table of two rows. Its divergence is the
log-likelihood ratio of two distributions against one:

    G = 2 · Σ count · ln(count / the count expected if the rows were alike)

G grows with frequency, and with words coming in bursts. So it is compared with the G that the same
tokens give in each *deal*, where whole passages go to the two sides at random (Dubossarsky and
others 2017). There is a table for each of several neighbours and numbers of classes.

    z    = (Σ G − its mean in the deals) / its spread in the deals      the sum is over the tables
    size = (G − its mean in the deals) / (2 · Σ n · ln(N / n))          the sum is over the two rows

z says whether there is a difference, and the size says how large it is. The size's G is the mean
for the two adjacent words at the finest level. It is divided by the greatest G that rows of n₁ and
n₂ tokens can have. So it is 0 for no difference, and near 1 if the rows share no class.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wordclust.classes.contrast.surroundings import Surroundings
from wordclust.runtime.numeric.arrays import Floats, Ints

DEALS = 199
LEVEL = 0.05  # a difference is more than chance if its p-value is no higher
_ROUNDING = 1e-6


class Tokens(NamedTuple):
    """Tokens holds the occurrences of some words, each of which is judged on its own."""

    words: Ints  # for each token, the index of its word among those, from 0
    cells: Ints  # (tables, tokens), from `Surroundings.cells`
    units: Ints  # for each token, the row of the deals that says which side it goes to


class Evidence(NamedTuple):
    """Evidence holds the measures of difference for each of some words."""

    z: Floats  # (words, 1 + deals): for the true sides, and then for each deal
    excess: Floats  # (words,): the size's G, less its mean in the deals

    def sizes(self, counts: Ints) -> Floats:
        """Return each word's size of difference, given its (words, 2) counts on the two sides."""
        greatest = 2 * (counts * np.log(counts.sum(axis=1, keepdims=True) / counts)).sum(axis=1)
        return (self.excess / greatest).clip(0, 1)

    def p_values(self) -> Floats:
        """Return for each word the share of the deals in which any word has so high a z.

        That allows for the number of words tested (Westfall and Young 1993).
        """
        highest = np.sort(self.z.max(axis=0, initial=-np.inf))
        return (len(highest) - np.searchsorted(highest, self.z[:, 0] - _ROUNDING)) / len(highest)


def evidence_of(tokens: Tokens, sides: Ints, surroundings: Surroundings) -> Evidence:
    """Measure how far each word's neighbours differ between two sides.

    `sides` is (units, 1 + deals). It has 1 where a unit is on the first side, and otherwise 0. Its
    first column is the truth.
    """
    # 1. Count each word's cells in each unit, and keep the cells that are filled.
    words, width = int(tokens.words.max()) + 1, surroundings.width
    where = (tokens.words * width + tokens.cells).ravel(), np.tile(tokens.units, len(tokens.cells))
    counts = sparse.csr_array(
        (np.ones(len(where[0]), np.int32), where), (words * width, len(sides))
    )
    filled = np.flatnonzero(np.diff(counts.indptr))
    counts = counts[filled]
    # 2. Find G for each word, table and deal.
    tables = np.add.outer(np.arange(words) * width, surroundings.first_cells).ravel()
    g = _divergences(counts @ sides, counts.sum(axis=1), np.searchsorted(filled, tables))
    g = g.reshape(words, len(tokens.cells), -1)
    # 3. The truth counts as one more deal in z, so that it has no advantage over the others.
    excess = (g[:, :2, 0] - g[:, :2, 1:].mean(axis=2)).mean(axis=1)
    return Evidence(_standardised(g.sum(axis=1)), excess)


def _divergences(firsts: Ints, totals: Ints, starts: Ints) -> Floats:
    """Return G for each table and deal.

    firsts   (cells, deals): each cell's count on the first side
    totals   (cells,): its count on both sides
    starts   the first cell of each table
    """
    table_firsts, table_totals = np.add.reduceat(firsts, starts), np.add.reduceat(totals, starts)
    numbers = np.arange(table_totals.max() + 1)
    x_ln_x = numbers * np.log(np.maximum(numbers, 1))

    def log_likelihoods(first: Ints, both: Ints) -> Floats:
        sums = x_ln_x.take(first)
        sums += x_ln_x.take(both[:, None].astype(first.dtype) - first)
        sums -= x_ln_x.take(both)[:, None]
        return sums

    by_cell = np.add.reduceat(log_likelihoods(firsts, totals), starts)
    return 2 * (by_cell - log_likelihoods(table_firsts, table_totals))


def _standardised(values: Floats) -> Floats:
    """Return the values less their mean and over their spread, along the last axis."""
    centred = values - values.mean(axis=-1, keepdims=True)
    return centred / np.maximum(centred.std(axis=-1, keepdims=True), _ROUNDING)


def dealt_parts(firsts: int, seconds: int, seed: int) -> Ints:
    """Return the `sides` for two texts of so many parts. A deal keeps the number on each side."""
    truth = (np.arange(firsts + seconds) < firsts).astype(np.int32)
    rng = np.random.default_rng(seed)
    return np.column_stack([truth, *(rng.permutation(truth) for _ in range(DEALS))])


def dealt_tokens(first_parts: Ints, second_parts: Ints, seed: int) -> Ints:
    """Return the `sides` for the tokens of two words, given the part that each token is in.

    One word's tokens in one part are a *pile*. A deal shuffles the piles, and fills the first side
    from them until it has as many tokens as before. Dealing a fixed number of piles would not do,
    since one word's piles may be far the larger.
    """
    # The parts rise within each word, so a pile's tokens stand together.
    parts = np.append(2 * first_parts, 2 * second_parts + 1)
    starts = np.flatnonzero(np.diff(parts, prepend=-1))
    sizes = np.diff(starts, append=len(parts)).astype(np.int32)
    piles = np.tile(np.arange(len(sizes)), (1 + DEALS, 1))
    piles[1:] = np.random.default_rng(seed).permuted(piles[1:], axis=1)
    # A token is on the first side if the shift of its pile brings it early enough.
    shifts = np.empty(piles.shape, np.int32)
    np.put_along_axis(shifts, piles, sizes[piles].cumsum(axis=1) - sizes[piles] - starts[piles], 1)
    room = len(first_parts) - np.arange(len(parts), dtype=np.int32)
    return (np.repeat(shifts.T, sizes, axis=0) < room[:, None]).astype(np.int32)
