import numpy as np
import pytest
from support import TOY_CLASSES, as_text, random_sentences, toy_tagged

import wordclust

# "net" also stands for a third of the adjectives.
TAGGED = [
    [
        ("net", tag) if tag == "adjective" and (at + number) % 3 == 0 else (word, tag)
        for at, (word, tag) in enumerate(pairs)
    ]
    for number, pairs in enumerate(toy_tagged(500))
]
SENTENCES = [[word for word, _ in pairs] for pairs in TAGGED]


@pytest.fixture(scope="module")
def text():
    return wordclust.read_corpus(SENTENCES)


@pytest.fixture(scope="module")
def classes(toy):
    return wordclust.cluster_words(toy, 5)


def test_an_ambiguous_word_has_a_use_for_each_tag(text, classes):
    adjective, noun = wordclust.word_uses(text, "net", classes)
    assert ("old" in adjective.like, "boat" in noun.like) == (True, True)
    for use, tag in ((adjective, "adjective"), (noun, "noun")):
        assert {TAGGED[sentence][at] for sentence, at in use.places} == {("net", tag)}
    (only,) = wordclust.word_uses(text, "boat", classes)
    assert (only.share, "boat" in only.like) == (1, False)


@pytest.mark.parametrize("k", [1, 4, 25])
@pytest.mark.parametrize("seed", range(3))
def test_every_token_is_in_one_use(seed, k):
    sentences = random_sentences(seed, 30, 200)
    text = wordclust.read_corpus(sentences, min_count=4, continuous=False)
    classes = wordclust.cluster_words(wordclust.read_corpus(sentences[:150]), k)
    for phrase in (["w0"], ["w3"], ["w29"], ["w0", "w0"]):
        uses = wordclust.word_uses(text, " ".join(phrase), classes)
        expected = [
            (number, at)
            for number, words in enumerate(sentences)
            for at in range(len(words))
            if words[at : at + len(phrase)] == phrase
        ]
        assert sorted(place for use in uses for place in use.places) == expected
        shares = [use.share for use in uses]
        assert shares == sorted(shares, reverse=True)[:4]
        assert shares == pytest.approx([len(use.places) / len(expected) for use in uses])


def test_the_command_shows_lines_as_they_were_written(tmp_path, cli):
    (path := tmp_path / "text").write_text(as_text(SENTENCES).title().replace("Old", "\x1b[1m"))
    found = cli("uses", path, "NET", "--lowercase", "--examples", 2, "--json").json
    assert found["count"] == sum(words.count("net") for words in SENTENCES)
    assert all(len(use["examples"]) == 2 and " Net " in use["examples"][0] for use in found["uses"])
    shown = cli("uses", path, "Net", "--examples", 40).out
    assert len({line.index("  Net  ") for line in shown.splitlines() if "  Net  " in line}) == 1
    assert "\x1b" not in shown
    assert "it has 'Net'" in cli("uses", path, "net").refusal
    assert "phrase 'The The' is not in" in cli("uses", path, "The The").refusal
    assert "at least 0" in cli("uses", path, "Net", "--examples", -1).refusal


def test_her_has_two_uses_in_brown(brown_train):
    possessive, pronoun = wordclust.word_uses(
        brown_train, "her", wordclust.cluster_words(brown_train)
    )
    assert ("his" in possessive.like, "him" in pronoun.like) == (True, True)
    assert np.isclose(pronoun.share, 0.36, atol=0.06)  # by the corpus's own tags


def test_a_use_is_described_by_its_neighbours_and_by_common_words_only(tmp_path, cli):
    stray = [["the", "zither", "sees", "a", "boat", "."]] * 2
    (path := tmp_path / "text").write_text(as_text(SENTENCES + stray))
    labels = {word: tag for pairs in toy_tagged() for word, tag in pairs}
    labels |= {"boat": "own", "zither": "own"}
    (listed := tmp_path / "classes.tsv").write_text(
        "".join(map("{}\t{}\n".format, labels, labels.values()))
    )
    adjective, noun = cli("uses", path, "net", "--classes", listed, "--json").json["uses"]
    assert set(adjective["left"]) == set(TOY_CLASSES["determiner"])
    assert set(adjective["right"]) < set(TOY_CLASSES["noun"])
    assert "." in noun["right"]
    shown = cli("uses", path, "boat", "--classes", listed, "--examples", 0).out
    assert ("not a sense" in shown, "follows:" in shown, "zither" in shown) == (True, True, False)
    assert "(sentence end)" in cli("uses", path, ".", "--classes", listed).out
