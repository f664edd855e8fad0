"""Whatever is done to a file, its reader gives a result or one line that names the file."""

import csv
import gzip
import os
import random
import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import ROOT, toy_sentences

import wordclust
from wordclust import InputError
from wordclust.files.atomic import write_text

SPLINTERS = [
    *(b"\0", b"\n", b"\r", b"\t", b" ", b'"', b"#", b"0", b"-1", b"1e999", b"9" * 30, b"null"),
    *(b"[]", b"{}", b"<s>", b"\xff\xfe", b"\xef\xbb\xbf", b"\xc2\xa0", b"\xc2\xb2", b"\\ud800"),
]


def mutated(content, rng):
    for _ in range(rng.randint(1, 3)):
        place, length = rng.randint(0, len(content)), rng.choice([0, 1, 1, 4, 40, len(content)])
        other = rng.randint(0, len(content))
        patch = rng.choice(
            [b"", rng.randbytes(1), content[other : other + 9], rng.choice(SPLINTERS)]
        )
        content = content[:place] + patch + content[place + length :]
    return content


def use_text(path):
    assert wordclust.read_corpus(path, tokenize=True).counts.tokens > 0


def use_counts(path):
    assert wordclust.read_counts(path).matrix.sum() > 0


def use_classes(path):
    classes = wordclust.read_classes(path)
    if classes.tree is not None:
        classes = classes.cut(min(2, classes.k))
    wordclust.write_classes(classes, os.devnull, "json")


def use_model(path):
    assert wordclust.load_model(path).evaluate([["the", "boat"]]).tokens == 3


READERS = {
    **dict.fromkeys(["harbour.txt", "harbour.conllu", "harbour.conll", "harbour.jsonl"], use_text),
    **dict.fromkeys(
        ["a.txt.gz", "a.utf16", "a.zst", "a.parquet", "table.csv", "table.tsv"], use_text
    ),
    **dict.fromkeys(["a.paths", "a.tsv", "a.srilm", "a.json", "a.csv", "a.opennlp"], use_classes),
    "counts-v1.npz": use_counts,
    "a.arpa": use_model,
}


@pytest.fixture
def samples(tmp_path):
    shutil.copytree(ROOT / "corpora", tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "tests/fixtures/counts-v1.npz", tmp_path)
    shutil.copy(tmp_path / "harbour.conllu", tmp_path / "harbour.conll")
    prose = (tmp_path / "harbour.txt").read_text("utf-8")
    (tmp_path / "a.txt.gz").write_bytes(gzip.compress(prose.encode(), mtime=0))
    (tmp_path / "a.utf16").write_text(prose, "utf-16")
    write_text(tmp_path / "a.zst", prose)
    pq.write_table(pa.table({"text": prose.split("\n\n")}), tmp_path / "a.parquet")
    for name, delimiter in (("table.csv", ","), ("table.tsv", "\t")):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows(
                [("id", "text"), *enumerate(prose.split("\n\n"))]
            )
    classes = wordclust.read_classes(ROOT / "tests/fixtures/classes-v1.json")
    for format in ("paths", "tsv", "srilm", "json", "csv", "opennlp"):
        wordclust.write_classes(classes, tmp_path / f"a.{format}")
    model = wordclust.train_model(wordclust.read_corpus(toy_sentences(3)), sizes=[])
    wordclust.write_arpa(model, tmp_path / "a.arpa")
    return tmp_path


@pytest.mark.parametrize("name", READERS)
def test_no_damage_ends_in_a_traceback(samples, name):
    path, rng, refusals = samples / name, random.Random(name), []
    whole = path.read_bytes()
    for _ in range(150):
        path.write_bytes(mutated(whole, rng))
        try:
            READERS[name](path)
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert [message for message in refusals if name not in message or "\n" in message] == []
