import json
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest
from sklearn import metrics
from support import TOY_CLASSES, as_text, random_sentences, toy_sentences, toy_tagged

import wordclust


def write_tsv(path, class_of):
    path.write_text("".join(f"{word}\t{label}\n" for word, label in class_of.items()))
    return path


@pytest.mark.parametrize("seed", range(3))
def test_scores_equal_scikit_learns(cli, toy, toy_file, tmp_path, seed):
    labels = np.random.default_rng(seed).integers(5, size=25)
    class_of = dict(zip(toy.words, labels.tolist(), strict=False))  # three words are left out
    (tags := tmp_path / "tags").write_text(as_text([t for _, t in s] for s in toy_tagged()))
    classes = write_tsv(tmp_path / "a.tsv", class_of)
    scores = cli("score", toy_file, "--classes", classes, "--tags", tags, "--json").json

    stream = [-2]
    for words in toy_sentences():
        stream += [*(class_of.get(word, -1) for word in words), -2]
    found, true = [label for label in stream if label != -2], tags.read_text().split()
    assert scores == pytest.approx(
        {
            "ami": metrics.mutual_info_score(*zip(*pairwise(stream), strict=True)) / np.log(2),
            "many_to_one": metrics.cluster.contingency_matrix(true, found).max(0).sum() / len(true),
            "v_measure": metrics.v_measure_score(true, found),
            "rare_many_to_one": None,  # every word of the grammar is frequent
            "perplexity": None,
        }
    )
    cli("count", toy_file, "-o", tmp_path / "a.npz")
    from_counts = cli("score", tmp_path / "a.npz", "--classes", classes, "--json").json
    assert from_counts == dict.fromkeys(scores) | {"ami": scores["ami"]}


def test_scores_equal_the_referees_on_brown(cli, shared, brown_folder):
    text, tags = brown_folder / "brown.train.txt", brown_folder / "brown.train.tags"
    classes = shared / "golden/wcluster-c100.paths"
    flags = "--tags", tags, "--test", brown_folder / "brown.test.txt"
    referee = [sys.executable, shared / "referee/score_classes.py", text, classes, *flags]
    expected = json.loads(subprocess.check_output(referee))
    scores = cli("score", text, "--classes", classes, *flags, "--json").json
    assert {name: round(value, 4) for name, value in scores.items()}.items() <= expected.items()


def test_low_coverage_gets_a_notice_with_the_share(cli, tmp_path):
    (text := tmp_path / "text").write_text("The boat\nThe net\n")

    def score(words, *options):
        classes = write_tsv(tmp_path / "a.tsv", {w: n for n, w in enumerate(words.split())})
        return cli("score", text, "--classes", classes, *options)

    assert (
        "50.0% of the text's tokens; letter case differs, so try --lowercase"
        in score("the boat net").err
    )
    assert score("the boat net", "--lowercase").err == ""
    assert score("The boat").err.endswith("75.0% of the text's tokens\n")
    shouted = score("THE BOAT")
    assert (shouted.status, "0.0% of the text's tokens; letter case" in shouted.err) == (0, True)
    assert "belong to this text" in score("das Boot").refusal


def test_the_true_classes_agree_fully_with_their_tags(toy, tmp_path):
    class_of = {word: name for name, words in TOY_CLASSES.items() for word in words}
    (tags := tmp_path / "tags").write_text(as_text([t for _, t in s] for s in toy_tagged()))
    classes = wordclust.read_classes(write_tsv(tmp_path / "a.tsv", class_of))
    scores = wordclust.score_classes(wordclust.with_tags(toy, tags), classes)
    assert (scores.many_to_one, scores.v_measure) == pytest.approx((1, 1))


@pytest.mark.parametrize("seed", range(4))
def test_every_figure_is_the_referees(seed, shared, cli, tmp_path):
    """The classes lack some training words, and list some that only the test text has."""
    rng, train = np.random.default_rng(seed), random_sentences(seed, 150, 80)
    files = {
        "train": as_text(train),
        "tags": as_text([[str(rng.choice(list("ZYX"))) for _ in words] for words in train]),
        "test": as_text(random_sentences(99, 200)),
        "classes": "".join(f"w{i}\t{rng.integers(30)}\n" for i in range(200) if i % 7 != 3),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    train, tags, test, classes = (tmp_path / name for name in files)
    flags = "--tags", tags, "--test", test
    referee = [sys.executable, shared / "referee/score_classes.py", train, classes, *flags]
    theirs = json.loads(subprocess.run(referee, capture_output=True, check=True).stdout)
    ours = cli("score", train, "--classes", classes, *flags, "--json").json
    assert ours == pytest.approx({name: theirs[name] for name in ours}, abs=1e-4)


def test_perplexity_by_hand():
    # Each of the three transitions keeps 1.25 of its 2, and a third of the other 0.75.
    corpus = wordclust.read_corpus([["a", "b"], ["a", "b"]])
    classes = wordclust.cluster_words(corpus, 2)
    assert wordclust.score_classes(corpus, classes, test=corpus).perplexity == pytest.approx(4 / 3)
    # `new` is not scored, and after it each class is as likely as it is frequent.
    test = wordclust.read_counts([["a", "new"]])
    found = wordclust.score_classes(corpus.counts, classes, test=test).perplexity
    assert found == pytest.approx((0.75 / 3) ** -0.5)


def test_rare_words_that_became_unk_are_still_scored():
    train, test = random_sentences(0, 150, 80), wordclust.read_corpus(random_sentences(1, 200))
    whole, pruned = wordclust.read_corpus(train), wordclust.read_corpus(train, min_count=3)
    classes = wordclust.cluster_words(pruned, 6)
    spelt_out = wordclust.WordClasses.from_dict({w: classes.lookup(w) for w in whole.words})
    expected = wordclust.score_classes(whole, spelt_out, test=test).perplexity
    assert wordclust.score_classes(pruned, classes, test=test).perplexity == pytest.approx(expected)
