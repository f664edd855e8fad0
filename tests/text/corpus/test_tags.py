"""Tags from a parallel file."""

import numpy as np
import pytest
from support import as_text, toy_sentences, toy_tagged

import wordclust
from wordclust import InputError


def test_tags_that_part_from_the_text_are_refused(toy, tmp_path):
    tags = toy_sentences()
    tags[41].pop()
    (path := tmp_path / "short.tags").write_text(as_text(tags))
    with pytest.raises(InputError, match=r"short\.tags .* at sentence 42"):
        wordclust.with_tags(toy, path)


def test_tags_from_a_conll_file(toy, tmp_path):
    sentences = toy_tagged()
    rows = ["".join(f"{word} {tag} O\n" for word, tag in pairs) for pairs in sentences]
    (conll := tmp_path / "a.conll").write_text("\n".join(rows))
    (plain := tmp_path / "a.tags").write_text(as_text([tag for _, tag in s] for s in sentences))
    assert np.array_equal(
        wordclust.with_tags(toy, conll).tags, wordclust.with_tags(toy, plain).tags
    )
