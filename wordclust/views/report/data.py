"""Collect the data that the report's scripts need, in a form that can be written as JSON.

The page holds the bigram counts, and computes a word's neighbours when they are asked for. That is
smaller than a list for every word, and serves every level of the tree.
"""

import hashlib
import json
from typing import Any

import numpy as np
from scipy import sparse

from wordclust.classes.contexts.description import Description
from wordclust.classes.contexts.leaves import Leaves
from wordclust.classes.contexts.neighbour_classes import neighbour_classes
from wordclust.classes.contexts.options import CLASSES, WORDS, kinds_in
from wordclust.classes.naming import LONGEST_NAME
from wordclust.classes.spelling import DEFAULT_WEIGHT, FEWEST_WORDS
from wordclust.classes.word_classes import UNKNOWNS, WordClasses
from wordclust.classes.word_tree import WordTree
from wordclust.cluster.exchange.prior import STRENGTH
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts
from wordclust.vectors.distances import pairwise_distances
from wordclust.vectors.mds import stress_mds
from wordclust.views.dendrogram.evidence import RARE_MARK, SUPPORT_LEVELS, evidence_of, level_of
from wordclust.views.report.branches import branches_data
from wordclust.views.report.uses import uses_data
from wordclust.views.summaries import sample_classes
from wordclust.views.terminal import label

MOST_WORDS, MOST_PAIRS = 60_000, 550_000  # together about 4.5 MB
_BYTES_A_PAIR = 6
_MAP_WORDS = 300
_LEADING_WORDS = 3
_SUGGESTIONS = 7
_LONGEST_WORD = 200


def report_data(
    text: CorpusOrCounts,
    classes: WordClasses,
    tree: WordTree | None,
    examples: int,
    vectors: str,
    seed: int,
) -> tuple[dict[str, Any], list[str]]:
    """Return the data for the report's scripts, and notes on what the page omits or quotes.

    In the data, a word's id is its rank by frequency. The parameters are those of `write_report`.
    """
    assert classes.tree is not None
    drawn = tree.words if tree else []
    words = list(dict.fromkeys([*text.words, *classes.words, *drawn]))
    counts = np.pad(text.vocabulary.counts, (0, len(words) - len(text.words)))
    labels = classes.labels_of(words)
    needed = {classes.words[i] for each in classes.word_ids for i in each[:_LEADING_WORDS].tolist()}
    needed.update(drawn)
    order = np.argsort(-counts, kind="stable").tolist()
    kept = np.array([i for rank, i in enumerate(order) if rank < MOST_WORDS or words[i] in needed])
    ids = {words[i]: rank for rank, i in enumerate(kept.tolist())}
    uses, line_bytes = (
        uses_data(text, classes, ids, examples) if isinstance(text, Corpus) else ({}, 0)
    )
    branches = branches_data(text, tree, examples, seed) if tree else []
    other_bytes = line_bytes + len(json.dumps(branches, separators=(",", ":")))
    most_pairs = max(1, MOST_PAIRS - other_bytes // _BYTES_A_PAIR)
    pairs, least = _frequent_pairs(text, kept[counts[kept] > 0], len(kept), most_pairs)
    suggested = (classes.members(each)[0] for each in sample_classes(classes, _SUGGESTIONS))
    shown = [label(word, _LONGEST_WORD) for word in ids]
    data = {
        "words": shown,
        "exactWords": {i: _encodable(word) for word, i in ids.items() if word != shown[i]},
        "spelling": {
            "unknown": next((ids[w] for w in UNKNOWNS if w in ids and w in classes), None),
            "lowercase": classes.reading.lowercase,
            "weight": DEFAULT_WEIGHT,
            "strength": STRENGTH,
            "fewest": FEWEST_WORDS,
        },
        "counts": counts[kept].tolist(),
        "labels": labels[kept].tolist(),
        "wordsLeftOut": len(words) - len(kept),
        "tokens": text.tokens,
        "sentences": int(text.counts.matrix[[-1]].sum()),
        "pairs": _packed(pairs),
        "classes": {
            "paths": classes.class_paths,
            "names": classes.class_names,
            "longestName": LONGEST_NAME,
            "merges": classes.tree.children,
            "sizes": np.bincount(classes.labels).tolist(),
            "tokens": np.bincount(labels + 1, counts)[1:].astype(np.int64).tolist(),
        },
        "dendrogram": tree and _dendrogram(tree, ids) | {"branches": branches},
        "map": _map(Description(text, seed, vectors=vectors), kept[counts[kept] > 0]),
        "nearest": _for_nearest_words(text, kept, vectors, seed),
        "uses": uses,
        "quotes": bool(examples),
        "suggestions": [ids[word] for word in suggested],
    }
    # The browser keeps a reader's edits under this hash, so they never apply to other classes.
    edited = json.dumps([data["words"], data["labels"], data["classes"]])
    data["fingerprint"] = hashlib.sha256(edited.encode()).hexdigest()[:16]
    return data, _omissions(len(words), len(kept), least) + _on_lines(uses, examples)


def _on_lines(uses: dict[int, list[dict[str, Any]]], examples: int) -> list[str]:
    """Return a list with the note that the page quotes the text, or an empty one if it does not."""
    if not examples:
        return []
    quoted = sum(any(use["lines"] for use in own) for own in uses.values())
    return [
        f"This page quotes lines of the text, for its {quoted:,} commonest words and for the "
        "dendrogram's branches."
    ]


def _encodable(word: str) -> str:
    """Return the word with any character that UTF-8 cannot encode written as an escape."""
    return word.encode("utf-8", "backslashreplace").decode("utf-8")


def _frequent_pairs(
    text: CorpusOrCounts, chosen: Ints, boundary: int, most: int
) -> tuple[Sparse, int]:
    """Return a matrix of the commonest bigrams of the `chosen` words, and the cut-off count.

    It has at most `most` bigrams, and omits those with counts below the cut-off. Its indices are
    ids in the page, where the sentence boundary has the id `boundary`.
    """
    ids = np.full(len(text.words) + 1, -1)
    ids[chosen], ids[-1] = np.arange(len(chosen)), boundary
    pairs = text.counts.matrix.tocoo()
    rows, columns = ids[pairs.row], ids[pairs.col]
    counts = np.where((rows < 0) | (columns < 0), 0, pairs.data)
    least = 1 + (int(np.sort(counts)[-most - 1]) if len(counts) > most else 0)
    kept = counts >= least
    shape = (boundary + 1, boundary + 1)
    return sparse.csr_array((counts[kept], (rows[kept], columns[kept])), shape=shape), least


def _packed(pairs: Sparse) -> dict[str, list[int]]:
    """Return a sparse matrix as compact lists for JSON: row lengths, column gaps and counts.

    Within a row, each column is given as its gap from the one before, which takes fewer digits.
    """
    pairs.sort_indices()
    lengths = np.diff(pairs.indptr)
    gaps, starts = np.diff(pairs.indices, prepend=0), pairs.indptr[:-1][lengths > 0]
    gaps[starts] = pairs.indices[starts]
    return {"lengths": lengths.tolist(), "gaps": gaps.tolist(), "counts": pairs.data.tolist()}


def _dendrogram(tree: WordTree, ids: dict[str, int]) -> dict[str, Any]:
    """Return the data from which the page draws the dendrogram. `ids` maps words to page ids."""
    evidence = evidence_of(tree)
    return {
        "words": [ids[word] for word in tree.words],
        "merges": tree.hierarchy.children,
        "heights": [float(f"{height:.5g}") for height in tree.linkage[:, 2].tolist()],
        "measure": tree.measure,
        "counts": evidence.counts,
        "marks": [RARE_MARK * is_rare for is_rare in evidence.is_rare],
        "support": [[percent, level_of(percent)] for percent in evidence.percents],
        "key": {
            "heading": evidence.heading,
            "title": evidence.support_title,
            "levels": list(SUPPORT_LEVELS.items()),
            "notes": evidence.notes,
        },
        "caption": tree.caption,
    }


def _for_nearest_words(text: CorpusOrCounts, kept: Ints, vectors: str, seed: int) -> dict[str, Any]:
    """Return the data with which the page finds a word's nearest words.

    "classes" gives each word's class as a neighbour, and "fewest" the count that a word needs to
    be listed. The page holds no passages, so it compares words by their neighbours' classes, or by
    the neighbours themselves if `vectors` names words and not classes.
    """
    kinds = kinds_in(vectors)
    if WORDS in kinds and CLASSES not in kinds:
        return {"classes": None, "fewest": 1}
    labels = neighbour_classes(text, seed)
    of_words = labels.take(kept, mode="clip")  # a word that the text lacks is no word's neighbour
    return {
        "classes": [*of_words.tolist(), int(labels.max()) + 1],  # the boundary comes last
        "fewest": text.vocabulary.well_attested_count,
    }


def _map(description: Description, by_frequency: Ints) -> list[list[float]]:
    """Return a point in the unit square for each frequent word, with similar words nearby."""
    leaves = Leaves(description, by_frequency[: min(_MAP_WORDS, MOST_WORDS)])
    points = stress_mds(pairwise_distances(leaves.rows()))
    spans = np.ptp(points, axis=0)
    centred = points - points.min(axis=0) - spans / 2
    return (0.5 + centred / (spans.max() or 1)).round(3).tolist()


def _omissions(words: int, kept: int, least: int) -> list[str]:
    """Return a note on the rare words and bigrams that the page omits; an empty list if none.

    The page keeps `kept` of the `words` words, and the bigrams seen at least `least` times.
    """
    omitted = []
    if kept < words:
        omitted.append(f"the {words - kept:,} rarest of the {words:,} words")
    if least > 1:
        omitted.append(f"pairs of words seen fewer than {least} times")
    if not omitted:
        return []
    return [
        f"To stay small, this page leaves out {' and '.join(omitted)}. "
        "Neighbours and nearest words are worked out from the rest, so they are approximate."
    ]
