"""The one exception that means "the user can fix this"."""

import re
from collections.abc import Collection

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
# The flags whose parameter is not simply their name.
_PARAMETERS = {
    "--cache": "cache=True",
    "--corpus": "complete_classes",
    "convert --corpus": "complete_classes",
    "--from": "format",
    "--lines": "lines=True",
    "--lowercase": "lowercase=True",
    "--memberships": "cluster_words_softly",
    "--mixed-arpa": "mixed=True",
    "--next": "next_words",
    "--tokenize": "tokenize=True",
}


class InputError(ValueError):
    """Bad input or options. The message is one line that names the cause and the remedy."""

    @property
    def with_flags(self) -> str:
        """The message as it was written, and as the command line shows it."""
        return super().__str__()

    def __str__(self) -> str:
        """For a Python caller, each flag becomes its parameter: `--min-count` is `min_count`."""
        return _QUOTED_OR_FLAG.sub(_as_parameter, self.with_flags)


def _as_parameter(found: re.Match[str]) -> str:
    if (flag := found["flag"] or found["bare"]) is None:
        return found[0]
    name = _PARAMETERS.get(flag, flag.lstrip("-").replace("-", "_"))
    return f"{name}={found['value']!r}" if found["value"] else name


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
