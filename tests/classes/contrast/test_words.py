"""Two words of one text, and the two sides of a branch."""

from collections import Counter

import numpy as np
import pytest
from support import TOY_CLASSES, toy_sentences

import wordclust
from wordclust import InputError, contrast_words, read_corpus
from wordclust.classes.contrast.chance import dealt_tokens
from wordclust.classes.contrast.words import branch_contrasts


def words_of(classes, which, side):
    return {word for each in classes if each.side == side for word in each.words[which]}


def test_an_adjective_and_a_noun_share_their_left_and_differ_on_their_right(toy):
    found = contrast_words(toy, "old", "boat")
    assert (found.differs, found.p_value) == (True, 0.005)
    assert found.overlap["left"] > 0.4 > 0 == found.overlap["right"]
    assert words_of(found.shared, 0, "left") <= set(TOY_CLASSES["determiner"])
    assert words_of(found.typical[0], 0, "right") <= set(TOY_CLASSES["noun"])
    assert words_of(found.typical[1], 1, "left") <= set(TOY_CLASSES["adjective"])
    assert all(
        line.before.split()[-1] in TOY_CLASSES["determiner"] for line in found.shared_lines[1]
    )
    assert all(map(len, [*found.typical, *found.typical_lines, *found.shared_lines]))


def test_words_of_one_class_seldom_differ():
    nouns = TOY_CLASSES["noun"]
    texts = [read_corpus(toy_sentences(300, seed)) for seed in range(15)]
    pairs = list(zip(nouns[:4], nouns[4:], strict=True))
    found = [contrast_words(text, *pair, examples=0) for text in texts for pair in pairs]
    assert sum(each.differs for each in found) <= 8  # of 60, where 3 are expected
    assert np.median([each.size for each in found]) < 0.01


def test_a_rare_word_can_differ_from_a_very_common_one():
    text = read_corpus(toy_sentences(2000) + [["a", "boat", "rams", "a", "net", "."]] * 12)
    found = contrast_words(text, "the", "rams")
    assert found.differs
    assert found.size < 1
    assert "only 12 tokens" in found.notes[-1]


@pytest.mark.parametrize("seed", range(3))
def test_a_deal_keeps_each_sides_tokens_and_splits_one_pile_at_most(seed):
    rng = np.random.default_rng(seed)
    first, second = np.sort(rng.integers(9, size=40)), np.sort(rng.integers(9, size=7))
    sides = dealt_tokens(first, second, seed)
    assert sides[:, 0].tolist() == [1] * 40 + [0] * 7
    assert set(sides.sum(axis=0)) == {40}
    piles = np.append(first, 9 + second)
    for deal in sides.T:
        assert len(set(piles[deal == 1]) & set(piles[deal == 0])) <= 1
    assert len({deal.tobytes() for deal in sides.T}) > 100


def test_a_phrase_is_one_thing(toy):
    found = contrast_words(toy, "the boat", "a gull", examples=1)
    assert found.names == ("the boat", "a gull")
    assert [lines[0].word for lines in found.shared_lines] == list(found.names)
    assert not found.differs


def test_mistakes_are_refused(toy):
    for words, said in (("boat", "boat"), "named twice"), (("boat", "zebra"), "'zebra' is not in"):
        with pytest.raises(InputError, match=said):
            contrast_words(toy, *words)
    with pytest.raises(InputError, match="the text itself"):
        contrast_words(toy.counts, "boat", "gull")


def test_a_branch_of_two_words_is_like_their_contrast_and_a_wider_one_adds_up(toy):
    tree = wordclust.word_tree(toy, top=12)
    contrasts = list(branch_contrasts(toy, tree, 3, 0))
    pair = contrast_words(toy, *(tree.words[leaf] for leaf in tree.hierarchy.children[0]))
    assert contrasts[0].counts == pair.counts
    assert contrasts[0].overlap == pytest.approx(pair.overlap, abs=0.15)
    counts = Counter(word for words in toy for word in words)
    assert sum(contrasts[-1].counts) == sum(counts[word] for word in tree.words)
    of_counts = list(branch_contrasts(toy.counts, tree, 0, 0))
    assert [each.shared for each in of_counts] == [each.shared for each in contrasts]
    assert of_counts[0].p_value is None


def test_a_tree_may_have_words_that_the_text_lacks(toy):
    tree = wordclust.word_tree(read_corpus([["a", "zebra", "sees", "the", "boat"]] * 9))
    contrasts = list(branch_contrasts(toy, tree, 1, 0))
    assert [each is None for each in contrasts].count(True) == 1
