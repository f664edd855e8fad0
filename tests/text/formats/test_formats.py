"""Tables, formats known by their content, and archives of several streams."""

import bz2
import csv
import gzip
import io
import json
import lzma
import random
import sys
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import ROOT, as_text, run_process, toy_sentences

import wordclust
from wordclust.files.atomic import write_text
from wordclust.files.compression import _zstd
from wordclust.text.formats.known import FORMATS
from wordclust.text.reading import INPUT_FORMATS

REVIEWS = 'id,stars,text\n1,4.5,"The cat sat, and slept."\n2,3.0,The dog sat.\n'
COLUMNS = "-DOCSTART- -X- -X- O\n\nRain NN B-NP O\nhit VBD B-VP O\nOslo NNP B-NP B-LOC\n\n"


@pytest.fixture
def count(cli, tmp_path):
    def run(content, *flags, name="file"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("count", tmp_path / name, "--json", *flags)

    return run


def as_parquet(**columns):
    pq.write_table(pa.table(columns), file := io.BytesIO(), row_group_size=100)
    return file.getvalue()


def test_every_form_of_a_text_gives_the_same_corpus(toy, tmp_path):
    lines = as_text(toy_sentences()).splitlines()
    forms = {
        "csv": "".join(f"{n},{line}\n" for n, line in [("id", "text"), *enumerate(lines)]).encode(),
        "jsonl": "".join(json.dumps({"text": line}) + "\n" for line in lines).encode(),
        "parquet": as_parquet(id=range(len(lines)), text=lines),
        "token lists": as_parquet(Text=toy_sentences()),
        "packed parquet": gzip.compress(as_parquet(body=lines)),
    }
    for name, content in forms.items():
        (tmp_path / name).write_bytes(content)
        assert list(wordclust.read_corpus(tmp_path / name)) == toy_sentences(), name
    write_text(tmp_path / "text.zst", as_text(toy_sentences()))
    assert _zstd().decompress((tmp_path / "text.zst").read_bytes()).startswith(lines[0].encode())
    assert list(wordclust.read_corpus(tmp_path / "text.zst", tokenize=True, lines=True)) == list(
        toy
    )
    piped = run_process("count", "-", "--json", input=forms["parquet"])
    assert json.loads(piped.stdout)["tokens"] == toy.tokens


@pytest.mark.parametrize(
    ("content", "flags", "tokens", "said"),
    [
        (REVIEWS, "--tokenize --text-field text", 11, ""),
        (REVIEWS, "--tokenize", 11, "the column 'text'"),
        (REVIEWS.replace("text", "review"), "--tokenize --input-format csv", 11, "column 'review'"),
        (REVIEWS, "--tokenize --text-field 3", 11, "as a header"),
        (",review\n0,a b\n1,c\n", "--text-field review", 3, ""),
        ("Survey\n\ntext\na b\nc\n", "--input-format csv", 3, "as captions"),
        ("id,type,body\n1,text,a b\n2,image,c\n3,text,d\n", "", 5, "with --text-field"),
        ('name,body\nal,"a, b"\nbo,c\n', "", 4, "with --text-field"),
        (
            "It was warm.\nWe study speech, text, and images.\nRed, green, or blue.\n",
            "--tokenize",
            20,
            "",
        ),
        ('id\ttext\n1\t"a b\n2\tc\n3\td"\n', "--text-field text", 4, ""),
        ("PAR1 is a gene\nso do I\n", "", 7, ""),
        ('{"text":"a b"}\n{"text":NaN}\n', "--text-field text", 2, "skipped 1 of"),
        (REVIEWS, "--tokenize --input-format text --lines", 22, ""),
        ("1,good boat\n2,bad net\n3,old rope\n", "", 6, "with --text-field"),
        ("1,good boat\n2,bad net\n3,old rope\n", "--text-field 2", 6, ""),
        ('n\ttext\n1\t"so he said\n2\t"yes" and no\n3\tend\n', "--text-field TEXT", 7, ""),
        ("text\nyes , and no\nmaybe\n", "--input-format csv", 5, ""),
        ("id,text\n1,\n2,a b\n", "--text-field text", 2, "skipped 1 of"),
        ("a , b\nc , d\ne , f\n", "", 9, ""),
        ("a b\nc\n", "--text-field body", 3, "--text-field has no effect"),
        ("a b\nc\n", "--word-column 2", 3, "--word-column has no effect"),
        (COLUMNS, "--word-column 1", 3, "as CoNLL columns"),
        (COLUMNS, "", 16, "looks like CoNLL columns"),
        ("# id 1a\tdomain=en\nthe _ _ O\n#cat _ _ O\n", "--input-format conll", 2, ""),
        ((ROOT / "corpora/harbour.conllu").read_text("utf-8"), "", 32, "as CoNLL-U"),
        ('{"text":"a b"}\n{"text":"c."}', "--tokenize", 4, "as JSON Lines"),
        ('{"text":"a b"}\n{"text":null}\n{"text":"c d"}\n', "--text-field text", 4, "skipped 1 of"),
        ('{"tokens":["a","b."]}', "--text-field tokens --tokenize", 2, ""),
        ('{"a":"b"}\n', "", 1, "with --text-field"),
        ('[\n {"text": "a"}\n]\n', "", 1, "as JSON"),
    ],
)
def test_a_format_is_known_by_its_content(count, content, flags, tokens, said):
    outcome = count(gzip.compress(content.encode()), *flags.split())
    assert outcome.json["tokens"] == tokens
    assert said in outcome.err if said else outcome.err == ""


@pytest.mark.parametrize("seed", range(25))
def test_tables_as_spreadsheets_save_them(seed, tmp_path):
    rng = random.Random(seed)
    delimiter = rng.choice(",;\t")
    pieces = ["boat", "é", ",", ";", '"', "\n", "\r\n", " ", " ", "net", "1,5"]
    cells = ["a" + "".join(rng.choices(pieces, k=rng.randrange(9))) for _ in range(30)]
    cells[rng.randrange(30)] = "long " * 40_000
    rows = [[rng.choice(["Answer", " answer"]), "When", "Id"]]
    for number, cell in enumerate(cells):
        rows += [[cell, "2024-01-02 10:00", number], *rng.choice([[], [], [[]], [["", "", ""]]])]
    title = rng.choice([[], [["Survey"], []], [["Answer", "", ""]]])
    with (tmp_path / "t").open(
        "w", encoding=rng.choice(["utf-8-sig", "utf-16"]), newline=""
    ) as file:
        csv.writer(file, delimiter=delimiter).writerows(title + rows)
    expected = [line.split() for cell in cells for line in cell.split("\n") if line.strip()]
    assert list(wordclust.read_corpus(tmp_path / "t", text_field="answer")) == expected


def test_mistakes_get_one_line(count, monkeypatch):
    assert "'id', 'stars', 'text'" in count(REVIEWS, "--text-field", "body").refusal
    assert "'a', 'b'" in count(as_parquet(a=[1], b=["x"])).refusal
    assert "neither text nor tokens" in count(as_parquet(text=[1])).refusal
    assert "no Parquet file" in count(as_parquet(text=["a"])[:-9]).refusal
    flags = "--text-field", "text"
    assert "line 4: 4 cells under 3" in count(REVIEWS + "3,1,a, b\n", *flags).refusal
    assert "line 4: a quoted cell" in count(REVIEWS + '3,1,"a\n4,1,b\n', *flags).refusal
    with zipfile.ZipFile(workbook := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    assert "is no Excel workbook" in count(workbook.getvalue()).refusal
    assert "a null byte" in count("00\tthe\0\t7\n01\tcat\t2\n1\tsat\t30\n").refusal
    content = as_parquet(text=["a"])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert 'pip install "pyarrow"' in count(content).refusal


def zstd_with_checksum(data):
    return _zstd().compress(data, options={_zstd().CompressionParameter.checksum_flag: 1})


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zstd_with_checksum])
def test_damage_in_any_stream_is_an_error_and_never_a_shorter_text(pack, count):
    stream = pack(" ".join(f"w{i}" for i in range(300)).encode() + b"\n")
    assert count(stream + b"\0" * 4 + stream + b"\0" * 8).json["tokens"] == 600
    for place in [*range(24), *range(24, len(stream), 37), len(stream) - 1]:
        damaged = stream[:place] + bytes([stream[place] ^ 0x55]) + stream[place + 1 :]
        for content in (stream + damaged + stream, stream * 2 + stream[: place or 1]):
            outcome = count(content)
            assert "corrupt" in outcome.err or outcome.json["tokens"] == 900


def test_every_format_that_can_be_asked_for_is_known():
    assert {*FORMATS, "xlsx"} == set(INPUT_FORMATS)  # a workbook is read as CSV


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.csv", "stars,review\n4,a very good boat\n", "reading the column 'review'"),
        ("a.txt", "stars,review\n4,a very good boat\n", ""),
        ("a.tsv", "boat\tnet\nrope\tsail\n", "looks like a table"),
        ("a.tsv", "a good boat\n", ""),
    ],
)
def test_a_tables_suffix_tips_the_balance(count, name, content, said):
    notices = count(content, name=name).err
    assert said in notices if said else notices == ""
