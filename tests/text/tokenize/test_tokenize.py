import random
import textwrap
import unicodedata

import pytest
from support import ROOT

import wordclust
from wordclust.text.tokenize.prose import tokenize_pieces

PROSE = ROOT / "corpora/harbour.txt"


def tokenize(*arguments):
    return [tokenised for _, tokenised in tokenize_pieces(*arguments)]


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
        ("Am 3. Oktober kam er. Im 2. Anlauf.", "Am 3. Oktober kam er .|Im 2. Anlauf ."),
        ("I am 30. Then I left.", "I am 30 .|Then I left ."),
        ("It hit 12. April was worse. Am 2. April.", "It hit 12 .|April was worse .|Am 2. April ."),
        (
            "She was _very_ tired. He said _not at all._ Then snake_case.",
            "She was _ very _ tired .|He said _ not at all . _|Then snake_case .",
        ),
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


@pytest.mark.parametrize("lines", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_remembering_chunks_gives_what_the_rules_give(seed, lines, monkeypatch):
    rng = random.Random(seed)
    chunks = """the cat Cat I I. J. z. B. U.S. Mr. etc. No. 5 3. im am April Oktober
        end. End. "why?" (so!) …
        ... . ! » « mot. _a._ 好。你 é É. a@b.example http://a.example/x. 1,200.50 well- <s> x.y"""
    gaps = [" "] * 12 + ["\n", "\n\n", "\t", "  "]
    text = "".join(rng.choice(chunks.split()) + rng.choice(gaps) for _ in range(3000))
    text += "\n\nCapital " + "far " * rng.randrange(110, 140) + "end. next"
    results = []
    for least in (0, 10**9):
        monkeypatch.setattr("wordclust.text.tokenize.prose._WORTH_REMEMBERING", least)
        results.append(
            [line.split() for line in "".join(tokenize([text], lines, True)).split("\n")]
        )
    assert results[0] == results[1]


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        ("我们去公\n园散步。今天用iPhone-6。", "我们 去 公园 散步 。|今天 用 iPhone-6 。"),
        ("私はコーヒーが好き。", "私 は コーヒー が 好き 。"),
        ("ภาษาไทยง่าย isn't it", "ภาษา ไทย ง่าย isn't it"),
        ("ພາສາລາວ ភាសាខ្មែរគឺជា", "ພາສາ ລາວ ភាសាខ្មែរ គឺជា"),
        ("Dr. Lee 한국어는 좋다.", "Dr. Lee 한국어는 좋다 ."),
    ],
)
def test_unspaced_scripts_are_segmented(prose, expected):
    assert [" ".join(words) for words in wordclust.tokenize(prose)] == expected.split("|")


def test_saved_files_read_text_as_theirs_was_read(tmp_path, monkeypatch):
    (text := tmp_path / "text").write_text("我们去公园\n今天散步\n", "utf-8")
    with monkeypatch.context() as patch:
        patch.setattr("wordclust.text.reading._has_icu", lambda: False)
        before = wordclust.read_corpus(text, tokenize=True, lines=True)
        wordclust.save_model(wordclust.train_model(before, sizes=[]), tmp_path / "model")
        wordclust.save_counts(before.counts, tmp_path / "counts")
    assert list(wordclust.load_model(tmp_path / "model").read(text)) == [
        ["我们去公园"],
        ["今天散步"],
    ]
    assert wordclust.read_counts([tmp_path / "counts", text]).tokens == 4
    assert wordclust.read_counts(text, tokenize=True).tokens == 5


def test_lines_that_are_not_wrapped_prose_get_a_notice(cli, tmp_path):
    (path := tmp_path / "answers").write_text("good service\nslow delivery. sadly\nnice people\n")
    assert "add --lines" in cli("count", path, "--tokenize").err
    assert (
        cli("count", path, "--tokenize", "--lines").err
        == cli("count", PROSE, "--tokenize").err
        == ""
    )
    assert list(map(len, wordclust.read_corpus(path, tokenize=True, lines=True))) == [2, 4, 2]
    assert "no effect without --tokenize" in cli("count", path, "--lines").err
