"""Run the manual's examples, and keep what they print and draw.

What one prints goes into the text block that follows it. A picture that a page both makes and
shows goes where the page shows it from.
"""

import os
import re
import shutil
import subprocess
from contextlib import chdir, redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from texts import RESULTS, SCRATCH

from wordclust.views.figures import figure_style

_ROOT = RESULTS.parent
_EXAMPLE = re.compile(
    r"^(?P<example>```(?P<language>sh|python)\n(?P<code>.*?)^```\n)(?P<output>\n```text\n.*?^```\n)?",
    re.DOTALL | re.MULTILINE,
)


def examples() -> None:
    os.environ["SOURCE_DATE_EPOCH"] = "0"  # Matplotlib would date each picture
    samples = Path(mkdtemp(dir=SCRATCH))
    with chdir(samples):
        _run(_EXAMPLE.search((_ROOT / "docs/tutorial/sample-files.md").read_text("utf-8")), {})
    for page in [_ROOT / "README.md", *sorted(_ROOT.glob("docs/**/*.md"))]:
        with chdir(shutil.copytree(samples, SCRATCH / page.stem)), figure_style():
            _rewrite(page)


def _rewrite(page: Path) -> None:
    text = page.read_text("utf-8")
    names: dict[str, Any] = {}

    def with_output(found: re.Match[str]) -> str:
        printed = "" if found["code"].startswith("pip install") else _run(found, names)
        return found["example"] + (f"\n```text\n{printed}```\n" if found["output"] else "")

    page.write_text(_EXAMPLE.sub(with_output, text), "utf-8")
    for shown in re.findall(r"!\[.*?\]\((.*?)\)", text):
        if (made := Path(Path(shown).name)).exists():
            shutil.copyfile(made, page.parent / shown)


def _run(example: re.Match[str], names: dict[str, Any]) -> str:
    if example["language"] == "sh":
        return subprocess.check_output(["bash", "-e", "-c", example["code"]], encoding="utf-8")
    with redirect_stdout(StringIO()) as stream:
        exec(example["code"], names)
    return stream.getvalue()
