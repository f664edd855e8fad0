"""A kind of model that the package has never heard of, in a mixture with its own."""

import numpy as np
import pytest
from arpa_support import assert_is_consistent
from support import random_sentences

import wordclust
from wordclust.lm.mixture.component import Model
from wordclust.lm.training.weights.caches import fit_caching
from wordclust.lm.training.weights.fit import dev_scores, fit_mixture

# The dev and test texts are far flatter than the training text, so a uniform model helps.
TRAIN = random_sentences(0, 300, 500)
RNG = np.random.default_rng(0)
DEV, TEST = ([[f"w{i}" for i in RNG.integers(330, size=6)] for _ in range(n)] for n in (150, 8))


class Uniform:
    def __init__(self, symbols):
        self.models = [Model("uniform", order=1)]
        self.probability = 1 / len(symbols)

    def estimate(self, stream, found):
        found.probabilities[:] = self.probability

    def add_next_words(self, asked, weights, unigram_cuts, total):
        total += self.probability * np.repeat(weights[0], np.diff(asked.starts))


def with_uniform(sizes="auto", place=0, cache=False):
    dev = wordclust.read_corpus(DEV)
    ours = wordclust.train_model(wordclust.read_corpus(TRAIN), dev, sizes=sizes)
    components = ours.mixture.components.copy()
    components.insert(place, Uniform(ours.symbols))
    mixture = fit_mixture(components, dev_scores(ours.symbols, components, dev))
    caching = fit_caching(ours.symbols, mixture, dev) if cache else None
    return ours, wordclust.LanguageModel(ours.symbols, ours.reading, mixture, caching)


@pytest.mark.parametrize("place", [0, 1])
@pytest.mark.parametrize("sizes", [[], [4, 9], "auto"], ids=str)
def test_the_mixture_trains_its_weight(sizes, place):
    ours, mixed = with_uniform(sizes, place)
    assert mixed.weights["uniform"] > 0.5
    assert sum(mixed.weights.values()) == pytest.approx(1)
    before = ours.evaluate(TEST)
    after = mixed.evaluate(TEST)
    assert after["word"] == before["word"]
    assert after.curve[0] == (0, pytest.approx(after["word"].cross_entropy))
    assert after["uniform"].perplexity == pytest.approx(len(ours.words) + 1)
    assert after["interpolated"].perplexity < 0.9 * before["interpolated"].perplexity


@pytest.mark.parametrize("cache", [False, True])
@pytest.mark.parametrize("place", [0, 1])
def test_it_sums_to_one_and_its_ways_of_scoring_agree(place, cache):
    _, model = with_uniform([4, 9], place, cache)
    assert_is_consistent(model.adapted(TRAIN[:20]) if cache else model, TEST)


def test_it_goes_into_the_mixed_arpa_file_but_cannot_be_saved(tmp_path):
    _, model = with_uniform([4, 9])
    wordclust.write_arpa(model, tmp_path / "mixed.arpa", mixed=True, max_ngrams=10**5)
    file = wordclust.load_model(tmp_path / "mixed.arpa").evaluate(TEST)["word"].perplexity
    assert file == pytest.approx(model.evaluate(TEST)["interpolated"].perplexity, rel=0.05)
    with pytest.raises(wordclust.InputError, match="cannot hold"):
        wordclust.save_model(model, tmp_path / "model.npz")
