from itertools import combinations

import numpy as np
import pytest
from information import by_class, information, window_quality
from support import TOY_PARTITION, partition, random_sentences

import wordclust
from wordclust.cluster.brown import brown
from wordclust.cluster.brown import merges as module


@pytest.mark.parametrize("continuous", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_each_merge_is_the_best_by_the_naive_formula(seed, continuous, monkeypatch):
    corpus = wordclust.read_corpus(random_sentences(seed), continuous=continuous)
    bigrams, words, k = corpus.counts.matrix.toarray(), len(corpus.words), 2 + seed
    counts = np.append(corpus.vocabulary.counts, max(1, bigrams[-1].sum()))
    merges = []

    def one_at_a_time(terms, text, start, stop, free):
        for step in range(start, stop):
            kept, free, loss = module.take_steps(terms, text, step, step + 1, free)
            merges.extend([(kept, free)] if step >= k else [])
        return kept, free, loss

    monkeypatch.setattr("wordclust.cluster.brown.take_steps", one_at_a_time)
    brown(bigrams, k, counts=counts[:-1], boundary=True)
    assert len(merges) == words - 1

    slots = np.full(words + 1, -1)
    slots[:k], slots[-1], free = np.arange(k), k + 1, k
    for step, (kept, freed) in enumerate(merges):
        if k + step < words:
            slots[k + step] = free
        quality = {
            pair: window_quality(bigrams, counts, np.where(slots == pair[0], pair[1], slots))
            for pair in combinations(sorted(set(slots[:-1].tolist()) - {-1}), 2)
        }
        made = quality[min(kept, freed), max(kept, freed)]
        assert made == pytest.approx(max(quality.values()), abs=1e-8)
        slots[slots == freed], free = kept, freed


def test_heights_are_the_bits_lost_so_far():
    corpus = wordclust.read_corpus(random_sentences(0, words=40, sentences=300))
    classes = wordclust.cluster_words(corpus, 12, method="brown")
    bigrams = corpus.counts.matrix.toarray()
    bits = [
        information(by_class(bigrams, [*classes.cut(k).labels, k])) / bigrams.sum() / np.log(2)
        for k in range(12, 0, -1)
    ]
    assert classes.tree.linkage[:, 2] == pytest.approx(bits[0] - np.array(bits[1:]))


def test_finds_the_classes_of_a_grammar(toy):
    classes = wordclust.cluster_words(toy, 5, method="brown")
    assert partition(classes) == TOY_PARTITION


def test_counts_beyond_32_bits_give_the_same_classes():
    bigrams = wordclust.read_corpus(random_sentences(1, sentences=400)).counts.matrix
    small, large = (brown(bigrams * scale, 5, boundary=True) for scale in (1, 10**10))
    assert np.array_equal(small.labels, large.labels)
    assert large.linkage == pytest.approx(small.linkage)


def test_one_class_and_one_class_a_word():
    bigrams = np.random.default_rng(0).poisson(2, (6, 6))
    assert brown(bigrams, 1).labels.tolist() == [0] * 6
    assert brown(bigrams, 6).labels.tolist() == list(range(6))


@pytest.mark.parametrize(
    ("bigrams", "k", "message"),
    [
        (np.ones((2, 3)), 1, "square"),
        (np.full((2, 2), np.nan), 1, "NaN"),
        (np.full((2, 2), 0.5), 1, "whole numbers"),
        (-np.ones((2, 2)), 1, "negative"),
        (np.ones((2, 2)), 3, "3 classes from 2 words"),
        (np.ones((2, 2)), 0, "at least 1"),
    ],
)
def test_bad_input_is_refused(bigrams, k, message):
    with pytest.raises(wordclust.InputError, match=message):
        brown(bigrams, k)


def subtrees(classes):
    """Return each node of the tree as the set of its classes, ignoring the order of siblings."""
    below = {}
    for label, path in enumerate(classes.class_paths):
        for depth in range(len(path)):
            below.setdefault(path[:depth], set()).add(min(classes.members(label)))
    return set(map(frozenset, below.values()))


@pytest.mark.parametrize("k", [100, 1000])
def test_equals_wcluster(k, shared, brown_folder):
    order = shared / "golden/wcluster-order.txt"
    counts = wordclust.read_counts(brown_folder / "brown.train.txt", continuous=True, vocab=order)
    ours = wordclust.cluster_words(counts, k, method="brown")
    theirs = wordclust.read_classes(shared / f"golden/wcluster-c{k}.paths")
    assert partition(ours) == partition(theirs)
    assert subtrees(ours) == subtrees(theirs)
