import numpy as np
import pytest

import wordclust
from wordclust.classes import spelling
from wordclust.classes.spelling import Spelling, signatures
from wordclust.cluster.exchange.prior import NO_TRAIT

WORDS = {
    "verb": "walking running singing eating going being seeing",
    "number": "12 345 6789 10 2024 77",
    "name": "Oslo Paris Lima Quito Rome Ζεύς Москва",
}


@pytest.fixture
def read(tmp_path):
    def read_classes(more="", lowercase=False):
        rows = "".join(f"{w}\t{name}\n" for name in WORDS for w in WORDS[name].split())
        (tmp_path / "classes").write_text((rows.lower() if lowercase else rows) + more, "utf-8")
        return wordclust.read_classes(tmp_path / "classes")

    return read_classes


@pytest.mark.parametrize(
    ("word", "signature"),
    [
        ("McCoy's", ("AaAa", "oy's")),
        ("1,200.50", ("0,0.", "0.00")),
        ("I", ("A", " i")),
        ("...", (".", " ...")),
        ("ΟΔΌΣ", ("A", "οδόσ")),
        ("İZ", ("A", " iz")),
        ("हिन्दी", ("a", "न्दी")),
        ("٢٠٢٤", ("0", "0000")),
        ("東京", ("a", " 東京")),
        ("", ("", " ")),
    ],
)
def test_signatures(word, signature):
    assert list(signatures(["before", word, "after"]))[1] == signature


def test_any_tools_classes_guess_by_spelling(read):
    classes = read()
    for new, old in [("flying", "going"), ("31415", "12"), ("Bern", "Oslo"), ("Київ", "Oslo")]:
        assert classes.lookup(new) == classes[old]
    assert all(classes.lookup(word) == label for word, label in classes.items())


def test_the_form_as_read_comes_first_and_then_unk(read):
    assert read("ring\tname\n", lowercase=True).lookup("RING") == read()["Oslo"]
    assert read("café\tnumber\n").lookup("cafe\u0301") == read()["12"]
    assert read("Eating\tname\n").lookup("Eating") == read()["Oslo"]
    assert read("ring\tname\n<S>\tverb\n", lowercase=True).lookup("RING") == read()["Oslo"]
    assert read("<UNK>\tnumber\n").lookup("flying") == read()["12"]
    assert read("<unk>\tnumber\n").lookup("flying") == read()["12"]


def test_recorded_settings_beat_the_look_of_the_words():
    sentences = [["a", "xs"], ["a", "ys"], ["a", "zs"], ["a", "<unk>"]]
    for lowercase, like in ((True, "a"), (False, "<unk>")):
        classes = wordclust.cluster_words(wordclust.read_corpus(sentences, lowercase=lowercase), 2)
        assert classes.lookup("A") == classes[like]
        assert classes["a"] != classes["<unk>"]


@pytest.mark.parametrize(
    "word", ["", " ", "a\nb", "\0", "\ud800", "x" * 10_000, "👩‍👩‍👧"], ids=ascii
)
def test_any_string_gets_a_class(read, word):
    assert read().lookup(word) in range(3)


def test_a_missing_word_is_a_key_error_that_names_lookup(read):
    with pytest.raises(KeyError, match="lookup") as raised:
        read()["flying"]
    assert raised.value.args == ("flying",)
    assert "flying" not in read()
    assert read().get("flying") is None


def test_the_tables_do_not_grow_with_the_words(monkeypatch):
    monkeypatch.setattr(spelling, "_MOST_TRAITS", 50)
    letters = np.random.default_rng(0).choice(list("abcdef"), (5000, 6))
    traits = Spelling(list({"".join(row) for row in letters})).traits
    assert 40 < len(traits.pseudo_counts) <= 51


@pytest.mark.parametrize("seed", range(5))
def test_a_words_traits_are_those_that_enough_words_share(seed):
    rng = np.random.default_rng(seed)
    words = sorted({"".join(rng.choice(list("abB1-é"), rng.integers(1, 7))) for _ in range(300)})
    features = [
        [shape, *(ending[-size:] if size <= len(ending) else None for size in range(1, 5))]
        for shape, ending in signatures(words)
    ]
    found = Spelling(words).traits.of_word
    for numbers, column in zip(found.T.tolist(), zip(*features, strict=True), strict=True):
        for number, feature in zip(numbers, column, strict=True):
            sharing = column.count(feature) if feature else 0
            assert (numbers.count(number) == sharing) if sharing >= 3 else number == NO_TRAIT
