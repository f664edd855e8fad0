"""The corpus, the line reader and `split_lines` all get the same tokens from a text."""

import pytest

from wordclust.text.corpus.corpus import read_documents
from wordclust.text.reading import Reading
from wordclust.text.sources.documents import Text
from wordclust.text.stream.lines import LineReader
from wordclust.text.tokens import split_lines

LINES = ["The boat’s net, Mr. Gull!", "", "cafe\u0301\xa0au\tlait. Two\x1cmore", " \ufeff", "end"]


@pytest.mark.parametrize("tokenize", [False, True])
@pytest.mark.parametrize("lowercase", [False, True])
def test_the_three_readers_agree(tokenize, lowercase):
    reading = Reading(tokenize=tokenize, lowercase=lowercase, parallel=True)
    text, expected = Text("\n".join(LINES)), split_lines(LINES, reading)
    assert [bool(tokens) for tokens in expected] == [True, False, True, False, True]
    assert list(read_documents([text], reading)) == list(filter(None, expected))
    words, found = ["\n"], []
    for stretch in LineReader(reading).stretches(text):
        words += stretch.new_words
        found += [words[number] for number in stretch.numbers]
    assert found == [token for tokens in expected for token in (*tokens, "\n")]


def test_any_string_is_one_sentence():
    lines = ["a\nb\r\n", "", "half\udc80 pair"]
    assert split_lines(lines, Reading()) == [["a", "b"], [], ["half\udc80", "pair"]]
    assert split_lines([], Reading()) == []
