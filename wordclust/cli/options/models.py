"""Define and act on the arguments of the commands that train or use language models."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from wordclust.cli.options.lists import number_list
from wordclust.cli.output import show
from wordclust.formats.arpa.edits import Edits
from wordclust.formats.arpa.write import export
from wordclust.lm.export.approximate import BUDGET_A_WORD_NGRAM
from wordclust.lm.model.against_base import CheckText, mention_if_worse
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.perplexity import PerplexityTable
from wordclust.lm.training.request import DEFAULT_ORDER
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.views.summaries import perplexity_text
from wordclust.workflows.arpa_files import evaluate_with


def add_model(parser: ArgumentParser) -> None:
    """Add the positional argument that names a model's file."""
    parser.add_argument("model", metavar="MODEL", help="an ARPA file, or saved by wordclust lm -o")


def add_model_options(parser: ArgumentParser) -> None:
    """Add the options that shape a new model: its class sizes and its orders."""
    parser.add_argument(
        "--sizes",
        type=_sizes,
        metavar="N,M",
        help="add a class model for each of these numbers of classes; or auto, or none",
    )
    parser.add_argument(
        "--order",
        type=int,
        default=DEFAULT_ORDER,
        metavar="N",
        help=f"of the word model, from 1 to 6 (default: {DEFAULT_ORDER})",
    )
    parser.add_argument(
        "--class-order",
        type=int,
        metavar="N",
        help="of the class models (default: --order, and for automatic sizes 1 more, up to 5)",
    )


def add_arpa_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("files for KenLM, Kaldi and SRILM")
    group.add_argument(
        "--arpa", metavar="FILE", help="write the word models alone; to read a model, see lm --base"
    )
    group.add_argument(
        "--mixed-arpa", metavar="FILE", help="write an approximation of the whole mixture"
    )
    group.add_argument(
        "--max-ngrams",
        type=int,
        metavar="N",
        help=f"prune --mixed-arpa to this (default: {BUDGET_A_WORD_NGRAM} times the word models')",
    )


def check_arpa_options(args: Namespace) -> None:
    if args.max_ngrams is not None and not args.mixed_arpa:
        raise InputError("--max-ngrams applies only to --mixed-arpa")


def write_and_show(
    args: Namespace, model: LanguageModel, test: Corpus | None, edits: Edits
) -> None:
    """Write the ARPA files that the arguments ask for, and print the perplexities on any `test`.

    If `edits` change the words, the perplexities are those of the file alone.
    """
    check = model.dev if test is None else CheckText("the test text", model.symbols.encode(test))
    if check and test and vars(args).get("base") and args.output:
        mention_if_worse("the saved model", model.symbols, model.mixture, check)
    _mention_what_files_lack(args, model, edits)
    written = None
    if args.arpa:
        written = export(model, args.arpa, False, None, edits, check)
    if args.mixed_arpa:
        del written
        written = export(model, args.mixed_arpa, True, args.max_ngrams, edits, check)
    if test is None:
        show(args, {"weights": model.weights}, "")
        return
    if written and any(edits):
        table = written.scorer(model.reading).evaluate(test)
    else:
        table = evaluate_with(model, test, written.listing if written and args.mixed_arpa else None)
    show(args, table_data(table), perplexity_text(table))


def _mention_what_files_lack(args: Namespace, model: LanguageModel, edits: Edits) -> None:
    if args.arpa and model.mixture.has_class_models and not args.mixed_arpa:
        notice("--arpa holds only the word model; --mixed-arpa takes in the class models too")
    if args.mixed_arpa and model.caching:
        notice("an ARPA file cannot hold caches, so --mixed-arpa leaves them out")
    is_written = args.arpa or args.mixed_arpa
    if args.lowercase and is_written and not edits.case and any(map(_has_capital, model.words)):
        notice(
            "--lowercase is for the text that is read, and the file keeps the model's capitals; "
            "to change those, use export --case lower"
        )


def _has_capital(word: str) -> bool:
    return word != word.lower()


def table_data(table: PerplexityTable) -> dict[str, Any]:
    """Return a table of perplexities as the dictionary that `--json` prints."""
    keys = "tokens", "oov", "unseen_bigrams", "models", "weights"
    data = {key: value for key, value in asdict(table).items() if key in keys}
    return data | {"lacking": table.lacking} if len(table.lacking) > 1 else data


def _sizes(argument: str) -> str | list[int]:
    if argument == "auto":
        return argument
    return [] if argument == "none" else number_list(argument)
