"""`wordclust export` writes a language model as an ARPA file."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.cli.options.inputs import add_reading, check_paths, read_like, reading_options
from wordclust.cli.options.models import (
    add_arpa_options,
    add_model,
    check_arpa_options,
    write_and_show,
)
from wordclust.formats.arpa.edits import Edits
from wordclust.formats.new_words import with_word_list
from wordclust.lm.editing.case import CASES
from wordclust.lm.export.approximate import check_budget
from wordclust.runtime.reporting.errors import InputError

EXAMPLE = "wordclust export model.npz --mixed-arpa mixture.arpa --test test.txt"


def add_arguments(parser: ArgumentParser) -> None:
    add_model(parser)
    parser.add_argument("--test", action="append", metavar="TEXT", help="text to measure on")
    parser.add_argument(
        "--add-words",
        metavar="FILE",
        help="a new word a line; after tabs, perhaps known words that it is like, and a weight",
    )
    parser.add_argument(
        "--slots",
        metavar="FILE",
        help="fill slots; a line has a slot, a member and perhaps a weight, with tabs between",
    )
    parser.add_argument(
        "--case",
        choices=CASES,
        help="change the case of the words, and merge those that become one",
    )
    parser.add_argument(
        "--lexicon", metavar="FILE", help="keep only the words of this dictionary or word list"
    )
    parser.add_argument(
        "--missing", metavar="FILE", help="list the words that --lexicon lacks, likeliest first"
    )
    add_arpa_options(parser)
    add_reading(parser, only=("tokenize", "lowercase", "phrases", "exact_tokens"))


def run(args: Namespace) -> None:
    if not (args.arpa or args.mixed_arpa):
        raise InputError("there is nothing to do; give --arpa or --mixed-arpa")
    check_arpa_options(args)
    check_paths(args, args.arpa, args.mixed_arpa, args.missing)
    model = wordclust.load_model(args.model, encoding=args.encoding)
    model.reading = read_like(args, model.reading)
    if args.add_words is not None:
        model = with_word_list(model, args.add_words, args.encoding)
    edits = Edits.of(model, args.slots, args.case, args.lexicon, args.missing, args.encoding)
    if args.max_ngrams is not None and not any(edits):
        check_budget(args.max_ngrams, len(model.words))
    test = model.read(args.test, **reading_options(args)) if args.test else None
    write_and_show(args, model, test, edits)
