"""This module defines WordClasses, the result of clustering a vocabulary."""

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

UNKNOWNS = (UNKNOWN, UNKNOWN.upper())  # if one of these has a class, every unknown word gets it
_NUMBERED = re.compile(r"(CLASS)?-?\d+(\.0*)?")


class UnlistedWordError(KeyError):
    """This KeyError says that a word has no class. Its one argument is the word."""

    def __str__(self) -> str:
        return f"{self.args[0]!r} is not in these classes; lookup(word) gives any word a class"


@dataclass(frozen=True, eq=False, repr=False)
class WordClasses(Mapping[str, int]):
    """A WordClasses maps each word to its class, which is a number from 0 to k − 1.

    `cluster_words`, `read_classes` and `WordClasses.from_dict` make one.

    words          the words that have a class
    labels         the class of each of `words`
    counts         the number of tokens of each of `words`; None if a class file gave none
    tree           a Hierarchy whose leaves are the classes, in order; None if a file gave none
    settings       the method, its options and how the text was read, as far as they are known
    bits           each class's path, if the tree was read from a file of paths. Such a file keeps
                   no order of merges, so the tree is ordered by depth until `complete_classes`
    is_extended    true if `extend` made these classes. They must be able to replace the file that
                   they came from, so they are written with its `file_labels`

    Besides its number, a class may have a name from either of two sources. Each of these members
    is a list with a string for each class, or None if no class has one:

    file_labels    what the class file called each class, such as "2", "CLASS-00007" or "NOUN"
    file_tags      the `file_labels` if they are words, such as "NOUN", and not mere numbering
    custom_names   the names that a person gave, with `named` or in the column `name` of a file,
                   and those read from JSON; "" for a class that has none
    class_names    the names to show: each class's custom name, or else its file tag, or else ""

    `name` returns one class's entry in `class_names`, or its number if it has no name. `named`
    returns a copy with new `custom_names`.
    """

    words: list[str]
    labels: Ints
    counts: Ints | None = None
    tree: Hierarchy | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    bits: list[str] | None = None
    file_labels: list[str] | None = None
    is_extended: bool = False
    custom_names: list[str] | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore a pickle. One from version 0.3 has other names for the two lists of names."""
        renamed = {"names": "file_labels", "given_names": "custom_names"}
        vars(self).update({renamed.get(name, name): value for name, value in state.items()})

    @classmethod
    def from_dict(cls, classes: Mapping[str, Any]) -> "WordClasses":
        """Make WordClasses from a dictionary that maps each word to a class number or a string.

        The classes are renumbered from 0, in sorted order. They have no counts or tree until
        `complete_classes` adds them. Raises InputError if there is no word, if two words are the
        same once normalised, or if numbers and strings are mixed.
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
        """Return a class for any string, with a guess if `word` is not in these classes.

        The class is the first of these that exists: the word's own; that of the word as the
        training text would spell it (in lower case, say); that of `<unk>`; or the likeliest class
        for a word with its spelling.
        """
        require_kind("the word", word, str, "a string")
        label = self._known_class(word)
        return self._guesses([word])[0] if label is None else label

    def features(
        self, word: str, prefixes: Iterable[int] = DEFAULT_PREFIXES, cuts: Iterable[int] = ()
    ) -> dict[str, str]:
        """Return a tagger's features for a word, such as `{"prefix4": "0110", "cut20": "7"}`.

        word       any string; its class is the one that `lookup` gives
        prefixes   for each of these lengths, a feature holds that many bits of the class's path
        cuts       for each of these numbers, a feature holds the word's class once the tree is cut
                   to that many classes

        If both are empty, the only feature is "class". Otherwise the classes need a tree, and
        InputError is raised if they have none.
        """
        return self.feature_tables.by_class(prefixes, cuts)[self.lookup(word)].copy()

    def extend(self, text: Source | CorpusOrCounts) -> "WordClasses":
        """Return a copy of these classes that also has a class for each new word of a text.

        `text` is a Corpus or BigramCounts, or a source to be read as the classes' own text was.
        A new word's neighbours and spelling decide its class. The old words keep their classes,
        paths and counts. If the classes are in lower case, the new words are lower-cased too.
        Raises InputError if the text cannot be read.
        """
        if not isinstance(text, CorpusOrCounts):
            text = load_corpus(text, Reading.from_settings(self.settings))
        if self.reading.lowercase and not text.reading.lowercase:
            text = lowercased(text.counts)
        labels = place_new_words(text, self.labels_of(text.words), self._guesser)
        # `<unk>` is not added, since its class would become the guess for every unknown word.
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
        """Return the path from the tree's root to the word's class, as bits such as "0110".

        Classes whose paths share a long prefix are alike. Raises KeyError for a word that has no
        class, and InputError if there is no tree.
        """
        return self.class_paths[self[word]]

    def members(self, word_or_class: str | int) -> list[str]:
        """Return the words of one class, the most frequent first.

        `word_or_class` is the class's number, or any word in it. Raises KeyError for a word that
        has no class, and InputError for a number that is no class.
        """
        label = (
            self[word_or_class] if isinstance(word_or_class, str) else self._checked(word_or_class)
        )
        return [self.words[each] for each in self.word_ids[label].tolist()]

    def named(self, names: Mapping[str | int, str]) -> "WordClasses":
        """Return a copy of these classes in which some classes have new names.

        `names` maps a class's number, or any word in it, to its name. An empty name clears the
        custom name. Several classes may share a name. Raises InputError for a word or number that
        has no class, or if one class is given two names.
        """
        require_kind("the names", names, Mapping, "a dictionary from word or number to name")
        new: dict[int, str] = {}
        for key, name in names.items():
            label = self._known_class(key) if isinstance(key, str) else self._checked(key)
            if label is None:
                raise InputError(f"the word {key!r} is not in these classes")
            if new.setdefault(label, clean_name(name)) != clean_name(name):
                raise InputError(f"the class of {key!r} cannot be both {new[label]!r} and {name!r}")
        old = enumerate(self.class_names or [""] * self.k)
        return replace(self, custom_names=if_any([new.get(*each) for each in old]))

    def name(self, word_or_class: str | int) -> str:
        """Return the name of one class, or its number as a string if it has no name.

        `word_or_class` is the class's number, or any string, whose class `lookup` then finds.
        """
        is_word = isinstance(word_or_class, str)
        label = self.lookup(str(word_or_class)) if is_word else self._checked(word_or_class)
        return (self.class_names and self.class_names[label]) or str(label)

    @cached_property
    def class_names(self) -> list[str] | None:
        """The name to show for each class: its custom name, or else its file tag, or else "".

        This is None if no class has a name.
        """
        given = self.custom_names or [""] * self.k
        return if_any(
            [name or tag for name, tag in zip(given, self.file_tags or given, strict=True)]
        )

    @property
    def file_tags(self) -> list[str] | None:
        """The class file's labels if they are words, such as "NOUN"; None if they only number."""
        return None if all(map(_NUMBERED.fullmatch, self.file_labels or ())) else self.file_labels

    def _checked(self, label: object) -> int:
        """Return a class's number as an int. Raises InputError if there is no such class."""
        if not 0 <= (number := whole_number("a class", label)) < self.k:
            raise InputError(f"there is no class {number}; choose from 0 to {self.k - 1}")
        return number

    def cut(self, k: int | None = None, *, height: float | None = None) -> "WordClasses":
        """Return the same words in fewer classes, by cutting the tree of classes.

        k        the number of classes to leave
        height   instead of `k`: make only the merges before the first that is above this height

        Cutting the tree merges classes. A merged class keeps a custom name only if all of its parts
        had that same name. Raises InputError if there is no tree, or unless exactly one of `k` and
        `height` is given.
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
        """The path of each class, as bits. Raises InputError if there is no tree."""
        return self.bits or require_class_tree(self.tree).paths()

    @cached_property
    def word_ids(self) -> list[Ints]:
        """For each class, the indices in `words` of its members, the most frequent first."""
        keys = [self.labels] if self.counts is None else [-self.counts, self.labels]
        return np.split(np.lexsort(keys), np.cumsum(np.bincount(self.labels))[:-1])

    def lookup_all(self, words: list[str]) -> tuple[list[int], list[bool]]:
        """Return the class that `lookup` gives each word, and whether each class is a guess."""
        known = list(map(self._known_class, words))
        others = [word for word, label in zip(words, known, strict=True) if label is None]
        guesses = iter(self._guesses(others) if others else ())
        labels = [next(guesses) if label is None else label for label in known]
        return labels, [label is None for label in known]

    def _guesses(self, words: list[str]) -> list[int]:
        """Guess a class for each unknown word: that of `<unk>` if it has one, else by spelling."""
        for unknown in UNKNOWNS:
            if unknown in self._label_of:
                return [self._label_of[unknown]] * len(words)
        return self._guesser.guess(self.reading.spell_all(words))

    def _known_class(self, word: str) -> int | None:
        """Return the class of the word as given or as the text would spell it, or else None."""
        label = self._label_of.get(word)
        return self._label_of.get(self.reading.spell(word)) if label is None else label

    @cached_property
    def feature_tables(self) -> FeatureTables:
        """The tables from which `features` takes each class's features."""
        return FeatureTables(self.k, self.tree, self.bits)

    def labels_of(self, words: list[str]) -> Ints:
        """Return the class of each of these words, with −1 for a word that has none."""
        if words == self.words:
            return self.labels
        return np.array([self._label_of.get(word, -1) for word in words], np.int64)

    @cached_property
    def reading(self) -> Reading:
        """The options with which the text behind these classes was read.

        If `settings` do not say, the text is taken to be lower-cased when no word has a capital.
        """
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
    """Raise InputError unless the argument is a WordClasses."""
    wanted = "WordClasses, from cluster_words, read_classes or WordClasses.from_dict"
    require_kind("the classes", classes, WordClasses, wanted)


def with_tree(classes: WordClasses, tree: Hierarchy) -> WordClasses:
    """Return the classes with this tree attached, renumbered in the order of its leaves.

    Leaf i of the given `tree` is the class whose label is i before the renumbering.
    """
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
    """Return the path of each merged class, which is the prefix that its parts' paths share.

    `bits` has the old classes' paths in order, and `groups` the merged class that each joins.
    """
    parts = np.split(np.arange(len(bits)), np.flatnonzero(np.diff(groups)) + 1)
    return [shared_prefix(bits[part[0]], bits[part[-1]]) or "0" for part in parts]
