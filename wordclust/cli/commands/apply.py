"""`wordclust apply` replaces a text's words by their classes, or adds features."""

from argparse import ArgumentParser, Namespace

from wordclust.classes.features import DEFAULT_PREFIXES
from wordclust.classes.word_classes import WordClasses
from wordclust.cli.options.inputs import (
    CORPUS_HELP,
    add_class_format,
    add_reading,
    check_paths,
    read_classes,
    reading_options,
)
from wordclust.cli.options.lists import number_list
from wordclust.cli.output import show
from wordclust.files.atomic import STDOUT, write_pieces
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import inform, notice
from wordclust.text.reading import Reading
from wordclust.text.sources.find import find_documents
from wordclust.workflows.applying import Applier

EXAMPLE = "wordclust apply classes.json new.txt --columns --cuts 20,50 -o features.tsv"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("classes", metavar="CLASSES", help="any tool's class file")
    parser.add_argument("corpus", nargs="+", metavar="TEXT", help=CORPUS_HELP)
    add_class_format(parser)
    parser.add_argument(
        "--as",
        dest="form",
        choices=("class", "path", "name"),
        help="what replaces each token (class), or with --columns stands beside it",
    )
    parser.add_argument("--columns", action="store_true", help="a token and its features a row")
    parser.add_argument(
        "--prefixes",
        type=lambda argument: [] if argument == "none" else number_list(argument),
        metavar="N,M",
        help=f"columns of so many bits ({','.join(map(str, DEFAULT_PREFIXES))}); or none",
    )
    parser.add_argument(
        "--cuts", type=number_list, metavar="N,M", help="columns of the tree cut to so many classes"
    )
    parser.add_argument(
        "-o", "--output", default=STDOUT, metavar="FILE", help="(default: standard output)"
    )
    add_reading(parser, only=("tokenize", "lowercase", "lines", "phrases"))


def run(args: Namespace) -> None:
    if not _writes_features(args) and (args.prefixes, args.cuts) != (None, None):
        raise InputError("--prefixes and --cuts apply only with --columns, and not with --as")
    check_paths(args, args.output)
    classes = read_classes(args, args.classes)
    reading = Reading(**Reading.from_settings(classes.settings).settings() | reading_options(args))
    applier = Applier(classes, _cells(classes, args), reading, args.columns)
    write_pieces(args.output, applier.apply(find_documents(args.corpus)))
    tokens, guessed = applier.tokens, applier.guessed
    inform(f"guessed the class of {guessed:,} of {tokens:,} tokens ({guessed / (tokens or 1):.1%})")
    show(args, {"tokens": tokens, "guessed": guessed}, "")


def _writes_features(args: Namespace) -> bool:
    return args.columns and args.form is None


def _cells(classes: WordClasses, args: Namespace) -> list[list[str]]:
    """Return, for each class, what is written for its words: its number, path, name or features."""
    prefixes = DEFAULT_PREFIXES if args.prefixes is None else args.prefixes
    if not _writes_features(args):
        if args.form == "path":
            return [[path] for path in classes.class_paths]
        if args.form == "name":
            if not classes.class_names:
                notice(f"{args.classes} names no class, so each is its number")
            return [[classes.name(label).replace(" ", "_")] for label in range(classes.k)]
        prefixes = ()
    if classes.tree is None and prefixes and args.prefixes is None:
        raise InputError("these classes have no tree; for a column of classes, add --prefixes none")
    if classes.file_labels and classes.file_labels != list(map(str, range(classes.k))):
        notice(
            f"classes are numbered from 0 here, so the file's class {classes.file_labels[0]} is 0; "
            "convert --format tsv lists them so"
        )
    return [
        list(each.values()) for each in classes.feature_tables.by_class(prefixes, args.cuts or ())
    ]
