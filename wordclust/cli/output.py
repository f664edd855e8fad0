"""Print a command's result to standard output as UTF-8, whatever the locale."""

import json
from argparse import Namespace
from typing import Any

from wordclust.files.atomic import STDOUT, is_stdout, write_text
from wordclust.files.streams import content_suffix
from wordclust.runtime.reporting.errors import InputError


def show(args: Namespace, data: dict[str, Any], text: str) -> None:
    """Print `data` as JSON if the command was given `--json`, and otherwise print `text`.

    If one of the command's output files is standard output, this prints to standard error instead.
    """
    taken = any(is_stdout(getattr(args, name, None)) for name in ("output", "arpa", "mixed_arpa"))
    if printed := as_json(data) if args.json else text:
        write_text("/dev/stderr" if taken else STDOUT, printed.removesuffix("\n") + "\n")


def refuse_other_than_csv(path: str | None) -> None:
    """Raise InputError if a file that is to hold CSV has the name of another kind of file."""
    if content_suffix(path or "") in (".json", ".tsv", ".xlsx"):
        raise InputError(f"{path} would hold CSV; end its name with .csv")


def as_json(data: dict[str, Any], indent: int | None = None) -> str:
    return json.dumps(data, ensure_ascii=False, allow_nan=False, indent=indent) + "\n"
