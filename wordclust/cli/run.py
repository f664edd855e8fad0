import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import wordclust
from wordclust.classes.build import DEFAULT_K
from wordclust.classes.methods import DEFAULT_METHOD, METHODS
from wordclust.cli.inputs import add_corpus, check_paths, default_title, read_corpus
from wordclust.cli.methods import add_method, method_options
from wordclust.cli.models import add_model_options, table_data
from wordclust.cli.output import as_json, show
from wordclust.cli.process import typed_text
from wordclust.formats.atomic import output_folder, write_text
from wordclust.lm.train import check_orders
from wordclust.runtime.progress import inform, notice
from wordclust.views.report import TREE_WORDS
from wordclust.views.tables import perplexity_text, sample_classes_text

EXAMPLE = "wordclust run book.txt --tokenize --lowercase -o out"

_FILES = ("report.html", "classes.paths", "dendrogram.svg", "results.json")


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser)
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="for the four files")
    parser.add_argument("-k", type=int, metavar="N", help=f"classes (default: {DEFAULT_K})")
    add_method(parser, DEFAULT_METHOD)
    add_model_options(parser)


def run(args: Namespace) -> None:
    check_orders(args.order, args.class_order)
    check_paths(args)
    with output_folder(args.output) as folder:
        files = [folder / name for name in _FILES]
        check_paths(args, *files)
        _run_into(files, args)


def _run_into(files: list[Path], args: Namespace) -> None:
    report, paths, picture, results = files
    options = {"method": args.method, "seed": args.seed, **method_options(args)}
    train, dev, test = wordclust.split_corpus(read_corpus(args))
    notes = [
        f"Classes and models come from {train.tokens:,} tokens ({len(train.words):,} words); "
        f"{dev.tokens:,} more fit the weights, and {test.tokens:,} test the models."
    ]
    inform(notes[0])
    if args.init:
        notes.append("If the classes of --init came from this text, the gain is overstated.")
        notice(notes[1])
    classes = wordclust.cluster_words(train, args.k, **options)
    # Whoever names a method or a k wants to know what those classes do alone.
    plain = args.k is None and args.method == DEFAULT_METHOD
    sizes: Any = ("auto" if plain else []) if args.sizes is None else args.sizes
    table = wordclust.train_model(
        train,
        dev,
        classes=classes,
        sizes=sizes,
        order=args.order,
        class_order=args.class_order,
        **(options if sizes else {}),
    ).evaluate(test)
    tree_options = options if METHODS[args.method].tree else {}
    tree_options["top"] = TREE_WORDS
    tree = wordclust.word_tree(train, **tree_options)
    data = table_data(table)
    wordclust.write_classes(classes, paths)
    wordclust.write_dendrogram(tree, picture)
    write_text(results, as_json(data, indent=2))
    wordclust.write_report(
        report,
        train,
        classes,
        perplexities=table,
        tree=tree,
        title=default_title(args.corpus),
        command=typed_text(shlex.join(args.command_line)),
        notes=notes,
    )
    summary = [
        f"Some of the {classes.k:,} classes:\n\n{sample_classes_text(classes)}",
        perplexity_text(table),
        "Open the first of these in a browser:\n" + "\n".join(f"  {path}" for path in files),
    ]
    show(args, data, "\n\n".join(summary))
