from xml.etree import ElementTree

import pytest

from wordclust.evaluate.compare import Comparison, Trial
from wordclust.views.comparison import comparison_text, write_comparison

TRIALS = [
    Trial("brown", 10, 0.5, 1.0, 400, 250, 260),
    Trial("brown", 20, 0.6, 1.4, 350, 240, 245),
    Trial("brown", 40, 0.7, 1.5, 330, 230, 248),
    Trial("kmeans", 10, 1.5, 0.9, 420, 255, 265, distortion=9000),
    Trial("kmeans", 20, 1.6, 1.3, 380, 251, 262, distortion=8900),
    Trial("kmeans", 40, 1.7, 1.4, 360, 246, 255, distortion=5000),
]


def test_the_table_marks_choices_made_on_dev_text_and_omits_empty_columns():
    lines = comparison_text(Comparison(TRIALS, 290)).splitlines()
    assert lines[1:8] == [
        "method   k  seconds  (bits)  class  mixed  mixed  distortion",
        "brown   10     0.50   1.000  400.0  250.0  260.0           -",
        "brown   20     0.60   1.400  350.0  240.0  245.0           -  elbow, best k",
        "brown   40     0.70   1.500  330.0  230.0  248.0           -",
        "kmeans  10     1.50   0.900  420.0  255.0  265.0       9,000",
        "kmeans  20     1.60   1.300  380.0  251.0  262.0       8,900",
        "kmeans  40     1.70   1.400  360.0  246.0  255.0       5,000  best k",
    ]
    assert lines[-1].endswith("--method brown -k 20")


def test_a_best_k_at_the_end_of_the_range_is_pointed_out():
    assert "larger one may be better" in comparison_text(Comparison(TRIALS[3:], 290))
    assert "larger" not in comparison_text(Comparison(TRIALS[2::3], 290))


@pytest.mark.parametrize(
    ("trials", "names"), [(TRIALS, {"elbow", "recommended"}), (TRIALS[::3], {"k = 10"})]
)
def test_the_picture_names_its_methods_and_marks(trials, names, tmp_path):
    write_comparison(Comparison(trials, 290), tmp_path / "plot.svg")
    texts = {text.strip() for text in ElementTree.parse(tmp_path / "plot.svg").getroot().itertext()}
    assert {"brown", "kmeans", "word model", *names} <= texts
