"""Where `cluster` and `convert` put their classes."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.formats.atomic import STDOUT
from wordclust.formats.class_files import FORMATS
from wordclust.runtime.errors import InputError


def add_class_output(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="(default: standard output)")
    parser.add_argument(
        "--format", choices=FORMATS, help="(default: by the extension of FILE, or else paths)"
    )


def check_class_output(args: Namespace) -> None:
    if args.json and args.output is None and args.format not in (None, "json"):
        raise InputError(f"--json and --format {args.format} both want standard output; add -o")


def write_class_output(args: Namespace, classes: "wordclust.WordClasses") -> None:
    if args.output is not None or not args.json:
        wordclust.write_classes(
            classes, STDOUT if args.output is None else args.output, args.format
        )
    if args.json:
        wordclust.write_classes(classes, STDOUT, "json")
