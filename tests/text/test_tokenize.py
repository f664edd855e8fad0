import textwrap
import unicodedata

import pytest
from support import ROOT, as_text, toy_sentences

import wordclust
from wordclust.text.tokenize import tokenize_pieces as tokenize

PROSE = ROOT / "corpora/harbour.txt"


def sentences(*pieces):
    return [
        " ".join(line.split()) for line in "".join(tokenize(pieces)).split("\n") if line.strip()
    ]


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        ("It sank. We swam!", "It sank .|We swam !"),
        ("it sank. we swam.", "it sank .|we swam ."),
        ("Dr. J. Ng left the U.S. at 6 p.m. today.", "Dr. J. Ng left the U.S. at 6 p.m. today ."),
        ("So did I. Then it rained.", "So did I .|Then it rained ."),
        ("It cost $1,200.50, or 3.5%, at 6:30.", "It cost $ 1,200.50 , or 3.5 % , at 6:30 ."),
        ("“Isn’t it?” he asked. “It’s AT&T's.”", "“ Isn’t it ? ” he asked .|“ It’s AT&T's . ”"),
        ("A well-\nworn bag--old...", "A well-worn bag -- old ..."),
        ("Er kam z. B. Montag, т. е. рано.", "Er kam z. B. Montag , т. е. рано ."),
        ("Ինչպե՞ս അവന്\u200d", "Ինչպե՞ս അവന്\u200d"),
        ("A soft hy\xad\nphen", "A soft hyphen"),
        (
            "See https://a.example/b?c=1, or a@b.example.",
            "See https://a.example/b?c=1 , or a@b.example .",
        ),
        ("A title\n\nThe first\nline", "A title|The first line"),
        ("A title\n" + "Long " * 50 + "\nMore", "A title|" + "Long " * 49 + "Long|More"),
        ("नाव किनारे पर है। हम चलेंगे।", "नाव किनारे पर है ।|हम चलेंगे ।"),
        ("أَيْنَ القارِبُ؟ هُنا، قريباً.", "أَيْنَ القارِبُ ؟|هُنا ، قريباً ."),
        ("من می\u200cروم.", "من می\u200cروم ."),
        ('צה"ל וג׳ירפה.', 'צה"ל וג׳ירפה .'),
        ("Hi 👩‍💻👍🏽!", "Hi 👩‍💻 👍🏽 !"),
        ("An <unk> word.", "An <unk> word ."),
    ],
)
def test_rules(prose, expected):
    assert sentences(prose + "\n") == expected.split("|")


@pytest.mark.parametrize("width", [20, 45, 72, 10_000])
def test_the_wrapping_and_the_pieces_do_not_matter(width):
    prose = PROSE.read_text("utf-8")
    paragraphs = [textwrap.fill(paragraph, width) for paragraph in prose.split("\n\n")]
    assert sentences(*"\n\n".join(paragraphs).splitlines(keepends=True)) == sentences(prose)


def test_one_very_long_line_is_cut_between_words(tmp_path):
    (path := tmp_path / "line.txt").write_text(
        "The keeper understood everything, thankfully. " * 30_000
    )
    counts = wordclust.read_counts(path, tokenize=True)
    assert counts.vocabulary.counts.tolist() == [30_000] * 7
    assert counts.matrix.nnz == 8


@pytest.mark.parametrize(
    "language",
    [
        *("Hindi-UTF8", "Bengali-UTF8", "Kannada-UTF8", "Arabic_Alarabia-Arabic", "Russian-UTF8"),
        *("Hebrew_Ivrit-Hebrew", "Greek_Ellinika-UTF8", "Vietnamese-UTF8", "Yoruba-UTF8"),
    ],
)
def test_words_stay_whole_in_the_universal_declaration(cli, nltk_data, tmp_path, language):
    from nltk.corpus import udhr

    raw = unicodedata.normalize("NFC", udhr.raw(language))
    (path := tmp_path / "udhr.txt").write_text(raw, "utf-8")
    plain = {w for w in raw.split() if all(unicodedata.category(c)[0] in "LM" for c in w)}
    whole = {word for word in plain if unicodedata.category(word[0])[0] == "L"}
    assert len(whole) > 200
    assert whole <= set(wordclust.read_corpus(path, tokenize=True).words)
    assert cli("count", path).err.count("add --tokenize") == 1
    assert cli("count", path, "--tokenize").err == ""


@pytest.mark.parametrize("options", [(), ("--tokenize",)])
@pytest.mark.parametrize(
    "line", ["渡船早上离开港口，晚上很晚才回来。", "เรือข้ามฟากออกจากท่าเรือในตอนเช้า และกลับมาตอนดึก"]
)
def test_unsegmented_text_gets_one_notice(cli, tmp_path, line, options):
    for name in "ab":
        (tmp_path / name).write_text(f"{line}\n" * 20, "utf-8")
    (notice,) = cli("count", tmp_path, *options).err.splitlines()
    assert "unsegmented" in notice


def test_tokenised_text_gets_no_notice(cli, tmp_path):
    segmented = "渡船 早上 离开 港口 ， 晚上 很 晚 才 回来 。\n"
    prose = "\n".join(sentences(PROSE.read_text("utf-8")))
    for text in (as_text(toy_sentences()), segmented, prose):
        (tmp_path / "a").write_text(text, "utf-8")
        assert cli("count", tmp_path).err == ""


def test_brown_gets_no_notice(cli, brown_folder):
    assert cli("count", brown_folder / "brown.train.txt").err == ""
