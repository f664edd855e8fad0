import numpy as np
import pytest
from support import ROOT, as_text, random_sentences

import wordclust
from wordclust.files.archive import write_archive


@pytest.fixture
def texts(tmp_path):
    paths = [tmp_path / f"{seed}.txt" for seed in range(3)]
    for seed, path in enumerate(paths):
        path.write_text(as_text(random_sentences(seed, words=60)).replace("w1", "W", seed))
    return paths


def assert_same(one, other):
    assert one.words == other.words
    assert (one.matrix != other.matrix).nnz == 0


@pytest.mark.parametrize(
    "options", [{}, {"continuous": True}, {"lowercase": True}, {"min_count": 3}, {"max_vocab": 9}]
)
def test_counts_added_together_equal_counts_counted_together(texts, options):
    saved = [path.with_suffix(".npz") for path in texts]
    for text, path in zip(texts, saved, strict=True):
        wordclust.save_counts(wordclust.read_counts(text, **options), path)
    together = wordclust.read_counts(texts, **options)
    assert_same(wordclust.read_counts(saved), together)
    assert_same(wordclust.read_counts([saved[0], texts[1], saved[2]]), together)


def test_the_vocabulary_can_be_chosen_after_counting(texts, tmp_path):
    wordclust.save_counts(wordclust.read_counts(texts, min_count=9), tmp_path / "any name")
    for options in ({"min_count": 2}, {"vocab": ["w3", "w0"]}):
        later = wordclust.read_counts(tmp_path / "any name", **options)
        assert_same(later, wordclust.read_counts(texts, **options))


@pytest.mark.parametrize("name", ["a.npz", "a.npz.gz"])
def test_clustering_a_count_file_equals_clustering_its_text(cli, toy, toy_file, tmp_path, name):
    sizes = cli("count", toy_file, "-o", tmp_path / name, "--json").json
    assert sizes == {"tokens": toy.tokens, "types": 28, "bigrams": toy.counts.matrix.nnz}
    options = ("-k", 6, "--method", "brown")
    assert cli("cluster", tmp_path / name, *options).out == cli("cluster", toy_file, *options).out


def test_counts_are_64_bit(tmp_path):
    counts = wordclust.read_counts([["a", "b"]])
    counts.pairs.data = counts.pairs.data.astype(np.int64) * 2**31
    wordclust.save_counts(counts, tmp_path / "a.npz")
    assert wordclust.read_counts([tmp_path / "a.npz"] * 3).tokens == 6 * 2**31


def test_options_that_the_counts_cannot_honour(cli, texts, tmp_path):
    plain, lower = tmp_path / "plain.npz", tmp_path / "lower.npz"
    cli("count", texts[0], "-o", plain)
    cli("count", texts[1], "-o", lower, "--lowercase")
    assert "counted without --lowercase" in cli("count", plain, "--lowercase").refusal
    assert "differ in --lowercase" in cli("count", plain, lower).refusal
    assert "text is needed" in cli("lm", plain, "--test", texts[0]).refusal


def test_a_damaged_or_foreign_file_is_named(cli, toy_file, tmp_path):
    cli("count", toy_file, "-o", path := tmp_path / "a.npz")
    whole = path.read_bytes()
    for damaged in (b"", whole[:20], whole[:-30], whole[:400] + b"x" * 9 + whole[409:]):
        path.write_bytes(damaged)
        assert "a.npz is damaged" in cli("count", path).refusal
    np.savez(path, header=np.array([{}], object))
    assert "a.npz is damaged" in cli("count", path).refusal
    write_archive(path, "counts", 5, {}, {})
    assert "upgrade wordclust" in cli("count", path).refusal
    write_archive(path, "model", 1, {}, {})
    assert "is a wordclust-model file" in cli("count", path).refusal


def test_version_1_still_opens():
    sentences = [["the", "boat", "sails"], ["the", "café", "sails"], ["a", "boat", "sails"]]
    stored = wordclust.read_counts(ROOT / "tests/fixtures/counts-v1.npz")
    assert_same(stored, wordclust.read_counts(sentences))
    assert stored.reading.lowercase


@pytest.mark.parametrize(
    "change", [lambda counts: counts + (np.arange(len(counts)) == 0), lambda counts: counts << 59]
)
def test_counts_that_disagree_or_overflow_are_damage(change, tmp_path):
    with np.load(ROOT / "tests/fixtures/counts-v1.npz") as archive:
        arrays = dict(archive)
    np.savez(
        tmp_path / "edited.npz", **arrays | {"counts": change(arrays["counts"].astype(np.uint64))}
    )
    with pytest.raises(wordclust.InputError, match="damaged"):
        wordclust.read_counts(tmp_path / "edited.npz")


def test_version_2_still_opens():
    counts = wordclust.read_counts(ROOT / "tests/fixtures/counts-v2.npz")
    assert counts.words == ["公园", "我们", "去", "散步"]
    assert (counts.reading.lines, counts.reading.segment) == (True, True)
