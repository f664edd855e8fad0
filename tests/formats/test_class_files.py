import io
import json
import unicodedata

import numpy as np
import pytest
from Bio import Phylo
from support import ROOT, partition

import wordclust
from wordclust import InputError
from wordclust.formats import newick
from wordclust.formats.class_files import FORMATS

ODD_WORDS = [
    *('"', "'", '"a"', "it's", "(", ")", "[x]", "{", '{"a":', "\\", ",", ";", ":", "#", "$$"),
    *("0", "1", "10", "0101", "0.5", "1e3", "-1", "<unk>", "CLASS-00001", "word", "class", "nan"),
    *("😀", "👩‍💻", "שלום", "\u202eمرحبا", "हिन्दी", "日本語", "a\u200bb", "é", "x" * 5000),
]


def odd_classes(seed):
    rng = np.random.default_rng(seed)
    words = [ODD_WORDS[i] for i in rng.permutation(len(ODD_WORDS))[: rng.integers(8, 37)]]
    text = [words, *([words[i] for i in rng.integers(len(words), size=9)] for _ in range(20))]
    k = int(rng.choice([1, 2, 5, len(words)]))
    return wordclust.cluster_words(wordclust.read_corpus(text), k, method="brown")


def counts_of(classes):
    return dict(zip(classes.words, classes.counts.tolist(), strict=True))


@pytest.fixture(scope="module")
def classes():
    corpus = wordclust.read_corpus(ROOT / "corpora/harbour.txt", tokenize=True)
    return wordclust.cluster_words(corpus, 12, method="brown")


@pytest.fixture
def read(tmp_path):
    def read_content(content, format=None, **options):
        path = tmp_path / "given"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return wordclust.read_classes(path, format, **options)

    return read_content


@pytest.fixture
def written(classes, tmp_path):
    def write(format):
        wordclust.write_classes(classes, tmp_path / "written", format)
        return (tmp_path / "written").read_text("utf-8")

    return write


@pytest.mark.parametrize("format", FORMATS)
def test_any_words_survive_writing_and_reading(tmp_path, format, caplog):
    for seed in range(30):
        classes = odd_classes(seed)
        caplog.clear()
        wordclust.write_classes(classes, tmp_path / "classes", format)
        back = wordclust.read_classes(tmp_path / "classes")
        assert dict(back) == dict(classes)
        assert not caplog.text
        if format in ("paths", "json"):
            assert back.class_paths == classes.class_paths
            assert counts_of(back) == counts_of(classes)
        if format == "json":
            assert np.array_equal(back.tree.linkage, classes.tree.linkage)
            assert (back.words, back.settings) == (classes.words, classes.settings)


@pytest.mark.parametrize("format", FORMATS)
def test_class_files_as_people_save_them(classes, written, read, format):
    text = written(format).removeprefix("\ufeff")
    forms = [
        text.encode("utf-8-sig"),
        text.replace("\n", "\r\n").encode("utf-16"),
        text.replace("\n", "\r"),
        "\n" + text.replace("\n", " \n\n"),
        text.replace("\t", "  ").strip(),
        unicodedata.normalize("NFD", text),
    ]
    for form in forms:
        assert dict(read(form)) == dict(classes)
    assert dict(read(text.encode("cp1252"), encoding="cp1252")) == dict(classes)
    assert dict(read(text, encoding="cp1252")) == dict(classes)


@pytest.mark.parametrize(
    ("format", "header"),
    [
        ("paths", "bit string\tword\tcount"),
        ("tsv", "Word Class"),
        ("tsv", "Wort\tKlasse"),
        ("srilm", "class probability word"),
    ],
)
def test_a_header_row(classes, written, read, format, header, caplog):
    assert dict(read(f"{header}\n{written(format)}")) == dict(classes)
    assert ("taken for a header" in caplog.text) == ("Wort" in header)


def test_other_tools_conventions(read):
    expected = {frozenset("ab"), frozenset(["<unk>"])}
    assert partition(read("<s>\t7\t9\n</s>\t8\t9\na\t3\t5\nb\t3\t4\n<unk>\t1\t0\n")) == expected
    assert partition(read("a\tNOUN\nb\tNOUN\n<unk>\tX\n")) == expected
    assert partition(read('"word" "cluster"\n"a" 2\n"b" 2\n"<unk>" 1\n')) == expected
    assert partition(read("\ta\t2\n\tb\t1\n")) == {frozenset("ab")}  # wcluster --c 1


def test_srilm_probabilities_are_shares_of_the_class(classes, written):
    counts = counts_of(classes)
    for _, probability, word in map(str.split, written("srilm").splitlines()):
        total = sum(counts[member] for member in classes.members(word))
        assert float(probability) == pytest.approx(counts[word] / total)


@pytest.mark.parametrize("name", ["a.tsv", "a.TSV.gz", "a.srilm.bz2", "a.json.xz", "a.tsv.txt"])
def test_the_name_chooses_format_and_compression(classes, tmp_path, name):
    wordclust.write_classes(classes, tmp_path / name)
    back = wordclust.read_classes(tmp_path / name)
    assert dict(back) == dict(classes)
    assert (back.tree is not None) == name.endswith(("xz", "txt"))


def test_a_file_that_could_be_two_formats_needs_from(read):
    content = "0\t10\t7\n1\t11\t5\n"
    with pytest.raises(InputError, match="could be paths or tsv; say which with read_classes"):
        read(content)
    assert (read(content, "paths").words, read(content, "tsv").words) == (["10", "11"], ["0", "1"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("Some prose, which is no class file.\n", "line 1: not a row of a class file"),
        ("0\ta\t3\n10\tb\t2\n11\tc", "line 3: expected bits, a word and a count"),
        ("0\ta\t3\n12\tb\t2\n", "line 2: expected bits"),
        ("1\ta\t3\n10\tb\t2\n11\tc\t1\n", "leading zeros"),
        ("a\t1\nb\t2\nc", "line 3: expected a word and its class"),
        ("a\t1\nb\tx\nc\t2\n", "line 2: expected a word and its class"),
        ("a\t1\nb\t2\na\t2\n", "line 3: 'a' is already in another class"),
        ("C1 1 a\nC2 1.5 b\n", "line 2: 1.5 is no probability"),
        ('{"format": "wordclust-classes", "version": 1, "wor', "damaged"),
        ('{"format": "wordclust-classes", "version": 4}', "upgrade wordclust"),
    ],
)
def test_a_damaged_file_gets_one_line_that_names_it(cli, tmp_path, content, message):
    (path := tmp_path / "bad.classes").write_text(content)
    refusal = cli("convert", path).refusal
    assert "bad.classes" in refusal
    assert message in refusal


def test_paths_that_stop_at_a_line_end_get_a_notice(written, read, caplog):
    read("".join(written("paths").splitlines(keepends=True)[:60]))
    assert "may be truncated" in caplog.text


@pytest.mark.parametrize(
    "change",
    [
        {"words": ["a", "a", "b", "c", "d"]},
        {"words": ["a b", "c", "d", "e", "f"]},
        {"classes": [0, 0, 2, 2, 2]},
        {"counts": [1, 2]},
        {"linkage": [[0, 0, 0.1, 2], [3, 2, 0.2, 3]]},
        {"bits": ["0", "0", "1"]},
    ],
)
def test_json_that_contradicts_itself_is_refused(read, change):
    content = json.loads((ROOT / "tests/fixtures/classes-v1.json").read_text("utf-8"))
    with pytest.raises(InputError, match="damaged"):
        read(json.dumps(content | change))


def test_version_1_of_our_json_still_opens():
    classes = wordclust.read_classes(ROOT / "tests/fixtures/classes-v1.json")
    assert partition(classes) == {frozenset(w.split()) for w in ("the a", "boat café", "sails")}
    assert counts_of(classes) == {"the": 2, "a": 1, "boat": 2, "café": 1, "sails": 3}
    assert (classes.settings["method"], classes.cut(2).k) == ("brown", 2)


def test_newick_is_read_back_by_biopython():
    # Biopython takes a backslash for an escape, and loses a quote that begins a label.
    words = [word for word in ODD_WORDS if word not in ("\\", "'")] + ["a_b"]
    text = [[words[i] for i in row] for row in np.random.default_rng(0).integers(35, size=(99, 9))]
    tree = wordclust.word_tree(wordclust.read_corpus(text), words=words, method="brown")
    parsed = Phylo.read(io.StringIO(newick.dump(tree)), "newick")
    below = [{word} for word in tree.words]
    for left, right in tree.hierarchy.children:
        below.append(below[left] | below[right])
    clades = {frozenset(leaf.name for leaf in c.get_terminals()) for c in parsed.find_clades()}
    assert clades == set(map(frozenset, below))
    depths = [parsed.distance(leaf) for leaf in parsed.get_terminals()]
    assert depths == pytest.approx([tree.linkage[-1, 2]] * len(words))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("00\tthe\n00\ta\n01\tof\n1\tand\n", ["the", "a", "of", "and"]),
        ("the\t1\n10\xa0000\t1\nof\t2\n", ["the", "10_000", "of"]),
    ],
)
def test_paths_without_counts_and_words_with_a_no_break_space(text, words, tmp_path):
    (tmp_path / "classes").write_text(text, "utf-8")
    assert wordclust.read_classes(tmp_path / "classes").words == words


def test_a_spreadsheets_quoting_gets_a_notice(tmp_path, caplog):
    (tmp_path / "classes").write_text('the\t1\n""""\t2\nof\t1\n', "utf-8")
    wordclust.read_classes(tmp_path / "classes")
    assert "spreadsheet's quoting" in caplog.text


def test_memberships_and_classes_cannot_share_standard_output(cli, toy_file):
    outcome = cli("cluster", toy_file, "-k", 3, "--method", "kmeans", "--memberships", "-")
    assert "both want standard output" in outcome.refusal


def test_srilm_classes_need_no_probabilities(read):
    assert dict(read("C1 boston\nC2 paris\nC1 rome\n", "srilm")) == {
        "boston": 0,
        "paris": 1,
        "rome": 0,
    }


@pytest.mark.parametrize("order", [1, -1])
def test_a_word_with_an_odd_space_gives_way_to_the_plain_one(order, tmp_path, caplog):
    rows = ["00\tmile\t9\n", "01\t\u00a0mile\t2\n", "01\t\u2003\t1\n", "1\tthe\t30\n"]
    (path := tmp_path / "a.paths").write_text("".join(rows[::order]), "utf-8")
    classes = wordclust.read_classes(path)
    paths = {word: classes.path(word) for word in classes}
    assert paths == {"mile": "00", "_mile": "01", "_": "01", "the": "1"}
    assert not caplog.text


def test_a_word_of_odd_spaces_does_not_take_the_place_of_a_real_underscore(tmp_path):
    (path := tmp_path / "a.paths").write_text("01\t\u00a0\t2\n00\t_\t9\n1\tthe\t30\n", "utf-8")
    assert wordclust.read_classes(path).counts.tolist() == [9, 30]


@pytest.mark.parametrize("zero", ["0\u00a0", "0.0"])
@pytest.mark.parametrize("rows", ["word,class\na,{}\nb,0\nc,1", "a\t{}\nb\t0\nc\t1"])
def test_a_class_that_a_spreadsheet_rewrote_is_the_same_class(zero, rows, tmp_path):
    (path := tmp_path / "classes").write_text(rows.format(zero), "utf-8")
    assert dict(wordclust.read_classes(path)) == {"a": 0, "b": 0, "c": 1}


def test_a_word_is_found_with_its_accents_apart():
    classes = wordclust.cluster_words(wordclust.read_corpus([["un", "cafe\u0301"]]), 2)
    assert classes.members("cafe\u0301") == ["café"]
    assert classes.path("cafe\u0301") == classes.path("café")
    assert 3 not in classes


@pytest.mark.parametrize(
    "content",
    [
        "word;class;count\na;0;50,0\nb;1;1,2E+02\n",
        "a\t0.0\t50.0\nb\t1.0\t120\n",
        "0\ta\t5e+01\n1\tb\t120.0\n",
    ],
)
def test_counts_may_be_saved_as_floats(content, tmp_path):
    (path := tmp_path / "classes").write_text(content)
    assert wordclust.read_classes(path).counts.tolist() == [50, 120]


def test_a_cut_by_depth_says_so(toy, toy_file, tmp_path, cli):
    wordclust.write_classes(wordclust.cluster_words(toy, 6), path := tmp_path / "a.paths")
    assert "goes by depth" in cli("convert", path, "-k", 3).err
    assert "goes by depth" not in cli("convert", path, "-k", 3, "--corpus", toy_file).err


def test_srilms_probabilities_need_not_sum_to_one(write, caplog):
    classes = wordclust.read_classes(write("classes", "A 0.3 go\nA 0.2 up\nB 1 on\n"))
    assert classes["go"] == classes["up"] != classes["on"]
    assert "sum to 0.5" in caplog.text
