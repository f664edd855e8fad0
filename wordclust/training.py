"""Train a language model from text, from other people's models, or from both."""

import os
from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias, Unpack

from wordclust.classes.methods import DEFAULT_METHOD
from wordclust.classes.methods.options import MethodOptions
from wordclust.classes.word_classes import WordClasses
from wordclust.files.streams import PathLike
from wordclust.formats.model import load_model
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.training import train as training
from wordclust.lm.training.request import DEFAULT_ORDER, Request
from wordclust.runtime.reporting.arguments import require_kind
from wordclust.text.corpus.corpus import Corpus

Base: TypeAlias = PathLike | LanguageModel


def train_model(
    train: Corpus | None = None,
    dev: Corpus | None = None,
    *,
    base: Base | Sequence[Base] | None = None,
    classes: WordClasses | Mapping[str, WordClasses] | None = None,
    sizes: Sequence[int] | Literal["auto"] | None = None,
    order: int = DEFAULT_ORDER,
    class_order: int | None = None,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    cache: bool = False,
    weights: Sequence[float] | None = None,
    **options: Unpack[MethodOptions],
) -> LanguageModel:
    """A LanguageModel: word models interpolated with class models.

    The word models are a Kneser-Ney model of `train`, of `order`, and each `base`: a model, or the
    path of an ARPA file or of a saved one. With a `base`, `train` may be left out.

    The class models come from ready-made `classes` (one set, or several by name), and from
    clustering at each of `sizes` by `method` with its `options` (see MethodOptions). With neither,
    `sizes` is "auto"; `sizes=[]` gives the word models alone. `class_order` sets their order.

    The weights are fitted on `dev`, or else on a tenth of `train` that is held out and afterwards
    put back. `weights` fixes those of word models alone, that of `train` first.
    With `cache`, caches of the recent text join the mixture.

    Raises InputError if a text is no Corpus, an order is not from 1 to 6, a size is above the
    number of words, an option has nothing to apply to, or the models would not fit in memory.
    """
    chosen = dict(options)
    request = Request(classes, sizes, order, class_order, method, seed, cache, weights, chosen)
    bases = [] if base is None else list(base) if isinstance(base, list | tuple) else [base]
    return training.train(train, dev, request, list(map(_loaded, bases)))


def _loaded(base: object) -> LanguageModel:
    if isinstance(base, str | os.PathLike):
        return load_model(base)
    require_kind("base", base, LanguageModel, "a path, a LanguageModel, or a list of them")
    assert isinstance(base, LanguageModel)
    return base
