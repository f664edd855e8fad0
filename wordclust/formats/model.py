"""A saved language model: the vocabulary, each model's classes and n-gram counts, the weights."""

from itertools import pairwise
from typing import Any

import numpy as np

from wordclust.files.archive import (
    pack_words,
    read_archive,
    require,
    unpack_words,
    whole_numbers,
    write_archive,
)
from wordclust.files.streams import PathLike, require_path
from wordclust.lm.class_model import ClassModel
from wordclust.lm.interpolation import Mixer, feature_count
from wordclust.lm.kneser_ney import KneserNey
from wordclust.lm.model import LanguageModel, require_model
from wordclust.lm.ngrams import Level
from wordclust.lm.perplexity import INTERPOLATED, WORD
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import narrowed
from wordclust.runtime.limits import MAX_ORDER
from wordclust.runtime.threads import thread_map
from wordclust.text.reading import Reading

VERSION = 2


def save_model(model: LanguageModel, path: PathLike) -> None:
    """Save a model as a .npz file. Loaded again, it scores exactly as before.

    Raises InputError if the file cannot be written.
    """
    require_model(model)
    header = {
        "reading": model.reading.settings(),
        "endings": model.symbols.endings,
        "orders": {name: part.transitions.order for name, part in model.parts.items()},
        "mixer": {name: values.tolist() for name, values in model.mixer._asdict().items()},
    }
    arrays = {"words": pack_words(model.words), "counts": narrowed(model.symbols.counts)}
    for number, part in enumerate(model.parts.values()):
        levels = part.transitions.levels
        arrays[f"{number}.classes"] = narrowed(part.class_of)
        arrays[f"{number}.1.counts"] = levels[0].counts
        for n, (shorter, level) in enumerate(pairwise(levels), 2):
            contexts, symbols = np.divmod(level.keys, part.transitions.size)
            followers = np.bincount(contexts, minlength=len(shorter.keys))
            arrays[f"{number}.{n}.followers"] = narrowed(followers)
            arrays[f"{number}.{n}.next"] = narrowed(symbols)
            arrays[f"{number}.{n}.counts"] = level.counts
    write_archive(path, "model", VERSION, header, arrays)


def load_model(path: PathLike) -> LanguageModel:
    """Load the LanguageModel that `save_model` or `wordclust lm -o` wrote.

    Raises InputError if the file is missing, damaged, or from a newer version of wordclust.
    """
    require_path(path)
    with read_archive(path, "model", VERSION) as (header, members):
        arrays = dict(members)  # read here: NumPy's header parser is not safe on several threads
        words, orders = unpack_words(arrays["words"]), header["orders"]
        symbols = Symbols(words, whole_numbers(arrays["counts"], len(words) + 1), header["endings"])
        require(next(iter(orders)) == WORD and INTERPOLATED not in orders)
        require(all(order in range(1, MAX_ORDER + 1) for order in orders.values()))
        parts = thread_map(
            lambda job: _load_part(arrays, symbols, *job), enumerate(orders.values())
        )
        mixer = Mixer(**{name: np.array(values, float) for name, values in header["mixer"].items()})
        slopes = len(parts), feature_count(max(orders.values())) if mixer.own.size else 0
        require([values.shape for values in mixer] == [slopes[:1], slopes, slopes, slopes[:1]])
        require(all((abs(values) < 1e6).all() for values in mixer) and (mixer.mean > 0).all())
        reading = Reading(**header["reading"])
        return LanguageModel(symbols, reading, dict(zip(orders, parts, strict=True)), mixer)


def _load_part(arrays: Any, symbols: Symbols, number: int, order: int) -> ClassModel:
    counts = whole_numbers(arrays[f"{number}.1.counts"])
    size = len(counts)
    levels = [Level(np.arange(size), narrowed(counts))]
    for n in range(2, order + 1):
        contexts = len(levels[-1].keys)
        followers = whole_numbers(arrays[f"{number}.{n}.followers"], contexts, size + 1)
        keys = whole_numbers(arrays[f"{number}.{n}.next"], int(followers.sum()), size)
        keys += np.repeat(np.arange(contexts) * size, followers)
        require((keys[1:] > keys[:-1]).all())
        levels.append(
            Level(keys, narrowed(whole_numbers(arrays[f"{number}.{n}.counts"], len(keys))))
        )
    class_of = whole_numbers(arrays[f"{number}.classes"], len(symbols) + len(symbols.endings), size)
    return ClassModel(symbols, class_of.astype(np.int32), KneserNey(levels))
