"""Test what every flat algorithm promises, whatever its objective."""

from functools import partial

import numpy as np
import pytest
from scipy import sparse

from wordclust import InputError
from wordclust.cluster._shared.starts import STARTS
from wordclust.cluster.count_mixtures import multinomial, poisson
from wordclust.cluster.gmm import COVARIANCES, gmm
from wordclust.cluster.kcenter import kcenter
from wordclust.cluster.kmeans import kmeans
from wordclust.cluster.kmedians import kmedians
from wordclust.cluster.kmedoids import kmedoids
from wordclust.cluster.spectral import spectral

MIXTURES = {form: partial(gmm, covariance=form) for form in COVARIANCES}
MIXTURES |= {"multinomial": multinomial, "poisson": poisson}
MIXTURES |= {f"hard {name}": partial(fit, hard=True) for name, fit in MIXTURES.items()}
CENTRES = {
    **{f"kmeans {start}": partial(kmeans, start=start) for start in STARTS},
    **{f"cosine {start}": partial(kmeans, start=start, distance="cosine") for start in STARTS},
    "kmedians": kmedians,
    "kmedoids": kmedoids,
    "kmedoids js": partial(kmedoids, distance="js"),
    "kcenter": kcenter,
    "kcenter cosine": partial(kcenter, distance="cosine"),
}
ALGORITHMS = MIXTURES | CENTRES | {"spectral": partial(spectral, restarts=1)}
AWKWARD = {
    "one point": np.ones((1, 3)),
    "zeros": np.zeros((5, 2)),
    "copies": np.full((6, 2), 0.1),
    "some of each": np.array([[0, 0], [1, 2], [1, 2], [0, 0], [3, 0], [1, 2], [0, 7.0]]),
}


def counts(seed):
    rng = np.random.default_rng(seed)
    return rng.poisson(rng.gamma(1, 3, (80, 4))) * (rng.random((80, 1)) < 0.95)


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("store", [np.array, sparse.csr_array])
def test_awkward_points_give_k_clusters_and_finite_numbers(name, store):
    for points in AWKWARD.values():
        for k in {1, min(3, len(points)), len(points)}:
            found = ALGORITHMS[name](store(points), k)
            assert set(found.labels) == set(range(k))
            assert np.isfinite(found.history).all()
            if name != "spectral":
                assert np.allclose(found.memberships(points).sum(axis=1), 1)


@pytest.mark.parametrize("name", CENTRES)
def test_the_distortion_never_rises(name):
    for seed in range(4):
        points = sparse.csr_array(counts(seed)) if seed % 2 else counts(seed)
        history = CENTRES[name](points, 7, seed=seed).history
        assert np.diff(history).max() < 1e-9
        assert history[-1] < history[0]


@pytest.mark.parametrize("name", MIXTURES)
def test_em_never_falls_between_reseeds(name):
    for seed in range(4):
        found = MIXTURES[name](counts(seed), 7, start="random", seed=seed, iterations=25)
        gains = np.delete(np.diff(found.history), [step - 1 for step in found.reseeds])
        assert gains.min() > -1e-7


@pytest.mark.parametrize("name", [*MIXTURES, *CENTRES])
def test_a_result_assigns_its_own_points_as_it_labelled_them(name):
    points = counts(0) + np.random.default_rng(0).random((80, 4))
    found = ALGORITHMS[name](points, 3)
    assert np.array_equal(found.assign(sparse.csr_array(points)), found.labels)
    assert np.array_equal(found.memberships(points, 5).argmax(axis=1), found.labels)
    with pytest.raises(InputError, match="columns"):
        found.assign(points[:, :3])
    with pytest.raises(InputError, match="temperature"):
        found.memberships(points, 0)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_nan_overflow_and_an_impossible_k_are_refused(name):
    with pytest.raises(InputError, match="row 1 of the matrix holds NaN"):
        ALGORITHMS[name]([[1, 2], [np.nan, 3]], 1)
    if name.split()[0] not in ("kmedoids", "kcenter", "spectral"):  # which square nothing
        with pytest.raises(InputError, match="scale it down"):
            ALGORITHMS[name]([[1, 2], [1e200, 3]], 1)
    for k in -1, 0, 3:
        with pytest.raises(InputError, match=r"\bk\b"):
            ALGORITHMS[name](np.eye(2), k)
