"""Name a command's inputs for a page or a picture, without the folders that they lie in."""

import os
import shlex
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from wordclust.cli.options.inputs import PATH_ARGUMENTS
from wordclust.cli.process import typed_text
from wordclust.files.streams import STDIN
from wordclust.text.sources.named import is_corpus_name

_FOLDER = "FOLDER"


def bare_name(source: str) -> str:
    """Return the name of a file, a folder or a corpus, without the folders that it lies in."""
    if source == STDIN:
        return "standard input"
    return source if is_corpus_name(source) else Path(os.path.normpath(source)).name or source


def name_of_text(sources: list[str], name_of: Callable[[str], str]) -> str:
    """Return a name for a text, such as "a.txt and 2 more". `name_of` names its first source."""
    others = f" and {len(sources) - 1} more" if len(sources) > 1 else ""
    return typed_text(name_of(sources[0]) + others)


def default_title(sources: list[str]) -> str:
    """Return a title for a report, from the name of its first source unless that is a folder."""
    name = name_of_text(
        sources, lambda first: "a folder" if _is_folder(first) else bare_name(first)
    )
    return f"Word classes of {name}"


def page_name(source: str) -> str:
    """Return what a page calls a file or a corpus. Any folder is called FOLDER."""
    return _FOLDER if _is_folder(source) else source if source == STDIN else bare_name(source)


def page_command(args: Namespace) -> str:
    """Return the command line for a page to show, with each path as `page_name` gives it."""
    values = (getattr(args, name, None) for name in (*PATH_ARGUMENTS, "output"))
    paths = {
        path for value in values for path in ([value] if isinstance(value, str) else value or ())
    }

    def shown(argument: str) -> str:
        """A path may stand alone, or be joined to its flag, as in --test=PATH or -oPATH."""
        starts = [0, argument.find("=") + 1, len("-o")] if argument.startswith("-") else [0]
        start = next((each for each in starts if argument[each:] in paths), None)
        return argument if start is None else argument[:start] + page_name(argument[start:])

    program, command, *arguments = args.command_line
    return typed_text(shlex.join([program, command, *map(shown, arguments)]))


def _is_folder(source: str) -> bool:
    return not is_corpus_name(source) and Path(source).is_dir()
