"""Load a mixture from a model file. The kernels trust their arrays, so all are checked here."""

from typing import Any

import numpy as np

from wordclust.files.archive import Members, checked_numbers, require, whole_numbers
from wordclust.formats.model.weights import load_mixer
from wordclust.lm.components.backoff_model import BackoffModel
from wordclust.lm.components.borrowed import Borrowed
from wordclust.lm.components.counted import KneserNeyModels
from wordclust.lm.mixture.component import Component
from wordclust.lm.mixture.floor import UnknownFloor
from wordclust.lm.mixture.mixture import AnyMixture, Mixture
from wordclust.lm.new_words.adding import with_new_words
from wordclust.lm.ngram.count import Level, unigram_level
from wordclust.lm.ngram.store import EVEN_CLASSES, ClassCounts, Store
from wordclust.lm.ngram.table import BackoffTable, LogLevel
from wordclust.lm.perplexity import INTERPOLATED, STATIC, WORD
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.machine.limits import MAX_ORDER
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.parallel.threads import thread_map
from wordclust.text.reading import CAPITAL_UNKNOWN, UNKNOWN

_ORDERS = range(1, MAX_ORDER + 1)


def upgraded(header: dict[str, Any]) -> dict[str, Any]:
    """Return a model file's header in the layout of the current version.

    Versions 1 and 2 hold one text's models: the word model, and then the class models.
    """
    if header["version"] >= 3:
        return header
    require(next(iter(header["orders"])) == WORD)
    component = {"kind": "counted", "folder": "", "orders": header["orders"], "word_models": 1}
    component["even_classes"] = True
    mixer = header["mixer"] | {"unigram_cuts": [header["mixer"].get("unigram_cut", 0)]}
    return header | {"components": [component], "mixer": mixer, "left_out": {}}


def load_mixture(
    stored: dict[str, Any], arrays: Members, folder: str = ""
) -> tuple[Symbols, AnyMixture]:
    """Return the vocabulary and the mixture that `stored`, a part of the header, describes.

    The names of their `arrays` begin with `folder`.
    """
    words = arrays[f"{folder}words"].tobytes().decode().split("\n")
    require(len(set(words)) == len(words) and all(words) and not set(" \t\r") & set("".join(words)))
    counts = whole_numbers(arrays[f"{folder}counts"], len(words) + 1)
    left_out = {source: int(count) for source, count in stored["left_out"].items()}
    unknown_spelling = stored.get("unknown_spelling", UNKNOWN)
    require(unknown_spelling in (UNKNOWN, CAPITAL_UNKNOWN))
    symbols = Symbols(words, counts, stored["endings"], left_out, unknown_spelling)
    components = [_LOADERS[each["kind"]](each, arrays, symbols) for each in stored["components"]]
    equal = Mixture(components)
    require(all(isinstance(name, str) for name in equal.names) and len(equal.word_rows))
    require(len({STATIC, INTERPOLATED, *equal.names}) == 2 + len(equal.names))
    floor = None
    if "unknown_floor" in stored:
        row, scale = stored["unknown_floor"]["model"], float(stored["unknown_floor"]["scale"])
        require(type(row) is int and row in equal.word_rows and 0 < scale < np.inf)
        floor = UnknownFloor(row, scale, symbols.unknown, len(symbols))
    mixture = Mixture(components, load_mixer(stored["mixer"], like=equal.mixer), floor)
    if "new_words" not in stored:
        return symbols, mixture
    examples = {each["word"]: each["likes"] for each in stored["new_words"]}
    weights = {each["word"]: each["weight"] for each in stored["new_words"]}
    return with_new_words(symbols, mixture, examples, weights)


def _load_counted(stored: dict[str, Any], arrays: Members, symbols: Symbols) -> Component:
    folder = stored["folder"]
    orders = stored["orders"]
    word_models = stored["word_models"]
    require(all(order in _ORDERS for order in orders.values()) and word_models in (0, 1))
    counted = thread_map(
        lambda job: _load_counts(arrays, symbols, f"{folder}{job[0]}.", job[1]),
        enumerate(orders.values()),
    )
    for each in counted[:word_models]:
        require(np.array_equal(each.class_of[: len(symbols)], np.arange(len(symbols))))
        require(each.sizes[0] == len(symbols))
    shares = _finite(arrays[f"{folder}shares"], len(symbols)) if folder else symbols.counts
    unknown = EVEN_CLASSES if stored["even_classes"] else symbols.unknown
    store = Store.of(shares, counted, unknown, is_closed=bool(stored.get("closed")))
    return KneserNeyModels(list(orders), store, word_models)


def _load_counts(arrays: Members, symbols: Symbols, prefix: str, order: int) -> ClassCounts:
    """Return the n-gram counts of one model, from the arrays whose names begin with `prefix`."""

    def member(name: str) -> Ints:
        return checked_numbers(arrays[prefix + name], below=1 << 32)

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


def _load_table(stored: dict[str, Any], arrays: Members, symbols: Symbols) -> Component:
    require(stored["order"] in _ORDERS and not symbols.endings)
    levels: list[LogLevel] = []
    for n in range(1, stored["order"] + 1):
        prefix = f"{stored['folder']}{n}."
        shorter = len(levels[-1].symbols) if levels else 1
        followers = whole_numbers(arrays[prefix + "followers"], shorter, len(symbols) + 1)
        last = checked_numbers(arrays[prefix + "next"], int(followers.sum()), len(symbols))
        keys = np.repeat(np.arange(shorter) * len(symbols), followers) + last
        require((np.diff(keys) > 0).all())
        log_p = _finite(arrays[prefix + "log_p"], len(last))
        weighted = len(last) if n < stored["order"] else 0
        log_backoffs = _finite(arrays[prefix + "log_backoffs"], weighted)
        levels.append(LogLevel(followers, last, log_p, log_backoffs))
    require(len(levels[0].symbols) == len(symbols))
    return BackoffModel(stored["name"], BackoffTable.of(levels))


def _load_borrowed(stored: dict[str, Any], arrays: Members, symbols: Symbols) -> Component:
    own, mixture = load_mixture(stored, arrays, stored["folder"])
    require(all(word in symbols.ids for word in own.words))
    return Borrowed(stored["name"], own, mixture, symbols)


_LOADERS = {"counted": _load_counted, "table": _load_table, "borrowed": _load_borrowed}


def _finite(array: Any, length: int) -> Floats:
    """Return the array, after checking that it holds `length` finite floats."""
    require(array.shape == (length,) and array.dtype.kind == "f" and np.isfinite(array).all())
    return array
