"""The command `contrast`, and lines that can be cited."""

import csv
import json
import os
from xml.etree import ElementTree

import pytest
from support import as_text, toy_sentences

HOSTILE = "=<b>&\x1b[1m$x$"


@pytest.fixture
def texts(write):
    """In the second text, a hostile word moves from a noun's place to an adjective's."""
    if os.name == "nt":
        pytest.skip("Windows allows no such name for a file")
    first, second = (as_text(toy_sentences(400, seed)) for seed in (1, 2))
    return (
        write("secret/=<i>\x1b.txt", first.replace("boat", HOSTILE)),
        write("secret/new.txt", second.replace("old", HOSTILE)),
    )


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_every_form_has_the_change_and_keeps_a_hostile_word_as_text(cli, texts, tmp_path):
    command = "contrast", texts[0], "--against", texts[1]
    printed = cli(*command, "--json").json
    assert {"word": HOSTILE, "differs": True}.items() <= printed["words"][0].items()
    assert {"counts", "size"} < printed["words"][-1].keys()
    text = cli(*command).out
    assert "\x1b" not in text
    assert f"{printed['words'][0]['size']:.2f}" in text
    assert "too small to tell much" in text
    for suffix in "json", "csv", "txt", "svg":
        outcome = cli(*command, "-o", tmp_path / f"out.{suffix}")
        assert (outcome.status, outcome.out, "too small" in outcome.err) == (0, "", True)
    assert json.loads((tmp_path / "out.json").read_text("utf-8")) == printed
    assert (tmp_path / "out.txt").read_text("utf-8") == text
    rows = rows_of(tmp_path / "out.csv")
    assert (len(rows), rows[0]["word"]) == (len(printed["words"]), "'" + HOSTILE)
    drawn = "\n".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    assert "=<b>&\\x1b[1m$x$" in drawn
    assert "=<i>\\x1b.txt" in drawn
    assert "secret" not in drawn


def test_a_picture_of_no_change_says_so(cli, toy_file, tmp_path):
    assert cli("contrast", toy_file, "--against", toy_file, "-o", tmp_path / "a.svg").status == 0
    assert "No word's use differs" in (tmp_path / "a.svg").read_text("utf-8")


def test_each_line_is_cited(cli, texts):
    both = "contrast", texts[0], "--against", texts[1], "--words", HOSTILE
    found = cli(*both, "--json").json
    for path, lines in zip(texts, found["typical_lines"], strict=True):
        assert len(lines) == 3
        for line in lines:
            assert line["source"] == str(path)
            assert (
                path.read_text("utf-8").split("\n")[line["line"] - 1].split()[line["token"] - 1]
                == HOSTILE
            )
    text = cli(*both).out
    assert f"new.txt:{found['typical_lines'][1][0]['line']}\n" in text
    assert "\x1b" not in text
    assert "They differ no more" in cli("contrast", texts[1], "--words", "gull,net").out


def test_two_words_as_a_table(cli, toy_file, tmp_path):
    found = cli(
        "contrast", toy_file, "--words", "old,boat", "-o", tmp_path / "a.csv", "--json"
    ).json
    shared = [row for row in rows_of(tmp_path / "a.csv") if row["typical_of"] == "shared"]
    assert [int(row["count_first"]) for row in shared] == [
        each["counts"][0] for each in found["shared"]
    ]


def test_uses_writes_all_of_a_words_lines(cli, texts, tmp_path):
    found = cli("uses", *texts, HOSTILE, "-o", tmp_path / "a.csv", "--json").json
    rows = rows_of(tmp_path / "a.csv")
    expected = [
        (str(path), str(number), str(at))
        for path in texts
        for number, line in enumerate(path.read_text("utf-8").split("\n"), 1)
        for at, word in enumerate(line.split(), 1)
        if word == HOSTILE
    ]
    assert [(row["source"], row["line"], row["token"]) for row in rows] == expected
    assert not any(cell.startswith("=") for row in rows for cell in row.values())
    for number, use in enumerate(found["uses"], 1):
        assert sum(row["use"] == str(number) for row in rows) == round(use["share"] * len(rows))
        assert len(use["lines"]) == len(use["examples"])
    assert f".txt:{found['uses'][0]['lines'][-1]['line']}\n" in cli("uses", *texts, HOSTILE).out


def test_a_page_shows_no_folder(cli, texts, tmp_path):
    folder, out = texts[0].parent, tmp_path / "secret-out"
    assert cli("run", folder, "-k", 5, "--examples", 1, f"-o{out}").status == 0
    flags = f"--classes={out / 'classes.paths'}", "--test", texts[1], "--dev", folder
    assert cli("report", *texts, *flags, "--examples", 1, "-o", out / "own.html").status == 0
    for name in "report.html", "own.html":
        page = (out / name).read_text("utf-8")
        assert ("secret" in page, tmp_path.name in page, "new.txt:" in page) == (False, False, True)
    assert "--classes=classes.paths --test new.txt --dev FOLDER" in page


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("", "name two words with --words A,B, or a second text"),
        ("--words boat", "name two words"),
        ("--words boat,zebra", "'zebra' is not in the corpus"),
        ("--against TEXT --words boat,gull", "takes one word"),
        ("--against TEXT --words boat -o a.svg", "leave out --words"),
        ("--against TEXT -o a.xlsx", "end its name with"),
        ("--against TEXT --top 0", "at least 1"),
        ("--against absent.txt", "absent.txt"),
        ("--against OTHER -o OTHER", "also an input"),
    ],
)
def test_mistakes_get_one_line(flags, said, cli, toy_file, write):
    files = {"TEXT": toy_file, "OTHER": write("other.txt", "go up\n")}
    assert (
        said
        in cli("contrast", toy_file, *(files.get(each, each) for each in flags.split())).refusal
    )
