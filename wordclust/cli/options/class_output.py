"""Define and act on the arguments that say where `cluster` and `convert` put their classes."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.files.atomic import STDOUT, is_stdout
from wordclust.formats.class_files import FORMATS
from wordclust.runtime.reporting.errors import InputError


def add_class_output(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="(default: standard output)")
    parser.add_argument(
        "--format", choices=FORMATS, help="(default: by the extension of FILE, or else paths)"
    )


def check_class_output(args: Namespace) -> None:
    """Refuse arguments that would send two different things to standard output."""
    if args.json and not _has_own_file(args) and args.format not in (None, "json"):
        raise InputError(f"--json and --format {args.format} both want standard output; add -o")
    if is_stdout(getattr(args, "memberships", None)) and (args.json or not _has_own_file(args)):
        raise InputError("--memberships and the classes both want standard output; add -o")


def write_class_output(args: Namespace, classes: "wordclust.WordClasses") -> None:
    """Write the classes to the file of `-o`, or to standard output, or with `--json` to both."""
    if _has_own_file(args):
        wordclust.write_classes(classes, args.output, args.format)
    if args.json or not _has_own_file(args):
        wordclust.write_classes(classes, STDOUT, "json" if args.json else args.format)


def _has_own_file(args: Namespace) -> bool:
    return args.output is not None and not is_stdout(args.output)
