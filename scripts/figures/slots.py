"""How close a file with filled slots comes to the exact class model, by KenLM."""

import time
from importlib.util import find_spec
from itertools import groupby
from math import log10
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from bases import ngrams_in
from texts import SCRATCH, AbsentTextError, markdown, public_file, spoken, write_result

import wordclust

SLOT = "$CONTACT"
COMMANDS = """call $CONTACT
please call $CONTACT
call $CONTACT at home
call $CONTACT at work
phone $CONTACT now
text $CONTACT
send a message to $CONTACT
tell $CONTACT that i am late
ask $CONTACT to call me back
set up a meeting with $CONTACT tomorrow
what is the number for $CONTACT
did $CONTACT call""".splitlines()
_MEMBERS = 1000, 10_000
_SENTENCES = 2000
_METHOD = f"""# Filling slots

Written by `scripts/reproduce slots --data FOLDER`. The members have one to three words, which are
drawn from the proper nouns of Brown. Many members share a word, and many of the words are known
to the model. Each model is a trigram.

*Commands* are {len(COMMANDS)} typed sentences with the slot, mixed with another model by
`lm --base --weights 0.5,0.5`. In the last model, the slot stands for every name in Brown's
training text, and so has thousands of contexts.
The sentences that are scored are those commands, or Brown's test sentences with names,
with random members in the slot.

The *error* is the mean distance in log10 between KenLM's score for a sentence and the exact class
model's, which is summed over every way to split the sentence into members and words.
*Other text* is Brown's test text, without any sentence
that has a name or an unseen word. That column has the change in its perplexity that filling the
slot causes. It leaves out the larger cost of mixing in the commands.
The seconds are those that `--slots` adds to writing the file."""


def slots(data: Path | None) -> None:
    if not find_spec("kenlm"):
        raise AbsentTextError("it needs the kenlm extra")
    train, test = _with_slot(range(8)), _with_slot([9])
    commands = [each.split() for each in COMMANDS]
    brown = wordclust.train_model(wordclust.read_corpus(spoken().train), sizes=[])
    stock = wordclust.load_model(public_file(data, "sphinx.arpa*"))
    models = {
        "commands and Brown": (mixed_with(brown, COMMANDS), commands),
        "commands and PocketSphinx's": (mixed_with(stock, COMMANDS), commands),
        "Brown with its names as the slot": (
            wordclust.train_model(wordclust.read_corpus(train), sizes=[]),
            [words for words in test if SLOT in words],
        ),
    }
    others = [" ".join(words) for words in test if SLOT not in words]
    rows = [
        [name, f"{size:,}", *_measured(model, names(size), list(sentences), others)]
        for name, (model, sentences) in models.items()
        for size in _MEMBERS
    ]
    headings = ["model", "members", "error", "n-grams a member", "other text", "seconds"]
    write_result("slots.md", _METHOD, markdown(headings, rows))


def mixed_with(base: wordclust.LanguageModel, commands: list[str]) -> wordclust.LanguageModel:
    text = wordclust.read_corpus(map(str.split, commands))
    return wordclust.train_model(text, base=base, weights=[0.5, 0.5])


def _with_slot(tenths: range | list[int]) -> list[list[str]]:
    """Return the sentences of some tenths of Brown, with the slot for each run of proper nouns."""
    from nltk.corpus import brown

    documents = [name for place, name in enumerate(brown.fileids()) if place % 10 in tenths]
    sentences = []
    for sentence in brown.tagged_sents(documents):
        words = []
        for is_name, run in groupby(sentence, lambda pair: pair[1].split("-")[0] == "NP"):
            words += [SLOT] if is_name else [word.lower() for word, _ in run if word.isalpha()]
        sentences += [words] * bool(words)
    return sentences


def names(size: int, allowed: set[str] | None = None) -> list[str]:
    """Make up so many different names of one to three words, from Brown's proper nouns."""
    from nltk.corpus import brown

    proper = {word.lower() for word, tag in brown.tagged_words() if tag == "NP" and word.isalpha()}
    proper, rng = sorted(proper if allowed is None else proper & allowed), np.random.default_rng(0)
    found: dict[str, None] = {}
    while len(found) < size:
        found[" ".join(proper[at] for at in rng.integers(len(proper), size=rng.integers(1, 4)))] = (
            None
        )
    return list(found)


def _measured(
    model: wordclust.LanguageModel, members: list[str], sentences: list, others: list[str]
) -> list[str]:
    import kenlm

    paths, seconds = (SCRATCH / "slot.arpa", SCRATCH / "filled.arpa"), []
    for path, given in zip(paths, (None, {SLOT: members}), strict=True):
        began = time.perf_counter()
        wordclust.write_arpa(model, path, slots=given)
        seconds.append(time.perf_counter() - began)
    base, filled = (kenlm.Model(str(path)) for path in paths)
    rng, errors, listed = np.random.default_rng(0), [], set(members)
    sentences = [words for words in sentences if all(word in base for word in words)]
    for at in rng.integers(len(sentences), size=_SENTENCES):
        said = " ".join(
            members[rng.integers(len(members))] if w == SLOT else w for w in sentences[at]
        )
        errors.append(abs(filled.score(said) - _exact(base, listed, said.split())))
    others = [line for line in others if all(word in base for word in line.split())]
    change = sum(base.score(line) - filled.score(line) for line in others)
    change /= sum(len(line.split()) + 1 for line in others)
    added = (ngrams_in(paths[1]) - ngrams_in(paths[0])) / len(members)
    return [
        f"{fmean(errors):.2f}",
        f"{added:.0f}",
        f"{10**change - 1:+z.1%}",
        f"{seconds[1] - seconds[0]:.1f}",
    ]


def _exact(base: Any, members: set[str], words: list[str]) -> float:
    """Return the class model's log10 probability for a sentence, by the forward algorithm."""
    import kenlm

    base.BeginSentenceWrite(start := kenlm.State())
    words = [*words, "</s>"]
    reached: list[dict] = [{start: 1.0}, *({} for _ in words)]
    for at, word in enumerate(words):
        steps = [(word, at + 1, 1)] * (word in base)
        for stop in range(at + 1, min(at + 4, len(words))):
            steps += [(SLOT, stop, 1 / len(members))] * (" ".join(words[at:stop]) in members)
        for state, p in reached[at].items():
            for token, stop, share in steps:
                own = p * share * 10 ** base.BaseScore(state, token, after := kenlm.State())
                reached[stop][after] = reached[stop].get(after, 0) + own
    return log10(max(sum(reached[-1].values()), 1e-300))
