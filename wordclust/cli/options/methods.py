"""Define and read the arguments that choose a clustering method and its options."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Sequence
from typing import Any

from wordclust.classes.contexts.options import check_vector_options
from wordclust.classes.methods import METHODS, choose_method
from wordclust.classes.spelling import DEFAULT_WEIGHT
from wordclust.cli.options.inputs import add_class_format, read_classes
from wordclust.cluster._shared.checks import checked_class_count
from wordclust.text.corpus.corpus import CorpusOrCounts
from wordclust.vectors.context import SIDES, WEIGHTINGS

_HEADING_WIDTH = 78
_NUMBER: dict[str, Any] = {"type": int, "metavar": "N"}
_OPTIONS: dict[str, dict[str, Any]] = {
    "effort": {**_NUMBER, "help": "from 0 (greedy passes only) to 5 (a long anneal); default 2"},
    "init": {"metavar": "FILE", "help": "start from any tool's classes, placing words they lack"},
    "spelling": {
        "type": float,
        "metavar": "W",
        "help": f"the weight of spelling ({DEFAULT_WEIGHT}); 0 is plain mutual information",
    },
    "meaning": {
        "type": float,
        "metavar": "W",
        "help": "the weight of shared passages (0); try 1. It needs the text, not its counts",
    },
    "vectors": {
        "metavar": "KIND",
        "help": "what describes a word: its neighbours (words), their classes (classes), its "
        "passages, or several, with commas (default: classes for trees and similar words, and "
        "words for clustering)",
    },
    "weighting": {"choices": WEIGHTINGS, "help": "of the counts in context vectors"},
    "side": {"choices": SIDES, "help": "which neighbours make a word's context"},
    "window": {**_NUMBER, "help": "how far away a neighbour may be"},
    "contexts": {**_NUMBER, "help": "only the N most frequent words count as neighbours"},
    "svd": {**_NUMBER, "help": "reduce the vectors to N dimensions"},
    "top": {**_NUMBER, "help": "cluster the N most frequent words; the rest join the nearest"},
    "distance": {"metavar": "NAME", "help": "cosine, euclidean, l1, l3 (any Lp), hamming or js"},
    "start": {
        "metavar": "NAME",
        "help": "kmeans++, random, farthest or tree; for mixtures, kmeans or random",
    },
    "restarts": {**_NUMBER, "help": "keep the best of N starts"},
    "covariance": {
        "metavar": "FORM",
        "help": "spherical, diagonal or full, each also as shared-FORM; or fixed",
    },
    "hard": {
        "action": "store_true",
        "default": None,
        "help": "hard EM: each word counts for one class",
    },
    "split": {"metavar": "NAME", "help": "how divisive splits a cluster: kl or 2-means"},
    "coherence": {"metavar": "NAME", "help": "how divisive picks a cluster: kl or group-average"},
    "neighbours": {**_NUMBER, "help": "of each word in spectral's graph"},
    "laplacian": {"metavar": "NAME", "help": "spectral's: normalised or plain"},
}


def add_method(parser: ArgumentParser, default: str, trees_only: bool = False) -> None:
    """Add `--method` and the methods' options. `trees_only` offers just those that build trees."""
    names = [name for name, method in METHODS.items() if method.tree or not trees_only]
    listing = "\n".join(f"{name:<15}{METHODS[name].summary}" for name in names)
    parser.add_argument_group("methods", listing.replace("%", "%%")).add_argument(
        "--method", default=default, metavar="M", help=f"one of the above (default: {default})"
    )
    taken = {option for name in names for option in METHODS[name].defaults}
    add_options(parser, taken - {"top"} if trees_only else taken, names)


def add_bootstrap(parser: ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--bootstrap",
        **_NUMBER,
        help=f"find each branch's support from N resamplings of the text (default: {default})",
    )


def add_options(
    parser: ArgumentParser, names: Collection[str], methods: Sequence[str] = ()
) -> None:
    """Add the flags of these method options, grouped in the help by which `methods` take them."""
    by_takers: dict[tuple[str, ...], list[str]] = {}
    for name in filter(names.__contains__, _OPTIONS):
        takers = tuple(method for method in methods if name in METHODS[method].defaults)
        by_takers.setdefault(takers, []).append(name)
    for takers, options in by_takers.items():
        heading = f"options of {', '.join(takers)}" if takers else "options of the context vectors"
        group = parser.add_argument_group(textwrap.fill(heading, _HEADING_WIDTH))
        for name in options:
            group.add_argument(f"--{name}", **_OPTIONS[name])
    if "init" in names:
        add_class_format(parser)
    parser.set_defaults(method_options=[name for name in _OPTIONS if name in names])


def method_options(args: Namespace, elsewhere: Collection[str] = ()) -> dict[str, Any]:
    """Return the options that were given, checked against `--method` before any text is read.

    An option that the method does not take is refused. `elsewhere` names options that the command
    also uses for something else: if the method does not take one of those, it is only left out.
    """
    options = {name: vars(args)[name] for name in args.method_options}
    options = {name: value for name, value in options.items() if value is not None}
    check_vector_options(options)
    if hasattr(args, "method"):
        for name in set(elsewhere) - choose_method(args.method, {})[0].defaults.keys():
            options.pop(name, None)
        choose_method(args.method, options)
    if "init" in options:
        options["init"] = read_classes(args, options["init"])
    return options


def check_k(args: Namespace, text: CorpusOrCounts) -> None:
    """Refuse a `-k` that the text does not allow, before a first run spends time on compiling."""
    if args.k is not None:
        checked_class_count(args.k, len(text.vocabulary))
