import numpy as np
import pytest
from support import as_text, partition, random_sentences

import wordclust


@pytest.fixture
def convert(cli, tmp_path):
    def run(*arguments):
        outcome = cli("convert", *arguments, "-o", tmp_path / "converted")
        assert outcome.status == 0, outcome.err
        return wordclust.read_classes(tmp_path / "converted")

    return run


def clustered(tmp_path, seed=0, **options):
    """A text, and its classes, which are also saved as ours.paths, ours.tsv and ours.json."""
    (text := tmp_path / "text.txt").write_text(as_text(random_sentences(seed, 60, 400)))
    classes = wordclust.cluster_words(wordclust.read_counts(text, **options), 15, method="brown")
    for format in ("paths", "tsv", "json"):
        wordclust.write_classes(classes, tmp_path / f"ours.{format}")
    return text, classes


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("flags", [[], ["--continuous"]])
def test_with_the_corpus_any_file_is_cut_as_our_own_tree_is(convert, tmp_path, seed, flags):
    text, classes = clustered(tmp_path, seed, continuous=bool(flags))
    for k in (1, 2, 5, 9, 14, 15):
        expected = partition(classes.cut(k))
        assert partition(convert(tmp_path / "ours.json", "-k", k)) == expected
        for name in ("ours.paths", "ours.tsv"):
            cut = convert(tmp_path / name, "-k", k, "--corpus", text, *flags)
            assert partition(cut) == expected
    whole = convert(tmp_path / "ours.paths", "--format", "json", "--corpus", text, *flags)
    assert np.allclose(whole.tree.linkage, classes.tree.linkage)


def test_without_the_corpus_paths_are_cut_by_depth(cli, tmp_path):
    (path := tmp_path / "a").write_text("00\ta\t5\n010\tb\t4\n011\tc\t3\n10\td\t2\n11\te\t1\n")
    for k, expected in {2: "0 0 0 1 1", 3: "00 01 01 1 1", 4: "00 01 01 10 11"}.items():
        assert cli("convert", path, "-k", k).out.split()[::3] == expected.split()


def test_wclusters_own_file_keeps_its_bits_and_nests(convert, shared, brown_folder):
    path = shared / "golden/wcluster-c100.paths"
    whole = wordclust.read_classes(path)
    cut = convert(path, "-k", 30, "--corpus", brown_folder / "brown.train.txt", "--continuous")
    assert cut.k == 30
    assert all(whole.path(word).startswith(cut.path(word)) for word in whole)


def test_what_cannot_be_converted_says_what_it_needs(cli, tmp_path):
    clustered(tmp_path)
    tsv, paths = tmp_path / "ours.tsv", tmp_path / "ours.paths"
    for options in (["--format", "paths"], ["--format", "srilm"], ["--format", "tsv", "-k", 3]):
        assert "--corpus" in cli("convert", tsv, *options).refusal
    assert "from 1 to 15" in cli("convert", paths, "-k", 16).refusal
    assert "--corpus" in cli("convert", paths, "--lowercase").refusal


def test_words_and_classes_that_the_corpus_lacks_are_kept(convert, toy_file, tmp_path):
    (path := tmp_path / "a.tsv").write_text("the\t1\nwhale\t2\nboat\t3\nkraken\t3\norca\t4\n")
    for format in ("paths", "srilm", "json"):
        converted = convert(path, "--corpus", toy_file, "--format", format)
        assert partition(converted) == partition(wordclust.read_classes(path))
