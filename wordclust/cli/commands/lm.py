from argparse import ArgumentParser, Namespace
from pathlib import Path

import wordclust
from wordclust.classes.methods import DEFAULT_METHOD
from wordclust.cli.options.inputs import (
    add_corpus,
    add_scheduler,
    check_paths,
    read_classes,
    read_corpus,
    read_held_out,
)
from wordclust.cli.options.methods import add_method, method_options
from wordclust.cli.options.models import add_model_options, table_data
from wordclust.cli.output import show
from wordclust.cli.process import typed_text
from wordclust.runtime.errors import InputError
from wordclust.runtime.progress import notice
from wordclust.views.summaries import perplexity_text

EXAMPLE = "wordclust lm train.txt --dev dev.txt --test test.txt -o model.npz"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, metavar="TRAIN")
    parser.add_argument("--test", action="append", metavar="TEXT", help="text to measure on")
    parser.add_argument(
        "--dev",
        action="append",
        metavar="TEXT",
        help="text to fit the weights on (default: a tenth of TRAIN, held out for a while)",
    )
    parser.add_argument(
        "--classes", action="append", default=[], metavar="FILE", help="any tool's; may be repeated"
    )
    add_model_options(parser)
    add_method(parser, DEFAULT_METHOD)
    parser.add_argument("-o", "--output", metavar="MODEL.npz", help="save the model")
    parser.add_argument("--arpa", metavar="FILE", help="write the word model for KenLM or SRILM")
    add_scheduler(parser)


def run(args: Namespace) -> None:
    if not (args.test or args.output or args.arpa):
        raise InputError("there is nothing to do; give --test, -o or --arpa")
    check_paths(args, args.output, args.arpa)
    names = [Path(path).name for path in args.classes]
    names = names if len(set(names)) == len(names) else args.classes
    files = zip(names, args.classes, strict=True)
    classes = {typed_text(name): read_classes(args, path) for name, path in files}
    options, train = method_options(args), read_corpus(args)
    dev, test = read_held_out(args, train, args.dev), read_held_out(args, train, args.test)
    only_arpa = not (args.test or args.output) and args.sizes is None
    if only_arpa and classes:
        notice("ARPA holds only the word model; to use --classes, add --test or -o")
    model = wordclust.train_model(
        train,
        dev,
        classes=None if only_arpa else classes,
        sizes=[] if only_arpa else args.sizes,
        order=args.order,
        class_order=args.class_order,
        method=args.method,
        seed=args.seed,
        **options,
    )
    if args.output:
        wordclust.save_model(model, args.output)
    if args.arpa:
        wordclust.write_arpa(model, args.arpa)
    if test:
        table = model.evaluate(test)
        show(args, table_data(table), perplexity_text(table))
    else:
        show(args, {"weights": model.weights}, "")
