"""Text as people save it gives the clean file's result, and bad bytes are never read as words."""

import bz2
import gzip
import lzma
import unicodedata
import zipfile

import numpy as np
import pytest

import wordclust
from wordclust import InputError
from wordclust.files.streams import BLOCK_BYTES
from wordclust.runtime.machine.limits import MAX_TOKEN_BYTES

CLEAN = "the café is open\nMüller sees the naïve gull\nthe gull sees Müller\nis the café open\n"
PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress}
FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "joined files with marks": "".join("\ufeff" + line for line in CLEAN.splitlines(True)).encode(),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "mixed line ends": CLEAN.replace("\n", "\r", 1).replace("\n", "\r\n", 1).encode(),
    "no last line end": CLEAN.strip().encode(),
    "end-of-file mark": CLEAN.encode() + b"\x1a",
    "blank lines": ("\n" + CLEAN.replace("\n", " \n\n \t\n")).encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0", 4).replace(" ", "\u202f\u3000").encode(),
    "decomposed": unicodedata.normalize("NFD", CLEAN).encode(),
    "markers": "".join(f"<s> {line} </s>\n" for line in CLEAN.splitlines()).encode(),
    "two gzip members": gzip.compress(CLEAN.encode()[:8]) + gzip.compress(CLEAN.encode()[8:]),
    "packed UTF-16": gzip.compress(CLEAN.encode("utf-16")),
    **{name: pack(CLEAN.encode()) for name, pack in PACKERS.items()},
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (path := tmp_path / "saved.txt").write_bytes(content)
        return path

    return save


def spelt(corpus):
    return "".join(corpus.spellings[n - 1] + " " if n else "\n" for n in corpus.stream[1:])


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_result(saved, form):
    path = saved(FORMS[form])
    assert spelt(wordclust.read_corpus(path)) == CLEAN.replace("\n", " \n")
    for options in ({}, {"continuous": True}, {"tokenize": True, "lowercase": True}):
        if form == "blank lines" and "tokenize" in options:
            continue  # in prose, a blank line ends a paragraph
        if form == "markers" and "tokenize" in options:
            options = options | {"continuous": True}
        found = wordclust.read_counts(saved(FORMS[form]), **options)
        clean = wordclust.read_counts(saved(CLEAN.encode()), **options)
        assert found.words == clean.words
        assert (found.matrix != clean.matrix).nnz == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_nothing_is_cut_in_two_where_a_block_ends(saved, encoding):
    tail = "e\u0301😀\r\nb\r\n"
    for shift in range(-8, 2):
        filler = "a" * (BLOCK_BYTES // (1 if encoding == "utf-8" else 2) + shift)
        corpus = wordclust.read_corpus(saved((filler + tail).encode(encoding)))
        assert spelt(corpus) == f"{filler}é😀 \nb \n"


@pytest.mark.parametrize(
    ("text", "code_page"),
    [
        ("Le café ouvre à huit heures, et le bac part aussitôt après", "cp1252"),
        ("Паром уходит из гавани утром и возвращается только поздно вечером", "cp1251"),
        ("フェリーは朝に港を出て、夜おそくに帰ってきます。", "cp932"),
    ],
)
def test_a_code_page_is_refused_with_file_line_and_remedy(saved, text, code_page):
    path = saved(f"one\r\ntwo\r\n{text}\r\n".encode(code_page))
    with pytest.raises(InputError, match=rf"saved\.txt, line 3: .* encoding='{code_page}'"):
        wordclust.read_corpus(path)
    assert spelt(wordclust.read_corpus(path, encoding=code_page)) == f"one \ntwo \n{text} \n"


def test_a_bad_byte_far_into_a_file_has_the_right_line(saved):
    with pytest.raises(InputError, match=r"line 100001: byte 0xe9 .* mend that line"):
        wordclust.read_corpus(saved("süß wort\n".encode() * 100_000 + b"caf\xe9 noir\n"))


def test_utf8_read_as_a_code_page_gets_a_notice(saved, caplog):
    wordclust.read_corpus(saved(CLEAN.encode()), encoding="cp1252")
    assert "looks like UTF-8" in caplog.text


@pytest.mark.parametrize("encoding", ["no-such", "base64", "hex"])
def test_an_unknown_encoding_is_refused(cli, toy_file, encoding):
    assert "unknown encoding" in cli("count", toy_file, "--encoding", encoding).refusal


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\n", "is a PDF"),
        (b"{\\rtf1\\ansi the boat}", "is an RTF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0", "binary"),
        (np.random.default_rng(0).bytes(5000), "binary"),
        (b"a line\n" * 70_000 + b"nu\0ll\n", "line 70001: a null byte"),
        (CLEAN.encode("utf-16")[:-1], "truncated"),
        (b"a" * (MAX_TOKEN_BYTES + 1), "token of over"),
    ],
    ids=range(7),
)
@pytest.mark.parametrize("options", [(), ("--encoding", "latin-1")])
def test_what_is_no_text_is_refused(cli, saved, content, cause, options):
    message = cli("count", saved(content), *options).refusal
    assert "saved.txt" in message
    assert cause in message


def test_a_word_processor_file_that_we_cannot_read_is_refused(cli, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.odt", "w") as archive:
        archive.writestr("content.xml", CLEAN)
    assert "zip archive" in cli("count", tmp_path / "a.odt").refusal


@pytest.mark.parametrize("packer", PACKERS)
def test_a_truncated_or_corrupt_archive_is_named(cli, saved, toy_file, packer):
    packed = PACKERS[packer](toy_file.read_bytes())
    middle = len(packed) // 2
    flipped = packed[:middle] + bytes([packed[middle] ^ 0xFF]) + packed[middle + 1 :]
    for damaged in (packed[:12], packed[:middle], packed[:-1], flipped):
        assert "saved.txt is a truncated or corrupt" in cli("count", saved(damaged)).refusal


def test_text_cut_within_a_character_is_called_truncated(cli, tmp_path):
    (tmp_path / "cut.txt").write_bytes("日本 語 日本".encode()[:-1])
    assert "is truncated" in cli("count", tmp_path / "cut.txt").refusal
