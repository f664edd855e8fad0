import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from wordclust.lm.training.weights import gate
from wordclust.lm.training.weights.constant import fit_constant_weights
from wordclust.lm.training.weights.gate import GateLoss, Unigrams


def test_em_finds_the_best_weight():
    p = np.random.default_rng(0).gamma(0.5, 1, (2, 2000)) * [[1], [1.3]]
    best = minimize_scalar(lambda w: -np.log(w * p[0] + (1 - w) * p[1]).sum(), bounds=(0, 1))
    assert fit_constant_weights(p)[0] == pytest.approx(best.x, abs=1e-4)


def loss_and_vector(word_rows):
    rng = np.random.default_rng(0)
    probabilities = rng.uniform(0.01, 0.5, (4, 200))
    mass = rng.uniform(0.1, 1, (len(word_rows), 200))
    loss = GateLoss(
        start=np.array([0.1, 0.2, 0.3, 0.4]),
        probabilities=probabilities,
        shared_evidence=rng.normal(3, 2, (2, 3, 200)).astype(np.float32),
        own_evidence=rng.normal(-1, 5, (4, 2, 3, 200)).astype(np.float32),
        unigrams=Unigrams(np.array(word_rows, int), mass, probabilities[word_rows]),
    )
    return loss, rng.normal(0, 0.3, loss.size)


def test_blocks_of_tokens_add_up_to_the_whole_loss(monkeypatch):
    loss, vector = loss_and_vector([0])
    monkeypatch.setattr(gate, "_TOKENS_AT_ONCE", 64)
    in_blocks = loss_and_vector([0])[0].with_gradient(vector)
    assert np.hstack(in_blocks) == pytest.approx(np.hstack(loss.with_gradient(vector)), abs=1e-3)


@pytest.mark.parametrize("word_rows", [[], [0], [1, 3]], ids=str)
def test_the_gradient_is_the_slope_of_the_loss(word_rows):
    loss, vector = loss_and_vector(word_rows)
    slopes = [
        (loss.with_gradient(vector + step)[0] - loss.with_gradient(vector - step)[0]) / 0.02
        for step in 0.01 * np.eye(loss.size)
    ]
    assert loss.with_gradient(vector)[1] == pytest.approx(slopes, abs=0.005)
