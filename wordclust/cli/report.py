import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import wordclust
from wordclust.classes.word_classes import WordClasses
from wordclust.cli.inputs import (
    add_class_format,
    add_corpus,
    check_paths,
    default_title,
    read_classes,
    read_fullest,
    read_held_out,
)
from wordclust.cli.output import show
from wordclust.cli.process import typed_text
from wordclust.lm.table import PerplexityTable
from wordclust.runtime.errors import InputError
from wordclust.text.corpus import Corpus, Counted

EXAMPLE = "wordclust report corpus.txt --classes classes.paths -o report.html"

_FEWEST_TOKENS = 1000  # a tenth of a shorter text is too little to measure anything on


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument("--classes", required=True, metavar="FILE", help="any tool's classes")
    add_class_format(parser)
    parser.add_argument("-o", "--output", required=True, metavar="PAGE", help="the HTML file")
    parser.add_argument("--title", metavar="TEXT", help="(default: from the name of the corpus)")
    parser.add_argument(
        "--test", metavar="FILE", help="text to measure perplexity on (default: a tenth of CORPUS)"
    )
    parser.add_argument("--dev", metavar="FILE", help="with --test, text to fit the weights on")


def run(args: Namespace) -> None:
    if args.dev and not args.test:
        raise InputError("--dev applies only with --test")
    check_paths(args, args.output)
    classes, text = read_classes(args, args.classes), read_fullest(args)
    table, note = _measure(args, text, classes)
    wordclust.write_report(
        args.output,
        text,
        classes,
        perplexities=table,
        title=typed_text(args.title) if args.title else default_title(args.corpus),
        command=typed_text(shlex.join(args.command_line)),
        notes=[typed_text(note)],
    )
    models = [asdict(model) for model in table.models] if table else []
    show(args, {"words": len(classes), "k": classes.k, "models": models}, "")


def _measure(
    args: Namespace, text: Counted, classes: WordClasses
) -> tuple[PerplexityTable | None, str]:
    """The perplexities and how they were measured, or why there are none."""
    if not isinstance(text, Corpus):
        if args.test:
            raise InputError("count files cannot train a language model; for --test, give the text")
        return None, "There are no perplexities: language models need the text, not its counts."
    if test := read_held_out(args, text, args.test):
        dev = read_held_out(args, text, args.dev)
        return wordclust.train_model(text, dev, classes=classes).evaluate(test), (
            f"Perplexity is measured on {args.test}, with weights fitted on "
            f"{args.dev or 'a tenth of the corpus'}. If the classes were made from any of that "
            "text, the figures are not a fair test of them."
        )
    if text.tokens < _FEWEST_TOKENS:
        return None, f"There are no perplexities: they need {_FEWEST_TOKENS:,} tokens or more."
    train, dev, test = wordclust.split_corpus(text)
    return wordclust.train_model(train, dev, classes=classes).evaluate(test), (
        "The classes may have seen the held-out text, which can overstate the gain greatly: for a "
        "fair figure, name new text with --test. The language models are trained on about 80% of "
        "the text, weighted on 10% and measured on 10%."
    )
