"""One back-off model that approximates the static mixture, within a budget of n-grams.

Most of the mixture's gain is on n-grams that training never saw, so new ones must be listed. Each
gets the mixture's probability p. It is worth the relative entropy that it saves (Stolcke 1998),

    P(h) · (p ln(p / q) − p + q)        where q is what backing off would give it

`candidates.py` makes a pool of n-grams for each order, and `select.py` keeps the best of them.
"""

import numpy as np

from wordclust.lm.export.candidates import next_pool
from wordclust.lm.export.pool import Pool
from wordclust.lm.export.select import best_of, with_backoffs
from wordclust.lm.mixture.component import Continuations, Model
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.ngram.backoff import Listed
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.arguments import whole_number
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import require_memory
from wordclust.runtime.messages import Option
from wordclust.text.reading import MARKERS

MAX_NGRAMS = Option("--max-ngrams")
BUDGET_A_WORD_NGRAM = 5
_BYTES_AN_NGRAM = 150  # of the budget, at each order
_DISCOUNT = 0.7  # a seen history's P(h) is at least its count less this, over the tokens


def word_listing(mixture: Mixture) -> list[Listed]:
    """That of the mixture's first word model."""
    listings = _word_model(mixture).listings
    assert listings is not None
    return listings()[0]


def mixed_listing(symbols: Symbols, mixture: Mixture, max_ngrams: int | None) -> list[Listed]:
    """Of the word model's order, with at most `max_ngrams` lines, that of `<s>` among them."""
    seen = word_listing(mixture)
    seen_ngrams = sum(len(listed.symbols) for listed in seen)
    if max_ngrams is None:
        max_ngrams = BUDGET_A_WORD_NGRAM * (1 + seen_ngrams)
    check_budget(max_ngrams, len(symbols.words))
    if len(mixture.models) == 1 and max_ngrams > seen_ngrams:
        return seen  # a word model alone is a back-off model already
    possible = sum(len(symbols) ** n for n in range(2, len(seen) + 1))
    budget = min(int(max_ngrams) - (len(symbols) + 1), possible)
    size = _BYTES_AN_NGRAM * budget * len(seen)
    require_memory(size, "the mixed ARPA file", "lower ", MAX_NGRAMS)

    pools = [_unigram_pool(mixture, len(symbols))]
    tokens = symbols.counts.sum()
    chances = symbols.counts / tokens  # P(h), for each n-gram of the last pool
    for n, listed in enumerate(seen[1:], 2):
        pool = next_pool(mixture, pools, chances, listed, budget, is_top=n == len(seen))
        pools.append(pool)
        chances = chances[pool.histories] * pool.probabilities
        if counts := _word_model(mixture).counts:
            least = (counts(n) - _DISCOUNT) / tokens
            chances[pool.is_seen] = np.maximum(chances[pool.is_seen], least)
        chances[pool.symbols == symbols.boundary] = 0  # a sentence's end is no history
    return with_backoffs(best_of(pools, budget))


def check_budget(max_ngrams: int, words: int) -> None:
    least = words + len(MARKERS)
    if whole_number(MAX_NGRAMS, max_ngrams) < least:
        raise InputError(MAX_NGRAMS, f" must be at least {least:,}, to list every word")


def _word_model(mixture: Mixture) -> Model:
    if not len(mixture.word_rows):
        raise InputError("an ARPA file needs a word model, and this mixture has none")
    return mixture.models[mixture.word_rows[0]]


def _unigram_pool(mixture: Mixture, size: int) -> Pool:
    symbols = np.arange(size, dtype=np.int32)
    root = np.zeros(size, np.int32)
    asked = Continuations.after(np.zeros(0, np.int32), symbols)
    probabilities = mixture.next_words(asked, mixture.weights_after(asked.histories))
    return Pool(root, root, symbols, probabilities, np.full(size, np.inf), np.ones(size, bool))
