"""Train the word models and the class models, and fit their weights on held-out text."""

from collections.abc import Sequence

from wordclust.classes.alignment import labels_in
from wordclust.lm.coverage import check_model_coverage
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.perplexity import WORD
from wordclust.lm.training import checks
from wordclust.lm.training.labels import carried_over, with_labels
from wordclust.lm.training.plan import (
    ClassPlan,
    automatic_plans,
    given_plans,
    longer_order,
    plain_plans,
    with_distinct_names,
)
from wordclust.lm.training.request import Request
from wordclust.lm.training.sources.bases import Bases
from wordclust.lm.training.sources.source import TrainingSource
from wordclust.lm.training.sources.text import TextSource
from wordclust.lm.training.sources.with_bases import SourceWithBases
from wordclust.lm.training.weights.caches import fit_caching
from wordclust.lm.training.weights.fit import earned_weights, fit_mixture
from wordclust.lm.training.weights.unfitted import fixed_mixture, usual_mixture
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.held_out import hold_out
from wordclust.text.reading import UNKNOWN, Reading

_LEAST_WEIGHT = 0.005  # an automatic model that earns less is dropped


def train(
    text: Corpus | None, dev: Corpus | None, request: Request, models: Sequence[LanguageModel] = ()
) -> LanguageModel:
    """`models` are the bases. `train_model` describes the rest."""
    checks.check_texts(text, dev, has_base=bool(models))
    bases = Bases(models) if models else None
    word_models = [*([] if text is None else [WORD]), *(bases.named if bases else ())]
    checks.check_word_models(request, word_models)
    reading = next(each.reading for each in (text, dev, *models) if each is not None)
    if bases:
        _check_bases(bases, dev if text is None else text)

    # 1. The classes and the weights come from `fitted`, which must not hold the dev text.
    fitted = text
    has_weights = request.weights is None and (request.has_class_models or len(word_models) > 1)
    if dev is None and text is not None and (has_weights or request.cache):
        fitted, dev = hold_out(text)
        if request.classes or "init" in request.options:
            seen = "the classes may have seen the text held out for the weights; "
            notice(seen, checks.DEV, " avoids that")
    if dev is None and request.cache:
        raise InputError(Option("--cache"), " needs text to fit the caches on; add ", checks.DEV)
    # 2. Plan the class models, and find their classes.
    source = _source(fitted, bases)
    plans = _plans(
        request, source, bases, has_text=text is not None, is_held_out=fitted is not text
    )
    if text is not None or plans:
        tokens = source.tokens if text is None or (bases and plans) else len(text.stream)
        checks.require_room(tokens, [request.order, *(plan.order for plan in plans)])
    for classes in request.classes.values():  # `labels_in` says so if they do not suit the words
        labels_in(source.to_cluster if text is None else text, classes)
    plans = with_labels(plans, source, request.method, request.options)
    # 3. Count n-grams, and fit the weights.
    model = _fit(source, bases, plans, dev, request, reading)
    if fitted is text:
        return _noting_left_out(model, request)
    # 4. Put the dev text back, and count again.
    mixer = model.mixture.mixer
    caching = model.caching
    plans = [plan for plan in plans if plan.name in model.weights]
    del model  # before its successor takes as much memory again
    whole = _source(text, bases)
    plans = carried_over(plans, source, whole)
    symbols, components = whole.count(request.order, plans)
    model = LanguageModel(symbols, reading, Mixture(components(plans), mixer), caching)
    return _noting_left_out(model, request)


def _noting_left_out(model: LanguageModel, request: Request) -> LanguageModel:
    """So that an export can say which words it does not list."""
    words = {word for classes in request.classes.values() for word in classes.words}
    lacked = sum(word not in model for word in words - {UNKNOWN})
    model.symbols.left_out = model.symbols.left_out | {"classes": lacked}
    return model


def _check_bases(bases: Bases, text: Corpus | None) -> None:
    for name, model in bases.named.items():
        if model.caching:
            notice(f"{name} is mixed in without its caches")
        if text is not None:
            check_model_coverage(model.symbols, text.spellings, text.frequencies(), name)


def _source(text: Corpus | None, bases: Bases | None) -> TrainingSource:
    if bases:
        return SourceWithBases(bases, text)
    assert text is not None
    return TextSource(text)


def _plans(
    request: Request, source: TrainingSource, bases: Bases | None, has_text: bool, is_held_out: bool
) -> list[ClassPlan]:
    if not request.has_class_models:
        return []
    words = len(source.to_cluster.words)
    order = max(request.order if has_text else 1, len(bases.implied.ngrams) if bases else 1)
    plans = given_plans(request.classes, request.class_order or order)
    if request.sizes == "auto":
        order = request.class_order or longer_order(order)
        is_quick = not request.has_own_method
        plans += automatic_plans(words, source.tokens, order, request.seed, is_quick)
    else:
        checks.check_largest(request.sizes, words, is_held_out)
        plans += plain_plans(request.sizes, request.class_order or order, request.seed)
    return source.trainable_plans(with_distinct_names(plans))


def _fit(
    source: TrainingSource,
    bases: Bases | None,
    plans: list[ClassPlan],
    dev: Corpus | None,
    request: Request,
    reading: Reading,
) -> LanguageModel:
    """It leaves out the automatic models that earn no weight."""
    symbols, components_of = source.count(request.order, plans)
    components = components_of(plans)
    if dev is not None and any(plan.is_automatic for plan in plans):
        earned = earned_weights(symbols, components, dev)
        kept = [p for p in plans if not p.is_automatic or earned[p.name] >= _LEAST_WEIGHT]
        if len(kept) < len(plans):
            del components
            components = components_of(kept)
    if request.weights is not None:
        mixture = fixed_mixture(components, request.weights)
    elif dev is None:
        mixture = usual_mixture(components, bases.implied.coverage if bases and plans else 1)
    else:
        mixture = fit_mixture(symbols, components, dev)
    caching = fit_caching(symbols, mixture, dev) if request.cache and dev is not None else None
    return LanguageModel(symbols, reading, mixture, caching)
