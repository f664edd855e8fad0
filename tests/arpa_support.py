"""Back-off models as plain dictionaries: {n-gram: (log10 P, log10 back-off weight)}."""

from importlib import import_module
from importlib.util import find_spec

import numpy as np


def read_arpa(path):
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines() if "\t" in line]
    return {tuple(row[1].split()): (float(row[0]), float([*row, 0][2])) for row in rows}


def log10_probability(ngrams, ngram):
    """The back-off formula."""
    if ngram in ngrams:
        return ngrams[ngram][0]
    return ngrams.get(ngram[:-1], (0, 0))[1] + log10_probability(ngrams, ngram[1:])


def sentence_scores(ngrams, words, order=None):
    order = order or max(map(len, ngrams))
    ngrams = {("<unk>",): (-100, 0)} | ngrams
    tokens = ("<s>", *(word if (word,) in ngrams else "<unk>" for word in words), "</s>")
    return [
        log10_probability(ngrams, tokens[max(0, stop - order) : stop])
        for stop in range(2, len(tokens) + 1)
    ]


def random_model(seed, order, sentences, kept=1.0, has_gaps=False):
    """Random probabilities that sum to 1, for a share of the n-grams of some sentences.

    A listed word may be less likely than backing off would make it, as in Katz's models. With
    `has_gaps`, an n-gram's suffix may be missing.
    """
    rng = np.random.default_rng(seed)
    padded = [("<s>", *words, "</s>") for words in sentences]
    words = sorted({word for each in padded for word in each[1:]} | {"<unk>"})
    logs = np.log10(rng.dirichlet(np.full(len(words), 2)))
    ngrams = {(word,): (log, 0) for word, log in zip(words, logs, strict=True)} | {
        ("<s>",): (-99, 0)
    }
    for n in range(2, order + 1):
        followers = {}
        for ngram in sorted(
            {each[at : at + n] for each in padded for at in range(len(each) - n + 1)}
        ):
            if ngram[:-1] in ngrams and (has_gaps or ngram[1:] in ngrams) and rng.random() < kept:
                followers.setdefault(ngram[:-1], []).append(ngram)
        for history, listed in followers.items():
            *own, left = rng.dirichlet(np.full(len(listed) + 1, 2))
            left_below = 1 - sum(10 ** log10_probability(ngrams, each[1:]) for each in listed)
            ngrams[history] = ngrams[history][0], np.log10(left / left_below)
            ngrams |= {each: (np.log10(p), 0) for each, p in zip(listed, own, strict=True)}
    return ngrams


def arpa_text(ngrams):
    """Laid out as lmplz does."""
    order = max(map(len, ngrams))
    sections = [[ngram for ngram in ngrams if len(ngram) == n] for n in range(1, order + 1)]
    lines = ["\\data\\", *(f"ngram {n}={len(each)}" for n, each in enumerate(sections, 1))]
    for n, section in enumerate(sections, 1):
        lines += ["", f"\\{n}-grams:"]
        for ngram in section:
            log_p, log_backoff = ngrams[ngram]
            weight = f"\t{log_backoff:.7f}" if n < order else ""
            lines.append(f"{log_p:.7f}\t{' '.join(ngram)}{weight}")
    return "\n".join([*lines, "", "\\end\\", ""])


def saved(ngrams, path):
    path.write_text(arpa_text(ngrams), "utf-8")
    return path


def assert_is_sound(path):
    """The file sums to 1, lists each n-gram's prefix and suffix, and loads in any KenLM at hand."""
    ngrams = read_arpa(path)
    order = max(map(len, ngrams))
    words = [each[0] for each in ngrams if len(each) == 1 and each != ("<s>",)]
    for history in [(), *(each for each in ngrams if len(each) < order and each[-1] != "</s>")]:
        total = sum(10 ** log10_probability(ngrams, (*history, word)) for word in words)
        assert abs(total - 1) < 1e-5, history
    assert all(len(each) == 1 or {each[:-1], each[1:]} <= ngrams.keys() for each in ngrams)
    if find_spec("kenlm"):
        assert import_module("kenlm").Model(str(path)).order >= order
    return ngrams


def assert_is_consistent(model, sentences):
    """It sums to 1, and all its ways of scoring agree."""
    if not model.caching:
        whole = [each.log10_probability for each in model.score_sentences(sentences)]
        assert np.allclose(list(map(model.score, sentences)), whole)
    for words in sentences:
        state = model.start()
        for at, (score, _, _) in enumerate(model.full_scores(words, eos=False)):
            following = dict(model.next_words(words[:at], top=None))
            assert np.isclose(sum(following.values()), 1, atol=1e-5)
            assert np.isclose(np.log10(following.get(words[at], following["<unk>"])), score)
            stepped, state = model.step(state, words[at])
            assert np.isclose(stepped, score)
