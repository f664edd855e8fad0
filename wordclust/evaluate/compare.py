"""Run several clustering methods at several k on one text, and measure them all alike."""

import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Unpack

import numpy as np

from wordclust.classes.build import fit
from wordclust.classes.methods import choose_method
from wordclust.classes.methods.method import Clustering
from wordclust.classes.methods.options import MethodOptions
from wordclust.classes.word_classes import WordClasses
from wordclust.cluster._shared.checks import checked_class_count
from wordclust.evaluate.choose_k import elbow, recommended_k
from wordclust.evaluate.scores import score_labels
from wordclust.lm.perplexity import INTERPOLATED, WORD
from wordclust.lm.training import train as training
from wordclust.lm.training.request import Request
from wordclust.runtime.parallel.workers import job_map, workers
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError, require_at_least
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import inform
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.held_out import split_corpus
from wordclust.text.counting.counts import BigramCounts
from wordclust.text.numbering import BREAK

DEFAULT_METHODS = ("exchange", "brown", "divisive", "kmeans", "group-average")
DEFAULT_KS = (25, 50, 100)

_KS = Option("-k", in_python="ks")

_WARM_UP_TOKENS, _WARM_UP_K = 250, 4


@dataclass(frozen=True)
class Trial:
    """A Trial holds the measurements of one clustering method at one number of classes.

    method                    the method's name
    k                         the number of classes asked for
    seconds                   the processor time to find the classes in the read text, on one thread
    ami                       the mutual information of adjacent classes, in bits
    class_perplexity          the class trigram's perplexity on the test text
    interpolated_perplexity   the test perplexity of its mixture with the word trigram
    dev_perplexity            the same mixture's perplexity on the dev text
    many_to_one, v_measure    the agreement of the classes with the text's tags (see Scores)
    distortion                the objective that a method with centres, such as k-means, minimises
    bic, aic                  the information criteria of a mixture method; lower is better

    All but the perplexities are measured on the training text. A measure that does not apply to the
    method or to the text is None.
    """

    method: str
    k: int
    seconds: float
    ami: float
    class_perplexity: float
    interpolated_perplexity: float
    dev_perplexity: float
    many_to_one: float | None = None
    v_measure: float | None = None
    distortion: float | None = None
    bic: float | None = None
    aic: float | None = None


@dataclass(frozen=True)
class Comparison:
    """A Comparison holds the results of trying several clustering methods at several k.

    trials            a Trial for each method and k, in order of method and then of k
    word_perplexity   the test perplexity of the word trigram alone, as a baseline
    """

    trials: list[Trial]
    word_perplexity: float

    @property
    def by_method(self) -> dict[str, list[Trial]]:
        """Return each method's trials, in order of k."""
        methods = dict.fromkeys(trial.method for trial in self.trials)
        return {name: [trial for trial in self.trials if trial.method == name] for name in methods}

    @property
    def elbows(self) -> dict[str, int | None]:
        """Return, for each method, the k after which more classes gain much less, or None.

        It is the elbow of the curve of distortion, or of mutual information for other methods.
        """
        return {
            method: elbow({t.k: t.ami if t.distortion is None else t.distortion for t in trials})
            for method, trials in self.by_method.items()
        }

    @property
    def recommended(self) -> dict[str, int]:
        """Return, for each method, the k that gives the lowest perplexity on the dev text."""
        return {
            method: recommended_k({trial.k: trial.dev_perplexity for trial in trials})
            for method, trials in self.by_method.items()
        }

    @property
    def best(self) -> Trial:
        """Return the Trial with the lowest perplexity on the dev text. Ties go to the lower k."""
        return min(self.trials, key=lambda trial: (trial.dev_perplexity, trial.k))


class _Setting(NamedTuple):
    """A _Setting holds the texts, the seed and the options that all the trials share."""

    train: Corpus
    dev: Corpus
    test: Corpus
    seed: int
    options: dict[str, Any]


def compare_methods(
    corpus: Corpus,
    methods: Sequence[str] = DEFAULT_METHODS,
    ks: Sequence[int] = DEFAULT_KS,
    *,
    seed: int = 0,
    **options: Unpack[MethodOptions],
) -> Comparison:
    """Cluster a corpus by each method at each k, and return a Comparison of the results.

    corpus    a Corpus. 80% of it is clustered, 10% chooses among the results, and 10% tests them
    methods   the names of the clustering methods to try
    ks        the numbers of classes to try
    seed      for the methods' random choices
    options   passed to every method (see MethodOptions)

    Raises InputError if a method does not take one of the options, if a k is above the number of
    training words, or if `corpus` is not a Corpus.
    """
    if isinstance(corpus, BigramCounts):
        raise InputError("counts cannot be held out; give the text itself")
    check_comparison(methods, ks, options)
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    setting = _Setting(*split_corpus(corpus), seed, dict(options))
    checked_class_count(int(max(ks)), len(setting.train.vocabulary), _KS)
    _count(setting.train)
    jobs = [(method, k) for method in dict.fromkeys(methods) for k in sorted(set(map(int, ks)))]
    trials, word_perplexities = zip(*job_map(_run_trial, setting, jobs), strict=True)
    return Comparison(list(trials), word_perplexities[0])


def check_comparison(methods: Sequence[str], ks: Sequence[int], options: Mapping[str, Any]) -> None:
    """Raise InputError for invalid methods, ks or options, before any text has been read."""
    is_list = isinstance(methods, Collection) and not isinstance(methods, str)
    if not is_list or not len(methods) or not np.ndim(ks) or not len(ks):
        raise InputError("give a list of at least one method, and a list of at least one k")
    for method in methods:
        choose_method(method, options)
    require_at_least(_KS, min(whole_number("each of ks", k, floats=True) for k in ks), 1)


def _run_trial(setting: _Setting, job: tuple[str, int]) -> tuple[Trial, float]:
    """Measure one (method, k), and return its Trial and the word model's test perplexity."""
    (method, k), train = job, setting.train
    clustering, seconds = _timed_fit(setting, method, k)
    scores = score_labels(train, clustering.labels)
    classes = WordClasses(train.words, clustering.labels, train.vocabulary.counts)
    model = training.train(train, setting.dev, Request(classes={method: classes}))
    tested = model.tabulate(setting.test)
    trial = Trial(
        method,
        k,
        seconds,
        class_perplexity=tested[f"class:{method}"].perplexity,
        interpolated_perplexity=tested[INTERPOLATED].perplexity,
        dev_perplexity=model.tabulate(setting.dev)[INTERPOLATED].perplexity,
        ami=scores.ami,
        many_to_one=scores.many_to_one,
        v_measure=scores.v_measure,
        **clustering.measures,
    )
    inform(f"measured {method} at k = {k:,}")
    return trial, tested[WORD].perplexity


def _timed_fit(setting: _Setting, method: str, k: int) -> tuple[Clustering, float]:
    """Cluster the training text, and return the result and the processor seconds that it took.

    The clock is this thread's own, so it counts neither the other trials nor any wait for a core.
    """
    with workers(threads=1):
        # Cluster a few words first, so that importing and compiling are not timed.
        opening, options = _opening(setting.train), setting.options | {"top": None}
        fit(opening, min(k, _WARM_UP_K, len(opening.words)), method, 0, options)
        began = time.thread_time()
        clustering = fit(setting.train, k, method, setting.seed, setting.options)
        return clustering, time.thread_time() - began


def _opening(corpus: Corpus) -> Corpus:
    """Return the first few hundred tokens of a corpus as a Corpus, with no limit on vocabulary."""
    stream = np.append(np.trim_zeros(corpus.stream[:_WARM_UP_TOKENS], "b"), np.int32(BREAK))
    reading = replace(corpus.reading, min_count=1, max_vocab=None, vocab=None)
    return Corpus(corpus.spellings[: stream.max()], stream, reading, np.array([len(stream) - 1]))


def _count(corpus: Corpus) -> None:
    """Count the corpus's bigrams now, so that the time this takes is not charged to a trial."""
    _ = corpus.counts.matrix
