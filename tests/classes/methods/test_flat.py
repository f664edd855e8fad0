import numpy as np
import pytest
from support import TOY_CLASSES, partition, random_sentences

import wordclust
from wordclust.classes.build import fit
from wordclust.classes.methods.flat import FLAT_METHODS
from wordclust.evaluate.scores import score_labels

SOFT = [name for name, method in FLAT_METHODS.items() if method.has_memberships]


@pytest.mark.parametrize("method", sorted(FLAT_METHODS.keys() - {"poisson", "spectral"}))
def test_finds_the_classes_of_the_toy_grammar(toy, method):
    expected = dict(TOY_CLASSES)  # its verbs and prepositions have the same neighbours
    expected["verb"] = expected["verb"] + expected.pop("preposition")
    classes = wordclust.cluster_words(toy, 5, method=method)
    assert partition(classes) == set(map(frozenset, expected.values()))


@pytest.mark.parametrize("method", FLAT_METHODS)
def test_any_k_gives_that_many_classes(method):
    for sentences in [["alone"]], [list("abc"), list("adc")], random_sentences(0):
        text = wordclust.read_corpus(sentences)
        words = len(text.vocabulary)
        for k in {1, (words + 1) // 2, words}:
            assert set(fit(text, k, method, 0, {"contexts": 2}).labels) == set(range(k))


@pytest.mark.parametrize("method", SOFT)
def test_memberships_peak_at_the_class_and_soften_with_temperature(toy, method):
    options = {"top": 20} if "top" in FLAT_METHODS[method].defaults else {}
    classes, cool = wordclust.cluster_words_softly(toy, 5, method=method, **options)
    warm = wordclust.cluster_words_softly(toy, 5, method=method, temperature=1e3, **options)[1]
    assert np.allclose(warm.sum(axis=1), 1)
    assert cool.argmax(axis=1).tolist() == [classes[word] for word in classes.words]
    assert warm.max(axis=1).mean() < cool.max(axis=1).mean() - 0.05


def test_the_command_saves_memberships(cli, toy_file, tmp_path):
    path = tmp_path / "shares.tsv"
    flags = ["--method", "gmm", "--covariance", "fixed", "--hard", "--memberships", path]
    assert cli("cluster", toy_file, "-k", 4, *flags, "--temperature", 9).status == 0
    shares = np.loadtxt(path, skiprows=1, usecols=range(1, 5))
    assert shares.shape == (sum(map(len, TOY_CLASSES.values())), 4)
    assert np.allclose(shares.sum(axis=1), 1)


@pytest.mark.parametrize(
    ("method", "flag", "value", "message"),
    [
        ("kmeans", "--distance", "js", "euclidean, cosine"),
        ("kmeans", "--start", "kmeans", "unknown start"),
        ("kmedians", "--distance", "l1", "does not apply"),
        ("kmedoids", "--distance", "precomputed", "unknown distance"),
        ("kcenter", "--top", 2, "raise --top"),
        ("gmm", "--covariance", "round", "unknown covariance"),
        ("multinomial", "--weighting", "log", "does not apply"),
        ("poisson", "--start", "tree", "kmeans, random"),
        ("spectral", "--neighbours", 0, "at least 1"),
        ("spectral", "--laplacian", "odd", "unknown laplacian"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(cli, toy_file, method, flag, value, message):
    assert message in cli("cluster", toy_file, "-k", 4, "--method", method, flag, value).refusal


@pytest.mark.parametrize(
    ("method", "bits"),
    [("kmeans", 1.35), ("multinomial", 1.35), ("kmedoids", 1.1), ("gmm", 1.1), ("spectral", 1.1)],
)
def test_the_defaults_make_good_classes_of_brown(brown_train, method, bits):
    labels = fit(brown_train, 100, method, 0, {}).labels
    assert len(set(labels)) == 100
    assert score_labels(brown_train, labels).ami >= bits
