"""The text tables, the curve and the notebook displays."""

from base64 import b64decode
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

from wordclust import InputError, PerplexityTable, WordClasses, word_tree
from wordclust.lm.perplexity import ModelScore
from wordclust.views.figures import check_figure_path, write_figure
from wordclust.views.summaries import gain_sentence, perplexity_text, sample_classes_text


def table_of(mixed=192.0, weights=(("word", 0.75), ("class:9", 0.25))):
    models = [
        ModelScore("word", 8, 256, 300, 2000),
        ModelScore("class:9", 9, 512, 600, None),
        ModelScore("interpolated", np.log2(mixed), mixed, 250, 1500),
    ]
    return PerplexityTable(1200, 30, 400, models, dict(weights), [(0, 8), (0.5, 7.7), (1, 9)])


def test_the_perplexity_table_has_every_figure():
    lines = perplexity_text(table_of()).splitlines()
    assert [line.split() for line in lines[1:4]] == [
        ["word", "0.750", "8.000", "256.0", "300.0", "2,000.0"],
        ["class:9", "0.250", "9.000", "512.0", "600.0", "-"],
        ["interpolated", "7.585", "192.0", "250.0", "1,500.0"],
    ]
    assert lines[5].startswith("Test tokens, counting sentence ends: 1,200. Unseen words, left")
    assert lines[6].endswith("lowered the word model's perplexity by 25.0%, from 256.0 to 192.0.")


def test_the_gain_is_told_truthfully():
    assert "raised the word model's perplexity by 25.0%" in gain_sentence(table_of(320))
    assert "left the word model's perplexity at 256.0" in gain_sentence(table_of(256))
    several = table_of(weights={"word": 0.5, "class:9": 0.25, "class:9#2": 0.25})
    assert gain_sentence(several).startswith("Mixing in the 2 class models lowered")
    assert gain_sentence(table_of(weights={"word": 1})) == ""


def test_the_sample_prefers_classes_of_several_known_words():
    words = ["the", "x", "y", "in", "on", "he", "she", "of"]
    counts = np.array([99, 1, 1, 20, 30, 9, 8, 50])
    classes = WordClasses(words, np.array([0, 1, 1, 2, 2, 3, 3, 4]), counts)
    assert sample_classes_text(classes, 2) == "2  on in\n3  he she"
    assert len(sample_classes_text(classes).splitlines()) == 5


def test_a_sampled_class_fits_one_line():
    classes = WordClasses([f"\x1b{i}" for i in range(200)], np.zeros(200, int))
    line = sample_classes_text(classes)
    assert line.startswith(r"0  \x1b0 \x1b1 ")
    assert line.endswith(" …")
    assert len(line) <= 80


def test_pictures_that_cannot_be_made_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.svg, \.png or \.pdf"):
        check_figure_path("curve.jpg")
    with pytest.raises(InputError, match="too large"):
        write_figure(Figure(figsize=(6, 900)), tmp_path / "tall.png")


def test_notebooks_show_words_as_text():
    classes = WordClasses(["<b>", "&amp;", "$$"], np.array([0, 1, 1]), np.array([1, 2, 3]))
    shown = ElementTree.fromstring(classes._repr_html_())
    assert [word.text for word in shown.iter("bdi")] == ["<b>", "$$", "&amp;"]


def test_notebooks_show_trees_and_perplexities(toy):
    tree = word_tree(toy, top=6)
    picture = b64decode(tree._repr_html_().split("base64,")[1].split('"')[0])
    assert set(tree.words) <= set(ElementTree.fromstring(picture).itertext())
    cells = [cell.text for cell in ElementTree.fromstring(table_of()._repr_html_()).iter("td")]
    assert cells[:4] == ["word", "0.750", "8.000", "256.0"]
