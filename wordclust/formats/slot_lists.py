"""Read the file of `--slots`, in our own layout or in that of SRILM's class definitions.

Ours has a slot, a member and perhaps a weight, with tabs between them. SRILM's has a slot, perhaps
a probability, and a member's words, with spaces between them all.
"""

import re

from wordclust.files.decode import read_word_list
from wordclust.files.lists import Row, spreadsheet_rows, with_formula
from wordclust.files.streams import PathLike, display_name
from wordclust.lm.editing.slots.members import Member
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_HEADER = re.compile(r"#?\s*(slot|class)(e?s|[ _]name)?", re.IGNORECASE)
_COMMENT = re.compile("# ")
_AFTER_A_PROBABILITY = re.compile(r"[01]?\.\d+ +\S")
_GROUPED = re.compile(r"[1-9]\d{0,2},\d{3}")
_LAYOUT = "a line has a slot, a tab and a member, and then perhaps a tab and a weight"


def read_slots(path: PathLike, encoding: str | None) -> list[Member]:
    """Return the Members that the file lists. Raises InputError that names any bad line."""
    name, rows = display_name(path), spreadsheet_rows(read_word_list(path, encoding), _COMMENT)
    rows = [Row(line, [cell.strip() for cell in cells]) for line, cells in rows]
    rows = [row for row in rows if any(row.fields)]
    slots = [row.fields[0] for row in rows]
    if slots[1:] and _HEADER.fullmatch(slots[0]) and slots[0] not in slots[1:]:
        rows = rows[1:]
    if not rows:
        raise InputError(f"{name} has no members; {_LAYOUT}")
    if all(len(row.fields) == 1 for row in rows) or all(map(_has_probability_second, rows)):
        rows = _from_srilm(rows, name)
    members = [_member(row, f"{name}, line {row.line}: ") for row in rows]
    _check_weights(rows, members)
    return members


def _has_probability_second(row: Row) -> bool:
    """Return whether a row is SRILM's with tabs: a slot, a number, and words that are no weight."""
    _, second, third, *_ = [*row.fields, "", ""]
    if not third:
        return bool(_AFTER_A_PROBABILITY.match(second))
    return bool(_NUMBER.fullmatch(second) and not _NUMBER.fullmatch(third))


def _from_srilm(rows: list[Row], name: str) -> list[Row]:
    """Return the rows of SRILM's layout in ours."""
    found = []
    for line, fields in rows:
        slot, *words = " ".join(fields).split()
        weight = words.pop(0) if len(words) > 1 and _NUMBER.fullmatch(words[0]) else ""
        found.append(Row(line, [slot, " ".join(words), weight]))
    # In "$STREET 10 downing street" the number may be a word, and in "$NAME mary 3" a weight.
    has_all = all(row.fields[2] for row in found)
    for line, (_, text, weight) in found:
        if weight.isdigit() and not (has_all and weight == "1"):
            notice(f"{name}, line {line}: {weight} is taken for a weight; {_LAYOUT}")
            break
        if not weight and " " in text and _NUMBER.fullmatch(last := text.split()[-1]):
            notice(f"{name}, line {line}: {last} is taken for a word; {_LAYOUT}")
            break
    return found


def _member(row: Row, where: str) -> Member:
    slot, text, weight, *more = [*row.fields, "", ""]
    if not slot or not text or any(more) or len(slot.split()) > 1:
        raise InputError(where + _LAYOUT)
    if weight and (not _NUMBER.fullmatch(weight) or _GROUPED.fullmatch(weight)):
        raise InputError(f"{where}the weight of {text!r} must be a plain number, not {weight!r}")
    return Member(
        with_formula(slot), with_formula(text), float(weight.replace(",", ".") or 1), where
    )


def _check_weights(rows: list[Row], members: list[Member]) -> None:
    """Give a notice if members with no weight, which get 1, would swamp those that have one."""
    has_weight = [len(row.fields) > 2 and bool(row.fields[2]) for row in rows]
    heaviest: dict[str, float] = {}
    for member in (each for each, flag in zip(members, has_weight, strict=True) if flag):
        heaviest[member.slot] = max(member.weight, heaviest.get(member.slot, 0))
    for member, flag in zip(members, has_weight, strict=True):
        if not flag and heaviest.get(member.slot, 1) < 1:
            notice(
                f"{member.where}{member.text!r} has no weight, so it gets 1, and outweighs the rest"
            )
            return
