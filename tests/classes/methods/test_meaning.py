"""Classes by shared passages: the method `semantic`, and `meaning` in `exchange`."""

import numpy as np
import pytest
from scipy import sparse
from support import partition

import wordclust
from wordclust import InputError
from wordclust.cluster.exchange.meaning import Meaning, PassageCounts

TOPICS = 50


def topical(seed, has_topics=True):
    """A passage draws its nouns from one topic. Every topic's nouns have the same neighbours."""
    rng = np.random.default_rng(seed)

    def noun(passage):
        return f"t{passage % TOPICS if has_topics else rng.integers(TOPICS)}n{rng.integers(5)}"

    return wordclust.read_corpus(
        ["the", noun(passage), "of", "a", noun(passage), "."]
        for passage in range(6 * TOPICS)
        for _ in range(50)
    )


PLANTED = {frozenset(f"t{topic}n{each}" for each in range(5)) for topic in range(TOPICS)}


def test_semantic_classes_are_the_planted_topics_and_function_words_stand_apart():
    classes = wordclust.cluster_words(topical(0), TOPICS + 1, method="semantic")
    assert partition(classes) == PLANTED | {frozenset(["the", "of", "a", "."])}
    assert len(classes.path("the")) == 1


@pytest.mark.parametrize("options", [{"method": "semantic"}, {"meaning": 1}])
def test_no_topic_is_found_where_none_was_planted(options):
    classes = wordclust.cluster_words(topical(0, has_topics=False), TOPICS + 4, **options)
    assert not partition(classes) & PLANTED


def test_meaning_parts_words_that_their_neighbours_cannot():
    def with_a_word_of_their_topic(**options):
        classes = wordclust.cluster_words(topical(0), TOPICS + 4, spelling=0, **options)
        labels = [[classes[word] for word in topic] for topic in PLANTED]
        return np.mean([own.count(label) > 1 for own in labels for label in own])

    assert with_a_word_of_their_topic() < 0.2
    assert with_a_word_of_their_topic(meaning=1) > 0.7


def test_a_weight_of_nothing_changes_nothing(toy):
    assert wordclust.cluster_words(toy, 7, meaning=0) == wordclust.cluster_words(toy, 7)


@pytest.mark.parametrize("options", [{"method": "semantic"}, {"meaning": 1}])
def test_counts_are_refused(toy, options):
    with pytest.raises(InputError, match="give the text"):
        wordclust.cluster_words(toy.counts, 5, **options)


def test_the_scores_are_the_naive_log_probabilities_even_after_moves():
    rng = np.random.default_rng(0)
    table, k = (rng.random((40, 25)) < 0.2).astype(np.float32), 4
    counts = PassageCounts(Meaning(sparse.csr_array(table), 2.0), rng.integers(k, size=40), k)
    counts.follow(np.arange(40), labels := rng.integers(k, size=40))
    prior = (table.sum(axis=0) + 1) / (table.sum(axis=0) + 1).mean()
    for word, found in enumerate(counts.scores(np.arange(40))):
        own, expected = table[word] > 0, []
        for label in range(k):
            mates = table[(labels == label) & (np.arange(40) != word)].sum(axis=0) + prior
            # The class's total grows by one with each passage that it takes in, half on average.
            expected.append(2 * np.log(mates[own] / (mates.sum() + own.sum() / 2)).sum())
        assert found - found[0] == pytest.approx(np.array(expected) - expected[0], abs=1e-3)


@pytest.mark.parametrize("options", [{"method": "semantic"}, {"meaning": 1}])
def test_a_language_model_can_make_such_classes(toy, options):
    assert "class:5" in wordclust.train_model(toy, sizes=[5], **options).weights
