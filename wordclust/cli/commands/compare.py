"""`wordclust compare` measures several methods and numbers of classes."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import wordclust
from wordclust.classes.methods import METHODS
from wordclust.cli.options.inputs import add_corpus, add_scheduler, check_paths, read_corpus
from wordclust.cli.options.lists import number_list
from wordclust.cli.options.methods import add_options, method_options
from wordclust.cli.output import show
from wordclust.evaluate.compare import DEFAULT_KS, DEFAULT_METHODS, check_comparison
from wordclust.views.comparison import comparison_text, write_comparison
from wordclust.views.figures import check_figure_path

EXAMPLE = "wordclust compare corpus.txt --methods brown,kmeans,ward -k 25,50,100 -o compare.svg"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser)
    parser.add_argument(
        "--methods",
        default=",".join(DEFAULT_METHODS),
        metavar="A,B",
        help=f"all, or some of {', '.join(METHODS)} (default: {', '.join(DEFAULT_METHODS)})",
    )
    parser.add_argument(
        "-k",
        type=number_list,
        default=DEFAULT_KS,
        metavar="N,M",
        help=f"numbers of classes (default: {','.join(map(str, DEFAULT_KS))})",
    )
    parser.add_argument(
        "--tags", metavar="FILE", help="a tag for each token; tagged corpora bring their own"
    )
    parser.add_argument("-o", "--output", metavar="PLOT", help="draw it too: .svg, .png or .pdf")
    taken = {name for row in METHODS.values() for name in row.defaults}
    add_options(parser, taken - {"init"}, list(METHODS))
    add_scheduler(parser)


def run(args: Namespace) -> None:
    methods = list(METHODS) if args.methods == "all" else args.methods.replace(",", " ").split()
    options = method_options(args)
    check_comparison(methods, args.k, options)
    if args.output is not None:
        check_figure_path(args.output)
    check_paths(args, args.output)
    found = wordclust.compare_methods(read_corpus(args), methods, args.k, seed=args.seed, **options)
    if args.output is not None:
        write_comparison(found, args.output)
    best = {"method": found.best.method, "k": found.best.k}
    choices = {"elbows": found.elbows, "recommended": found.recommended, "best": best}
    show(args, asdict(found) | choices, comparison_text(found))
