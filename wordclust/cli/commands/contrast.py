"""`wordclust contrast` shows how two words differ, or which words two texts use differently."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import wordclust
from wordclust.classes.contrast.detail import DEFAULT_EXAMPLES
from wordclust.cli.options.inputs import add_corpus, check_paths, read_corpus, reading_options
from wordclust.cli.options.lists import word_list
from wordclust.cli.options.names import bare_name, name_of_text
from wordclust.cli.output import as_json, show
from wordclust.files.atomic import write_text
from wordclust.files.streams import content_suffix
from wordclust.runtime.reporting.errors import InputError, require_at_least
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus, load_corpus
from wordclust.text.sources.find import find_documents
from wordclust.text.sources.named import is_prose
from wordclust.text.vocabulary import make_reading
from wordclust.views.contrast.data import changes_csv, changes_data, contrast_csv, contrast_data
from wordclust.views.contrast.text import changes_text, contrast_text
from wordclust.views.figures import is_figure_path
from wordclust.warm_up.ahead import compiling_meanwhile
from wordclust.warm_up.jobs import of_method

EXAMPLE = "wordclust contrast old/ --against new/ --tokenize --lowercase"

_TOP = 20
_UNWRITABLE = (".tsv", ".xlsx", ".html", ".jpg", ".jpeg", ".svg", ".png", ".pdf")


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser)
    parser.add_argument(
        "--against",
        nargs="+",
        action="extend",
        metavar="CORPUS",
        help="a second text: list the words that the two use differently",
    )
    parser.add_argument(
        "--words",
        type=word_list,
        metavar="A,B",
        help="two words or phrases to contrast; or with --against, one to show in both texts",
    )
    parser.add_argument(
        "--top", type=int, metavar="N", help=f"changes to print or draw (default: {_TOP})"
    )
    parser.add_argument(
        "--examples",
        type=int,
        metavar="N",
        help=f"with --words, lines of context of each kind (default: {DEFAULT_EXAMPLES})",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=".csv, .json, a picture of the changes (.svg, .png or .pdf), and otherwise text",
    )


def run(args: Namespace) -> None:
    _check_arguments(args)
    check_paths(args, args.output)
    examples = DEFAULT_EXAMPLES if args.examples is None else args.examples
    with compiling_meanwhile(*of_method("exchange")):
        texts = _read_both(args) if args.against else [read_corpus(args)]
    if not args.against:
        a, b = args.words
        found = wordclust.contrast_words(texts[0], a, b, examples=examples, seed=args.seed)
        _write(args, contrast_data(found), contrast_text(found), partial(contrast_csv, found))
        return
    changes = wordclust.contrast_texts(*texts, seed=args.seed)
    if args.json or args.output:  # otherwise the printed text has them
        for caution in changes.cautions:
            notice(caution[0].lower() + caution[1:].removesuffix("."))
    if args.words:
        found = changes.detail(*args.words, examples=examples)
        _write(args, contrast_data(found), contrast_text(found), partial(contrast_csv, found))
    elif args.output and is_figure_path(args.output):
        from wordclust.views.contrast.figure import write_changes

        first, second = (name_of_text(each, bare_name) for each in (args.corpus, args.against))
        write_changes(changes, (first, second), args.top or _TOP, args.output)
        show(args, changes_data(changes), "")
    else:
        names = name_of_text(args.corpus, str), name_of_text(args.against, str)
        text = changes_text(changes, names, args.top or _TOP)
        _write(args, changes_data(changes), text, partial(changes_csv, changes))


def _check_arguments(args: Namespace) -> None:
    words = None if args.words is None else len(args.words)
    if not args.against and words != 2:
        raise InputError("name two words with --words A,B, or a second text with --against")
    if args.against and words not in (None, 1):
        raise InputError("with --against, --words takes one word, which is shown in both texts")
    if args.top is not None:
        require_at_least("--top", args.top, 1)
    if args.examples is not None:
        require_at_least("--examples", args.examples, 0)
    if words and args.top is not None:
        notice("--top has no effect with --words")
    if not words and args.examples is not None:
        notice("--examples has no effect without --words")
    if args.output and words and is_figure_path(args.output):
        raise InputError("the picture is of the changes between two texts, so leave out --words")
    if (
        args.output
        and not is_figure_path(args.output)
        and content_suffix(args.output) in _UNWRITABLE
    ):
        raise InputError(f"cannot write {args.output}; end its name with .txt, .csv, .json or .svg")


def _read_both(args: Namespace) -> list[Corpus]:
    """Read the two texts in the same way. If one is always tokenised, as sotu is, both are."""
    sources = args.corpus, args.against
    reading = make_reading(**reading_options(args))
    if any(all(map(is_prose, find_documents(each))) for each in sources):
        reading = replace(reading, tokenize=True)
    return [load_corpus(each, reading) for each in sources]


def _write(args: Namespace, data: dict[str, Any], text: str, table: Callable[[], str]) -> None:
    """Print a result, or write it to `--output` in the form that the file's name asks for."""
    if args.output:
        suffix = content_suffix(args.output)
        as_text = as_json(data, indent=2) if suffix == ".json" else text + "\n"
        write_text(args.output, table() if suffix == ".csv" else as_text)
    show(args, data, "" if args.output else text)
