"""Arguments that are lists, with commas between their items."""

import re

from wordclust.cli.process import typed_text


def word_list(argument: str) -> list[str]:
    """A comma within a word is written with a backslash before it."""
    parts = re.findall(r"(?:\\[,\\]|[^,])+", typed_text(argument))
    return [re.sub(r"\\([,\\])", r"\1", part) for part in parts if part.strip()]
