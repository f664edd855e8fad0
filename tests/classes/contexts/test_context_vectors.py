import gc
import weakref
from itertools import combinations

import numpy as np
import pytest
from support import TOPICS, random_sentences, topical_sentences

import wordclust
from wordclust import InputError, context_vectors, read_corpus
from wordclust.classes.contexts.description import Description
from wordclust.classes.contexts.neighbour_classes import neighbour_classes
from wordclust.vectors import context


def context_counts(text, side="both", window=1, **options):
    return Description(text, 0, side=side, window=window, **options).counts()


def naive_counts(sentences, words, window, boundary=True):
    """Left then right counts, each side with a last column for the boundary."""
    ids = {word: place for place, word in enumerate(words)}
    counts = np.zeros((2, len(words) + 1, len(words) + 1))
    for sentence in sentences:
        edge = [len(words)] * boundary
        line = [*edge, *(ids[word] for word in sentence), *edge]
        for place, first in enumerate(line):
            for second in line[place + 1 : place + 1 + window]:
                counts[0, second, first] += 1
                counts[1, first, second] += 1
    return np.hstack(counts[:, :-1])


def unit(rows):
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


@pytest.mark.parametrize("window", [1, 2, 3, 50])
@pytest.mark.parametrize("seed", range(3))
def test_counts_are_the_neighbours_within_a_sentence(window, seed, monkeypatch):
    monkeypatch.setattr(context, "_PAIRS_AT_ONCE", 100)
    sentences = random_sentences(seed)
    corpus = read_corpus(sentences)
    expected = naive_counts(sentences, corpus.words, window)
    assert np.array_equal(context_counts(corpus, window=window).toarray(), expected)
    for side, half in zip(("left", "right"), np.hsplit(expected, 2), strict=True):
        assert np.array_equal(context_counts(corpus, side, window).toarray(), half)


@pytest.mark.parametrize("window", [1, 3])
def test_continuous_text_has_no_boundary(window):
    sentences = random_sentences(0)
    corpus = read_corpus(sentences, continuous=True)
    line = [word for sentence in sentences for word in sentence]
    expected = naive_counts([line], corpus.words, window, boundary=False)
    assert np.array_equal(context_counts(corpus, window=window).toarray(), expected)


def test_contexts_are_the_most_frequent_words_whatever_their_order():
    corpus = read_corpus([["a", "b", "b", "c", "b"]], vocab=["a", "c", "b"])
    # Columns: b and the boundary on the left, then on the right.
    expected = [[0, 1, 1, 0], [1, 0, 1, 0], [1, 0, 1, 1]]
    assert context_counts(corpus, contexts=1).toarray().tolist() == expected


def test_each_weighting_is_its_formula_and_leaves_the_counts_alone(toy):
    counts = context_counts(toy).toarray()
    chance = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    ratios = np.divide(counts, chance, out=np.zeros_like(counts), where=counts > 0)
    formulas = {
        "sqrt": np.sqrt(counts),
        "log": np.log(1 + counts),
        "ppmi": np.log(np.maximum(ratios, 1)),
        "count": counts,
    }
    for weighting, expected in formulas.items():
        assert np.allclose(context_vectors(toy, weighting=weighting).toarray(), unit(expected))


def test_a_full_svd_keeps_every_cosine(toy):
    vectors, reduced = context_vectors(toy).toarray(), context_vectors(toy, svd=1000)
    assert np.allclose(reduced @ reduced.T, vectors @ vectors.T)
    assert context_vectors(toy, svd=3).shape == (len(toy.words), 3)


@pytest.mark.parametrize("options", [{}, {"weighting": "ppmi"}, {"svd": 2}, {"window": 2}])
def test_a_word_with_no_context_is_a_row_of_zeros(options):
    corpus = read_corpus([["a", "b", "a", "c"]], vocab=["a", "absent", "b", "c"])
    vectors = context_vectors(corpus, **options)
    assert np.allclose((vectors * vectors).sum(axis=1), [1, 0, 1, 1])


@pytest.mark.parametrize(
    "options",
    [
        {"weighting": "idf"},
        {"side": "up"},
        {"window": 0},
        {"contexts": 0},
        {"svd": 0},
        {"vectors": "words,verbs"},
    ],
)
def test_bad_options_are_refused(toy, options):
    with pytest.raises(InputError, match=next(iter(options))):
        context_vectors(toy, **options)


def test_counts_serve_for_a_window_of_one_only(toy, toy_file):
    counts = wordclust.read_counts(toy_file)
    assert (context_vectors(counts) != context_vectors(toy)).nnz == 0
    with pytest.raises(InputError, match="give the text"):
        context_vectors(counts, window=2)


@pytest.mark.parametrize("window", [1, 2])
def test_classes_add_up_the_columns_of_their_words(window):
    sentences = random_sentences(0, words=80, sentences=300)
    corpus = read_corpus(sentences)
    labels = neighbour_classes(corpus, 0)
    assert labels.max() + 1 == 20 < len(corpus.words)
    members = np.eye(21)[np.append(labels, 20)]
    halves = np.hsplit(naive_counts(sentences, corpus.words, window), 2)
    expected = unit(np.sqrt(np.hstack([half @ members for half in halves])))
    assert np.allclose(
        context_vectors(corpus, vectors="classes", window=window).toarray(), expected
    )


def test_passages_find_planted_topics_and_need_the_text():
    corpus = read_corpus(topical_sentences())
    rows = [corpus.words.index(word) for topic in TOPICS for word in topic]
    vectors = context_vectors(corpus, vectors="passages")[rows]
    same_topic = np.kron(np.eye(len(TOPICS)), np.ones((4, 4))) > 0
    cosines = vectors @ vectors.T
    assert cosines[same_topic].min() > 0.7 > 0.2 > cosines[~same_topic].max()
    with pytest.raises(InputError, match="has no passages"):
        context_vectors(corpus.counts, vectors="classes,passages")


def test_several_kinds_give_a_weighted_mean_of_their_cosines(toy):
    def cosines(vectors):
        rows = context_vectors(toy, vectors=vectors)
        return rows @ rows.T

    expected = (cosines("classes").toarray() + 0.36 * cosines("passages")) / 1.36
    assert np.allclose(cosines("passages, classes").toarray(), expected)


@pytest.mark.parametrize("method", ["kmeans", "ward", "multinomial", "divisive"])
def test_methods_cluster_by_any_kind_and_record_it(method):
    corpus = read_corpus(topical_sentences())
    classes = wordclust.cluster_words(corpus, 6, method=method, vectors="passages")
    assert classes.settings["vectors"] == "passages"
    assert not any(classes[one[0]] == classes[other[0]] for one, other in combinations(TOPICS, 2))
    assert "vectors" not in wordclust.cluster_words(corpus, 6, method=method).settings


def test_what_is_kept_for_later_calls_does_not_keep_the_corpus_alive():
    corpus = read_corpus(random_sentences(0, words=80))
    context_vectors(corpus, vectors="classes,passages")
    references = [weakref.ref(corpus), weakref.ref(corpus.counts)]
    del corpus
    gc.collect()
    assert [reference() for reference in references] == [None, None]
