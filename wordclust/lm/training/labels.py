"""Give each planned class model its labels: a class for each word of a text."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wordclust.classes.build import fit
from wordclust.classes.placing import place_new_words
from wordclust.classes.spelling import DEFAULT_WEIGHT, Guesser, Spelling
from wordclust.cluster.exchange.prior import Traits
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.lm.training.plan import ClassPlan, Recipe
from wordclust.runtime.arrays import Ints, Sparse
from wordclust.runtime.workers import job_map
from wordclust.text.corpus.corpus import Corpus, Counted
from wordclust.vectors.context import pairs_within


class _Job(NamedTuple):
    """What all the clusterings share."""

    text: Counted
    pairs: dict[int, Sparse]  # by reach
    traits: Traits
    method: str
    options: dict[str, Any]


def with_labels(
    plans: list[ClassPlan], text: Corpus, method: str, options: dict[str, Any]
) -> list[ClassPlan]:
    """Look given classes up, and run the recipes' clusterings side by side."""
    recipes = [plan.source for plan in plans if isinstance(plan.source, Recipe)]
    clustered = _cluster_all(recipes, text, method, options) if recipes else {}
    return [
        replace(plan, labels=clustered[plan.source])
        if isinstance(plan.source, Recipe)
        else replace(plan, labels=plan.source.labels_of(text.words))
        for plan in plans
    ]


def carried_over(plans: list[ClassPlan], part: Corpus, whole: Corpus) -> list[ClassPlan]:
    """From labels for part of a text to labels for all of it. A new word takes its best class."""
    if not plans:
        return []
    places = np.array([part.vocabulary.ids.get(word, -1) for word in whole.words])
    spelling = Spelling(part.words)

    def labels_of(plan: ClassPlan) -> Ints:
        if not isinstance(plan.source, Recipe):
            return plan.source.labels_of(whole.words)
        known = np.append(plan.labels, -1)[places]
        return place_new_words(whole, known, Guesser(spelling, plan.labels))

    return [replace(plan, labels=labels_of(plan)) for plan in plans]


def _cluster_all(
    recipes: list[Recipe], text: Corpus, method: str, options: dict[str, Any]
) -> dict[Recipe, Ints]:
    pairs = {reach: pairs_within(text, reach) for reach in {r.reach for r in recipes} if reach}
    counted = text if options.get("window", 1) > 1 else text.counts
    job = _Job(counted, pairs, Spelling(text.words).traits, method, options)
    longest_first = sorted(recipes, key=lambda recipe: -recipe.size)
    return dict(zip(longest_first, job_map(_cluster, job, longest_first), strict=True))


def _cluster(job: _Job, recipe: Recipe) -> Ints:
    if recipe.reach is None:
        return fit(job.text, recipe.size, job.method, recipe.seed, job.options).labels
    pairs = job.pairs[recipe.reach]
    return exchange_with_prior(
        pairs, recipe.size, job.traits, DEFAULT_WEIGHT, effort=1, seed=recipe.seed
    )
