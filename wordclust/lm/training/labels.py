"""Give each planned class model its labels: a class for each word of a text."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wordclust.classes.build import fit
from wordclust.classes.contexts.options import needs_whole_text
from wordclust.classes.placing import place_new_words
from wordclust.classes.spelling import DEFAULT_WEIGHT, Guesser, Spelling
from wordclust.cluster.exchange.prior import Traits
from wordclust.cluster.exchange.with_prior import exchange_with_prior
from wordclust.lm.training.plan import ClassPlan, Recipe
from wordclust.lm.training.sources.source import TrainingSource
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.parallel.workers import job_map
from wordclust.text.corpus.corpus import CorpusOrCounts


class _Job(NamedTuple):
    """What all the clusterings share."""

    text: CorpusOrCounts
    pairs: dict[int, Sparse]  # by window
    traits: Traits
    method: str
    options: dict[str, Any]


def with_labels(
    plans: list[ClassPlan], source: TrainingSource, method: str, options: dict[str, Any]
) -> list[ClassPlan]:
    """Look given classes up, and run the recipes' clusterings side by side."""
    if not plans:
        return []
    recipes = list(dict.fromkeys(p.origin for p in plans if isinstance(p.origin, Recipe)))
    clustered = _cluster_all(recipes, source, method, options) if recipes else {}
    return _labelled(plans, clustered, source.to_cluster.words)


def carried_over(
    plans: list[ClassPlan], of_part: TrainingSource, of_whole: TrainingSource
) -> list[ClassPlan]:
    """From labels for part of a text to labels for all of it. A new word takes its best class."""
    if not plans:
        return []
    part = of_part.to_cluster
    whole = of_whole.to_cluster
    ids_in_part = np.array([part.vocabulary.ids.get(word, -1) for word in whole.words])
    spelling = Spelling(part.words)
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
    return [
        replace(plan, labels=clustered[plan.origin])
        if isinstance(plan.origin, Recipe)
        else replace(plan, labels=plan.origin.labels_of(words))
        for plan in plans
    ]


def _cluster_all(
    recipes: list[Recipe], source: TrainingSource, method: str, options: dict[str, Any]
) -> dict[Recipe, Ints]:
    text = source.to_cluster
    pairs = {
        window: source.pairs_within(window) for window in {r.window for r in recipes} if window
    }
    counted = text if needs_whole_text(options) else text.counts
    job = _Job(counted, pairs, Spelling(text.words).traits, method, options)
    longest_first = sorted(recipes, key=lambda recipe: -recipe.size)
    return dict(zip(longest_first, job_map(_cluster, job, longest_first), strict=True))


def _cluster(job: _Job, recipe: Recipe) -> Ints:
    if recipe.window is None:
        return fit(job.text, recipe.size, job.method, recipe.seed, job.options).labels
    pairs = job.pairs[recipe.window]
    return exchange_with_prior(
        pairs, recipe.size, job.traits, DEFAULT_WEIGHT, effort=1, seed=recipe.seed
    )
