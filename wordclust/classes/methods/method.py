"""What a method is, and what it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.resampling import Resampling


@dataclass(frozen=True)
class Clustering:
    """What a method makes of a vocabulary: exactly k non-empty classes, and what it has besides."""

    labels: Ints
    linkage: Floats | None = None  # over the classes; if None, they get Brown's tree
    measures: dict[str, float] = field(default_factory=dict)  # distortion, bic, aic
    memberships: Callable[[float], Floats] | None = None  # temperature -> (words, k)


class BuiltTree(NamedTuple):
    """A method's tree over some words, with a way to build it again from resampled text.

    `resampler(passages)` returns a function that takes a Resampling of those passages, and
    returns the linkage that it gives.
    """

    linkage: Floats
    measure: str  # what the heights are
    description: str = ""  # a sentence for a caption, which says what describes a word
    resampler: Callable[[Passages], Callable[[Resampling], Floats]] | None = None


@dataclass(frozen=True)
class Method:
    """A way to cluster words.

    `cluster(text, k, seed, **options)` classes a whole vocabulary. `tree(text, ids, seed,
    **options)` gives a BuiltTree over some words, or only its first two fields. `defaults` has
    every option that the method takes.
    """

    summary: str
    cluster: Callable[..., Clustering]
    defaults: Mapping[str, Any]
    tree: Callable[..., BuiltTree | tuple[Floats, str]] | None = None
    has_memberships: bool = False
