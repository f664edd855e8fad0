"""`wordclust score` measures the quality of any tool's classes."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import wordclust
from wordclust.cli.options.inputs import (
    add_class_format,
    add_corpus,
    check_paths,
    read_classes,
    read_fullest,
    read_held_out,
)
from wordclust.cli.output import show
from wordclust.views.terminal import aligned

EXAMPLE = "wordclust score corpus.txt --classes classes.paths --test test.txt"
_TITLES = {
    "perplexity": "perplexity of a class bigram on the test text",
    "many_to_one": "many-to-one agreement with the tags",
    "rare_many_to_one": "the same, for words seen once or twice",
    "v_measure": "V-measure against the tags",
    "ami": "mutual information of adjacent classes (bits)",
}


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument("--classes", required=True, metavar="FILE", help="any tool's classes")
    add_class_format(parser)
    parser.add_argument("--test", metavar="FILE", help="new text, to measure perplexity on")
    parser.add_argument(
        "--tags", metavar="FILE", help="a tag for each token; tagged corpora bring their own"
    )


def run(args: Namespace) -> None:
    check_paths(args)
    classes = read_classes(args, args.classes)
    text = read_fullest(args)
    test = read_held_out(args, text.reading, args.test)
    scores = asdict(wordclust.score_classes(text, classes, test=test))
    measured = [name for name in _TITLES if scores[name] is not None]
    rows = [(_TITLES[name], f"{scores[name]:.4f}") for name in measured]
    show(args, scores, aligned(rows))
