"""The result of clustering: a class for every word, and usually a tree over the classes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from wordclust.classes.features import DEFAULT_PREFIXES, FeatureTables, mention_cut_by_depth
from wordclust.classes.hierarchy import Hierarchy, require_class_tree, shared_prefix
from wordclust.classes.naming import clean_name, if_any, merged_names
from wordclust.classes.placing import place_new_words
from wordclust.classes.spelling import Guesser, Spelling
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.arguments import plain, require_kind, string_list, whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.corpus.corpus import CorpusOrCounts, load_corpus
from wordclust.text.counting.counts import lowercased
from wordclust.text.reading import UNKNOWN, Reading
from wordclust.text.sources.find import Source
from wordclust.text.variants import with_unified

UNKNOWNS = (UNKNOWN, UNKNOWN.upper())  # the class of one of these is that of any unlisted word
_NUMBERED = re.compile(r"(CLASS)?-?\d+(\.0*)?")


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
    # Set for a file whose classes have names of their own, as mkcls's are numbered from 2.
    file_labels: list[str] | None = None
    # Set by `extend`: these must stand in for their file, so they are written with its names.
    is_extended: bool = False
    # What a person calls each class, by `named` or in a file's column `name`.
    custom_names: list[str] | None = None

    @classmethod
    def from_dict(cls, classes: Mapping[str, Any]) -> "WordClasses":
        """Classes from each word's number or name. They are numbered from 0, in sorted order.

        They have no counts or tree until `complete_classes` adds them. Raises InputError if there
        is no word, if two are the same once normalised, or if numbers and names are mixed.
        """
        require_kind("the classes", classes, Mapping, "a dictionary from word to class")
        words = [Reading().spell(word) for word in string_list("the words", classes)]
        if not words or not all(words) or len(set(words)) < len(words):
            raise InputError("the classes need at least one word, and none blank or repeated")
        kinds = {type(plain(name)) for name in classes.values()}
        if kinds not in ({int}, {str}):
            raise InputError("the classes must be all integers, or all strings")
        return cls(words, np.unique(list(classes.values()), return_inverse=True)[1])

    def __getitem__(self, word: str) -> int:
        label = self._label_of.get(word)
        if label is None and isinstance(word, str):
            label = self._label_of.get(Reading(tokenize=True).normalise(word))
        if label is None:
            raise UnlistedWordError(word)
        return label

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
        label = self._known_class(word)
        return self._guesses([word])[0] if label is None else label

    def features(
        self, word: str, prefixes: Iterable[int] = DEFAULT_PREFIXES, cuts: Iterable[int] = ()
    ) -> dict[str, str]:
        """Features of any string, for a tagger: `{"prefix4": "0110", …, "cut20": "7"}`.

        They are the first bits of its path, and its class once the tree is cut to so many. With
        neither, the one feature is its `class`. Raises InputError if there is no tree to use.
        """
        return self.feature_tables.by_class(prefixes, cuts)[self.lookup(word)].copy()

    def extend(self, text: Source | CorpusOrCounts) -> "WordClasses":
        """The same classes and paths, with the text's new words placed by contexts and spelling.

        `text` is a Corpus or BigramCounts, or a source to be read as the classes' own text was.
        Lower-cased classes get lower-cased words, and old words keep their counts.
        Raises InputError if the text cannot be read.
        """
        if not isinstance(text, CorpusOrCounts):
            text = load_corpus(text, Reading.from_settings(self.settings))
        if self.reading.lowercase and not text.reading.lowercase:
            text = lowercased(text.counts)
        labels = place_new_words(text, self.labels_of(text.words), self._guesser)
        # `<unk>` would become the guess for every unlisted word.
        new = [
            i for i, word in enumerate(text.words) if word not in self._label_of and word != UNKNOWN
        ]
        old_counts = text.vocabulary.counts_of(self.words) if self.counts is None else self.counts
        reading = text.reading.settings() | {"lowercase": self.reading.lowercase}
        return replace(
            self,
            words=self.words + [text.words[each] for each in new],
            labels=np.append(self.labels, labels[new]),
            counts=np.append(old_counts, text.vocabulary.counts[new]),
            settings=reading | self.settings,
            is_extended=True,
        )

    def path(self, word: str) -> str:
        """The path of the word's class, as bits. Classes that share a prefix are alike.

        Raises KeyError for a word that has no class, and InputError if there is no tree.
        """
        return self.class_paths[self[word]]

    def members(self, word_or_class: str | int) -> list[str]:
        """The words of a class, or of a word's class, most frequent first.

        Raises KeyError for a word that has no class, and InputError for a number that is no class.
        """
        label = (
            self[word_or_class]
            if isinstance(word_or_class, str)
            else self._checked_label(word_or_class)
        )
        return [self.words[each] for each in self.word_ids[label].tolist()]

    def named(self, names: Mapping[str | int, str]) -> "WordClasses":
        """The same classes, with a name for that of each word or number. An empty name clears one.

        Several classes may have one name. Raises InputError for a word or number that has no class,
        or if one class is given two names.
        """
        require_kind("the names", names, Mapping, "a dictionary from word or number to name")
        new: dict[int, str] = {}
        for key, name in names.items():
            label = self._known_class(key) if isinstance(key, str) else self._checked_label(key)
            if label is None:
                raise InputError(f"the word {key!r} is not in these classes")
            if new.setdefault(label, clean_name(name)) != clean_name(name):
                raise InputError(f"the class of {key!r} cannot be both {new[label]!r} and {name!r}")
        old = enumerate(self.class_names or [""] * self.k)
        return replace(self, custom_names=if_any([new.get(*each) for each in old]))

    def name(self, word_or_class: str | int) -> str:
        """The name of a class, or of the class that `lookup` gives a word; or else its number."""
        is_word = isinstance(word_or_class, str)
        label = self.lookup(str(word_or_class)) if is_word else self._checked_label(word_or_class)
        return (self.class_names and self.class_names[label]) or str(label)

    @cached_property
    def class_names(self) -> list[str] | None:
        """Each class's given name, or else its file's own if those are words, such as tags."""
        given = self.custom_names or [""] * self.k
        return if_any(
            [name or tag for name, tag in zip(given, self.file_tags or given, strict=True)]
        )

    @property
    def file_tags(self) -> list[str] | None:
        """`names`, unless they are only numbers."""
        return None if all(map(_NUMBERED.fullmatch, self.file_labels or ())) else self.file_labels

    def _checked_label(self, label: object) -> int:
        if not 0 <= (number := whole_number("a class", label)) < self.k:
            raise InputError(f"there is no class {number}; choose from 0 to {self.k - 1}")
        return number

    def cut(self, k: int | None = None, *, height: float | None = None) -> "WordClasses":
        """Fewer classes, by cutting the tree where k are left, or at a height.

        A class keeps a name only if all that it joins have that name.
        Raises InputError if there is no tree, or unless exactly one of the two is given.
        """
        tree = require_class_tree(self.tree)
        if k is not None and not 1 <= whole_number(Option("-k"), k) <= self.k:
            raise InputError(f"cannot cut {self.k:,} classes to {k:,}; choose from 1 to {self.k:,}")
        groups = tree.cut(k, height=height)
        k = int(groups.max()) + 1
        mention_cut_by_depth(tree, self.bits, k)
        bits = self.bits and _shared_prefixes(self.bits, groups)
        labels = groups[self.labels]
        given = merged_names(self.custom_names, groups)
        return replace(
            self, labels=labels, tree=tree.top(k), bits=bits, file_labels=None, custom_names=given
        )

    @cached_property
    def class_paths(self) -> list[str]:
        return self.bits or require_class_tree(self.tree).paths()

    @cached_property
    def word_ids(self) -> list[Ints]:
        """For each class, where its members are in `words`, most frequent first."""
        keys = [self.labels] if self.counts is None else [-self.counts, self.labels]
        return np.split(np.lexsort(keys), np.cumsum(np.bincount(self.labels))[:-1])

    def lookup_all(self, words: list[str]) -> tuple[list[int], list[bool]]:
        """`lookup` of each word, and whether that is a guess."""
        known = list(map(self._known_class, words))
        others = [word for word, label in zip(words, known, strict=True) if label is None]
        guesses = iter(self._guesses(others) if others else ())
        labels = [next(guesses) if label is None else label for label in known]
        return labels, [label is None for label in known]

    def _guesses(self, words: list[str]) -> list[int]:
        for unknown in UNKNOWNS:
            if unknown in self._label_of:
                return [self._label_of[unknown]] * len(words)
        return self._guesser.guess(self.reading.spell_all(words))

    def _known_class(self, word: str) -> int | None:
        """The class of the word, or of its form as read, if that needs no guess."""
        label = self._label_of.get(word)
        return self._label_of.get(self.reading.spell(word)) if label is None else label

    @cached_property
    def feature_tables(self) -> FeatureTables:
        return FeatureTables(self.k, self.tree, self.bits)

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
        spellings = " ".join(word for word in self.words if word[0] + word[-1] != "<>")
        return Reading(lowercase=spellings == spellings.lower())

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(Spelling(self.words), self.labels)

    @cached_property
    def _label_of(self) -> dict[str, int]:
        return with_unified(dict(zip(self.words, self.labels.tolist(), strict=True)))


def require_classes(classes: WordClasses) -> None:
    wanted = "WordClasses, from cluster_words, read_classes or WordClasses.from_dict"
    require_kind("the classes", classes, WordClasses, wanted)


def with_tree(classes: WordClasses, tree: Hierarchy) -> WordClasses:
    """Attach a tree whose leaves are the labels, and number the classes in its order."""
    numbers = tree.cut(len(tree))
    return replace(
        classes,
        labels=numbers[classes.labels],
        tree=tree.top(len(tree)),
        bits=None,
        file_labels=merged_names(classes.file_tags, numbers),
        custom_names=merged_names(classes.custom_names, numbers),
    )


def _shared_prefixes(bits: list[str], groups: Ints) -> list[str]:
    parts = np.split(np.arange(len(bits)), np.flatnonzero(np.diff(groups)) + 1)
    return [shared_prefix(bits[part[0]], bits[part[-1]]) or "0" for part in parts]
