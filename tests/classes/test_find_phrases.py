"""Finding the runs of words that stick together."""

from math import log

import numpy as np
import pytest
from support import as_text

import wordclust


def noise(seed, planted=()):
    """Independent words, with each planted run put into 30 sentences."""
    rng = np.random.default_rng(seed)
    weights = 1 / np.arange(1, 601)
    words = [a + b for a in "abcdefghijklmnopqrstuvwxy" for b in "abcdefghijklmnopqrstuvwx"]
    sentences = rng.choice(words, (5000, 10), p=weights / weights.sum()).tolist()
    for number, run in enumerate(planted):
        for sentence in sentences[30 * number : 30 * number + 30]:
            sentence[5:5] = run.split()
    return sentences


def found_in(sentences):
    return {each.text: each for each in wordclust.find_phrases(wordclust.read_corpus(sentences))}


@pytest.mark.parametrize("seed", range(3))
def test_independent_words_have_no_phrase(seed):
    assert found_in(noise(seed)) == {}


def test_planted_phrases_are_found_whole_and_their_fragments_are_not():
    planted = ["new york", "world war ii", "kohlberg kravis roberts co"]
    found = found_in(noise(0, planted))
    assert {text: each.count for text, each in found.items()} == dict.fromkeys(planted, 30)


def test_a_part_is_counted_only_where_it_stands_alone():
    found = found_in(noise(0, ["new york", "new york stock exchange"]))
    assert (found["new york"].count, found["new york stock exchange"].count) == (30, 30)


def test_no_phrase_holds_punctuation_or_a_sentence_end():
    sentences = noise(0, ["paris , texas"])
    assert found_in([*sentences, *[["hong"], ["kong"]] * 30]) == {}


def test_a_pairs_score_is_its_normalised_mutual_information():
    sentences = noise(0, ["hong kong", "hong", "kong", "kong"])
    tokens = sum(map(len, sentences))
    expected = log(30 * tokens / (60 * 90)) / log(tokens / 30)
    assert found_in(sentences)["hong kong"].score == pytest.approx(expected)


def test_the_commands_file_is_read_back_even_if_a_word_looks_like_a_formula(cli, write):
    text, listed = write("text", as_text(noise(0, ["=sum hong", "new york"]))), write("p.tsv", "")
    assert cli("phrases", text, "-o", listed).status == 0
    assert listed.read_text("utf-8").startswith("'=sum hong\t30\t1.000\n")
    assert {"=sum_hong", "new_york"} < set(wordclust.read_corpus(text, phrases=listed).words)


def test_brown_has_its_names_and_its_compound_prepositions(brown_train):
    ranked = [each.text for each in wordclust.find_phrases(brown_train, top=None)]
    assert {"new york", "united states", "supreme court"} < set(ranked[:500])
    assert "in spite of" in ranked
    assert not {"spite of", "the united", "the united states"} & set(ranked)
