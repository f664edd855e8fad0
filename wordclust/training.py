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
    """Train a LanguageModel that interpolates word n-gram models with class n-gram models.

    train         the Corpus to train a Kneser-Ney word model on; optional if there is a `base`
    dev           the Corpus to fit the weights on. By default a tenth of `train` is held out for
                  that, and put back afterwards
    base          one or more ready-made models to mix in as word models. Each is a LanguageModel,
                  or the path of an ARPA file or of a saved model
    classes       ready-made WordClasses, or a dictionary of them by name; each gives a class model
    sizes         the numbers of classes to cluster the words into, each for a class model. "auto"
                  chooses them, and is the default without `classes` or `weights`; [] gives none
    order         the n-gram order of the word model of `train`
    class_order   the order of the class models. By default it is the word models' highest, or for
                  "auto" sizes usually one more
    method        the clustering method for `sizes`
    seed          for the random choices in clustering
    cache         if true, caches of the recent text join the mixture
    weights       fixed weights for a mixture of word models alone, with that of `train` first
    options       those of the `method` (see MethodOptions)

    Raises InputError if a text is not a Corpus, an order is not from 1 to 6, a size is above the
    number of words, an option has nothing to apply to, or the models would not fit in memory.
    """
    chosen = dict(options)
    request = Request(classes, sizes, order, class_order, method, seed, cache, weights, chosen)
    bases = [] if base is None else list(base) if isinstance(base, list | tuple) else [base]
    return training.train(train, dev, request, list(map(_loaded, bases)))


def _loaded(base: object) -> LanguageModel:
    """Return a base model as a LanguageModel, loading it from its file if it is a path."""
    if isinstance(base, str | os.PathLike):
        return load_model(base)
    require_kind("base", base, LanguageModel, "a path, a LanguageModel, or a list of them")
    assert isinstance(base, LanguageModel)
    return base
