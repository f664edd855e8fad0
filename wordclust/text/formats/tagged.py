"""Read text in which each word has its tag after a slash or an underscore, as in `the/AT`."""

import re
from collections.abc import Iterable, Iterator

from wordclust.text.formats.ledger import accounting
from wordclust.text.formats.records import Sentence

_PAIR = re.compile(r"(.+)[/_]([^/_]{1,24})")
_CAPITALS = re.compile(r"[^\sa-z\d][^\sa-z]*")
_TWO_TAGS = re.compile(r".+([/|])[^\sa-z\d/|][^\sa-z/|]*\1[^/|]+")
_FEWEST_PAIRS = 3
_NO_TAG = ("read {} of its tokens whole, since they have no tag after / or _",)


def tags_in(lines: list[str]) -> list[str] | None:
    """Return the tag of each token of these lines, or None if they do not look like tagged text."""
    rows = list(filter(None, map(_tokens, lines)))
    pairs = [_PAIR.fullmatch(token) for row in rows for token in row]
    tags = [pair[2] for pair in pairs if pair]
    is_running = len(pairs) >= max(_FEWEST_PAIRS, 2 * len(rows))  # and so no list of paths
    return tags if is_running and len(tags) >= 0.95 * len(pairs) else None


def is_certain(lines: list[str], tags: list[str]) -> bool:
    """Return whether every token has a tag in capitals, while the words have small letters.

    Phones such as AH_I and names such as NEW_YORK have capitals on both sides.
    """
    has_all = len(tags) == sum(map(len, map(_tokens, lines)))
    are_capitals = all(map(_CAPITALS.fullmatch, tags)) and any(map(str.isupper, tags))
    return has_all and are_capitals and not "".join(lines).isupper()


def has_two_tags(lines: list[str]) -> bool:
    """Return whether most tokens have more than one tag, as `the/DT/B-NP` has."""
    tokens = [token for line in lines for token in _tokens(line)]
    return 2 * sum(bool(_TWO_TAGS.fullmatch(token)) for token in tokens) > len(tokens)


def _tokens(line: str) -> list[str]:
    """Return a line's tokens, without the brackets that the Penn Treebank puts around phrases."""
    return [token for token in line.split() if token not in ("[", "]")]


def tagged_records(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Yield each line as a Sentence with tags. A token that has none gets the tag `_`."""
    with accounting(name) as ledger:
        for number, line in enumerate(lines, 1):
            words, tags = [], []
            for token in _tokens(line):
                if not (pair := _PAIR.fullmatch(token)):
                    ledger.add(_NO_TAG, number)
                word, tag = pair.groups() if pair else (token, "_")
                words.append(word.replace("\\/", "/"))  # as the Penn Treebank writes a slash
                tags.append(tag)
            yield Sentence(words, tags)
