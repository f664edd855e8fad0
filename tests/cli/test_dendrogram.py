from collections import Counter

import numpy as np
import pytest
from support import TOY_CLASSES, run_process

import wordclust


def test_text_goes_to_standard_output(cli, toy_file, toy):
    lines = cli("dendrogram", toy_file, "--top", 8, "-k", 3).out.splitlines()
    shown = dict(line.split()[-2:] for line in lines if "─ " in line)
    counts = Counter(word for sentence in toy for word in sentence)
    assert shown == {word: str(count) for word, count in counts.most_common(8)}
    assert len(lines) == 8 + 2 + 5  # the words, the gaps between clusters, the axis and the key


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
    assert "─ 権利  1  †\n" in done.stdout.decode()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--words", "the,zebra"], "'zebra' is not in the corpus"),
        (["--words", ","], "at least two"),
        (["--words", "the,a", "--top", 5], "not allowed with"),
        (["--top", 0], "at least 2"),
        (["--top", 4, "-k", 5], "cannot cut"),
        (["--height", "nan", "--json"], "must be a number"),
        (["--no-cut", "-k", 2], "not allowed with"),
        (["--bootstrap", -1], "at least 0"),
        (["--vectors", "class"], "choose from words, classes, passages"),
        (["--vectors", "passages", "--side", "left"], "--side applies to a word's neighbours"),
        (["--method", "brown", "--vectors", "words"], "does not apply"),
        (["--method", "exchange"], "builds no tree"),
    ],
)
def test_mistakes_get_one_line(cli, toy_file, arguments, message):
    assert message in cli("dendrogram", toy_file, *arguments).refusal


def test_support_and_the_caption_follow_the_seed_and_not_the_threads(cli, toy_file, toy):
    arguments = ["dendrogram", toy_file, "--bootstrap", 12, "--json"]
    one, two, reseeded = (
        cli(*arguments, *more) for more in (["--threads", 1], ["--threads", 2], ["--seed", 1])
    )
    assert one.out == two.out
    data = one.json
    assert data["support"] != reseeded.json["support"]
    assert len(data["support"]) == len(data["linkage"]) == len(data["counts"]) - 1
    assert sum(data["counts"]) == data["facts"]["tokens"] == toy.tokens
    for fact in (f"{toy.tokens:,} tokens", "group-average", "the classes of", "12 resamplings"):
        assert fact in data["caption"]
    assert cli("dendrogram", toy_file, "--json").json["support"] is None


@pytest.mark.parametrize("flags", [["--bootstrap", 5], ["--vectors", "classes,passages"]])
def test_counts_give_the_texts_tree_but_have_no_passages(cli, toy_file, tmp_path, flags):
    cli("count", toy_file, "-o", counts := tmp_path / "counts.npz")
    assert cli("dendrogram", counts).out == cli("dendrogram", toy_file).out
    assert f"has no passages; for {flags[0]}" in cli("dendrogram", counts, *flags).refusal


def test_an_arpa_files_weights_are_not_called_tokens(cli, toy, tmp_path):
    wordclust.write_arpa(wordclust.train_model(toy, sizes=[]), path := tmp_path / "m.arpa")
    shown = cli("dendrogram", path).out
    assert "An ARPA file has no counts" in shown
    cli("count", path, "-o", counts := tmp_path / "counts.npz")
    assert cli("dendrogram", counts).out == shown
    assert "word,similarity,weight" in cli("similar", counts, "boat", "-o", "-").out
    assert "tokens" not in shown + cli("dendrogram", path, "--json").json["caption"]
    clusters = cli("dendrogram", path, "--json", "--top", 27, "-k", 5).json["clusters"]
    assert set(TOY_CLASSES["noun"]) in map(set, clusters)
    assert "has no passages" in cli("dendrogram", path, "--bootstrap", 5).refusal
