"""Two texts, with a planted change and with nothing to find."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from scipy.stats import chi2_contingency
from support import TOY_CLASSES, as_text, toy_sentences

import wordclust
from wordclust import InputError, contrast_texts, read_corpus
from wordclust.classes.contrast import chance


def swapped(sentences, changes):
    return [[changes.get(word, word) for word in words] for words in sentences]


FIRST = toy_sentences(2500, seed=1)
# "rope" gives up its place as a noun, and takes that of an adjective. "gull" only grows commoner.
SECOND = swapped(toy_sentences(2500, seed=2), {"rope": "gull", "red": "rope"})


@pytest.fixture(scope="module")
def changes():
    return contrast_texts(read_corpus(FIRST), read_corpus(SECOND))


def test_a_planted_change_comes_first_and_is_described(changes):
    rope, *others = changes.words
    counts = tuple(sum(words.count("rope") for words in text) for text in (FIRST, SECOND))
    assert rope[:2] == ("rope", counts)
    assert rope.differs
    assert rope.size > 0.3 > 0.05 > max(each.size for each in others)
    assert rope.typical[1].side == "right"
    assert set(rope.typical[1].words[1]) <= set(TOY_CLASSES["noun"])
    assert not changes.cautions
    assert "red" not in [each.word for each in changes.words]


def test_those_that_differ_are_by_size_and_the_rest_by_evidence(changes):
    differing = [each.size for each in changes.words if each.differs]
    assert differing == sorted(differing, reverse=True)
    rest = changes.words[len(differing) :]
    assert [each.p_value for each in rest] == sorted(each.p_value for each in rest)
    assert all(each.p_value > 0.05 and each.typical == (None, None) for each in rest)


def test_a_word_in_detail_has_naive_counts_and_true_lines(changes):
    detail = changes.detail("rope", examples=2)
    assert (detail.size, detail.differs) == (changes.words[0].size, True)
    for which, text in enumerate((FIRST, SECOND)):
        pairs = Counter(pair for words in text for pair in pairwise(["<s>", *words, "</s>"]))
        for side, _, words in [*detail.shared, *detail.typical[0], *detail.typical[1]]:
            for word, count in words[which].items():
                assert count == pairs[(word, "rope") if side == "left" else ("rope", word)]
        assert len(detail.typical_lines[which]) == 2
        for line in detail.typical_lines[which]:
            assert str(line) in " ".join(text[line.place.sentence - 1])
            assert text[line.place.sentence - 1][line.place.token - 1] == "rope"
    assert changes.detail("the rope").differs
    assert not changes.detail("a boat").differs
    with pytest.raises(InputError, match="in the second text, the word 'red' is not"):
        changes.detail("red")


def test_words_that_come_in_bursts_do_not_seem_to_change(tmp_path):
    """Each document has its own favourite place for "net", which a test of tokens would report."""
    reports = 0
    for seed in range(10):
        rng = np.random.default_rng(seed)
        for number in range(24):
            habit = {str(rng.choice(["old", "sees", "boat", "near"])): "net"}
            path = tmp_path / str(seed) / "ab"[number % 2] / str(number)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(as_text(swapped(toy_sentences(12, 100 * seed + number), habit)))
        found = contrast_texts(*(read_corpus(tmp_path / str(seed) / side) for side in "ab"))
        assert "12 documents" in found.method
        reports += any(each.differs for each in found.words)
    assert reports <= 1


def test_a_text_does_not_differ_from_itself():
    found = contrast_texts(read_corpus(FIRST), read_corpus(FIRST))
    assert {(each.size, each.differs) for each in found.words} == {(0, False)}


@pytest.mark.parametrize("seed", range(3))
def test_the_divergence_is_scipys(seed):
    tables = np.random.default_rng(seed).integers(1, 30, (2, 9))
    g = chance._divergences(tables[0][:, None], tables.sum(axis=0), np.array([0, 4]))
    expected = [chi2_contingency(part, lambda_=0).statistic for part in np.hsplit(tables, [4])]
    assert g[:, 0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (str.capitalize, "cased differently: the second has capitals"),
        (lambda line: line.replace(" .", "."), "the second has punctuation stuck to words"),
        (lambda line: line[:-2], "tokenised differently: the first has punctuation as tokens"),
        (lambda line: line.replace("boat", "boat 's"), 'the second has the token "\'s"'),
    ],
)
def test_texts_that_were_prepared_differently_get_a_caution(change, said):
    second = [change(" ".join(words)).split() for words in SECOND]
    assert said in " ".join(contrast_texts(read_corpus(FIRST), read_corpus(second)).cautions)


@pytest.mark.parametrize("sentences", [1, 3, 100])
def test_small_texts_are_too_small_to_tell(sentences):
    found = contrast_texts(
        read_corpus(FIRST[:sentences]), read_corpus([["the"], *SECOND[:sentences]])
    )
    assert "too small to tell" in found.cautions[0]
    assert (found.detail("the").p_value is None) == (sentences < 100)


def test_any_number_of_threads_gives_the_same_figures(changes):
    with wordclust.workers(threads=1):
        assert contrast_texts(read_corpus(FIRST), read_corpus(SECOND)) == changes


@pytest.mark.parametrize(
    ("length", "said"), [(5, "end within a sentence"), (0, "several sentences")]
)
def test_other_line_ends_get_a_caution(length, said):
    tokens = [word for words in SECOND for word in words]
    joined = [SECOND[at] + SECOND[at + 1] for at in range(0, len(SECOND), 2)]
    second = (
        [tokens[at : at + length] for at in range(0, len(tokens), length)] if length else joined
    )
    assert said in " ".join(contrast_texts(read_corpus(FIRST), read_corpus(second)).cautions)
