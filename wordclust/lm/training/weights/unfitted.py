"""Weights that need no dev text: those that the user gives, or else ones that usually do well."""

from collections.abc import Sequence

import numpy as np

from wordclust.lm.mixture.component import Component
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.training.checks import DEV
from wordclust.lm.training.weights.constant import LEAST_WEIGHT
from wordclust.runtime.reporting.progress import notice

# These were chosen on dev text, for pruned and unpruned files of three corpora.
_OF_CLASS_MODELS = 0.35
_UNIGRAM_CUT = 0.8


def fixed_mixture(components: Sequence[Component], weights: list[float]) -> Mixture:
    mixer = Mixture(components).constant_mixer(np.maximum(weights, LEAST_WEIGHT))
    return Mixture(components, mixer)


def usual_mixture(components: Sequence[Component], coverage: float) -> Mixture:
    """The word models weigh the same as each other, and so do the class models.

    `coverage` is the unigram probability of the words that end a listed bigram. Classes learnt
    from a heavily pruned file know little of the other words, and so get less.
    """
    equal = Mixture(components)
    word_models = len(equal.word_rows)
    class_models = len(equal.models) - word_models
    if not class_models:
        if word_models > 1:
            notice("the models weigh the same; to fit their weights, add ", DEV)
        return equal
    notice("the weights are ones that suit most texts; to fit them to yours, add ", DEV)
    share = max(_OF_CLASS_MODELS * coverage**2, LEAST_WEIGHT)
    weights = np.full(len(equal.models), share / class_models)
    weights[equal.word_rows] = (1 - share) / word_models
    cuts = np.full(word_models, _UNIGRAM_CUT * coverage**2)
    return Mixture(components, equal.constant_mixer(weights)._replace(unigram_cuts=cuts))
