import random

import pytest
from support import ROOT, as_text, toy_sentences

import wordclust
from wordclust.files import streams
from wordclust.text import tokens
from wordclust.text.stream import lines


@pytest.fixture(scope="module")
def classes(toy):
    return wordclust.cluster_words(toy, 8)


@pytest.fixture
def apply(cli, classes, tmp_path):
    def run(text, *flags, name="text", format="json", classes=classes):
        wordclust.write_classes(classes, tmp_path / "classes", format)
        (tmp_path / name).write_text(text, "utf-8", newline="")
        return cli("apply", tmp_path / "classes", tmp_path / name, *flags)

    return run


@pytest.mark.parametrize("seed", range(12))
def test_the_output_has_the_inputs_lines_and_tokens(seed, apply, classes, monkeypatch):
    for module in (streams, tokens):
        monkeypatch.setattr(module, "BLOCK_BYTES", 48)
    monkeypatch.setattr(lines, "_MOST_WORDS", 9)
    rng = random.Random(seed)
    words = [*classes, "Zebra", "cafe\u0301", "日本語", "<unk>", "=1", "#"]
    gaps = [" "] * 6 + ["\t", "  ", "\xa0", "\u2028", "\n", "\n", "\r\n", "\n\n", " \n \n"]
    text = "".join(rng.choice(gaps) + rng.choice(words) for _ in range(300)) + rng.choice(
        ["", *gaps]
    )
    rows = [line.split() for line in text.removesuffix("\n").split("\n")]

    assert apply(text).out == as_text([[str(classes.lookup(word)) for word in row] for row in rows])
    paths = [[classes.class_paths[classes.lookup(word)] for word in row] for row in rows]
    assert apply(text, "--as", "path").out == as_text(paths)
    blocks = apply(text, "--columns", "--prefixes", 99).out.removesuffix("\n\n").split("\n\n")
    assert [block.split()[1::2] for block in blocks] == [row for row in paths if row]
    assert apply(text, "--tokenize").out.count("\n") == len(rows)


def test_it_says_how_much_it_guessed(apply, tmp_path):
    outcome = apply("<s> the zebra zebra </s>\nboat gull sees", "-o", tmp_path / "out", "--json")
    assert outcome.json == {"tokens": 8, "guessed": 2}
    assert "2 of 8 tokens (25.0%)" in outcome.err
    assert (tmp_path / "out").read_text().split()[0:5:4] == ["<s>", "</s>"]


def test_text_is_read_as_the_classes_own_was(apply, toy_file):
    found = wordclust.cluster_words(
        wordclust.read_corpus(toy_file, tokenize=True, lowercase=True), 8
    )
    expected = [
        [str(found[word]) for word in line.split()] for line in ("the boat . a", "", "gull !")
    ]
    assert apply("The Boat. A\n\nGULL!", classes=found).out == as_text(expected)
    table = apply("The Boat. A\nGULL!", "--columns", "--prefixes", 1, classes=found).out
    assert [row.partition("\t")[0] for row in table.splitlines()] == [
        *("The", "Boat", ".", "", "A", "GULL", "!", "")
    ]


def test_columns_are_prefixes_and_then_cuts(apply, classes):
    row = apply("gull", "--columns", "--prefixes", "1,3", "--cuts", "2,5").out.split()
    path, cuts = classes.path("gull"), [str(classes.cut(k)["gull"]) for k in (2, 5)]
    assert row == ["gull", path[:1], path[:3], *cuts]
    names = "prefix1", "prefix3", "cut2", "cut5"
    assert classes.features("gull", [1, 3], (2, 5)) == dict(zip(names, row[1:], strict=True))
    assert "goes by depth" in apply("gull", "--columns", "--cuts", 2, format="paths").err


def test_conllu_keeps_every_row_comment_and_column(apply, classes):
    text = (ROOT / "corpora/harbour.conllu").read_text("utf-8")
    found = apply(text, "--columns", "--prefixes", "2,9", name="a.conllu").out
    for before, after in zip(text.split("\n"), found.split("\n"), strict=True):
        cells = before.split("\t")
        if cells[0].isdigit():
            assert after.split("\t") == [*cells, *classes.features(cells[1], (2, 9)).values()]
        else:
            assert after == (before + "\t_\t_" if before[:1].isdigit() else before)


def test_conll_2003_keeps_its_spaces(apply, classes):
    text = "-DOCSTART- -X- O\n\n\n# id = 1\nthe DT O\n# SYM O\n"
    the, sign = classes["the"], classes.lookup("#")
    assert apply(text, name="a.conll").out == text.replace("the", f"{the}").replace(
        "# S", f"{sign} S"
    )
    found = apply(text, "--columns", "--prefixes", "none", name="a.conll").out
    assert found == f"-DOCSTART- -X- O _\n\n\n# id = 1\nthe DT O {the}\n# SYM O {sign}\n"


def test_mistakes_get_one_line(apply, cli, toy_file, tmp_path):
    for flags in (
        ["--as", "path"],
        ["--columns"],
        ["--columns", "--prefixes", "none", "--cuts", 2],
    ):
        assert "have no tree" in apply("a", *flags, format="tsv").refusal
    assert "into 99 parts" in apply("a", "--columns", "--cuts", 99).refusal
    assert "at least 1" in apply("a", "--columns", "--prefixes", 0).refusal
    assert "only with --columns" in apply("a", "--cuts", 2).refusal
    assert "also an input" in apply("a", "-o", tmp_path / "text").refusal
    assert "toy.txt, line 1" in cli("apply", toy_file, toy_file).refusal


@pytest.mark.parametrize("format", ["paths", "json", "tsv", "csv", "opennlp"])
def test_keep_places_new_words_and_moves_nothing(format, cli, tmp_path):
    old_file, text = tmp_path / f"old.{format}", tmp_path / "new.txt"
    without = [words for words in toy_sentences() if not {"gull", "mends"} & set(words)]
    wordclust.write_classes(wordclust.cluster_words(wordclust.read_corpus(without), 5), old_file)
    text.write_text(as_text([words for words in toy_sentences(80, 1) if "boat" not in words]))
    new_file = old_file.with_stem("new")
    assert cli("cluster", text, "--init", old_file, "--keep", "-o", new_file).status == 0
    old, new = wordclust.read_classes(old_file), wordclust.read_classes(new_file)
    assert dict(new) == dict(old) | {"gull": old["boat"], "mends": old["sees"]}
    assert format == "tsv" or new.class_paths == old.class_paths
    assert "leave out -k" in cli("cluster", text, "--init", old_file, "--keep", "-k", 3).refusal
    assert "name them with --init" in cli("cluster", text, "--keep").refusal


def test_another_tools_class_numbers_survive(cli, tmp_path):
    (tmp_path / "old").write_text("the\t2\na\t2\nboat\t7\nnet\t7\nsails\t10\n")
    (tmp_path / "text").write_text("the boat sails\na net sails\n" * 50 + "the gull sails\n" * 5)
    kept = cli("cluster", tmp_path / "text", "--init", tmp_path / "old", "--keep").out
    assert set(kept.splitlines()) == {*(tmp_path / "old").read_text().splitlines(), "gull\t7"}
    applied = cli("apply", tmp_path / "old", tmp_path / "text")
    assert applied.out.startswith("0 1 2\n")
    assert "the file's class 2 is 0" in applied.err


@pytest.mark.parametrize("format", ["paths", "json"])
def test_keep_changes_no_lookup_of_other_words(format, classes, cli, tmp_path):
    wordclust.write_classes(classes, old := tmp_path / "old.paths")
    (tmp_path / "text").write_text("The Zorblat sees a boat once .\nthe zorblat sees a boat .\n")
    new, flags = tmp_path / f"new.{format}", ("--keep", "--min-count", 2)
    assert cli("cluster", tmp_path / "text", "--init", old, *flags, "-o", new).status == 0
    before, after = wordclust.read_classes(old), wordclust.read_classes(new)
    assert set(after) - set(before) == {"zorblat"}
    for word in ("Gull", "EVERY", "Under", "Mends", "!"):
        assert after.lookup(word) == before.lookup(word)
