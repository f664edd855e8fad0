"""Run the tutorial's examples, and write what each prints into the text block that follows it."""

import re
import subprocess
from contextlib import chdir, redirect_stdout
from io import StringIO
from typing import Any

from texts import RESULTS, SCRATCH

PAGE = RESULTS.parent / "docs/tutorial/from-a-book.md"
_EXAMPLE = re.compile(
    r"^(?P<example>```(?P<language>sh|python)\n(?P<code>.*?)^```\n)(?P<output>\n```text\n.*?^```\n)?",
    re.DOTALL | re.MULTILINE,
)


def tutorial() -> None:
    names: dict[str, Any] = {}

    def with_output(found: re.Match[str]) -> str:
        if found["language"] == "python":
            with redirect_stdout(StringIO()) as stream:
                exec(found["code"], names)
            printed = stream.getvalue()
        else:
            printed = subprocess.check_output(["bash", "-e", "-c", found["code"]], encoding="utf-8")
        return found["example"] + (f"\n```text\n{printed}```\n" if found["output"] else "")

    with chdir(SCRATCH):
        page = _EXAMPLE.sub(with_output, PAGE.read_text("utf-8"))
    PAGE.write_text(page, "utf-8")
