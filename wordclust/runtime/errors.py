"""The one exception that means "the user can fix this"."""

from collections.abc import Collection


class InputError(ValueError):
    """Bad input or options. The message is one line that names the cause and the remedy."""


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")


def require_at_least(name: str, value: float, lowest: float) -> None:
    try:
        is_enough = bool(value >= lowest)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number, not {repr(value)[:60]}") from None
    if not is_enough:
        raise InputError(f"{name} must be at least {lowest}, not {value}")


def missing_extra(purpose: str, package: str) -> str:
    return f'{purpose} needs {package}; run: pip install "{package}"'
