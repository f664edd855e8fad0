"""Define the one exception that means "the user can fix this", and simple checks that raise it."""

from collections.abc import Collection
from typing import Any

from wordclust.runtime.reporting.messages import Message, Part


class InputError(ValueError):
    """wordclust raises this for bad input or options. Its one line names the cause and the remedy.

    It is made from `parts`: pieces of text, and the Options that the message names. `str(error)`
    names options as Python's parameters, and `error.with_flags` as the command's flags.
    """

    def __init__(self, *parts: Part) -> None:
        self.message = Message(*parts)
        super().__init__(self.with_flags)

    @property
    def with_flags(self) -> str:
        """Return the message as the command shows it, with each option as its flag."""
        return self.message.with_flags

    def __str__(self) -> str:
        """Return the message with each option as its parameter: `--min-count` is `min_count`."""
        return str(self.message)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        """Let the error be pickled with its message, as Dask does to bring it back from a worker.

        The default would call the class with `args`, which holds only the text, and a subclass may
        take other arguments.
        """
        return _restored, (type(self), *self.args), self.__dict__


def _restored(kind: type[InputError], *args: object) -> InputError:
    return kind.__new__(kind, *args)


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Raise InputError unless `value` is one of the `choices`. `name` says what it chooses."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")


def require_at_least(name: Part, value: float, lowest: float) -> None:
    """Raise InputError unless the value of the option `name` is a number of at least `lowest`."""
    try:
        is_enough = bool(value >= lowest)
    except (TypeError, ValueError):
        raise InputError(name, f" must be a number, not {repr(value)[:60]}") from None
    if not is_enough:
        raise InputError(name, f" must be at least {lowest}, not {value}")


def missing_extra(purpose: str, package: str) -> str:
    """Return a message that says which optional package `purpose` needs, and how to install it."""
    return f'{purpose} needs {package}; run: pip install "{package}"'
