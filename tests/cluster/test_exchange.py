import numpy as np
import pytest
from information import by_class, information
from support import TOY_PARTITION, partition, random_sentences, toy_sentences

import wordclust
from wordclust.cluster.brown import brown
from wordclust.cluster.exchange import exchange, mover
from wordclust.cluster.exchange.gains import _add_rises


def random_bigrams(seed, continuous=False):
    corpus = wordclust.read_corpus(random_sentences(seed, sentences=150), continuous=continuous)
    return corpus.counts.matrix.toarray()


def quality(bigrams, labels):
    return information(by_class(bigrams, [*labels, max(labels) + 1]))


@pytest.mark.parametrize("continuous", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_no_single_move_improves_the_result(seed, continuous):
    bigrams, k = random_bigrams(seed, continuous), 3 + seed
    labels = exchange(bigrams, k, seed=seed, boundary=True).labels
    assert sorted(set(labels)) == list(range(k))
    best = quality(bigrams, labels)
    for word in np.flatnonzero(np.bincount(labels)[labels] > 1):
        for other in range(k):
            moved = np.where(np.arange(len(labels)) == word, other, labels)
            assert quality(bigrams, moved) <= best + 0.05


@pytest.mark.parametrize("effort", [0, 1])
@pytest.mark.parametrize("seed", range(4))
def test_the_running_objective_is_exact(seed, effort):
    bigrams = random_bigrams(seed)
    start = np.arange(len(bigrams) - 1) % 5
    labels, history = exchange(bigrams, 5, start=start, effort=effort, boundary=True)
    gain = quality(bigrams, labels) - quality(bigrams, start)
    assert history[-1] - history[0] == pytest.approx(gain)
    assert gain > 0
    assert effort or (np.diff(history) >= 0).all()


@pytest.mark.parametrize("seed", range(8))
def test_never_worse_than_brown(seed):
    bigrams = random_bigrams(seed)
    found = exchange(bigrams, 6, effort=1, seed=seed, boundary=True).labels
    start = brown(bigrams, 6, boundary=True).labels
    assert quality(bigrams, found) >= quality(bigrams, start) - 1e-9


@pytest.mark.parametrize("count", [2, 3, 17, 1000, 10**9])
def test_the_fast_rise_is_within_its_stated_error(count):
    n = np.unique(np.append(0, np.geomspace(1, 1e11, 500).round()))
    gains = np.zeros(len(n), np.float32)
    _add_rises(gains, n.astype(np.float32), np.zeros(len(n), np.uint16), count, 1.0)
    exact = count * np.log(n + count) + n * np.log1p(count / np.maximum(n, 1))
    assert abs(gains - exact).max() < 0.003 * count


def test_the_result_does_not_depend_on_the_threads(monkeypatch):
    monkeypatch.setattr(mover, "_BATCH_WORK", 5000)  # so that a small text is shared out too
    bigrams = wordclust.read_corpus(random_sentences(0, 300, 1000)).counts.matrix
    results = []
    for threads, seed in ((1, 0), (2, 0), (3, 0), (1, 1)):
        with wordclust.workers(threads=threads):
            results.append(exchange(bigrams, 9, effort=1, seed=seed, boundary=True).labels.tolist())
    assert results[0] == results[1] == results[2] != results[3]


def test_a_start_with_too_few_classes_and_missing_words_is_completed():
    bigrams = random_bigrams(0)
    start = np.where(np.arange(len(bigrams) - 1) < 10, 0, -1)
    assert set(exchange(bigrams, 7, start=start, effort=0, boundary=True).labels) == set(range(7))


def test_init_places_the_words_of_new_text():
    without = [words for words in toy_sentences() if not {"gull", "mends"} & set(words)]
    old = wordclust.cluster_words(wordclust.read_corpus(without), 5)
    assert "gull" not in old
    new = wordclust.cluster_words(wordclust.read_corpus(toy_sentences()), init=old)
    assert partition(new) == TOY_PARTITION


def test_init_with_more_classes_is_merged_down(toy):
    many = wordclust.cluster_words(toy, 15, method="brown")
    few = wordclust.cluster_words(toy, 5, init=many, effort=0)
    assert partition(few) == TOY_PARTITION


@pytest.mark.parametrize("options", [{"effort": 6}, {"effort": -1}, {"start": [0, 1, 9]}])
def test_bad_options_are_refused(options):
    with pytest.raises(wordclust.InputError, match="must"):
        exchange(np.ones((3, 3)), 2, **options)


def test_without_spelling_it_beats_mkcls_on_brown(brown_train, brown_folder):
    classes = wordclust.cluster_words(brown_train, 100, spelling=0)
    tagged = wordclust.with_tags(brown_train, brown_folder / "brown.train.tags")
    scores = wordclust.score_classes(tagged, classes)
    assert scores.ami > 1.59
    assert scores.many_to_one >= 0.79
    assert len({classes[f"{day}day"] for day in ("mon", "tues", "wednes", "thurs", "fri")}) == 1
