import numpy as np
import pytest
from support import as_text

import wordclust
from wordclust.lm.cache import ngram_cache
from wordclust.lm.cache.class_cache import ClassModels
from wordclust.lm.cache.memory import Fading, Memory
from wordclust.lm.mixture import mixture
from wordclust.lm.ngram.store import FIRST_CLASS


def topical(seed, documents):
    """Zipfian nonsense in which each document has a few words and phrases of its own."""
    rng, weights = np.random.default_rng(seed), 1 / np.arange(1, 301)
    sentences = []
    for _ in range(documents):
        topic = [f"w{i}" for i in rng.integers(20, 330, 4)]
        for _ in range(12):
            words = [f"w{i}" for i in rng.choice(300, 5, p=weights / weights.sum())]
            sentences.append(words[:3] + topic[rng.integers(3) :][:2] + words[3:])
    return sentences


TEST = [*topical(2, 3), ["w0", "novel", "w1"], ["novel"]]


@pytest.fixture(scope="module", params=[{}, {"sizes": []}, {"sizes": [5], "order": 2}], ids=str)
def model(request):
    texts = (wordclust.read_corpus(topical(*each)) for each in ((0, 60), (1, 20)))
    return wordclust.train_model(*texts, cache=True, **request.param)


def running(model, stream):
    stream = np.array(stream, np.int32)
    return model.probabilities(stream, file_ends=np.array([len(stream) - 1]))


def stream_of(model, sentences):
    return model.symbols.encode(wordclust.read_corpus(sentences))


def test_the_table_shows_that_caches_pay(model):
    table = model.evaluate(TEST)
    assert list(table)[-2:] == ["static", "interpolated"]
    assert table["interpolated"].perplexity < 0.7 * table["static"].perplexity


def test_the_faded_counts_are_their_definition(model, monkeypatch):
    monkeypatch.setattr(ngram_cache, "_FORGOTTEN", 1e-15)
    store = model.mixture.components[0].store
    symbols = model.symbols
    stream = stream_of(model, TEST)
    words = np.where(stream < len(symbols), stream, symbols.unknown).tolist()
    memory = Memory(symbols, ClassModels.of(model.mixture, len(symbols)), Fading(16, 40, 25, 2))
    scored = model.mixture.score(stream)
    pieces = [
        memory.read(stream[: start + 51], scored.at(slice(start, start + 50)), learn=True)
        for start in range(0, len(stream) - 1, 50)
    ]
    by_class = np.hstack([piece.words.by_class for piece in pieces])
    contexts = np.block([[piece[cache].totals for piece in pieces] for cache in range(2)])
    counts = np.block([[piece[cache].counts for piece in pieces] for cache in range(2)])

    def before(place, length):
        begins = length == 2 and words[place - 1] == symbols.boundary
        return words[place - 1 : place] if begins else words[place - length : place]

    for place in range(1, len(words), 7):
        earlier, word = np.arange(1, place), words[place]
        is_word, is_learnt = (
            np.equal(words[1:place], word),
            np.not_equal(words[1:place], symbols.unknown),
        )
        for row, (life, length) in enumerate([(16, 0), (40, 0), (25, 1), (25, 2)]):
            fades = np.exp((earlier - place) / life) * is_learnt
            fades *= [before(each, length) == before(place, length) for each in earlier]
            assert contexts[row, place - 1] == pytest.approx(fades.sum(), abs=1e-9)
            assert counts[row, place - 1] == pytest.approx(fades @ is_word, abs=1e-9)
        expected, fades = (
            scored.mixed[place - 1],
            np.exp((earlier - place) / 16) * is_learnt,
        )
        for part in range(1, len(store.models)):
            labels = store.class_of[part]
            total = store.class_counts[store.models[part, FIRST_CLASS] + labels[word]]
            share = store.word_counts[word] / total
            cached = (fades @ is_word + 2 * share) / (
                fades @ (labels[words[1:place]] == labels[word]) + 2
            )
            static = (
                scored.weights[part, place - 1] * scored.estimates.probabilities[part, place - 1]
            )
            expected += static * (cached / share - 1)
        assert by_class[0, place - 1] == pytest.approx(expected)


def test_it_sums_to_one_at_every_place_and_never_looks_ahead(model):
    stream = stream_of(model, TEST[:3] + TEST[-2:]).tolist()
    whole = running(model, stream)
    for place in range(1, len(stream)):
        changed = [
            running(model, [*stream[:place], symbol, *stream[place + 1 :]])
            for symbol in range(len(model.symbols))
        ]
        # So the distribution at a position is the same whichever token stands there.
        assert sum(each[place - 1] for each in changed) == pytest.approx(1)
        assert all(np.array_equal(each[: place - 1], whole[: place - 1]) for each in changed)


def test_each_file_starts_empty_and_blocks_change_nothing(model, tmp_path, monkeypatch):
    alone = [score.log10_probability for score in model.score_sentences(TEST)]
    (tmp_path / "text").write_text(as_text(TEST))
    for places in (len(stream_of(model, TEST)) - 1, 37):
        monkeypatch.setattr(mixture, "_POSITIONS_AT_ONCE", places)
        twice = model.score_sentences([tmp_path / "text"] * 2)
        assert [score.log10_probability for score in twice] == pytest.approx(alone * 2)


def test_nonsense_does_not_become_likely(model):
    table = model.evaluate([[f"junk{i}x{j}" for j in range(9)] for i in range(60)])
    assert table["interpolated"].perplexity_with_oov > 0.9 * table["static"].perplexity_with_oov


def test_calls_leave_the_caches_empty(model):
    static = [score.log10_probability for score in model.score_sentences(TEST, model="static")]
    model.adapted(TEST)
    assert list(map(model.score, TEST)) == pytest.approx(static)


def test_an_adapted_model_knows_the_recent_text(model, tmp_path):
    recent, words = TEST[:11], TEST[11]
    adapted = model.adapted(as_text(recent))
    assert adapted.score(words) > model.score(words) + 1
    first = running(model, stream_of(model, [*recent, words[:1]]))[-2]
    first *= 1 - adapted._recent.new_share
    assert adapted.step(adapted.start(), words[0])[0] == pytest.approx(np.log10(first))
    (tmp_path / "recent").write_text(as_text(recent))
    for same in (tmp_path / "recent", recent, as_text(recent).splitlines()):
        assert model.adapted(same).score(words) == adapted.score(words)
    in_two = model.adapted(recent[:4]).adapted("").adapted(recent[4:])
    assert in_two.score(words) == pytest.approx(adapted.score(words))


def test_an_adapted_model_suggests_new_words_and_still_sums_to_one(model):
    adapted, state = model.adapted(TEST), model.start()
    assert adapted.next_words("w0", prefix="no")[0].word == "novel"
    words = ["w0", "novel", "unheard", *TEST[30], "</s>"]
    for place, (word, (score, _, _)) in enumerate(
        zip(words, adapted.full_scores(words), strict=True)
    ):
        following = dict(adapted.next_words(words[:place], top=None))
        assert sum(following.values()) == pytest.approx(1)
        assert np.log10(following.get(word, following["<unk>"])) == pytest.approx(score)
        stepped, state = adapted.step(state, word)
        assert stepped == pytest.approx(score)


def test_caches_are_saved(model, tmp_path):
    wordclust.save_model(model, tmp_path / "model.npz")
    assert wordclust.load_model(tmp_path / "model.npz").evaluate(TEST) == model.evaluate(TEST)


def test_a_model_without_caches_says_so(toy):
    with pytest.raises(wordclust.InputError, match="train it with cache=True"):
        wordclust.train_model(toy, sizes=[]).adapted("the boat")
