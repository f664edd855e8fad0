import numpy as np
import pytest
from scipy.special import logsumexp, softmax
from scipy.stats import multivariate_normal
from sklearn.mixture import GaussianMixture

from wordclust import InputError
from wordclust.cluster.gmm import COVARIANCES, gmm
from wordclust.cluster.kmeans import kmeans

PROPORTIONS = np.array([0.5, 0.3, 0.2])
MEANS = np.array([[0.0, 0], [5, 1], [1, 6]])
SIGMAS = np.array([[[1, 0.6], [0.6, 1]], [[0.5, 0], [0, 2]], [[1.5, -0.5], [-0.5, 0.7]]])


def drawn(n):
    rng = np.random.default_rng(0)
    truth = rng.choice(3, n, p=PROPORTIONS)
    noise = np.linalg.cholesky(SIGMAS)[truth] @ rng.normal(size=(n, 2, 1))
    return MEANS[truth] + noise[..., 0]


def matrices(components):
    spreads = components.covariances
    return spreads if spreads.ndim == 3 else np.array([np.diag(row) for row in spreads])


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [("full", "full"), ("shared-full", "tied"), ("diagonal", "diag"), ("spherical", "spherical")],
)
def test_agrees_with_scikit_learn_from_the_same_start(ours, theirs):
    points, start = drawn(400), np.arange(400) % 3
    first = gmm(points, 3, covariance=ours, start=start, iterations=1)
    inverses = np.linalg.inv(matrices(first.components))
    precisions = {
        "full": inverses,
        "tied": inverses[0],
        "diag": inverses.diagonal(axis1=1, axis2=2).copy(),
        "spherical": inverses[:, 0, 0],
    }
    peer = GaussianMixture(3, covariance_type=theirs, reg_covar=0, tol=0, max_iter=30)
    peer.set_params(weights_init=first.proportions, means_init=first.components.means)
    peer.set_params(precisions_init=precisions[theirs]).fit(points)
    found = gmm(points, 3, covariance=ours, start=start, iterations=31, tolerance=0)
    assert np.allclose(found.components.means, peer.means_)
    assert np.allclose(found.memberships(points), peer.predict_proba(points))
    assert np.array_equal(found.labels, peer.predict(points))
    assert (found.bic, found.aic) == pytest.approx((peer.bic(points), peer.aic(points)))


def test_recovers_the_parameters_and_bic_finds_k():
    points = drawn(6000)
    found = gmm(points, 3, restarts=2)
    order = np.argsort(-found.proportions)
    assert np.allclose(found.proportions[order], PROPORTIONS, atol=0.02)
    assert np.allclose(found.components.means[order], MEANS, atol=0.1)
    assert np.allclose(found.components.covariances[order], SIGMAS, atol=0.15)
    assert found.bic < min(gmm(points, k).bic for k in (2, 4))


@pytest.mark.parametrize("form", COVARIANCES)
def test_the_likelihood_is_scipys_and_a_weight_is_a_number_of_copies(form):
    points, weights = drawn(90), np.arange(90) % 4 + 1
    start = kmeans(points, 3).labels
    found = gmm(points, 3, weights=weights, covariance=form, start=start)
    pairs = zip(found.components.means, matrices(found.components), strict=True)
    joint = np.column_stack([multivariate_normal(*pair).logpdf(points) for pair in pairs])
    joint += np.log(found.proportions)
    assert found.log_likelihood == pytest.approx(weights @ logsumexp(joint, axis=1))
    assert np.allclose(found.memberships(points, 7), softmax(joint / 7, axis=1))
    copied = gmm(points.repeat(weights, 0), 3, covariance=form, start=start.repeat(weights))
    assert np.allclose(copied.components.covariances, found.components.covariances)
    assert copied.bic == pytest.approx(found.bic)


def test_shared_variances_pool_the_clusters():
    points, start = drawn(90), np.arange(90) % 3
    means = np.array([points[start == label].mean(axis=0) for label in range(3)])
    pooled = ((points - means[start]) ** 2).mean(axis=0)
    forms = [("shared-diagonal", pooled, 10), ("shared-spherical", pooled.mean(), 9)]
    for form, expected, parameters in [*forms, ("fixed", pooled.mean(), 6)]:
        found = gmm(points, 3, covariance=form, start=start, iterations=1)
        assert np.allclose(found.components.covariances, expected)
        assert found.aic == pytest.approx(2 * parameters - 2 * found.log_likelihood)


def test_hard_em_with_a_fixed_variance_is_kmeans():
    points = drawn(300)
    start = kmeans(points, 6, start=points[:6], iterations=0).labels
    found = gmm(points, 6, covariance="fixed", variance=2, hard=True, start=start, tolerance=0)
    assert np.array_equal(found.labels, kmeans(points, 6, start=points[:6]).labels)
    assert (found.components.covariances == 2).all()
    assert np.allclose(found.proportions, 1 / 6)


@pytest.mark.parametrize("form", ["full", "diagonal"])
def test_a_collapsing_component_stops_at_the_floor(form):
    points = np.vstack([drawn(200), np.full((20, 2), 30.0)]) * [1e-4, 1e4]
    found = gmm(points, 2, covariance=form, floor=1e-5)
    collapsed = found.labels[-1]
    assert (found.labels == collapsed).sum() == 20
    variances = matrices(found.components)[collapsed].diagonal()
    assert np.allclose(variances / points.var(axis=0), 1e-5, atol=0)


def test_a_component_that_loses_every_point_is_reseeded():
    points = np.array([[0.0], [0.1], [0.2], [50], [50.1], [50.5]])
    found = gmm(points, 3, covariance="fixed", variance=0.01, start=[0, 0, 2, 2, 1, 1])
    assert found.reseeds == (1,)
    assert np.array_equal(found.assign(points), found.labels)
    assert len(set(found.labels)) == 3


@pytest.mark.parametrize(
    "options",
    [
        {"covariance": "tied"},
        {"variance": 1},
        {"covariance": "fixed", "variance": 0},
        {"floor": 0},
        {"start": "tree"},
        {"start": [0, 0, 0, 0]},
        {"start": [0, 1]},
        {"iterations": 0},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match=list(options)[-1]):
        gmm(np.eye(4), 2, **options)
