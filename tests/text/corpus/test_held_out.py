from itertools import groupby

import numpy as np
import pytest
from support import as_text

import wordclust
from wordclust import InputError
from wordclust.text.corpus.held_out import hold_out


def numbered(sentences, length=5):
    """Each token is a word of its own, which shows where it stood."""
    return [[f"{s}.{t}" for t in range(length)] for s in range(sentences)]


def sentences_of(corpus):
    runs = groupby(corpus.stream.tolist(), bool)
    return [[corpus.spellings[n - 1] for n in run] for is_word, run in runs if is_word]


@pytest.mark.parametrize("count", [10, 37, 2000])
def test_the_parts_share_out_whole_sentences(count):
    parts = wordclust.split_corpus(wordclust.read_corpus(numbered(count)))
    assert sorted(s for part in parts for s in sentences_of(part)) == sorted(numbered(count))
    shares = [part.tokens / (5 * count) for part in parts]
    assert shares == pytest.approx([0.8, 0.1, 0.1], abs=0.03)
    assert all(len(part.words) == part.tokens for part in parts)


def test_documents_stay_whole(tmp_path):
    for number in range(20):
        (tmp_path / f"{number:02}").write_text(f"d{number} d{number}\n" * 3)
    train, dev, test = wordclust.split_corpus(wordclust.read_corpus(tmp_path))
    assert (dev.words, test.words) == (["d8", "d18"], ["d9", "d19"])
    assert len(train.document_ends) == 16
    assert hold_out(train)[1].words == ["d10"]


@pytest.mark.parametrize("continuous", [False, True])
def test_one_line_is_cut_in_blocks_that_do_not_meet(continuous):
    corpus = wordclust.read_corpus(numbered(1, 1000), continuous=continuous)
    rest, held = hold_out(corpus)
    assert (rest.tokens, held.tokens) == (900, 100)
    assert sentences_of(held)[1] == [f"0.{t}" for t in range(180, 190)]


def test_too_short_a_text_is_refused():
    with pytest.raises(InputError, match="too few"):
        wordclust.split_corpus(wordclust.read_corpus(numbered(1)))


def with_copies(sentences, layout):
    """Three sentences in ten occur twice."""
    rng = np.random.default_rng(0)
    copies = [sentences[at] for at in rng.permutation(len(sentences))[: 3 * len(sentences) // 10]]
    both = sentences + copies
    return both if layout == "at the end" else [both[at] for at in rng.permutation(len(both))]


@pytest.mark.parametrize("layout", ["at the end", "shuffled"])
@pytest.mark.parametrize(("count", "length"), [(60, 9), (2000, 9), (2000, 2)])
def test_copies_of_a_sentence_stay_together(count, length, layout):
    sentences = with_copies(numbered(count, length), layout)
    parts = wordclust.split_corpus(wordclust.read_corpus(sentences))
    assert sum(len(part.words) for part in parts) == count * length
    assert sorted(s for part in parts for s in sentences_of(part)) == sorted(sentences)
    shares = [part.tokens / (length * len(sentences)) for part in parts]
    assert shares == pytest.approx([0.8, 0.1, 0.1], abs=0.05)


def test_copies_stay_together_in_continuous_text():
    corpus = wordclust.read_corpus(with_copies(numbered(500, 12), "shuffled"), continuous=True)
    parts = wordclust.split_corpus(corpus)
    assert sum(len(part.words) for part in parts) == 500 * 12
    assert sum(part.tokens for part in parts) == corpus.tokens


@pytest.mark.parametrize("continuous", [False, True])
def test_a_copied_document_follows_its_original(continuous, tmp_path):
    sentences = numbered(200)
    for number in range(40):
        first = 5 * (3 if number == 28 else number)
        (tmp_path / f"{number:02}").write_text(as_text(sentences[first : first + 5]))
    train, dev, test = wordclust.split_corpus(
        wordclust.read_corpus(tmp_path, continuous=continuous)
    )
    assert (train.tokens, dev.tokens, test.tokens) == (33 * 25, 3 * 25, 4 * 25)
    assert not set(train.words) & set(dev.words)


def test_a_text_of_one_line_over_and_over_is_split_with_a_notice(caplog):
    parts = wordclust.split_corpus(wordclust.read_corpus([["go", "up"]] * 100))
    assert [part.tokens for part in parts] == [160, 20, 20]
    assert "the held-out text is not new text" in caplog.text


def test_repeated_lines_leave_the_classes_their_gain(brown_folder):
    train, dev, test = (
        list(wordclust.read_corpus(brown_folder / f"brown.{part}.txt"))
        for part in ("train", "dev", "test")
    )
    text = wordclust.read_corpus(with_copies(train[::12], "shuffled"))
    held, given = (
        wordclust.train_model(text, each).evaluate(test[::4])["interpolated"].perplexity
        for each in (None, wordclust.read_corpus(dev[::4]))
    )
    assert held == pytest.approx(given, rel=0.03)


def test_dev_or_test_text_that_was_trained_on_gets_a_notice(cli, tmp_path):
    for name, sentences in ("train", numbered(50)), ("dev", numbered(70)[40:]), ("new", [["0.1"]]):
        (tmp_path / name).write_text(as_text(sentences))
    lm = "lm", tmp_path / "train", "--sizes", "3"
    said = cli(*lm, "--dev", tmp_path / "dev", "--test", tmp_path / "train").err
    assert "33% of the dev text is sentences that the training text also has" in said
    assert "100% of the test text" in said
    assert "also has" not in cli(*lm, "--dev", tmp_path / "new", "--test", tmp_path / "new").err
