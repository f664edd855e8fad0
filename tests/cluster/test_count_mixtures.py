import numpy as np
import pytest
from scipy import sparse, stats
from scipy.special import logsumexp

from wordclust import InputError
from wordclust.cluster.count_mixtures import multinomial, poisson

PROPORTIONS = np.array([0.5, 0.3, 0.2])
THETAS = np.array([[0.6, 0.2, 0.1, 0.1], [0.1, 0.5, 0.4, 0.0], [0.1, 0.1, 0.2, 0.6]])
LAMBDAS = np.array([[1.0, 2, 0.5, 1], [6, 12, 3, 6], [8, 0.5, 7, 0]])


def test_multinomial_recovers_its_parameters():
    rng = np.random.default_rng(0)
    counts = rng.multinomial(rng.integers(3, 20, 4000), rng.choice(THETAS, 4000, p=PROPORTIONS))
    found = multinomial(sparse.csr_array(counts), 3, restarts=2)
    order, totals = np.argsort(-found.proportions), counts.sum(axis=1)
    assert np.allclose(found.proportions[order], PROPORTIONS, atol=0.02)
    assert np.allclose(found.components.rates[order], THETAS, atol=0.02)
    densities = [stats.multinomial.logpmf(counts, totals, row) for row in found.components.rates]
    likelihood = logsumexp(np.transpose(densities), b=found.proportions, axis=1).sum()
    assert found.bic == pytest.approx((9 + 2) * np.log(4000) - 2 * likelihood)


def test_poisson_recovers_its_parameters():
    rng = np.random.default_rng(0)
    counts = rng.poisson(rng.choice(LAMBDAS, 4000, p=PROPORTIONS))
    found = poisson(counts, 3, start="random", restarts=4)
    order = np.argsort(-found.proportions)
    assert np.allclose(found.proportions[order], PROPORTIONS, atol=0.02)
    assert np.allclose(found.components.rates[order], LAMBDAS, atol=0.25)
    densities = stats.poisson.logpmf(counts[:, None], found.components.rates).sum(axis=2)
    likelihood = logsumexp(densities, b=found.proportions, axis=1).sum()
    assert found.aic == pytest.approx(2 * (12 + 2) - 2 * likelihood)


@pytest.mark.parametrize("family", [multinomial, poisson])
@pytest.mark.parametrize("hard", [False, True])
def test_em_climbs_the_posterior_under_heavy_smoothing(family, hard):
    counts = np.random.default_rng(1).poisson(LAMBDAS.repeat(30, axis=0) / 3)
    found = family(counts, 3, smoothing=40, hard=hard, start=np.arange(90) % 3, tolerance=0)
    gains = np.delete(np.diff(found.history), [step - 1 for step in found.reseeds])
    assert len(gains) > 2
    assert gains.min() > -1e-9


@pytest.mark.parametrize("family", [multinomial, poisson])
def test_a_column_never_seen_is_still_possible(family):
    shares = family([[5, 0, 0], [0, 5, 0]], 2).memberships([[0, 0, 3]])
    assert np.allclose(shares, 0.5)


@pytest.mark.parametrize("family", [multinomial, poisson])
def test_bad_input_is_refused(family):
    with pytest.raises(InputError, match="negative"):
        family([[1, -1], [2, 2]], 1)
    with pytest.raises(InputError, match="smoothing"):
        family([[1, 1], [2, 2]], 1, smoothing=0)
