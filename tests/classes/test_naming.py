import csv
import json
import pickle

import numpy as np
import pytest
from support import ROOT, partition

import wordclust

NAMES = {"the": "=A1", "boat": '<b> "x", it\'s', "old": "'17", ".": "名詞"}


@pytest.fixture(scope="module")
def plain():
    text = wordclust.read_corpus(ROOT / "corpora/harbour.txt", tokenize=True, lowercase=True)
    return wordclust.cluster_words(text, 20)


@pytest.fixture(scope="module")
def named(toy):
    return wordclust.cluster_words(toy, 5).named(NAMES)


def names_in(classes):
    return {word: classes.name(word) for word in NAMES}


@pytest.mark.parametrize("first", ["json", "csv", "tsv"])
@pytest.mark.parametrize("second", ["json", "csv", "tsv"])
def test_names_survive_files_conversion_and_new_text(first, second, named, toy_file, tmp_path, cli):
    wordclust.write_classes(named, a := tmp_path / f"a.{first}")
    b = tmp_path / f"b.{second}"
    c = tmp_path / f"c.{second}"
    assert cli("convert", a, "--corpus", toy_file, "-o", b).status == 0
    (new := tmp_path / "new").write_text('the " "a" sees a 7 .\n')
    assert cli("cluster", new, "--init", b, "--keep", "-o", c).status == 0
    found = wordclust.read_classes(c)
    assert names_in(found) == NAMES
    assert set(found) == {*named, '"', '"a"', "7"}


@pytest.mark.parametrize(("suffix", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_a_spreadsheet_sees_names_as_text(suffix, delimiter, named, tmp_path):
    wordclust.write_classes(named, path := tmp_path / f"a.{suffix}")
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter)
    assert {row["name"] for row in rows} == {"'=A1", NAMES["boat"], "''17", "名詞", ""}


def test_one_row_names_its_class_and_two_may_not_disagree(tmp_path):
    (path := tmp_path / "a.tsv").write_text(
        'word\tclass\tName\nthe\t0\n"\t1\tQ\na\t0\tDET\ngull\t2\t\n'
    )
    classes = wordclust.read_classes(path)
    assert list(map(classes.name, classes)) == ["DET", "Q", "DET", "2"]
    path.write_text("word;class;name\nthe;0;DET\na;0;ART\n")
    with pytest.raises(wordclust.InputError, match="line 3: 'ART' differs from 'DET'"):
        wordclust.read_classes(path)


def test_a_file_without_names_is_as_it_was(plain, tmp_path):
    for suffix in ("json", "csv", "tsv"):
        wordclust.write_classes(plain.named({0: "X"}).named({0: " "}), tmp_path / f"a.{suffix}")
        assert "name" not in (tmp_path / f"a.{suffix}").read_text("utf-8")[:40]
    content = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert (content["version"], "names" in content) == (1, False)


def test_what_loses_names_says_so(plain, named, toy, tmp_path, caplog):
    for format in ("paths", "srilm", "opennlp"):
        wordclust.write_classes(named, tmp_path / "a", format)
        assert f"{format} cannot hold the classes' names" in caplog.text
        assert partition(wordclust.read_classes(tmp_path / "a", format)) == partition(named)
    left, right = plain.tree.children[0]
    assert plain.named({left: "X", right: "X"}).cut(19).name(left) == "X"
    assert "cut" not in caplog.text
    assert plain.named({left: "X"}).cut(19).name(left) == str(left)
    assert "the cut joins" in caplog.text
    wordclust.cluster_words(toy, init=named)
    assert "lose their names" in caplog.text


def test_apply_writes_a_name_for_each_token(named, tmp_path, cli):
    wordclust.write_classes(named, path := tmp_path / "a.csv")
    (text := tmp_path / "text").write_text("the boat sees\n")
    assert cli("apply", path, text, "--as", "name").out == f'=A1 <b>_"x",_it\'s {named["sees"]}\n'
    path.write_text("the\tDET\nboat\tNOUN\nsees\tVERB\n")
    assert cli("apply", path, text, "--as", "name").out == "DET NOUN VERB\n"
    beside = cli("apply", path, text, "--as", "name", "--columns").out
    assert beside == "the\tDET\nboat\tNOUN\nsees\tVERB\n\n"
    assert (
        "not with --as"
        in cli("apply", path, text, "--as", "name", "--columns", "--cuts", 2).refusal
    )
    for suffix in ("json", "csv"):
        cli("convert", path, "--corpus", text, "-o", other := tmp_path / f"b.{suffix}")
        assert cli("apply", other, text, "--as", "name").out == "DET NOUN VERB\n"
    path.write_text("the\t0\tDET\nboat\t1\n")
    assert "add the header" in cli("apply", path, text).refusal
    assert "&lt;b&gt;" in named._repr_html_()


@pytest.mark.parametrize(
    ("names", "said"),
    [
        ({"zebra": "N"}, "not in these classes"),
        ({99: "N"}, "no class 99"),
        ({"the": 5}, "must be a string"),
        ({"the": "a\x00"}, "printable"),
        ({"the": "DET", "a": "ART"}, "cannot be both"),
        (["the"], "a dictionary"),
    ],
)
def test_bad_names_are_refused(names, said, named):
    with pytest.raises(wordclust.InputError, match=said):
        named.named(names)


def test_the_state_that_version_0_3_pickled_keeps_its_names():
    classes = object.__new__(wordclust.WordClasses)
    state = {"words": ["a", "b"], "labels": np.arange(2), "settings": {}}
    classes.__setstate__(state | {"names": ["DET", "X"], "given_names": ["", "noun"]})
    assert [pickle.loads(pickle.dumps(classes)).name(word) for word in "ab"] == ["DET", "noun"]
