"""The formats for spreadsheets and for OpenNLP."""

import csv

import pytest

import wordclust

RISKY = ["=1+1", "-ish", "+x", "@a", "007", "1/2", "mar-1", "TRUE", "'=x", "'1", "#N/A"]
PLAIN = ["café", "a,b", 'say"so', '"', ";", "'s", "'", "word", "</script>"]


@pytest.fixture(scope="module")
def classes():
    words = RISKY + PLAIN
    return wordclust.cluster_words(wordclust.read_corpus([words, words[::-2], words[::3]]), 6)


def assert_same(found, classes):
    assert dict(found) == dict(classes)
    assert found.class_paths == classes.class_paths


def test_no_cell_can_become_a_formula_a_number_or_a_date(classes, tmp_path):
    wordclust.write_classes(classes, tmp_path / "c.csv")
    assert (tmp_path / "c.csv").read_bytes().startswith(b"\xef\xbb\xbfword,class,path,count\r\n")
    with (tmp_path / "c.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["word"]: row for row in csv.DictReader(file)}
    assert rows.keys() == {*PLAIN, *("'" + word for word in RISKY)}
    assert rows["café"]["path"] == "'" + classes.path("café")


@pytest.mark.parametrize("delimiter", ",;\t")
def test_it_is_read_back_however_a_spreadsheet_saves_it(classes, delimiter, tmp_path):
    wordclust.write_classes(classes, path := tmp_path / "c.csv")
    assert_same(wordclust.read_classes(path), classes)
    header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    with path.open("w", encoding="utf-16", newline="") as file:
        edited = [
            ["My classes"],
            ["Note", *map(str.title, header)],
            *(["", *r] for r in rows[::-1]),
        ]
        csv.writer(file, delimiter=delimiter).writerows([*edited, [""] * 5])
    assert_same(wordclust.read_classes(path), classes)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,0,'0,1\nb,1,'1\n", "line 3: expected a word, a class, a path, a count"),
        ("a,0,'0,1\nb,0,'1,1\n", "line 3: the class and the path disagree"),
        ("a,0,0,1\nb,1,1,1\nc,2,10,1\n", "dropped the leading zeros"),
        ('"a,0,0,1\n', "not a row of CSV"),
        ("", "there is no word"),
    ],
)
def test_a_malformed_file_gets_one_line(rows, message, tmp_path):
    (tmp_path / "c.csv").write_text("word,class,path,count\n" + rows)
    with pytest.raises(wordclust.InputError, match=message):
        wordclust.read_classes(tmp_path / "c.csv")


def test_paths_that_were_saved_under_the_name_csv_still_open(classes, tmp_path):
    wordclust.write_classes(classes, tmp_path / "c.csv", "paths")
    assert_same(wordclust.read_classes(tmp_path / "c.csv"), classes)


def test_opennlp_has_two_columns_and_is_read_back(classes, tmp_path):
    wordclust.write_classes(classes, tmp_path / "c", "opennlp")
    rows = [line.split("\t") for line in (tmp_path / "c").read_text("utf-8").splitlines()]
    assert dict(rows) == {word: classes.path(word) for word in classes}
    assert_same(wordclust.read_classes(tmp_path / "c"), classes)
