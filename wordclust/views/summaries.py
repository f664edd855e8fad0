"""Format perplexities and a sample of classes as plain-text tables and sentences."""

import numpy as np

from wordclust.classes.word_classes import WordClasses
from wordclust.lm.perplexity import (
    INTERPOLATED,
    MIXED_ARPA,
    STATIC,
    WORD,
    Baseline,
    PerplexityTable,
    best_baseline,
    figure,
)
from wordclust.views.terminal import aligned, label, width

_NO_CHANGE = 0.0005  # a share that rounds to 0.0%
_LINE = 78  # the width of a line of sample words
_TELLING_WORDS = 8  # about as many words as fit on that line


def perplexity_text(scores: PerplexityTable) -> str:
    """Format a perplexity table for a terminal, with sentences on the tokens and on the gain."""
    lines = [aligned(perplexity_cells(scores)), "", tokens_sentence(scores)]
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
        perplexity = getattr(model, measure)
        change = "" if model.name == WORD else f"{perplexity / baseline - 1:+z.1%}"
        rows.append([name, figure(perplexity), change])
    return f"{aligned(rows)}\n\nLower perplexity means better guesses at the next word."


def perplexity_cells(scores: PerplexityTable) -> list[list[str]]:
    """Return the headings of a perplexity table, and then a row of formatted cells for each model.

    If the model that the mixture is compared with lacks some tokens, a last column omits them.
    """
    rows = [["model", "weight", "cross-entropy", "perplexity"]]
    rows[0] += ["with unseen words", "on unseen bigrams"]
    rows += [
        [
            model.name,
            f"{scores.weights[model.name]:.3f}" if model.name in scores.weights else "",
            f"{model.cross_entropy:.3f}",
            figure(model.perplexity),
            figure(model.perplexity_with_oov),
            "-" if (unseen := model.unseen_bigram_perplexity) is None else figure(unseen),
        ]
        for model in scores.models
    ]
    if scores.where_known and scores.lacking[(baseline := _baseline(scores)).name]:
        rows[0].append(f"known to {baseline.name}")
        for row in rows[1:]:
            row.append(figure(baseline.perplexities[row[0]]))
    return rows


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
    """Return sentences on how mixing, and any caches, changed the best word model's perplexity.

    Each perplexity in them is a cell of the table.
    """
    best, figures = _baseline(scores)
    mixed = STATIC if STATIC in figures else INTERPOLATED
    class_models = len(scores.weights) - len(scores.lacking)
    sentences = _on_lacked_tokens(scores, best, mixed) if scores.lacking[best] else []
    if len(scores.lacking) > 1:
        sentences += [_change("Mixing", f"the perplexity of {best}", figures[best], figures[mixed])]
    elif class_models:
        helpers = "class model" if class_models == 1 else f"{class_models} class models"
        measure = "the word model's perplexity"
        sentences += [_change(f"Mixing in the {helpers}", measure, figures[best], figures[mixed])]
    elif scores.models_unknown:
        sentences += [f"The word model's perplexity is {figure(figures[best])}."]
    if STATIC in figures:
        sentences += [
            _change("The caches", "the perplexity", figures[mixed], figures[INTERPOLATED])
        ]
    if MIXED_ARPA in figures:
        sentences += [f"The mixed ARPA file has {figure(figures[MIXED_ARPA])}."]
    if scores.models_unknown and not scores.where_known:
        return " ".join(
            [*sentences, "That is with <unk> scored as a word, since the training text holds it."]
        )
    return " ".join(sentences + _on_unseen_words(scores, best, figures))


def _on_lacked_tokens(scores: PerplexityTable, best: str, mixed: str) -> list[str]:
    """Return sentences that say why the gain over the model `best` is on fewer tokens than usual.

    `mixed` names the row of the mixture without its caches.
    """
    lacked = scores.lacking[best]
    before, after = (figure(scores[name].perplexity) for name in (best, mixed))
    return [
        f"In the perplexity column, {best} has {before} and the mixture has {after}. That column "
        f"charges {best} for the {lacked:,} tokens that it lacks, and the last column does not.",
        f"What follows is from the last column, on the tokens that {best} knows "
        f"({scores.tokens - scores.oov - lacked:,}).",
    ]


def _on_unseen_words(scores: PerplexityTable, best: str, figures: dict[str, float]) -> list[str]:
    """Say so if the mixture, or its file, beats the model `best` only without unseen words."""
    before = scores[best].perplexity_with_oov
    return [
        f"With unseen words, the perplexity of {subject} is higher than that of {best}: "
        f"{figure(after)} against {figure(before)}."
        for name, subject in ((INTERPOLATED, "the mixture"), (MIXED_ARPA, "the file"))
        if name in figures and figures[name] < figures[best]
        if (after := scores[name].perplexity_with_oov) > before * (1 + _NO_CHANGE)
    ]


def _baseline(scores: PerplexityTable) -> Baseline:
    return best_baseline(scores, _published_measure(scores))


def _published_measure(scores: PerplexityTable) -> str:
    """Return the name of the field of ModelScore that is comparable with published figures.

    If the training text holds `<unk>`, others publish the perplexity that counts it as a word.
    """
    return "perplexity_with_oov" if scores.models_unknown else "perplexity"


def _change(cause: str, measure: str, before: float, after: float) -> str:
    """Return a sentence saying that `cause` lowered or raised `measure`, or left it as it was."""
    gain = 1 - after / before
    if abs(gain) < _NO_CHANGE:
        return f"{cause} left {measure} at {figure(before)}."
    verb = "lowered" if gain > 0 else "raised"
    # Beside a vast perplexity, any change would read as 100% or as a row of digits.
    share = f" by {abs(gain):.1%}," if -99 < gain < 0.999 else ""
    return f"{cause} {verb} {measure}{share} from {figure(before)} to {figure(after)}."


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
