"""Perplexities and a sample of classes, in words and columns."""

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.lm.perplexity import (
    INTERPOLATED,
    MIXED_ARPA,
    STATIC,
    WORD,
    PerplexityTable,
    against_best,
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
_LINE = 78
_TELLING_WORDS = 8


def perplexity_text(scores: PerplexityTable) -> str:
    """The table for a terminal, then what was counted and how much the classes helped."""
    lines = [aligned([PERPLEXITY_HEADINGS, *perplexity_rows(scores)]), "", tokens_sentence(scores)]
    return "\n".join([*lines, gain_sentence(scores)]).rstrip()


def gains_text(scores: PerplexityTable, with_own_classes: PerplexityTable, k: int) -> str:
    """The word model; that with the user's k classes; and the whole mixture, if it has more."""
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
    """A row for each model, under `PERPLEXITY_HEADINGS`."""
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
    """A file with no <unk> gives it next to nothing, and then a perplexity can be vast."""
    return f"{perplexity:,.1f}" if perplexity < _VAST else f"{perplexity:.1e}"


def tokens_sentence(scores: PerplexityTable) -> str:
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
    """What the other models, and then the caches, did to the best word model's perplexity."""
    best, figures = against_best(scores, _published_measure(scores))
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
    """Where <unk> is a word, others publish the figure that counts it."""
    return "perplexity_with_oov" if scores.models_unknown else "perplexity"


def _change(cause: str, measure: str, before: float, after: float) -> str:
    gain = 1 - after / before
    if abs(gain) < 0.0005:
        return f"{cause} left {measure} at {before:,.1f}."
    verb = "lowered" if gain > 0 else "raised"
    return f"{cause} {verb} {measure} by {abs(gain):.1%}, from {before:,.1f} to {after:,.1f}."


def sample_classes_text(classes: WordClasses, rows: int = 12) -> str:
    """Some telling classes, one a line: the path or number, then the most frequent words."""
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
    return str(number) if classes.tree is None else classes.class_paths[number]


def sample_classes(classes: WordClasses, rows: int) -> list[int]:
    """From each of `rows` stretches of the tree, the class that best fills a line with known words.

    That is the one whose eighth word is most frequent, so neither one word's class nor rare words'.
    """
    counts = np.ones(len(classes)) if classes.counts is None else classes.counts

    def merit(number: int) -> tuple[int, float]:
        leading = classes.word_ids[number][:_TELLING_WORDS]
        return len(leading), counts[leading[-1]]

    stretches = np.array_split(np.arange(classes.k), max(1, min(rows, classes.k)))
    return [max(stretch.tolist(), key=merit) for stretch in stretches][:rows]
