"""This module answers what decoders and keyboards ask: a sentence, a step, or the next words."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from wordclust.lm.cache.caching import CACHE_ORDER, Caching
from wordclust.lm.cache.recent import Recent
from wordclust.lm.mixture.component import Continuations
from wordclust.lm.mixture.mixture import AnyMixture, Scored
from wordclust.lm.model.against_base import CheckText
from wordclust.lm.perplexity import INTERPOLATED, STATIC
from wordclust.lm.vocabulary import NO_HISTORY, Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.arguments import require_kind, string_list, whole_number
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.text.reading import MARKERS, UNKNOWN, Reading
from wordclust.text.tokens import joined_words, split_lines

Sentence: TypeAlias = str | Iterable[str]
State: TypeAlias = tuple[int, ...]  # the last symbols, as many as any model can use
START, END = MARKERS

_ONE_FORM = str.maketrans("’ʼ‘ς", "'''σ")


class Candidate(NamedTuple):
    """A Candidate is a `word` that may come next or fill a gap, with its `probability` there."""

    word: str
    probability: float


def to_be_scored(words: list[str], eos: bool = True, bos: bool = True) -> list[str]:
    """Return the tokens of a sentence that get a probability, with `</s>` last if `eos` is true.

    A `<s>` or `</s>` among the words ends a sentence, and a run of them is scored as one `</s>`.
    `bos` says that the words begin a sentence, so that a marker at their start ends nothing.
    """
    if START in words or END in words[:-1]:
        pairs = pairwise([START if bos or words[0] == START else "", *words])
        words = [
            END if word == START else word
            for last, word in pairs
            if word not in MARKERS or last not in MARKERS
        ] or ([END] if END in words else [])
    return [*words, END] if eos and words[-1:] != [END] else words


class SentenceScorer:
    """A SentenceScorer is the part of LanguageModel that works on one sentence at a time.

    Nothing here changes the model.
    """

    def __init__(
        self,
        symbols: Symbols,
        reading: Reading,
        mixture: AnyMixture,
        caching: Caching | None = None,
    ) -> None:
        self.symbols = symbols
        self.reading = Reading(**reading.settings())
        self.mixture = mixture
        self.caching = caching
        self.dev: CheckText | None = None  # training sets it, and it is not saved
        self._recent: Recent | None = None  # only `adapted` sets it

    @cached_property
    def order(self) -> int:
        """This is the longest n-gram, in words, that any of the models or caches uses."""
        return max(self.mixture.order, CACHE_ORDER if self.caching else 1)

    def __contains__(self, word: object) -> bool:
        """Return whether the vocabulary has the word. As in KenLM, it has `<s>` but not `<unk>`."""
        word = word.decode("utf-8", "replace") if isinstance(word, bytes) else word
        spelling = self.reading.spell(word) if isinstance(word, str) else UNKNOWN
        return spelling != UNKNOWN and spelling in self.symbols.ids

    def score(
        self, sentence: Sentence, bos: bool = True, eos: bool = True, *, model: str = INTERPOLATED
    ) -> float:
        """Return the log10 probability of a sentence, unseen words included, as KenLM does.

        sentence   a string or a list of tokens
        bos        if true, the words begin a sentence; if false, they have no history
        eos        if true, the end of the sentence is scored too
        model      the name of one of the models, or "interpolated" for their mixture
        """
        return float(np.log10(self._score_sentence(sentence, bos, eos, model)[1]).sum())

    def full_scores(
        self, sentence: Sentence, bos: bool = True, eos: bool = True, *, model: str = INTERPOLATED
    ) -> Iterator[tuple[float, int, bool]]:
        """Yield a triple of figures for each token of a sentence, as KenLM's `full_scores` does.

        A triple has the token's log10 probability, the length of the longest n-gram that a word
        model has for it, and whether it is outside the vocabulary. `sentence`, `bos`, `eos` and
        `model` mean what they do for `score`.
        """
        symbols, probabilities, scored = self._score_sentence(sentence, bos, eos, model)
        lengths = scored.estimates.lengths.max(axis=0, initial=1)
        is_unseen = ~self.symbols.is_known(symbols)
        columns = np.log10(probabilities).tolist(), lengths.tolist(), is_unseen.tolist()
        return zip(*columns, strict=True)

    def start(self, bos: bool = True) -> State:
        """Return the first state for `step`: a sentence's start, or without `bos` no history."""
        return (self.symbols.boundary,)[: self.order - 1] if bos else ()

    def step(self, state: State, word: str) -> tuple[float, State]:
        """Return the log10 probability of `word` in `state`, and the state after the word.

        A state comes from `start` or `step`. Equal states score all that follows equally. The word
        `</s>` ends the sentence, and leads to `start()`.
        Raises InputError for a state that this model did not give.
        """
        if not isinstance(state, tuple) or not all(map(self._symbol_range.__contains__, state)):
            raise InputError("the state must come from this model's start or step")
        require_kind("the word", word, str, "a string")
        if word == START:
            return 0.0, self.start()
        words = [word if word in self.symbols.ids else self.reading.spell(word)]
        stream = [NO_HISTORY, *state, *self.symbols.of_words(words)]
        probability = self._score(np.array(stream, np.int32), words)[0][0]
        if stream[-1] == self.symbols.boundary:
            return math.log10(probability), self.start()
        return math.log10(probability), tuple(stream[max(1, len(stream) + 1 - self.order) :])

    def next_words(
        self,
        history: Sentence,
        top: int | None = 10,
        prefix: str = "",
        *,
        model: str = INTERPOLATED,
    ) -> list[Candidate]:
        """Return the likeliest next words as Candidates, best first, with P(word | history).

        history   the start of a sentence, as a string or a list of tokens
        top       how many to return, or None for all
        prefix    only words that begin with this are returned
        model     the name of one of the models, or "interpolated" for their mixture

        `</s>` is a candidate. `<unk>` is one only with `top=None` and no prefix, so that the
        probabilities then sum to 1.
        """
        require_kind("the prefix", prefix, str, "a string")
        require_choice("model", model, self._rows)
        prefix = _folded(self.reading.spell(prefix))
        known = to_be_scored(self._words_of(history), eos=False)
        stream = [self.symbols.boundary, *self.symbols.of_words(known), self.symbols.unknown]
        symbols = self._beginning_with(prefix) if prefix else np.arange(len(self.symbols))
        if top is not None or prefix:
            symbols = symbols[symbols != self.symbols.unknown]
        probabilities = self._following(
            np.array(stream[-self.order - 1 :], np.int32), symbols, model
        )
        found = self._best(symbols, probabilities, top)
        if self._recent and model == INTERPOLATED:
            new = self._recent.new_probabilities.items()
            found += [
                Candidate(word, chance) for word, chance in new if _folded(word).startswith(prefix)
            ]
        return sorted(found, key=lambda candidate: -candidate.probability)[:top]

    def _best(self, symbols: Ints, probabilities: Floats, top: int | None) -> list[Candidate]:
        """Return the `top` likeliest symbols as Candidates, in order. The commoner wins a tie."""
        if top is not None and (top := whole_number(Option("--top"), top, 1)) < len(symbols):
            is_high = probabilities >= np.partition(probabilities, -top)[-top]
            symbols = symbols[is_high]
            probabilities = probabilities[is_high]
        best = np.lexsort((symbols, -probabilities))[:top]
        words = [self._spellings[symbol] for symbol in symbols[best].tolist()]
        return list(map(Candidate, words, probabilities[best].tolist()))

    def _score_sentence(
        self, sentence: Sentence, bos: bool, eos: bool, model: str
    ) -> tuple[Ints, Floats, Scored]:
        """Return a sentence's symbols, their probabilities by `model`, and the mixture's Scored."""
        words = self._words_of(sentence)
        history = self.symbols.boundary if bos or words[:1] == [START] else NO_HISTORY
        words = to_be_scored(words, eos, bos)
        stream = np.array([history, *self.symbols.of_words(words)], np.int32)
        probabilities, scored = self._score(stream, words)
        if model != INTERPOLATED:
            require_choice("model", model, self._rows)
            probabilities = [*scored.estimates.probabilities, scored.mixed][self._rows.index(model)]
        return stream[1:], probabilities, scored

    def _score(self, stream: Ints, words: list[str]) -> tuple[Floats, Scored]:
        """Return the probabilities of the `words` that end the stream, and the mixture's results.

        The probabilities include any caches, and the mixture's results do not.
        """
        scored = self.mixture.score(stream, len(stream) - len(words))
        if not (self._recent and self.caching):
            return scored.mixed, scored
        cached = self._recent.memory.read(stream, scored)
        probabilities = self.caching.mix(self.mixture, scored, scored.mixed, cached)
        probabilities *= 1 - self._recent.new_share
        for at, word in enumerate(words):
            probabilities[at] = self._recent.new_probabilities.get(word, probabilities[at])
        return probabilities, scored

    def _following(self, stream: Ints, symbols: Ints, model: str) -> Floats:
        """Return the probability of each of the `symbols` in place of the stream's last symbol."""
        scored = self.mixture.score(stream, len(stream) - 1)
        asked = Continuations.after(stream[:-1], symbols)
        if model in self.mixture.names:
            alone = np.array([[float(name == model)] for name in self.mixture.names])
            return self.mixture.next_words(asked, alone, cut=False)
        static = self.mixture.next_words(asked, scored.weights)
        if model == STATIC or not (self._recent and self.caching):
            return static
        cached = self._recent.memory.next_words(self.mixture, asked, scored.weights, static)
        return self.caching.mix(self.mixture, scored, static, cached) * (1 - self._recent.new_share)

    def _words_of(self, sentence: Sentence) -> list[str]:
        if isinstance(sentence, bytes):  # as KenLM takes it
            sentence = sentence.decode("utf-8", "replace")
        if isinstance(sentence, str):
            return split_lines([sentence], self.reading)[0]
        words = self.reading.spell_all(string_list("the sentence", sentence))
        return joined_words(list(filter(None, words)), self.reading)

    def _beginning_with(self, prefix: str) -> Ints:
        """Return the symbols of the words that begin with a prefix, which `_folded` has given."""
        words, symbols = self._alphabetical
        return symbols[bisect_left(words, prefix) : bisect_left(words, prefix + "\U0010ffff")]

    @property
    def recent_words(self) -> list[str]:
        """These are the words that `adapted` has met and the vocabulary lacks."""
        return list(self._recent.new_words) if self._recent else []

    @property
    def _rows(self) -> list[str]:
        """These are the names that `model=` accepts, in the order of a PerplexityTable's rows."""
        return [*self.mixture.names, *([STATIC] if self.caching else []), INTERPOLATED]

    @cached_property
    def _symbol_range(self) -> range:
        return range(len(self.symbols) + len(self.symbols.endings))

    @cached_property
    def _spellings(self) -> list[str]:
        return [*self.symbols.words, END]

    @cached_property
    def _alphabetical(self) -> tuple[list[str], Ints]:
        """These are the folded spellings in sorted order, and the symbol of each."""
        keys = _folded("\n".join(Reading().spell_all(self._spellings))).split("\n")
        symbols = sorted(range(len(keys)), key=keys.__getitem__)
        return [keys[symbol] for symbol in symbols], np.array(symbols)


def _folded(letters: str) -> str:
    """Return the letters with one form for all apostrophes, and one for both Greek sigmas.

    A prefix cannot show which form a letter takes within the whole word.
    """
    return letters.translate(_ONE_FORM)
