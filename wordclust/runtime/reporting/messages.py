"""What errors and notices say. An option in one is a value, which each reader sees in their terms.

    Message("this looks like prose; add ", Option("--tokenize"))

The command shows `add --tokenize`, and Python `add tokenize=True`.
"""

from dataclasses import dataclass, field
from typing import TypeAlias

# The flags whose parameter is not simply their name.
_PARAMETERS = {
    "--cache": "cache=True",
    "--continuous": "continuous=True",
    "--corpus": "complete_classes",
    "--from": "read_classes(path, format=...)",
    "--lines": "lines=True",
    "--lowercase": "lowercase=True",
    "--memberships": "cluster_words_softly",
    "--mixed-arpa": "mixed=True",
    "--next": "next_words",
    "--tokenize": "tokenize=True",
}


@dataclass(frozen=True)
class Option:
    """A flag, perhaps with the value to give it: `--encoding cp1252` is `encoding='cp1252'`.

    `in_python` is for a place where Python has another name for it: `-k` is `ks` in a comparison.
    """

    flag: str
    value: str | int | None = None
    in_python: str | None = field(default=None, kw_only=True)

    @classmethod
    def of_parameter(cls, name: str) -> "Option":
        """The option itself, never a setting of it: `lowercase`, not `lowercase=True`."""
        return cls("--" + name.replace("_", "-"), in_python=name)

    @property
    def with_flags(self) -> str:
        return self.flag if self.value is None else f"{self.flag} {self.value}"

    def __str__(self) -> str:
        own_name = self.flag.lstrip("-").replace("-", "_")
        parameter = self.in_python or _PARAMETERS.get(self.flag, own_name)
        return parameter if self.value is None else f"{parameter}={self.value!r}"


class Message:
    """Its parts, one after another. Text among them is shown as it is, whatever it holds."""

    def __init__(self, *parts: "Part") -> None:
        self.parts = parts

    @property
    def with_flags(self) -> str:
        """As the command shows it."""
        return "".join(
            part.with_flags if isinstance(part, Option | Message) else str(part)
            for part in self.parts
        )

    def __str__(self) -> str:
        return "".join(map(str, self.parts))


Part: TypeAlias = str | Option | Message
