"""A word model interpolated with class models: what `lm` trains, saves and uses."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, Unpack

import numpy as np

from wordclust.lm.class_model import ClassModel
from wordclust.lm.interpolation import Mixer
from wordclust.lm.perplexity import INTERPOLATED, WORD, PerplexityTable, cross_entropy, tabulate
from wordclust.lm.symbols import Symbols
from wordclust.runtime.arguments import require_kind, string_list, whole_number
from wordclust.runtime.arrays import Floats, Ints
from wordclust.runtime.errors import InputError, require_choice
from wordclust.runtime.threads import thread_map
from wordclust.text.corpus import Corpus, load_corpus, read_documents
from wordclust.text.documents import Text
from wordclust.text.reading import Reading, ReadingOptions
from wordclust.text.sources import Source
from wordclust.text.vocabulary import make_reading

GAP = "_"

_PLACES_AT_ONCE = 1 << 15


class SentenceScore(NamedTuple):
    """`log10_probability` is of all `tokens`, as in KenLM. `perplexity` leaves out the `oov`."""

    text: str
    tokens: int
    oov: int
    log10_probability: float
    perplexity: float


class Candidate(NamedTuple):
    """A word that could fill a gap, and its share of the probability of all the candidates."""

    word: str
    probability: float


class LanguageModel:
    """`train_model` and `load_model` make one. Its methods take a Corpus, or read any other source
    as the training text was read.
    """

    def __init__(
        self, symbols: Symbols, reading: Reading, parts: dict[str, ClassModel], mixer: Mixer
    ) -> None:
        self.symbols, self.parts, self.mixer = symbols, parts, mixer
        self.reading = Reading(**reading.settings())

    def __repr__(self) -> str:
        return f"<LanguageModel: {len(self.words):,} words; {', '.join(self.weights)}>"

    @property
    def words(self) -> list[str]:
        """The vocabulary, with `<unk>`."""
        return self.symbols.words

    @property
    def weights(self) -> dict[str, float]:
        """Each model's mean weight on the dev text."""
        return dict(zip(self.parts, self.mixer.mean.tolist(), strict=True))

    def read(self, source: Source | Corpus, **options: Unpack[ReadingOptions]) -> Corpus:
        """A Corpus, read as the training text was read. One that is read already stays as it is.

        `source`, the errors and the `options`, such as `encoding`, are those of `read_corpus`.
        """
        if isinstance(source, Corpus):
            return source
        given: dict[str, Any] = dict(options)
        return load_corpus(source, make_reading(**self.reading.settings() | given))

    def evaluate(self, text: Source | Corpus) -> PerplexityTable:
        """Every model's cross-entropy and perplexity on a Corpus, or on what `read` takes."""
        stream = self.symbols.encode(self.read(text))
        words = self.parts[WORD]
        new_bigram = words.transitions.is_new_bigram(words.class_of[stream])
        known = self.symbols.is_known(stream[1:])
        return tabulate(self._probabilities(stream), self.weights, known, new_bigram)

    def score_sentences(
        self, text: Source | Corpus, *, model: str = INTERPOLATED
    ) -> Iterator[SentenceScore]:
        """Each sentence's score, by the interpolation or by one named `model`.

        `text` is as in `evaluate`. Raises InputError if `model` names none of the models.
        """
        corpus = self.read(text)
        stream, spellings = self.symbols.encode(corpus), ["", *corpus.spellings]
        p, known = self._probabilities_by(model, stream), self.symbols.is_known(stream[1:])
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

        Returns the `top` Candidates, or all, best first. The probabilities sum to 1 over the words
        `among`, or else over the whole vocabulary. Raises InputError unless the sentence has
        exactly one `_`, and the vocabulary has each of `among`.
        """
        from scipy.special import softmax

        if top is not None:
            top = whole_number("--top", top, 1)
        candidates, window = self._candidates(among), self._around_gap(sentence)
        gap = int(np.flatnonzero(window < 0)[0])
        sentences = np.tile(np.append(window, self.symbols.boundary), (len(candidates), 1))
        sentences[:, gap] = candidates
        p = self._probabilities_by(model, np.append(self.symbols.boundary, sentences))
        scores = np.log(p.reshape(sentences.shape)[:, gap:-1]).sum(axis=1)
        shares = softmax(scores)
        best = np.argsort(-scores, kind="stable")[:top].tolist()
        return [Candidate(self.words[candidates[i]], float(shares[i])) for i in best]

    @property
    def _order(self) -> int:
        return max(part.transitions.order for part in self.parts.values())

    def _candidates(self, among: Sequence[str] | None) -> Ints:
        ids = self.symbols.ids
        if among is None:
            return np.delete(np.arange(len(ids)), self.symbols.unknown)
        words = list(dict.fromkeys(map(self.reading.spell, string_list("among", among))))
        if missing := [word for word in words if word not in ids]:
            raise InputError(f"the word {missing[0]!r} is not in the model's vocabulary")
        if not words:
            raise InputError("--among names no word")
        return np.array([ids[word] for word in words])

    def _around_gap(self, sentence: str) -> Ints:
        """The symbols that the gap, marked −1, can affect or be affected by."""
        require_kind("the sentence", sentence, str, "a string")
        corpus = read_documents([Text(sentence)], self.reading)
        gaps = np.flatnonzero(np.array(["", *corpus.spellings])[corpus.stream] == GAP)
        if len(gaps) != 1:
            raise InputError(f'the sentence needs exactly one {GAP}, as in "we meet {GAP} friday"')
        stream, gap = self.symbols.encode(corpus), int(gaps[0])
        stream[gap] = -1
        if self.reading.continuous:  # then the sentence is a stretch of text, with unknown ends
            stream = np.append(self.symbols.unknown, stream[1:-1])
        return stream[max(0, gap + 1 - self._order) : gap + self._order]

    def _probabilities_by(self, model: str, stream: Ints) -> Floats:
        require_choice("model", model, [*self.parts, INTERPOLATED])
        return self._probabilities(stream)[model]

    def _probabilities(self, stream: Ints) -> dict[str, Floats]:
        """Each model's probability of each place after the first."""
        table = np.empty((len(self.parts) + 1, len(stream) - 1))

        def score(start: int) -> None:
            run_up = min(start, self._order)  # the history that the first places need
            piece = stream[start - run_up : start + _PLACES_AT_ONCE + 1]
            predictions = [part.predict(piece) for part in self.parts.values()]
            rows = [*(each.probabilities for each in predictions), self.mixer.mix(predictions)]
            table[:, start : start + _PLACES_AT_ONCE] = np.array(rows)[:, run_up:]

        thread_map(score, range(0, len(stream) - 1, _PLACES_AT_ONCE), "scoring")
        return dict(zip([*self.parts, INTERPOLATED], table, strict=True))


def require_model(model: LanguageModel) -> None:
    wanted = "a LanguageModel, from train_model or load_model"
    require_kind("the model", model, LanguageModel, wanted)
