"""What a back-off model implies of its text, against a Markov chain and against counting."""

from itertools import product

import numpy as np
import pytest
from arpa_support import log10_probability, random_model, saved
from support import TOY_PARTITION, partition, random_sentences

import wordclust
from wordclust.lm.ngram.backoff import ngrams_of, union_of
from wordclust.lm.ngram.count import count_ngrams
from wordclust.lm.ngram.implied import class_levels
from wordclust.lm.ngram.occurrence import occurrence


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_occurrences_are_the_stationary_distribution(order, tmp_path):
    ngrams = random_model(order, order, random_sentences(0, 4, 30), kept=0.7)
    model = wordclust.load_model(saved(ngrams, tmp_path / "a"))
    words = [*model.words, "</s>"]

    def probability(ngram):
        history = [word.replace("</s>", "<s>") for word in ngram[:-1]]
        start = max((at for at, word in enumerate(history) if word == "<s>"), default=0)
        return 10 ** log10_probability(ngrams, (*history[start:], ngram[-1]))

    # The share of the positions at which each sequence of `order` symbols ends.
    chances = np.reshape(list(map(probability, product(words, repeat=order))), [len(words)] * order)
    shares = np.full(chances.shape, 1 / chances.size)
    for _ in range(200):
        shares = shares.sum(axis=0)[..., None] * chances
    (listing,) = model.mixture.listings()
    for n, found in enumerate(occurrence(listing, steps=200).ngrams, 1):
        listed = ngrams_of(listing[:n], np.arange(len(found)))
        expected = shares.sum(axis=tuple(range(order - n)))[tuple(listed.T)]
        assert found == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_class_counts_are_the_texts_if_no_trigram_is_repeated(seed):
    rng = np.random.default_rng(seed)
    words = rng.permutation(300).reshape(-1, 6)
    corpus = wordclust.read_corpus([[f"w{each}" for each in row] for row in words])
    model = wordclust.train_model(corpus, sizes=[])
    class_of = np.append(rng.integers(5, size=300), [5, 6])
    found = class_levels(union_of(model.mixture.listings()), class_of, 7, model.symbols.unknown)
    expected = count_ngrams(model.symbols.encode(corpus), class_of, 7, 3)
    for ours, theirs in zip(found, expected, strict=True):
        assert all(map(np.array_equal, ours, theirs))


def test_a_file_serves_as_a_count_file(toy, toy_file, tmp_path, cli):
    path = tmp_path / "toy.lm.gz"
    wordclust.write_arpa(wordclust.train_model(toy, sizes=[]), path)
    assert "estimated" in cli("cluster", path, "-k", 6, "-o", tmp_path / "classes.json").err
    found = partition(wordclust.read_classes(tmp_path / "classes.json"))
    assert {words - {"<unk>"} for words in found} - {frozenset()} == TOY_PARTITION
    assert cli("count", path, toy_file, "-o", tmp_path / "both.npz").status == 0
    assert wordclust.read_counts(tmp_path / "both.npz").tokens > toy.tokens
    assert cli("similar", path, "old", "--top", 1).out.split()[0] in ("quiet", "red", "small")


def test_every_word_gets_a_class_however_few_its_bigrams(tmp_path):
    path = saved(random_model(0, 2, random_sentences(0, 80, 60), kept=0.3), tmp_path / "a")
    classes = wordclust.cluster_words(wordclust.read_counts(path), 5)
    assert set(classes) == set(wordclust.load_model(path).words)
    with pytest.raises(wordclust.InputError, match="lists no bigrams"):
        wordclust.read_counts(saved(random_model(0, 1, random_sentences(0)), path))
