import numpy as np
import pytest
from support import TOY_CLASSES, partition, random_sentences

import wordclust
from wordclust import cluster_words, read_corpus, score_classes
from wordclust.classes.methods.hierarchical import HIERARCHICAL_METHODS

each_method = pytest.mark.parametrize("method", HIERARCHICAL_METHODS)


@each_method
def test_the_toy_grammar_is_found(toy, method):
    options = {} if method == "divisive" else {"top": 20}
    found = partition(cluster_words(toy, 5, method=method, **options))
    assert found > {frozenset(TOY_CLASSES[name]) for name in ("determiner", "adjective", "noun")}
    assert frozenset(TOY_CLASSES["verb"] + TOY_CLASSES["preposition"]) in found  # same neighbours


@each_method
def test_classes_keep_the_methods_tree_with_information_lost_as_height(method):
    corpus = read_corpus(random_sentences(1))
    classes = cluster_words(corpus, 9, method=method)
    whole = score_classes(corpus, classes).ami
    for k in (1, 4, 8):
        assert partition(classes.cut(k)) == partition(cluster_words(corpus, k, method=method))
        lost = whole - score_classes(corpus, classes.cut(k)).ami
        assert classes.tree.linkage[8 - k, 2] == pytest.approx(lost)


@each_method
@pytest.mark.parametrize("continuous", [False, True])
def test_any_k_with_twins_and_words_that_never_occur(method, continuous):
    sentences = [["a", "x", "b"], ["a", "y", "b"]]
    corpus = read_corpus(
        sentences, vocab=["a", "no", "b", "x", "y", "never"], continuous=continuous
    )
    for k in range(1, 7):
        assert set(cluster_words(corpus, k, method=method).labels) == set(range(k))


@pytest.mark.parametrize(
    ("method", "bits"), [("group-average", 1.1), ("ward", 1.1), ("divisive", 1.35)]
)
def test_quality_on_brown(brown_train, method, bits):
    classes = cluster_words(brown_train, 100, method=method)
    assert (len(classes), np.count_nonzero(np.bincount(classes.labels))) == (44_048, 100)
    assert score_classes(brown_train, classes).ami >= bits


def test_group_average_classes_improve_the_word_model(brown_train, brown_folder):
    dev, test = (read_corpus(brown_folder / f"brown.{part}.txt") for part in ("dev", "test"))
    classes = cluster_words(brown_train, 100, method="group-average")
    table = wordclust.train_model(brown_train, dev, classes=classes).evaluate(test)
    assert table["class:100"].perplexity > table["word"].perplexity
    assert table.gain >= 0.06
