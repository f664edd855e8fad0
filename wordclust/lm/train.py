"""Train the word model and the class models, and fit their weights on held-out text."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from wordclust.classes.alignment import labels_in
from wordclust.classes.methods import DEFAULT_METHOD, choose_method
from wordclust.classes.word_classes import WordClasses
from wordclust.lm.class_model import ClassModel
from wordclust.lm.interpolation import Mixer
from wordclust.lm.kneser_ney import Prediction
from wordclust.lm.model import LanguageModel
from wordclust.lm.perplexity import WORD
from wordclust.lm.recipes import (
    automatic_recipes,
    cluster_for,
    extend_labels,
    plain_recipes,
)
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arrays import Ints
from wordclust.runtime.errors import InputError, require_at_least
from wordclust.runtime.limits import MAX_ORDER, require_memory
from wordclust.runtime.progress import notice
from wordclust.runtime.threads import thread_count, thread_map
from wordclust.text.corpus import Corpus
from wordclust.text.split import hold_out

DEFAULT_ORDER = 3

_DEV_TOKENS = 300_000  # more would not change the weights
_FEW_DEV_TOKENS = 20  # for each model
_WORKING_BYTES = 70  # a token, while one model is estimated
_NGRAM_BYTES = 14  # a token and an order, at most, in a finished model


class _Part(NamedTuple):
    """One model of the mixture, before it is estimated."""

    name: str
    labels: Ints  # for each word of the text
    order: int
    guess: bool = False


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
    **options: Any,
) -> LanguageModel:
    """Interpolate a Kneser-Ney word model with class models.

    These come from ready-made `classes` (one set, or several by name), and from clustering `train`
    at each of `sizes` by `method` with its `options`. With neither, `sizes` is "auto". The weights
    are fitted on `dev`, or else on a tenth of `train` that is held out and afterwards put back.
    """
    named = _by_name(classes)
    sizes = _checked_sizes(([] if named else "auto") if sizes is None else sizes)
    options = {name: value for name, value in options.items() if value is not None}
    _check_texts(train, dev)
    check_orders(order, class_order)
    require_at_least("--seed", seed, 0)
    choose_method(method, options)
    if not sizes and (options or method != DEFAULT_METHOD):
        raise InputError("--method and its options apply only to --sizes, and there are none")
    if class_order and not (named or sizes):
        raise InputError("--class-order applies only to class models, and there are none")
    if dev is not None or not (named or sizes):
        fitted = train
    else:
        fitted, dev = hold_out(train)
        if named or "init" in options:
            notice("the classes may have seen the text held out for the weights; --dev avoids that")
    if isinstance(sizes, str):
        quick = method == DEFAULT_METHOD and not options
        recipes = automatic_recipes(fitted, order, seed, quick)
    elif max(sizes, default=0) > len(fitted.words):
        held = "" if fitted is train else " left once a tenth is held out for want of --dev"
        raise InputError(
            f"cannot make {max(sizes):,} classes from {len(fitted.words):,} words{held}; "
            "lower --sizes"
        )
    else:
        recipes = plain_recipes(sizes, order, seed)
    orders = [class_order or recipe.order for recipe in recipes]
    _require_room(train, [order, *orders, *[class_order or order] * len(named)])

    def parts(text: Corpus, given: list[Ints], clustered: list[Ints]) -> list[_Part]:
        made = [_Part(WORD, np.arange(len(text.vocabulary)), order)]
        for name, labels in zip(named, given, strict=True):
            made.append(_Part(_unused(f"class:{name}", made), labels, class_order or order))
        for recipe, labels, length in zip(recipes, clustered, orders, strict=True):
            made.append(_Part(_unused(f"class:{recipe.size}", made), labels, length, recipe.guess))
        return made

    given = [labels_in(train, each) for each in named.values()]
    clustered = cluster_for(recipes, fitted, method, options)
    if fitted is train:
        symbols, models = _estimate(train, parts(train, given, clustered))
        return LanguageModel(symbols, train.reading, models, _fit_mixer(symbols, models, dev))
    given_in_part = [each.labels_of(fitted.words) for each in named.values()]
    mixer = _fit_mixer(*_estimate(fitted, parts(fitted, given_in_part, clustered)), dev)
    symbols, models = _estimate(train, parts(train, given, extend_labels(clustered, fitted, train)))
    return LanguageModel(symbols, train.reading, models, mixer)


def _estimate(text: Corpus, parts: list[_Part]) -> tuple[Symbols, dict[str, ClassModel]]:
    symbols = Symbols.of(text, with_endings=any(part.guess for part in parts))
    stream, seen = symbols.encode(text), text.vocabulary.counts > 0

    def estimate(part: _Part) -> ClassModel:
        labels = np.append(part.labels[seen], -1)[: len(symbols.words)]
        return ClassModel.estimate(symbols, stream, labels, part.order, part.guess)

    models = thread_map(estimate, parts, "counting n-grams")
    return symbols, {part.name: model for part, model in zip(parts, models, strict=True)}


def _fit_mixer(symbols: Symbols, models: dict[str, ClassModel], dev: Corpus | None) -> Mixer:
    if dev is None or len(models) == 1:
        return Mixer.constant(np.ones(1))
    stream = symbols.encode(dev)
    known = np.flatnonzero(symbols.is_known(stream[1:]))
    if len(known) < _FEW_DEV_TOKENS * len(models):
        notice(f"the weights are unreliable: the dev text's known tokens number only {len(known)}")
    known = known[:: -(-len(known) // _DEV_TOKENS)]

    def predict(model: ClassModel) -> Prediction:
        return Prediction(*(array[..., known] for array in model.predict(stream)))

    return Mixer.fit(thread_map(predict, models.values()))


def _unused(name: str, parts: list[_Part]) -> str:
    taken = {part.name for part in parts}
    candidates = (name if n == 1 else f"{name}#{n}" for n in range(1, len(parts) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def _by_name(classes: Any) -> dict[str, WordClasses]:
    if isinstance(classes, WordClasses):
        return {str(classes.k): classes}
    named = {} if classes is None else classes
    if not isinstance(named, Mapping) or not all(
        isinstance(c, WordClasses) for c in named.values()
    ):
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


def check_orders(order: int, class_order: int | None) -> None:
    for flag, value in (("--order", order), ("--class-order", class_order)):
        if value is not None and value not in range(1, MAX_ORDER + 1):
            raise InputError(f"{flag} must be from 1 to {MAX_ORDER}, not {value}")


def _require_room(text: Corpus, orders: list[int]) -> None:
    working = _WORKING_BYTES * min(len(orders), thread_count())
    size = len(text.stream) * (working + _NGRAM_BYTES * sum(max(0, n - 2) for n in orders))
    require_memory(size, "training these language models", "name fewer --sizes or a lower --order")
