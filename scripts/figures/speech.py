"""Count two recognisers' word errors with our ARPA files, and write results/speech.md.

It needs the `speech` extra, downloads wav2vec2 and two Piper voices, and takes about two hours on
one core. With `--keep`, a later run decodes only with the files that have changed.
"""

import argparse
import hashlib
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import recognisers
from bases import ngrams_in
from recognisers import Utterances
from spoken_names import spoken_names
from texts import SCRATCH, AbsentTextError, markdown, public_file, spoken, write_result

import wordclust

_INTRODUCTION = """# Word errors in speech recognition

Written by `scripts/figures/speech.py --data FOLDER`. A change is measured from the first ARPA file
of its table, and has its standard error over the same utterances. A change that is within two
standard errors shows no gain. Brown is read without punctuation, and the stock model is
PocketSphinx's, [as an ARPA file](base.md)."""
_REAL = """## Real speech, with a neural recogniser

The speech is {utterances} utterances ({words:,} words) by {speakers} speakers, from the
test-other part of LibriSpeech (Panayotov and others). The folder holds their `.flac` files, and the
transcripts `test-other.biasing_100.tsv` and `test-clean.biasing_100.tsv` from
facebookresearch/fbai-speech. The acoustic scores are those of {model},
which with no language model makes {alone:.1%} word errors.

The decoder is flashlight's, with a beam of {beam}. Each speaker is decoded with the language-model
weight and the word score that were best for the other speakers. The decoder's lexicon has the
file's words, and the words that the recogniser writes with no language model,
which count as `<unk>`. The stock
model has no `<unk>`, so with it the decoder cannot write those. The text to adapt to is
test-clean's, which has other speakers."""
_SYNTHETIC = """## Synthetic speech, with PocketSphinx

PocketSphinx, with its default weights, hears {utterances} sentences ({words:,} words) of Brown's
test text that its dictionary can spell. They are spoken by two Piper voices. The recogniser is an
old one that leans hard on its language model, and the sentences are of the same kind as the
training text. The voices speak a little differently each time, so compare only the rows
of one table."""


class Contender(NamedTuple):
    name: str
    path: Path


def written(name: str, model: wordclust.LanguageModel, size: int | None = None) -> Contender:
    """Write the word models alone, or with a `size` the whole mixture in so many n-grams."""
    path = SCRATCH / f"{len(list(SCRATCH.glob('*.arpa')))}.arpa"
    wordclust.write_arpa(model, path, mixed=size is not None, max_ngrams=size)
    return Contender(name, path)


@cache
def brown(part: str) -> wordclust.Corpus:
    return wordclust.read_corpus(getattr(spoken(), part))


def from_brown() -> list[Contender]:
    model = wordclust.train_model(brown("train"), brown("dev"))
    size = ngrams_in((words := written("Brown's word trigram", model)).path)
    return [
        words,
        written("with classes, at the same size", model, size),
        written("with classes, at five times the size", model, 5 * size),
    ]


def from_stock(stock: wordclust.LanguageModel) -> list[Contender]:
    size = ngrams_in((first := written("the stock model", stock)).path)
    improved = wordclust.train_model(dev=brown("dev"), base=stock)
    return [first, written("with classes, at the same size", improved, size)]


def adapted(stock: wordclust.LanguageModel, name: str, *texts: wordclust.Corpus) -> list[Contender]:
    words = written(f"adapted to {name}", wordclust.train_model(*texts, base=stock, sizes=[]))
    model = wordclust.train_model(*texts, base=stock)
    return [words, written("adapted, with classes, at that size", model, ngrams_in(words.path))]


def prepared(path: Path, prepare: Callable[[], Utterances]) -> Utterances:
    if not path.exists():
        prepare().save(path)
    return Utterances.load(path)


def errors(count: Callable, speech: Utterances, keep: Path, arpa: Path) -> np.ndarray:
    """Return the errors in each utterance, from `keep` if this file was decoded before."""
    digest = hashlib.sha256(arpa.read_bytes()).hexdigest()
    if not (path := keep / f"{count.__name__}-{digest}.npy").exists():
        np.save(path, count(arpa, speech))
    return np.load(path)


def table(contenders: list[Contender], found: list[np.ndarray], words: int) -> str:
    rows = []
    for contender, own in zip(contenders, found, strict=True):
        changes = 100 * (own - found[0]) / words
        change = f"{changes.sum():+z.1f} ± {changes.std(ddof=1) * len(changes) ** 0.5:.1f}"
        cells = f"{ngrams_in(contender.path) / 1e6:.1f}", f"{own.sum() / words:.1%}"
        rows.append([contender.name, *cells, "" if own is found[0] else change])
    return markdown(["ARPA file", "millions of n-grams", "word errors", "change, in points"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="holds the public benchmarks")
    parser.add_argument(
        "--keep", type=Path, default=SCRATCH, metavar="FOLDER", help="for sounds, scores and errors"
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="recognisers at once")
    args = parser.parse_args()
    args.keep.mkdir(parents=True, exist_ok=True)
    try:
        stock = wordclust.load_model(public_file(args.data, "sphinx.arpa*"))
        clean = [
            text.split() for _, text in sorted(recognisers.transcripts(args.data, "clean").items())
        ]
        real = prepared(args.keep / "real.npz", partial(recognisers.real_speech, args.data))
    except (AbsentTextError, wordclust.InputError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    synthetic = prepared(args.keep / "synthetic.npz", recognisers.synthetic_speech)
    ours, theirs = from_brown(), from_stock(stock)
    to_clean = adapted(stock, "test-clean", wordclust.read_corpus(clean))
    to_brown = adapted(stock, "Brown", brown("train"), brown("dev"))
    with ProcessPoolExecutor(args.jobs) as pool:

        def measured(count: Callable, speech: Utterances, contenders: list[Contender]) -> str:
            paths = [each.path for each in contenders]
            found = pool.map(partial(errors, count, speech, args.keep), paths)
            return table(contenders, list(found), speech.words)

        neural = partial(measured, recognisers.flashlight_errors, real)
        sphinx = partial(measured, recognisers.sphinx_errors, synthetic)
        alone = map(recognisers.word_errors, real.said, recognisers.likeliest_letters(real))
        write_result(
            "speech.md",
            _INTRODUCTION,
            _REAL.format(
                utterances=len(real.said),
                words=real.words,
                speakers=len(set(real.speakers)),
                model=recognisers.ACOUSTIC_MODEL,
                alone=sum(alone) / real.words,
                beam=recognisers.BEAM,
            ),
            neural(ours),
            neural(theirs + to_clean),
            _SYNTHETIC.format(utterances=len(synthetic.said), words=synthetic.words),
            sphinx(ours),
            sphinx(theirs + to_brown),
            spoken_names(stock),
        )


if __name__ == "__main__":
    main()
