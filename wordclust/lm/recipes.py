"""Which class models to mix, and the clustering for each."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wordclust.classes.build import fit
from wordclust.classes.placing import place_new_words
from wordclust.classes.spelling import DEFAULT_WEIGHT, Guesser, Spelling
from wordclust.cluster.exchange.prior import Traits
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.runtime.arrays import Ints, Sparse
from wordclust.runtime.workers import job_map
from wordclust.text.corpus.corpus import Corpus, Counted
from wordclust.vectors.context import pairs_within

_LARGEST, _RANGE = 800, 12  # of the automatic sizes: the largest, and its ratio to the smallest
_FEWEST, _MOST = 5, 10
_TOKENS_IN_ALL = 15e6  # the models' memory is about their number times the tokens
_REACHES = (1, 2)  # taken in turn
_LONGEST = 5  # a higher order gains next to nothing, and costs much memory


class Recipe(NamedTuple):
    """One class model to make."""

    size: int
    order: int
    seed: int
    reach: int | None = None  # if set, a quick clustering by the neighbours within so many places
    guess: bool = False  # as in `Part`


class _Job(NamedTuple):
    text: Counted
    pairs: dict[int, Sparse]  # by reach
    traits: Traits
    method: str
    options: dict[str, Any]


def plain_recipes(sizes: Sequence[int], order: int, seed: int) -> list[Recipe]:
    """The textbook's models. A size that is named again gets another seed."""
    return [Recipe(size, order, seed + sizes[:i].count(size)) for i, size in enumerate(sizes)]


def automatic_recipes(text: Corpus, order: int, seed: int, quick: bool) -> list[Recipe]:
    """Models that differ as much as they can: in size, seed, order and what a neighbour is.

    Many `quick` clusterings mix better than a few careful ones.
    """
    largest = max(1.0, min(_LARGEST, len(text.vocabulary) / 3, text.tokens**0.5))
    number = np.clip(_TOKENS_IN_ALL // text.tokens, _FEWEST, _MOST) if quick else _FEWEST
    spaced = np.geomspace(min(largest, max(2, largest / _RANGE)), largest, int(number))
    sizes = sorted({int(float(f"{size:.2g}")) for size in spaced}, reverse=True)
    recipes = []
    for place, size in enumerate(sizes):
        reach = _REACHES[place % len(_REACHES)] if quick else None
        recipes.append(Recipe(size, _longer_order(order), seed + place, reach, guess=True))
    return recipes[::-1]


def _longer_order(word_order: int) -> int:
    """Classes are seen more often than words, so they support a longer history."""
    if word_order == 1:
        return 1
    return max(word_order, min(word_order + 1, _LONGEST))


def cluster_for(
    recipes: list[Recipe], text: Corpus, method: str, options: dict[str, Any]
) -> list[Ints]:
    """Each recipe's label for each word of the text. The clusterings run side by side."""
    if not recipes:
        return []
    pairs = {reach: pairs_within(text, reach) for reach in {r.reach for r in recipes} if reach}
    counted = text if options.get("window", 1) > 1 else text.counts
    job = _Job(counted, pairs, Spelling(text.words).traits, method, options)
    longest_first = sorted(recipes, key=lambda recipe: -recipe.size)
    labels = dict(zip(longest_first, job_map(_cluster, job, longest_first), strict=True))
    return [labels[recipe] for recipe in recipes]


def extend_labels(labels: list[Ints], part: Corpus, whole: Corpus) -> list[Ints]:
    """Carry labels from part of a text to all of it, giving each new word its best class."""
    if not labels:
        return []
    places = np.array([part.vocabulary.ids.get(word, -1) for word in whole.words])
    spelling = Spelling(part.words)
    return [
        place_new_words(whole, np.append(each, -1)[places], Guesser(spelling, each))
        for each in labels
    ]


def _cluster(job: _Job, recipe: Recipe) -> Ints:
    if recipe.reach is None:
        return fit(job.text, recipe.size, job.method, recipe.seed, job.options).labels
    pairs, weight = job.pairs[recipe.reach], DEFAULT_WEIGHT
    return exchange_with_prior(pairs, recipe.size, job.traits, weight, effort=1, seed=recipe.seed)
