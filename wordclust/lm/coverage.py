"""Say when a text does not fit a model's vocabulary, with the likely cause and the remedy."""

import re
from collections.abc import Callable

from wordclust.lm.vocabulary import Symbols
from wordclust.runtime.numeric.arrays import Ints
from wordclust.runtime.reporting.messages import Message
from wordclust.runtime.reporting.progress import notice
from wordclust.text.options import LOWERCASE, TOKENIZE
from wordclust.text.reading import CAPITAL_UNKNOWN

_MUCH_UNSEEN = 0.25  # above this share of unseen tokens, give a notice even with no known cause
_A_CAUSE = 0.05  # a cause must explain more than this share of all the tokens
_SLOT = re.compile(r"\$[^\W\d]\w*")  # such as $CONTACT, which a base is not expected to know
_PUNCTUATION = re.compile(r"^\W+|\W+$")


def check_model_coverage(symbols: Symbols, words: list[str], counts: Ints, model: str = "") -> None:
    """Give a notice, with the likely cause, if the model's vocabulary lacks much of a text.

    `symbols` is the model's vocabulary, and `counts` says how often each of the text's `words`
    occurs. `model` is the name to show, where there are several models.
    """
    ids = symbols.ids
    shares = (counts / max(1, counts.sum())).tolist()
    unseen = {word: share for word, share in zip(words, shares, strict=True) if word not in ids}
    unseen.pop(CAPITAL_UNKNOWN, None)  # which is unseen on purpose, as `<unk>` is
    unseen = {word: share for word, share in unseen.items() if not _SLOT.fullmatch(word)}
    share = sum(unseen.values())
    if share < _A_CAUSE:
        return

    def explains(cause: Callable[[str], bool]) -> bool:
        return sum(unseen[word] for word in filter(cause, unseen)) > max(_A_CAUSE, share / 3)

    caseless = {word.lower() for word in symbols.words}
    finding = f"{share:.0%} of the text's tokens are unseen words" + (model and f" for {model}")
    if explains(lambda word: word.lower() in caseless):
        notice(finding, ": letter case differs from the training text's; ", _recase(symbols.words))
    elif explains(lambda word: not _PUNCTUATION.sub("", word)):
        notice(finding, ": the model lacks punctuation, so take that out of the text")
    elif explains(lambda word: _PUNCTUATION.sub("", word).lower() in caseless):
        notice(finding, ": punctuation is stuck to them, so add ", TOKENIZE)
    elif share > _MUCH_UNSEEN:
        notice(
            finding,
            ", so a figure that leaves them out means little; unless the model is small or of "
            "another language, tokenise the text as its training text was",
        )


def _recase(known: list[str]) -> Message:
    """Return advice on matching a text's letter case to that of the model's `known` words."""
    in_capitals = sum(map(str.isupper, known))
    in_lower_case = sum(map(str.islower, known))
    if in_capitals > in_lower_case:
        return Message("the model is in capitals, so put the text in capitals too")
    if all(word == word.lower() for word in known):
        return Message("add ", LOWERCASE)
    return Message("the model has capitals, so keep the text's")
