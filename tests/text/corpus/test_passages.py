import numpy as np
import pytest
from support import as_text, random_sentences

from wordclust import read_corpus
from wordclust.text.corpus.passages import cut_passages, parts_to_resample


def corpus_of(folder, sizes, **options):
    for number, size in enumerate(sizes):
        (folder / f"{number:02}.txt").write_text(as_text(random_sentences(number, sentences=size)))
    return read_corpus(folder, **options)


@pytest.mark.parametrize("continuous", [False, True])
def test_passages_are_about_as_long_as_asked_and_keep_within_documents(tmp_path, continuous):
    corpus = corpus_of(tmp_path, [700, 300, 500], continuous=continuous)
    ends = cut_passages(corpus, 100).ends
    lengths = np.diff(ends, prepend=0)
    assert set(corpus.document_ends) <= set(ends)
    assert np.median(lengths) == pytest.approx(100, abs=5)
    assert lengths.max() <= 210
    assert continuous or not corpus.stream[ends].any()


@pytest.mark.parametrize(
    ("sizes", "unit"),
    [([9] * 30, "documents"), ([90] * 5, "passages"), ([400] + [2] * 40, "passages")],
)
def test_documents_are_resampled_if_there_are_enough_of_like_size(tmp_path, sizes, unit):
    parts = parts_to_resample(corpus_of(tmp_path, sizes))
    assert (parts.unit, len(parts.ends) >= 30) == (unit, True)
