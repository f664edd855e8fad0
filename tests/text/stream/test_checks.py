"""Notices that a text is probably not being read as its owner meant."""

import pytest
from support import ROOT, as_text, toy_sentences

import wordclust

PROSE = ROOT / "corpora/harbour.txt"


def test_raw_prose_gets_a_notice_in_each_readers_terms(cli, caplog):
    wordclust.read_corpus(PROSE)
    (notice,) = caplog.messages
    assert notice.endswith("add tokenize=True")
    assert cli("count", PROSE).err.endswith("add --tokenize\n")


@pytest.mark.parametrize("options", [(), ("--tokenize",)])
@pytest.mark.parametrize(
    "line", ["渡船早上离开港口，晚上很晚才回来。", "เรือข้ามฟากออกจากท่าเรือในตอนเช้า และกลับมาตอนดึก"]
)
def test_unsegmented_text_gets_one_notice(cli, tmp_path, line, options, monkeypatch):
    monkeypatch.setattr("wordclust.text.reading._has_icu", lambda: False)
    for name in "ab":
        (tmp_path / name).write_text(f"{line}\n\n" * 20, "utf-8")
    (notice,) = cli("count", tmp_path, *options).err.splitlines()
    assert "unsegmented" in notice
    assert 'pip install "icu4py"' in notice


def test_tokenised_text_gets_no_notice(cli, tmp_path):
    segmented = "渡船 早上 离开 港口 ， 晚上 很 晚 才 回来 。\n"
    prose = as_text(wordclust.tokenize(PROSE.read_text("utf-8")))
    for text in (as_text(toy_sentences()), segmented, prose):
        (tmp_path / "a").write_text(text, "utf-8")
        assert cli("count", tmp_path).err == ""


def test_brown_gets_no_notice(cli, brown_folder):
    assert cli("count", brown_folder / "brown.train.txt").err == ""


def test_an_abbreviation_is_not_raw_prose(caplog):
    wordclust.read_corpus([["mrs.", "lee", "left"]])
    assert not caplog.text


def test_a_vocabulary_in_the_wrong_case_gets_a_notice(cli, tmp_path, caplog):
    (text := tmp_path / "text").write_text("the cat .")
    (vocab := tmp_path / "vocab").write_text("THE\nCAT\n.\n")
    wordclust.read_corpus(text, vocab=vocab)
    notice = "the words of {} cover 33.3% of the text's tokens; letter case differs, so try {}"
    assert caplog.messages == [notice.format("vocab", "lowercase=True")]
    assert notice.format("--vocab", "--lowercase") in cli("count", text, "--vocab", vocab).err


def test_idle_options_get_notices(cli, toy_file, tmp_path):
    assert "--from has no effect" in cli("cluster", toy_file, "-k", 2, "--from", "tsv").err
    cli("count", toy_file, "-o", counts := tmp_path / "c.npz")
    assert "--encoding has no effect" in cli("count", counts, "--encoding", "cp1252").err
