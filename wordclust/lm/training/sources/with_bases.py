"""Learn from base models (ready-made language models), and from a text if there is one.

The vocabulary is the union of theirs, and the classes come from all their bigrams together. Each
clustering gives one class model from the bases' n-grams, and one from the text's. The second
carries the text's patterns over to words that only the bases know.
"""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from wordclust.classes.spelling import Spelling
from wordclust.lm.components.borrowed import Borrowed
from wordclust.lm.components.counted import KneserNeyModels
from wordclust.lm.mixture.component import Component
from wordclust.lm.mixture.mixture import Mixture
from wordclust.lm.ngram.count import Level
from wordclust.lm.ngram.implied import class_levels
from wordclust.lm.ngram.store import ClassCounts, Store
from wordclust.lm.perplexity import BASE, WORD
from wordclust.lm.training.plan import ClassPlan
from wordclust.lm.training.sources.bases import Bases
from wordclust.lm.training.sources.source import ModelPool, class_counts, guessed_labels
from wordclust.lm.training.sources.text import TextSource, levels_of
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints, Sparse
from wordclust.runtime.numeric.regroup import regroup
from wordclust.runtime.parallel.threads import thread_map
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.counting.counts import BigramCounts
from wordclust.text.reading import Reading
from wordclust.vectors.context import pairs_within

# The word at this percentile gets a count of 1. The store raises lower counts to 1, which helps
# the words that a base gives next to no probability.
_RAREST = 1


class SourceWithBases:
    """A SourceWithBases is the TrainingSource for base models, with or without a text."""

    def __init__(self, bases: Bases, text: Corpus | None) -> None:
        self._bases = bases
        self._text = text
        own = [] if text is None else [Symbols.of(text)]
        parts = [*(model.symbols for model in bases.named.values()), *own]
        self._symbols = Symbols.union(parts)
        self._has_seen_unknown = any(part.models_unknown for part in parts)
        self._of_bases = self._symbols.of_all(bases.symbols)

    @cached_property
    def to_cluster(self) -> BigramCounts:
        reading = Reading(vocab=tuple(self._symbols.words))  # so that its ids are the symbols
        return BigramCounts.of_matrix(self._symbols.words, self.pairs_within(1), reading)

    @cached_property
    def spelling(self) -> Spelling:
        return Spelling(self._symbols.words)

    @property
    def tokens(self) -> int:
        most_ngrams = max(len(each.symbols) for each in self._bases.implied.ngrams)
        return most_ngrams + (0 if self._text is None else self._text.tokens)

    def pairs_within(self, window: int) -> Sparse:
        implied = self._bases.implied
        of_bases = implied.bigrams + implied.one_apart if window > 1 else implied.bigrams
        pairs = regroup(of_bases, self._of_bases, len(self._symbols))
        if self._text is None:
            return pairs
        of_text = np.append(self._symbols.of_words(self._text.words), self._symbols.boundary)
        return pairs + regroup(pairs_within(self._text, window), of_text, len(self._symbols))

    def trainable_plans(self, plans: list[ClassPlan]) -> list[ClassPlan]:
        """Return the plans for the text, if there is one, and a copy of each for the bases.

        A copy's order is at most the bases'. If the bases list no bigrams, there are no copies.
        """
        highest = len(self._bases.implied.ngrams)
        if highest == 1:
            notice("the base lists no bigrams, so no classes can be learnt from it")
            return [] if self._text is None else plans
        if any(plan.order > highest and not plan.is_automatic for plan in plans):
            notice(f"class models from the base have its order, {highest}")
        suffix = "" if self._text is None else f":{BASE}"
        from_bases = [
            replace(plan, name=plan.name + suffix, order=min(plan.order, highest), is_of_bases=True)
            for plan in plans
        ]
        return from_bases if self._text is None else plans + from_bases

    def count(self, order: int, plans: list[ClassPlan]) -> ModelPool:
        is_guessing = any(plan.is_automatic for plan in plans) and not self._has_seen_unknown
        spelling = self.spelling if is_guessing else None
        symbols = self._symbols.with_endings(spelling)

        def count(plan: ClassPlan) -> ClassCounts:
            # In the clustering, <unk> stood for every neighbour that the bases do not list.
            labels = plan.labels.copy()
            labels[symbols.unknown] = labels.max() + 1  # give <unk> a class of its own
            levels = self._implied_levels if plan.is_of_bases else self._text_levels
            guesses = guessed_labels(plan, symbols, spelling)
            return class_counts(symbols, labels, guesses, partial(levels, plan.order))

        names = [plan.name for plan in plans]
        counted = dict(zip(names, thread_map(count, plans, "counting n-grams"), strict=True))
        word_models = self._word_models(symbols, order)

        def components(kept: list[ClassPlan]) -> list[Component]:
            if not kept:
                return word_models
            names = [plan.name for plan in kept]
            own = [counted[name] for name in names]
            is_closed = self._text is None and self._bases.is_closed
            store = Store.of(self._word_counts(), own, symbols.unknown, is_closed)
            return [*word_models, KneserNeyModels(names, store, word_models=0)]

        return ModelPool(symbols, components)

    def _text_levels(self, order: int, class_of: Ints, classes: int) -> list[Level]:
        """Count the text's n-grams of classes, up to `order`, given each symbol's class."""
        assert self._text is not None
        return levels_of(self._text, self._of_text, order, class_of, classes)

    @cached_property
    def _of_text(self) -> Ints:
        """Map each word number in the text's stream to its shared symbol, or else to `<unk>`."""
        assert self._text is not None
        return self._symbols.without_endings(self._symbols.of_spellings(self._text))

    def _implied_levels(self, order: int, class_of: Ints, classes: int) -> list[Level]:
        """Estimate counts of class n-grams, up to `order`, from the n-grams that the bases list."""
        ngrams = self._bases.implied.ngrams[:order]
        return class_levels(ngrams, class_of[self._of_bases], classes, self._bases.symbols.unknown)

    def _word_models(self, shared: Symbols, order: int) -> list[Component]:
        """Return the text's word model, if any, and each base, all over the `shared` vocabulary."""
        models = {name: (each.symbols, each.mixture) for name, each in self._bases.named.items()}
        if self._text is not None:
            own, components = TextSource(self._text).count(order, [])
            models = {WORD: (own, Mixture(components([])))} | models
        return [Borrowed(name, own, mixture, shared) for name, (own, mixture) in models.items()]

    def _word_counts(self) -> Floats:
        """Return a pseudo-count for each symbol, from which P(word | its class) is estimated.

        The text's unigram probabilities and the bases' have an equal say. Their sum is scaled so
        that a rare word has a count of 1.
        """
        stream = np.zeros(0, int) if self._text is None else self._of_text[self._text.stream]
        counts = np.bincount(stream, minlength=len(self._symbols)) / max(len(stream), 1)
        counts[self._of_bases] += self._bases.implied.unigrams
        return counts / np.percentile(counts[counts > 1e-20 * counts.max()], _RAREST)
