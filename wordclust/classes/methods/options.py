"""The options of the methods, as type checkers and editors see them."""

from wordclust.classes.contexts.options import VectorOptions
from wordclust.classes.word_classes import WordClasses


class TreeOptions(VectorOptions, total=False):
    """The options of the methods that build a tree of words: those of `context_vectors`, and

    distance    "cosine", "euclidean", "l1" or another Lp, "hamming" or "js"
    split       how `divisive` splits a cluster: "kl" or "2-means"
    coherence   how `divisive` picks the cluster to split: "kl" or "group-average"
    """

    distance: str | None
    split: str | None
    coherence: str | None


class MethodOptions(TreeOptions, total=False):
    """The options of all the methods. None means the method's default, and an option that the
    method does not take is refused. They are those of `word_tree`, and

    effort      of `exchange`: from 0 (greedy passes only) to 5 (a long anneal)
    init        classes for `exchange` to start from
    spelling    the weight of spelling in `exchange`; 0 is plain mutual information
    top         cluster so many frequent words; each other word joins its nearest cluster
    start       "kmeans++", "random", "farthest" or "tree"; for mixtures, "kmeans" or "random"
    restarts    keep the best of so many starts
    covariance  of `gmm`: "spherical", "diagonal" or "full", each also as "shared-…"; or "fixed"
    hard        for mixtures: EM gives each word wholly to one class
    neighbours  of each word in the graph of `spectral`
    laplacian   of `spectral`: "normalised" or "plain"
    """

    effort: int | None
    init: WordClasses | None
    spelling: float | None
    top: int | None
    start: str | None
    restarts: int | None
    covariance: str | None
    hard: bool | None
    neighbours: int | None
    laplacian: str | None
