"""This module declares the methods' keyword options, for type checkers, editors and `help`."""

from wordclust.classes.contexts.options import VectorOptions
from wordclust.classes.word_classes import WordClasses


class TreeOptions(VectorOptions, total=False):
    """TreeOptions lists the keyword options of the methods that build a tree of words.

    They are the keywords of `context_vectors`, and these:

    distance    "cosine", "euclidean", "l1" or another Lp, "hamming" or "js"
    split       how `divisive` splits a cluster: "kl" or "2-means"
    coherence   how `divisive` picks the cluster to split: "kl" or "group-average"
    """

    distance: str | None
    split: str | None
    coherence: str | None


class MethodOptions(TreeOptions, total=False):
    """MethodOptions lists the keyword options that `cluster_words` passes to its method.

    None means the method's default, and an option that the method does not take is refused.
    `vectors`, `weighting`, `side`, `window`, `contexts` and `svd` are as in `context_vectors`.

    distance    between vectors: "cosine", "euclidean", "l1" or another Lp, "hamming" or "js"
    split       how `divisive` splits a cluster: "kl" or "2-means"
    coherence   how `divisive` picks the cluster to split: "kl" or "group-average"
    effort      how hard `exchange` searches: from 0 (greedy passes only) to 5 (a long anneal)
    init        WordClasses for `exchange` to start from
    spelling    the weight of spelling in `exchange`; 0 is plain mutual information
    meaning     the weight of shared passages in `exchange`, which needs a Corpus; by default 0
    top         how many frequent words to cluster; each other word joins its nearest cluster
    start       how to choose the first centres: "kmeans++", "random", "farthest" or "tree"; for
                mixtures, "kmeans" or "random"
    restarts    the number of starts to try, of which the best is kept
    covariance  of `gmm`: "spherical", "diagonal" or "full", each also as "shared-…"; or "fixed"
    hard        for mixtures: if true, EM gives each word wholly to one class
    neighbours  how many nearest words each word is linked to, in the graph of `spectral`
    laplacian   of `spectral`: "normalised" or "plain"
    """

    effort: int | None
    init: WordClasses | None
    spelling: float | None
    meaning: float | None
    top: int | None
    start: str | None
    restarts: int | None
    covariance: str | None
    hard: bool | None
    neighbours: int | None
    laplacian: str | None
