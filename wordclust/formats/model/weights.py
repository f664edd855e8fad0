"""Convert a model's weights and the settings of its caches to and from a model file's header."""

from typing import Any

import numpy as np

from wordclust.files.archive import require
from wordclust.lm.cache.caching import ESTIMATES, EVIDENCE_SHAPE, Caching
from wordclust.lm.cache.memory import SHORTEST_LIFE, Fading
from wordclust.lm.mixture.weights import Mixer

_NO_WEIGHTS = Mixer(
    bias=np.zeros(ESTIMATES),
    shared=np.zeros((ESTIMATES, *EVIDENCE_SHAPE)),
    own=np.zeros((ESTIMATES, 0)),
    unigram_cuts=np.zeros(0),
    mean=np.zeros(ESTIMATES),
)


def mixer_data(mixer: Mixer) -> dict[str, Any]:
    """Return a Mixer as a dictionary of lists, for the header."""
    return {name: values.tolist() for name, values in mixer._asdict().items()}


def caching_data(caching: Caching) -> dict[str, Any]:
    """Return the caches' fitted settings and weights as a dictionary, for the header."""
    return {**caching.fading._asdict(), "gate": mixer_data(caching.gate)}


def load_mixer(stored: dict[str, Any], like: Mixer) -> Mixer:
    """Return the Mixer that `mixer_data` stored, checked and in the shapes of the Mixer `like`."""
    found = Mixer._make(np.array(stored[name], float) for name in Mixer._fields)
    if not found.own.size and not found.shared.size:  # version 1 has no slopes for constant weights
        found = found._replace(shared=like.shared, own=like.own)
    mixer = Mixer._make(own.reshape(other.shape) for own, other in zip(found, like, strict=True))
    require(all((abs(values) < 1e6).all() for values in mixer))
    require(((mixer.unigram_cuts >= 0) & (mixer.unigram_cuts < 1)).all())
    require((mixer.mean > 0).all() and np.isclose(mixer.mean.sum(), 1))
    return mixer


def load_caching(stored: dict[str, Any] | None) -> Caching | None:
    """Return the Caching that `caching_data` stored, or None for a model with no caches."""
    if stored is None:
        return None
    fading = Fading(*(float(stored[name]) for name in Fading._fields))
    require(min(fading[:3]) >= SHORTEST_LIFE and all(0 < value < 1e9 for value in fading))
    return Caching(fading, load_mixer(stored["gate"] | {"unigram_cuts": []}, _NO_WEIGHTS))
