"""What is written from a base is no worse than the base, or a notice says that it is."""

import re

import numpy as np
import pytest
from arpa_support import (
    assert_is_consistent,
    assert_is_sound,
    random_model,
    read_arpa,
    saved,
    sentence_scores,
)
from support import as_text, random_sentences, toy_sentences

import wordclust
from wordclust import read_corpus, train_model


def perplexities(path, sentences):
    """An ARPA file's perplexity without unseen words and with them, by the back-off formula."""
    ngrams = read_arpa(path)
    order = max(map(len, ngrams))
    scores = np.concatenate([sentence_scores(ngrams, words, order) for words in sentences])
    is_known = [(word,) in ngrams for words in sentences for word in [*words, "</s>"]]
    return 10 ** -scores[is_known].mean(), 10 ** -scores.mean()


def kneser_ney(sentences, path, order=3):
    wordclust.write_arpa(train_model(read_corpus(sentences), sizes=[], order=order), path)
    return path


@pytest.fixture(scope="module")
def brown(brown_folder):
    return [list(read_corpus(brown_folder / f"brown.{part}.txt")) for part in ("train", "test")]


UNITS = {
    "characters": lambda words: list("_".join(words)),
    "four symbols": lambda words: ["ACGT"[ord(letter) % 4] for letter in "".join(words)],
    "pairs of letters": lambda words: re.findall("..?", "_".join(words)),
    "words": list,
}


@pytest.mark.parametrize("lines", [100, 2000])
@pytest.mark.parametrize("unit", UNITS)
def test_with_no_text_the_file_is_no_worse(unit, lines, brown, tmp_path, caplog):
    train, test = (list(map(UNITS[unit], part)) for part in (brown[0][:lines], brown[1][:200]))
    base = kneser_ney(train, tmp_path / "base")
    wordclust.write_arpa(train_model(base=base), tmp_path / "out", mixed=True)
    before, after = (np.array(perplexities(path, test)) for path in (base, tmp_path / "out"))
    assert (after < before * (0.98 if unit == "words" else 1.005)).all()
    if unit == "four symbols":
        assert "classes cannot be expected to help" in caplog.text
        assert after == pytest.approx(before, rel=1e-6)


def test_a_few_commands_do_not_make_unseen_words_likely_in_the_file(brown, tmp_path):
    base = saved(
        without(read_arpa(kneser_ney(brown[0][:300], tmp_path / "open")), "<unk>"),
        tmp_path / "base",
    )
    model = train_model(read_corpus([["play", "it"], ["stop"]]), base=base, weights=[0.3, 0.7])
    wordclust.write_arpa(model, tmp_path / "out")
    file = wordclust.load_model(tmp_path / "out")
    assert file.score("play zzzz") == pytest.approx(model.score("play zzzz"), abs=1)


def without(ngrams, *markers):
    return {ngram: logs for ngram, logs in ngrams.items() if not set(markers) & set(ngram)}


@pytest.mark.parametrize("lacked", ["", "<unk>", "</s>", "<s>", "<unk> </s>", "<unk> </s> <s>"])
@pytest.mark.parametrize("seed", range(4))
def test_the_file_sums_to_one_and_is_close_to_the_mixture(seed, lacked, tmp_path):
    ngrams = random_model(seed, 2 + seed % 2, random_sentences(seed, 14), kept=0.7)
    base = saved(without(ngrams, *lacked.split()), tmp_path / "base")
    text, dev = (
        read_corpus(random_sentences(seed + 9, 18)) if seed == 3 else None,
        read_corpus(random_sentences(seed + 5, 14)) if seed == 2 else None,
    )
    model = train_model(text, dev, base=base)
    test = random_sentences(7, 20)
    assert_is_consistent(model, test[:3])
    wordclust.write_arpa(model, tmp_path / "out", mixed=True)
    assert_is_sound(tmp_path / "out")
    mixture = model.evaluate(test)["interpolated"]
    expected = mixture.perplexity, mixture.perplexity_with_oov
    # Where the base knows neither end of a sentence, the file can only guess the mixture's.
    tolerance = 0.2 if "</s> <s>" in lacked else 0.1
    assert perplexities(tmp_path / "out", test) == pytest.approx(expected, rel=tolerance)


def test_a_base_with_no_sentence_end_is_not_beaten_by_a_hundred_percent(cli, tmp_path):
    ngrams = without(random_model(0, 2, random_sentences(0, 14), kept=0.7), "</s>", "<unk>")
    (test := tmp_path / "test").write_text(as_text(random_sentences(1, 14)))
    outcome = cli("lm", "--base", saved(ngrams, tmp_path / "base"), "--test", test)
    assert "do not sum to 1" in outcome.err
    assert "charges base for the 60 tokens that it lacks" in outcome.out
    assert "100.0%" not in outcome.out


@pytest.fixture
def toy_base(tmp_path):
    return kneser_ney(toy_sentences(40), tmp_path / "base")


def unknown_scores(model):
    return np.array([list(model.full_scores([*words[:3], "zzzq"]))[-2][0] for words in TOY_TEST])


TOY_TEST = toy_sentences(30, seed=3)
OTHER_TEXT = toy_sentences(30, seed=4) + random_sentences(0, 200)


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize(
    "options",
    [{}, {"sizes": []}, {"weights": [0.5, 0.5]}, {"text": None}, {"cache": True}],
    ids=str,
)
def test_the_file_keeps_the_bases_unknown_word(options, mixed, toy_base, tmp_path):
    options = dict(options)
    model = train_model(options.pop("text", read_corpus(OTHER_TEXT)), base=toy_base, **options)
    wordclust.write_arpa(model, tmp_path / "out", mixed=mixed)
    base, file = (
        unknown_scores(wordclust.load_model(each)) for each in (toy_base, tmp_path / "out")
    )
    assert file.mean() == pytest.approx(base.mean(), abs=0.3)
    if "weights" not in options:
        assert unknown_scores(model) == pytest.approx(base, abs=0.3)


def test_pruning_keeps_the_unknown_word(toy_base, tmp_path):
    base = wordclust.load_model(toy_base)
    wordclust.write_arpa(base, tmp_path / "out", mixed=True, max_ngrams=80)
    file = wordclust.load_model(tmp_path / "out")
    assert unknown_scores(file).mean() == pytest.approx(unknown_scores(base).mean(), abs=0.15)


def test_a_base_with_no_unknown_word_gains_one_only_from_a_text(toy_base, tmp_path):
    closed = saved(without(read_arpa(toy_base), "<unk>"), tmp_path / "closed")
    for text, low, high in (None, -102, -99), (read_corpus(OTHER_TEXT), -5, -1):
        model = train_model(text, base=closed).with_words({"dinghy": ["boat"]})
        assert_is_consistent(model, [["the", "dinghy", "zzzq", "sees"]])
        wordclust.write_arpa(model, tmp_path / "out", mixed=True)
        file = unknown_scores(wordclust.load_model(tmp_path / "out")).mean()
        assert low < file < high
        assert file == pytest.approx(unknown_scores(model).mean(), abs=0.3)


def test_a_saved_model_as_the_only_base_gives_the_file_that_export_does(cli, toy_file, tmp_path):
    assert cli("lm", toy_file, "-o", model := tmp_path / "model").status == 0
    for flag in "--arpa", "--mixed-arpa":
        assert cli("lm", "--base", model, "--sizes", "none", flag, tmp_path / "a").status == 0
        assert cli("export", model, flag, tmp_path / "b").status == 0
        assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


@pytest.mark.parametrize("source", ["--dev", "--test"])
def test_a_worse_file_gets_a_notice_with_both_figures(source, toy_base, cli, tmp_path):
    sentences = [*toy_sentences(40), ["the", "zebra", "sees"]]
    (text := tmp_path / "text").write_text(as_text(sentences))
    command = "lm", "--base", toy_base, source, text, "--mixed-arpa", tmp_path / "out"
    said = cli(*command, "--max-ngrams", 60).err
    before, after = (perplexities(path, sentences) for path in (toy_base, tmp_path / "out"))
    assert (
        f"the mixed ARPA file is worse than the base on the {source[2:]} text: the perplexity rose "
        f"from {before[0]:.1f} to {after[0]:.1f} without unseen words, and "
        f"from {before[1]:.1f} to {after[1]:.1f} with unseen words"
    ) in said
    text.write_text(as_text(toy_sentences(100, seed=1)))
    assert "worse" not in cli(*command).err


def test_python_says_so_too(toy_base, tmp_path, caplog):
    dev = read_corpus(toy_sentences(40))
    model = train_model(dev=dev, base=toy_base)
    assert "did not help on held-out text" in caplog.text
    wordclust.write_arpa(model, tmp_path / "out", mixed=True)
    assert "worse" not in caplog.text
    wordclust.write_arpa(model, tmp_path / "out", mixed=True, max_ngrams=60)
    assert "the mixed ARPA file is worse than the base on the dev text" in caplog.text
    train_model(read_corpus(OTHER_TEXT), dev, base=toy_base, weights=[0.9, 0.1])
    assert "the mixture is worse than the base on the dev text" in caplog.text


def test_a_tight_budget_that_cannot_be_measured_gets_a_notice(toy_base, cli, tmp_path):
    size = len(read_arpa(toy_base))
    command = "lm", "--base", toy_base, "--mixed-arpa", tmp_path / "out", "--max-ngrams"
    assert f"a model of {size}, so the file may be worse" in cli(*command, size).err
    assert "may be worse" not in cli(*command, 3 * size).err


@pytest.mark.parametrize("weights", ["1,0", "0,1", "0.5,0.5"])
@pytest.mark.parametrize("lacked", [[], ["<unk>"]], ids=["open", "closed"])
def test_every_perplexity_of_the_summary_is_in_the_table(weights, lacked, cli, tmp_path):
    bases = []
    for words in 25, 6:
        ngrams = read_arpa(kneser_ney(random_sentences(words, words, 200), tmp_path / "a"))
        bases += ["--base", saved(without(ngrams, *lacked), tmp_path / str(words))]
    (test := tmp_path / "test").write_text(as_text(random_sentences(1, 40)))
    flags = "--weights", weights, "--test", test, "--mixed-arpa", tmp_path / "out"
    table, summary = cli("lm", *bases, *flags).out.split("\n\n")
    figures = re.findall(r"\b\d[\d,]*\.\d(?:e\+\d+)?(?![\d%])", summary)
    assert len(figures) >= 2
    assert set(figures) <= set(table.split())
    assert "the perplexity of base:1" in summary
    assert ("Mixing left" in summary) == (weights == "1,0")


def test_a_text_may_name_the_words_for_which_its_base_had_unk(tmp_path):
    text = random_sentences(0, 300, 300)
    base = train_model(read_corpus(text[:60], min_count=3), sizes=[])
    test = random_sentences(1, 300, 200)
    adapted = train_model(read_corpus(text[60:]), base=base, sizes=[])
    plain = train_model(read_corpus(text[60:]), base=base, weights=list(adapted.weights.values()))
    wordclust.write_arpa(adapted, tmp_path / "out")
    expected = plain.evaluate(test)["interpolated"].perplexity
    assert perplexities(tmp_path / "out", test)[0] < 1.06 * expected
