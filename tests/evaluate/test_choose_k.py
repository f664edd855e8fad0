import pytest

from wordclust.evaluate.choose_k import elbow, recommended_k


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("corner", [2, 5, 11])
def test_the_elbow_is_where_two_straight_lines_meet(sign, corner):
    curve = {k: sign * (10 * min(k, corner) + k) for k in range(12, 0, -1)}
    assert elbow(curve) == corner


@pytest.mark.parametrize("values", [[1], [9, 1], [3, 3, 3], [0.3, 0.2, 0.1], [10, 9, 1]])
def test_a_curve_without_that_bend_has_none(values):
    assert elbow(dict(enumerate(values, 1))) is None


def test_the_recommended_k_is_the_smallest_of_the_best():
    assert recommended_k({100: 240.0, 50: 240.0, 25: 250.0, 200: 245.0}) == 50
