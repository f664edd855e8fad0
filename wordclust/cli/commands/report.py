"""`wordclust report` writes a page for exploring any tool's classes."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import wordclust
from wordclust.cli.options.inputs import (
    add_class_format,
    add_corpus,
    add_examples,
    check_paths,
    read_classes,
    read_fullest,
    read_held_out,
)
from wordclust.cli.options.methods import add_bootstrap, add_options, method_options
from wordclust.cli.options.names import default_title, page_command, page_name
from wordclust.cli.output import show
from wordclust.cli.process import typed_text
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus
from wordclust.views.report import TREE_RESAMPLINGS, checked_examples, default_tree
from wordclust.workflows.measuring import measure_on_new_text, measure_on_own_text

EXAMPLE = "wordclust report corpus.txt --classes classes.paths -o report.html"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument("--classes", required=True, metavar="FILE", help="any tool's classes")
    add_class_format(parser)
    parser.add_argument("-o", "--output", required=True, metavar="PAGE", help="the HTML file")
    add_examples(parser)
    parser.add_argument("--title", metavar="TEXT", help="(default: from the name of the corpus)")
    parser.add_argument(
        "--test", metavar="FILE", help="text to measure perplexity on (default: a tenth of CORPUS)"
    )
    parser.add_argument("--dev", metavar="FILE", help="with --test, text to fit the weights on")
    add_bootstrap(parser, default=f"{TREE_RESAMPLINGS}, or 0 for counts")
    add_options(parser, ["vectors"])


def run(args: Namespace) -> None:
    if args.dev and not args.test:
        raise InputError("--dev applies only with --test")
    options = {"seed": args.seed, **method_options(args)}
    check_paths(args, args.output)
    classes, text = read_classes(args, args.classes), read_fullest(args)
    checked_examples(text, args.examples)
    tree = default_tree(text, args.bootstrap, **options)
    if not args.test:
        table, note = measure_on_own_text(text, classes)
    elif isinstance(text, Corpus):
        test = read_held_out(args, text.reading, args.test)
        dev = read_held_out(args, text.reading, args.dev)
        assert test is not None
        names = page_name(args.test), args.dev and page_name(args.dev)
        table, note = measure_on_new_text(text, classes, test, dev, *names)
    else:
        raise InputError("count files cannot train a language model; for --test, give the text")
    wordclust.write_report(
        args.output,
        text,
        classes,
        perplexities=table,
        tree=tree,
        title=typed_text(args.title) if args.title else default_title(args.corpus),
        command=page_command(args),
        notes=[typed_text(note)],
        examples=args.examples,
        **options,
    )
    models = [asdict(model) for model in table.models] if table else []
    show(args, {"words": len(classes), "k": classes.k, "models": models}, "")
