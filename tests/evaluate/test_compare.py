import time
from dataclasses import replace

import numpy as np
import pytest
from support import toy_sentences

import wordclust
from wordclust import InputError, compare_methods, read_corpus
from wordclust.classes.methods import METHODS
from wordclust.classes.methods.method import Clustering, Method


def untimed(comparison):
    return [replace(trial, seconds=0) for trial in comparison.trials]


def test_a_trial_holds_what_the_public_steps_give(toy):
    comparison = compare_methods(toy, ["ward"], [4], weighting="log")
    train, dev, test = wordclust.split_corpus(toy)
    classes = wordclust.cluster_words(train, 4, method="ward", weighting="log")
    model = wordclust.train_model(train, dev, classes=classes)
    [trial] = comparison.trials
    found = [comparison.word_perplexity, trial.class_perplexity, trial.interpolated_perplexity]
    assert found == pytest.approx([score.perplexity for score in model.evaluate(test).models])
    assert trial.dev_perplexity == pytest.approx(model.evaluate(dev)["interpolated"].perplexity)
    assert trial.ami == pytest.approx(wordclust.score_classes(train, classes).ami)


def test_the_toy_grammars_five_kinds_of_context_are_the_elbow_and_the_recommendation(toy):
    comparison = compare_methods(toy, ["brown", "kmeans"], [12, 2, 5, 20, 4, 5])
    assert [trial.k for trial in comparison.by_method["brown"]] == [2, 4, 5, 12, 20]
    assert comparison.elbows == comparison.recommended == {"brown": 5, "kmeans": 5}
    assert comparison.best.k == 5


def test_the_test_text_changes_nothing_but_the_test_figures():
    sentences = toy_sentences(200)
    reversed_end = [*sentences[:180], *(words[::-1] for words in sentences[180:])]
    [one], [two] = (
        untimed(compare_methods(read_corpus(text), ["brown"], [6]))
        for text in (sentences, reversed_end)
    )
    assert two.class_perplexity > 2 * one.class_perplexity
    assert (one.ami, one.dev_perplexity) == (two.ami, two.dev_perplexity)


def test_every_method_runs_with_the_same_result_on_any_threads(toy):
    with wordclust.workers(threads=1):
        alone = compare_methods(toy, list(METHODS), [5])
    with wordclust.workers(threads=3):
        assert untimed(compare_methods(toy, list(METHODS), [5])) == untimed(alone)
    assert alone.by_method["kmeans"][0].distortion > 0
    assert alone.by_method["gmm"][0].bic > alone.by_method["gmm"][0].aic


def test_a_methods_first_call_is_not_on_its_clock(toy, monkeypatch):
    spent = []

    def slow_at_first(text, k, seed):
        spent.append(1 if spent else 100)
        return Clustering(np.arange(len(text.words)) % k)

    monkeypatch.setitem(METHODS, "slow", Method("", slow_at_first, {}))
    monkeypatch.setattr(time, "thread_time", lambda: sum(spent))
    assert compare_methods(toy, ["slow"], [3]).trials[0].seconds == 1


@pytest.mark.parametrize(
    ("methods", "ks", "options", "message"),
    [
        ([], [5], {}, "at least one method"),
        ("brown", [5], {}, "a list"),
        (["brown"], 5, {}, "a list"),
        (["brown", "best"], [5], {}, "unknown method"),
        (["brown"], [0, 5], {}, "^ks must"),
        (["brown"], [5, 500], {}, "cannot make 500"),
        (["ward", "brown"], [5], {"svd": 3}, "does not apply to brown"),
    ],
)
def test_bad_requests_are_refused(toy, methods, ks, options, message):
    with pytest.raises(InputError, match=message):
        compare_methods(toy, methods, ks, **options)


def test_counts_are_refused(toy):
    with pytest.raises(InputError, match="give the text"):
        compare_methods(toy.counts)
