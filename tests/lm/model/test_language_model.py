from collections import Counter

import numpy as np
import pytest
from support import random_sentences, toy_sentences

import wordclust
from wordclust.lm.mixture import mixture
from wordclust.lm.ngram.store import CLASSES
from wordclust.lm.training.weights.constant import fit_constant_weights
from wordclust.views.summaries import gain_sentence

TRAIN, DEV, TEST = (random_sentences(seed, 600, n) for seed, n in enumerate((500, 100, 100)))


def by_model(model, stream):
    names = [*model.weights, "interpolated"]
    return {name: model.probabilities(stream.astype(np.int32), name) for name in names}


def train(sentences=TRAIN, reading=(), **options):
    corpus = wordclust.read_corpus(sentences, **dict(reading))
    return wordclust.train_model(corpus, wordclust.read_corpus(DEV), **options)


@pytest.fixture(scope="module")
def model():
    return train()


@pytest.mark.parametrize(
    "history", [[], ["w0"], TRAIN[3], ["w5", "w599", "w7"], ["w1", "new7"], ["?"]]
)
@pytest.mark.parametrize("reading", [{}, {"min_count": 2}])
def test_every_model_sums_to_one(history, reading):
    some = wordclust.cluster_words(wordclust.read_corpus(TRAIN[:40]), 4)  # which lacks many words
    model = train(reading=reading, classes=some, sizes="auto")
    symbols = model.symbols
    prefix = symbols.encode(wordclust.read_corpus([[*history, "w0"]]))[:-2]
    stream = np.concatenate([[*prefix, symbol] for symbol in range(len(symbols))])
    for name, probabilities in by_model(model, stream).items():
        assert probabilities[len(prefix) - 1 :: len(prefix) + 1].sum() == pytest.approx(1), name


def test_a_new_word_is_as_likely_as_unk_whatever_its_ending(model):
    assert model.symbols.endings
    stream = model.symbols.encode(
        wordclust.read_corpus([["w0", "w1", "new7"], ["w0", "w1", "<unk>"]])
    )
    assert stream[3] != stream[7]
    for probabilities in by_model(model, stream).values():
        assert probabilities[2] == pytest.approx(probabilities[6])


def test_the_class_model_is_a_class_ngram_times_the_share_of_the_class():
    """But for the classes' share of what `<unk>` no longer takes as a class of its own."""
    corpus = wordclust.read_corpus(TRAIN)
    classes = wordclust.cluster_words(corpus, 8)
    known = [words for words in TEST if all(word in classes for word in words)]
    as_classes = lambda sentences: [[f"c{classes[w]}" for w in words] for words in sentences]  # noqa: E731
    over_classes = wordclust.train_model(wordclust.read_corpus(as_classes(TRAIN)), sizes=[])
    counts = Counter(word for words in TRAIN for word in words)
    totals = [sum(counts[word] for word in classes.members(label)) for label in range(8)]
    expected = [
        score.log10_probability + sum(np.log10(counts[w] / totals[classes[w]]) for w in words)
        for words, score in zip(known, over_classes.score_sentences(as_classes(known)), strict=True)
    ]
    found = train(classes=classes).score_sentences(known, model="class:8")
    assert [score.log10_probability for score in found] == pytest.approx(expected, rel=2e-3)


def test_weights_that_follow_the_history_fit_dev_better_than_constant_ones(model):
    stream = model.symbols.encode(wordclust.read_corpus(DEV))
    *each, mixed = np.array(list(by_model(model, stream).values()))[
        :, model.symbols.is_known(stream[1:])
    ]
    assert np.log(mixed).sum() > np.log(fit_constant_weights(np.array(each)) @ each).sum()
    assert sum(model.weights.values()) == pytest.approx(1)


def test_the_table_counts_what_it_says(model):
    table, seen = model.evaluate(TEST), {word for words in TRAIN for word in words} | {None}
    pairs = lambda text: [p for w in text for p in zip([None, *w], [*w, None], strict=True)]  # noqa: E731
    old = set(pairs(TRAIN))
    assert table.tokens == len(pairs(TEST))
    assert table.oov == sum(word not in seen for _, word in pairs(TEST)) > 0
    assert table.unseen_bigrams == sum(p not in old and p[1] in seen for p in pairs(TEST))
    total = sum(score.log10_probability for score in model.score_sentences(TEST))
    assert table["interpolated"].perplexity_with_oov == pytest.approx(10 ** (-total / table.tokens))
    assert table.curve[0] == (0, pytest.approx(table["word"].cross_entropy))


def test_words_that_became_unk_still_count_as_unseen():
    counts = Counter(word for words in TRAIN for word in words)
    table = train(reading={"min_count": 3}, sizes=[5]).evaluate(TEST)
    assert table.oov == sum(counts[word] < 3 for words in TEST for word in words)


def test_listed_words_that_never_occur_leave_the_perplexity_finite():
    vocab = [f"w{i}" for i in range(700)]
    table = train(reading={"vocab": vocab}, sizes=[5]).evaluate([["w650", "w0"], *TEST])
    assert all(np.isfinite(score.perplexity_with_oov) for score in table.models)


def test_scoring_in_pieces_changes_nothing(model, monkeypatch):
    whole = list(model.score_sentences(TEST))
    monkeypatch.setattr(mixture, "_POSITIONS_AT_ONCE", 37)
    assert list(model.score_sentences(TEST)) == whole


@pytest.mark.parametrize(
    "sentence", ["_", "_ w1 w0", "w0 w1 _", "w3 w2 w0 w1 w0 w4 _ new w0 w1 w0 w2 w9"]
)
def test_predict_ranks_by_the_whole_sentence(model, sentence):
    among = ["w0", "w1", "w7", "w30"]
    filled = [sentence.replace("_", word).split() for word in among]
    whole = np.array([10**score.log10_probability for score in model.score_sentences(filled)])
    found = model.predict(sentence, among)
    assert dict(found) == pytest.approx(dict(zip(among, whole / whole.sum(), strict=True)))
    assert found[0].probability == max(dict(found).values())


def test_without_dev_the_ngrams_come_from_all_of_the_text():
    corpus = wordclust.read_corpus(TRAIN)
    model = wordclust.train_model(corpus, sizes=[4, 4, 9])
    assert list(model.weights) == ["word", "class:4", "class:4#2", "class:9"]
    assert model.evaluate(TEST)["word"] == train(sizes=[]).evaluate(TEST)["word"]
    assert (
        model.mixture.components[0].store.models[-1, CLASSES] == 9 + 2
    )  # every word was placed in a class


@pytest.mark.parametrize("sentences", [[["a"] * 12], [["a", "b"]] * 6, toy_sentences(3)])
def test_tiny_texts_work(sentences):
    table = wordclust.train_model(wordclust.read_corpus(sentences)).evaluate([["z", "a"]])
    assert all(1 <= score.perplexity < 1000 for score in table.models)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": 7}, "from 1 to 6"),
        ({"class_order": 0}, "from 1 to 6"),
        ({"sizes": [5000]}, "cannot make 5,000 classes"),
        ({"sizes": [], "method": "brown"}, "apply only to sizes"),
        ({"sizes": [5], "weighting": "log"}, "does not apply to exchange"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(wordclust.InputError, match=message):
        train(**options)


def test_on_brown_classes_lose_alone_and_win_together(brown_train, brown_folder):
    dev = wordclust.read_corpus(brown_folder / "brown.dev.txt")
    model = wordclust.train_model(brown_train, dev, sizes=[200], method="brown")
    table = model.evaluate(brown_folder / "brown.test.txt")
    assert [score.perplexity for score in table.models] == pytest.approx([290.6, 318, 254], abs=1.5)
    assert table.gain > 0.12


def test_classes_know_on_friday_without_having_seen_it(brown_folder):
    lines = (brown_folder / "brown.train.txt").read_text("utf-8").splitlines()
    kept = [line.split() for line in lines if "on friday" not in line]
    assert len(kept) < len(lines)
    dev = wordclust.read_corpus(brown_folder / "brown.dev.txt")
    model = wordclust.train_model(wordclust.read_corpus(kept), dev, sizes=[300, 600], effort=1)
    question = "we meet _ friday", ["in", "at", "of", "on", "to"]
    assert model.predict(*question)[0].word == "on"
    assert model.predict(*question, model="word")[0].word != "on"


def test_a_model_of_a_named_prose_corpus_tokenises_new_text(nltk_data):
    model = wordclust.train_model(wordclust.read_corpus("nltk:udhr/English-Latin1"), sizes=[])
    assert model.predict("Everyone has the right to _, liberty.", top=1)[0].word == "life"


def test_a_continuous_model_does_not_favour_the_last_word_of_its_text():
    corpus = wordclust.read_corpus([*[["a", "b"]] * 20, ["a", "last"]], continuous=True)
    found = dict(wordclust.train_model(corpus, sizes=[], order=2).predict("a _", ["b", "last"]))
    assert found["b"] > 0.9


def test_numpy_arguments_work_and_wrong_kinds_are_named(model):
    assert list(train(sizes=np.array([3, 5])).evaluate(TEST))[1:3] == ["class:3", "class:5"]
    for options in ({"sizes": 20}, {"sizes": "none"}, {"sizes": [0]}, {"classes": "file"}):
        with pytest.raises(wordclust.InputError, match="must be"):
            train(**options)
    with pytest.raises(wordclust.InputError, match="list of strings"):
        model.predict("w0 _", "w1")


def test_weights_are_fitted_on_unk_where_training_has_it():
    """Only the word model knows that <unk> follows `a`: its class also holds the frequent `b`."""
    sentences = [["a", "<unk>"], ["c", "b"], ["c", "b"], ["d", "b"]] * 30
    classes = wordclust.WordClasses.from_dict({"a": 0, "c": 1, "d": 2, "b": 3, "<unk>": 3})
    corpus, dev = wordclust.read_corpus(sentences), wordclust.read_corpus([["a", "<unk>"]] * 50)
    model = wordclust.train_model(corpus, dev, classes=classes)
    assert model.weights["word"] > 0.99
    table = model.evaluate(corpus)
    assert f"at {table['word'].perplexity_with_oov:.1f}. That is with <unk>" in gain_sentence(table)


def test_a_text_that_is_largely_unseen_gets_a_notice(model, caplog):
    model.evaluate(TRAIN)
    assert not caplog.text
    model.evaluate([[word.upper() for word in words] for words in TEST])
    assert "100% of the text's tokens are unseen words: letter case differs" in caplog.text
    model.evaluate([["w0", "qq"]])
    assert "50% of the text's tokens are unseen words, so" in caplog.text


def test_automatic_models_that_earn_no_weight_are_dropped():
    """In a text that recurs word for word, classes have nothing to add."""
    corpus = wordclust.read_corpus(TRAIN * 3)
    assert len(wordclust.train_model(corpus, corpus).weights) < len(train().weights) - 3
