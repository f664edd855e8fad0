import pytest

import wordclust
from wordclust import InputError


def test_unk_in_the_text_is_the_unknown_word():
    counts = wordclust.read_counts([["a", "<unk>", "a", "rare"], ["<unk>"]], min_count=2)
    assert (counts.words, counts.vocabulary.counts.tolist()) == (["<unk>", "a"], [3, 2])


def test_a_vocabulary_file_fixes_the_words_and_their_order(tmp_path):
    (path := tmp_path / "vocab").write_bytes("C\r\nabsent \r\n\r\n<s>\r\nÉ\r\nc".encode("utf-16"))
    corpus = wordclust.read_corpus([["é", "b", "c", "É", "d"]], vocab=path, lowercase=True)
    assert corpus.words == ["c", "absent", "é", "<unk>"]
    assert corpus.vocabulary.counts.tolist() == [1, 0, 2, 2]


def test_a_utf8_vocabulary_serves_text_in_a_code_page(tmp_path):
    (tmp_path / "text").write_text("café noir", "cp1252")
    (tmp_path / "vocab").write_text("noir\ncafé", "utf-8")
    corpus = wordclust.read_corpus(tmp_path / "text", vocab=tmp_path / "vocab", encoding="cp1252")
    assert corpus.words == ["noir", "café"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"min_count": 0}, "min_count must be at least 1"),
        ({"min_count": 9}, "lower min_count"),
        ({"vocab": ["z"]}, "check vocab"),
        ({"vocab": ["a"], "max_vocab": 1}, "leave out"),
    ],
)
def test_vocabulary_options_that_leave_nothing(options, message):
    with pytest.raises(InputError, match=message):
        wordclust.read_counts([["a", "b"]], **options).words  # noqa: B018
