"""Parse arguments that are lists, with commas between their items."""

import re
from argparse import ArgumentTypeError

from wordclust.cli.process import typed_text


def word_list(argument: str) -> list[str]:
    """Split an argument into words at its commas. A backslash keeps a comma within a word."""
    parts = re.findall(r"(?:\\[,\\]|[^,])+", typed_text(argument))
    return [re.sub(r"\\([,\\])", r"\1", part) for part in parts if part.strip()]


def weight_list(argument: str) -> list[float]:
    """Return the numbers of an argument such as 0.7,0.3."""
    try:
        return [float(part) for part in argument.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"expected numbers such as 0.7,0.3, not {argument!r}") from None


def number_list(argument: str) -> list[int]:
    """Return the whole numbers of an argument such as 50,200,1000."""
    try:
        return [int(part) for part in argument.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"expected numbers such as 50,200, not {argument!r}") from None
