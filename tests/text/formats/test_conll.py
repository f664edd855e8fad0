"""CoNLL columns, against the same text and tags in plain files."""

import gzip

import numpy as np
import pytest
from support import ROOT, as_text, toy_tagged

import wordclust
from wordclust import InputError
from wordclust.text.formats.conll import ConllRow

LAYOUTS = {
    "a.conll": "{word} {tag} O",
    "tabs.conll": "{word}\t{tag}",
    "numbered.conll": "{n}\t{word}\t_\t{tag}\t_\t_\t0\t_",
    "a.conllu": "{n}\t{word}\t{word}\t{tag}\t_\t_\t0\t_\t_\t_",
}


def columns(layout):
    return "\n".join(
        "".join(layout.format(n=n, word=w, tag=t) + "\n" for n, (w, t) in enumerate(pairs, 1))
        for pairs in toy_tagged()
    )


def tag_groups(corpus):
    """The words that bear each tag, whatever its number."""
    return {
        frozenset(corpus.spellings[n - 1] for n in corpus.stream[corpus.tags == tag] if n)
        for tag in np.unique(corpus.tags[corpus.stream != 0])
    }


@pytest.fixture
def tagged(toy, tmp_path):
    (path := tmp_path / "toy.tags").write_text(as_text([t for _, t in s] for s in toy_tagged()))
    return wordclust.with_tags(toy, path)


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("heading", ["", "# sent_id = 1\n", "-DOCSTART- -X- O\n\n"])
def test_columns_give_the_plain_text_and_its_tags(tmp_path, tagged, name, heading):
    if "DOCSTART" in heading and "{n}" in LAYOUTS[name]:
        heading = "# newdoc\n"
    text = (heading + columns(LAYOUTS[name])).replace("\n", "\r\n")
    (path := tmp_path / f"{name}.gz").write_bytes(gzip.compress(text.encode("utf-8-sig")))
    corpus = wordclust.read_corpus(path)
    assert corpus.spellings == tagged.spellings
    assert np.array_equal(corpus.stream, tagged.stream)
    assert tag_groups(corpus) == tag_groups(tagged)
    assert len(tag_groups(corpus)) == 6


def test_named_columns(tmp_path, tagged):
    (path := tmp_path / "odd.txt").write_text(columns("{tag} x {word}"))
    options = {"input_format": "conll", "word_column": 3, "tag_column": 1}
    assert tag_groups(wordclust.read_corpus(path, **options)) == tag_groups(tagged)
    with pytest.raises(InputError, match=r"odd\.txt, line 1: there is no column 4"):
        wordclust.read_corpus(path, **options | {"word_column": 4})


def test_the_conllu_sample_gives_the_parts_of_a_contraction():
    corpus = wordclust.read_corpus(ROOT / "corpora/harbour.conllu")
    assert corpus.tokens == 32
    assert "isn't" not in corpus.words
    assert frozenset({"n't"}) in tag_groups(corpus)


def test_tokens_that_look_like_structure(tmp_path):
    (path := tmp_path / "a.conll").write_text("1 CD B O\nmile NN I O\n\n# # B O\n200 _ I O\n")
    corpus = wordclust.read_corpus(path)
    assert corpus.words == ["1", "mile", "#", "200"]
    assert len(tag_groups(corpus)) == 4


def test_columns_without_tags(tmp_path):
    (path := tmp_path / "a.conllu").write_text(columns("{n}\t{word}\t_\t_"))
    assert wordclust.read_corpus(path).tags is None


@pytest.mark.parametrize(
    ("text", "cells", "word_index", "replaced", "extended"),
    [
        ("1\tboat\tNN", ["1", "boat", "NN"], 1, "1\tX\tNN", "1\tboat\tNN\ta\tb"),
        ("  boat NN ", ["boat", "NN"], 0, "  X NN", "  boat NN a b"),
        ("\tboat\tNN", ["", "boat", "NN"], 1, "\tX\tNN", "\tboat\tNN\ta\tb"),
        (" boat NN", ["", "boat", "NN"], 1, " X NN", " boat NN a b"),
        ("boat", ["boat"], 0, "X", "boat\ta\tb"),
        ("1-2\tisn't", ["1-2", "isn't"], None, "1-2\tisn't", "1-2\tisn't\ta\tb"),
        ("# id = 1", [], None, "# id = 1", "# id = 1"),
    ],
)
def test_a_row_rewrites_itself(text, cells, word_index, replaced, extended):
    row = ConllRow(1, text, cells, word_index)
    assert row.with_word("X") == replaced
    assert row.with_columns("a\tb") == extended
