"""`wordclust dendrogram` draws a tree of frequent or named words."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import wordclust
from wordclust.classes.methods import DEFAULT_TREE_METHOD
from wordclust.classes.word_tree import DEFAULT_TOP
from wordclust.cli.options.inputs import add_corpus, add_scheduler, check_paths, read_counted
from wordclust.cli.options.lists import word_list
from wordclust.cli.options.methods import add_bootstrap, add_method, method_options
from wordclust.cli.output import show
from wordclust.files.atomic import STDOUT
from wordclust.views.dendrogram import check_cut
from wordclust.warm_up.ahead import compiling_meanwhile
from wordclust.warm_up.jobs import of_tree

EXAMPLE = "wordclust dendrogram corpus.txt --top 100 --bootstrap 100 -o tree.svg"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    leaves = parser.add_mutually_exclusive_group()
    leaves.add_argument(
        "--top", type=int, metavar="N", help=f"the N most frequent words (default: {DEFAULT_TOP})"
    )
    leaves.add_argument(
        "--words", type=word_list, metavar="A,B", help=r"these words; write a comma in a word as \,"
    )
    parser.add_argument(
        "--no-punctuation", action="store_true", help="leave out tokens with no letter or digit"
    )
    add_bootstrap(parser, default="0")
    add_method(parser, DEFAULT_TREE_METHOD, trees_only=True)
    cut = parser.add_mutually_exclusive_group()
    cut.add_argument(
        "-k", type=int, metavar="N", help="mark N clusters (default: the square root of the words)"
    )
    cut.add_argument("--height", type=float, metavar="H", help="mark the clusters at this height")
    cut.add_argument("--no-cut", action="store_true", help="mark no clusters")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=".svg, .png, .pdf, .nwk or .npy, and otherwise text (default: standard output)",
    )
    add_scheduler(parser)


def run(args: Namespace) -> None:
    path = STDOUT if args.output is None else args.output
    cut = {"k": args.k, "height": args.height, "cut": not args.no_cut}
    check_cut(path, **cut)
    check_paths(args, args.output)
    options = method_options(args)
    with compiling_meanwhile(*of_tree(args.method, options)):
        text = read_counted(args, args.words or ())
    tree = wordclust.word_tree(
        text,
        args.words,
        top=DEFAULT_TOP if args.top is None else args.top,
        punctuation=not args.no_punctuation,
        method=args.method,
        bootstrap=args.bootstrap,
        seed=args.seed,
        **options,
    )
    assert tree.counts is not None
    assert tree.facts is not None
    data = {
        "words": tree.words,
        "linkage": tree.linkage.tolist(),
        "measure": tree.measure,
        "counts": tree.counts.tolist(),
        "support": None if tree.support is None else tree.support.tolist(),
        "facts": asdict(tree.facts),
        "caption": tree.caption,
    }
    if (args.k, args.height) != (None, None):
        data["clusters"] = tree.cut(args.k, height=args.height)
    if args.output is not None or not args.json:
        wordclust.write_dendrogram(tree, path, **cut)
    show(args, data, "")
