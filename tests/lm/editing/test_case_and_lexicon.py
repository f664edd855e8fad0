"""Changing the case of a model's words and keeping to a lexicon, against the back-off formula."""

from itertools import product

import numpy as np
import pytest
from arpa_support import assert_is_sound, log10_probability, random_model, read_arpa, saved
from support import as_text, random_sentences, toy_sentences

import wordclust

WORDS = [f"w{number}" for number in range(8)]


def chance(ngrams, *ngram):
    return 10 ** log10_probability(ngrams, ngram)


@pytest.mark.parametrize("seed", range(4))
def test_the_words_of_a_lexicon_keep_their_ratios(seed, tmp_path):
    ngrams = random_model(seed, 1 + seed, random_sentences(seed, 8), kept=0.8)
    kept = np.random.default_rng(seed).permutation(WORDS)[:5].tolist()
    model, out = wordclust.load_model(saved(ngrams, tmp_path / "a")), tmp_path / "out"
    wordclust.write_arpa(model, out, lexicon=[*kept, "absent"], missing=tmp_path / "missing")
    found, following = assert_is_sound(out), [*kept, "<unk>", "</s>"]
    assert {word for ngram in found for word in ngram} == {"<s>", *following}
    assert set((tmp_path / "missing").read_text().split()) == set(WORDS) - set(kept)
    for history in product(kept, repeat=seed):
        before = np.array([chance(ngrams, *history, word) for word in following])
        after = [chance(found, *history, word) for word in following]
        assert after == pytest.approx(before / before.sum(), rel=1e-4)


@pytest.fixture
def base(tmp_path):
    model = wordclust.train_model(wordclust.read_corpus(toy_sentences(200)), sizes=[])
    wordclust.write_arpa(model, tmp_path / "base")
    return tmp_path / "base"


LEXICONS = {
    "a list": "the\nboat\nsees\n",
    "CMUdict": ";;; old\nthe  DH AH0\nthe(1)  DH IY0\nboat  B OW1 T # net\nsees(2)  S IY1 Z\n",
    "Kaldi": "<unk> 1.0 SPN\nthe 0.5 DH AH\nboat 1.0 B OW T\nsees 1.0 S IY Z\n",
    "flashlight": "the\tt h e |\nboat\tb o a t |\r\n\r\nsees\ts e e s |",
    "a spreadsheet's": '\ufeffword,phones\n"the","DH AH"\nboat,B OW T\nsees,S IY Z\n',
}


@pytest.mark.parametrize("kind", LEXICONS)
def test_each_kind_of_dictionary_gives_its_words(kind, base, cli, tmp_path):
    (lexicon := tmp_path / "lexicon").write_text(LEXICONS[kind], "utf-8")
    flags = "--lexicon", lexicon, "--missing", tmp_path / "missing"
    outcome = cli("export", base, *flags, "--arpa", out := tmp_path / "out")
    assert "the lexicon lacks 25 of the model's 28 words" in outcome.err
    assert set(wordclust.load_model(out).words) == {"the", "boat", "sees", "<unk>"}
    assert (tmp_path / "missing").read_text().split()[:3] == [".", "a", "old"]


def test_the_budget_counts_what_is_left(base, cli, tmp_path):
    (lexicon := tmp_path / "lexicon").write_text("the\na\nboat\ngull\nsees\n.\n")
    (test := tmp_path / "test").write_text("the boat sees a net .\n")
    assert cli("lm", "--base", base, "-o", tmp_path / "mixture").status == 0
    for model in base, tmp_path / "mixture":
        flags = "--lexicon", lexicon, "--max-ngrams", 15, "--test", test, "--json"
        table = cli("export", model, *flags, "--mixed-arpa", out := tmp_path / "out").json
        assert len(assert_is_sound(out)) == 15
        assert table["oov"] == 1
        own = wordclust.load_model(out).evaluate(test)["word"].perplexity
        assert table["models"][-1]["perplexity"] == pytest.approx(own, rel=1e-5)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            "THE\nBOAT\nA\n",
            "none of the model's words; their letter case differs, so add --case upper",
        ),
        ("the\tDH AH\n\tB OW T\n", "line 2: a line must begin with its word"),
        ("\n", "has no words"),
    ],
)
def test_a_bad_lexicon_gets_one_line(content, said, base, cli, tmp_path):
    (lexicon := tmp_path / "lexicon").write_text(content)
    assert said in cli("export", base, "--lexicon", lexicon, "--arpa", tmp_path / "out").refusal


def test_nothing_is_written_over_the_lexicon(base, cli, tmp_path):
    (lexicon := tmp_path / "lexicon").write_text("the\n")
    export = "export", base, "--arpa", tmp_path / "out", "--missing", lexicon
    assert "also an input" in cli(*export, "--lexicon", lexicon).refusal
    assert "applies only to --lexicon" in cli(*export).refusal
    with pytest.raises(wordclust.InputError, match="also an input"):
        wordclust.write_arpa(wordclust.load_model(base), lexicon, lexicon=lexicon)
    with pytest.raises(wordclust.InputError, match="has no words"):
        wordclust.write_arpa(wordclust.load_model(base), tmp_path / "out", lexicon=[])


def test_a_change_of_case_alone_changes_no_number(base, cli, tmp_path):
    out = tmp_path / "out"
    assert cli("export", base, "--case", "upper", "--arpa", out).status == 0
    lowered = {tuple(map(str.lower, ngram)): logs for ngram, logs in read_arpa(out).items()}
    assert {("THE",), ("<unk>",), ("</s>",)} < read_arpa(out).keys()
    for ngram, logs in read_arpa(base).items():
        assert lowered[ngram] == pytest.approx(logs, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_words_that_meet_are_added_up(seed, tmp_path):
    """`W1` is predicted beside `w1`, but as a history only `w1` has another spelling."""
    sentences = [
        ["W1" if word == "w2" else word for word in each] for each in random_sentences(seed, 8)
    ]
    ngrams = random_model(seed, 3, sentences, kept=0.8)
    model = wordclust.load_model(saved(ngrams, tmp_path / "a"))
    wordclust.write_arpa(model, tmp_path / "out", case="lower")
    found = assert_is_sound(tmp_path / "out")
    others = sorted(set(WORDS) - {"w1", "w2"})
    for history in product(others, repeat=2):
        both = chance(ngrams, *history, "w1") + chance(ngrams, *history, "W1")
        assert chance(found, *history, "w1") == pytest.approx(both, rel=1e-4)
        assert chance(found, *history, "w0") == pytest.approx(chance(ngrams, *history, "w0"), 1e-4)


def test_a_lower_cased_model_is_about_as_good_as_one_of_lower_cased_text(base, cli, tmp_path):
    rng = np.random.default_rng(0)
    text = [[w.title() if rng.random() < 0.3 else w for w in each] for each in toy_sentences(200)]
    (cased := tmp_path / "cased").write_text(as_text(text))
    assert cli("lm", cased, "--arpa", tmp_path / "a").status == 0
    assert cli("export", tmp_path / "a", "--case", "lower", "--arpa", tmp_path / "b").status == 0
    ours, best = (
        wordclust.load_model(path).evaluate(toy_sentences(200, 1))["word"].perplexity
        for path in (tmp_path / "b", base)
    )
    assert ours == pytest.approx(best, rel=0.05)
