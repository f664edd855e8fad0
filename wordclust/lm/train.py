"""Train the word model and the class models, and fit their weights on held-out text."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wordclust.classes.methods import DEFAULT_METHOD
from wordclust.classes.word_classes import WordClasses
from wordclust.lm.class_model import ClassModel
from wordclust.lm.interpolation import Mixer
from wordclust.lm.kneser_ney import KneserNey
from wordclust.lm.model import LanguageModel, predict_all
from wordclust.lm.symbols import Symbols
from wordclust.text.corpus import Corpus
from wordclust.text.split import hold_out


def train_model(
    train: Corpus,
    dev: Corpus | None = None,
    *,
    classes: WordClasses | Mapping[str, WordClasses] | None = None,
    sizes: Sequence[int] | None = None,
    order: int = 3,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    **options: Any,
) -> LanguageModel:
    if isinstance(classes, WordClasses):
        classes = {str(classes.k): classes}
    if dev is None:
        train, dev = hold_out(train)
    symbols = Symbols.of(train)
    stream = symbols.encode(train)
    models = {}
    for name, each in (classes or {}).items():
        labels = np.append(each.labels_of(symbols.words), -1)
        models[f"class:{name}"] = ClassModel.estimate(stream, symbols.counts, labels, order)
    word = KneserNey.estimate(stream, len(symbols), order)
    held = symbols.encode(dev)
    mixer = Mixer.fit(predict_all([word, *models.values()], held), held[1:] != symbols.unknown)
    return LanguageModel(symbols, train.reading, word, models, mixer)
