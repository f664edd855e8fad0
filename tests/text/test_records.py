"""CoNLL columns, JSON Lines, and tags from a parallel file."""

import gzip
import json

import numpy as np
import pytest
from support import ROOT, as_text, toy_sentences, toy_tagged

import wordclust
from wordclust import InputError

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


def test_json_lines_give_the_plain_text(tmp_path, toy):
    sentences = toy_sentences()
    records = [{"id": 1, "body": as_text(sentences[i : i + 2])} for i in range(0, 600, 2)]
    (path := tmp_path / "a.jsonl").write_text("\n\n".join(map(json.dumps, records)))
    corpus = wordclust.read_corpus(path, text_field="body")
    assert np.array_equal(corpus.stream, toy.stream)
    with pytest.raises(InputError, match=r"a\.jsonl, line 1: .*text_field .*'body'"):
        wordclust.read_corpus(path)


@pytest.mark.parametrize("line", ['{"text": "cut', "[1]", '{"text": 7}', '{"text": "\\ud800"}'])
def test_a_bad_record_is_refused_by_line(cli, tmp_path, line):
    (path := tmp_path / "a.jsonl").write_text('{"text": "fine"}\n' + line)
    assert "a.jsonl, line 2" in cli("count", path).refusal


def test_tags_that_part_from_the_text_are_refused(toy, tmp_path):
    tags = toy_sentences()
    tags[41].pop()
    (path := tmp_path / "short.tags").write_text(as_text(tags))
    with pytest.raises(InputError, match=r"short\.tags .* at sentence 42"):
        wordclust.with_tags(toy, path)


def test_tags_from_a_conll_file(toy, tagged, tmp_path):
    (path := tmp_path / "a.conll").write_text(columns(LAYOUTS["a.conll"]))
    assert tag_groups(wordclust.with_tags(toy, path)) == tag_groups(tagged)
