"""This module has the two kernels of a pass: one proposes words' classes, and one moves words.

`mover.py` drives them. A word's *home* is its present class. A word is *unplaced* if it has no
class yet.
"""

from typing import NamedTuple

import numpy as np

from wordclust.cluster.exchange.counts import ClassBigrams, Graph, Profile, gather, transfer
from wordclust.cluster.exchange.gains import bigram_gains
from wordclust.cluster.exchange.prior import Prior, add_prior, exact_prior, recount
from wordclust.runtime.compiling.jit import kernel, subroutine
from wordclust.runtime.numeric.arrays import Floats, Ints

SETTLED = -1  # as a proposal: the word stays, and no other class comes near

_BARRED = np.float32(-1e30)
_LEAST_GAIN = 1e-6  # in nats; below this a move is rounding error, and could cycle


class Pass(NamedTuple):
    """A Pass holds the random noise of one pass over the words, and the classes proposed in it.

    The words share one pool of `noise`, which each reads from its own offset: a word's noise for
    class a is scales[word] · noise[windows[word] + a].
    """

    noise: Floats
    windows: Ints
    scales: Floats
    safe_leads: Floats  # for each word, the lead over all other classes that makes it SETTLED
    proposals: Ints  # for each word, the class proposed, or SETTLED


@kernel
def propose(
    graph: Graph,
    classes: ClassBigrams,
    prior: Prior,
    this_pass: Pass,
    words: Ints,
    profile: Profile,
    gains: Floats,
) -> None:
    """Write into `this_pass.proposals` the class that looks best for each of `words`, or SETTLED.

    The gains are approximate and include the noise. No word is moved, and the last word of a class
    is told to stay. `profile` and `gains` are scratch space.
    """
    k = len(classes.members) - 2
    for word in words:
        best = home = np.int64(classes.labels[word])
        is_unplaced = home > k
        if is_unplaced or classes.members[home] > 1:
            gather(graph, classes.labels, word, profile)
            bigram_gains(classes, profile, home, graph.loops[word], gains)
            if prior.weight > 0:
                at_home = gains[home] + exact_prior(prior, classes.members, word, home, 1)
                add_prior(prior, word, gains)
                gains[home] = at_home
            noise = this_pass.noise[this_pass.windows[word] :]
            best = _noisy_best(
                gains[:k], noise, this_pass.scales[word], this_pass.safe_leads[word], home
            )
        this_pass.proposals[word] = best


@subroutine
def _noisy_best(
    gains: Floats, noise: Floats, scale: np.float32, safe_lead: np.float32, home: np.int64
) -> np.int64:
    """Return the class with the highest gain plus `scale` times noise, or `home` on a tie.

    Returns SETTLED if the word's own class, `home`, leads all others by `safe_lead` or more. For a
    word that has no class, class 0 wins ties.

    A maximum of integers vectorises, and positive floats sort as their bits do. So each class
    becomes one integer: the bits of its margin over a bar in the high half, its number in the low.
    """
    fallback = home if home < len(gains) else np.int64(0)
    own_gain = gains[fallback]
    own = own_gain + scale * noise[fallback]
    bar = own - safe_lead
    gains[fallback] = _BARRED  # only during the loop, so that it is not its own rival
    best = np.int64(0)
    for a in range(len(gains)):
        margin = np.float32(gains[a] + scale * noise[a] - bar).view(np.int32)
        best = max(best, np.int64(margin) << 32 | a)
    gains[fallback] = own_gain
    if best == 0:
        return np.int64(SETTLED) if fallback == home else fallback
    rival = best & 0xFFFFFFFF
    return rival if gains[rival] + scale * noise[rival] > own else fallback


@kernel
def commit(
    graph: Graph,
    classes: ClassBigrams,
    prior: Prior,
    this_pass: Pass,
    words: Ints,
    profile: Profile,
) -> float:
    """Move each of `words` to its proposed class if that pays, and return the objective's change.

    A move pays if its exact gain plus its noise is positive. A word with no class always moves, and
    the last word of a class never does. `profile` is scratch space.
    """
    k = len(classes.members) - 2
    change = 0.0
    for word in words:
        home, new = np.int64(classes.labels[word]), this_pass.proposals[word]
        is_unplaced = home > k
        is_staying = (new == home) | (new == SETTLED)
        if is_staying or (classes.members[home] == 1 and not is_unplaced):
            continue
        gather(graph, classes.labels, word, profile)
        gain = transfer(classes, profile, graph.loops[word], home, new)
        if prior.weight > 0:
            gain += exact_prior(prior, classes.members, word, new, 0)
            gain -= exact_prior(prior, classes.members, word, home, 1)
        noise = this_pass.noise[this_pass.windows[word] :]
        luck = this_pass.scales[word] * (noise[new] - noise[home])
        if is_unplaced or gain + luck > _LEAST_GAIN:
            classes.labels[word] = new
            classes.members[home] -= 1
            classes.members[new] += 1
            change += gain
            if prior.weight > 0:
                recount(prior, classes.members, word, home, -1)
                recount(prior, classes.members, word, new, 1)
        else:
            transfer(classes, profile, graph.loops[word], new, home)
    return change
