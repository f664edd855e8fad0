"""Set a mixture's weights without dev text: to the user's, or by what the base models show.

Classes help where a base has to back off, and harm where it has listed the next word well. So the
class models' weight follows the product B of the base's back-off weights for the history:

    their weight / the base's = 1.1 · B^0.75 · coverage^2.3 · (symbols / (symbols + 3000))^0.2

The *coverage* is the unigram probability of the words that end a listed bigram. Classes that were
learnt from a heavily pruned file know little of the other words. The weight is then tried on text
that the base generates, and lowered while it costs more there than classes could gain elsewhere.
"""

from collections.abc import Sequence

import numpy as np

from wordclust.lm.mixture.component import LN_BACKOFF, Component
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.training.checks import DEV
from wordclust.lm.training.sources.bases import Bases
from wordclust.lm.training.weights.constant import LEAST_WEIGHT
from wordclust.runtime.reporting.progress import notice

# These were chosen on dev text, for 80 models of characters, phones, tags, subwords and words.
_ODDS = 1.1
_BACKOFF_POWER = 0.75
_COVERAGE_POWER = 2.3
_FEW_SYMBOLS, _SYMBOLS_POWER = 3000, 0.2
_UNIGRAM_CUT, _CUT_POWER = 0.85, 4
_GAIN = 5  # the most that classes gain, in nats, for each token that the base leaves to unigrams
_LEAST_ROOM = 0.005  # classes cannot help a base that leaves a smaller share of tokens to unigrams

_HALVINGS = 20


def fixed_mixture(components: Sequence[Component], weights: list[float]) -> Mixture:
    """Return a Mixture of the components with these constant weights, one for each model."""
    mixer = Mixture(components).constant_mixer(np.maximum(weights, LEAST_WEIGHT))
    return Mixture(components, mixer)


def can_classes_help(bases: Bases) -> bool:
    """Return whether the bases leave room for class models, and give a notice if they do not."""
    if bases.generated.by_unigrams < _LEAST_ROOM:
        notice(
            "classes cannot be expected to help: the base already lists nearly every bigram that "
            "it would meet, so it is left as it was; to try classes on your own text, add ",
            DEV,
        )
    return bases.generated.by_unigrams >= _LEAST_ROOM


def usual_mixture(components: Sequence[Component], bases: Bases | None) -> Mixture:
    """Return a Mixture with weights that need no text, and say that dev text could fit them.

    The word models weigh the same as each other, and so do the class models.
    """
    equal = Mixture(components)
    if len(equal.word_rows) > 1:
        notice(
            "the bases weigh the same, so their mixture may be worse than the best of them; "
            "to fit their weights, add ",
            DEV,
        )
    if bases is None or len(equal.models) == len(equal.word_rows):
        return equal
    if not can_classes_help(bases):
        return _by_formula(equal, bases, strength=0)
    if len(equal.word_rows) == 1:
        notice("the weights are chosen from the base alone; to fit them to your text, add ", DEV)
    ngrams, by_unigrams = bases.generated
    found = equal.score_ngrams(ngrams).estimates
    without_classes = np.log(found.probabilities[equal.word_rows].mean(axis=0)).mean()
    for halvings in range(_HALVINGS):
        mixture = _by_formula(equal, bases, 0.5**halvings)
        scored = mixture.mix(found)
        if without_classes - np.log(scored.mixed).mean() <= _GAIN * by_unigrams:
            break
    mean = (scored.weights / scored.weights.sum(axis=0)).mean(axis=1)
    return mixture.with_mixer(mixture.mixer._replace(mean=mean))


def _by_formula(equal: Mixture, bases: Bases, strength: float) -> Mixture:
    """Return the mixture with the formula's weights and unigram cuts, both times `strength`."""
    coverage, symbols = bases.implied.coverage, len(bases.symbols)
    odds = (
        _ODDS * coverage**_COVERAGE_POWER * (symbols / (symbols + _FEW_SYMBOLS)) ** _SYMBOLS_POWER
    )
    word_models = len(equal.word_rows)
    class_rows = np.delete(np.arange(len(equal.models)), equal.word_rows)
    weights = np.full(len(equal.models), 1 / word_models)
    weights[class_rows] = max(strength * odds, LEAST_WEIGHT) / len(class_rows)
    mixer = equal.constant_mixer(weights / weights.sum())
    mixer.shared[class_rows, :, LN_BACKOFF] = _BACKOFF_POWER / word_models
    mixer.unigram_cuts[:] = strength * _UNIGRAM_CUT * coverage**_CUT_POWER
    return equal.with_mixer(mixer)
