import pytest
from support import as_text, toy_sentences

import wordclust


@pytest.fixture
def classes(toy):
    return wordclust.cluster_words(toy, 6, method="brown")


@pytest.fixture
def report(cli, classes, tmp_path):
    wordclust.write_classes(classes, path := tmp_path / "classes.tsv")
    return lambda *more: cli("report", *more, "--classes", path, "-o", tmp_path / "r.html")


def perplexities(outcome):
    return [model["perplexity"] for model in outcome.json["models"]]


def test_held_out_text_comes_with_a_warning(report, toy_file, toy, classes, tmp_path):
    train, dev, test = wordclust.split_corpus(toy)
    table = wordclust.train_model(train, dev, classes=classes).evaluate(test)
    found = perplexities(report(toy_file, "--json"))
    assert found == pytest.approx([model.perplexity for model in table.models])
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "may have seen the held-out text" in page
    assert "<h1>Word classes of toy.txt</h1>" in page
    assert f"<code>wordclust report {toy_file.name} --json --classes" in page
    report(toy_file, "--json")
    assert (tmp_path / "r.html").read_text("utf-8") == page


def test_named_dev_and_test_text(report, toy_file, toy, classes, tmp_path):
    dev, test = tmp_path / "dev.txt", tmp_path / "test.txt"
    dev.write_text(as_text(toy_sentences(50, 1)))
    test.write_text(as_text(toy_sentences(50, 2)))
    table = wordclust.train_model(toy, wordclust.read_corpus(dev), classes=classes).evaluate(test)
    found = perplexities(report(toy_file, "--dev", dev, "--test", test, "--json"))
    assert found == pytest.approx([model.perplexity for model in table.models])
    assert "only with --test" in report(toy_file, "--dev", dev).refusal


def test_counts_and_short_text_give_a_reason_and_no_models(report, toy, toy_file, tmp_path):
    wordclust.save_counts(toy.counts, counts := tmp_path / "counts.npz")
    (short := tmp_path / "short.txt").write_text(as_text(toy_sentences(3)))
    for source, reason in [(counts, "not its counts"), (short, "1,000 tokens or more")]:
        assert perplexities(report(source, "--json")) == []
        page = (tmp_path / "r.html").read_text("utf-8")
        assert reason in page
        assert 'id="models"' not in page
    assert "give the text" in report(counts, "--test", toy_file).refusal


def test_an_input_is_never_the_page(cli, toy_file, classes, tmp_path):
    wordclust.write_classes(classes, path := tmp_path / "classes.paths")
    assert "also an input" in cli("report", toy_file, "--classes", path, "-o", path).refusal
