from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.cli.options.inputs import check_paths
from wordclust.cli.options.lists import word_list
from wordclust.cli.output import show
from wordclust.cli.process import typed_text
from wordclust.views.terminal import aligned

EXAMPLE = 'wordclust predict model.npz "we meet _ friday" --among on,in,at'

_TOP = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="saved by wordclust lm -o")
    parser.add_argument("sentence", metavar="SENTENCE", type=typed_text, help="with _ for the gap")
    parser.add_argument(
        "--among", type=word_list, metavar="A,B", help="the candidates (default: every word)"
    )
    parser.add_argument(
        "--top",
        type=int,
        metavar="N",
        help=f"how many to show (default: {_TOP}, or all of --among)",
    )


def run(args: Namespace) -> None:
    check_paths(args)
    top = _TOP if args.top is None and args.among is None else args.top
    candidates = wordclust.load_model(args.model).predict(args.sentence, args.among, top=top)
    rows = [(word, f"{probability:.4g}") for word, probability in candidates]
    show(args, {"candidates": [each._asdict() for each in candidates]}, aligned(rows, left=2))
