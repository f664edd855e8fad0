"""Read and write classes in our JSON format, which also keeps counts, tree, names and settings."""

import json
from typing import Any

import numpy as np

from wordclust.classes.hierarchy import Hierarchy, hierarchy_of
from wordclust.classes.naming import clean_name, if_any
from wordclust.classes.word_classes import WordClasses
from wordclust.files.archive import check_version, damage_in, require, unique_words, whole_numbers
from wordclust.text.reading import Reading

# Version 2 has no phrases among its settings, and version 1 has no names either. The lowest that
# will do is written, so that an earlier wordclust can open the file.
VERSION = 3


def dump(classes: WordClasses) -> str:
    """Return the classes as the text of a JSON file."""
    version = VERSION if classes.settings.get("phrases") else 2 if classes.class_names else 1
    content = {
        "format": "wordclust-classes",
        "version": version,
        "settings": classes.settings,
        "words": classes.words,
        "classes": classes.labels.tolist(),
        "counts": None if classes.counts is None else classes.counts.tolist(),
        "linkage": None if classes.tree is None else classes.tree.linkage.tolist(),
        "bits": classes.bits,
    }
    if version > 1:
        content["names"] = classes.class_names or [""] * classes.k
    return json.dumps(content, ensure_ascii=False) + "\n"


def parse(text: str, name: str) -> WordClasses:
    """Return the WordClasses in JSON text. Raises InputError if the file `name` is damaged."""
    with damage_in(name, "classes"):
        content = json.loads(text)
        check_version(content, name, "classes", VERSION)
        words = unique_words([*map(Reading().normalise, unique_words(content["words"]))])
        labels = whole_numbers(np.array(content["classes"]), len(words), len(words))
        k = int(labels.max()) + 1
        require(np.bincount(labels).all() and isinstance(content["settings"], dict))
        Reading.from_settings(content["settings"])  # only for its checks
        counts, linkage, bits = content["counts"], content["linkage"], content["bits"]
        if counts is not None:
            counts = whole_numbers(np.array(counts), len(words))
        tree = None if linkage is None else _checked_tree(linkage, k)
        if bits is not None:
            require(tree is not None and len(bits) == k and bits == sorted(set(bits)))
            require(all(path and not path.strip("01") for path in bits))
        names = content["names"] if content["version"] >= 2 else [""] * k
        require(isinstance(names, list) and len(names) == k)
        given = if_any(list(map(clean_name, names)))
        return WordClasses(
            words, labels, counts, tree, content["settings"], bits, custom_names=given
        )


def _checked_tree(rows: Any, k: int) -> Hierarchy:
    """Return stored linkage rows as a Hierarchy, once checked to be a tree of k ordered leaves."""
    linkage = np.array(rows, float).reshape(k - 1, 4)
    require(np.isfinite(linkage).all())
    require(np.array_equal(np.sort(linkage[:, :2], axis=None), np.arange(2 * k - 2)))
    tree = hierarchy_of([(int(left), int(right)) for left, right in linkage[:, :2]], linkage[:, 2])
    require(np.array_equal(tree.linkage, linkage) and tree.leaf_order() == list(range(k)))
    return tree
