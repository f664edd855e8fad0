from itertools import groupby

import pytest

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
