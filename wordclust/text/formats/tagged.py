"""Read text in which each word has its tag after a slash or an underscore, as in `the/AT`."""

import re
from collections.abc import Iterable, Iterator

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.formats.records import Sentence

_PAIR = re.compile(r"(.+)[/_]([^/_]{1,24})")
_CAPITALS = re.compile(r"[^\sa-z\d][^\sa-z]*")
_FEWEST_PAIRS = 3


def tags_in(lines: list[str]) -> list[str] | None:
    """Return the tag of each token of these lines, or None if they do not look like tagged text."""
    rows = [line.split() for line in lines if line.strip()]
    pairs = [_PAIR.fullmatch(token) for row in rows for token in row]
    tags = [pair[2] for pair in pairs if pair]
    is_running = len(pairs) >= max(_FEWEST_PAIRS, 2 * len(rows))  # and so no list of paths
    return tags if is_running and len(tags) >= 0.95 * len(pairs) else None


def are_capitals(tags: list[str]) -> bool:
    """Return whether the tags are in capitals or are signs, which nothing but tags would be."""
    return all(map(_CAPITALS.fullmatch, tags)) and any(map(str.isupper, tags))


def tagged_records(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Yield each line as a Sentence with tags. Raises InputError for a token that has no tag."""
    for number, line in enumerate(lines, 1):
        words, tags = [], []
        for token in line.split():
            if not (pair := _PAIR.fullmatch(token)):
                raise InputError(f"{name}, line {number}: {token[:40]!r} has no tag after / or _")
            words.append(pair[1].replace("\\/", "/"))  # as the Penn Treebank writes a slash
            tags.append(pair[2])
        yield Sentence(words, tags)
