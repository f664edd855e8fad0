import inspect

import wordclust


def test_a_dotted_capital_i_becomes_a_plain_one():
    assert wordclust.read_corpus([["İyi", "gün"], ["iyi", "gün"]], lowercase=True).words == [
        "iyi",
        "gün",
    ]


def test_the_listed_options_are_the_keywords_of_read_corpus():
    keywords = set(inspect.signature(wordclust.read_corpus).parameters) - {"source"}
    assert set(wordclust.ReadingOptions.__annotations__) == keywords


def test_read_counts_still_takes_verbatim(tmp_path):
    (path := tmp_path / "text").write_text("<s> a\xa0b\n", "utf-8")
    assert wordclust.read_counts(path, verbatim=True).words == ["<s>", "a\xa0b"]
    assert wordclust.read_counts(path).words == ["a", "b"]


def test_the_words_of_a_given_vocabulary_keep_its_order():
    corpus = wordclust.read_corpus([["c", "c", "c", "a", "a", "b"]], vocab=["b", "a"])
    assert corpus.words == ["b", "a", "<unk>"]
