"""Find the labels of each planned class model: the number of each word's class."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wordclust.classes.build import fit
from wordclust.classes.contexts.options import needs_whole_text
from wordclust.classes.placing import place_new_words
from wordclust.classes.spelling import DEFAULT_WEIGHT, Guesser
from wordclust.cluster.exchange.prior import Traits
from wordclust.cluster.exchange.with_prior import quick_exchange
from wordclust.lm.training.plan import ClassPlan, Recipe
from wordclust.lm.training.sources.source import TrainingSource
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.parallel.workers import job_map
from wordclust.text.corpus.corpus import CorpusOrCounts


class _Job(NamedTuple):
    """A _Job holds the inputs that all the clusterings of one training run share."""

    text: CorpusOrCounts
    pairs: dict[int, Sparse]  # the counts of nearby word pairs, by the width of the window
    traits: Traits  # the features of each word's spelling
    method: str
    options: dict[str, Any]


def with_labels(
    plans: list[ClassPlan], source: TrainingSource, method: str, options: dict[str, Any]
) -> list[ClassPlan]:
    """Return copies of the plans with their `labels` filled in, for the words of `source`.

    Ready-made classes are looked up. The recipes' clusterings run in parallel, by `method` with its
    `options` unless the recipe has a window.
    """
    if not plans:
        return []
    recipes = list(dict.fromkeys(p.origin for p in plans if isinstance(p.origin, Recipe)))
    clustered = _cluster_all(recipes, source, method, options) if recipes else {}
    return _labelled(plans, clustered, source.to_cluster.words)


def carried_over(
    plans: list[ClassPlan], of_part: TrainingSource, of_whole: TrainingSource
) -> list[ClassPlan]:
    """Return the plans with their labels extended from part of a text to the whole text.

    A word that the part lacks joins the class that suits it best. No clustering runs again.
    """
    if not plans:
        return []
    part = of_part.to_cluster
    whole = of_whole.to_cluster
    ids_in_part = np.array([part.vocabulary.ids.get(word, -1) for word in whole.words])
    spelling = of_part.spelling
    known = {plan.origin: plan.labels for plan in plans if isinstance(plan.origin, Recipe)}
    placed = {
        recipe: place_new_words(
            whole, np.append(labels, -1)[ids_in_part], Guesser(spelling, labels)
        )
        for recipe, labels in known.items()
    }
    return _labelled(plans, placed, whole.words)


def _labelled(
    plans: list[ClassPlan], clustered: dict[Recipe, Ints], words: list[str]
) -> list[ClassPlan]:
    """Return the plans with labels for `words`, from `clustered` or from their given classes."""
    return [
        replace(plan, labels=clustered[plan.origin])
        if isinstance(plan.origin, Recipe)
        else replace(plan, labels=plan.origin.labels_of(words))
        for plan in plans
    ]


def _cluster_all(
    recipes: list[Recipe], source: TrainingSource, method: str, options: dict[str, Any]
) -> dict[Recipe, Ints]:
    """Run the recipes' clusterings in parallel, and return each one's labels."""
    text = source.to_cluster
    pairs = {
        window: source.pairs_within(window) for window in {r.window for r in recipes} if window
    }
    counted = text if needs_whole_text(options | {"method": method}) else text.counts
    job = _Job(counted, pairs, source.spelling.traits, method, options)
    longest_first = sorted(recipes, key=lambda recipe: -recipe.size)
    return dict(zip(longest_first, job_map(_cluster, job, longest_first), strict=True))


def _cluster(job: _Job, recipe: Recipe) -> Ints:
    """Cluster the words as one recipe says, and return each word's class."""
    if recipe.window is None:
        return fit(job.text, recipe.size, job.method, recipe.seed, job.options).labels
    pairs = job.pairs[recipe.window]
    return quick_exchange(pairs, recipe.size, job.traits, DEFAULT_WEIGHT, recipe.seed)
