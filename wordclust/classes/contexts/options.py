"""This module has the defaults and checks of the options that shape words' context vectors."""

from collections.abc import Mapping
from typing import Any, TypedDict

from wordclust.runtime.reporting.arguments import require_kind
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option

WORDS, CLASSES, PASSAGES = KINDS = ("words", "classes", "passages")
VECTORS, BOOTSTRAP = Option("--vectors"), Option("--bootstrap")

# The options of the methods that read raw counts, and of those that read vectors.
COUNT_DEFAULTS: dict[str, Any] = {"vectors": None, "side": "both", "window": 1, "contexts": None}
VECTOR_DEFAULTS: dict[str, Any] = {"weighting": "sqrt", **COUNT_DEFAULTS, "svd": None}

_OF_NEIGHBOURS = ("weighting", "side", "window", "contexts")
_OF_THE_TEXTBOOK = ("weighting", "svd", "window", "contexts")


class VectorOptions(TypedDict, total=False):
    """VectorOptions lists the keywords of `context_vectors`, for functions that pass them on.

    A value of None means the default.
    """

    vectors: str | None
    weighting: str | None
    side: str | None
    window: int | None
    contexts: int | None
    svd: int | None


def kinds_in(vectors: str | None) -> tuple[str, ...]:
    """Return the kinds of context named by a value such as "classes,passages"; None is "words"."""
    if vectors is None:
        return (WORDS,)
    require_kind(VECTORS, vectors, str, 'a string such as "classes,passages"')
    named = [name.strip() for name in vectors.split(",")]
    for name in named:
        require_choice("kind of vectors", name, KINDS)
    return tuple(kind for kind in KINDS if kind in named)


def vectors_for_exploring(given: Mapping[str, Any]) -> str:
    """Return the value of `vectors` for a tree or a list of similar words, from the options given.

    The default is "classes". But `weighting`, `svd`, `window` and `contexts` tune the textbook's
    vectors of neighbouring words, so a caller who gives one of them and no kind gets "words".
    """
    if given.get("vectors") is not None:
        return ",".join(kinds_in(given["vectors"]))
    return WORDS if any(given.get(name) is not None for name in _OF_THE_TEXTBOOK) else CLASSES


def check_vector_options(given: Mapping[str, Any]) -> None:
    """Refuse an unknown kind of vectors, or an option that the chosen kind would ignore."""
    if kinds_in(given.get("vectors")) == (PASSAGES,):
        for name in _OF_NEIGHBOURS:
            if given.get(name) is not None:
                raise InputError(
                    Option.of_parameter(name),
                    " applies to a word's neighbours, which ",
                    Option("--vectors", PASSAGES),
                    " does not use",
                )


def needs_whole_text(given: Mapping[str, Any]) -> bool:
    """Return whether these options need the text in order, and not only its bigram counts."""
    return (given.get("window") or 1) > 1 or _asks_for_passages(given) is not None


def refuse_for_counts(given: Mapping[str, Any]) -> None:
    """Raise InputError if the options need passages. Call this when the input is only counts."""
    if option := BOOTSTRAP if given.get("bootstrap") else _asks_for_passages(given):
        problem = "a count file or an ARPA file has no passages; for "
        raise InputError(problem, option, ", give the text")


def _asks_for_passages(given: Mapping[str, Any]) -> Option | None:
    """Return the option that describes words by their passages, if one is among those given."""
    if PASSAGES in kinds_in(given.get("vectors")):
        return Option("--vectors", PASSAGES)
    if given.get("method") == "semantic":
        return Option("--method", "semantic")
    return Option("--meaning") if given.get("meaning") else None
