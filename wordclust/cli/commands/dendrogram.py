from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.classes.methods import DEFAULT_TREE_METHOD
from wordclust.classes.word_tree import DEFAULT_TOP
from wordclust.cli.options.inputs import add_corpus, add_scheduler, check_paths, read_counted
from wordclust.cli.options.lists import word_list
from wordclust.cli.options.methods import add_method, method_options
from wordclust.cli.output import show
from wordclust.files.atomic import STDOUT
from wordclust.views.dendrogram import check_cut

EXAMPLE = "wordclust dendrogram corpus.txt --top 100 -k 12 -o tree.svg"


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
    add_method(parser, DEFAULT_TREE_METHOD, trees_only=True)
    cut = parser.add_mutually_exclusive_group()
    cut.add_argument(
        "-k", type=int, metavar="N", help="mark N clusters (default: the square root of the words)"
    )
    cut.add_argument("--height", type=float, metavar="H", help="mark the clusters at this height")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=".svg, .png, .pdf, .nwk or .npy, and otherwise text (default: standard output)",
    )
    add_scheduler(parser)


def run(args: Namespace) -> None:
    path = STDOUT if args.output is None else args.output
    check_cut(path, args.k, args.height)
    check_paths(args, args.output)
    options = {"method": args.method, "seed": args.seed, **method_options(args)}
    top = DEFAULT_TOP if args.top is None else args.top
    tree = wordclust.word_tree(
        read_counted(args), args.words, top=top, punctuation=not args.no_punctuation, **options
    )
    data = {"words": tree.words, "linkage": tree.linkage.tolist(), "measure": tree.measure}
    if (args.k, args.height) != (None, None):
        data["clusters"] = tree.cut(args.k, height=args.height)
    if args.output is not None or not args.json:
        wordclust.write_dendrogram(tree, path, k=args.k, height=args.height)
    show(args, data, "")
