from collections import Counter, defaultdict

import numpy as np
import pytest
from support import random_sentences

import wordclust


def naive_kneser_ney(sentences, order):
    """Chen and Goodman's formulae with dictionaries. Returns P(word, history)."""
    raw = Counter()
    for words in sentences:
        padded = ("<s>", *words, "</s>")
        for end in range(1, len(padded)):
            raw.update(padded[start : end + 1] for start in range(max(0, end + 1 - order), end + 1))
    preceded = Counter(ngram[1:] for ngram in raw)
    counts = {g: raw[g] if len(g) == order or g[0] == "<s>" else preceded[g] for g in raw}
    followers, discounts = defaultdict(list), {}
    for ngram, count in counts.items():
        followers[ngram[:-1]].append(count)
    for n in range(1, order + 1):
        t = Counter(count for ngram, count in counts.items() if len(ngram) == n)
        discounts[n] = [0, 0.5, 1, 1.5]
        if t[1] and t[2] and t[3]:
            y = t[1] / (t[1] + 2 * t[2])
            estimated = [j - (j + 1) * y * t[j + 1] / t[j] for j in (1, 2, 3)]
            discounts[n] = [0, *estimated] if min(estimated) > 0 else discounts[n]

    def probability(word, history):
        lower = probability(word, history[1:]) if history else 1 / (len(followers[()]) + 1)
        if not (seen := followers.get(history)):
            return lower
        d, count = discounts[len(history) + 1], counts.get((*history, word), 0)
        return (count - d[min(count, 3)] + lower * sum(d[min(c, 3)] for c in seen)) / sum(seen)

    return probability


@pytest.mark.parametrize("order", range(1, 7))
@pytest.mark.parametrize("sentences", [2, 400])
def test_equals_the_naive_formula(order, sentences):
    train, test = random_sentences(order, 80, sentences), random_sentences(99, 100, 25)
    test += train[:2]
    model = wordclust.train_model(wordclust.read_corpus(train), sizes=[], order=order)
    probability = naive_kneser_ney(train, order)
    for words, score in zip(test, model.score_sentences(test), strict=True):
        padded = ("<s>", *words, "</s>")
        each = [
            probability(padded[i], padded[max(0, i + 1 - order) : i]) for i in range(1, len(padded))
        ]
        assert score.log10_probability == pytest.approx(np.log10(each).sum())


@pytest.mark.parametrize(
    ("order", "column", "perplexity"), [(2, 1, 313.95), (3, 2, 290.58), (5, 3, 287.76)]
)
def test_equals_kenlm_sentence_by_sentence(
    order, column, perplexity, shared, brown_folder, brown_train
):
    golden = np.loadtxt(shared / "golden/kenlm-brown-test.tsv", skiprows=1)
    model = wordclust.train_model(brown_train, sizes=[], order=order)
    test = model.read(brown_folder / "brown.test.txt")
    scores = list(model.score_sentences(test))
    assert [score.oov for score in scores] == golden[:, 0].tolist()
    # KenLM computes in 32 bits.
    assert [s.log10_probability for s in scores] == pytest.approx(golden[:, column], abs=3e-4)
    table = model.evaluate(test)
    assert (table.tokens, table.oov) == (121_445, 4_360)
    assert table["word"].perplexity == pytest.approx(perplexity, abs=0.005)
