"""`wordclust phrases` lists the runs of words that stick together in a text."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.classes.phrases import DEFAULT_FEWEST, DEFAULT_TOP
from wordclust.cli.options.inputs import (
    CORPUS_HELP,
    USUAL_OPTIONS,
    add_reading,
    check_paths,
    read_corpus,
)
from wordclust.cli.output import show
from wordclust.files.atomic import write_text
from wordclust.files.lists import without_formula
from wordclust.files.streams import content_suffix
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.views.terminal import printable

EXAMPLE = "wordclust phrases book.txt --tokenize --lowercase -o phrases.tsv"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("corpus", nargs="+", metavar="CORPUS", help=CORPUS_HELP)
    add_reading(parser, only=[name for name in USUAL_OPTIONS if name != "phrases"])
    parser.add_argument(
        "--top",
        type=int,
        default=DEFAULT_TOP,
        metavar="N",
        help=f"the most phrases to list (default: {DEFAULT_TOP:,})",
    )
    parser.add_argument(
        "--fewest",
        type=int,
        default=DEFAULT_FEWEST,
        metavar="N",
        help=f"how often a phrase must occur (default: {DEFAULT_FEWEST})",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="a list for --phrases (default: standard output)"
    )


def run(args: Namespace) -> None:
    if content_suffix(args.output or "") in (".json", ".csv", ".xlsx"):
        raise InputError(
            f"{args.output} would have tabs between its columns; end its name with .tsv"
        )
    check_paths(args, args.output)
    found = wordclust.find_phrases(read_corpus(args), top=args.top, fewest=args.fewest)
    if not found:
        notice(f"no words stick together {args.fewest} times; use a longer text, or lower --fewest")
    rows = [f"\t{count}\t{score:.3f}\n" for _, count, score in found]
    texts = [without_formula(each.text) for each in found]
    if args.output is not None:
        write_text(args.output, "".join(map(str.__add__, texts, rows)))
    shown = "".join(map(str.__add__, map(printable, texts), rows)) if args.output is None else ""
    show(args, {"phrases": [each._asdict() for each in found]}, shown)
