"""The mixed ARPA file, as plain dictionaries and as KenLM read it."""

import pytest
from arpa_support import log10_probability, read_arpa
from support import as_text, random_sentences, toy_sentences

import wordclust
from wordclust.lm.export import candidates

TRAIN = toy_sentences(60) + random_sentences(0, 15, 20)


@pytest.mark.parametrize("budget", [None, 46, 200, 10**9])
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_every_history_sums_to_one_within_the_budget(order, budget, tmp_path):
    model = wordclust.train_model(wordclust.read_corpus(TRAIN), order=order)
    budget = 6000 if order == 4 and budget == 10**9 else budget
    wordclust.write_arpa(model, tmp_path / "word.arpa")
    wordclust.write_arpa(model, tmp_path / "mixed.arpa", mixed=True, max_ngrams=budget)
    ngrams, words = read_arpa(tmp_path / "mixed.arpa"), [*model.words, "</s>"]
    assert len(ngrams) <= (budget or 5 * len(read_arpa(tmp_path / "word.arpa")))
    for history in [(), *(each for each in ngrams if len(each) < order and each[-1] != "</s>")]:
        total = sum(10 ** log10_probability(ngrams, (*history, word)) for word in words)
        assert total == pytest.approx(1, abs=1e-5), history
    for ngram in list(ngrams)[::7]:
        assert len(ngram) == 1 or {ngram[:-1], ngram[1:]} <= ngrams.keys()
        if ngram != ("<s>",):
            *_, (expected, _, _) = model.full_scores(ngram, bos=False, eos=False)
            assert ngrams[ngram][0] == pytest.approx(expected, abs=1e-6)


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
