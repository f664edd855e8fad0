"""What a method is, and what it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from wordclust.runtime.arrays import Floats, Ints


@dataclass(frozen=True)
class Clustering:
    """What a method makes of a vocabulary: exactly k non-empty classes, and what it has besides."""

    labels: Ints
    linkage: Floats | None = None  # over the classes; if None, they get Brown's tree
    measures: dict[str, float] = field(default_factory=dict)  # distortion, bic, aic
    memberships: Callable[[float], Floats] | None = None  # temperature -> (words, k)


@dataclass(frozen=True)
class Method:
    """A way to cluster words.

    `cluster(text, k, seed, **options)` classes a whole vocabulary. `tree(text, ids, seed,
    **options)` gives the linkage over some words, and what its heights mean. `defaults` has every
    option that the method takes.
    """

    summary: str
    cluster: Callable[..., Clustering]
    defaults: Mapping[str, Any]
    tree: Callable[..., tuple[Floats, str]] | None = None
    has_memberships: bool = False
