"""What the commands that train or use language models share."""

from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from wordclust.cli.options.lists import number_list
from wordclust.lm.perplexity import PerplexityTable
from wordclust.lm.train import DEFAULT_ORDER


def add_model_options(parser: ArgumentParser) -> None:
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
        help="of the class models (default: --order, and 1 or 2 more for automatic sizes)",
    )


def table_data(table: PerplexityTable) -> dict[str, Any]:
    keys = "tokens", "oov", "unseen_bigrams", "models", "weights"
    return {key: value for key, value in asdict(table).items() if key in keys}


def _sizes(argument: str) -> str | list[int]:
    if argument == "auto":
        return argument
    return [] if argument == "none" else number_list(argument)
