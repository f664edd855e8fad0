"""Train the word models and the class models, and fit their weights on held-out text."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from wordclust.classes.alignment import labels_in
from wordclust.lm.coverage import check_model_coverage
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.mixture.unknown import floor_for
from wordclust.lm.model.against_base import CheckText, mention_if_worse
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
from wordclust.lm.training.unknown_word import with_one_unknown
from wordclust.lm.training.weights.caches import fit_caching
from wordclust.lm.training.weights.fit import DEV_TOKENS, dev_scores, earned_weights, fit_mixture
from wordclust.lm.training.weights.unfitted import can_classes_help, fixed_mixture, usual_mixture
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.held_out import hold_out, mention_overlap
from wordclust.text.options import PHRASES
from wordclust.text.reading import CAPITAL_UNKNOWN, UNKNOWN, Reading

_LEAST_WEIGHT = 0.005  # an automatic model that earns less is dropped
_MEASURED_TOKENS = 3 * DEV_TOKENS  # of the dev text, which the model keeps to check its ARPA files


class _Material(NamedTuple):
    """A _Material holds what one run of training learns from, once any dev text is held out.

    There is always a `text` or `bases`, and perhaps both.
    """

    text: Corpus | None  # all of the training text
    bases: Bases | None
    dev: Corpus | None  # the text to fit the weights on, whether given or held out
    is_held_out: bool  # whether `dev` was cut from `text`
    source: TrainingSource  # the bases and the text, without any part that was held out
    reading: Reading  # how the finished model will read text


def train(
    text: Corpus | None, dev: Corpus | None, request: Request, models: Sequence[LanguageModel] = ()
) -> LanguageModel:
    """Train the LanguageModel that `request` describes, from a text, base `models`, or both.

    The weights are fitted on `dev`. Without it, a tenth of the text is held out if need be.
    """
    # 1. Settle what there is to learn from, and what to fit the weights on.
    material = _gather_material(text, dev, models, request)
    # 2. Plan the class models, and find their classes.
    plans = _plans(material, request)
    if material.bases:
        material.bases.forget_listings()
    _check_plans(material, plans, request)
    plans = with_labels(plans, material.source, request.method, request.options)
    # 3. Count n-grams, and fit the weights.
    model = _fit(material, plans, request)
    # 4. Put any held-out text back, and count again. The weights stay as they are.
    if material.is_held_out:
        mixer, caching = model.mixture.mixer, model.caching
        plans = [plan for plan in plans if plan.name in model.weights]
        del model  # to free its memory before the next model takes as much again
        whole = _source(material.text, material.bases)
        plans = carried_over(plans, material.source, whole)
        symbols, components = whole.count(request.order, plans)
        model = LanguageModel(symbols, material.reading, Mixture(components(plans), mixer), caching)
    # 5. Keep the base's probability of unseen words, and check that the base was not made worse.
    if material.bases and request.weights is None:
        _keep_unknown(model, material.bases)
    if dev is not None:
        model.dev = CheckText("the dev text", model.symbols.encode(dev)[:_MEASURED_TOKENS].copy())
        if material.bases:
            mention_if_worse("the mixture", model.symbols, model.mixture, model.dev)
    _record_for_export(model, text, request, has_base=bool(models))
    return model


def _gather_material(
    text: Corpus | None, dev: Corpus | None, models: Sequence[LanguageModel], request: Request
) -> _Material:
    """Check the texts and the base models, and hold out dev text if it is needed but not given."""
    checks.check_texts(text, dev, has_base=bool(models))
    bases = Bases(models) if models else None
    if text is not None:
        checks.check_tokens(text, has_base=bool(models))
        text = with_one_unknown(text)
    word_models = [*([] if text is None else [WORD]), *(bases.named if bases else ())]
    checks.check_word_models(request, word_models)
    reading = next(each.reading for each in (text, dev, *models) if each is not None)
    if any(model.reading.exact_tokens for model in models):  # or some of its words would be lost
        reading = replace(reading, exact_tokens=True)
    if bases:
        _check_bases(bases, dev if text is None else text)
        bases.rescale()
    if text is not None and dev is not None:
        mention_overlap(text, dev, "the dev text", "the weights favour the word model")

    fits_weights = request.weights is None and (request.has_class_models or len(word_models) > 1)
    kept, is_held_out = text, False
    if dev is None and text is not None and (fits_weights or request.cache):
        (kept, dev), is_held_out = hold_out(text), True
        if request.classes or "init" in request.options:
            seen = "the classes may have seen the text held out for the weights; "
            notice(seen, checks.DEV, " avoids that")
    if dev is None and request.cache:
        raise InputError(Option("--cache"), " needs text to fit the caches on; add ", checks.DEV)
    return _Material(text, bases, dev, is_held_out, _source(kept, bases), reading)


def _check_bases(bases: Bases, text: Corpus | None) -> None:
    """Give a notice for each base model that has caches, or that lacks many of the text's words."""
    for name, model in bases.named.items():
        if model.caching:
            notice(f"{name} is mixed in without its caches")
        if text is not None and text.reading.spelt_phrases != model.reading.spelt_phrases:
            notice(f"{name} and the text differ in ", PHRASES, ", so some of their words differ")
        if text is not None:
            check_model_coverage(model.symbols, text.spellings, text.frequencies(), name)


def _source(text: Corpus | None, bases: Bases | None) -> TrainingSource:
    """Return the TrainingSource for a text, for base models, or for both."""
    if bases:
        return SourceWithBases(bases, text)
    assert text is not None
    return TextSource(text)


def _plans(material: _Material, request: Request) -> list[ClassPlan]:
    """Return a plan, as yet without labels, for each class model that the request calls for."""
    if not request.has_class_models:
        return []
    source, bases = material.source, material.bases
    words = len(source.to_cluster.words)
    text_order = 1 if material.text is None else request.order
    order = max(text_order, len(bases.implied.ngrams) if bases else 1)
    plans = given_plans(request.classes, request.class_order or order)
    if request.sizes == "auto":
        if bases and material.dev is None and not plans and not can_classes_help(bases):
            return []
        order = request.class_order or longer_order(order)
        is_quick = not request.has_own_method
        plans += automatic_plans(words, source.tokens, order, request.seed, is_quick)
    else:
        checks.check_largest(request.sizes, words, material.is_held_out)
        plans += plain_plans(request.sizes, request.class_order or order, request.seed)
    return source.trainable_plans(with_distinct_names(plans))


def _check_plans(material: _Material, plans: list[ClassPlan], request: Request) -> None:
    """Refuse models that would not fit in memory, and given classes that do not suit the words."""
    text, source = material.text, material.source
    orders = [request.order, *(plan.order for plan in plans)]
    if material.bases and plans:
        checks.require_room(source.tokens, orders)
    elif text is not None:
        checks.require_room(len(text.stream), orders)
    for classes in request.classes.values():
        labels_in(source.to_cluster if text is None else text, classes)  # only for its checks


def _fit(material: _Material, plans: list[ClassPlan], request: Request) -> LanguageModel:
    """Count the n-grams, set the weights, fit any caches, and return the LanguageModel.

    Automatic class models that earn next to no weight on the dev text are left out.
    """
    dev, bases = material.dev, material.bases
    symbols, components_of = material.source.count(request.order, plans)
    components = components_of(plans)
    scores = None
    if dev is not None and any(plan.is_automatic for plan in plans):
        scores = dev_scores(symbols, components, dev)
        earned = earned_weights(components, scores)
        kept = [p for p in plans if not p.is_automatic or earned[p.name] >= _LEAST_WEIGHT]
        if len(kept) < len(plans):
            del components
            components, scores = components_of(kept), None
        if not kept:
            notice("the class models did not help on held-out text, so they are left out")
    if request.weights is not None:
        mixture = fixed_mixture(components, request.weights)
    elif dev is None:
        mixture = usual_mixture(components, bases)
    else:
        mixture = fit_mixture(components, scores or dev_scores(symbols, components, dev))
    caching = fit_caching(symbols, mixture, dev) if request.cache and dev is not None else None
    return LanguageModel(symbols, material.reading, mixture, caching)


def _keep_unknown(model: LanguageModel, bases: Bases) -> None:
    """Give the model's mixture a floor, if without one `<unk>` is less likely than in its base."""
    symbols, mixture = model.mixture.as_trained(model.symbols)
    if len(mixture.models) > 1 and not symbols.models_unknown:
        ngrams = symbols.of_all(bases.symbols)[bases.generated.ngrams]
        floor = floor_for(mixture, symbols, ngrams)
        model.mixture = Mixture(mixture.components, mixture.mixer, floor)


def _record_for_export(
    model: LanguageModel, text: Corpus | None, request: Request, has_base: bool
) -> None:
    """Store in the model how many words its ARPA file will lack, and how to spell `<unk>` there."""
    symbols = model.symbols
    words = {word for classes in request.classes.values() for word in classes.words}
    lacked = sum(word not in model for word in words - {UNKNOWN, CAPITAL_UNKNOWN})
    symbols.left_out = symbols.left_out | {"classes": lacked}
    if text is None:
        return
    if respelt := set(text.respelt).difference(symbols.words):
        symbols.left_out["respelt"] = len(respelt)
    if not has_base and CAPITAL_UNKNOWN in text.spellings and UNKNOWN not in text.spellings:
        symbols.unknown_spelling = CAPITAL_UNKNOWN
