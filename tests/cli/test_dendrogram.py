import numpy as np
import pytest
from support import run_process

import wordclust


def test_text_goes_to_standard_output(cli, toy_file, toy):
    lines = cli("dendrogram", toy_file, "--top", 8, "-k", 3).out.splitlines()
    assert {line.split()[-1] for line in lines if "─ " in line} == set(toy.words[:8])
    assert len(lines) == 8 + 2 + 4  # the words, the gaps between clusters, and the axis


def test_json_and_files_hold_the_librarys_tree(cli, toy_file, toy, tmp_path):
    tree = wordclust.word_tree(toy, top=9, method="brown")
    cli("count", toy_file, "-o", counts := tmp_path / "counts.npz")
    arguments = ["dendrogram", counts, "--top", 9, "--method", "brown", "--json"]
    data = cli(*arguments, "-o", tmp_path / "t.npy").json
    assert (data["words"], data["linkage"]) == (tree.words, tree.linkage.tolist())
    assert np.load(tmp_path / "t.npy").tolist() == data["linkage"]
    assert cli(*arguments, "-k", 3).json["clusters"] == tree.cut(3)


def test_commas_and_backslashes_can_be_named(cli, tmp_path):
    (path := tmp_path / "text.txt").write_text("a , 1,000 b\\ c\\d\n")
    named = cli("dendrogram", path, "--words", r"a,\,,1\,000,b\\,c\d", "--json").json["words"]
    assert named == ["a", ",", "1,000", "b\\", "c\\d"]


def test_words_can_be_typed_in_an_ascii_locale(tmp_path):
    (path := tmp_path / "text.txt").write_text("a été b 権利\n", "utf-8")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = run_process("dendrogram", path, "--words", "été,権利", env=locale)
    assert "─ 権利\n" in done.stdout.decode()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--words", "the,zebra"], "'zebra' is not in the corpus"),
        (["--words", ","], "at least two"),
        (["--words", "the,a", "--top", 5], "not allowed with"),
        (["--top", 0], "at least 2"),
        (["--top", 4, "-k", 5], "cannot cut"),
        (["--height", "nan", "--json"], "must be a number"),
        (["--method", "exchange"], "builds no tree"),
    ],
)
def test_mistakes_get_one_line(cli, toy_file, arguments, message):
    assert message in cli("dendrogram", toy_file, *arguments).refusal
