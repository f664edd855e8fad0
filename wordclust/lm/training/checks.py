"""Refuse what `train_model` cannot do, before any of the work."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.arguments import whole_number
from wordclust.runtime.errors import InputError
from wordclust.runtime.limits import MAX_ORDER, require_memory
from wordclust.runtime.messages import Option
from wordclust.runtime.progress import notice
from wordclust.runtime.threads import thread_count
from wordclust.text.corpus.corpus import Corpus

SIZES = Option("--sizes")
ORDER = Option("--order")
CLASS_ORDER = Option("--class-order")
DEV = Option("--dev")

_WORKING_BYTES = 70  # a token, while one model is estimated
_NGRAM_BYTES = 14  # a token and an order, at most, in a finished model


def classes_by_name(classes: Any) -> dict[str, WordClasses]:
    if isinstance(classes, WordClasses):
        return {str(classes.k): classes}
    named = {} if classes is None else classes
    values = named.values() if isinstance(named, Mapping) else [named]
    if not all(isinstance(each, WordClasses) for each in values):
        raise InputError("classes must be WordClasses, or a dictionary of them by name")
    return dict(named)


def checked_sizes(sizes: Any) -> list[int] | Literal["auto"]:
    if isinstance(sizes, str) and sizes == "auto":
        return "auto"
    if np.ndim(sizes) != 1 or not all(isinstance(n, int | np.integer) and n > 0 for n in sizes):
        raise InputError(SIZES, f" must be auto or a list of whole numbers above 0, not {sizes!r}")
    return [int(size) for size in sizes]


def check_texts(train: Corpus, dev: Corpus | None) -> None:
    if not isinstance(train, Corpus) or not isinstance(dev, Corpus | None):
        raise InputError("a language model needs the text itself; read it with read_corpus")
    if dev is not None and dev.reading.lowercase != train.reading.lowercase:
        notice("the training text and the dev text differ in ", Option("--lowercase"))


def check_largest(sizes: list[int], words: int, is_held_out: bool) -> None:
    if max(sizes, default=0) > words:
        held = (" left once a tenth is held out for want of ", DEV) if is_held_out else ()
        raise InputError(
            f"cannot make {max(sizes):,} classes from {words:,} words", *held, "; lower ", SIZES
        )


def check_orders(order: int, class_order: int | None) -> None:
    _check_order(ORDER, order)
    if class_order is not None:
        _check_order(CLASS_ORDER, class_order)


def _check_order(option: Option, order: int) -> None:
    if not 1 <= whole_number(option, order) <= MAX_ORDER:
        raise InputError(option, f" must be from 1 to {MAX_ORDER}, not {order}")


def require_room(tokens: int, orders: list[int]) -> None:
    """For models of these orders."""
    working = _WORKING_BYTES * min(len(orders), thread_count())
    finished = _NGRAM_BYTES * sum(max(0, order - 2) for order in orders)
    remedy = "name fewer ", SIZES, " or a lower ", ORDER
    require_memory(tokens * (working + finished), "training these language models", *remedy)
