"""How much typing a model's suggestions save."""

import numpy as np
from texts import markdown, parts, write_result

import wordclust

_SHOWN = 3
_METHOD = """# Keyboard suggestions

Written by `scripts/reproduce keyboard`, for every token of lower-cased Brown's test text,
punctuation and unseen words included. Three words are suggested before a token and after each of
its letters. Typing a token costs its letters and a space; choosing a suggestion costs one key."""


def keyboard() -> None:
    train, dev, test = parts("brown")
    models = {
        "word trigram": wordclust.train_model(train, sizes=[]),
        "mixture": wordclust.train_model(train, dev),
    }
    rows = []
    for name, model in models.items():
        typed = [
            _letters_typed(model, words, place) for words in test for place in range(len(words))
        ]
        in_full = sum(len(word) + 1 for words in test for word in words)
        saved = 1 - (sum(typed) + len(typed)) / in_full
        rows.append([name, f"{np.mean(np.equal(typed, 0)):.1%}", f"{saved:.1%}"])
    headings = ["model", "next word among the three", "keystrokes saved"]
    write_result("keyboard.md", _METHOD, markdown(headings, rows))


def _letters_typed(model: wordclust.LanguageModel, words: list[str], place: int) -> int:
    word = words[place]
    for letters in range(len(word) if word in model else 0):
        found = model.next_words(words[:place], _SHOWN + 1, word[:letters])
        if word in [each.word for each in found if each.word != "</s>"][:_SHOWN]:
            return letters
    return len(word)
