"""Save and load count files, which hold a text's bigram counts and how the text was read."""

from collections import Counter
from typing import Any

import numpy as np
from scipy import sparse

from wordclust.files.archive import (
    Members,
    open_archive,
    pack_words,
    require,
    unpack_words,
    whole_numbers,
    write_archive,
)
from wordclust.files.streams import PathLike, display_name, read_blocks
from wordclust.runtime.numeric.arrays import narrowed
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.text.counting.counts import MOST_TOKENS, BigramCounts
from wordclust.text.reading import Reading
from wordclust.text.vocabulary import make_reading

VERSION = 4
_WITHOUT_PHRASES = 3  # such counts are saved in this version, so that version 0.3 opens them


def save_counts(counts: BigramCounts, path: PathLike) -> None:
    """Save a text's bigram counts in a file that `read_counts` can load.

    counts   BigramCounts, from `read_counts` or `corpus.counts`
    path     the file to write

    The file keeps every word, even those that a limit on the vocabulary leaves out. Raises
    InputError if `counts` are not BigramCounts, or the file cannot be written.
    """
    wanted = "BigramCounts, from read_counts or corpus.counts"
    require_kind("the counts", counts, BigramCounts, wanted)
    counts.reading.refuse_exact_tokens("a count file")
    forms = sorted(counts.capitals)
    arrays = {
        "words": pack_words(counts.spellings),
        "followers": narrowed(np.diff(counts.pairs.indptr)),
        "next": narrowed(counts.pairs.indices),
        "counts": narrowed(counts.pairs.data),
        "forms": pack_words(forms),
        "form_counts": narrowed(np.array([counts.capitals[form] for form in forms], np.int64)),
    }
    header: dict[str, Any] = {"reading": _stored_options(counts.reading)}
    if counts.is_estimated:  # an older release ignores this key, and only omits a warning
        header["estimated"] = True
    version = VERSION if counts.reading.phrases else _WITHOUT_PHRASES
    write_archive(path, "counts", version, header, arrays)


def load_counts(path: PathLike) -> BigramCounts:
    """Load the BigramCounts that `save_counts` wrote. Raises InputError for a damaged file."""
    with open_archive(read_blocks(path), display_name(path), "counts", VERSION) as (header, arrays):
        spellings = unpack_words(arrays["words"])
        size = len(spellings) + 1
        starts = np.append(0, np.cumsum(whole_numbers(arrays["followers"], size, size + 1)))
        following = whole_numbers(arrays["next"], starts[-1], size)
        pairs = sparse.csr_array(
            (whole_numbers(arrays["counts"], starts[-1]), following, starts), shape=(size, size)
        )
        require(pairs.data.sum(dtype=float) < MOST_TOKENS and pairs.data.all())
        # Every token follows something and is followed by something, if only the boundary.
        require(pairs.sum(axis=0).all() and np.array_equal(pairs.sum(axis=0), pairs.sum(axis=1)))
        options = {name: header["reading"][name] for name in _stored_options(Reading())}
        options |= Reading.from_settings(header["reading"]).settings()
        require(not isinstance(options["vocab"], str))  # that would name a file to be opened
        capitals = _capitals(arrays) if header["version"] >= 3 else None
        counts = BigramCounts(spellings, pairs, make_reading(**options), capitals)
        counts.is_estimated = bool(header.get("estimated"))
        return counts


def _capitals(arrays: Members) -> Counter[str]:
    """Return the stored count of each capitalised form of a word."""
    counts = whole_numbers(arrays["form_counts"]).tolist()
    forms = unpack_words(arrays["forms"]) if counts else []
    return Counter(dict(zip(forms, counts, strict=True)))


def _stored_options(reading: Reading) -> dict[str, Any]:
    return reading.settings() | reading.vocabulary_options()
