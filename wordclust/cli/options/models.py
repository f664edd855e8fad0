"""Define and act on the arguments of the commands that train or use language models."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from wordclust.cli.options.lists import number_list
from wordclust.formats.arpa.write import write_arpa
from wordclust.lm.export.approximate import BUDGET_A_WORD_NGRAM
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.ngram.backoff import Listed
from wordclust.lm.perplexity import PerplexityTable
from wordclust.lm.training.request import DEFAULT_ORDER
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.workflows.arpa_files import write_mixed_arpa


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


def write_arpa_files(args: Namespace, model: LanguageModel) -> list[Listed] | None:
    """Write the ARPA files that the arguments ask for, and return the mixed file's n-grams.

    The result is None if there is no `--mixed-arpa`.
    """
    if args.arpa:
        write_arpa(model, args.arpa)
    if args.arpa and model.mixture.has_class_models and not args.mixed_arpa:
        notice("--arpa holds only the word model; --mixed-arpa takes in the class models too")
    if not args.mixed_arpa:
        return None
    if model.caching:
        notice("an ARPA file cannot hold caches, so --mixed-arpa leaves them out")
    return write_mixed_arpa(model, args.mixed_arpa, args.max_ngrams)


def table_data(table: PerplexityTable) -> dict[str, Any]:
    """Return a table of perplexities as the dictionary that `--json` prints."""
    keys = "tokens", "oov", "unseen_bigrams", "models", "weights"
    data = {key: value for key, value in asdict(table).items() if key in keys}
    return data | {"lacking": table.lacking} if len(table.lacking) > 1 else data


def _sizes(argument: str) -> str | list[int]:
    if argument == "auto":
        return argument
    return [] if argument == "none" else number_list(argument)
