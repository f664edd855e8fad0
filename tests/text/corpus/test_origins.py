"""Each token is cited where it stands. Every word here says where that is."""

import json
import re

import numpy as np
import pytest

import wordclust
from wordclust.text.corpus.quoting import quoted


def places(corpus, **options):
    """The Place of each token that names a position, as it is spelt."""
    positions = np.flatnonzero(corpus.stream)
    lines = quoted(corpus, positions, 1, **options)
    return {line.word.lower(): line.place for line in lines if re.search(r"\d", line.word)}


def messy_lines(seed, lines=300):
    """Prose with blank lines, capitals, punctuation, markers and invisible characters."""
    rng = np.random.default_rng(seed)
    extras = ["", "", "", ",", ".", " “so”", " é", " a\u00adb", " \u200e", " </s>", "  ", " \u00a0"]
    return [
        " ".join(f"{rng.choice(['w', 'W'])}{line}x{at}{rng.choice(extras)}" for at in range(size))
        for line, size in enumerate(rng.integers(0, 7, lines), 1)
    ]


@pytest.mark.parametrize("block", [1 << 18, 64])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"lowercase": True, "continuous": True},
        {"tokenize": True},
        {"tokenize": True, "lowercase": True, "lines": True},
    ],
    ids=str,
)
def test_a_token_has_its_file_and_line(options, block, write, tmp_path, monkeypatch):
    for module in "files.streams", "text.tokens":
        monkeypatch.setattr(f"wordclust.{module}.BLOCK_BYTES", block)
    write("texts/a.txt", "\r\n".join(messy_lines(0)))
    write("texts/b.txt", "\n\n")
    write("texts/c.txt", "\n".join(messy_lines(1)).replace("x", "y") + "\n")
    found = places(wordclust.read_corpus(tmp_path / "texts", **options))
    assert len(found) > 1500
    for word, place in found.items():
        line, letter = re.match(r"w(\d+)(.)", word).groups()
        assert str(place) == f"{tmp_path / 'texts' / ('a' if letter == 'x' else 'c')}.txt:{line}"


@pytest.mark.parametrize("tokenize", [False, True])
def test_a_token_of_a_table_has_its_record(tokenize, write):
    texts = ["r1 and so", "", "so r3\nand then r4", "r5"]
    jsonl = write("a.jsonl", "".join(json.dumps({"text": text}) + "\n" for text in texts))
    table = write("a.csv", "id,text\n" + "".join(f'7,"{text}"\n' for text in texts))
    for path in jsonl, table:
        found = places(wordclust.read_corpus(path, tokenize=tokenize))
        expected = [(1, None, 1, 1), (3, None, 1, 2), (3, None, 2, 3), (4, None, 1, 1)]
        assert [place[1:] for place in found.values()] == expected
        assert [str(found[word]) for word in ("r3", "r4")] == [
            f"{path}, record 3",
            f"{path}, record 3, line 2",
        ]


def test_a_token_that_came_in_a_sentence_has_that_sentence(write):
    sentences = [["a", "s1"], ["s2"], ["b", "c", "s3"]] * 4
    conll = write("a.conll", "\n".join("".join(f"{w}\tN\n" for w in each) for each in sentences))
    for source in sentences[:3], conll:
        found = places(wordclust.read_corpus(source))
        assert [(each.sentence - 1) % 3 for each in found.values()] == [0, 1, 2]
        assert [each.token for each in found.values()] == [2, 1, 3]
    part = wordclust.split_corpus(wordclust.read_corpus([["a", f"s{n}"] for n in range(10)]))[0]
    assert str(places(part)["s4"]) == "the text, sentence 5"


def test_files_of_one_name_stay_apart_without_their_folders(write, tmp_path):
    for name, word in ("a/x.txt", "w1"), ("b/x.txt", "w2"), ("b/y.txt", "w3"):
        write(name, word)
    found = places(wordclust.read_corpus(tmp_path), hides_folders=True)
    assert list(map(str, found.values())) == ["x.txt (file 1):1", "x.txt (file 2):1", "y.txt:1"]
