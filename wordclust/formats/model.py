"""A saved language model: the vocabulary, each model's classes and n-gram counts, the weights."""

from typing import Any

import numpy as np

from wordclust.files.archive import (
    Members,
    checked_numbers,
    pack_words,
    read_archive,
    require,
    unpack_words,
    whole_numbers,
    write_archive,
)
from wordclust.files.streams import PathLike, require_path
from wordclust.lm.cache.caching import ESTIMATES, EVIDENCE_SHAPE, Caching
from wordclust.lm.cache.memory import SHORTEST_LIFE, Fading
from wordclust.lm.components.counted import CountedModels
from wordclust.lm.mixture.component import FEATURES
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.mixture.weights import Mixer
from wordclust.lm.model.language_model import LanguageModel, require_model
from wordclust.lm.ngram.count import Level, unigram_level
from wordclust.lm.ngram.store import ClassCounts, Store
from wordclust.lm.perplexity import INTERPOLATED, STATIC, WORD
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.arrays import Ints, narrowed
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import MAX_ORDER
from wordclust.runtime.threads import thread_map
from wordclust.text.reading import Reading

VERSION = 2


def save_model(model: LanguageModel, path: PathLike) -> None:
    """Save a model as a .npz file. Loaded again, it scores exactly as before.

    The text that `adapted` put in its caches is not saved.
    Raises InputError if the file cannot be written.
    """
    require_model(model)
    component, *others = model.mixture.components
    if others or not isinstance(component, CountedModels):
        raise InputError("this model has a kind of component that a model file cannot hold")
    store = component.store
    caching = model.caching
    header = {
        "reading": model.reading.settings(),
        "endings": model.symbols.endings,
        "orders": {each.name: each.order for each in component.models},
        "mixer": _mixer_data(model.mixture.mixer),
        "caches": caching and {**caching.fading._asdict(), "gate": _mixer_data(caching.gate)},
    }
    arrays = {"words": pack_words(model.words), "counts": narrowed(model.symbols.counts)}
    for part, levels in enumerate(thread_map(store.levels, range(len(store.models)))):
        arrays[f"{part}.classes"] = narrowed(store.class_of[part])
        arrays[f"{part}.1.counts"] = levels[0].counts
        for n, level in enumerate(levels[1:], 2):
            arrays[f"{part}.{n}.followers"] = level.followers
            arrays[f"{part}.{n}.next"] = level.symbols
            arrays[f"{part}.{n}.counts"] = level.counts
    write_archive(path, "model", VERSION, header, arrays, packed=False)  # which halves loading


def load_model(path: PathLike) -> LanguageModel:
    """Load the LanguageModel that `save_model` or `wordclust lm -o` wrote.

    Raises InputError if the file is missing, damaged, or from a newer version of wordclust.
    """
    require_path(path)
    with read_archive(path, "model", VERSION) as (header, arrays):
        words = unpack_words(arrays["words"])
        orders = header["orders"]
        symbols = Symbols(words, whole_numbers(arrays["counts"], len(words) + 1), header["endings"])
        require(next(iter(orders)) == WORD and not {STATIC, INTERPOLATED} & orders.keys())
        require(all(order in range(1, MAX_ORDER + 1) for order in orders.values()))
        shape = len(orders), max(orders.values()) - 1, FEATURES
        mixer = _load_mixer(header["mixer"], shape, shape)
        caching = _load_caching(header.get("caches"))
        parts = thread_map(
            lambda job: _load_part(arrays, symbols, *job), enumerate(orders.values())
        )
        require(np.array_equal(parts[0].class_of[: len(symbols)], np.arange(len(symbols))))
        require(parts[0].sizes[0] == len(symbols))
        component = CountedModels(list(orders), Store.of(symbols.counts, parts), word_models=1)
        reading = Reading.from_settings(header["reading"])
        return LanguageModel(symbols, reading, Mixture([component], mixer), caching)


def _mixer_data(mixer: Mixer) -> dict[str, Any]:
    return {
        "bias": mixer.bias.tolist(),
        "shared": mixer.shared.tolist(),
        "own": mixer.own.tolist(),
        "unigram_cut": next(iter(mixer.unigram_cuts.tolist()), 0.5),  # the caches' gate uses none
        "mean": mixer.mean.tolist(),
    }


def _load_mixer(
    stored: dict[str, Any], shared_shape: tuple[int, ...], own_shape: tuple[int, ...]
) -> Mixer:
    bias, shared, own, mean = (
        np.array(stored[key], float) for key in ("bias", "shared", "own", "mean")
    )
    cut = float(stored.get("unigram_cut", 0))
    require(bias.shape == mean.shape == shared_shape[:1] and 0 <= cut < 1)
    require(all((abs(values) < 1e6).all() for values in (bias, shared, own)))
    require((mean > 0).all() and np.isclose(mean.sum(), 1))
    if not own.size and not shared.size:  # version 1 stores no slopes for constant weights
        shared, own = np.zeros(shared_shape), np.zeros(own_shape)
    return Mixer(bias, shared.reshape(shared_shape), own.reshape(own_shape), np.array([cut]), mean)


def _load_caching(stored: dict[str, Any] | None) -> Caching | None:
    if stored is None:
        return None
    fading = Fading(*(float(stored[name]) for name in Fading._fields))
    require(min(fading[:3]) >= SHORTEST_LIFE and all(0 < value < 1e9 for value in fading))
    return Caching(
        fading, _load_mixer(stored["gate"], (ESTIMATES, *EVIDENCE_SHAPE), (ESTIMATES, 0))
    )


def _load_part(arrays: Members, symbols: Symbols, part: int, order: int) -> ClassCounts:
    def member(name: str) -> Ints:
        return checked_numbers(arrays[f"{part}.{name}"], below=1 << 32)

    def levels() -> list[Level]:
        return [unigram_level(counts[0])] + [
            Level(member(f"{n}.followers"), member(f"{n}.next"), counts[n - 1])
            for n in range(2, order + 1)
        ]

    counts = [member(f"{n}.counts") for n in range(1, order + 1)]
    require(counts[0].any() and all(each.all() for each in counts[1:]))
    class_of = checked_numbers(
        member("classes"), len(symbols) + len(symbols.endings), len(counts[0])
    )
    return ClassCounts(class_of, list(map(len, counts)), levels)
