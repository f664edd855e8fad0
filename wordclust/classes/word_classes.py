"""The result of clustering: a class for every word, and usually a tree over the classes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from wordclust.classes.hierarchy import Hierarchy, shared_prefix
from wordclust.classes.spelling import Guesser, Spelling
from wordclust.runtime.arguments import require_kind, whole_number
from wordclust.runtime.arrays import Ints
from wordclust.runtime.errors import InputError
from wordclust.text.reading import UNKNOWN, Reading


class UnlistedWordError(KeyError):
    """Its one argument is the word, as for any mapping."""

    def __str__(self) -> str:
        return f"{self.args[0]!r} is not in these classes; lookup(word) gives any word a class"


@dataclass(frozen=True, eq=False, repr=False)
class WordClasses(Mapping[str, int]):
    """Maps each word to its class, from 0 to k − 1. `cluster_words` and `read_classes` make one.

    A class file may lack `counts` or a `tree`. The tree's leaves are the classes, in order.
    """

    words: list[str]
    labels: Ints
    counts: Ints | None = None
    tree: Hierarchy | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    # Set for a `paths` file, which keeps no merge order: its tree is only ordered by depth.
    bits: list[str] | None = None

    def __getitem__(self, word: str) -> int:
        try:
            return self._label_of[word]
        except KeyError:
            raise UnlistedWordError(word) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self.words)

    def __len__(self) -> int:
        return len(self.words)

    def __repr__(self) -> str:
        return f"<WordClasses: {len(self):,} words in {self.k:,} classes>"

    def _repr_html_(self) -> str:
        from wordclust.views.notebook import classes_html

        return classes_html(self)

    @cached_property
    def k(self) -> int:
        """The number of classes."""
        return int(self.labels.max()) + 1

    def lookup(self, word: str) -> int:
        """A class for any string.

        It is the word's own; or that of its form as the training text was read; or that of `<unk>`,
        if there is one; or else the likeliest by its spelling.
        """
        require_kind("the word", word, str, "a string")
        label = self._label_of.get(word)
        if label is None:
            word = self.reading.spell(word)
            label = self._label_of.get(word, self._label_of.get(UNKNOWN))
        return self._guesser.guess(word) if label is None else label

    def path(self, word: str) -> str:
        """The bit string of the word's class. Classes that share a prefix are alike.

        Raises KeyError for a word that has no class, and InputError if there is no tree.
        """
        return self.class_paths[self[word]]

    def members(self, word_or_class: str | int) -> list[str]:
        """The words of a class, or of a word's class, most frequent first.

        Raises KeyError for a word that has no class, and InputError for a number that is no class.
        """
        if isinstance(word_or_class, str):
            label = self[word_or_class]
        elif not 0 <= (label := whole_number("a class", word_or_class)) < self.k:
            raise InputError(f"there is no class {label}; choose from 0 to {self.k - 1}")
        return [self.words[place] for place in self.places[label].tolist()]

    def cut(self, k: int | None = None, *, height: float | None = None) -> "WordClasses":
        """Fewer classes, by cutting the tree where k are left, or at a height.

        Raises InputError if there is no tree, or unless exactly one of the two is given.
        """
        tree = self._tree()
        if k is not None and not 1 <= whole_number("-k", k) <= self.k:
            raise InputError(f"cannot cut {self.k:,} classes to {k:,}; choose from 1 to {self.k:,}")
        groups = tree.cut(k, height=height)
        k = int(groups.max()) + 1
        bits = self.bits and _shared_prefixes(self.bits, groups)
        return replace(self, labels=groups[self.labels], tree=tree.top(k), bits=bits)

    @cached_property
    def class_paths(self) -> list[str]:
        return self.bits or self._tree().paths()

    @cached_property
    def places(self) -> list[Ints]:
        """For each class, where its members are in `words`, most frequent first."""
        keys = [self.labels] if self.counts is None else [-self.counts, self.labels]
        return np.split(np.lexsort(keys), np.cumsum(np.bincount(self.labels))[:-1])

    def labels_of(self, words: list[str]) -> Ints:
        """The class of each of these words, or −1."""
        if words == self.words:
            return self.labels
        return np.array([self._label_of.get(word, -1) for word in words], np.int64)

    @cached_property
    def reading(self) -> Reading:
        """How their text was read. Where no file says, it was lower-cased if it has no capital."""
        if "lowercase" in self.settings:
            return Reading.from_settings(self.settings)
        spellings = " ".join(word for word in self.words if word.lower() != UNKNOWN)
        return Reading(lowercase=spellings == spellings.lower())

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(Spelling(self.words), self.labels)

    @cached_property
    def _label_of(self) -> dict[str, int]:
        return dict(zip(self.words, self.labels.tolist(), strict=True))

    def _tree(self) -> Hierarchy:
        if self.tree is None:
            raise InputError("these classes have no tree; give their text (--corpus) to build one")
        return self.tree


def require_classes(classes: WordClasses) -> None:
    wanted = "WordClasses, from cluster_words or read_classes"
    require_kind("the classes", classes, WordClasses, wanted)


def with_tree(classes: WordClasses, tree: Hierarchy) -> WordClasses:
    """Attach a tree whose leaves are the labels, and number the classes in its order."""
    labels = tree.cut(len(tree))[classes.labels]
    return replace(classes, labels=labels, tree=tree.top(len(tree)), bits=None)


def _shared_prefixes(bits: list[str], groups: Ints) -> list[str]:
    parts = np.split(np.arange(len(bits)), np.flatnonzero(np.diff(groups)) + 1)
    return [shared_prefix(bits[part[0]], bits[part[-1]]) or "0" for part in parts]
