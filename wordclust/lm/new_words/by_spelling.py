"""Find example words for a new word that has none, from its shape and its last letters.

The rule is that of `vocabulary.py`: a word goes by its longest ending that enough known words have.
`Symbols.endings` cannot serve here, since a model from an ARPA file has none. Nor can the guesses
of `classes/spelling.py`, since such a model has no classes either.
"""

from collections import defaultdict

from wordclust.classes.spelling import signatures
from wordclust.lm.vocabulary import Symbols, longest_ending, shaped_endings
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.reading import UNKNOWN

_EXAMPLES_A_WORD = 20


def examples_by_spelling(symbols: Symbols, words: list[str]) -> dict[str, list[str]]:
    """Return for each new word some known words with its shape and ending, rare and common."""
    if not words:
        return {}
    known = [word for word in symbols.words if word != UNKNOWN]
    if not known:
        raise InputError("the model has no word for a new one to be like")
    words_with = defaultdict(list)
    for word, signature in zip(known, signatures(known), strict=True):
        for ending in shaped_endings(signature):
            words_with[ending].append(word)
    common = {ending for ending, own in words_with.items() if len(own) >= _EXAMPLES_A_WORD}
    examples = {}
    for word, endings in zip(words, map(shaped_endings, signatures(words)), strict=True):
        # With no common ending, take the words of the same shape, or else all words.
        similar = words_with[longest_ending(endings, common) or endings[-1]] or known
        step = max(1, len(similar) // _EXAMPLES_A_WORD)
        examples[word] = similar[::-step][:_EXAMPLES_A_WORD]  # from the rarest up
    return examples
