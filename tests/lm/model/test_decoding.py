from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest
from support import random_sentences, toy_sentences

import wordclust

TRAIN, DEV = random_sentences(0, 300, 500), random_sentences(1, 300, 100)
TEST = [*random_sentences(2, 400, 25), ["New", "w0", "x-1", "w1", "w0"]]
KINDS = {
    "mixture": ({}, {}),
    "word": ({}, {"sizes": []}),
    "unigrams": ({}, {"sizes": [4], "order": 1}),
    "short classes": ({}, {"sizes": [4, 9], "order": 4, "class_order": 2}),
    "with unk": ({"min_count": 2}, {"sizes": [4, 9]}),
}


@pytest.fixture(scope="module", params=KINDS)
def model(request):
    reading, options = KINDS[request.param]
    texts = wordclust.read_corpus(TRAIN, **reading), wordclust.read_corpus(DEV)
    return wordclust.train_model(*texts, **options)


def steps(model, words, bos=True):
    state = model.start(bos)
    for word in words:
        score, state = model.step(state, word)
        yield score, state


def test_every_way_of_scoring_agrees(model):
    for words, sentence in zip(TEST, model.score_sentences(TEST), strict=True):
        scores, _, unseen = zip(*model.full_scores(words), strict=True)
        assert model.score(" ".join(words)) == pytest.approx(sentence.log10_probability)
        assert (sum(scores), sum(unseen)) == pytest.approx((model.score(words), sentence.oov))
        assert [score for score, _ in steps(model, [*words, "</s>"])] == pytest.approx(scores)
        for place, word in enumerate([*words, "</s>"]):
            following = dict(model.next_words(words[:place], top=None))
            assert sum(following.values()) == pytest.approx(1)
            assert np.log10(following[word if word in model else "<unk>"]) == pytest.approx(
                scores[place]
            )
        fragment = model.score(words, bos=False, eos=False)
        assert sum(score for score, _ in steps(model, words, bos=False)) == pytest.approx(fragment)
    table = model.evaluate(TEST)
    mean = sum(map(model.score, TEST)) / table.tokens
    assert table["interpolated"].perplexity_with_oov == pytest.approx(10**-mean)


def test_states_forget_what_no_model_can_use(model):
    ending = ["w3", "w0", "w1", "w0", "w2"][: model.order - 1]
    states = {[*steps(model, [first, *ending])][-1][1] for first in ("w0", "w9", "new")}
    assert len(states) == 1
    assert model.step(states.pop(), "</s>")[1] == model.start()


def test_markers_and_empty_sentences(model):
    assert model.score("<s> w0 w1 </s>", bos=False, eos=False) == model.score("w0 w1")
    assert model.score("<s> w0 w1 </s>") == model.score("w0 w1")
    two = model.score("w0") + model.score("w1")
    for marked in ("w0 </s> <s> w1", "w0 <s> w1", "w0 </s> w1"):
        assert model.score(marked) == pytest.approx(two)
        assert sum(
            each.log10_probability for each in model.score_sentences([marked.split()])
        ) == pytest.approx(two)
    assert model.score("") == pytest.approx(model.step(model.start(), "</s>")[0])
    assert model.score([], eos=False) == 0


def test_next_words_are_ranked_and_complete_a_prefix(model):
    everything = [each for each in model.next_words("w0 w1", top=None) if each.word != "<unk>"]
    assert everything == sorted(everything, key=lambda each: -each.probability)
    assert model.next_words(["w0", "w1"]) == everything[:10]
    expected = [each for each in everything if each.word.startswith("w2")]
    assert model.next_words("w0 w1", 4, prefix="w2") == expected[:4]
    assert model.next_words("w0 w1", prefix="zz") == []


def test_threads_can_share_a_model(model):
    def ask(words):
        return model.score(words), [*steps(model, words)], model.next_words(words)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, TEST * 4)) == list(map(ask, TEST)) * 4


@pytest.mark.parametrize("state", [None, [0], ("w0",), (10**9,), (-5,)])
def test_a_state_from_elsewhere_is_refused(model, state):
    with pytest.raises(wordclust.InputError, match="start or step"):
        model.step(state, "w0")


def test_strings_are_read_as_the_training_text_was(toy_file):
    corpus = wordclust.read_corpus(toy_file, tokenize=True, lowercase=True)
    model = wordclust.train_model(corpus, sizes=[])
    assert model.score("The boat. A\nGull!") == model.score(["the", "Boat", ".", "a", "gull", "!"])
    assert model.step(model.start(), "THE") == model.step(model.start(), "the")
    assert model.next_words("The", 1, prefix="GU")[0].word == "gull"
    assert "Boat" in model


@pytest.mark.parametrize("min_count", [1, 2])
@pytest.mark.parametrize("order", [2, 3, 5])
def test_a_word_model_answers_as_kenlm_does(order, min_count, tmp_path):
    kenlm = pytest.importorskip("kenlm", reason="needs the kenlm extra")
    corpus = wordclust.read_corpus(TRAIN + toy_sentences(30), min_count=min_count)
    ours = wordclust.train_model(corpus, sizes=[], order=order)
    wordclust.write_arpa(ours, tmp_path / "model.arpa")
    theirs = kenlm.Model(str(tmp_path / "model.arpa"))
    assert ours.order == theirs.order
    for word in ("w0", "new", "<unk>", "<s>", "</s>"):
        assert (word in ours) == (word in theirs)
    for words, bos, eos in product([*TEST, *TRAIN[:9], []], (True, False), (True, False)):
        asked = " ".join(words), bos, eos
        assert ours.score(*asked) == pytest.approx(theirs.score(*asked), abs=1e-4)
        for found, expected in zip(
            ours.full_scores(*asked), theirs.full_scores(*asked), strict=True
        ):
            assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    "text", ["a </s> </s> boat", "</s> a boat", "a <s> </s> <s> boat </s> </s>"]
)
def test_markers_end_one_sentence_however_many_they_are(text, toy):
    model = wordclust.train_model(toy, sizes=[])
    whole = sum(each.log10_probability for each in model.score_sentences([text.split()]))
    assert model.score(text) == pytest.approx(whole)


@pytest.mark.parametrize(("word", "prefix"), [("don’t", "don'"), ("don't", "don’"), ("όσος", "ΌΣ")])
def test_a_prefix_matches_any_form_of_its_letters(word, prefix):
    model = wordclust.train_model(wordclust.read_corpus([[word, "go"]], lowercase=True), sizes=[])
    assert [each.word for each in model.next_words("", prefix=prefix)] == [word]


def test_one_model_of_the_mixture_can_be_named(toy):
    model = wordclust.train_model(toy, cache=True).adapted("the old boat")
    alone = wordclust.train_model(toy, sizes=[])
    assert model.score("a gull", model="word") == pytest.approx(alone.score("a gull"))
    assert dict(model.next_words("a", model="word")) == pytest.approx(dict(alone.next_words("a")))
    for name in [*model.weights, "static"]:
        following = dict(model.next_words("a", None, model=name))
        assert sum(following.values()) == pytest.approx(1)
        assert 10 ** list(model.full_scores("a gull", model=name))[1][0] == pytest.approx(
            following["gull"]
        )
    with pytest.raises(wordclust.InputError, match="unknown model"):
        model.score("a", model="words")


def test_a_typo_seldom_beats_the_word(brown_train, brown_folder):
    dev = wordclust.read_corpus(brown_folder / "brown.dev.txt")
    model = wordclust.train_model(brown_train, dev, sizes=[50])
    assert model.score("the nominating ballot .") > model.score("the nominating bqxallot .")
    wins = [
        model.score([*words[:2], "qx" + words[2], *words[3:]]) > model.score(words)
        for words in dev
        if len(words) > 3 and words[2] in model
    ]
    assert sum(wins) < 0.003 * len(wins)
