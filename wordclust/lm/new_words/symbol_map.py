"""This module maps the symbols of a vocabulary with new words to those of the trained mixture.

The new symbols come after the known words, so the boundary and the endings move up. In a history,
a new word's example words stand in for it, one in each *turn*. Here `x` is like `a` and `b`:

                         a   b   x   boundary   an ending   NO_HISTORY
    symbol               0   1   2   3          4           -1
    stand-in, turn 0     0   1   0   2          3           -1
    stand-in, turn 1     0   1   1   2          3           -1
"""

import numpy as np

from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

_MOST_TURNS = 20


class SymbolMap:
    """A SymbolMap says which symbols are new, and which known symbols stand in for each symbol.

    `known` is the vocabulary as trained, and `examples` has each new word's example words in it.
    """

    def __init__(self, known: Symbols, examples: list[tuple[int, ...]]) -> None:
        self.new_symbols = slice(known.boundary, known.boundary + len(examples))
        self.size = len(known) + len(examples)  # which leaves out the endings
        # All that can be in a history of the trained mixture. NO_HISTORY is -1, so it comes last.
        with_endings = np.arange(len(known) + len(known.endings))
        self.known_lasts = np.append(with_endings, NO_HISTORY).astype(np.int32)
        self.is_new = self.extended(np.zeros(len(self.known_lasts), bool), True)
        # A word with fewer examples than there are turns goes through them again.
        turns = range(min(max(map(len, examples)), _MOST_TURNS))
        of_new = [[own[turn % len(own)] for own in examples] for turn in turns]
        self.stand_ins = np.array([self.extended(self.known_lasts, row) for row in of_new])

    def extended(self, of_known: Ints | Floats | Flags, of_new: object) -> np.ndarray:
        """Take an array with a value for each known symbol, and insert values for the new words."""
        values = np.broadcast_to(np.asarray(of_new), self.new_symbols.stop - self.new_symbols.start)
        return np.insert(of_known, self.new_symbols.start, values)

    def moved_symbols(self) -> Ints:
        """Return the numbers that the known words and the boundary have among the new symbols."""
        return np.flatnonzero(~self.is_new[: self.size]).astype(np.int32)
