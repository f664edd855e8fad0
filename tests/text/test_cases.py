from collections import Counter

import numpy as np
import pytest
from support import as_text, random_sentences

import wordclust


def cased(seed, sentences=300):
    rng = np.random.default_rng(seed)
    forms = (str, str.title, str.upper)
    return [
        [forms[rng.integers(3)](word.replace("w", "éς")) for word in words]
        for words in random_sentences(seed, 80, sentences)
    ]


def naive_forms(sentences, words):
    counts = Counter(form for words in sentences for form in words[1:])

    def usual(word):
        forms = [form for form in counts if form.lower() == word]
        return max([word, *forms], key=lambda form: (counts[form], form == word, form))

    return list(map(usual, words))


@pytest.mark.parametrize("seed", range(3))
def test_the_usual_form_is_the_commonest_away_from_a_start(seed, tmp_path, monkeypatch):
    monkeypatch.setattr("wordclust.text.tokens.BLOCK_BYTES", 200)
    monkeypatch.setattr("wordclust.files.streams.BLOCK_BYTES", 200)
    sentences = cased(seed)
    for name, part in (("a", sentences[:100]), ("b", sentences[100:])):
        (tmp_path / name).write_text(as_text(part), "utf-8")
    wordclust.save_counts(wordclust.read_counts(tmp_path / "a", lowercase=True), tmp_path / "a.npz")
    corpus = wordclust.read_corpus(sentences, lowercase=True)
    assert list(corpus) == [[word.lower() for word in words] for words in sentences]
    added = wordclust.read_counts([tmp_path / "a.npz", tmp_path / "b"])
    for counts in (corpus.counts, added):
        assert counts.usual_forms == naive_forms(sentences, corpus.words)
    assert dict(wordclust.cluster_words(added, 9)) == dict(wordclust.cluster_words(corpus, 9))
    dev = wordclust.split_corpus(corpus)[1]
    assert dev.counts.usual_forms == naive_forms(sentences[240:270], dev.words)


def test_markers_in_capitals_still_end_a_sentence():
    assert list(wordclust.read_corpus([["<S>", "A", "</S>", "b"]], lowercase=True)) == [
        ["a"],
        ["b"],
    ]


def test_names_leave_the_weekdays(nltk_data):
    classes = wordclust.cluster_words(wordclust.read_counts("brown", lowercase=True), 600)
    assert {"sunday", "monday"} < set(classes.members("friday"))
    assert not {"broadway", "norway"} & set(classes.members("friday"))
