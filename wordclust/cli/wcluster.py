"""Provide `wordclust-wcluster`: Brown clustering, with the flags of Percy Liang's wcluster."""

from argparse import SUPPRESS, Namespace
from collections.abc import Sequence
from pathlib import Path

import wordclust
from wordclust.cli.process import Parser, guarded
from wordclust.files.atomic import check_outputs, output_folder
from wordclust.runtime.reporting.errors import InputError, require_at_least

_PROGRAM = "wordclust-wcluster"
_REFUSED = (
    *("map", "collocs", "ncollocs", "featvec", "log", "max-ind-level", "ms-per-line"),
    *("chk", "stats", "paths2map", "no_prune"),
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run `wordclust-wcluster` on `argv`, or on this process's arguments. Return its status."""
    return guarded(_PROGRAM, _run, argv)


def _run(argv: list[str]) -> None:
    args = _parse(argv)
    # As paths, so that a file called `brown` is not taken for the corpus of that name.
    inputs = [Path(name) for name in (args.text, args.restrict) if name]
    for path in inputs:
        if not path.exists():
            raise InputError(f"cannot read {path}: no such file")
    wanted = args.output_dir or ("." if args.paths else _default_folder(args))
    with output_folder(wanted) as folder, wordclust.workers(threads=args.threads):
        output = args.paths or folder / "paths"
        check_outputs([output], inputs)
        from wordclust.workflows.drop_ins import wcluster_classes

        restrict = Path(args.restrict) if args.restrict else None
        classes = wcluster_classes(Path(args.text), args.c, args.min_occur, restrict)
        wordclust.write_classes(classes, output, "paths")


def _parse(argv: list[str]) -> Namespace:
    parser = Parser(
        _PROGRAM,
        "Brown clustering, called as wcluster is. It writes `paths` and no other file.",
        f"example:\n  {_PROGRAM} --text input.txt --c 50    # writes input-c50-p1.out/paths",
    )
    parser.allow_abbrev = True  # as in getopt_long
    add = parser.add_argument
    add("--text", required=True, metavar="FILE", help="the text; its line ends are spaces")
    add("--c", type=int, default=1000, metavar="N", help="classes, at most one a word (1000)")
    add("--min-occur", type=int, default=1, metavar="N", help="leave out rarer words (1)")
    add("--restrict", metavar="FILE", help="leave out the words that this text lacks")
    add("--output_dir", metavar="DIR", help="(default: <name>-c<N>-p1.out)")
    add("--paths", metavar="FILE", help="(default: DIR/paths)")
    add("--threads", type=int, metavar="N", help="cores to use (default: all)")
    add("--plen", type=int, default=1, metavar="1", help="words only, no phrases")
    add("--rand", type=int, metavar="N", help="changes nothing: no choice is random")
    add("--comment", metavar="TEXT", help="changes nothing")
    for flag in _REFUSED:
        add(f"--{flag}", dest=flag, nargs="?", const=True, help=SUPPRESS)
    args = parser.parse_args(argv)
    for flag in _REFUSED:
        if vars(args)[flag]:
            raise InputError(f"--{flag} is not supported: only `paths` is written; leave it out")
    if args.plen != 1:
        raise InputError(f"--plen {args.plen} is not supported: only single words are clustered")
    require_at_least("--c", args.c, 1)
    return args


def _default_folder(args: Namespace) -> str:
    def base(path: str) -> str:
        return Path(path).name.rsplit(".", 1)[0]

    restriction = f"-R{base(args.restrict)}" if args.restrict else ""
    return f"{base(args.text)}-c{args.c}-p1{restriction}.out"
