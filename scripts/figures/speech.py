"""Count PocketSphinx's word errors with our ARPA files, and write results/speech.md.

It needs the `speech` extra, downloads two Piper voices, and takes about an hour on one core.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import jiwer
import numpy as np
import pocketsphinx
from bases import ngrams_in
from huggingface_hub import hf_hub_download
from piper import PiperVoice
from scipy.signal import resample_poly
from texts import SCRATCH, AbsentTextError, markdown, public_file, spoken, write_result

import wordclust

_SENTENCES = 400
_LENGTHS = range(6, 23)
_VOICES = ("ljspeech", "john")
_RATE = 16_000
_NOISE = 0.002  # the recogniser was not trained on digital silence
_METHOD = """# Word errors in speech recognition

Written by `scripts/figures/speech.py --data FOLDER`, with `sphinx.arpa` as [here](base.md).
PocketSphinx hears {sentences} sentences ({words:,} words) of Brown's test text, without
punctuation, that its dictionary can spell. The speech is synthetic, from two Piper voices, so
expect other rates from people. A change is from the first row of its table, with its standard
error over the same sentences. One within two standard errors shows no gain."""


class Contender(NamedTuple):
    name: str
    path: Path
    ngrams: int


def tables(stock_path: Path) -> list[list[Contender]]:
    """Each is compared with the first of its list."""
    train, dev = (wordclust.read_corpus(path) for path in spoken()[:2])
    ours = wordclust.train_model(train, dev)
    stock = wordclust.load_model(stock_path)
    improved = wordclust.train_model(dev=dev, base=stock)
    words_adapted = wordclust.train_model(train, dev, base=stock, sizes=[])
    adapted = wordclust.train_model(train, dev, base=stock)
    own_size = (first := _written("PocketSphinx's stock model", stock)).ngrams
    return [
        [
            _written("our word model, `--arpa`", ours),
            _written("our `--mixed-arpa`", ours, mixed=True),
        ],
        [
            first,
            _written("improved by `--base`", improved, mixed=True, max_ngrams=own_size),
            _written("the same, twice the size", improved, mixed=True, max_ngrams=2 * own_size),
            _written("adapted to Brown, no classes", words_adapted),
            _written("adapted, with classes", adapted, mixed=True, max_ngrams=2 * own_size),
        ],
    ]


def _written(name: str, model: wordclust.LanguageModel, **options: object) -> Contender:
    path = SCRATCH / f"{len(list(SCRATCH.glob('*.arpa')))}.arpa"
    wordclust.write_arpa(model, path, **options)
    return Contender(name, path, ngrams_in(path))


def sentences() -> list[str]:
    dictionary = Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict"))
    spelt = {line.partition(" ")[0] for line in dictionary.read_text("utf-8").splitlines()}
    lines = spoken().test.read_text("utf-8").splitlines()
    usable = [s for s in lines if len(s.split()) in _LENGTHS and spelt.issuperset(s.split())]
    return usable[:: len(usable) // _SENTENCES][:_SENTENCES]


def speak(said: list[str]) -> list[bytes]:
    """As 16-bit samples, with the voices in turn."""
    voices = []
    for name in _VOICES:
        model = f"en/en_US/{name}/medium/en_US-{name}-medium.onnx"
        files = [hf_hub_download("rhasspy/piper-voices", each) for each in (model, f"{model}.json")]
        voices.append(PiperVoice.load(*files))
    rng = np.random.default_rng(0)
    sounds = []
    for number, sentence in enumerate(said):
        voice = voices[number % len(voices)]
        pieces = [piece.audio_float_array for piece in voice.synthesize(f"{sentence}.")]
        sound = resample_poly(np.concatenate(pieces), _RATE, voice.config.sample_rate)
        sound = np.pad(sound, _RATE // 5)
        sound += rng.normal(0, _NOISE, len(sound))
        sounds.append((sound.clip(-1, 1) * 30_000).astype("<i2").tobytes())
    return sounds


def errors(arpa: Path, said: list[str], sounds: list[bytes]) -> np.ndarray:
    """In each sentence."""
    decoder = pocketsphinx.Decoder(lm=str(arpa), loglevel="ERROR")
    counts = []
    for sentence, sound in zip(said, sounds, strict=True):
        decoder.start_utt()
        decoder.process_raw(sound, full_utt=True)
        decoder.end_utt()
        found = jiwer.process_words(sentence, decoder.hyp().hypstr if decoder.hyp() else "")
        counts.append(found.substitutions + found.deletions + found.insertions)
    return np.array(counts)


def table(contenders: list[Contender], found: list[np.ndarray], words: int) -> str:
    rows = []
    for contender, own in zip(contenders, found, strict=True):
        changes = 100 * (own - found[0]) / words
        change = f"{changes.sum():+.1f} ± {changes.std(ddof=1) * len(changes) ** 0.5:.1f}"
        cells = f"{contender.ngrams / 1e6:.1f}", f"{own.sum() / words:.1%}"
        rows.append([contender.name, *cells, "" if own is found[0] else change])
    return markdown(["model", "millions of n-grams", "word errors", "change, in points"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="holds sphinx.arpa")
    parser.add_argument("--jobs", type=int, metavar="N", help="recognisers at once")
    args = parser.parse_args()
    try:
        groups = tables(public_file(args.data, "sphinx.arpa*"))
    except (AbsentTextError, wordclust.InputError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    said = sentences()
    sounds = speak(said)
    words = sum(len(sentence.split()) for sentence in said)
    with ProcessPoolExecutor(args.jobs) as pool:
        jobs = [[pool.submit(errors, each.path, said, sounds) for each in own] for own in groups]
        found = [[job.result() for job in own] for own in jobs]
    write_result(
        "speech.md",
        _METHOD.format(sentences=len(said), words=words),
        *(table(*each, words) for each in zip(groups, found, strict=True)),
    )


if __name__ == "__main__":
    main()
