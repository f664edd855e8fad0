import numpy as np
import pytest
from scipy import sparse
from support import TOPICS, random_sentences, topical_sentences, toy_sentences

from wordclust import InputError, context_vectors, read_corpus, similar_words


def unit(rows):
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def assert_ranked(found, corpus, cosines):
    """The words found are those with a positive cosine, the highest first."""
    expected = {word: c for word, c in zip(corpus.words, cosines, strict=True) if c > 1e-9}
    assert dict(found) == pytest.approx(expected)
    assert found == sorted(
        found, key=lambda each: (-each.similarity, corpus.words.index(each.word))
    )


@pytest.mark.parametrize(
    "options", [{"vectors": "words"}, {"svd": 5}, {"side": "left", "weighting": "count"}]
)
def test_the_textbooks_vectors_rank_every_word_by_its_plain_cosine(options):
    corpus = read_corpus(random_sentences(0, words=80))
    vectors = sparse.csr_array(context_vectors(corpus, **options)).toarray()
    for row in (0, 9, len(vectors) - 1):
        cosines = vectors @ vectors[row]
        cosines[row] = 0
        assert_ranked(similar_words(corpus, corpus.words[row], 99, **options), corpus, cosines)


@pytest.mark.parametrize("kinds", ["classes", "classes,passages"])
@pytest.mark.parametrize("seed", range(3))
def test_a_query_is_the_naive_formula(kinds, seed):
    corpus = read_corpus(random_sentences(seed, words=200, sentences=500))
    counts = corpus.vocabulary.counts
    vectors = context_vectors(corpus, vectors="classes", seed=seed).toarray()
    vectors = unit(vectors - vectors[counts >= 5].mean(axis=0))
    if "passages" in kinds:
        vectors = unit(np.hstack([vectors, 0.6 * context_vectors(corpus, vectors="passages")]))
    like, unlike = [2, 30, 50], [7, 40]
    means = [
        np.average(vectors[ids], 0, counts[ids] / (counts[ids] + 10)) for ids in (like, unlike)
    ]
    cosines = (counts >= 5) * (vectors @ unit(means[0] - 0.2 * means[1]))
    cosines[like + unlike] = 0
    like, unlike = ([corpus.words[each] for each in ids] for ids in (like, unlike))
    found = similar_words(corpus, like, 999, unlike=unlike, vectors=kinds, seed=seed)
    assert_ranked(found, corpus, cosines)


def test_in_a_tiny_text_words_seen_once_are_listed():
    corpus = read_corpus([["a", "x", "b"], ["a", "y", "b"], ["a", "z", "c"]])
    assert similar_words(corpus, "x", vectors="words") == [("y", 1), ("z", 0.5)]
    assert [word for word, _ in similar_words(corpus, "x")] == ["y", "z"]


def test_words_seen_once_do_not_crowd_the_top(caplog):
    strays = [["the", f"stray{number}", "sees", "a", "boat", "."] for number in range(20)]
    corpus = read_corpus(toy_sentences() + strays)
    assert similar_words(corpus, "stray0", 1, vectors="words") == [("stray1", 1)]
    assert not any("stray" in word for word, _ in similar_words(corpus, "stray0"))
    assert "too few tokens of 'stray0'" in caplog.text


def test_passages_choose_by_topic_among_words_with_the_same_neighbours():
    corpus = read_corpus(topical_sentences())
    found = similar_words(corpus, TOPICS[1][:2], 2, vectors="classes,passages")
    assert {word for word, _ in found} == set(TOPICS[1][2:])


def test_a_word_that_never_occurs_is_like_no_other():
    corpus = read_corpus([["a", "b", "a", "c"]], vocab=["a", "absent", "b", "c"])
    assert similar_words(corpus, "absent") == []


@pytest.mark.parametrize(
    ("word", "message"), [([], "at least one"), ("gull,boat", "use a list"), (3, "list of strings")]
)
def test_bad_queries_are_refused(toy, word, message):
    with pytest.raises(InputError, match=message):
        similar_words(toy, word)


def test_friday_is_among_the_weekdays(brown_train):
    days = {"monday", "tuesday", "wednesday", "thursday", "saturday", "sunday"}
    assert len(days & {found.word for found in similar_words(brown_train, "friday", 6)}) >= 5
