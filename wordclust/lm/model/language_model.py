"""This module holds LanguageModel: a mixture with its vocabulary and caches, as `lm` saves it."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, Unpack

import numpy as np

from wordclust.lm.cache.class_cache import ClassModels
from wordclust.lm.cache.memory import Memory
from wordclust.lm.cache.recent import Recent, read_recent
from wordclust.lm.coverage import check_model_coverage
from wordclust.lm.mixture.mixture import Result, Scored
from wordclust.lm.model.decoding import Candidate, SentenceScorer
from wordclust.lm.new_words.adding import spelt_request, with_new_words
from wordclust.lm.perplexity import INTERPOLATED, PerplexityTable, Sums, Tally
from wordclust.lm.vocabulary import NO_HISTORY
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints
from wordclust.runtime.reporting.arguments import require_kind, string_list
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus, load_corpus, read_documents
from wordclust.text.reading import MARKERS, ReadingOptions
from wordclust.text.sources.documents import Text
from wordclust.text.sources.find import Source
from wordclust.text.vocabulary import make_reading

GAP = "_"


class SentenceScore(NamedTuple):
    """A SentenceScore says how likely a model finds one sentence.

    text                the sentence's tokens, parted by spaces
    tokens              the number of tokens scored, with the end of the sentence
    oov                 how many of them are outside the vocabulary
    log10_probability   that of all the tokens, as in KenLM
    perplexity          that of the tokens in the vocabulary
    """

    text: str
    tokens: int
    oov: int
    log10_probability: float
    perplexity: float


class LanguageModel(SentenceScorer):
    """A LanguageModel scores text and predicts words, by a mixture of word and class models.

    `train_model` and `load_model` make one. Threads can share it. Its methods read text as the
    training text was read, unless it is a Corpus already.
    """

    def __repr__(self) -> str:
        return f"<LanguageModel: {len(self.words):,} words; {', '.join(self.weights)}>"

    @property
    def words(self) -> list[str]:
        """These are the words of the vocabulary, with `<unk>`."""
        return self.symbols.words

    @property
    def weights(self) -> dict[str, float]:
        """This maps each model's name to its mean weight on the dev text."""
        return dict(zip(self.mixture.names, self.mixture.mixer.mean.tolist(), strict=True))

    def read(self, source: Source | Corpus, **options: Unpack[ReadingOptions]) -> Corpus:
        """Read a text into a Corpus as the training text was read. A Corpus is returned as it is.

        `source`, the errors and the `options`, such as `encoding`, are those of `read_corpus`.
        """
        if isinstance(source, Corpus):
            return source
        given: dict[str, Any] = dict(options)
        return load_corpus(source, make_reading(**self.reading.settings() | given))

    def evaluate(self, text: Source | Corpus) -> PerplexityTable:
        """Return a table of every model's cross-entropy and perplexity on a text.

        `text` is a Corpus, or anything that `read` takes.
        """
        corpus = self.read(text)
        check_model_coverage(self.symbols, corpus.spellings, corpus.frequencies())
        return self.tabulate(corpus)

    def tabulate(self, corpus: Corpus) -> PerplexityTable:
        """Return the table of `evaluate`, with no check that the vocabulary suits the corpus."""
        tally = Tally(self._rows, self.weights, self.mixture.word_names)
        stream = self.symbols.encode(corpus)

        def sums(block: Ints, scored: Scored, rows: Floats) -> Sums:
            is_known = self.symbols.is_known(block)
            return tally.sums(rows, is_known, self.is_new_bigram(scored), self.is_known_to(block))

        blocks = self._map_blocks(stream, corpus.document_ends, sums)
        return tally.table(blocks, self.symbols.models_unknown)

    def score_sentences(
        self, text: Source | Corpus, *, model: str = INTERPOLATED
    ) -> Iterator[SentenceScore]:
        """Yield a SentenceScore for each sentence of a text.

        text    a Corpus, or anything that `read` takes
        model   the name of one of the models, or "interpolated" for their mixture

        Raises InputError if `model` names none of the models.
        """
        corpus = self.read(text)
        check_model_coverage(self.symbols, corpus.spellings, corpus.frequencies())
        stream = self.symbols.encode(corpus)
        spellings = ["", *corpus.spellings]
        scores = np.log10(self.probabilities(stream, model, corpus.document_ends))
        is_known = self.symbols.is_known(stream[1:])
        for start, stop in pairwise(np.flatnonzero(stream == self.symbols.boundary).tolist()):
            own = scores[start:stop]
            known = is_known[start:stop]
            yield SentenceScore(
                text=" ".join(spellings[each] for each in corpus.stream[start + 1 : stop].tolist()),
                tokens=stop - start,
                oov=int((~known).sum()),
                log10_probability=float(own.sum()),
                perplexity=float(10 ** -own[known].mean()),
            )

    def predict(
        self,
        sentence: str,
        among: Sequence[str] | None = None,
        *,
        top: int | None = None,
        model: str = INTERPOLATED,
    ) -> list[Candidate]:
        """Rank words for the gap in a sentence, and return them as Candidates, best first.

        sentence   a string with `_` for the gap, such as "we meet _ friday"
        among      the words to try; by default, the whole vocabulary
        top        how many to return; by default, all
        model      the name of one of the models, or "interpolated" for their mixture

        A word's probability is that of the whole sentence with it, scaled to sum to 1 over the
        words tried. Raises InputError unless the sentence has exactly one `_`, and the vocabulary
        has each of `among`.
        """
        from scipy.special import softmax

        candidates = self.candidates(among)
        before, after = self._around_gap(sentence)
        sentences = np.tile([NO_HISTORY, *before, 0, *after], (len(candidates), 1)).astype(np.int32)
        gap = 1 + len(before)
        sentences[:, gap] = candidates
        probabilities = np.append(1, self.probabilities(sentences.ravel(), model))
        scores = np.log(probabilities.reshape(sentences.shape)[:, gap:]).sum(axis=1)
        return self._best(candidates, softmax(scores), top)

    def adapted(self, recent_text: str | Source | Corpus) -> "LanguageModel":
        """Return a copy of the model that has read `recent_text` into its caches.

        The text follows any that the caches hold already. A string is the text itself; give a file
        as a Path. Its unseen words become candidates of `next_words`.
        Raises InputError unless the model was trained with `cache`.
        """
        if self.caching is None:
            raise InputError("this model has no caches; train it with ", Option("--cache"))
        corpus = read_recent(recent_text, self.reading)
        if not corpus.tokens:
            return self
        recent = self._recent or Recent(self._empty_memory, {})
        stream = self.symbols.encode(corpus)
        blocks = self.mixture.score_blocks(stream)
        is_new = np.array([word not in self.symbols.ids for word in corpus.spellings])
        model = copy.copy(self)
        model._recent = Recent(
            recent.memory_after(stream, blocks), recent.new_words_after(corpus, is_new)
        )
        return model

    def with_words(
        self,
        words: Mapping[str, Sequence[str] | None] | Iterable[str],
        weights: Mapping[str, float] | None = None,
    ) -> "LanguageModel":
        """Return a copy of the model that also has some new words, with no further training.

        words     a dictionary from each new word to its example words, which are known words that
                  it should behave like; or just the new words. For a word with no examples, known
                  words of similar spelling serve
        weights   by new word, how many times as frequent as a rare word it is; by default, 1

        A word that is known already gets a notice. The copy's caches start empty.
        Raises InputError for an example that is not known, or a weight outside 1e-9 to 1e9.
        """
        examples, weights = spelt_request(words, weights, self.reading)
        if lost := [word for word in self.recent_words if word not in examples]:
            notice(
                f"{len(lost):,} unseen words of the recent text are not added, such as {lost[0]!r}"
            )
        symbols, mixture = with_new_words(self.symbols, self.mixture, examples, weights)
        return LanguageModel(symbols, self.reading, mixture, self.caching)

    def probabilities(
        self, stream: Ints, model: str = INTERPOLATED, file_ends: Ints | None = None
    ) -> Floats:
        """Return the probability that `model` gives each symbol of the stream after the first.

        The caches learn as they go, but only if `file_ends` tells them where each file ends.
        """
        require_choice("model", model, self._rows)
        row = self._rows.index(model)
        blocks = self._map_blocks(stream, file_ends, lambda _, __, rows: rows[row].copy())
        return np.concatenate(list(blocks))

    def is_new_bigram(self, scored: Scored) -> Flags:
        """Return for each scored position whether no word model has the bigram that ends there.

        Word models of order 1 keep no bigrams, so with only those it is false everywhere.
        """
        can_tell = any(self.mixture.models[row].order > 1 for row in self.mixture.word_rows)
        return (scored.estimates.lengths == 1).all(axis=0) & can_tell

    def candidates(self, among: Sequence[str] | None, refused: Sequence[str] = MARKERS) -> Ints:
        """Return the symbols of the words `among`, or else of every word but `<unk>`.

        Raises InputError for a word that the vocabulary lacks, or that is among the `refused`.
        """
        if among is None:
            return np.delete(np.arange(len(self.words)), self.symbols.unknown)
        words = list(dict.fromkeys(map(self.reading.spell, string_list("among", among))))
        if missing := [word for word in words if word not in self.symbols.ids or word in refused]:
            raise InputError(f"the word {missing[0]!r} is not in the model's vocabulary")
        if not words:
            raise InputError(Option("--among"), " names no word")
        return np.array(self.symbols.of_words(words))

    def is_known_to(self, symbols: Ints) -> Flags:
        """Return which symbols are in each word model's own vocabulary, a row for each model."""
        is_known = self.symbols.is_known(symbols)
        knows = (self.mixture.models[row].knows for row in self.mixture.word_rows)
        rows = [is_known & (own is None or own.take(symbols, mode="clip")) for own in knows]
        return np.array(rows, bool).reshape(-1, len(symbols))

    @cached_property
    def _empty_memory(self) -> Memory:
        assert self.caching is not None
        class_models = ClassModels.of(self.mixture, len(self.symbols))
        return Memory(self.symbols, class_models, self.caching.fading)

    def _map_blocks(
        self,
        stream: Ints,
        file_ends: Ints | None,
        function: Callable[[Ints, Scored, Floats], Result],
    ) -> Iterator[Result]:
        """Score a stream in blocks, and yield `function(block, scored, probabilities)` for each.

        The probabilities have a row for each name in `_rows`.
        """

        def with_rows(block: Ints, scored: Scored, *more: Floats) -> Result:
            rows = np.vstack([scored.estimates.probabilities, scored.mixed, *more])
            return function(block, scored, rows)

        if self.caching is None:
            yield from self.mixture.map_blocks(stream, with_rows)
            return
        memory = self._recent.memory if self._recent else self._empty_memory
        blocks = self.mixture.score_blocks(stream)
        for block, scored, cached in memory.read_through(stream, blocks, file_ends):
            mixed = self.caching.mix(self.mixture, scored, scored.mixed, cached)
            yield with_rows(block, scored, mixed)

    def _around_gap(self, sentence: str) -> tuple[Ints, Ints]:
        """Return the symbols before a sentence's gap and those after, as far as an n-gram spans."""
        require_kind("the sentence", sentence, str, "a string")
        corpus = read_documents([Text(sentence)], self.reading)
        gaps = np.flatnonzero(np.array(["", *corpus.spellings])[corpus.stream] == GAP)
        if len(gaps) != 1:
            raise InputError(
                f'the sentence needs exactly one {GAP}, as in "we meet {GAP} friday"; '
                "for the word after it, use ",
                Option("--next"),
            )
        stream = self.symbols.encode(corpus)
        gap = int(gaps[0])
        if self.reading.continuous:  # then the sentence is a stretch of text, with unknown ends
            stream = np.append(self.symbols.unknown, stream[1:-1])
        return stream[max(0, gap + 1 - self.order) : gap], stream[gap + 1 : gap + self.order]


def require_model(model: LanguageModel) -> None:
    """Raise an error for the user unless `model` is a LanguageModel."""
    wanted = "a LanguageModel, from train_model or load_model"
    require_kind("the model", model, LanguageModel, wanted)
