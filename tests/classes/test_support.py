"""The bootstrap, against trees of texts that were really resampled."""

import numpy as np
import pytest
from scipy.cluster.hierarchy import to_tree
from support import TOPICS, TOY_CLASSES, as_text, random_sentences, topical_sentences

from wordclust import InputError, read_corpus, word_tree
from wordclust.classes.contexts import description, neighbour_classes
from wordclust.classes.methods import METHODS
from wordclust.vectors import context


def branches(tree):
    nodes = to_tree(tree.linkage, rd=True)[1][len(tree.words) :]
    return [frozenset(tree.words[leaf] for leaf in node.pre_order()) for node in nodes]


def support_of(tree):
    return dict(zip(branches(tree), tree.support, strict=True))


@pytest.mark.parametrize(
    ("options", "reading"),
    [
        ({}, {}),
        ({"vectors": "classes,words", "side": "left", "method": "ward"}, {}),
        ({"window": 3, "weighting": "log"}, {}),
        ({"window": 2}, {"continuous": True}),
    ],
)
def test_support_is_the_share_of_resampled_texts_with_the_branch(
    tmp_path, monkeypatch, options, reading
):
    monkeypatch.setattr(context, "_PAIRS_AT_ONCE", 500)
    monkeypatch.setattr(description, "neighbour_classes", lambda text, seed: np.arange(25) % 7)
    monkeypatch.setattr(neighbour_classes, "_SHORT_TEXT", 0)
    paths = [tmp_path / f"{number:02}.txt" for number in range(30)]
    for number, path in enumerate(paths):
        path.write_text(as_text(random_sentences(number, sentences=12)))
    vocab = [f"w{number}" for number in range(25)]
    corpus = read_corpus(paths, vocab=vocab, **reading)
    tree = word_tree(corpus, vocab[3:15], bootstrap=8, seed=5, **options)
    recurrences = []
    for resampling in range(8):
        drawn = np.random.default_rng([5, resampling]).integers(30, size=30)
        (folder := tmp_path / str(resampling)).mkdir()
        for number, each in enumerate(drawn):
            (folder / f"{number}.txt").write_bytes(paths[each].read_bytes())
        resampled = read_corpus(folder, vocab=vocab, **reading)
        found = branches(word_tree(resampled, tree.words, **options))
        recurrences.append([branch in found for branch in branches(tree)])
    assert tree.support.tolist() == np.mean(recurrences, axis=0).tolist()
    assert len(set(tree.support)) > 2
    assert np.array_equal(tree.linkage, word_tree(corpus, tree.words, seed=5, **options).linkage)


@pytest.mark.parametrize(
    "options",
    [{"method": name} for name, row in METHODS.items() if row.tree]
    + [{"weighting": "ppmi"}, {"svd": 6}, {"vectors": "classes", "weighting": "ppmi", "svd": 6}],
    ids=str,
)
def test_planted_classes_are_supported_and_the_order_within_them_is_not(toy, options):
    nouns, adjectives = TOY_CLASSES["noun"], TOY_CLASSES["adjective"]
    support = support_of(word_tree(toy, nouns + adjectives, bootstrap=10, **options))
    assert support[frozenset(nouns)] == support[frozenset(adjectives)] == 1
    assert np.mean([share for words, share in support.items() if words < set(nouns)]) < 0.7


def test_planted_topics_are_supported():
    corpus, words = read_corpus(topical_sentences()), [w for topic in TOPICS for w in topic]
    support = support_of(word_tree(corpus, words, vectors="passages", bootstrap=10))
    assert [support[frozenset(topic)] for topic in TOPICS] == [1, 1, 1]


@pytest.mark.parametrize("seed", range(3))
def test_words_drawn_at_random_have_no_branch_to_believe(seed):
    tokens = np.random.default_rng(seed).integers(30, size=(600, 10))
    corpus = read_corpus([[f"w{each}" for each in row] for row in tokens])
    support = word_tree(corpus, bootstrap=30).support[:-1]
    assert (support.max() < 0.9, support.mean() < 0.25) == (True, True)


def test_words_that_are_absent_together_do_not_support_each_other(toy):
    corpus = read_corpus([*toy, ["!", "yak", "!", "emu", "!"]])
    tree = word_tree(corpus, ["yak", "emu", "boat", "net", "the"], bootstrap=100)
    # A resampling holds their one passage with a chance of about 1 − 1/e.
    assert support_of(tree)[frozenset(["yak", "emu"])] == pytest.approx(0.63, abs=0.12)


def test_a_text_of_two_words_can_be_resampled():
    assert word_tree(read_corpus([["a", "b"]]), bootstrap=20).support.tolist() == [1]


def test_counts_cannot_be_resampled(toy):
    with pytest.raises(InputError, match="no passages; for bootstrap, give the text"):
        word_tree(toy.counts, bootstrap=5)


def test_a_short_texts_strong_branches_recur_in_its_other_half(brown_folder):
    """With the classes held fixed, only about 60% of them did."""
    lines = (brown_folder / "brown.dev.txt").read_text("utf-8").splitlines()
    recurs = []
    for start in range(0, 5000, 1000):
        sentences = [line.split() for line in lines[start : start + 1000]]
        one, other = (
            read_corpus([each for i, each in enumerate(sentences) if i // 20 % 2 == half])
            for half in (0, 1)
        )
        words = [word for word in one.words[:60] if word in other.words]
        found = branches(word_tree(other, words))
        support = support_of(word_tree(one, words, bootstrap=30))
        recurs += [each in found for each, share in support.items() if share >= 0.9][:-1]
    assert len(recurs) >= 5
    assert np.mean(recurs) >= 0.8
