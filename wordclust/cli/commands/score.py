from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import wordclust
from wordclust.cli.options.inputs import (
    add_class_format,
    add_corpus,
    check_paths,
    read_classes,
    read_fullest,
)
from wordclust.cli.output import show
from wordclust.views.terminal import aligned

EXAMPLE = "wordclust score corpus.txt --classes classes.paths"

_TITLES = {
    "ami": "mutual information of adjacent classes (bits)",
    "many_to_one": "many-to-one agreement with the tags",
    "v_measure": "V-measure against the tags",
}


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument("--classes", required=True, metavar="FILE", help="any tool's classes")
    add_class_format(parser)
    parser.add_argument(
        "--tags", metavar="FILE", help="a tag for each token; tagged corpora bring their own"
    )


def run(args: Namespace) -> None:
    check_paths(args)
    classes = read_classes(args, args.classes)
    scores = asdict(wordclust.score_classes(read_fullest(args), classes))
    rows = [(_TITLES[name], f"{value:.4f}") for name, value in scores.items() if value is not None]
    show(args, scores, aligned(rows))
