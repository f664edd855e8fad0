"""Check that a caller from Python gave the right kind of value: a number, words or an object.

Each check raises InputError, in which `name` stands for the argument.
"""

import math
import operator
from collections.abc import Iterable
from typing import Any

from wordclust.runtime.reporting.errors import InputError, require_at_least
from wordclust.runtime.reporting.messages import Message, Part


def plain(value: Any) -> Any:
    """Return a NumPy scalar as a Python number, and any other value as it is.

    JSON can store a Python number, and arithmetic on it cannot overflow.
    """
    return value.item() if getattr(value, "ndim", None) == 0 else value


def whole_number(name: Part, value: Any, lowest: float = -math.inf, floats: bool = False) -> int:
    """Return `value` as an `int`, and refuse it if it is no integer or is below `lowest`.

    With `floats`, a float that is a whole number, such as 1e3, is accepted too.
    """
    value = plain(value)
    if floats and isinstance(value, float) and value.is_integer():
        value = int(value)
    try:
        number = int(operator.index(value))
    except TypeError:
        raise wrong_kind(name, value, "an integer") from None
    require_at_least(name, number, lowest)
    return number


def require_number(name: Part, value: Any) -> None:
    if not hasattr(plain(value), "__float__") or getattr(value, "size", 1) != 1:
        raise wrong_kind(name, value, "a number")


def require_positive(name: Part, value: float) -> None:
    require_number(name, value)
    if not 0 < value < math.inf:
        raise InputError(name, f" must be a number above 0, not {value}")


def string_list(name: Part, value: Any) -> list[str]:
    """Return a collection of strings as a list, and refuse anything else.

    A single string is refused too, since it would be taken for a list of its letters.
    """
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise wrong_kind(name, value, "a list of strings")
    strings = list(value)
    for string in strings:
        require_kind(Message("each of ", name), string, str, "a string")
    return strings


def require_kind(name: Part, value: object, kind: Any, wanted: str) -> None:
    """Refuse a value that is no instance of the type `kind`. `wanted` describes that type."""
    if not isinstance(value, kind):
        raise wrong_kind(name, value, wanted)


def wrong_kind(name: Part, value: object, wanted: str) -> InputError:
    """Return the error that says that the argument `name` must be `wanted`, and not `value`."""
    # Any other object may have a long `repr`, of many lines.
    is_simple = isinstance(value, str | int | float | None)
    found = repr(value)[:60] if is_simple else f"an object of type {type(value).__name__}"
    return InputError(name, f" must be {wanted}, not {found}")
