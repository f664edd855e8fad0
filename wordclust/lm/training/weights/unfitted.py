"""Set a mixture's weights without dev text: to the user's, or to ones that usually do well."""

from collections.abc import Sequence

import numpy as np

from wordclust.lm.mixture.component import Component
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.training.checks import DEV
from wordclust.lm.training.weights.constant import LEAST_WEIGHT
from wordclust.runtime.reporting.progress import notice

# These were chosen on dev text, for pruned and unpruned files of three corpora.
_OF_CLASS_MODELS = 0.35  # the weight of all the class models together
_UNIGRAM_CUT = 0.8


def fixed_mixture(components: Sequence[Component], weights: list[float]) -> Mixture:
    """Return a Mixture of the components with these constant weights, one for each model."""
    mixer = Mixture(components).constant_mixer(np.maximum(weights, LEAST_WEIGHT))
    return Mixture(components, mixer)


def usual_mixture(components: Sequence[Component], coverage: float) -> Mixture:
    """Return a Mixture with default weights, and give a notice that dev text could fit them.

    The word models weigh the same as each other, and so do the class models. `coverage` is the
    unigram probability of the words that end a bigram that the bases list. Classes learnt from a
    heavily pruned file know little of the other words, and so get less weight.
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
