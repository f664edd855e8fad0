"""Say so when a model or a file that we write is worse on some text than what it started from."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wordclust.lm.mixture.mixture import AnyMixture
from wordclust.lm.mixture.unknown import base_rows
from wordclust.lm.perplexity import BASE, figure
from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.progress import notice

_ROUNDING = 1e-4  # a perplexity that rises by a smaller share has not risen


class CheckText(NamedTuple):
    """A CheckText holds a text to measure on, as a stream of a model's symbols, and its name."""

    name: str  # such as "the dev text"
    stream: Ints


def mention_if_worse(
    subject: str,
    symbols: Symbols,
    mixture: AnyMixture,
    check: CheckText,
    score: Callable[[Ints], Floats] | None = None,
) -> None:
    """Give a notice if the `subject` has a higher perplexity than the mixture's best base.

    `score` gives the subject's probability of each symbol of a stream after the first. By default
    the subject is the mixture itself. A mixture with no base is judged against its word model.

    Two figures are compared. One counts every token, with each unseen word as `<unk>`, as KenLM's
    headline figure does. The other counts only the tokens that the base knows.
    """
    # 1. Score the text, and find the best base.
    rows = base_rows(mixture) or mixture.word_rows.tolist()
    blocks = mixture.map_blocks(
        check.stream, lambda _, each: np.vstack([each.estimates.probabilities[rows], each.mixed])
    )
    logs = np.log(np.hstack(list(blocks)))
    ours = logs[-1] if score is None else np.log(score(check.stream))
    is_known = symbols.is_known(check.stream[1:])
    best = int(logs[:-1, is_known].sum(axis=1).argmax())
    base = mixture.models[rows[best]]
    # 2. On its own, the base gives a word that it lacks all of its `<unk>`, and not just a share.
    if base.knows is not None:
        is_known &= base.knows.take(check.stream[1:], mode="clip")
    theirs = logs[best] - np.log(base.unknown_share or 1) * ~is_known
    # 3. Compare.
    subsets = {"without unseen words": is_known}
    if not is_known.all():
        subsets["with unseen words"] = np.ones_like(is_known)
    rises = []
    for name, is_counted in subsets.items():
        before, after = (np.exp(-each[is_counted].mean()) for each in (theirs, ours))
        if after > before * (1 + _ROUNDING):
            digits = 1 if after - before > 0.1 else 3
            rises.append(f"from {figure(before, digits)} to {figure(after, digits)} {name}")
    if rises:
        name = {BASE: "the base"}.get(base.name, base.name if len(rows) > 1 else "the word model")
        is_shared = (base.unknown_share or 1) < 1 and rises[-1].endswith(" with unseen words")
        aside = f"; that is with {name} scored on its own" * is_shared
        notice(
            f"{subject} is worse than {name} on {check.name}: "
            f"the perplexity rose {', and '.join(rises)}{aside}"
        )
