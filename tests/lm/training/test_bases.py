"""Mixtures that start from other people's models."""

import numpy as np
import pytest
from arpa_support import assert_is_consistent, random_model, read_arpa, saved, sentence_scores
from support import as_text, random_sentences, toy_sentences

import wordclust
from wordclust import read_corpus, train_model


def shifted(seed, first, sentences):
    """Text over 30 words from the `first` on, so that vocabularies overlap only in part."""
    text = random_sentences(seed, 30, sentences)
    return [[f"w{int(word[1:]) + first}" for word in words] for words in text]


TEXT, DEV, TEST = shifted(0, 10, 80), shifted(1, 8, 80), [*shifted(2, 5, 3), ["w3", "new", "w38"]]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bases")
    return [
        saved(random_model(order, order, shifted(order, first, 90), kept=0.8), folder / f"{order}")
        for order, first in ((3, 0), (2, 4), (1, 2), (5, 6))
    ]


@pytest.mark.parametrize("chosen", [[0], [2], [0, 1], [3, 2]], ids=str)
@pytest.mark.parametrize("sizes", [[], [4], "auto"], ids=str)
@pytest.mark.parametrize(("text", "dev"), [(None, None), (None, DEV), (TEXT, None)], ids="abc")
def test_a_mixture_sums_to_one_and_can_be_saved(text, dev, sizes, chosen, files, tmp_path):
    texts = [each and read_corpus(each) for each in (text, dev)]
    model = train_model(*texts, base=[files[each] for each in chosen], sizes=sizes)
    assert_is_consistent(model, TEST)
    wordclust.save_model(model, tmp_path / "model.npz")
    assert wordclust.load_model(tmp_path / "model.npz").evaluate(TEST) == model.evaluate(TEST)


def test_caches_and_a_whole_mixture_as_the_base(files, tmp_path):
    inner = train_model(read_corpus(shifted(5, 0, 90)), base=files[1])
    model = train_model(read_corpus(TEXT), base=[inner, files[0]], cache=True)
    assert_is_consistent(model.adapted(TEXT[:9]), [words[:1] for words in TEST] + TEST[:3])
    known = [["w4", "w77", "w6"], ["w38", "w5"]]
    for words in known:  # a word that it lacks is still a history by its ending
        ours = list(model.full_scores(words, model="base:1"))
        assert ours[-2][0] == pytest.approx(list(inner.full_scores(words))[-2][0])
    wordclust.save_model(model, tmp_path / "model.npz")
    assert wordclust.load_model(tmp_path / "model.npz").evaluate(TEST) == model.evaluate(TEST)


def test_fixed_weights_give_the_plain_sum_with_unk_shared_out(files, tmp_path):
    wordclust.write_arpa(train_model(read_corpus(TEXT), sizes=[]), tmp_path / "own")
    parts = [read_arpa(path) for path in (tmp_path / "own", *files[:2])]
    model = train_model(read_corpus(TEXT), base=files[:2], weights=[0.5, 0.3, 0.2])
    assert model.weights == {"word": 0.5, "base:1": 0.3, "base:2": 0.2}
    for words in TEST:
        expected = 0
        for ngrams, weight in zip(parts, model.weights.values(), strict=True):
            lacking = sum((word,) not in ngrams for word in model.words)
            shares = [1 if (word,) in ngrams else 1 / (lacking + 1) for word in [*words, "</s>"]]
            expected += weight * 10 ** np.array(sentence_scores(ngrams, words)) * shares
        assert [10**score for score, _, _ in model.full_scores(words)] == pytest.approx(
            expected, 1e-5
        )


def test_classes_improve_a_file_with_or_without_dev_text(tmp_path, cli):
    paths = [tmp_path / name for name in ("train", "dev", "test")]
    for seed, (path, size) in enumerate(zip(paths, (40, 100, 100), strict=True)):
        path.write_text(as_text(toy_sentences(size, seed)))
    assert cli("lm", paths[0], "--arpa", tmp_path / "a").status == 0
    command = "lm", "--base", tmp_path / "a", "--test", paths[2], "--json"
    plain, fitted = cli(*command), cli(*command, "--dev", paths[1])
    assert "add --dev" in plain.err
    assert "add --dev" not in fitted.err
    base, *_, usual = plain.json["models"]
    assert base["name"] == "base"
    assert fitted.json["models"][-1]["perplexity"] < usual["perplexity"] < 0.97 * base["perplexity"]


def test_the_table_says_which_tokens_a_model_lacks(files, tmp_path, cli):
    (text := tmp_path / "text").write_text(as_text(TEXT))
    (test := tmp_path / "test").write_text("w0 w1 w12 w31 new\n")
    command = "lm", text, "--base", files[0], "--weights", "0.5,0.5", "--test", test
    assert "any model knows. Of these, word lacks 2, base lacks 1" in cli(*command).out
    table = cli(*command, "--json").json
    assert (table["oov"], table["lacking"]) == (1, {"word": 2, "base": 1})


@pytest.mark.parametrize(
    ("of_model", "of_text", "said"),
    [
        (str.upper, str, "the model is in capitals"),
        (str, str.title, "add --lowercase"),
        (str, lambda text: text.replace(" .", ".").replace(" !", "!"), "add --tokenize"),
        (lambda text: text.replace(".", "").replace("!", ""), str, "the model lacks punctuation"),
        (str, lambda text: text.replace("e", "e@@ "), "tokenise the text as"),
    ],
)
def test_a_text_that_does_not_fit_gets_a_cause_and_a_remedy(of_model, of_text, said, tmp_path, cli):
    text = as_text(toy_sentences(60))
    (tmp_path / "theirs").write_text(of_model(text))
    (tmp_path / "ours").write_text(of_text(text))
    cli("lm", tmp_path / "theirs", "--arpa", arpa := tmp_path / "a")
    adapted = cli("lm", tmp_path / "ours", "--base", arpa, "--sizes", "none", "-o", tmp_path / "m")
    for outcome in (adapted, cli("perplexity", arpa, tmp_path / "ours")):
        assert [line for line in outcome.err.splitlines() if "unseen" in line and said in line]


def test_unk_is_no_word_where_it_stands_for_different_ones(files):
    model = train_model(read_corpus(TEXT, min_count=5), base=files[0])
    assert not model.evaluate(TEST).models_unknown
    assert_is_consistent(model, TEST)


def test_flags_say_how_a_model_with_no_text_reads(files, tmp_path, cli):
    assert cli("lm", "--base", files[0], "--lowercase", "-o", tmp_path / "m").status == 0
    assert "W3" in wordclust.load_model(tmp_path / "m")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--weights 0.5,0.5", "one number for each word model, in this order: base"),
        ("--weights 0.5,0.4", "sum to 1, not 0.5, 0.4"),
        ("--weights 1.5,-0.5", "from 0 to 1"),
        ("--weights nan", "from 0 to 1"),
        ("--weights 1 --sizes 5", "word models alone"),
        ("--cache", "add --dev"),
        ("--sizes 999", "cannot make 999 classes"),
        ("--base absent.arpa", "absent.arpa"),
    ],
)
def test_mistakes_get_one_line(flags, said, files, tmp_path, cli):
    assert said in cli("lm", "--base", files[0], *flags.split(), "-o", tmp_path / "m").refusal


def test_it_needs_something_to_start_from_and_never_writes_over_a_base(files, cli):
    assert "--base" in cli("lm", "-o", "model.npz").refusal
    assert "input" in cli("lm", "--base", files[0], "--mixed-arpa", files[0]).refusal
    with pytest.raises(wordclust.InputError, match="base must be a path"):
        train_model(base=3)


def test_words_that_a_base_with_no_unk_lacks_do_not_swell_the_gain(tmp_path, cli):
    (base := tmp_path / "base").write_text(
        "\\data\\\nngram 1=3\n\n\\1-grams:\n-99 <s>\n-0.30103 </s>\n-0.30103 a\n\n\\end\\\n"
    )
    (text := tmp_path / "text").write_text("b c d\n")
    (test := tmp_path / "test").write_text("a b\n")
    model = train_model(read_corpus(text), base=base, weights=[0.5, 0.5])

    def without_b(scorer):
        a, _, end = (score for score, _, _ in scorer.full_scores("a b"))
        return 10 ** -((a + end) / 2)

    mixed = without_b(model)
    assert model.evaluate(test).gain == pytest.approx(1 - mixed / 2, abs=1e-5)
    options = "--base", base, "--weights", "0.5,0.5", "--mixed-arpa", tmp_path / "mixed"
    said = cli("lm", text, *options, "--test", test).out
    assert "on the tokens that base knows" in said
    written = without_b(wordclust.load_model(tmp_path / "mixed"))
    assert f"from 2.0 to {mixed:.1f}. The mixed ARPA file has {written:.1f}." in said
