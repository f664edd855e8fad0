"""Find the words that two texts use differently."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wordclust.classes.contrast.chance import (
    DEALS,
    LEVEL,
    Evidence,
    Tokens,
    dealt_parts,
    evidence_of,
)
from wordclust.classes.contrast.detail import (
    DEFAULT_EXAMPLES,
    Contrast,
    Quotable,
    Verdict,
    contrast_of,
)
from wordclust.classes.contrast.mismatch import mismatches
from wordclust.classes.contrast.neighbours import NeighbourClass, Neighbours, Table
from wordclust.classes.contrast.surroundings import SIZES, Surroundings, impartial_classes
from wordclust.classes.contrast.words import positions_of
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.text.corpus.corpus import Corpus, joined, require_corpus
from wordclust.text.corpus.passages import Passages, parts_to_resample
from wordclust.text.corpus.quoting import phrase_of, starts_of
from wordclust.text.reading import UNKNOWN

FEWEST_TOKENS = 10  # in each text, for a word to be judged
_ENOUGH_DOCUMENTS = 5  # of equal length, in each text; they can be dealt in 252 ways
_SMALL_TEXT = 20_000  # tokens
_WORDS_AT_ONCE, _TOKENS_AT_ONCE = 40, 50_000


class WordChange(NamedTuple):
    """A WordChange says how far one word's use differs between two texts.

    word      the word
    counts    its tokens in the first text and in the second
    size      how large the difference is beyond chance: 0 for none, and 1 for total
    differs   whether the difference is more than chance, allowing for the number of words judged
    p_value   how often dealing the texts at random gave any word so clear a difference
    typical   for a word that differs, the NeighbourClass that most marks its use in the first text,
              and the one for the second. For any other word, both are None
    """

    word: str
    counts: tuple[int, int]
    size: float
    differs: bool
    p_value: float
    typical: tuple[NeighbourClass | None, NeighbourClass | None]


@dataclass(frozen=True, repr=False)
class TextContrast:
    """A TextContrast lists the words that two texts use differently. `contrast_texts` makes one.

    words      a WordChange for each word that each text has at least ten times. Those that
               differ come first, by falling size, and the rest by the strength of their evidence
    tokens     the number of tokens in each text
    method     sentences on how chance was judged
    cautions   sentences on anything that could mislead, such as a text that is too small
    """

    words: list[WordChange]
    tokens: tuple[int, int]
    method: str
    cautions: list[str]
    _texts: "_Texts" = field(compare=False)
    _evidence: Evidence = field(compare=False)

    def __repr__(self) -> str:
        differing = sum(each.differs for each in self.words)
        return f"<TextContrast: {differing:,} of {len(self.words):,} words differ>"

    def detail(self, word: str, *, examples: int = DEFAULT_EXAMPLES) -> Contrast:
        """Return a Contrast of one word, or a phrase, in the first text and in the second.

        It quotes up to `examples` lines of each kind from each text. Raises InputError if either
        text lacks the word.
        """
        examples = whole_number(Option("--examples"), examples, 0)
        texts = self._texts
        first, second = texts.quotables(word)
        table = texts.table(first.starts, second.starts, first.length)
        name = " ".join(phrase_of(first.corpus, word))
        if listed := next((each for each in self.words if each.word == name), None):
            verdict = Verdict(listed.size, listed.p_value, [self.method, *self.cautions])
        elif min(len(first.starts), len(second.starts)) < FEWEST_TOKENS:
            note = f"It is too rare to judge, which needs {FEWEST_TOKENS} tokens in each text."
            verdict = Verdict(None, None, [note, *self.cautions])
        else:  # a phrase, or a word outside the vocabulary, which is judged as one more word
            own = texts.evidence([np.append(first.starts, second.starts)], first.length)
            size = own.sizes(table.tokens[None])[0]
            p_value = _together([own, self._evidence]).p_values()[0]
            verdict = Verdict(float(size), float(p_value), [self.method, *self.cautions])
        names = f"{name} in the first text", f"{name} in the second text"
        return contrast_of(names, table, verdict, (first, second), examples)


def contrast_texts(first: Corpus, second: Corpus, *, seed: int = 0) -> TextContrast:
    """Find the words whose neighbours differ between two texts, and return a TextContrast.

    first, second   two Corpora, read with the same options
    seed            for the random choices in finding classes and in dealing the texts

    A word that is merely commoner in one text does not differ.
    """
    require_corpus(first)
    require_corpus(second)
    texts = _Texts(first, second, whole_number(Option("--seed"), seed, 0, floats=True))
    # 1. Find the words that both texts have often enough, and their positions.
    words = texts.both.words
    in_first = np.bincount(texts.ids[: texts.offset], minlength=len(words) + 1)[:-1]
    counts = np.column_stack([in_first, texts.both.vocabulary.counts - in_first])
    judged = np.flatnonzero(counts.min(axis=1) >= FEWEST_TOKENS)
    judged = judged[[words[each] != UNKNOWN for each in judged.tolist()]] if len(judged) else judged
    counts, positions = counts[judged], positions_of(texts.ids, judged)
    # 2. Judge them, in batches that each take little memory.
    work = np.cumsum(counts.sum(axis=1) / _TOKENS_AT_ONCE + 1 / _WORDS_AT_ONCE).astype(int)
    cuts = [*np.flatnonzero(np.diff(work, prepend=-1)).tolist(), len(judged)]
    batches = [positions[start:stop] for start, stop in pairwise(cuts)]
    evidence = _together(thread_map(texts.evidence, batches, "judging words"))
    sizes, p_values = evidence.sizes(counts), evidence.p_values()
    # 3. Put them in order, and say what changed.
    differs = p_values <= LEVEL
    changes = []
    for at in np.lexsort((-evidence.z[:, 0], -sizes * differs, ~differs)).tolist():
        typical = texts.most_typical(positions[at]) if differs[at] else (None, None)
        figures = float(sizes[at]), bool(differs[at]), float(p_values[at])
        changes.append(WordChange(words[judged[at]], tuple(counts[at].tolist()), *figures, typical))
    cautions = [*_on_size(first, second, len(judged)), *mismatches(first, second)]
    tokens = first.tokens, second.tokens
    return TextContrast(changes, tokens, texts.method(), cautions, texts, evidence)


def _together(parts: list[Evidence]) -> Evidence:
    """Return the Evidence of several sets of words as one."""
    none = Evidence(np.zeros((0, 1 + DEALS)), np.zeros(0))
    return Evidence._make(map(np.concatenate, zip(none, *parts, strict=True)))


def _on_size(first: Corpus, second: Corpus, judged: int) -> list[str]:
    """Return a list with a sentence if the texts are too small to tell much, or an empty list."""
    if not judged:
        return [f"The texts are too small to tell: they share no word {FEWEST_TOKENS} times each."]
    if (fewest := min(first.tokens, second.tokens)) < _SMALL_TEXT:
        return [
            f"The texts are too small to tell much: one has only {fewest:,} tokens, so only a "
            "gross change in a common word can show."
        ]
    return []


class _Texts:
    """A _Texts holds two texts as one, with the classes and the deals by which they are judged."""

    def __init__(self, first: Corpus, second: Corpus, seed: int) -> None:
        self.corpora = first, second
        self.both = joined(first, second)
        self.ids = self.both.ids
        self.offset = len(first.stream) - 1  # the position in `ids` at which the second begins
        # The classes come from both texts together, so that they favour neither.
        self._surroundings = Surroundings(self.both, *impartial_classes(self.both, seed, SIZES))
        self._own_parts = [parts_to_resample(each, _ENOUGH_DOCUMENTS) for each in self.corpora]
        first_ends, second_ends = (each.ends for each in self._own_parts)
        self._parts = Passages(np.append(first_ends, second_ends + self.offset), "parts")
        self._sides = dealt_parts(len(first_ends), len(second_ends), seed)

    def evidence(self, positions: list[Ints], length: int = 1) -> Evidence:
        """Judge some words, or phrases of this `length`, given the positions of each."""
        starts = np.concatenate(positions)
        tokens = Tokens(
            words=np.repeat(np.arange(len(positions), dtype=np.int32), list(map(len, positions))),
            cells=self._surroundings.cells(self.ids, starts, length),
            units=self._parts.numbers_at(starts).astype(np.int32),
        )
        return evidence_of(tokens, self._sides, self._surroundings)

    def table(self, first: Ints, second: Ints, length: int = 1) -> Table:
        """Return the Table of a phrase that begins at these positions in each text."""
        pair = Neighbours.at(self.ids, first, length), Neighbours.at(self.ids, second, length)
        return Table(pair, self._surroundings.finest, self.both.words)

    def most_typical(self, positions: Ints) -> tuple[NeighbourClass | None, NeighbourClass | None]:
        """Return the class that most marks a word's use in each text, given all its positions."""
        table = self.table(positions[positions < self.offset], positions[positions > self.offset])
        columns = map(table.most_typical, (0, 1))
        first, second = (None if each is None else table.described(each) for each in columns)
        return first, second

    def quotables(self, word: str) -> tuple[Quotable, Quotable]:
        """Find a word or a phrase in each text. Raises InputError if one of them lacks it."""
        found = []
        for name, corpus, offset in zip(
            ("first", "second"), self.corpora, (0, self.offset), strict=True
        ):
            try:
                phrase = phrase_of(corpus, word)
            except InputError as error:
                raise InputError(f"in the {name} text, ", error.message) from None
            starts = starts_of(corpus, phrase) + offset
            found.append(Quotable(corpus, self.ids, starts, len(phrase), offset))
        return found[0], found[1]

    def method(self) -> str:
        """Return sentences that say how chance was judged."""
        first, second = (f"{len(each.ends):,} {each.unit}" for each in self._own_parts)
        sentence = (
            f"Chance is judged by dealing the first text's {first} and the second's {second} to "
            f"two groups at random, {DEALS} times. The test is corrected for judging many words."
        )
        if any(each.unit != "documents" for each in self._own_parts):
            sentence += (
                " A text is cut into passages if a few documents make up most of it. A difference "
                "then holds for these documents, and may not hold for others of their kind."
            )
        return sentence
