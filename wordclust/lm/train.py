"""Train the word model and the class models, and fit their weights on held-out text."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any, Literal, Unpack

import numpy as np

from wordclust.classes.alignment import labels_in
from wordclust.classes.methods import DEFAULT_METHOD, choose_method
from wordclust.classes.methods.options import MethodOptions
from wordclust.classes.word_classes import WordClasses
from wordclust.lm.cache.fitting import fit_caching
from wordclust.lm.fitting import earned_weights, fit_mixer
from wordclust.lm.model import LanguageModel
from wordclust.lm.parts import count_parts, plan_parts
from wordclust.lm.recipes import (
    automatic_recipes,
    cluster_for,
    extend_labels,
    plain_recipes,
)
from wordclust.lm.store import Store
from wordclust.runtime.arguments import whole_number
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import MAX_ORDER, require_memory
from wordclust.runtime.progress import notice
from wordclust.runtime.threads import thread_count
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.held_out import hold_out

DEFAULT_ORDER = 3

_LEAST_WEIGHT = 0.005  # an automatic model that earns less is dropped
_WORKING_BYTES = 70  # a token, while one model is estimated
_NGRAM_BYTES = 14  # a token and an order, at most, in a finished model


def train_model(
    train: Corpus,
    dev: Corpus | None = None,
    *,
    classes: WordClasses | Mapping[str, WordClasses] | None = None,
    sizes: Sequence[int] | Literal["auto"] | None = None,
    order: int = DEFAULT_ORDER,
    class_order: int | None = None,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    cache: bool = False,
    **options: Unpack[MethodOptions],
) -> LanguageModel:
    """A LanguageModel: a Kneser-Ney word model of `order`, interpolated with class models.

    These come from ready-made `classes` (one set, or several by name), and from clustering `train`
    at each of `sizes` by `method` with its `options` (see MethodOptions). With neither, `sizes` is
    "auto"; `sizes=[]` gives the word model alone. `class_order` sets their order. The weights are
    fitted on `dev`, or else on a tenth of `train` that is held out and afterwards put back.
    With `cache`, caches of the recent text join the mixture.

    Raises InputError if a text is no Corpus, an order is not from 1 to 6, a size is above the
    number of words, an option has nothing to apply to, or the models would not fit in memory.
    """
    named = _by_name(classes)
    sizes = _checked_sizes(([] if named else "auto") if sizes is None else sizes)
    chosen = {name: value for name, value in options.items() if value is not None}
    _check_texts(train, dev)
    check_orders(order, class_order)
    order, class_order = int(order), None if class_order is None else int(class_order)
    seed = whole_number("--seed", seed, 0, floats=True)
    choose_method(method, chosen)
    if not sizes and (chosen or method != DEFAULT_METHOD):
        raise InputError("--method and its options apply only to --sizes, and there are none")
    if class_order and not (named or sizes):
        raise InputError("--class-order applies only to class models, and there are none")
    # The classes and the weights come from `fitted`, which must not hold the dev text.
    fitted = train
    if dev is None and (named or sizes or cache):
        fitted, dev = hold_out(train)
        if named or "init" in chosen:
            notice("the classes may have seen the text held out for the weights; --dev avoids that")
    if isinstance(sizes, str):
        quick = method == DEFAULT_METHOD and not chosen
        recipes = automatic_recipes(fitted, order, seed, quick)
    else:
        _check_largest(sizes, fitted, is_whole=fitted is train)
        recipes = plain_recipes(sizes, order, seed)
    parts = plan_parts(order, class_order, list(named), recipes)
    _require_room(train, [part.order for part in parts])

    given = [labels_in(train, each) for each in named.values()]
    clustered = cluster_for(recipes, fitted, method, chosen)
    given_in_part = (
        given if fitted is train else [c.labels_of(fitted.words) for c in named.values()]
    )
    symbols, counted = count_parts(parts, fitted, given_in_part + clustered)
    store = Store.of(symbols.counts, counted)
    if sizes == "auto" and dev is not None:
        is_kept = earned_weights(symbols, store, dev) >= _LEAST_WEIGHT
        is_kept[: 1 + len(named)] = True
        if not is_kept.all():
            parts, counted = list(compress(parts, is_kept)), list(compress(counted, is_kept))
            clustered = list(compress(clustered, is_kept[1 + len(named) :]))
            store = Store.of(symbols.counts, counted)
    mixer = fit_mixer(symbols, store, dev)
    caching = fit_caching(symbols, store, mixer, dev) if cache and dev is not None else None

    if fitted is not train:
        del store, counted  # before their successors take as much memory again
        symbols, counted = count_parts(
            parts, train, given + extend_labels(clustered, fitted, train)
        )
        store = Store.of(symbols.counts, counted)
    names = [part.name for part in parts]
    return LanguageModel(symbols, train.reading, names, store, mixer, caching)


def _by_name(classes: Any) -> dict[str, WordClasses]:
    if isinstance(classes, WordClasses):
        return {str(classes.k): classes}
    named = {} if classes is None else classes
    values = named.values() if isinstance(named, Mapping) else [named]
    if not all(isinstance(each, WordClasses) for each in values):
        raise InputError("classes must be WordClasses, or a dictionary of them by name")
    return dict(named)


def _checked_sizes(sizes: Any) -> list[int] | Literal["auto"]:
    if isinstance(sizes, str) and sizes == "auto":
        return "auto"
    if np.ndim(sizes) != 1 or not all(isinstance(n, int | np.integer) and n > 0 for n in sizes):
        raise InputError(f"--sizes must be auto or a list of whole numbers above 0, not {sizes!r}")
    return [int(size) for size in sizes]


def _check_texts(train: Corpus, dev: Corpus | None) -> None:
    if not isinstance(train, Corpus) or not isinstance(dev, Corpus | None):
        raise InputError("a language model needs the text itself; read it with read_corpus")
    if dev is not None and dev.reading.lowercase != train.reading.lowercase:
        notice("the training text and the dev text differ in --lowercase")


def _check_largest(sizes: list[int], text: Corpus, is_whole: bool) -> None:
    if max(sizes, default=0) > len(text.words):
        held = "" if is_whole else " left once a tenth is held out for want of --dev"
        raise InputError(
            f"cannot make {max(sizes):,} classes from {len(text.words):,} words{held}; "
            "lower --sizes"
        )


def check_orders(order: int, class_order: int | None) -> None:
    _check_order("--order", order)
    if class_order is not None:
        _check_order("--class-order", class_order)


def _check_order(flag: str, order: int) -> None:
    if not 1 <= whole_number(flag, order) <= MAX_ORDER:
        raise InputError(f"{flag} must be from 1 to {MAX_ORDER}, not {order}")


def _require_room(text: Corpus, orders: list[int]) -> None:
    working = _WORKING_BYTES * min(len(orders), thread_count())
    finished = _NGRAM_BYTES * sum(max(0, order - 2) for order in orders)
    size = len(text.stream) * (working + finished)
    require_memory(size, "training these language models", "name fewer --sizes or a lower --order")
