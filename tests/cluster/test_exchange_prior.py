"""Test exchange's prior against the formula written out with strings and dictionaries."""

import re
from collections import Counter

import numpy as np
import pytest
from information import by_class, information
from support import ROOT, TOY_PARTITION, partition, random_sentences, toy_sentences

import wordclust
from wordclust.classes.spelling import Spelling
from wordclust.cluster.exchange import mover
from wordclust.cluster.exchange.counts import Graph, Profile
from wordclust.cluster.exchange.mover import Mover, Search
from wordclust.cluster.exchange.moves import Pass, commit, propose


def spelt_corpus(seed):
    rng = np.random.default_rng(seed)
    endings = ["", "s", "ed", "ing", "ling", "-7", "'s", "é"]
    names = {
        f"w{i}": "".join(rng.choice(list("abAB1"), rng.integers(1, 4))) + str(rng.choice(endings))
        for i in range(90)
    }
    sentences = random_sentences(seed, words=90, sentences=120)
    return wordclust.read_corpus([[names[word] for word in words] for words in sentences])


def factors_of(word):
    """Return each factor of P(spelling), as (context, outcome)."""
    marks = re.sub(r"\d", "0", re.sub(r"[A-Z]", "A", re.sub(r"[a-zé]", "a", word)))
    backwards = (re.sub(r"\d", "0", word.lower())[::-1] + "^")[:4]
    letters = [(backwards[:place], letter) for place, letter in enumerate(backwards)]
    return [("shape?", re.sub(r"(.)\1+", r"\1", marks)[:4]), *letters]


def naive_prior(words, labels, word, label, weight):
    """Return ln(words in c + ½) + weight · ln P(spelling | c), with the word taken out.

    An outcome that under three words share has no table, so it counts as unseen in every class.
    """
    everywhere = Counter(factor for each in words for factor in factors_of(each))
    members = [w for w, own in zip(words, labels, strict=True) if own == label and w != word]
    within = Counter(factor for each in members for factor in factors_of(each))

    def with_context(counts, context):
        return sum(count for (other, _), count in counts.items() if other == context)

    score = np.log(len(members) + 0.5)
    for context, outcome in factors_of(word):
        if context in ("shape?", "") or with_context(everywhere, context) >= 3:
            share = everywhere[context, outcome] / with_context(everywhere, context)
            count = within[context, outcome] if everywhere[context, outcome] >= 3 else 0
            score += weight * np.log((count + 8 * share) / (with_context(within, context) + 8))
    return score


@pytest.mark.parametrize(("seed", "weight"), [(0, 1), (1, 1.25), (2, 3)])
def test_each_moves_score_is_the_naive_formulas(seed, weight):
    corpus, k, rng = spelt_corpus(seed), 6, np.random.default_rng(seed)
    words, bigrams, graph = (
        corpus.words,
        corpus.counts.matrix.toarray(),
        Graph.of(corpus.counts.matrix),
    )
    search = Search(graph, Spelling(words).traits, weight, rng)
    state = Mover(search, np.arange(len(words)) % k, k)
    tables = graph, state._classes, state._prior
    profile, gains = Profile.empty(16), np.zeros(16, np.float32)

    def naive_score(word, label):
        moved = np.where(np.arange(len(words)) == word, label, state.labels)
        likelihood = information(by_class(bigrams, [*moved, k]))
        return likelihood + naive_prior(words, state.labels, words[word], label, weight)

    for word in rng.permutation(len(words))[:40].tolist():
        home, new = state.labels[word], (state.labels[word] + rng.integers(1, k)) % k
        expected = np.array([naive_score(word, label) for label in range(k)])
        expected -= expected[home]
        # Noise that forces the move to the class `new`, whatever it loses.
        noise = np.where(np.arange(k) == new, 1e4, 0).astype(np.float32)
        zeros = np.zeros(len(words), np.int64)
        ones = np.ones(len(words), np.float32)
        this_pass = Pass(noise, zeros, ones, 0 * ones, zeros.copy())

        propose(*tables, this_pass, np.array([word]), profile, gains)
        error = 0.01 + 0.012 * graph.frequencies[word]
        assert gains[:k] - gains[home] == pytest.approx(expected, abs=error)
        assert commit(*tables, this_pass, np.array([word]), profile) == pytest.approx(expected[new])
        assert state.labels[word] == new


def test_spelling_places_words_that_contexts_cannot():
    rng = np.random.default_rng(0)
    stems = ["".join(rng.choice(list("абвгджклмн"), 6)) for _ in range(120)]
    nouns, verbs = [stem + "ость" for stem in stems[:60]], [stem + "овал" for stem in stems[60:]]
    sentences = [["the", noun, "is"] for noun in nouns[1:]] + [["to", v, "it"] for v in verbs[1:]]
    corpus = wordclust.read_corpus(
        [*sentences * 3, ["the", nouns[0], "it"], ["the", verbs[0], "it"]]
    )
    classes = wordclust.cluster_words(corpus, 6)
    assert {frozenset(nouns), frozenset(verbs)} <= partition(classes)
    plain = wordclust.cluster_words(corpus, 6, spelling=0)
    assert plain[nouns[0]] == plain[verbs[0]]


def test_neither_threads_nor_count_files_change_the_result(monkeypatch, tmp_path):
    monkeypatch.setattr(mover, "_BATCH_WORK", 5000)  # so that a small text is shared out too
    corpus, results = wordclust.read_corpus(random_sentences(0, 300, 1000)), []
    wordclust.save_counts(corpus.counts, tmp_path / "counts.npz")
    for threads, text in (
        (1, corpus),
        (2, corpus),
        (3, wordclust.read_counts(tmp_path / "counts.npz")),
    ):
        with wordclust.workers(threads=threads):
            results.append(dict(wordclust.cluster_words(text, 9)))
    assert (
        results[0] == results[1] == results[2] != dict(wordclust.cluster_words(corpus, 9, seed=1))
    )


@pytest.mark.parametrize("k", [1, 2, 13, 28])
@pytest.mark.parametrize("effort", [0, 2])
def test_exactly_k_classes_are_used(toy, k, effort):
    assert set(wordclust.cluster_words(toy, k, effort=effort).values()) == set(range(k))


def test_a_vocabulary_in_any_order_with_unseen_words_works(toy):
    vocab = [f"never{i}" for i in range(1500)] + toy.words[::-1]
    classes = wordclust.cluster_words(wordclust.read_corpus(toy_sentences(), vocab=vocab), 5)
    assert {members & set(toy.words) for members in partition(classes)} == TOY_PARTITION


@pytest.mark.parametrize("weight", [-1, 1000, float("nan"), "1"])
def test_a_bad_weight_is_refused(toy, weight):
    with pytest.raises(wordclust.InputError, match=r"^spelling must be"):
        wordclust.cluster_words(toy, 5, spelling=weight)


def test_the_defaults_on_brown(brown_train, brown_folder):
    classes = wordclust.cluster_words(brown_train, 100)
    tagged = wordclust.with_tags(brown_train, brown_folder / "brown.train.tags")
    test = wordclust.read_corpus(brown_folder / "brown.test.txt")
    scores = wordclust.score_classes(tagged, classes, test=test)
    assert scores.perplexity <= 330
    assert scores.many_to_one >= 0.83
    assert scores.rare_many_to_one >= 0.65

    def tagged_tokens(part):
        files = (brown_folder / f"brown.{part}.{kind}" for kind in ("txt", "tags"))
        return zip(*(path.read_text("utf-8").split() for path in files), strict=True)

    pairs = Counter((classes[word], tag) for word, tag in tagged_tokens("train"))
    commonest = {label: tag for (label, tag), _ in reversed(pairs.most_common())}
    unseen = [(word, tag) for word, tag in tagged_tokens("test") if word not in classes]
    assert np.mean([commonest[classes.lookup(word)] == tag for word, tag in unseen]) >= 0.54


def test_resting_words_save_work_and_lose_little(monkeypatch):
    corpus = wordclust.read_corpus(ROOT / "corpora/harbour.txt", tokenize=True)
    corpus = wordclust.read_corpus(list(corpus) * 20)
    scored, propose = [], mover.propose

    def counting(*arguments):
        scored[-1] += len(arguments[4])
        propose(*arguments)

    def bits(large_work):
        scored.append(0)
        monkeypatch.setattr(mover, "_LARGE_WORK", large_work)
        return wordclust.score_classes(corpus, wordclust.cluster_words(corpus, 10)).ami

    monkeypatch.setattr(mover, "propose", counting)
    assert bits(0) > 0.98 * bits(np.inf)
    assert scored[0] < 0.7 * scored[1]


def test_counts_that_are_damped_as_they_are_read_act_as_damped_counts_do():
    corpus = spelt_corpus(0)
    matrix, traits = 5 * corpus.counts.matrix, Spelling(corpus.words).traits
    roots = matrix.sqrt().rint().astype(np.int64)
    results = []
    for graph in Graph.of(matrix).damped(), Graph.of(roots):
        search = Search(graph, traits, 1.0, np.random.default_rng(0))
        moving = Mover(search, np.arange(len(corpus.words)) % 6, 6)
        results.append((moving.sweep(0.5), moving.labels.tolist()))
    assert results[0] == results[1]
