"""Work out the exact probability of a few words, under a model that has slots.

    P(… w₁ … wₙ …) = P(… slot …) · P(w₁ … wₙ | slot)

This is summed over every *reading* of the words, since "will" may be a member and a word of its
own. An n-gram is a window on a longer text, so its first word may be in the middle of a member, and
so may its last.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.lm.editing.slots.members import Runs
from wordclust.lm.ngram.backoff import Listing
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.progress import stop_if_cancelled

ABSENT = -1
_PLAIN, _FROM_START, _FROM_MIDDLE = range(3)
_NGRAMS_AT_ONCE = 1 << 18


class Chances(NamedTuple):
    """A Chances holds the probabilities of some n-grams, by three kinds of reading."""

    plain: Floats  # no word is from a slot
    from_start: Floats  # some are, and the first word does not continue a member
    from_middle: Floats  # the first word continues a member

    @property
    def by_slots(self) -> Floats:
        """Return the probability of the readings in which some word is from a slot."""
        return self.from_start + self.from_middle

    def total(self, middle_weight: float | Floats = 1) -> Floats:
        """Return the sum of all readings, with a weight on those that begin within a member."""
        return self.plain + self.from_start + middle_weight * self.from_middle


class _Partial(NamedTuple):
    """A _Partial is one way to read the first words of some n-grams."""

    kind: int
    rows: Ints
    chances: Floats
    suffixes: list[Ints]  # the index in the base of the last token, of the last two, and so on

    def at(self, kept: Ints) -> "_Partial":
        return _Partial(
            self.kind, self.rows[kept], self.chances[kept], [each[kept] for each in self.suffixes]
        )


def pair_keys(firsts: Ints, seconds: Ints) -> Ints:
    """Pack each pair of numbers into one key, so that the keys sort as the pairs do."""
    return firsts.astype(np.int64) << 32 | seconds


def index_in(keys: Ints, histories: Ints, symbols: Ints) -> Ints:
    """Return where each history and symbol stand among sorted `keys`, or ABSENT."""
    wanted = pair_keys(histories, symbols)
    if not len(keys):
        return np.full(len(wanted), ABSENT)
    found = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    return np.where(keys[found] == wanted, found, ABSENT)


class SlotModel:
    """A SlotModel is a back-off model, the `base`, some of whose symbols are slots.

    `runs` has the Runs of each slot's members, by its symbol. The n-grams to score have their own
    symbols, and `base_symbols` maps each to the base's, or to ABSENT for a new word.
    """

    def __init__(self, base: Listing, runs: dict[int, list[Runs]], base_symbols: Ints) -> None:
        self.base, self.runs, self.base_symbols = base, runs, base_symbols
        self._keys = [pair_keys(each.histories, each.symbols) for each in base[1:]]

    def chances(self, ngrams: Ints) -> Chances:
        """Return the Chances of some n-grams, one to a row. The first token has no history."""
        sums = np.zeros((3, len(ngrams)))
        for first in range(0, len(ngrams), _NGRAMS_AT_ONCE):
            rows = np.arange(first, min(first + _NGRAMS_AT_ONCE, len(ngrams)))
            self._read(ngrams, 0, _Partial(_PLAIN, rows, np.ones(len(rows)), []), sums)
            stop_if_cancelled()
        return Chances(*sums)

    def _read(self, ngrams: Ints, column: int, so_far: _Partial, sums: Floats) -> None:
        """Add to `sums` every reading that goes on from `so_far`, which has read up to `column`."""
        width = ngrams.shape[1]
        if column == width:
            sums[so_far.kind, so_far.rows] += so_far.chances
        if column == width or not len(so_far.rows):
            return
        # 1. The next word stands for itself.
        symbols = self.base_symbols[ngrams[so_far.rows, column]]
        known = np.flatnonzero(symbols != ABSENT)
        self._read(ngrams, column + 1, self._after(so_far.at(known), symbols[known]), sums)
        # 2. Or the next words are from a slot.
        for slot, by_length in self.runs.items():
            own = so_far
            indices: Ints = np.zeros(len(own.rows), np.int64)
            for stop, runs in enumerate(by_length[: width - column], column + 1):
                indices = index_in(runs.keys, indices, ngrams[own.rows, stop - 1])
                found = np.flatnonzero(indices != ABSENT)
                own, indices = own.at(found), indices[found]
                ways = [(max(own.kind, _FROM_START), runs.as_whole, runs.as_start)]
                ways += [(_FROM_MIDDLE, runs.as_end, runs.as_later)] * (column == 0)
                for kind, if_closed, if_open in ways:
                    shares = (if_open if stop == width else if_closed)[indices]
                    longer = own._replace(kind=kind, chances=own.chances * shares)
                    longer = longer.at(np.flatnonzero(shares))
                    longer = self._after(longer, np.full(len(longer.rows), slot))
                    self._read(ngrams, stop, longer, sums)

    def _after(self, so_far: _Partial, symbols: Ints) -> _Partial:
        """Return the reading with one more token of the base in each row."""
        p, suffixes = self.base[0].probabilities[symbols], [symbols]
        orders = zip(so_far.suffixes, self._keys, pairwise(self.base), strict=False)
        for histories, keys, (shorter, listed) in orders:
            assert shorter.backoffs is not None
            found = index_in(keys, histories, symbols)
            p[histories != ABSENT] *= shorter.backoffs[histories[histories != ABSENT]]
            p[found != ABSENT] = listed.probabilities[found[found != ABSENT]]
            suffixes.append(found)
        return so_far._replace(chances=so_far.chances * p, suffixes=suffixes)
