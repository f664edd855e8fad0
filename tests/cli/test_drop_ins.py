"""`wordclust-wcluster` and `wordclust-mkcls`."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import as_text, partition, posix_only, random_sentences, toy_sentences

import wordclust
from wordclust.cli import mkcls, wcluster
from wordclust.cluster.brown import brown

# No-break space, decomposed and composed accents, Latin-1, a mark, a separator, and markers.
ODD_WORDS = [
    *(b"a\xc2\xa0b", b"e\xcc\x81", b"\xc3\xa9", b"caf\xe9", b"\xef\xbb\xbfx", b"a\x1cb"),
    *(b"<s>", b"</s>", b"<unk>", b"$", b",", b"The", b"the"),
]


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_text(toy_file, monkeypatch):
    monkeypatch.chdir(toy_file.parent)


def rows(path):
    return [line.split(b"\t") for line in Path(path).read_bytes().split(b"\n")[:-1]]


def test_wcluster_writes_where_the_original_does_and_empties_nothing():
    Path("data").mkdir()
    Path("toy.txt").rename("data/my.toy.txt")
    Path("my.toy-c6-p1.out").mkdir()
    Path("my.toy-c6-p1.out/notes").touch()
    for options in ([], ["--output_dir", "a/b"], ["--paths=p.json", "--thr", "1", "--rand", "3"]):
        assert wcluster.main(["--text", "data/my.toy.txt", "--c", "6", *options]) == 0
    assert rows("my.toy-c6-p1.out/paths") == rows("a/b/paths") == rows("p.json")
    assert Path("my.toy-c6-p1.out/notes").exists()
    text = wordclust.read_counts("data/my.toy.txt", continuous=True)
    expected = wordclust.cluster_words(text, 6, method="brown")
    found = wordclust.read_classes("p.json")
    assert {w: found.path(w) for w in found} == {w: expected.path(w) for w in expected}


def test_wcluster_clamps_the_classes_but_not_the_name():
    Path("toy.txt").rename("brown")
    assert wcluster.main(["--text", "brown"]) == 0
    assert wordclust.read_classes("brown-c1000-p1.out/paths").k == 28


def test_words_that_wcluster_leaves_out_take_their_bigrams_with_them():
    """As an unknown word, or if their neighbours met, the gaps would tell these runs apart."""
    sentences = random_sentences(0, words=12, sentences=300)
    Path("rare").write_text(as_text([*words, f"rare{n}"] for n, words in enumerate(sentences)))
    Path("gaps").write_text(as_text([*words, "$#$"] for words in sentences))
    Path("other").write_text(as_text([*words, "other"] for words in sentences[::-1]))
    assert wcluster.main(["--text", "rare", "--c", "4", "--min-occur", "2"]) == 0
    assert wcluster.main(["--text", "gaps", "--c", "4"]) == 0
    assert wcluster.main(["--text", "rare", "--c", "4", "--restrict", "other"]) == 0
    found = rows("rare-c4-p1.out/paths")
    assert found == rows("gaps-c4-p1.out/paths") == rows("rare-c4-p1-Rother.out/paths")

    text = wordclust.read_counts(sentences)
    labels = brown(text.matrix[:-1, :-1], 4, counts=text.vocabulary.counts).labels
    expected = partition(wordclust.WordClasses(text.words, labels))
    assert partition(wordclust.read_classes("rare-c4-p1.out/paths")) == expected


def test_mkcls_as_moses_calls_it(toy):
    assert mkcls.main(["-c6", "-n2", "-ptoy.txt", "-Vout", "opt"]) == 0
    assert rows("out") == sorted(rows("out"))
    assert {number for _, number in rows("out")} == {b"2", b"3", b"4", b"5", b"6", b"7"}
    expected = wordclust.cluster_words(toy, 6, spelling=0, method="exchange")
    assert partition(wordclust.read_classes("out")) == partition(expected)
    header, boundary, rare, *classes = Path("out.cats").read_text().splitlines()
    assert (header, boundary, rare) == (";KategProblem:cats: 6   words: 29", "0:$,", "1:")
    assert classes == [
        f"{n}:" + "".join(f"{word.decode()}," for word, c in rows("out") if int(c) == n)
        for n in range(2, 8)
    ]


def test_mkcls_puts_rare_words_in_class_1_and_fills_the_others():
    sentences = [[*words, f"rare{n}"] for n, words in enumerate(toy_sentences())]
    Path("train").write_text(as_text(sentences))
    assert mkcls.main(["-c6", "-m2", "-r7", "-Vout"]) == 0
    assert all((number == b"1") == word.startswith(b"rare") for word, number in rows("out"))
    assert {int(number) for _, number in rows("out")} == set(range(1, 8))


def test_mkcls_with_more_classes_than_words_still_gives_moses_a_file():
    Path("train").write_text("a $ b\n")
    assert mkcls.main(["-c50", "-Vout", "opt"]) == 0
    assert sorted(number for _, number in rows("out")) == [b"2", b"3", b"4"]
    cats = Path("out.cats").read_text()
    assert (cats.count(":$,"), cats.count(":mkcls-mapped-dollar-symbol-$,")) == (1, 1)
    assert cats.endswith("\n50:\n51:\n")


@pytest.mark.parametrize(("runs", "effort"), [(1, 2), (2, 2), (3, 3), (5, 4), (10, 5), (99, 5)])
def test_mkcls_passes_on_effort_and_seed(monkeypatch, runs, effort):
    calls, cluster = [], wordclust.cluster_words

    def record(text, k, **options):
        calls.append(options)
        return cluster(text, k, method="brown")

    monkeypatch.setattr("wordclust.workflows.drop_ins.cluster_words", record)
    assert mkcls.main(["-c3", f"-n{runs}", "-r4", "-ptoy.txt", "-Vout"]) == 0
    assert calls == [{"method": "exchange", "effort": effort, "spelling": 0, "seed": 4}]


def test_no_byte_of_a_word_changes():
    Path("train").write_bytes(b" ".join(ODD_WORDS) + b"\r\n" + b"\t".join(ODD_WORDS[::-1]))
    assert mkcls.main(["-c3", "-Vout"]) == wcluster.main(["--text", "train", "--paths", "p"]) == 0
    assert [word for word, _ in rows("out")] == sorted(ODD_WORDS)
    assert {word: count for _, word, count in rows("p")} == dict.fromkeys(ODD_WORDS, b"2")


@pytest.mark.parametrize(
    ("program", "arguments", "named"),
    [
        *(
            (wcluster, f"--text toy.txt {flag}", flag.split()[0])
            for flag in ("--plen 2", "--map m", "--paths2map", "--no_prune", "--c 0", "--new")
        ),
        (wcluster, "--text absent", "absent"),
        (wcluster, "--text toy.txt --paths toy.txt", "also an input"),
        (wcluster, "--text toy.txt --paths p --min-occur 9999", "--min-occur"),
        *((mkcls, f"-ptoy.txt -Vout {flag}", flag) for flag in ("-l", "-iother", "-c", "izr-opt")),
        (mkcls, "-pabsent -Vout", "absent"),
        (mkcls, "-ptoy.txt -Vtoy.txt", "also an input"),
        (mkcls, "-pwide.txt -Vout", "UTF-16"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_no_file(capfd, program, arguments, named):
    Path("wide.txt").write_text("a b", "utf-16")
    assert program.main(arguments.split()) == 2
    (message,) = capfd.readouterr().err.splitlines()
    assert named in message
    assert {path.name for path in Path().iterdir()} == {"toy.txt", "wide.txt"}


@pytest.mark.parametrize(
    ("command", "output"),
    [
        ("wcluster --text /dev/stdin --c 6", "stdin-c6-p1.out/paths"),
        ("mkcls -c6 -n2 -p/dev/stdin -Vout opt", "out"),
    ],
)
@posix_only
def test_through_a_symbolic_link_and_a_pipe(command, output):
    name, *arguments = command.split()
    Path(name).symlink_to(Path(sys.executable).with_name(f"wordclust-{name}"))
    subprocess.run([f".{os.sep}{name}", *arguments], input=Path("toy.txt").read_bytes(), check=True)
    classes = wordclust.read_classes(output)
    assert (len(classes), classes.k) == (28, 6)


def test_mkcls_with_only_rare_words_still_gives_moses_a_file():
    assert mkcls.main(["-m9999", "-ptoy.txt", "-Vout"]) == 0
    assert {number for _, number in rows("out")} == {b"1"}


def test_mkcls_refuses_a_billion_classes_at_once(capfd):
    assert mkcls.main(["-c1000000000", "-pnever-opened.txt"]) == 2
    assert "-c must be at most" in capfd.readouterr().err
