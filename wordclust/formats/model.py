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
from wordclust.lm.interpolation import Mixer
from wordclust.lm.kneser_ney import EVIDENCE_A_LEVEL
from wordclust.lm.model import LanguageModel, require_model
from wordclust.lm.ngrams import Level, unigram_level
from wordclust.lm.perplexity import INTERPOLATED, WORD
from wordclust.lm.store import ORDER, CountedPart, Store
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Ints, narrowed
from wordclust.runtime.limits import MAX_ORDER
from wordclust.runtime.threads import thread_map
from wordclust.text.reading import Reading

VERSION = 2


def save_model(model: LanguageModel, path: PathLike) -> None:
    """Save a model as a .npz file. Loaded again, it scores exactly as before.

    Raises InputError if the file cannot be written.
    """
    require_model(model)
    store, (bias, shared, own, mean) = model.store, model.mixer
    slopes = {"shared": shared.reshape(len(bias), -1), "own": own.reshape(len(bias), -1)}
    mixer = {"bias": bias, **slopes, "mean": mean}
    header = {
        "reading": model.reading.settings(),
        "endings": model.symbols.endings,
        "orders": dict(zip(model.names, store.parts[:, ORDER].tolist(), strict=True)),
        "mixer": {name: values.tolist() for name, values in mixer.items()},
    }
    arrays = {"words": pack_words(model.words), "counts": narrowed(model.symbols.counts)}
    for part, levels in enumerate(thread_map(store.levels, range(len(store.parts)))):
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
        words, orders = unpack_words(arrays["words"]), header["orders"]
        symbols = Symbols(words, whole_numbers(arrays["counts"], len(words) + 1), header["endings"])
        require(next(iter(orders)) == WORD and INTERPOLATED not in orders)
        require(all(order in range(1, MAX_ORDER + 1) for order in orders.values()))
        mixer = _load_mixer(header["mixer"], len(orders), max(orders.values()))
        parts = thread_map(
            lambda job: _load_part(arrays, symbols, *job), enumerate(orders.values())
        )
        require(np.array_equal(parts[0].class_of[: len(symbols)], np.arange(len(symbols))))
        require(parts[0].sizes[0] == len(symbols))
        store = Store.of(symbols.counts, parts)
        return LanguageModel(symbols, Reading(**header["reading"]), list(orders), store, mixer)


def _load_mixer(stored: dict[str, Any], models: int, order: int) -> Mixer:
    bias, shared, own, mean = (np.array(stored[name], float) for name in Mixer._fields)
    require(bias.shape == mean.shape == (models,) and shared.shape == own.shape)
    require(all((abs(values) < 1e6).all() for values in (bias, shared, own)))
    require((mean > 0).all() and np.isclose(mean.sum(), 1))
    if not own.any() and not shared.any():  # version 1 stores no slopes for constant weights
        return Mixer.constant(mean, order)
    shape = models, order - 1, EVIDENCE_A_LEVEL
    return Mixer(bias, shared.reshape(shape), own.reshape(shape), mean)


def _load_part(arrays: Members, symbols: Symbols, part: int, order: int) -> CountedPart:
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
    return CountedPart(class_of, list(map(len, counts)), levels)
