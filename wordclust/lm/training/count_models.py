"""Count a text's n-grams of words, and those of each planned model's classes."""

from typing import NamedTuple

import numpy as np

from wordclust.classes.spelling import Guesser, Spelling
from wordclust.lm.components.counted import CountedModels
from wordclust.lm.mixture.component import Component
from wordclust.lm.ngram.count import count_ngrams
from wordclust.lm.ngram.store import ClassCounts, Store
from wordclust.lm.perplexity import WORD
from wordclust.lm.training.plan import ClassPlan
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.arrays import Ints
from wordclust.runtime.threads import thread_map
from wordclust.text.corpus.corpus import Corpus


class TextCounts(NamedTuple):
    symbols: Symbols
    by_name: dict[str, ClassCounts]  # the word model's, and then each class model's

    def components(self, plans: list[ClassPlan]) -> list[Component]:
        """All that the mixture holds: the word model, with these of the class models."""
        names = [WORD, *(plan.name for plan in plans)]
        store = Store.of(self.symbols.counts, [self.by_name[name] for name in names])
        return [CountedModels(names, store, word_models=1)]


def count_models(text: Corpus, order: int, plans: list[ClassPlan]) -> TextCounts:
    """`order` is the word model's."""
    spelling = Spelling(text.words) if any(plan.is_automatic for plan in plans) else None
    symbols = Symbols.of(text, spelling)
    endings = symbols.traits_of_endings(spelling) if spelling else np.zeros(0, int)
    stream = symbols.encode(text)
    is_seen = text.vocabulary.counts > 0

    def count(plan: ClassPlan | None) -> ClassCounts:
        labels = plan.labels if plan else np.arange(len(text.vocabulary))
        guesses = None
        if plan and plan.is_automatic and spelling and len(endings):
            guesses = Guesser(spelling, labels).best_classes(endings)
        class_of = _class_of_symbols(symbols, labels[is_seen], guesses)
        classes = int(class_of[symbols.boundary]) + 1
        levels = count_ngrams(class_of[stream], classes, plan.order if plan else order)
        return ClassCounts(class_of, [len(level.counts) for level in levels], lambda: levels)

    names = [WORD, *(plan.name for plan in plans)]
    counted = thread_map(count, [None, *plans], "counting n-grams")
    return TextCounts(symbols, dict(zip(names, counted, strict=True)))


def _class_of_symbols(symbols: Symbols, labels: Ints, guesses: Ints | None) -> Ints:
    """Number the labels in use from 0. The words labelled −1 share a class.

    An unseen `<unk>` and the boundary have a class each. In a history, each ending stands for the
    label that is guessed for it, or else for `<unk>`.
    """
    labels = np.append(labels, labels.max() + np.arange(1, len(symbols) - len(labels) + 1))
    in_use, own = np.unique(labels, return_inverse=True)
    if guesses is None:
        guesses = np.full(len(symbols.endings), labels[symbols.unknown])
    return np.append(own, np.searchsorted(in_use, guesses)).astype(np.int32)
