from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.classes.methods.frequent import VECTOR_DEFAULTS
from wordclust.cli.options.inputs import add_corpus, check_paths, read_counted
from wordclust.cli.options.methods import add_options, method_options
from wordclust.cli.output import show
from wordclust.cli.process import typed_text
from wordclust.runtime.progress import notice
from wordclust.vectors.similar import DEFAULT_NEIGHBOURS
from wordclust.views.terminal import aligned

EXAMPLE = "wordclust similar corpus.txt friday --lowercase --top 6"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument("word", type=typed_text, metavar="WORD", help="a word of the corpus")
    parser.add_argument(
        "--top",
        type=int,
        default=DEFAULT_NEIGHBOURS,
        metavar="N",
        help=f"how many words to list (default: {DEFAULT_NEIGHBOURS})",
    )
    add_options(parser, VECTOR_DEFAULTS)


def run(args: Namespace) -> None:
    check_paths(args)
    found = wordclust.similar_words(read_counted(args), args.word, args.top, **method_options(args))
    if not found:
        notice(f"no other word shares a context with {args.word!r}")
    rows = [(word, f"{similarity:.3f}") for word, similarity in found]
    show(args, {"neighbours": [neighbour._asdict() for neighbour in found]}, aligned(rows))
