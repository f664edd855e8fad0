"""Run several methods at several k on one text, and measure them all in the same way."""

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
    """One method at one k. A measure that the method or the text lacks is None.

    `seconds` is the processor time to find the classes from the bigram counts, on one thread.
    `dev_perplexity` is the interpolated model's. The other perplexities are on the test text, and
    all the other measures are on the training text.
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
    """The `trials` by method and then k, and the word trigram's perplexity on the test text."""

    trials: list[Trial]
    word_perplexity: float

    @property
    def by_method(self) -> dict[str, list[Trial]]:
        methods = dict.fromkeys(trial.method for trial in self.trials)
        return {name: [trial for trial in self.trials if trial.method == name] for name in methods}

    @property
    def elbows(self) -> dict[str, int | None]:
        """Each method's elbow: of its distortion if it has one, or else of mutual information."""
        return {
            method: elbow({t.k: t.ami if t.distortion is None else t.distortion for t in trials})
            for method, trials in self.by_method.items()
        }

    @property
    def recommended(self) -> dict[str, int]:
        """Each method's best k on the dev text."""
        return {
            method: recommended_k({trial.k: trial.dev_perplexity for trial in trials})
            for method, trials in self.by_method.items()
        }

    @property
    def best(self) -> Trial:
        """The best method and k on the dev text."""
        return min(self.trials, key=lambda trial: (trial.dev_perplexity, trial.k))


class _Setting(NamedTuple):
    """What all the trials share."""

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
    """Cluster 80% of the corpus, choose among the results on 10%, and test them on the last 10%.

    Returns a Comparison, with a Trial for each of the `methods` at each of the `ks`. The `options`
    (see MethodOptions) go to every method. Raises InputError if one does not take them, if a k is
    above the number of training words, or if `corpus` is no Corpus.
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
    """Refuse what can be refused without the text."""
    is_list = isinstance(methods, Collection) and not isinstance(methods, str)
    if not is_list or not len(methods) or not np.ndim(ks) or not len(ks):
        raise InputError("give a list of at least one method, and a list of at least one k")
    for method in methods:
        choose_method(method, options)
    require_at_least(_KS, min(whole_number("each of ks", k, floats=True) for k in ks), 1)


def _run_trial(setting: _Setting, job: tuple[str, int]) -> tuple[Trial, float]:
    """The trial, and the word model's perplexity."""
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
    """This thread's own clock counts neither the other trials nor any wait for a core."""
    with workers(threads=1):
        # A rehearsal on a few words does the importing and compiling.
        opening, options = _opening(setting.train), setting.options | {"top": None}
        fit(opening, min(k, _WARM_UP_K, len(opening.words)), method, 0, options)
        began = time.thread_time()
        clustering = fit(setting.train, k, method, setting.seed, setting.options)
        return clustering, time.thread_time() - began


def _opening(corpus: Corpus) -> Corpus:
    stream = np.append(np.trim_zeros(corpus.stream[:_WARM_UP_TOKENS], "b"), np.int32(BREAK))
    reading = replace(corpus.reading, min_count=1, max_vocab=None, vocab=None)
    return Corpus(corpus.spellings[: stream.max()], stream, reading, np.array([len(stream) - 1]))


def _count(corpus: Corpus) -> None:
    """Fill the corpus's cache of counts, so that no trial is charged for it."""
    _ = corpus.counts.matrix
