"""Words that are added after training."""

import numpy as np
import pytest
from arpa_support import (
    assert_is_consistent,
    assert_is_sound,
    log10_probability,
    random_model,
    read_arpa,
    saved,
)
from support import as_text, random_sentences, toy_sentences

import wordclust
from wordclust import read_corpus, train_model

RARE = [[f"rare{number}"] for number in range(40)]
TRAIN = [*toy_sentences(200), *RARE]
WORDS = {"ferry": ["boat", "gull"], "rows": ["sees"], "rare77": [], "yawl": ["gull", "boat"]}
TEST = [["the", "ferry", "rows", "a", "yawl", "."], ["rare77", "unseen", "ferry", "ferry", "the"]]


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    ours = train_model(read_corpus(TRAIN), cache=True)
    wordclust.write_arpa(ours, path := tmp_path_factory.mktemp("new") / "a")
    return {
        "ours": ours,
        "file": wordclust.load_model(path),
        "adapted": train_model(read_corpus(random_sentences(0)), base=path),
        "unigrams": train_model(read_corpus(TRAIN), sizes=[3], order=1),
    }


@pytest.mark.parametrize("kind", ["ours", "file", "adapted", "unigrams"])
def test_it_sums_to_one_and_can_be_saved_written_and_mixed(kind, models, tmp_path):
    model = models[kind].with_words(WORDS, {"yawl": 40}).with_words({"punt": "ferry net"})
    assert_is_consistent(model, TEST)
    if model.caching:
        assert_is_consistent(model.adapted(TEST[:1]), TEST)
    assert_is_consistent(train_model(base=model, sizes=[4]), TEST[:1])
    wordclust.save_model(model, tmp_path / "model")
    assert wordclust.load_model(tmp_path / "model").evaluate(TEST) == model.evaluate(TEST)
    for mixed in (False, True):
        wordclust.write_arpa(model, tmp_path / "out", mixed=mixed)
        assert ("punt",) in assert_is_sound(tmp_path / "out")


@pytest.mark.parametrize("kind", ["ours", "file"])
def test_a_word_goes_where_its_examples_go_and_the_rest_hardly_moves(kind, models, tmp_path):
    before = models[kind]
    model = before.with_words(WORDS)
    wordclust.write_arpa(model, tmp_path / "out", mixed=True)
    for scorer in (model, wordclust.load_model(tmp_path / "out")):
        assert scorer.score("the ferry rows a gull .") > 3 + scorer.score("the rows ferry a gull .")
    text = toy_sentences(50, seed=1)
    assert model.evaluate(text).gain == pytest.approx(before.evaluate(text).gain, abs=0.01)
    assert model.score(text[0]) == pytest.approx(before.score(text[0]), abs=0.02)
    assert "ferry" not in before


@pytest.mark.parametrize("seed", range(3))
def test_the_probabilities_are_the_formulas(seed, tmp_path):
    ngrams = random_model(seed, 2, random_sentences(seed, 8))
    plain = wordclust.load_model(saved(ngrams, tmp_path / "a"))
    model = plain.with_words({"new": ["w1", "w5"]}, {"new": 2})
    words = [*plain.words, "</s>"]
    histories = [*plain.words, "<s>"]
    p = 10 ** np.array([[log10_probability(ngrams, (b, w)) for w in words] for b in histories])
    chances = np.linalg.matrix_power(p, 200)[0]
    examples = [words.index("w1"), words.index("w5")]
    gains = 2 * np.percentile(chances, 30) * (p / chances)[:, examples].mean(axis=1)
    table = np.column_stack([p, gains])
    for history, row in [
        *zip(histories, table, strict=True),
        ("new", table[examples].mean(axis=0)),
    ]:
        found = dict(model.next_words([history], top=None))
        assert [found[word] for word in [*words, "new"]] == pytest.approx(row / row.sum(), rel=0.02)


def test_words_can_be_added_to_a_model_whose_base_has_added_words(models):
    base = models["file"].with_words(WORDS)
    model = train_model(base=base, sizes=[4]).with_words({"punt": "ferry net"})
    assert_is_consistent(model, [["the", "punt", "rows", "a", "ferry", "."]])


def test_a_weight_multiplies_a_rare_words_frequency(models):
    model = models["file"].with_words({"a1": ["boat"], "a2": ["boat"]}, {"a2": 10})
    assert model.score("the a2") - model.score("the a1") == pytest.approx(1)
    tokens = sum(len(words) + 1 for words in TRAIN)
    assert 0.3 < tokens * 10 ** model.score("a1", bos=False, eos=False) < 3


def test_a_capital_in_a_model_with_none_gets_a_notice(models, caplog):
    models["file"].with_words(["kyiv"])
    assert "letter case" not in caplog.text
    models["file"].with_words(["Kyiv"])
    assert "'Kyiv' is added to a model with no capitals" in caplog.text


def test_the_command_reads_a_list(toy_file, tmp_path, cli):
    cli("lm", toy_file, "--lowercase", "--sizes", 5, "-o", model := tmp_path / "model")
    (words := tmp_path / "words").write_text(
        'Ferry\tBoat gull\r\n\n"yawl"\t""\t"2.5"\nboat\npunt\n'
    )
    outcome = cli("export", model, "--add-words", words, "--arpa", tmp_path / "out")
    assert "already known, and left unchanged: 'boat'" in outcome.err
    assert {("ferry",), ("yawl",), ("punt",), ("the", "ferry")} < read_arpa(tmp_path / "out").keys()
    assert "input" in cli("export", model, "--add-words", words, "--arpa", words).refusal


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("ferry\tship", "line 2: 'ferry' cannot be like 'ship'"),
        ("ferry\t<unk>", "cannot be like"),
        ("ferry\tboat\t0", "line 2: the weight of 'ferry' must be from"),
        ("ferry\tboat\tnan", "must be from"),
        ("ferry\tboat\tgull", "must be a number, not 'gull'"),
        ("ferry boat", "a line is one word"),
        ("ferry\tboat\t1\t2", "a line is one word"),
        ("punt\tboat", "listed already"),
    ],
)
def test_a_bad_list_gets_one_line(line, said, models, tmp_path, cli):
    wordclust.save_model(models["file"], model := tmp_path / "model")
    (words := tmp_path / "words").write_text(f"punt\n{line}\n")
    assert said in cli("export", model, "--add-words", words, "--arpa", tmp_path / "a").refusal


def test_words_that_a_file_would_drop_get_a_notice(models, toy_file, tmp_path, cli, caplog):
    wordclust.write_arpa(models["ours"].adapted("the ferry"), tmp_path / "a")
    assert "1 words of the recent text" in caplog.text
    assert "with_words" in caplog.text
    (classes := tmp_path / "classes.tsv").write_text("the\t0\nboat\t1\nferry\t1\n")
    (dev := tmp_path / "dev").write_text(as_text(toy_sentences(20, seed=1)))
    command = "lm", toy_file, "--classes", classes, "--dev", dev
    assert "--add-words" in cli(*command, "--arpa", tmp_path / "a").err
    cli(*command, "-o", tmp_path / "model")
    assert "--add-words" in cli("export", tmp_path / "model", "--mixed-arpa", tmp_path / "a").err


def test_a_list_too_large_for_the_memory_is_refused_first(cli, toy_file, tmp_path, monkeypatch):
    assert cli("lm", toy_file, "--arpa", tmp_path / "base").status == 0
    (tmp_path / "new").write_text("".join(f"n{number}\n" for number in range(20_000)))
    export = (
        "export",
        tmp_path / "base",
        "--add-words",
        tmp_path / "new",
        "--arpa",
        tmp_path / "out",
    )

    def run_out(*_):
        raise MemoryError

    monkeypatch.setattr(wordclust.LanguageModel, "with_words", run_out)
    advice = "out of memory; allow more, or lower --max-ngrams, or add fewer words"
    assert cli(*export).refusal.endswith(advice)
    monkeypatch.setattr("wordclust.runtime.machine.limits.free_memory", lambda: 300_000_000)
    assert "20,000 new words needs about 0.5 GB of memory" in cli(*export).refusal


def test_many_new_words_share_few_bigrams_unless_the_file_has_room(toy, tmp_path, monkeypatch):
    monkeypatch.setattr("wordclust.lm.new_words.bigrams._IN_ALL", 100)
    monkeypatch.setattr("wordclust.lm.new_words.bigrams._FEWEST", 1)
    model = wordclust.train_model(toy, sizes=[], order=2)
    added = model.with_words({f"new{n}": ["boat"] for n in range(20)})

    def new_bigrams(**options):
        wordclust.write_arpa(added, path := tmp_path / "out", mixed=True, **options)
        return sum(len(each) == 2 and "new" in " ".join(each) for each in read_arpa(path))

    assert 0 < new_bigrams() <= 100 + 20 < new_bigrams(max_ngrams=10_000)
