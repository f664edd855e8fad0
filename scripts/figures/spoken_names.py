"""Count the names that PocketSphinx hears in spoken commands, with and without a filled slot."""

from pathlib import Path

import numpy as np
import recognisers
from bases import ngrams_in
from slots import COMMANDS, SLOT, mixed_with, names
from texts import SCRATCH, markdown

import wordclust

_NAMES, _SPOKEN = 1000, 150
_EXAMPLES = ["john", "smith"]
_METHOD = f"""## Names in spoken commands

The list has {_NAMES:,} made-up names of one to three words that PocketSphinx can spell. Its stock
model is mixed half and half with [{len(COMMANDS)} typed commands](slots.md). The Piper voices speak
{_SPOKEN} of those commands, with names from the list. A name is right if all its words are heard,
as they are spelt.
Where the names are only added as words, the typed commands have *john smith* in the slot."""


def spoken_names(stock: wordclust.LanguageModel) -> str:
    members, rng = names(_NAMES, recognisers.sphinx_words()), np.random.default_rng(1)
    chosen = rng.choice(members, _SPOKEN, replace=False).tolist()
    said = [COMMANDS[at % len(COMMANDS)].replace(SLOT, name) for at, name in enumerate(chosen)]
    speech = recognisers.synthesised(said)
    paths = [Path(SCRATCH, f"names{number}.arpa") for number in range(3)]
    wordclust.write_arpa(stock, paths[0])
    as_words = mixed_with(stock, [each.replace(SLOT, " ".join(_EXAMPLES)) for each in COMMANDS])
    new = {word: _EXAMPLES for name in members for word in name.split() if word not in stock}
    wordclust.write_arpa(as_words.with_words(new), paths[1])
    wordclust.write_arpa(mixed_with(stock, COMMANDS), paths[2], slots={SLOT: members})
    titles = (
        "the stock model",
        "with the commands, and `--add-words`",
        "with the commands, and `--slots`",
    )
    rows = []
    for title, path in zip(titles, paths, strict=True):
        heard = recognisers.sphinx_hears(path, speech)
        share = np.mean(
            [f" {name} " in f" {own} " for name, own in zip(chosen, heard, strict=True)]
        )
        error = (share * (1 - share) / _SPOKEN) ** 0.5
        word_errors = sum(map(recognisers.word_errors, said, heard)) / speech.words
        size = f"{ngrams_in(path) / 1e6:.2f}"
        rows.append([title, size, f"{share:.0%} ± {100 * error:.0f}", f"{word_errors:.1%}"])
    headings = ["ARPA file", "millions of n-grams", "names right", "word errors"]
    return f"{_METHOD}\n\n{markdown(headings, rows)}"
