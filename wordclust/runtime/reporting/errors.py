"""The one exception that means "the user can fix this"."""

from collections.abc import Collection
from typing import Any

from wordclust.runtime.reporting.messages import Message, Part


class InputError(ValueError):
    """Bad input or options. The message is one line that names the cause and the remedy."""

    def __init__(self, *parts: Part) -> None:
        self.message = Message(*parts)
        super().__init__(self.with_flags)

    @property
    def with_flags(self) -> str:
        """The message as the command line shows it."""
        return self.message.with_flags

    def __str__(self) -> str:
        """For a Python caller, each option is its parameter: `--min-count` is `min_count`."""
        return str(self.message)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        """Dask pickles errors. `args` is only the text, which a subclass may not be built from."""
        return _restored, (type(self), *self.args), self.__dict__


def _restored(kind: type[InputError], *args: object) -> InputError:
    return kind.__new__(kind, *args)


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")


def require_at_least(name: Part, value: float, lowest: float) -> None:
    try:
        is_enough = bool(value >= lowest)
    except (TypeError, ValueError):
        raise InputError(name, f" must be a number, not {repr(value)[:60]}") from None
    if not is_enough:
        raise InputError(name, f" must be at least {lowest}, not {value}")


def missing_extra(purpose: str, package: str) -> str:
    return f'{purpose} needs {package}; run: pip install "{package}"'
