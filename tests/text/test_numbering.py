from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import wordclust
from wordclust.text.numbering import BREAK, WordNumbering
from wordclust.text.reading import Reading


@pytest.mark.parametrize("seed", range(3))
def test_counts_equal_a_python_dictionarys(seed, tmp_path):
    rng = np.random.default_rng(seed)
    words = ["".join(rng.choice(list("abé"), rng.integers(1, 14))) for _ in range(5000)]
    lines = [[words[i] for i in rng.integers(5000, size=rng.integers(1, 30))] for _ in range(6000)]
    (tmp_path / "text").write_text("\n".join(map(" ".join, lines)), "utf-8")
    counts = wordclust.read_counts(tmp_path / "text")
    assert counts.words == [
        word for word, _ in Counter(w for ws in lines for w in ws).most_common()
    ]
    names, cells = [*counts.words, None], counts.matrix.tocoo()
    found = {(names[a], names[b]): n for a, b, n in zip(*cells.coords, cells.data, strict=True)}
    assert found == Counter(pair for line in lines for pair in pairwise([None, *line, None]))


def test_long_words_with_the_same_hash_stay_apart():
    # A Thue-Morse word and its complement collide under any polynomial hash modulo 2**64.
    one = bytes(b"ab"[i.bit_count() % 2] for i in range(2048))
    other = one.translate(bytes.maketrans(b"ab", b"ba"))
    numbers = WordNumbering(Reading()).number(b" ".join([one, other, one, other]), BREAK)
    assert numbers.tolist() == [1, 2, 1, 2]
