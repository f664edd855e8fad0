import runpy

import numpy as np
import pytest
from scipy.cluster.hierarchy import is_monotonic, is_valid_linkage
from support import TOY_CLASSES, random_sentences

from wordclust import InputError, context_vectors, read_corpus, word_tree
from wordclust.classes.methods import METHODS
from wordclust.cluster.group_average import group_average

TEXTBOOK = "be not he i it this the his a and but in on with for at from of to as is was"


@pytest.mark.parametrize("method", [name for name, row in METHODS.items() if row.tree])
def test_every_tree_finds_the_toy_grammar(toy, method):
    tree = word_tree(toy, method=method)
    assert tree.words == toy.words
    assert is_valid_linkage(tree.linkage)
    assert is_monotonic(tree.linkage)
    # Verbs and prepositions have the same neighbours, so they make the fifth cluster together.
    distinct = [set(TOY_CLASSES[name]) for name in ("determiner", "adjective", "noun", "stop")]
    assert all(words in map(set, tree.cut(5)) for words in distinct)
    assert word_tree(toy, ["the", "gull"], method=method).cut(2) == [["the"], ["gull"]]


def test_top_goes_by_frequency_whatever_the_vocabularys_order():
    corpus = read_corpus([["a", "b", "b", "c", "c", "c"]], vocab=["a", "b", "c"])
    assert word_tree(corpus, top=2).words == ["c", "b"]


def test_named_words_keep_their_order_once_each(toy):
    tree = word_tree(toy, ["gull", "the", "gull", "boat"])
    assert tree.words == ["gull", "the", "boat"]
    assert sorted(tree.cut(height=0.3)) == [["gull", "boat"], ["the"]]


def test_the_measure_names_the_distance(toy):
    assert word_tree(toy, method="average", distance="js").measure == "mean js distance"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"words": ["the", "zebra"]}, "'zebra' is not in the corpus"),
        ({"words": ["yak", "the", "zebra"]}, "'yak', 'zebra' are not in the corpus"),
        ({"words": ["the", "the"]}, "two different words"),
        ({"words": []}, "two different words"),
        ({"words": "the"}, "a list of strings"),
        ({"top": 1}, "top must"),
        ({"method": "exchange"}, "builds no tree"),
        ({"distance": "l1"}, "does not apply"),
        ({"method": "ward", "distance": "precomputed"}, "unknown distance"),
    ],
)
def test_bad_requests_are_refused(toy, options, message):
    with pytest.raises(InputError, match=message):
        word_tree(toy, **options)


def test_pronouns_come_together_before_they_meet_conjunctions(brown_train):
    tree = word_tree(brown_train, TEXTBOOK.split())
    clusters = (set(cluster) for k in range(22, 0, -1) for cluster in tree.cut(k))
    assert not next(c for c in clusters if c >= {"he", "i", "it", "this"}) & {"and", "but"}


def test_by_raw_counts_in_and_on_are_more_alike_than_he_and_i(brown_train):
    trees = [
        word_tree(brown_train, pair, weighting="count") for pair in (["in", "on"], ["he", "i"])
    ]
    assert np.allclose([1 - tree.linkage[0, 2] for tree in trees], [0.98, 0.90], atol=0.01)


def test_punctuation_can_be_left_out_and_words_take_its_place():
    text = read_corpus([[",", ",", ",", "--", "--", "u.s.", "u.s.", "3", "b"]])
    assert word_tree(text, top=3).words == [",", "--", "u.s."]
    assert word_tree(text, top=3, punctuation=False).words == ["u.s.", "3", "b"]


@pytest.mark.parametrize(
    "options",
    [{"weighting": "sqrt"}, {"svd": 4}, {"window": 1}, {"contexts": 9}, {"vectors": "words"}],
)
def test_an_option_of_the_textbooks_vectors_gives_the_textbooks_tree(options):
    corpus = read_corpus(random_sentences(0, words=60))
    expected = group_average(context_vectors(corpus, **options)[:12]).linkage
    assert np.array_equal(word_tree(corpus, top=12, **options).linkage, expected)
    assert word_tree(corpus, top=12, side="both").facts.vectors == "classes"


def test_hammings_distance_still_tells_words_apart(toy):
    clusters = word_tree(toy, method="average", distance="hamming").cut(5)
    assert set(TOY_CLASSES["noun"]) in map(set, clusters)


def test_the_default_tree_of_brown_is_fair_to_rare_words(shared, brown_folder):
    referee = runpy.run_path(str(shared / "referee/score_trees.py"))
    texts = (brown_folder / name for name in ("brown.train.txt", "brown.train.tags"))
    sentences, labelled = referee["prepare"](*texts)
    corpus = read_corpus(sentences)
    found = referee["score"](labelled, lambda words: (words, word_tree(corpus, words).linkage))
    # The textbook's vectors give .21, .589, .539 and .759. The bars leave room for the seed's luck.
    bars = {"twins": 0.88, "common": 0.71, "drawn": 0.67, "groups": 0.82}
    assert {name: min(found[name], bar) for name, bar in bars.items()} == bars


def test_a_word_that_never_occurs_is_near_nothing(toy):
    corpus = read_corpus(list(toy), vocab=[*toy.words, "yak", "emu"])
    assert word_tree(corpus, ["yak", "emu"]).linkage[0, 2] == 1


def test_the_caption_has_the_options_and_the_true_dimensions(toy, caplog):
    corpus = read_corpus(list(toy), lowercase=True, min_count=2)
    tree = word_tree(corpus, method="average", distance="l1", vectors="passages", svd=500)
    assert "(50 passages; reduced to 27 dimensions)" in tree.caption
    assert "(lowercase, min-count 2, distance l1, seed 0)" in tree.caption
    assert "are in most of the passages" in caplog.text
