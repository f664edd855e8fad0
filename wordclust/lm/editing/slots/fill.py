"""Turn a back-off model that has slots into one of plain words, order by order.

The base's n-grams of plain words all stay, and so do the runs of words within members. Of the other
candidates, those stay that would save the most relative entropy, as in `lm/export/grow.py`. The
listed probabilities come from `readings.py`. They are exact, except that `_scores` limits how far a
history is taken for the middle of a member. The back-off weights make each history sum to 1.
"""

from typing import NamedTuple

import numpy as np

from wordclust.lm.editing.slots import candidates
from wordclust.lm.editing.slots.members import Slots, runs_of, word_counts
from wordclust.lm.editing.slots.readings import ABSENT, SlotModel, index_in, pair_keys
from wordclust.lm.editing.word_model import WordModel
from wordclust.lm.ngram.backoff import Listed, Listing, backoff_weights, ngrams_of
from wordclust.lm.ngram.normalise import normalised
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.numeric.arrays import Flags, Floats, Ints

_NGRAMS_A_MEMBER = 40
_FEWEST_MEMBERS = 100  # a shorter list has the room of so many, and so is mostly exact
_CANDIDATES_AN_NGRAM = 3  # of each kind, for each one that there is room for
_BYTES_A_MEMBER = 25_000
_WORTH_AS_A_HISTORY = 0.3  # in nats, each time that an n-gram below the top order occurs
# A short history is used only where no longer one is listed, and the runs within members all are.
# So it is seldom the middle of a member, and that reading has this weight.
_SELDOM = 1e-3
# If a history can be plain words, its reading as the middle of a member is at most so many times as
# likely as its other readings.
_MIDDLE_AT_MOST = 9
_STRAY = 1e-5  # the probability that a member breaks off, since no word may be impossible
_NEGLIGIBLE = 1e-9  # nats saved, each time that the history occurs
_TINY = 1e-99


class _Order(NamedTuple):
    """An _Order holds what the next order needs to know about the last one's n-grams."""

    new_indices: Ints  # for each n-gram of the base, its index now, or ABSENT if it has a slot
    has_member_word: Flags
    by_slots: Floats  # the probability of its readings in which some word is from a slot


def require_room(members: int) -> None:
    """Raise InputError if slots with so many members could not be filled in the memory."""
    require_memory(
        members * _BYTES_A_MEMBER, f"filling slots with {members:,} members", "list fewer"
    )


def with_slots(model: WordModel, slots: Slots) -> WordModel:
    """Return the model with each slot replaced by its members. Their new words come last."""
    # 1. Number the words, and index the members.
    base, base_ids = normalised(model.listing), {word: at for at, word in enumerate(model.words)}
    member_words = word_counts(slots)
    words = [word for word in model.words if word not in slots]
    words += [word for word in member_words if word not in base_ids]
    ids = {word: at for at, word in enumerate(words)}
    runs = {base_ids[slot]: runs_of(members, ids, len(base)) for slot, members in slots.items()}
    base_symbols = np.array([*(base_ids.get(word, ABSENT) for word in words), len(base_ids)])
    exact = SlotModel(base, runs, base_symbols)
    # 2. List the unigrams. A word that only continues members still needs a small one.
    symbols = np.arange(len(words) + 1, dtype=np.int32)
    chances = exact.chances(symbols[:, None])
    middle_weights = np.where(chances.total(0) > 0, 0, _SELDOM)
    p = np.maximum(chances.total(1 if len(base) == 1 else middle_weights), _TINY)
    listing = [Listed(0 * symbols, 0 * symbols, symbols, p / p.sum(), None)]
    new_symbols = np.array([*(ids.get(word, ABSENT) for word in model.words), len(words)])
    is_member_word = np.array([*(word in member_words for word in words), False])
    first = last = _Order(new_symbols, is_member_word, chances.by_slots)
    # 3. Each higher order has an equal share of the room that is left in the file.
    room = _NGRAMS_A_MEMBER * max(sum(map(len, slots.values())), _FEWEST_MEMBERS)
    room += _size(base)
    while len(listing) < len(base):
        left = room - _size(listing) - _plain_ngrams(base, last.new_indices, len(listing))
        last = _add_order(exact, listing, first, last, max(left, 0) // (len(base) - len(listing)))
    return WordModel(words, normalised(listing))


def _size(listing: Listing) -> int:
    return sum(len(listed.symbols) for listed in listing)


def _plain_ngrams(base: Listing, new_indices: Ints, order: int) -> int:
    """Count the base's n-grams that hold no slot, above the `order` that `new_indices` is for."""
    is_plain, count = new_indices != ABSENT, 0
    for listed in base[order:]:
        is_plain = is_plain[listed.histories] & is_plain[listed.suffixes]
        count += int(is_plain.sum())
    return count


def _add_order(
    exact: SlotModel, listing: Listing, first: _Order, last: _Order, room: int
) -> _Order:
    """Append the next order to `listing`: the base's plain n-grams, and about `room` others."""
    shorter, base = listing[-1], exact.base[len(listing)]
    is_top = len(listing) + 1 == len(exact.base)
    # 1. Gather the n-grams, as pairs of a history and a suffix.
    histories, suffixes = last.new_indices[base.histories], last.new_indices[base.suffixes]
    is_plain = (histories != ABSENT) & (suffixes != ABSENT)
    pairs = [(histories[is_plain], suffixes[is_plain]), *_within_members(exact, listing)]
    plain_count, needed_count = len(pairs[0][0]), sum(len(each) for each, _ in pairs)
    most = _CANDIDATES_AN_NGRAM * room
    pairs += candidates.entering(exact, listing, last.new_indices, most)
    if len(listing) == 1:
        pairs += candidates.leaving(exact, listing, most)
    else:
        pairs.append(candidates.following(shorter, last.by_slots, 2 * most))
    keys = np.concatenate([pair_keys(*pair) for pair in pairs])
    keys, indices = np.unique(keys, return_inverse=True)
    histories, suffixes = (keys >> 32).astype(np.int32), keys.astype(np.int32)
    listed = Listed(histories, suffixes, shorter.symbols[suffixes], np.zeros(len(keys)), None)
    # 2. Score them. An n-gram of the base that has no member's word keeps its probability.
    listed.probabilities[indices[:plain_count]] = base.probabilities[is_plain]
    has_member_word = last.has_member_word[histories] | first.has_member_word[listed.symbols]
    changed = np.flatnonzero(has_member_word)
    by_slots, frequencies = np.zeros((2, len(keys)))
    scores = _scores(exact, listing, listed, changed, 1 if is_top else _SELDOM)
    listed.probabilities[changed], by_slots[changed], frequencies[changed] = scores
    # 3. Keep those that are needed, and the best of the others.
    worths = _savings(listed, shorter) * frequencies
    worths += 0 if is_top else _WORTH_AS_A_HISTORY * by_slots
    worths[indices[:needed_count]] = np.inf
    size = max(plain_count + room, np.count_nonzero(np.isinf(worths)))
    kept = np.sort(np.argsort(-worths, kind="stable")[: min(size, np.count_nonzero(worths > 0))])
    listed = Listed(
        histories[kept], suffixes[kept], listed.symbols[kept], listed.probabilities[kept], None
    )
    listing[-1] = shorter._replace(backoffs=_backoffs(listed, shorter))
    listing.append(listed)
    new_indices = np.full(len(is_plain), ABSENT)
    new_indices[is_plain] = np.searchsorted(kept, indices[:plain_count])
    is_inner = listed.symbols != len(listing[0].symbols) - 1  # nothing follows a sentence's end
    return _Order(new_indices, has_member_word[kept], by_slots[kept] * is_inner)


def _within_members(exact: SlotModel, listing: Listing) -> list[tuple[Ints, Ints]]:
    """Return the history and the suffix of each run of the next order in each slot's members."""
    keys = [pair_keys(each.histories, each.symbols) for each in listing[1:]]

    def indices_of(ngrams: Ints) -> Ints:
        indices = ngrams[:, 0]
        for own, symbols in zip(keys, ngrams.T[1:], strict=True):
            indices = index_in(own, indices, symbols)
        return indices

    runs = (by_length[len(listing)].ngrams for by_length in exact.runs.values())
    return [(indices_of(ngrams[:, :-1]), indices_of(ngrams[:, 1:])) for ngrams in runs]


def _scores(
    exact: SlotModel, listing: Listing, listed: Listed, some: Ints, middle_weight: float
) -> tuple[Floats, Floats, Floats]:
    """Score `some` of the n-grams hw that are `listed` for the next order.

    Return P(w | h), the probability of hw by slots, and how often h occurs.
    """
    histories, which = np.unique(listed.histories[some], return_inverse=True)
    words = ngrams_of(listing, histories)
    before = exact.chances(words)
    after = exact.chances(np.column_stack([words[which], listed.symbols[some]]))
    # A trigram cannot tell "if you need" from "all you need is love", so plain words keep a share.
    tiny = np.finfo(float).tiny
    most = _MIDDLE_AT_MOST * before.total(0) / np.maximum(before.from_middle, _TINY)
    weights = np.where(before.plain > 0, np.minimum(middle_weight, most), middle_weight)
    totals = np.maximum(before.total(weights), tiny)
    stray = (_STRAY * (1 - before.plain / totals))[which]
    p = (1 - stray) * after.total(weights[which]) / totals[which]
    p += stray * listing[-1].probabilities[listed.suffixes[some]]
    return np.maximum(p, _TINY), after.by_slots, before.total()[which]


def _savings(listed: Listed, shorter: Listed) -> Floats:
    """Return the relative entropy that listing each n-gram saves, each time its history occurs."""
    p = np.maximum(listed.probabilities, _TINY)
    q = _backoffs(listed, shorter)[listed.histories] * shorter.probabilities[listed.suffixes]
    savings = p * np.log(p / np.maximum(q, _TINY)) - p + q
    return savings * (savings > _NEGLIGIBLE * p)


def _backoffs(listed: Listed, shorter: Listed) -> Floats:
    lower = shorter.probabilities[listed.suffixes]
    return backoff_weights(listed.histories, listed.probabilities, lower, len(shorter.symbols))
