"""This module makes the passes of exchange clustering, which move single words between classes.

A pass takes the words in batches. Threads *propose* a class for each word of a batch from frozen
counts, by a vectorised approximation in O(s·k) for a word with neighbours in s classes. One thread
then *commits* the proposals in order, each only if the exact objective agrees, in O(s). So the
objective is exact, and the result does not depend on the number of threads.

In a large text few words move after the first pass. So in such a text, a word whose own class leads
all others by far *rests*: the next few passes skip it.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.cluster._shared.bigrams import AFTER
from wordclust.cluster.exchange.counts import TOTALS, ClassBigrams, Graph, Profile
from wordclust.cluster.exchange.meaning import Meaning, PassageCounts
from wordclust.cluster.exchange.moves import SETTLED, Pass, commit, propose
from wordclust.cluster.exchange.prior import Prior, Traits
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.numeric.entropy import sum_xlogx
from wordclust.runtime.parallel.threads import thread_count, thread_map
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import stop_if_cancelled

_NOISE_POOL = 1 << 15
_BATCH_WORK = 2e7  # table cells scored between two commits: a few milliseconds
# Resting saves half of the passes' time, and costs up to 0.3% in perplexity on dev text.
_LARGE_WORK = 2e9  # if a pass scores fewer cells than this, no word rests
_SAFE_LEAD = 2.0  # the lead that lets a word rest, in nats for a word seen once
_REST = 3  # the number of passes for which a word rests


class Search(NamedTuple):
    """A Search holds the inputs of exchange passes: bigrams, spelling and a random generator."""

    graph: Graph
    traits: Traits
    weight: float  # how much the traits count; at 0 there is no prior
    rng: np.random.Generator
    meaning: Meaning | None = None  # the words' passages, if they count too


class Mover:
    """A Mover holds the words' classes, and improves them by one exchange pass at a time.

    `labels` has each word's first class. A word labelled −1 joins its best class at once.
    """

    def __init__(self, search: Search, labels: Ints, k: int) -> None:
        require_room(k)
        graph, traits, weight, rng, meaning = search
        self._graph, self._k, self._rng = graph, k, rng
        self._classes = ClassBigrams.of(graph, labels, k)
        width = self._classes.n.shape[2]
        self._prior = Prior.of(traits, weight, self._classes.labels[:-1], width)
        self._passages = meaning and PassageCounts(meaning, self._classes.labels[:-1], k)
        self.bigrams = int(self._classes.n[AFTER, TOTALS].sum())
        degrees = graph.degrees()[:-1]
        # About how many cells scoring a word takes: a row for each class touched, and gathering.
        self._work = (np.minimum(degrees, k) + 4) * (k + 32) + 16 * degrees
        # A frequent word's gains are large, so with a rare word's noise it would never move.
        self._noise_scales = np.cbrt(np.maximum(graph.frequencies[:-1], 1)).astype(np.float32)
        lead = _SAFE_LEAD if self._work.sum() > _LARGE_WORK else 0
        self._safe_leads = np.float32(lead) * self._noise_scales
        self._rest = _REST if lead else 0
        self._passes_to_rest = np.zeros(len(self._work), np.int8)
        if (labels < 0).any():
            self._offer_moves(np.flatnonzero(labels < 0), 0)

    @property
    def labels(self) -> Ints:
        """Return a copy of each word's present class."""
        return self._classes.labels[:-1].copy()

    def likelihood(self) -> float:
        """Return the bigrams' log-likelihood under the classes, in nats and up to a constant.

        That is the classes' mutual information times the number of bigrams, less a constant.
        """
        pairs, totals = self._classes.n[AFTER, :TOTALS], self._classes.n[:, TOTALS]
        return sum_xlogx(pairs) - sum_xlogx(totals)

    def sweep(self, temperature: float) -> float:
        """Make one pass over the words that are not resting, and return the objective's change.

        Each word chooses a class by gain plus Gumbel noise. At `temperature` 0 there is no noise.
        """
        is_resting = self._passes_to_rest > 0
        self._passes_to_rest -= is_resting
        return (
            0.0 if is_resting.all() else self._offer_moves(np.flatnonzero(~is_resting), temperature)
        )

    def _offer_moves(self, words: Ints, temperature: float) -> float:
        """Propose and commit moves for `words` in batches, and return the objective's change."""
        noise = self._rng.gumbel(size=_NOISE_POOL + self._k).astype(np.float32)
        windows = self._rng.integers(_NOISE_POOL, size=len(self._work))
        scales = np.float32(temperature) * self._noise_scales
        this_pass = Pass(noise, windows, scales, self._safe_leads, np.zeros_like(windows))
        work = np.cumsum(self._work[words])
        threads = thread_count() if work[-1] > _BATCH_WORK else 1
        spaces = [self._scratch() for _ in range(threads)]
        cuts = np.searchsorted(work, np.arange(0, work[-1], _BATCH_WORK))
        gain = 0.0
        for start, stop in pairwise([*np.unique(cuts), len(words)]):
            batch = words[start:stop]
            state = self._graph, self._classes, self._prior, self._with_meaning(this_pass, batch)
            shares = [(*state, batch[i::threads].copy(), *spaces[i]) for i in range(threads)]
            thread_map(lambda share: propose(*share), shares)
            gain += commit(*state, batch, spaces[0][0])
            if self._passages:
                self._passages.follow(batch, self._classes.labels)
            stop_if_cancelled()
        self._passes_to_rest[this_pass.proposals == SETTLED] = self._rest
        return gain

    def _with_meaning(self, this_pass: Pass, words: Ints) -> Pass:
        """Return the pass with the words' scores for their passages added to their noise.

        The kernels add a word's noise to its gains, so they need to know nothing of passages.
        """
        if not self._passages:
            return this_pass
        pool = np.lib.stride_tricks.sliding_window_view(this_pass.noise, self._k)
        noise = pool[this_pass.windows[words]] * this_pass.scales[words, None]
        noise += self._passages.scores(words)
        # The padding is read for a word with no class, whose label is k + 1.
        noise = np.pad(noise.ravel(), (0, 2))
        windows = np.zeros_like(this_pass.windows)
        windows[words] = self._k * np.arange(len(words))
        scales = np.ones_like(this_pass.scales)
        return this_pass._replace(noise=noise, windows=windows, scales=scales)

    def _scratch(self) -> tuple[Profile, Floats]:
        """Return one thread's scratch space: an empty profile, and an array for the gains."""
        width = self._classes.n.shape[2]
        return Profile.empty(width), np.zeros(width, np.float32)


def require_room(k: int) -> None:
    """Refuse to go on unless the tables for exchanging words among k classes fit in memory."""
    require_memory(80 * k * k, f"exchanging words among {k:,} classes", "lower ", Option("-k"))
