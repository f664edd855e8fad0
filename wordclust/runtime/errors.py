"""The one exception that means "the user can fix this"."""

import re
from collections.abc import Collection

from wordclust.runtime.messages import Message, Option, Part

# Quoted words and commands are matched first, so that nothing within them is taken for a flag.
_QUOTED_OR_FLAG = re.compile(
    r"""(?<!\w)(['"`]).*?\1
    | (?P<flag>--(?:encoding|input-format|scheduler|start))[ ]
      (?P<value>[a-z_-]+\d[\w-]*|jsonl|conll|local|kmeans\+\+)
    | (?P<bare> convert[ ]--corpus
              | (?<![^\s(]) --[a-z]+(?:-[a-z]+)*
              | (?:^|(?<=lower[ ])|(?<=out[ ])) -k ) (?![^\s,;:)])""",
    re.VERBOSE,
)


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
        return _QUOTED_OR_FLAG.sub(_as_parameter, str(self.message))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"


def _as_parameter(found: re.Match[str]) -> str:
    flag = found["flag"] or found["bare"]
    return found[0] if flag is None else str(Option(flag, found["value"]))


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
