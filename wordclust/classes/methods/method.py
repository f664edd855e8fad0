"""This module defines what a clustering method provides, and the results that it returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.text.corpus.passages import Passages
from wordclust.vectors.resampling import Resampling


@dataclass(frozen=True)
class Clustering:
    """A Clustering is a method's raw result: a vocabulary in exactly k non-empty classes.

    labels        the class of each word, from 0 to k − 1
    linkage       a tree over the classes, as SciPy's linkage matrix; if None, they get Brown's tree
    measures      any figures of the fit that the method has: "distortion", "bic" or "aic"
    memberships   for a soft method, a function from a temperature to a (words, k) array whose rows
                  sum to 1
    """

    labels: Ints
    linkage: Floats | None = None
    measures: dict[str, float] = field(default_factory=dict)
    memberships: Callable[[float], Floats] | None = None


class BuiltTree(NamedTuple):
    """A BuiltTree is a method's tree over some words, with a way to rebuild it for the bootstrap.

    linkage       the merges, as SciPy's linkage matrix
    measure       what the heights of the merges are
    description   a sentence for a caption, which says what describes a word
    resampler     takes the text's Passages, and returns a function from a Resampling of them to
                  the linkage that it gives; None if the method cannot resample
    """

    linkage: Floats
    measure: str
    description: str = ""
    resampler: Callable[[Passages], Callable[[Resampling], Floats]] | None = None


@dataclass(frozen=True)
class Method:
    """A Method describes one way to cluster words, as an entry of METHODS.

    summary           a phrase that describes the method to users
    cluster           `cluster(text, k, seed, **options)` returns a Clustering of all the words
    defaults          every option that the method takes, with its default
    tree              `tree(text, ids, seed, **options)` returns a BuiltTree over the words `ids`,
                      or only its first two fields; None if the method builds no tree of words
    has_memberships   true if the method's Clustering has `memberships`
    """

    summary: str
    cluster: Callable[..., Clustering]
    defaults: Mapping[str, Any]
    tree: Callable[..., BuiltTree | tuple[Floats, str]] | None = None
    has_memberships: bool = False
