"""Read text in which each word has its tag after a slash or an underscore, as in `the/AT`."""

import re
from collections.abc import Iterable, Iterator

from wordclust.text.formats.ledger import Ledger, accounting
from wordclust.text.formats.records import Sentence
from wordclust.text.reading import MARKERS

_PAIR = re.compile(r"(.+)[/_]([^/_]{1,24})")
_CAPITALS = re.compile(r"[^\sa-z\d][^\sa-z]*")
# The first of two tags is in capitals, as in `the/DT/B-NP`, or is a lemma, as in `ran/run/VBD`.
_TWO_TAGS = re.compile(
    r".+([/|])[^\sa-z\d/|][^\sa-z/|]*\1[^/|]+|(?=.*[a-z]).+([/|_])[^/|_]+\2[A-Z][^a-z/|_]*"
)
_MARKER = re.compile(r"(?<!\S)</?s>(?!\S)")
_PLACES_IN_A_WORD = {"B", "I", "E", "S"}  # as Kaldi marks its phones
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

    Phones such as AH_I and names such as NEW_YORK have capitals on both sides. Phones such as
    ah_I are recognised by having no tags but B, I, E and S.
    """
    has_all = len(tags) == sum(map(len, map(_tokens, lines)))
    are_capitals = all(map(_CAPITALS.fullmatch, tags)) and any(map(str.isupper, tags))
    are_phones = _PLACES_IN_A_WORD.issuperset(tags)
    return has_all and are_capitals and not are_phones and not "".join(lines).isupper()


def has_two_tags(lines: list[str]) -> bool:
    """Return whether most tokens have more than one tag, as `the/DT/B-NP` has."""
    tokens = [token for line in lines for token in _tokens(line)]
    return 2 * sum(bool(_TWO_TAGS.fullmatch(token)) for token in tokens) > len(tokens)


def _tokens(line: str) -> list[str]:
    """Return a line's tokens, without `<s>`, `</s>` or the Penn Treebank's square brackets."""
    return [token for token in line.split() if token not in ("[", "]", *MARKERS)]


def tagged_records(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Yield each line as a Sentence with tags, or as several if `<s>` and `</s>` divide it."""
    with accounting(name) as ledger:
        for number, line in enumerate(lines, 1):
            for part in list(filter(str.strip, _MARKER.split(line))) or [""]:
                yield _sentence(part, ledger, number)


def _sentence(text: str, ledger: Ledger, line: int) -> Sentence:
    """Part each token of the text into a word and a tag. A token that has none gets the tag `_`."""
    words, tags = [], []
    for token in _tokens(text):
        if not (pair := _PAIR.fullmatch(token)):
            ledger.add(_NO_TAG, line)
        word, tag = pair.groups() if pair else (token, "_")
        words.append(word.replace("\\/", "/"))  # as the Penn Treebank writes a slash
        tags.append(tag)
    return Sentence(words, tags)
