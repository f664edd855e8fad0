"""Choose the bigrams that new words need in an ARPA file: those that backing off gets most wrong.

They go to `lm/export/` as if they were one more word model's, and so are candidates for the file.
"""

from typing import Any

import numpy as np

from wordclust.lm.mixture.component import Continuations
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.ngram.backoff import Listed, Listing, backoff_weights
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_map

_BEFORE, _AFTER = 2000, 300  # the most bigrams that end in a new word, and that begin with it
_IN_ALL = 80_000  # with more new words than this allows, each has fewer
_IN_A_LARGE_FILE = 1_000_000
_FEWEST = 20  # but it may always have so many on each side
_TOGETHER = 20  # new words follow each other more than their frequency says, as names do
_COMMON_WORDS = 10_000  # only these are tried beside a new word
_AT_ONCE = 32  # groups
_BYTES_A_BIGRAM = 600  # while it is scored with each of its example words
_NEGLIGIBLE = 1e-5  # nats saved, for each token of the new word


def require_room(new_words: int) -> None:
    """Raise InputError if an ARPA file with so many new words could not be made in the memory."""
    size = new_words * 2 * _FEWEST * _BYTES_A_BIGRAM
    require_memory(size, f"an ARPA file with {new_words:,} new words", "add fewer words")


def new_word_listing(
    mixture: AnyMixture, known: Listing, frequencies: Floats, groups: Ints, room: int
) -> Listing:
    """Return a bigram model with every unigram, and the most useful bigrams of the new words.

    mixture       the mixture with the new words, which gives the probabilities
    known         a trained word model's n-grams, renumbered to the mixture's symbols
    frequencies   P(symbol)
    groups        each new word's group; the words of one group need the same bigrams
    room          how many bigrams there is room for, if that is more than is usual
    """
    require_room(len(groups))
    symbols = known[0].symbols
    unigrams = mixture.unigrams(len(symbols))
    if known[0].backoffs is None:
        return [Listed(*known[0][:3], unigrams, None)]
    weights = mixture.weights_after(symbols[:, None])
    as_neighbours = frequencies.copy()
    as_neighbours[mixture.new_symbols] *= _TOGETHER
    common = np.sort(np.argsort(-as_neighbours, kind="stable")[:_COMMON_WORDS]).astype(np.int32)
    backoffs = known[0].backoffs[common]
    share = min(1, min(max(room, _IN_ALL), _IN_A_LARGE_FILE) / (len(groups) * (_BEFORE + _AFTER)))

    def table(lasts: Ints, words: Ints) -> Floats:
        """Return P(word | last) for every pair, as (lasts, words)."""
        starts = len(words) * np.arange(len(lasts) + 1)
        asked = Continuations(lasts[:, None].copy(), starts, np.tile(words, len(lasts)))
        return mixture.next_words(asked, weights.take(lasts, axis=1)).reshape(len(lasts), -1)

    def keys_of(some: list[Ints]) -> Ints:
        """Return the bigrams chosen for some groups, each packed as history << 32 | word."""
        keys = []
        firsts = np.array([members[0] for members in some])
        rows = zip(some, table(common, firsts).T, table(firsts, common), strict=True)
        for members, of_word, after_word in rows:
            saving = _saving(of_word, backoffs * unigrams[members[0]])
            before = _best(
                saving * as_neighbours[common] / frequencies[members[0]], int(share * _BEFORE)
            )
            saving = _saving(after_word, unigrams[common]) * (after_word > unigrams[common])
            after = _best(saving, int(share * _AFTER))
            words = members.astype(np.int64)[:, None]
            keys += [common[before].astype(np.int64) << 32 | words, words << 32 | common[after]]
        return np.concatenate(keys, axis=None)

    # 1. Choose the bigrams of each group.
    by_group = (mixture.new_symbols.start + np.argsort(groups, kind="stable")).astype(np.int32)
    members: list[Any] = np.split(by_group, np.bincount(groups).cumsum()[:-1])
    batches = [members[at : at + _AT_ONCE] for at in range(0, len(members), _AT_ONCE)]
    keys = np.unique(np.concatenate(thread_map(keys_of, batches, "placing new words")))
    # 2. List them with the mixture's probabilities.
    histories = (keys >> 32).astype(np.int32)
    words = keys.astype(np.int32)
    starts = np.searchsorted(histories, np.arange(len(symbols) + 1))
    p = mixture.next_words(Continuations(symbols[:, None], starts, words), weights)
    own_backoffs = backoff_weights(histories, p, unigrams[words], len(symbols))
    return [Listed(*known[0][:3], unigrams, own_backoffs), Listed(histories, words, words, p, None)]


def _saving(p: Floats, q: Floats) -> Floats:
    """Return the relative entropy saved by listing the probability p where backing off gives q."""
    return p * np.log(p / q) - p + q


def _best(savings: Floats, most: int) -> Ints:
    """Return the indices of the `most` greatest savings, without any that are negligible."""
    worthy = np.flatnonzero(savings > _NEGLIGIBLE)
    return worthy[np.argsort(-savings[worthy], kind="stable")[: max(most, _FEWEST)]]
