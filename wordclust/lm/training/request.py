"""Check `train_model`'s arguments, so that a bad one is refused before any work is done."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from wordclust.classes.methods import DEFAULT_METHOD, choose_method
from wordclust.classes.word_classes import WordClasses
from wordclust.runtime.machine.limits import MAX_ORDER
from wordclust.runtime.reporting.arguments import require_number, whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option

DEFAULT_ORDER = 3

SIZES = Option("--sizes")
ORDER = Option("--order")
CLASS_ORDER = Option("--class-order")
WEIGHTS = Option("--weights")

_ROUNDING = 0.02  # how far from 1 the weights may sum, so that 0.33,0.33,0.33 will do


@dataclass
class Request:
    """A Request holds `train_model`'s settings, checked and each put into one standard form.

    `train_model` describes the fields. Making a Request raises InputError if one is invalid.
    """

    classes: Any = None  # becomes a dictionary of WordClasses by name
    sizes: Any = None  # becomes "auto" or a list of numbers of classes
    order: int = DEFAULT_ORDER
    class_order: int | None = None
    method: str = DEFAULT_METHOD
    seed: int = 0
    cache: bool = False
    weights: Any = None
    options: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.classes = _by_name(self.classes)
        if self.sizes is None:
            self.sizes = [] if self.classes or self.weights is not None else "auto"
        self.sizes = _checked_sizes(self.sizes)
        self.order = _checked_order(ORDER, self.order)
        if self.class_order is not None:
            self.class_order = _checked_order(CLASS_ORDER, self.class_order)
        self.seed = whole_number(Option("--seed"), self.seed, 0, floats=True)
        self.options = {name: value for name, value in self.options.items() if value is not None}
        choose_method(self.method, self.options)
        if self.has_own_method and not self.sizes:
            method = Option("--method")
            raise InputError(
                method, " and its options apply only to ", SIZES, ", and there are none"
            )
        if self.class_order and not self.has_class_models:
            raise InputError(CLASS_ORDER, " applies only to class models, and there are none")
        if self.weights is not None:
            self.weights = _checked_weights(self.weights)
            if self.has_class_models:
                raise InputError(WEIGHTS, " is for word models alone, with no class models")

    @property
    def has_own_method(self) -> bool:
        """Return whether the user chose a clustering method or options other than the default."""
        return bool(self.options) or self.method != DEFAULT_METHOD

    @property
    def has_class_models(self) -> bool:
        return bool(self.classes or self.sizes)


def _by_name(classes: Any) -> dict[str, WordClasses]:
    """Return the `classes` argument as a dictionary by name. A lone set is named by its k."""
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
        raise InputError(SIZES, f" must be auto or a list of whole numbers above 0, not {sizes!r}")
    return [int(size) for size in sizes]


def _checked_order(option: Option, order: int) -> int:
    if not 1 <= whole_number(option, order) <= MAX_ORDER:
        raise InputError(option, f" must be from 1 to {MAX_ORDER}, not {order}")
    return int(order)


def _checked_weights(weights: Any) -> list[float]:
    """Check that the weights are not negative and sum to about 1, and scale them to sum to 1."""
    if np.ndim(weights) != 1:
        raise InputError(WEIGHTS, " must be a list of numbers")
    for weight in weights:
        require_number(WEIGHTS, weight)
    if not (all(weight >= 0 for weight in weights) and abs(sum(weights) - 1) <= _ROUNDING):
        shown = ", ".join(f"{weight:g}" for weight in weights)
        raise InputError(WEIGHTS, f" must be from 0 to 1 and sum to 1, not {shown}")
    return [float(weight / sum(weights)) for weight in weights]
