"""Format perplexities and a sample of classes as plain-text tables and sentences."""

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.lm.perplexity import (
    INTERPOLATED,
    MIXED_ARPA,
    STATIC,
    WORD,
    PerplexityTable,
    best_baseline,
)
from wordclust.views.terminal import aligned, label, width

PERPLEXITY_HEADINGS = (
    "model",
    "weight",
    "cross-entropy",
    "perplexity",
    "with unseen words",
    "on unseen bigrams",
)

_VAST = 1e9
_LINE = 78  # the width of a line of sample words
_TELLING_WORDS = 8  # about as many words as fit on that line


def perplexity_text(scores: PerplexityTable) -> str:
    """Format a perplexity table for a terminal, with sentences on the tokens and on the gain."""
    lines = [aligned([PERPLEXITY_HEADINGS, *perplexity_rows(scores)]), "", tokens_sentence(scores)]
    return "\n".join([*lines, gain_sentence(scores)]).rstrip()


def gains_text(scores: PerplexityTable, with_own_classes: PerplexityTable, k: int) -> str:
    """Format a short table of how much class models lower the word model's perplexity.

    Its rows are the word model, its mixture with the user's `k` classes (from `with_own_classes`),
    and the whole mixture (from `scores`) if that has more than one class model.
    """
    measure, models = _published_measure(scores), len(scores.weights) - 1
    own = "1 class" if k == 1 else f"{k:,} classes"
    named = {
        "word model": scores[WORD],
        f"word model + your {own}": with_own_classes[INTERPOLATED],
    }
    if models > 1:
        named[f"word model + {models} class models"] = scores[INTERPOLATED]
    rows, baseline = [["on held-out text", "perplexity", "change"]], getattr(scores[WORD], measure)
    for name, model in named.items():
        figure = getattr(model, measure)
        change = "" if model.name == WORD else f"{figure / baseline - 1:+z.1%}"
        rows.append([name, f"{figure:,.1f}", change])
    return f"{aligned(rows)}\n\nLower perplexity means better guesses at the next word."


def perplexity_rows(scores: PerplexityTable) -> list[list[str]]:
    """Return a row of formatted cells for each model, in the order of `PERPLEXITY_HEADINGS`."""
    return [
        [
            model.name,
            f"{scores.weights[model.name]:.3f}" if model.name in scores.weights else "",
            f"{model.cross_entropy:.3f}",
            _figure(model.perplexity),
            _figure(model.perplexity_with_oov),
            "-" if (unseen := model.unseen_bigram_perplexity) is None else _figure(unseen),
        ]
        for model in scores.models
    ]


def _figure(perplexity: float) -> str:
    """Format a perplexity to one decimal place, or in scientific notation if it is vast.

    It can be vast when a model has no `<unk>`, and so gives unseen words next to no probability.
    """
    return f"{perplexity:,.1f}" if perplexity < _VAST else f"{perplexity:.1e}"


def tokens_sentence(scores: PerplexityTable) -> str:
    """Return sentences that give the numbers of test tokens, unseen words and unseen bigrams."""
    counted = (
        f"Test tokens, counting sentence ends: {scores.tokens:,}. Unseen words, left out of the "
        f"perplexity: {scores.oov:,}. Unseen bigrams: {scores.unseen_bigrams:,}."
    )
    if not any(scores.lacking.values()):
        return counted
    lacks = ", ".join(f"{name} lacks {tokens:,}" for name, tokens in scores.lacking.items())
    return (
        f"{counted} Every row is on the same tokens: those that any model knows. Of these, "
        f"{lacks}; a model gives each such word a share of its <unk>."
    )


def gain_sentence(scores: PerplexityTable) -> str:
    """Return sentences on how mixing, and any caches, changed the best word model's perplexity."""
    best, figures = best_baseline(scores, _published_measure(scores))
    static = figures.get(STATIC, figures[INTERPOLATED])
    class_models = len(scores.weights) - len(scores.lacking)
    sentences = [f"What follows is on the tokens that {best} knows."] if scores.where_known else []
    if len(scores.lacking) > 1:
        measure = f"the perplexity of the best word model, {best},"
        sentences += [_change("Mixing", measure, figures[best], static)]
    elif class_models:
        many = f"Together, the {class_models} class models"
        helpers = "The class model" if class_models == 1 else many
        sentences += [_change(helpers, "the word model's perplexity", figures[best], static)]
    elif scores.models_unknown:
        sentences += [f"The word model's perplexity is {figures[best]:,.1f}."]
    if STATIC in figures:
        sentences += [_change("The caches", "the perplexity", static, figures[INTERPOLATED])]
    if MIXED_ARPA in figures:
        sentences += [f"The mixed ARPA file has {figures[MIXED_ARPA]:,.1f}."]
    if scores.models_unknown and not scores.where_known:
        sentences += ["That is with <unk> scored as a word, since the training text holds it."]
    return " ".join(sentences)


def _published_measure(scores: PerplexityTable) -> str:
    """Return the name of the field of ModelScore that is comparable with published figures.

    If the training text holds `<unk>`, others publish the perplexity that counts it as a word.
    """
    return "perplexity_with_oov" if scores.models_unknown else "perplexity"


def _change(cause: str, measure: str, before: float, after: float) -> str:
    """Return a sentence saying that `cause` lowered or raised `measure`, or left it as it was."""
    gain = 1 - after / before
    if abs(gain) < 0.0005:
        return f"{cause} left {measure} at {before:,.1f}."
    verb = "lowered" if gain > 0 else "raised"
    return f"{cause} {verb} {measure} by {abs(gain):.1%}, from {before:,.1f} to {after:,.1f}."


def sample_classes_text(classes: WordClasses, rows: int = 12) -> str:
    """Format up to `rows` sample classes, one a line: the name, then the most frequent words."""
    chosen = sample_classes(classes, rows)
    names = [class_name(classes, each) for each in chosen]
    indent = max(map(len, names), default=0)
    lines = []
    for each, name in zip(chosen, names, strict=True):
        first, *others = (label(classes.words[i]) for i in classes.word_ids[each][:_LINE].tolist())
        line = f"{name:<{indent}}  {first}"
        for word in others:
            if width(line) + 1 + width(word) > _LINE:
                line += " …"
                break
            line += " " + word
        lines.append(line)
    return "\n".join(lines)


def class_name(classes: WordClasses, number: int) -> str:
    """Return the name to show for a class: its path in the tree, or its number if there is none."""
    return str(number) if classes.tree is None else classes.class_paths[number]


def sample_classes(classes: WordClasses, rows: int) -> list[int]:
    """Choose up to `rows` classes that make good examples, and return their numbers.

    The classes are split, in order, into `rows` runs. Each run gives the class whose eighth word is
    most frequent, which avoids both tiny classes and classes of rare words.
    """
    counts = np.ones(len(classes)) if classes.counts is None else classes.counts

    def merit(number: int) -> tuple[int, float]:
        leading = classes.word_ids[number][:_TELLING_WORDS]
        return len(leading), counts[leading[-1]]

    stretches = np.array_split(np.arange(classes.k), max(1, min(rows, classes.k)))
    return [max(stretch.tolist(), key=merit) for stretch in stretches][:rows]
