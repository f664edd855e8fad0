"""`wordclust export` writes a language model as an ARPA file."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.cli.options.inputs import add_reading, check_paths, read_like, reading_options
from wordclust.cli.options.models import (
    add_arpa_options,
    add_model,
    check_arpa_options,
    table_data,
    write_arpa_files,
)
from wordclust.cli.output import show
from wordclust.formats.new_words import with_word_list
from wordclust.lm.export.approximate import check_budget
from wordclust.runtime.reporting.errors import InputError
from wordclust.views.summaries import perplexity_text
from wordclust.workflows.arpa_files import evaluate_with

EXAMPLE = "wordclust export model.npz --mixed-arpa mixture.arpa --test test.txt"


def add_arguments(parser: ArgumentParser) -> None:
    add_model(parser)
    parser.add_argument("--test", action="append", metavar="TEXT", help="text to measure on")
    parser.add_argument(
        "--add-words",
        metavar="FILE",
        help="a new word a line; after tabs, perhaps known words that it is like, and a weight",
    )
    add_arpa_options(parser)
    add_reading(parser, only=("tokenize", "lowercase"))


def run(args: Namespace) -> None:
    if not (args.arpa or args.mixed_arpa):
        raise InputError("there is nothing to do; give --arpa or --mixed-arpa")
    check_arpa_options(args)
    check_paths(args, args.arpa, args.mixed_arpa)
    model = wordclust.load_model(args.model, encoding=args.encoding)
    model.reading = read_like(args, model.reading)
    if args.add_words is not None:
        model = with_word_list(model, args.add_words, args.encoding)
    if args.max_ngrams is not None:
        check_budget(args.max_ngrams, len(model.words))
    test = model.read(args.test, **reading_options(args)) if args.test else None
    listing = write_arpa_files(args, model)
    if test is None:
        show(args, {"weights": model.weights}, "")
    else:
        table = evaluate_with(model, test, listing)
        show(args, table_data(table), perplexity_text(table))
