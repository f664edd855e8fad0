"""Train the word model and the class models, and fit their weights on held-out text."""

from collections.abc import Mapping, Sequence
from typing import Literal, Unpack

from wordclust.classes.alignment import labels_in
from wordclust.classes.methods import DEFAULT_METHOD, choose_method
from wordclust.classes.methods.options import MethodOptions
from wordclust.classes.word_classes import WordClasses
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.training import checks
from wordclust.lm.training.count_models import count_models
from wordclust.lm.training.fit_caches import fit_caching
from wordclust.lm.training.fit_weights import earned_weights, fit_mixture
from wordclust.lm.training.labels import carried_over, with_labels
from wordclust.lm.training.plan import (
    ClassPlan,
    automatic_plans,
    given_plans,
    longer_order,
    plain_plans,
    with_distinct_names,
)
from wordclust.runtime.arguments import whole_number
from wordclust.runtime.errors import InputError
from wordclust.runtime.messages import Option
from wordclust.runtime.progress import notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.corpus.held_out import hold_out

DEFAULT_ORDER = 3

_LEAST_WEIGHT = 0.005  # an automatic model that earns less is dropped


def train_model(
    train: Corpus,
    dev: Corpus | None = None,
    *,
    classes: WordClasses | Mapping[str, WordClasses] | None = None,
    sizes: Sequence[int] | Literal["auto"] | None = None,
    order: int = DEFAULT_ORDER,
    class_order: int | None = None,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    cache: bool = False,
    **options: Unpack[MethodOptions],
) -> LanguageModel:
    """A LanguageModel: a Kneser-Ney word model of `order`, interpolated with class models.

    These come from ready-made `classes` (one set, or several by name), and from clustering `train`
    at each of `sizes` by `method` with its `options` (see MethodOptions). With neither, `sizes` is
    "auto"; `sizes=[]` gives the word model alone. `class_order` sets their order. The weights are
    fitted on `dev`, or else on a tenth of `train` that is held out and afterwards put back.
    With `cache`, caches of the recent text join the mixture.

    Raises InputError if a text is no Corpus, an order is not from 1 to 6, a size is above the
    number of words, an option has nothing to apply to, or the models would not fit in memory.
    """
    named = checks.classes_by_name(classes)
    sizes = checks.checked_sizes(([] if named else "auto") if sizes is None else sizes)
    chosen = {name: value for name, value in options.items() if value is not None}
    checks.check_texts(train, dev)
    checks.check_orders(order, class_order)
    order = int(order)
    seed = whole_number(Option("--seed"), seed, 0, floats=True)
    choose_method(method, chosen)
    has_own_method = bool(chosen) or method != DEFAULT_METHOD
    if has_own_method and not sizes:
        raise InputError(
            Option("--method"),
            " and its options apply only to ",
            checks.SIZES,
            ", and there are none",
        )
    if class_order and not (named or sizes):
        raise InputError(checks.CLASS_ORDER, " applies only to class models, and there are none")

    # 1. The classes and the weights come from `fitted`, which must not hold the dev text.
    fitted = train
    if dev is None and (named or sizes or cache):
        fitted, dev = hold_out(train)
        if named or "init" in chosen:
            seen = "the classes may have seen the text held out for the weights; "
            notice(seen, checks.DEV, " avoids that")
    # 2. Plan the class models, and find their classes.
    plans = given_plans(named, int(class_order or order))
    if isinstance(sizes, str):
        own_order = int(class_order or longer_order(order))
        plans += automatic_plans(fitted, own_order, seed, quick=not has_own_method)
    else:
        checks.check_largest(sizes, len(fitted.words), is_held_out=fitted is not train)
        plans += plain_plans(sizes, int(class_order or order), seed)
    checks.require_room(len(train.stream), [order, *(plan.order for plan in plans)])
    for each in named.values():
        labels_in(train, each)  # which says so if they do not suit the text
    plans = with_labels(with_distinct_names(plans), fitted, method, chosen)
    # 3. Count n-grams, and fit the weights.
    model = _fit(fitted, order, plans, dev, cache)
    if fitted is train:
        return model
    # 4. Put the dev text back, and count again.
    mixer = model.mixture.mixer
    caching = model.caching
    plans = [plan for plan in plans if plan.name in model.weights]
    del model  # before its successor takes as much memory again
    plans = carried_over(plans, fitted, train)
    counts = count_models(train, order, plans)
    mixture = Mixture(counts.components(plans), mixer)
    return LanguageModel(counts.symbols, train.reading, mixture, caching)


def _fit(
    text: Corpus, order: int, plans: list[ClassPlan], dev: Corpus | None, cache: bool
) -> LanguageModel:
    """It leaves out the automatic models that earn no weight."""
    counts = count_models(text, order, plans)
    components = counts.components(plans)
    if dev is not None and any(plan.is_automatic for plan in plans):
        earned = earned_weights(counts.symbols, components, dev)
        kept = [p for p in plans if not p.is_automatic or earned[p.name] >= _LEAST_WEIGHT]
        if len(kept) < len(plans):
            components = counts.components(kept)
    mixture = fit_mixture(counts.symbols, components, dev)
    caching = fit_caching(counts.symbols, mixture, dev) if cache and dev is not None else None
    return LanguageModel(counts.symbols, text.reading, mixture, caching)
