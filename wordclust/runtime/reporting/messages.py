"""Build the text of errors and notices so that it suits both the command and Python.

A message holds each option that it names as an Option, and not as text:

    Message("this looks like prose; add ", Option("--tokenize"))

The command then shows `add --tokenize`, and Python shows `add tokenize=True`.
"""

from dataclasses import dataclass, field
from typing import TypeAlias

# The flags whose parameter is not simply their name.
_PARAMETERS = {
    "--cache": "cache=True",
    "--continuous": "continuous=True",
    "--corpus": "complete_classes",
    "--exact-tokens": "exact_tokens=True",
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
    """An Option names a setting in a message, as a flag of the command or a parameter of Python.

    flag        the command's flag, such as `--encoding`
    value       a value to give it: `--encoding cp1252` is `encoding='cp1252'` in Python
    in_python   Python's name for it, if that is not the usual one: `-k` is `ks` in a comparison
    """

    flag: str
    value: str | int | None = None
    in_python: str | None = field(default=None, kw_only=True)

    @classmethod
    def of_parameter(cls, name: str) -> "Option":
        """Return the Option for a Python parameter. Python shows its bare name, with no `=True`."""
        return cls("--" + name.replace("_", "-"), in_python=name)

    @property
    def with_flags(self) -> str:
        """Return the option as the command shows it."""
        return self.flag if self.value is None else f"{self.flag} {self.value}"

    def __str__(self) -> str:
        own_name = self.flag.lstrip("-").replace("-", "_")
        parameter = self.in_python or _PARAMETERS.get(self.flag, own_name)
        return parameter if self.value is None else f"{parameter}={self.value!r}"


class Message:
    """A Message joins pieces of text and Options into one line. The text is never altered."""

    def __init__(self, *parts: "Part") -> None:
        self.parts = parts

    @property
    def with_flags(self) -> str:
        """Return the message as the command shows it, with each option as its flag."""
        return "".join(
            part.with_flags if isinstance(part, Option | Message) else str(part)
            for part in self.parts
        )

    def __str__(self) -> str:
        return "".join(map(str, self.parts))


Part: TypeAlias = str | Option | Message
