"""Gather the changes to a model's words that a user asks for in its ARPA file, and make them."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import takewhile
from typing import NamedTuple

from wordclust.files.streams import PathLike
from wordclust.formats.lexicons import read_lexicon
from wordclust.formats.slot_lists import read_slots
from wordclust.lm.editing.case import CASES, recased, with_case
from wordclust.lm.editing.lexicon import with_usual_spellings, within_lexicon
from wordclust.lm.editing.slots.fill import require_room, with_slots
from wordclust.lm.editing.slots.members import (
    GivenSlots,
    Members,
    Slots,
    members_of,
    spelt_slots,
    word_counts,
)
from wordclust.lm.editing.word_model import WordModel
from wordclust.lm.export.approximate import check_budget
from wordclust.lm.export.prune import prune
from wordclust.lm.model.language_model import LanguageModel
from wordclust.lm.new_words.adding import check_case
from wordclust.runtime.reporting.arguments import string_list
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import MARKERS, UNKNOWN


class Edits(NamedTuple):
    """An Edits holds the changes to make to a model's words as its file is written."""

    slots: Slots | None = None
    case: str | None = None
    lexicon: Collection[str] | None = None
    missing: PathLike | None = None  # where to list the words that the lexicon lacks

    @classmethod
    def of(
        cls,
        model: LanguageModel,
        slots: PathLike | GivenSlots | None,
        case: str | None,
        lexicon: PathLike | Iterable[str] | None,
        missing: PathLike | None,
        encoding: str | None = None,
    ) -> "Edits":
        """Check these arguments of `write_arpa`, and read the files that they name."""
        if case is not None:
            require_choice("case", case, CASES)
        if lexicon is None and missing is not None:
            raise InputError(Option("--missing"), " applies only to ", Option("--lexicon"))
        spelt = None if slots is None else _slots(slots, model, encoding)
        if spelt and case is None:
            check_case(model.words, [w for w in word_counts(spelt) if w not in model.symbols.ids])
        return cls(spelt, case, None if lexicon is None else _lexicon(lexicon, encoding), missing)


def _slots(given: PathLike | GivenSlots, model: LanguageModel, encoding: str | None) -> Slots:
    members = (
        read_slots(given, encoding) if isinstance(given, str | os.PathLike) else members_of(given)
    )
    require_room(len(members))
    return spelt_slots(members, model)


def _lexicon(given: PathLike | Iterable[str], encoding: str | None) -> Collection[str]:
    if isinstance(given, str | os.PathLike):
        return read_lexicon(given, encoding)
    if not (words := string_list("the lexicon", given)):
        raise InputError("the lexicon has no words")
    return with_usual_spellings(words)


def edited(
    model: WordModel, edits: Edits, added: list[str], max_ngrams: int | None
) -> tuple[WordModel, list[str]]:
    """Make the edits and keep to `max_ngrams`. Return the model, and the words that it has lost.

    `added` has the words that were added to the model after training.
    """
    slots = edits.slots or {}
    missing: list[str] = []
    if edits.case:  # before the slots are filled, or "Will" would be filled in as a new word
        model = with_case(model, edits.case, slots)
        added = [recased(word, edits.case) for word in added]
        slots = {slot: _recased(members, edits.case) for slot, members in slots.items()}
    wanted = [*added, *word_counts(slots)]
    if edits.lexicon:
        slots = {slot: _sayable(slot, members, edits.lexicon) for slot, members in slots.items()}
    if slots:
        model = with_slots(model, slots)
        _mention_unfilled(model.words, slots)
    if edits.lexicon:
        model, missing = within_lexicon(model, edits.lexicon)
        if lost := [word for word in dict.fromkeys(wanted) if word not in edits.lexicon]:
            notice(
                f"the lexicon lacks {len(lost):,} of the words that you listed, such as "
                f"{lost[0]!r}, so the file leaves those out"
            )
            missing = list(dict.fromkeys([*lost, *missing]))
    if max_ngrams is not None and any(edits):
        check_budget(max_ngrams, len(model.words))
        budget = int(max_ngrams) - len(model.words) - len(MARKERS)
        # Pruning favours the words that the user added, which are last in the vocabulary.
        new = len(list(takewhile(set(wanted).__contains__, reversed(model.words))))
        new_symbols = slice(len(model.words) - new, len(model.words))
        model = model._replace(listing=prune(model.listing, budget, new_symbols))
    return model, missing


def _recased(members: Members, case: str) -> Members:
    merged: Members = defaultdict(float)
    for words, weight in members.items():
        merged[tuple(recased(word, case) for word in words)] += weight
    return merged


def _sayable(slot: str, members: Members, lexicon: Collection[str]) -> Members:
    """Return a slot's members whose words are all in the lexicon, with a notice about the others.

    A member is dropped whole, so that no half of a name is left.
    """
    whole = {words: w for words, w in members.items() if all(word in lexicon for word in words)}
    if lost := [words for words in members if words not in whole]:
        notice(
            f"{slot} loses {len(lost):,} of its {len(members):,} members, such as "
            f"{' '.join(lost[0])!r}, because the lexicon lacks one of their words"
        )
    return whole or members  # an empty slot could not be filled


def _mention_unfilled(words: list[str], slots: Slots) -> None:
    """Give a notice if a word is left that begins with a slot's sign, such as $."""
    signs = {slot[0] for slot in slots if not slot[0].isalnum()}
    for word in words:
        if word[0] in signs and word[1:2].isalpha() and word != UNKNOWN:
            notice(f"{word} looks like a slot, but it has no members, so it stays in the file")
            return
