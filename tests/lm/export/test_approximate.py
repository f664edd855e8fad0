"""The mixed ARPA file, as plain dictionaries and as KenLM read it."""

import numpy as np
import pytest
from arpa_support import assert_is_sound, random_model, read_arpa, saved
from support import as_text, random_sentences, toy_sentences

import wordclust
from wordclust.lm.export import candidates
from wordclust.lm.export.refit import Pruned, kept_listing, refitted
from wordclust.lm.ngram.occurrence import occurrence

TRAIN = toy_sentences(60) + random_sentences(0, 15, 20)


@pytest.mark.parametrize("budget", [None, 46, 200, 10**9])
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_every_history_sums_to_one_within_the_budget(order, budget, tmp_path):
    model = wordclust.train_model(wordclust.read_corpus(TRAIN), order=order)
    budget = 6000 if order == 4 and budget == 10**9 else budget
    wordclust.write_arpa(model, tmp_path / "word.arpa")
    wordclust.write_arpa(model, tmp_path / "mixed.arpa", mixed=True, max_ngrams=budget)
    ngrams = assert_is_sound(tmp_path / "mixed.arpa")
    assert len(ngrams) <= (budget or 5 * len(read_arpa(tmp_path / "word.arpa")))


def test_with_room_for_all_the_longest_ngrams_have_the_mixtures_probabilities(tmp_path):
    model = wordclust.train_model(wordclust.read_corpus(TRAIN), sizes=[4, 9])
    wordclust.write_arpa(model, tmp_path / "mixed.arpa", mixed=True, max_ngrams=10**9)
    ngrams = read_arpa(tmp_path / "mixed.arpa")
    for ngram in [each for each in ngrams if len(each) == 3][::97]:
        *_, (expected, _, _) = model.full_scores(ngram, bos=False, eos=False)
        assert ngrams[ngram][0] == pytest.approx(expected, abs=1e-6)


def test_a_shortened_class_model_is_the_one_trained_at_that_order():
    corpus = wordclust.read_corpus(TRAIN)
    classes = wordclust.cluster_words(corpus, 6)
    long, short = (
        wordclust.train_model(corpus, corpus, classes=classes, class_order=order)
        for order in (5, 2)
    )
    (component,) = long.mixture.components
    found = component.shortened(2).store.levels(1)
    for ours, theirs in zip(found, short.mixture.components[0].store.levels(1), strict=True):
        assert all(map(np.array_equal, ours, theirs))


def base_files(seed, folder):
    return [
        saved(random_model(seed, order, text, kept=0.8, has_gaps=True), folder / f"{order}")
        for order, text in ((2 + seed % 3, random_sentences(seed, 12)), (5, toy_sentences(9, seed)))
    ]


@pytest.mark.parametrize("budget", [60, 200])
@pytest.mark.parametrize("seed", range(3))
def test_any_file_or_mixture_fits_its_budget(seed, budget, tmp_path):
    files = base_files(seed, tmp_path)
    text = wordclust.read_corpus(random_sentences(9, 16))
    models = [
        *map(wordclust.load_model, files),
        wordclust.train_model(base=files[0]),
        wordclust.train_model(text, base=files),
        wordclust.train_model(text, base=files, sizes=[]).with_words({"new": ["w1", "boat"]}),
    ]
    for model in models:
        wordclust.write_arpa(model, tmp_path / "out", mixed=True, max_ngrams=budget)
        ngrams = assert_is_sound(tmp_path / "out")
        assert len(ngrams) <= budget
        assert {(word,) for word in model.words} < ngrams.keys()


@pytest.mark.parametrize("mixed", [False, True])
def test_word_models_alone_are_written_with_the_union_of_their_ngrams(mixed, tmp_path):
    files = [
        saved(random_model(order, order, random_sentences(order, words)), tmp_path / f"{order}")
        for order, words in ((2, 14), (3, 9))
    ]
    model = wordclust.train_model(base=files, weights=[0.7, 0.3])
    wordclust.write_arpa(model, tmp_path / "out", mixed=mixed)
    ngrams = assert_is_sound(tmp_path / "out")
    assert ngrams.keys() == read_arpa(files[0]).keys() | read_arpa(files[1]).keys()
    for ngram in ngrams.keys() - {("<s>",)}:
        *_, (expected, _, _) = model.full_scores(ngram, bos=False, eos=False)
        assert ngrams[ngram][0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_refitting_keeps_how_often_each_ngram_occurs(seed, tmp_path):
    model = wordclust.load_model(
        saved(random_model(seed, 3, random_sentences(seed, 6)), tmp_path / "a")
    )
    (full,) = model.mixture.listings()
    text = occurrence(full, steps=100)
    pruned = Pruned.whole(full)
    same = refitted(full, text, pruned.is_kept, pruned.backoffs, slice(0))
    assert np.concatenate(same.probabilities) == pytest.approx(
        np.concatenate(pruned.probabilities), 1e-3
    )
    is_kept = [*pruned.is_kept[:2], np.random.default_rng(seed).random(len(full[2].symbols)) < 0.3]
    for _ in range(100):
        pruned = refitted(full, text, is_kept, pruned.backoffs, slice(0))
    after = occurrence(kept_listing(full, pruned), steps=100).ngrams
    for n, flags in enumerate(is_kept):
        assert after[n] == pytest.approx(text.ngrams[n][flags], rel=0.01)


def test_pruning_browns_file_beats_cutting_by_counts(brown_train, brown_folder, cli, tmp_path):
    """`lmplz --prune 0 1 1` leaves so many n-grams, and has 312.2."""
    wordclust.write_arpa(wordclust.train_model(brown_train, sizes=[]), arpa := tmp_path / "a")
    flags = "--max-ngrams", 211_011, "--test", brown_folder / "brown.test.txt", "--json"
    table = cli("export", arpa, "--mixed-arpa", tmp_path / "small", *flags).json
    assert len(read_arpa(tmp_path / "small")) == 211_011
    assert table["models"][1]["perplexity"] < 310


def test_the_batches_change_nothing_even_if_some_have_no_candidate(tmp_path, monkeypatch):
    model = wordclust.train_model(wordclust.read_corpus(TRAIN))
    wordclust.write_arpa(model, tmp_path / "whole", mixed=True)
    monkeypatch.setattr(candidates, "_HISTORIES_AT_ONCE", 1)
    wordclust.write_arpa(model, tmp_path / "pieces", mixed=True)
    assert read_arpa(tmp_path / "pieces") == read_arpa(tmp_path / "whole")


def test_the_table_has_kenlms_figure_for_the_file(cli, tmp_path):
    kenlm = pytest.importorskip("kenlm", reason="needs the kenlm extra")
    test = [*toy_sentences(100, 1), ["the", "zebra", "sees"]]
    train, text, arpa, saved = (tmp_path / name for name in ("train", "test", "m.arpa", "m.npz"))
    train.write_text(as_text(TRAIN))
    text.write_text(as_text(test))
    (dev := tmp_path / "dev").write_text(as_text(toy_sentences(100, 2)))
    table = cli(
        "lm", train, "--dev", dev, "--test", text, "--mixed-arpa", arpa, "-o", saved, "--json"
    ).json
    word, *_, file, mixture = table["models"]
    assert (file["name"], mixture["name"]) == ("mixed-arpa", "interpolated")
    assert file["perplexity"] < 0.95 * word["perplexity"]
    total = sum(map(kenlm.Model(str(arpa)).score, as_text(test).splitlines()))
    assert file["perplexity_with_oov"] == pytest.approx(10 ** (-total / table["tokens"]), rel=1e-5)

    again = cli("export", saved, "--mixed-arpa", tmp_path / "again", "--test", text, "--threads", 1)
    assert f"The mixed ARPA file has {file['perplexity']:.1f}." in again.out
    assert (tmp_path / "again").read_bytes() == arpa.read_bytes()


def test_mistakes_get_one_line(cli, toy_file, tmp_path):
    lm = "lm", toy_file, "--sizes", 5
    assert "--mixed-arpa takes in the class" in cli(*lm, "--arpa", tmp_path / "a").err
    assert "only to --mixed-arpa" in cli(*lm, "--arpa", tmp_path / "a", "--max-ngrams", 99).refusal
    assert "at least 31" in cli(*lm, "--mixed-arpa", tmp_path / "a", "--max-ngrams", 9).refusal
    assert "cannot hold caches" in cli(*lm, "--mixed-arpa", tmp_path / "a", "--cache").refusal
    assert "nothing to do" in cli("export", toy_file).refusal


def test_the_unigrams_are_the_word_models_whatever_the_weights_do_with_no_history(tmp_path):
    model = wordclust.train_model(wordclust.read_corpus(TRAIN), sizes=[4, 9])
    wordclust.write_arpa(model, tmp_path / "word.arpa")
    wordclust.write_arpa(model, tmp_path / "mixed.arpa", mixed=True, max_ngrams=10**9)
    word, mixed = (
        {ngram: row[0] for ngram, row in read_arpa(tmp_path / name).items() if len(ngram) == 1}
        for name in ("word.arpa", "mixed.arpa")
    )
    assert mixed == pytest.approx(word, abs=1e-5)
