"""Turn a mixture into the header and the arrays of a model file."""

from typing import Any

from wordclust.files.archive import pack_words
from wordclust.formats.model.weights import mixer_data
from wordclust.lm.components.backoff_model import BackoffModel
from wordclust.lm.components.borrowed import Borrowed
from wordclust.lm.components.counted import KneserNeyModels
from wordclust.lm.mixture.component import Component
from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.ngram.store import EVEN_CLASSES
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import narrowed
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.reading import UNKNOWN


def mixture_data(
    symbols: Symbols, mixture: AnyMixture, arrays: dict[str, Any], folder: str = ""
) -> dict[str, Any]:
    """Add a mixture's arrays to `arrays`, named from `folder`, and return its part of the header.

    New words are saved as they were asked for, beside the trained mixture, and added on loading.
    """
    symbols, trained = mixture.as_trained(symbols)
    new_words = [
        {"word": word, "likes": examples, "weight": weight}
        for word, examples, weight in mixture.new_words
    ]
    arrays[f"{folder}words"] = pack_words(symbols.words)
    arrays[f"{folder}counts"] = narrowed(symbols.counts)
    floor = trained.floor
    optional = {
        "new_words": new_words,
        "unknown_floor": floor and {"model": floor.row, "scale": floor.scale},
        "unknown_spelling": symbols.unknown_spelling != UNKNOWN and symbols.unknown_spelling,
    }
    return {
        "left_out": symbols.left_out,
        "endings": symbols.endings,
        "components": [
            {"folder": f"{folder}{number}/", **_data(component, arrays, f"{folder}{number}/")}
            for number, component in enumerate(trained.components)
        ],
        "mixer": mixer_data(trained.mixer),
        **{key: value for key, value in optional.items() if value},
    }


def _data(component: Component, arrays: dict[str, Any], folder: str) -> dict[str, Any]:
    """Add a component's arrays to `arrays`, named from `folder`, and return its header."""
    match component:
        case KneserNeyModels():
            return _counted_data(component, arrays, folder)
        case BackoffModel():
            return _table_data(component, arrays, folder)
        case Borrowed():
            own = mixture_data(component.own, component.mixture, arrays, folder)
            return {"kind": "borrowed", "name": component.models[0].name, **own}
    raise InputError("this model has a kind of component that a model file cannot hold")


def _counted_data(
    component: KneserNeyModels, arrays: dict[str, Any], folder: str
) -> dict[str, Any]:
    store = component.store
    arrays[f"{folder}shares"] = store.word_counts
    for model, levels in enumerate(thread_map(store.levels, range(len(store.models)))):
        arrays[f"{folder}{model}.classes"] = narrowed(store.class_of[model])
        arrays[f"{folder}{model}.1.counts"] = levels[0].counts
        for n, level in enumerate(levels[1:], 2):
            arrays[f"{folder}{model}.{n}.followers"] = level.followers
            arrays[f"{folder}{model}.{n}.next"] = level.symbols
            arrays[f"{folder}{model}.{n}.counts"] = level.counts
    return {
        "kind": "counted",
        "orders": {each.name: each.order for each in component.models},
        "even_classes": store.unknown == EVEN_CLASSES,
        "word_models": component.word_models,
        **({"closed": True} if store.is_closed else {}),
    }


def _table_data(component: BackoffModel, arrays: dict[str, Any], folder: str) -> dict[str, Any]:
    for n, level in enumerate(component.table.levels(), 1):
        arrays[f"{folder}{n}.followers"] = narrowed(level.followers)
        arrays[f"{folder}{n}.next"] = narrowed(level.symbols)
        arrays[f"{folder}{n}.log_p"] = level.log_p.copy()
        arrays[f"{folder}{n}.log_backoffs"] = level.log_backoffs.copy()
    return {"kind": "table", "name": component.models[0].name, "order": component.table.order}
