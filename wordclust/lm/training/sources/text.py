"""Learn from a text alone: count its n-grams of words, and those of each plan's classes."""

from functools import cached_property, partial

import numpy as np

from wordclust.classes.spelling import Spelling
from wordclust.lm.components.counted import KneserNeyModels
from wordclust.lm.mixture.component import Component
from wordclust.lm.ngram.count import Level, count_ngrams
from wordclust.lm.ngram.store import EVEN_CLASSES, ClassCounts, Store
from wordclust.lm.perplexity import WORD
from wordclust.lm.training.plan import ClassPlan
from wordclust.lm.training.sources.source import ModelPool, class_counts, guessed_labels
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Ints, Sparse
from wordclust.runtime.parallel.threads import thread_map
from wordclust.text.corpus.corpus import Corpus
from wordclust.vectors.context import pairs_within


class TextSource:
    """A TextSource is the TrainingSource for a text with no base models."""

    def __init__(self, text: Corpus) -> None:
        self.to_cluster = text
        self.tokens = text.tokens

    @cached_property
    def spelling(self) -> Spelling:
        return Spelling(self.to_cluster.words)

    def pairs_within(self, window: int) -> Sparse:
        return pairs_within(self.to_cluster, window)

    def trainable_plans(self, plans: list[ClassPlan]) -> list[ClassPlan]:
        return plans

    def count(self, order: int, plans: list[ClassPlan]) -> ModelPool:
        text = self.to_cluster
        spelling = self.spelling if any(plan.is_automatic for plan in plans) else None
        symbols = Symbols.of(text, spelling)
        symbol_of = symbols.of_spellings(text)
        is_seen = text.vocabulary.counts > 0

        def count(plan: ClassPlan | None) -> ClassCounts:
            if plan is None:  # the word model, which is a class model with one word in each class
                each_its_own = np.arange(np.count_nonzero(is_seen))
                return class_counts(
                    symbols, each_its_own, None, partial(levels_of, text, symbol_of, order)
                )
            guesses = guessed_labels(plan, symbols, spelling)
            levels = partial(levels_of, text, symbol_of, plan.order)
            return class_counts(symbols, plan.labels[is_seen], guesses, levels)

        names = [WORD, *(plan.name for plan in plans)]
        counted = thread_map(count, [None, *plans], "counting n-grams")
        by_name = dict(zip(names, counted, strict=True))
        return ModelPool(symbols, partial(_components, symbols, by_name))


def levels_of(
    text: Corpus, symbol_of: Ints, order: int, class_of: Ints, classes: int
) -> list[Level]:
    """Count a text's n-grams of classes, and return a Level for each length up to `order`.

    `symbol_of` maps the numbers in the text's stream to symbols, and `class_of` maps symbols to
    classes, of which there are `classes`.
    """
    return count_ngrams(text.stream, class_of[symbol_of], classes, order)


def _components(
    symbols: Symbols, counted: dict[str, ClassCounts], plans: list[ClassPlan]
) -> list[Component]:
    """Build one component that holds the word model and the class models of these plans."""
    names = [WORD, *(plan.name for plan in plans)]
    unknown = EVEN_CLASSES if symbols.models_unknown else symbols.unknown
    store = Store.of(symbols.counts, [counted[name] for name in names], unknown)
    return [KneserNeyModels(names, store, word_models=1)]
