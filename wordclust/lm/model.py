"""A word model interpolated with class models: what `lm` trains, saves and uses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wordclust.lm.class_model import ClassModel
from wordclust.lm.interpolation import Mixer
from wordclust.lm.kneser_ney import KneserNey, Prediction
from wordclust.lm.symbols import Symbols
from wordclust.lm.table import INTERPOLATED, WORD, PerplexityTable, cross_entropy, tabulate
from wordclust.runtime.arrays import Flags, Floats, Ints
from wordclust.runtime.errors import InputError, require_at_least, require_choice
from wordclust.runtime.progress import track
from wordclust.runtime.workers import thread_map
from wordclust.text.corpus import Corpus, load_corpus, read_documents
from wordclust.text.documents import Text
from wordclust.text.reading import Reading
from wordclust.text.sources import Source

Component: TypeAlias = KneserNey | ClassModel

GAP = "_"

_PLACES_AT_ONCE = 1 << 16


class SentenceScore(NamedTuple):
    """`log10_probability` is of all `tokens`, as in KenLM. `perplexity` leaves out the `oov`."""

    text: str
    tokens: int
    oov: int
    log10_probability: float
    perplexity: float


class Candidate(NamedTuple):
    word: str
    probability: float


class LanguageModel:
    """`train_model` and `load_model` make one. Its methods take a Corpus, or read any other source
    as the training text was read.
    """

    def __init__(
        self,
        symbols: Symbols,
        reading: Reading,
        word_model: KneserNey,
        class_models: dict[str, ClassModel],
        mixer: Mixer,
    ) -> None:
        self.symbols, self.reading = symbols, Reading(**reading.settings())
        self.word_model, self.class_models, self.mixer = word_model, class_models, mixer

    def __repr__(self) -> str:
        return f"<LanguageModel: {len(self.words):,} words; {', '.join(self.weights)}>"

    @property
    def words(self) -> list[str]:
        """The vocabulary, with `<unk>`."""
        return self.symbols.words

    @property
    def weights(self) -> dict[str, float]:
        """Each model's mean weight on the dev text."""
        return dict(zip([WORD, *self.class_models], self.mixer.mean.tolist(), strict=True))

    def read(self, source: Source | Corpus, **options: Any) -> Corpus:
        """Read text as the training text was read. `options` describe the file, as `encoding`."""
        if isinstance(source, Corpus):
            return source
        return load_corpus(source, replace(self.reading, **options))

    def evaluate(self, text: Source | Corpus) -> PerplexityTable:
        """Every model's cross-entropy and perplexity on this text."""
        stream = self.symbols.encode(self.read(text))
        probabilities, new_bigram = self._probabilities(stream)
        return tabulate(probabilities, self.weights, stream[1:] != self.symbols.unknown, new_bigram)

    def score_sentences(
        self, text: Source | Corpus, *, model: str = INTERPOLATED
    ) -> Iterator[SentenceScore]:
        """Each sentence's score, by the interpolation or by one named `model`."""
        corpus = self.read(text)
        stream, spellings = self.symbols.encode(corpus), ["", *corpus.spellings]
        p, known = self._probabilities_by(model, stream), stream[1:] != self.symbols.unknown
        for start, stop in pairwise(np.flatnonzero(stream == self.symbols.boundary).tolist()):
            yield SentenceScore(
                " ".join(spellings[number] for number in corpus.stream[start + 1 : stop].tolist()),
                stop - start,
                int((~known[start:stop]).sum()),
                float(np.log10(p[start:stop]).sum()),
                2 ** cross_entropy(p[start:stop][known[start:stop]]),
            )

    def predict(
        self,
        sentence: str,
        among: Sequence[str] | None = None,
        *,
        top: int | None = None,
        model: str = INTERPOLATED,
    ) -> list[Candidate]:
        """Rank words for the `_` in a sentence by the whole sentence's probability.

        The probabilities sum to 1 over the words `among`, or else over the whole vocabulary.
        """
        if top is not None:
            require_at_least("--top", top, 1)
        candidates, window = self._candidates(among), self._around_gap(sentence)
        gap = int(np.flatnonzero(window < 0)[0])
        sentences = np.tile(window, (len(candidates), 1))
        sentences[:, gap] = candidates
        p = self._probabilities_by(model, np.append(self.symbols.boundary, sentences))
        scores = np.log(p.reshape(sentences.shape)[:, gap : gap + self._order]).sum(axis=1)
        shares = np.exp(scores - scores.max())
        shares /= shares.sum()
        best = np.argsort(-scores, kind="stable")[:top].tolist()
        return [Candidate(self.words[candidates[i]], float(shares[i])) for i in best]

    @property
    def _order(self) -> int:
        orders = (model.transitions.order for model in self.class_models.values())
        return max([self.word_model.order, *orders])

    def _candidates(self, among: Sequence[str] | None) -> Ints:
        ids = self.symbols.ids
        if among is None:
            return np.delete(np.arange(len(ids)), self.symbols.unknown)
        words = list(dict.fromkeys(map(self.reading.spell, among)))
        if missing := [word for word in words if word not in ids]:
            raise InputError(f"the word {missing[0]!r} is not in the model's vocabulary")
        if not words:
            raise InputError("--among names no word")
        return np.array([ids[word] for word in words])

    def _around_gap(self, sentence: str) -> Ints:
        """The symbols that the gap, marked −1, can affect or be affected by, and a boundary."""
        corpus = read_documents([Text(sentence)], self.reading)
        gaps = np.flatnonzero(np.array(["", *corpus.spellings])[corpus.stream] == GAP)
        if len(gaps) != 1:
            raise InputError(f'the sentence needs exactly one {GAP}, as in "we meet {GAP} friday"')
        stream, gap = self.symbols.encode(corpus), int(gaps[0])
        stream[gap] = -1
        window = stream[max(0, gap + 1 - self._order) : gap + self._order]
        return np.append(window, self.symbols.boundary)

    def _probabilities_by(self, model: str, stream: Ints) -> Floats:
        require_choice("model", model, [*self.weights, INTERPOLATED])
        return self._probabilities(stream)[0][model]

    def _probabilities(self, stream: Ints) -> tuple[dict[str, Floats], Flags]:
        """Each model's probability of each place after the first, and where the bigram is new."""
        models: list[Component] = [self.word_model, *self.class_models.values()]
        columns = np.empty((len(models) + 1, len(stream) - 1))
        for start in track(range(0, len(stream) - 1, _PLACES_AT_ONCE), "scoring"):
            # A piece is scored after a run-up of the history that it needs.
            run_up = min(start, self._order)
            piece = stream[start - run_up : start + _PLACES_AT_ONCE + 1]
            predictions = predict_all(models, piece)
            rows = [*(each.probabilities for each in predictions), self.mixer.mix(predictions)]
            columns[:, start : start + _PLACES_AT_ONCE] = np.array(rows)[:, run_up:]
        names = [*self.weights, INTERPOLATED]
        return dict(zip(names, columns, strict=True)), self.word_model.is_new_bigram(stream)


def predict_all(models: Sequence[Component], stream: Ints) -> list[Prediction]:
    return thread_map(lambda model: model.predict(stream), models)
