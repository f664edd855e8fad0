"""Provide `wordclust-mkcls`: `exchange`, with the flags and files of Franz Josef Och's mkcls."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from wordclust.cli.process import guarded
from wordclust.files.atomic import STDOUT, check_outputs, is_stream, write_text
from wordclust.formats import mkcls
from wordclust.runtime.reporting.errors import InputError, require_at_least

_HELP = """\
usage: wordclust-mkcls [-cN] [-nN] [-mN] [-rN] [-pCORPUS] [-VOUT] [opt]

Word classes by the exchange method, called as mkcls is. No space follows a flag.

  -cN       classes (100)
  -nN       effort: the default for 1 or 2, and more from 3, from 5 and from 10
  -mN       words seen fewer than N times go to class 1
  -rN       the seed (0)
  -pCORPUS  the text, one sentence a line (train)
  -VOUT     write OUT and OUT.cats (default: print the classes)
  -vN       changes nothing

example:
  wordclust-mkcls -c50 -n2 -pcorpus.txt -Vcorpus.classes opt
"""
_NUMBERS = {"-c": "classes", "-n": "runs", "-m": "min_count", "-r": "seed"}
_FILES = {"-p": "corpus", "-V": "output"}
_MOST_CLASSES = 10_000_000  # OUT.cats has a line for each, even if it is empty
_USUAL_EFFORT, _RUNS_FOR_MORE_EFFORT = 2, (3, 5, 10)


@dataclass
class _Options:
    """_Options hold the values of mkcls's flags, with its defaults."""

    classes: int = 100
    runs: int = 1
    min_count: int = 0
    seed: int = 0
    corpus: str = "train"
    output: str = STDOUT


def main(argv: Sequence[str] | None = None) -> int:
    """Run `wordclust-mkcls` on `argv`, or on this process's arguments. Return its status."""
    return guarded("wordclust-mkcls", _run, argv)


def _run(argv: list[str]) -> None:
    if "--help" in argv or "-h" in argv:
        write_text(STDOUT, _HELP)
        return
    options = _parse(argv)
    cats = [] if is_stream(options.output) else [options.output + ".cats"]
    check_outputs([options.output, *cats], [Path(options.corpus)])
    from wordclust.workflows.drop_ins import mkcls_classes

    class_of = mkcls_classes(
        Path(options.corpus),
        options.classes,
        min_count=options.min_count,
        effort=_USUAL_EFFORT + bisect_right(_RUNS_FOR_MORE_EFFORT, options.runs),
        seed=options.seed,
    )
    for path in cats:  # first, because Moses takes OUT as the sign that all is done
        write_text(path, mkcls.dump_listing(class_of, options.classes))
    write_text(options.output, mkcls.dump_classes(class_of))


def _parse(argv: list[str]) -> _Options:
    options = _Options()
    for argument in argv:
        flag, value = argument[:2], argument[2:]
        if flag in _NUMBERS:
            if not value.isdecimal():
                raise InputError(f"{flag} needs a whole number straight after it, as in {flag}5")
            setattr(options, _NUMBERS[flag], int(value))
        elif flag in _FILES:
            if not value:
                raise InputError(f"{flag} needs a file's name straight after it, with no space")
            setattr(options, _FILES[flag], value)
        elif flag != "-v" and argument.lower() != "opt":
            raise InputError(f"{argument} is not supported; see wordclust-mkcls --help")
    require_at_least("-c", options.classes, 1)
    require_at_least("-n", options.runs, 1)
    if options.classes > _MOST_CLASSES:
        raise InputError(f"-c must be at most {_MOST_CLASSES:,}, not {options.classes:,}")
    return options
