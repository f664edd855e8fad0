import json
import zipfile

import numpy as np
import pytest
from support import ROOT, random_sentences, toy_sentences

import wordclust

FIXTURE = ROOT / "tests/fixtures/model-v1.npz"
TEST = random_sentences(2, 400, 50)


@pytest.fixture(scope="module")
def corpus():
    return wordclust.read_corpus([*random_sentences(0, 300, 500), ["é", "<b>", "日本語"]])


@pytest.mark.parametrize("options", [{}, {"sizes": []}, {"sizes": [5], "order": 1}, {"order": 6}])
def test_a_saved_model_scores_exactly_as_before(corpus, options, tmp_path):
    model = wordclust.train_model(corpus, **options)
    wordclust.save_model(model, tmp_path / "model.npz")
    loaded = wordclust.load_model(tmp_path / "model.npz")
    assert loaded.evaluate(TEST) == model.evaluate(TEST)
    assert loaded.predict("w0 _ new") == model.predict("w0 _ new")
    with np.load(tmp_path / "model.npz", allow_pickle=False) as arrays:
        assert all(arrays[name].dtype.kind in "uf" for name in arrays)


def test_version_1_still_opens():
    expected = json.loads(FIXTURE.with_suffix(".json").read_text("utf-8"))
    table = wordclust.load_model(FIXTURE).evaluate([*toy_sentences(5, seed=1), ["THE", "new7"]])
    assert {score.name: score.perplexity_with_oov for score in table.models} == pytest.approx(
        expected
    )


def test_version_2_still_opens():
    """Its caches, and the endings by which it knows new words, play their part in these figures."""
    path = FIXTURE.with_name("model-v2.npz")
    expected = json.loads(path.with_suffix(".json").read_text("utf-8"))
    table = wordclust.load_model(path).evaluate(
        [*toy_sentences(5, seed=1), ["a", "newt", "w77", "."]]
    )
    assert {s.name: s.perplexity_with_oov for s in table.models} == pytest.approx(expected)


def test_weights_that_do_not_sum_to_one_are_damage(tmp_path):
    with np.load(FIXTURE) as archive:
        arrays = dict(archive)
    header = json.loads(arrays["header"].tobytes())
    header["mixer"]["mean"] = [9] * len(header["orders"])
    arrays["header"] = np.frombuffer(json.dumps(header).encode(), np.uint8)
    np.savez(tmp_path / "edited.npz", **arrays)
    with pytest.raises(wordclust.InputError, match="damaged"):
        wordclust.load_model(tmp_path / "edited.npz")


def test_a_damaged_model_is_named(tmp_path):
    whole, rng, path = FIXTURE.read_bytes(), np.random.default_rng(0), tmp_path / "broken.npz"
    for length in [0, *rng.integers(len(whole), size=20)]:
        path.write_bytes(whole[:length])
        with pytest.raises(wordclust.InputError, match=r"broken\.npz"):
            wordclust.load_model(path)


@pytest.mark.parametrize("name", ["model-v1", "model-v2", "full/model-v3-bases"])
def test_no_change_to_a_member_gives_a_traceback(name, tmp_path):
    """Checksums catch changed bytes, so this fuzz changes the members and packs them again."""
    with zipfile.ZipFile(FIXTURE.parent / f"{name}.npz") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    rng, path, refusals = np.random.default_rng(0), tmp_path / "broken.npz", []
    for _ in range(200):
        victim = rng.choice(["header.npy", rng.choice(list(members))])
        changed = bytearray(members[victim])
        changed[rng.integers(len(changed))] = rng.choice([0, 255, ord("9"), rng.integers(256)])
        with zipfile.ZipFile(path, "w") as archive:
            for member, content in (members | {victim: bytes(changed)}).items():
                archive.writestr(member, content)
        try:
            wordclust.load_model(path).evaluate([["the", "boat", "new7"]])
        except wordclust.InputError as error:
            refusals.append(str(error))
    assert len(refusals) > 50
    assert all("broken.npz" in message for message in refusals)


@pytest.mark.parametrize("order", [1, 2, 3, 6])
def test_kenlm_loads_our_arpa_file_and_gives_our_figures(corpus, order, tmp_path):
    kenlm = pytest.importorskip("kenlm", reason="needs the kenlm extra")
    model = wordclust.train_model(corpus, sizes=[], order=order)
    wordclust.write_arpa(model, tmp_path / "model.arpa")
    theirs = kenlm.Model(str(tmp_path / "model.arpa"))
    for score in model.score_sentences([*TEST, ["é", "<b>", "日本語"]]):
        assert theirs.score(score.text) == pytest.approx(score.log10_probability, abs=1e-4)


def test_an_arpa_file_shows_its_arithmetic(tmp_path):
    # The two unigrams seen each keep 0.5 of a total of 2, and the other half of the mass is
    # shared among three symbols. Each bigram keeps 0.5 of its 1.
    model = wordclust.train_model(wordclust.read_corpus([["a"]]), sizes=[], order=2)
    wordclust.write_arpa(model, tmp_path / "model.arpa")
    unknown, half = 0.5 / 3, f"{np.log10(0.5):.7f}"
    seen, bigram = (f"{np.log10(p):.7f}" for p in (0.25 + unknown, 0.5 + (0.25 + unknown) / 2))
    assert (tmp_path / "model.arpa").read_text("utf-8").splitlines() == [
        *("\\data\\", "ngram 1=4", "ngram 2=2", "", "\\1-grams:"),
        f"{seen}\ta\t{half}",
        f"{np.log10(unknown):.7f}\t<unk>\t0.0000000",
        f"{seen}\t</s>\t0.0000000",
        f"-99.0000000\t<s>\t{half}",
        *("", "\\2-grams:", f"{bigram}\ta </s>", f"{bigram}\t<s> a", "", "\\end\\"),
    ]
