"""`wordclust run` clusters a text, measures the classes, and writes a report."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

import wordclust
from wordclust.classes.build import DEFAULT_K
from wordclust.classes.contexts.options import vectors_for_exploring
from wordclust.classes.methods import DEFAULT_METHOD
from wordclust.classes.word_tree import checked_resamplings
from wordclust.cli.options.inputs import (
    add_corpus,
    add_examples,
    check_paths,
    read_corpus,
)
from wordclust.cli.options.methods import add_bootstrap, add_method, check_k, method_options
from wordclust.cli.options.models import add_model_options, table_data
from wordclust.cli.options.names import default_title, page_command
from wordclust.cli.output import as_json, show
from wordclust.files.atomic import output_folder, write_text
from wordclust.lm.perplexity import INTERPOLATED
from wordclust.lm.training.request import Request
from wordclust.views.report import TREE_RESAMPLINGS, checked_examples
from wordclust.views.summaries import gains_text, sample_classes_text
from wordclust.warm_up.ahead import compiling_meanwhile
from wordclust.warm_up.jobs import DRAWING_A_TREE, SCORING, of_method, of_vectors
from wordclust.workflows.pipeline import run_pipeline

EXAMPLE = "wordclust run book.txt --tokenize --lowercase -o out"

_FILES = ("report.html", "classes.paths", "dendrogram.svg", "results.json")


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser)
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="for the four files")
    parser.add_argument("-k", type=int, metavar="N", help=f"classes (default: {DEFAULT_K})")
    add_examples(parser)
    add_bootstrap(parser, default=str(TREE_RESAMPLINGS))
    add_method(parser, DEFAULT_METHOD)
    add_model_options(parser)


def run(args: Namespace) -> None:
    Request(order=args.order, class_order=args.class_order)  # refuses them before the long work
    check_paths(args)
    with output_folder(args.output) as folder:
        files = [folder / name for name in _FILES]
        check_paths(args, *files)
        _run_into(files, args)


def _run_into(files: list[Path], args: Namespace) -> None:
    report, paths, picture, results = files
    options = {"method": args.method, "seed": args.seed, **method_options(args, ["vectors"])}
    vectors = vectors_for_exploring(vars(args))
    warm_ups = *of_method(args.method), *of_vectors(vars(args)), SCORING, DRAWING_A_TREE
    with compiling_meanwhile(*dict.fromkeys(warm_ups)):
        corpus = read_corpus(args)
        check_k(args, corpus)
        checked_examples(corpus, args.examples)
        checked_resamplings(corpus, args.bootstrap)
    classes, table, with_own_classes, tree, notes = run_pipeline(
        corpus,
        args.k,
        options,
        sizes=args.sizes,
        order=args.order,
        class_order=args.class_order,
        vectors=vectors,
        bootstrap=args.bootstrap,
    )
    data = table_data(table) | {"with_own_classes": asdict(with_own_classes[INTERPOLATED])}
    wordclust.write_classes(classes, paths)
    wordclust.write_dendrogram(tree, picture)
    write_text(results, as_json(data, indent=2))
    wordclust.write_report(
        report,
        corpus,
        classes,
        perplexities=table,
        tree=tree,
        title=default_title(args.corpus),
        command=page_command(args),
        notes=notes,
        examples=args.examples,
        vectors=vectors,
        seed=args.seed,
    )
    summary = [
        f"Some of the {classes.k:,} classes:\n\n{sample_classes_text(classes)}",
        gains_text(table, with_own_classes, classes.k),
        "Open the first of these in a browser:\n" + "\n".join(f"  {path}" for path in files),
    ]
    show(args, data, "\n\n".join(summary))
