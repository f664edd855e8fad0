import subprocess
import sys
from collections import Counter

import joblib
import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks
from support import toy_sentences

import wordclust
from wordclust.sklearn import ClassVectorizer

TOKENS = toy_sentences(200)
PROSE = [" ".join(words[:-1]).capitalize() + words[-1] for words in TOKENS]


def test_it_counts_the_classes_of_strings_or_token_lists():
    vectorizer = ClassVectorizer(5)
    counts = vectorizer.fit_transform(iter(PROSE))
    for row, words in zip(counts.toarray(), TOKENS, strict=True):
        expected = Counter(vectorizer.word_classes_[word] for word in words)
        assert row.tolist() == [expected[label] for label in range(5)]
    assert (counts != ClassVectorizer(5).fit(TOKENS).transform(np.array(PROSE))).nnz == 0
    assert vectorizer.transform(["", [], "Zebras!"]).sum(axis=1).ravel().tolist() == [[0, 0, 2]]
    label = vectorizer.word_classes_["the"]
    assert vectorizer.get_feature_names_out()[label].startswith(f"{label}: the a ")


def test_ready_classes_survive_cloning_and_joblib(toy, tmp_path):
    classes = wordclust.cluster_words(toy, 6)
    wordclust.write_classes(classes, tmp_path / "classes.paths")
    expected = ClassVectorizer(classes=classes).fit_transform([*TOKENS, ["zebra"]])
    for given in (classes, dict(classes), tmp_path / "classes.paths"):
        joblib.dump(clone(ClassVectorizer(classes=given)).fit([]), tmp_path / "saved")
        assert (
            joblib.load(tmp_path / "saved").transform([*TOKENS, ["zebra"]]) != expected
        ).nnz == 0


def test_a_grid_search_finds_that_one_class_is_too_few():
    adjectives = {"old", "quiet", "red", "small", "tired"}
    labels = [bool(adjectives & set(words)) for words in TOKENS]
    pipeline = make_pipeline(ClassVectorizer(), LogisticRegression())
    search = GridSearchCV(pipeline, {"classvectorizer__k": [1, 5]}, cv=2, error_score="raise")
    assert search.fit(PROSE, labels).best_params_ == {"classvectorizer__k": 5}
    assert search.best_score_ > 0.95


@pytest.mark.parametrize(
    "check",
    [
        "estimator_cloneable",
        "estimator_repr",
        "no_attributes_set_in_init",
        "parameters_default_constructible",
        "do_not_raise_errors_in_init_or_set_params",
        "get_params_invariance",
        "set_params",
        "mixin_order",
        "valid_tag_types",
    ],
)
def test_the_estimator_checks_that_need_no_numeric_input(check):
    run_check = getattr(estimator_checks, f"check_{check}")
    run_check("ClassVectorizer", ClassVectorizer())  # which asserts for itself


def test_mistakes_are_named():
    with pytest.raises(NotFittedError):
        ClassVectorizer().transform(PROSE)
    for documents in ("one string", [1, 2], [None], [b"bytes"]):
        with pytest.raises(ValueError, match="must be a"):
            ClassVectorizer(5).fit(documents)


def test_without_scikit_learn_the_error_says_how_to_get_it():
    code = "import sys; sys.modules['sklearn'] = None\n"
    code += "from wordclust import *\nimport wordclust.sklearn"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stderr.endswith('run: pip install "scikit-learn"\n')
