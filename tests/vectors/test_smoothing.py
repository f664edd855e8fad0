import numpy as np
import pytest
from scipy import sparse
from scipy.special import softmax

from wordclust.vectors import smoothing
from wordclust.vectors.smoothing import choose_donors, smoothed


@pytest.mark.parametrize("scale", [0.3, 40])
@pytest.mark.parametrize("seed", range(3))
def test_smoothing_is_the_naive_formula(seed, scale, monkeypatch):
    monkeypatch.setattr(smoothing, "_ROWS_AT_ONCE", 3)
    rng = np.random.default_rng(seed)
    counts = rng.poisson(scale * rng.dirichlet(np.ones(12), 20) * 12).astype(float)
    counts[0] += 1
    counts[4] = 0
    rows, donors = np.array([17, 2, 4, 19, 0]), np.flatnonzero(counts[:15].any(axis=1))
    rates = counts + 10 * counts.sum(axis=0) / counts.sum()
    rates /= rates.sum(axis=1, keepdims=True)
    strength = min(100, np.median(counts[donors].sum(axis=1)))
    found = smoothed(sparse.csr_array(counts), rows, np.arange(15))
    for row, result in zip(rows, found, strict=True):
        others = rates[donors[donors != row]]
        shares = softmax(np.log(others) @ counts[row] / np.sqrt(max(1, counts[row].sum()) / 4))
        assert result == pytest.approx(
            counts[row] + counts[row].any() * strength * shares @ others, rel=1e-3
        )


def test_a_rare_word_gains_the_neighbours_of_its_own_kind_alone():
    counts = np.array([[300, 300, 0, 0], [0, 0, 300, 300], [6, 0, 0, 0]], float)
    [rare] = smoothed(sparse.csr_array(counts), np.array([2]), np.array([0, 1]))
    assert rare == pytest.approx([56, 50, 0, 0], abs=0.5)


def test_donors_are_the_common_words_or_in_a_short_text_all_that_occur():
    assert choose_donors(np.array([1, 0, 3])).tolist() == [2, 0]
    assert len(choose_donors(np.repeat([25, 24], 500))) == 500
    assert len(choose_donors(np.full(5000, 99))) == 2000
