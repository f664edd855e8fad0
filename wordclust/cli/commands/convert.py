"""`wordclust convert` changes a class file's format, or cuts it to fewer classes."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.cli.options.class_output import (
    add_class_output,
    check_class_output,
    write_class_output,
)
from wordclust.cli.options.inputs import (
    add_class_format,
    add_reading,
    check_paths,
    read_classes,
    read_counted,
    reading_options,
)
from wordclust.runtime.reporting.errors import InputError

EXAMPLE = "wordclust convert classes.paths -k 50 --format tsv"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("classes", metavar="FILE", help="a class file in any of the formats")
    add_class_format(parser)
    add_class_output(parser)
    cut = parser.add_mutually_exclusive_group()
    cut.add_argument("-k", type=int, metavar="N", help="cut the tree to N classes")
    cut.add_argument("--height", type=float, metavar="H", help="cut the tree at this height")
    parser.add_argument(
        "--corpus",
        nargs="+",
        action="extend",
        help="the text, to supply counts, a tree, or the order of the tree's merges",
    )
    add_reading(parser)


def run(args: Namespace) -> None:
    check_class_output(args)
    if not args.corpus and (idle := sorted(reading_options(args).keys() - {"encoding"})):
        raise InputError(f"--{idle[0].replace('_', '-')} applies only to the text of --corpus")
    check_paths(args, args.output)
    classes = read_classes(args, args.classes)
    if args.corpus:
        classes = wordclust.complete_classes(classes, read_counted(args))
    if args.k is not None or args.height is not None:
        classes = classes.cut(args.k, height=args.height)
    write_class_output(args, classes)
