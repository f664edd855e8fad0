"""Check the members of slots, spell them as a model does, and index the runs of their words."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from wordclust.lm.model.language_model import LanguageModel
from wordclust.runtime.numeric.arrays import Floats, Ints, sums_by
from wordclust.runtime.reporting.arguments import require_kind, require_number, string_list
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.reading import CAPITAL_UNKNOWN, MARKERS, UNKNOWN
from wordclust.text.tokens import split_lines

# As a user gives them: each slot's members in a list, or in a dictionary with their weights.
GivenSlots: TypeAlias = Mapping[str, Iterable[str] | Mapping[str, float]]
# As a model spells them: the weight of each member by its words, and the members of each slot.
Members: TypeAlias = dict[tuple[str, ...], float]
Slots: TypeAlias = dict[str, Members]

_LIGHTEST, _HEAVIEST = 1e-12, 1e12
_RESERVED = frozenset([UNKNOWN, CAPITAL_UNKNOWN, *MARKERS])


class Member(NamedTuple):
    """A Member is one entry of a slot as a user gave it. `where` begins any message about it."""

    slot: str
    text: str
    weight: float
    where: str = ""


def members_of(slots: GivenSlots) -> list[Member]:
    """Return the Members of the slots that were given in Python."""
    require_kind("the slots", slots, Mapping, "a dictionary of lists of members, or a file's path")
    members = []
    for slot in string_list("the slots", slots):
        given = slots[slot]
        if not (texts := string_list(f"the members of {slot!r}", given)):
            raise InputError(f"the slot {slot!r} has no members")
        members += [Member(slot, t, given[t] if isinstance(given, Mapping) else 1) for t in texts]
    if not members:
        raise InputError("no slot is given")
    return members


def spelt_slots(members: list[Member], model: LanguageModel) -> Slots:
    """Check the members, and split them into words as the model reads text.

    The weights of a member that is listed twice are added up.
    """
    tokens: dict[str, str] = {}
    for member in members:
        if member.slot not in tokens:
            tokens[member.slot] = _slot_token(member, model)
    slots: Slots = {token: {} for token in tokens.values()}
    texts = [member.text.replace("\n", " ") for member in members]
    for (slot, text, weight, where), words in zip(
        members, split_lines(texts, model.reading), strict=True
    ):
        require_number(f"the weight of {text!r}", weight)
        if not _LIGHTEST <= weight <= _HEAVIEST:
            raise InputError(f"{where}the weight of {text!r} must be from 1e-12 to 1e12")
        if not words:
            raise InputError(f"{where}a member of {slot!r} has no words")
        for word in words:
            if word in slots or word in _RESERVED:
                raise InputError(f"{where}a member cannot hold {word}, which is not a plain word")
        own = slots[tokens[slot]]
        own[tuple(words)] = own.get(tuple(words), 0) + weight
    return slots


def _slot_token(member: Member, model: LanguageModel) -> str:
    """Return the model's token for a member's slot, or raise InputError if it has none."""
    slot, ids = member.slot, model.symbols.ids
    token = slot if slot in ids else model.reading.spell(slot)
    if token in ids and token not in _RESERVED:
        if token.isalpha() and token.islower():
            notice(f"the slot {token!r} is spelt like a word, and the file will lose that word")
        return token
    problem = f"{member.where}the model has no slot {slot!r}"
    if twin := next((word for word in model.words if word.lower() == slot.lower()), None):
        raise InputError(f"{problem}, but it has {twin!r}")
    if len(split_lines([slot], model.reading)[0]) > 1:
        remedy = "its text is split there, so name the slot with letters and underscores alone"
        raise InputError(f"{problem}; {remedy}")
    remedy = f"write some sentences with {slot} in them, and mix them with this model by "
    raise InputError(
        f"{problem}; {remedy}", Option("lm TEXT --base MODEL", in_python="train_model")
    )


def word_counts(slots: Slots) -> Counter[str]:
    """Count the members' words, in the order in which they first occur."""
    return Counter(word for members in slots.values() for words in members for word in words)


class Runs(NamedTuple):
    """A Runs holds the distinct runs of one length that occur in a slot's members.

    Each of the last four fields has, for each run, the probability of the members that have it so.
    """

    keys: (
        Ints  # sorted; the index of the run without its last symbol, shifted left, and that symbol
    )
    ngrams: Ints  # its symbols, one run to a row
    as_whole: Floats
    as_start: Floats  # whether or not it is the whole
    as_end: Floats  # but not the whole
    as_later: Floats  # anywhere but at the start


def runs_of(members: Members, ids: Mapping[str, int], n: int) -> list[Runs]:
    """Return the Runs of one word, of two words and so on up to `n`, with symbols from `ids`."""
    symbols = np.array([ids[word] for words in members for word in words], np.int32)
    lengths = np.array([len(words) for words in members])
    weights = np.array(list(members.values()), float)
    shares = np.repeat(weights / weights.sum(), lengths)
    after = np.repeat(lengths.cumsum(), lengths) - np.arange(len(symbols))  # itself included
    is_first = after == np.repeat(lengths, lengths)
    found = []
    starts, indices = np.arange(len(symbols)), np.zeros(len(symbols), np.int64)
    for length in range(1, n + 1):
        fits = after[starts] >= length
        starts = starts[fits]
        keys = indices[fits] << 32 | symbols[starts + length - 1]
        keys, firsts, indices = np.unique(keys, return_index=True, return_inverse=True)
        opens, closes = is_first[starts], after[starts] == length
        sums = (
            sums_by(indices, shares[starts] * flags, len(keys))
            for flags in (opens & closes, opens, ~opens & closes, ~opens)
        )
        found.append(Runs(keys, symbols[starts[firsts, None] + np.arange(length)], *sums))
    return found
