"""The one exception that means "the user can fix this"."""

from collections.abc import Collection


class InputError(ValueError):
    """Bad input or options. The message is one line that names the cause and the remedy."""


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")


def require_at_least(name: str, value: float, lowest: float) -> None:
    if not value >= lowest:
        raise InputError(f"{name} must be at least {lowest}, not {value}")
