import numpy as np
import pytest
from support import toy_sentences

import wordclust
from wordclust import InputError, WordClasses


def test_classes_from_a_dictionary(toy):
    assert dict(WordClasses.from_dict({"a": 1, "b": np.int64(0), "c": 1})) == {
        "a": 1,
        "b": 0,
        "c": 1,
    }
    named = WordClasses.from_dict({"the": "det", "boat": "noun", "new york": "noun"})
    assert named.members(1) == ["boat", "new_york"]
    assert named.features("boat", prefixes=()) == {"class": "1"}
    assert wordclust.complete_classes(named, toy).features("boat", [1]).keys() == {"prefix1"}


@pytest.mark.parametrize("given", [{}, {"": 0}, {"a": 0, "b": "x"}, {1: 0}, {"a": 0.5}, ["a"]])
def test_a_bad_dictionary_is_refused(given):
    with pytest.raises(InputError):
        WordClasses.from_dict(given)


def test_changing_the_features_of_one_token_changes_no_others(toy):
    classes = wordclust.cluster_words(toy, 5)
    classes.features("boat")["word"] = "boat"
    assert list(classes.features("gull")) == ["prefix4", "prefix6", "prefix10", "prefix20"]


def test_extending_reads_text_as_the_classes_did_and_keeps_lookups():
    classes = wordclust.cluster_words(wordclust.read_corpus(toy_sentences(), lowercase=True), 5)
    text = [*toy_sentences(50, 1), *[["The", "Whale", "sees", "a", "boat", "."]] * 3]
    assert dict(classes.extend(text)) == dict(classes) | {"whale": classes["boat"]}
    assert classes.extend(wordclust.read_corpus(text)) == classes.extend(text)
    assert classes.extend(toy_sentences(3)) == classes


def test_a_corpus_iterates_over_its_sentences(toy):
    assert list(toy) == toy_sentences()
    assert list(wordclust.read_corpus([["a", "b"], ["a"]], min_count=2)) == [["a", "<unk>"], ["a"]]


def test_tokenize():
    assert wordclust.tokenize("Dr. Lee left.\r\n\r\nWhy?", lowercase=True) == [
        ["dr.", "lee", "left", "."],
        ["why", "?"],
    ]
    assert wordclust.tokenize(" \n") == []
