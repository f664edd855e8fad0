"""Two speech recognisers that take an ARPA file: PocketSphinx, and wav2vec2 with flashlight.

Each has a function that prepares its utterances, and one that counts a file's word errors on them.
"""

import re
from itertools import groupby, product
from pathlib import Path
from typing import NamedTuple

import jiwer
import numpy as np
from texts import public_file, spoken

_RATE = 16_000

_SENTENCES = 400
_LENGTHS = range(6, 23)
_VOICES = ("ljspeech", "john")
_NOISE = 0.002  # PocketSphinx was not trained on digital silence

ACOUSTIC_MODEL = "facebook/wav2vec2-base-960h"
BEAM = 100
LM_WEIGHTS = (0.25, 0.5, 0.75, 1, 1.5)
WORD_SCORES = (-2, 0, 2)
_LETTERS_A_FRAME = 10


class Utterances(NamedTuple):
    said: list[str]
    speakers: list[str]
    signals: list[np.ndarray]  # 16-bit samples, or each frame's log probability of each letter
    letters: list[str]  # the columns of those probabilities, with the blank first

    @property
    def words(self) -> int:
        return sum(len(sentence.split()) for sentence in self.said)

    def save(self, path: Path) -> None:
        lengths = list(map(len, self.signals))
        np.savez(
            path, self.said, self.speakers, np.concatenate(self.signals), lengths, self.letters
        )

    @classmethod
    def load(cls, path: Path) -> "Utterances":
        said, speakers, signals, lengths, letters = np.load(path).values()
        pieces = np.split(signals, lengths.cumsum()[:-1])
        return cls(said.tolist(), speakers.tolist(), pieces, letters.tolist())


def word_errors(said: str, heard: str) -> int:
    found = jiwer.process_words(said, heard)
    return found.substitutions + found.deletions + found.insertions


def sphinx_words() -> set[str]:
    import pocketsphinx

    dictionary = Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict"))
    return {line.partition(" ")[0] for line in dictionary.read_text("utf-8").splitlines()}


def synthetic_speech() -> Utterances:
    """Speak some of Brown's test sentences that PocketSphinx can spell."""
    lines, spelt = spoken().test.read_text("utf-8").splitlines(), sphinx_words()
    usable = [s for s in lines if len(s.split()) in _LENGTHS and spelt.issuperset(s.split())]
    return synthesised(usable[:: len(usable) // _SENTENCES][:_SENTENCES])


def synthesised(said: list[str]) -> Utterances:
    """Speak the sentences, with the voices in turn."""
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice
    from scipy.signal import resample_poly

    voices = {}
    for name in _VOICES:
        model = f"en/en_US/{name}/medium/en_US-{name}-medium.onnx"
        files = [hf_hub_download("rhasspy/piper-voices", each) for each in (model, f"{model}.json")]
        voices[name] = PiperVoice.load(*files)
    speakers = [_VOICES[number % len(_VOICES)] for number in range(len(said))]
    rng = np.random.default_rng(0)
    sounds = []
    for sentence, voice in zip(said, map(voices.get, speakers), strict=True):
        pieces = [piece.audio_float_array for piece in voice.synthesize(f"{sentence}.")]
        sound = resample_poly(np.concatenate(pieces), _RATE, voice.config.sample_rate)
        sound = np.pad(sound, _RATE // 5)
        sound += rng.normal(0, _NOISE, len(sound))
        sounds.append((sound.clip(-1, 1) * 30_000).astype("<i2"))
    return Utterances(said, speakers, sounds, [])


def sphinx_hears(arpa: Path, speech: Utterances) -> list[str]:
    """Return what PocketSphinx hears in each utterance, with its default decoder weights."""
    import pocketsphinx

    decoder = pocketsphinx.Decoder(lm=str(arpa), loglevel="ERROR")
    heard = []
    for sound in speech.signals:
        decoder.start_utt()
        decoder.process_raw(sound.tobytes(), full_utt=True)
        decoder.end_utt()
        heard.append(decoder.hyp().hypstr if decoder.hyp() else "")
    return heard


def sphinx_errors(arpa: Path, speech: Utterances) -> np.ndarray:
    """Count PocketSphinx's errors in each utterance."""
    return np.array(list(map(word_errors, speech.said, sphinx_hears(arpa, speech))))


def transcripts(data: Path | None, part: str) -> dict[str, str]:
    """Return the transcripts of LibriSpeech's test-clean or test-other, by utterance."""
    lines = public_file(data, f"test-{part}.biasing_100.tsv").read_text("utf-8").splitlines()
    return dict(line.split("\t")[:2] for line in lines)


def real_speech(data: Path | None) -> Utterances:
    """Compute wav2vec2's acoustic scores for the utterances of test-other that are in `data`."""
    import soundfile
    import torch
    from transformers import Wav2Vec2ForCTC, Wav2Vec2Processor

    texts = transcripts(data, "other")
    public_file(data, "*.flac")
    paths = sorted(path for path in data.rglob("*.flac") if path.stem in texts)
    processor = Wav2Vec2Processor.from_pretrained(ACOUSTIC_MODEL)
    model = Wav2Vec2ForCTC.from_pretrained(ACOUSTIC_MODEL).eval()
    scores = []
    for path in paths:
        sound, rate = soundfile.read(path)
        with torch.inference_mode():
            logits = model(**processor(sound, sampling_rate=rate, return_tensors="pt")).logits
        scores.append(logits[0].log_softmax(-1).numpy())
    columns = processor.tokenizer.get_vocab()
    letters = [letter.lower() for letter in sorted(columns, key=columns.get)]
    speakers = [path.stem.partition("-")[0] for path in paths]
    return Utterances([texts[path.stem] for path in paths], speakers, scores, letters)


def likeliest_letters(speech: Utterances) -> list[str]:
    """Return what wav2vec2 hears with no language model: the likeliest letter of each frame."""
    runs = (groupby(scores.argmax(axis=1).tolist()) for scores in speech.signals)
    spelt = ("".join(speech.letters[column] for column, _ in each if column) for each in runs)
    return [" ".join(letters.replace("|", " ").split()) for letters in spelt]


def flashlight_errors(arpa: Path, speech: Utterances) -> np.ndarray:
    """Count the errors in each utterance, with the decoder weights best for the other speakers."""
    errors = _errors_by_setting(arpa, speech)
    speakers = np.array(speech.speakers)
    best = [errors[:, speakers != own].sum(axis=1).argmin() for own in speakers]
    return errors[best, np.arange(len(speakers))]


def _errors_by_setting(arpa: Path, speech: Utterances) -> np.ndarray:
    """Count the errors for each pair of decoder weights and each utterance."""
    from flashlight.lib.text import decoder as flashlight
    from flashlight.lib.text.decoder.kenlm import KenLM
    from flashlight.lib.text.dictionary import Dictionary

    # The decoder can write only the words of its lexicon. So that it can still write a name that
    # the file lacks, the lexicon also has what wav2vec2 spells alone, which KenLM scores as <unk>.
    unigrams = arpa.read_text("utf-8").partition("\\1-grams:")[2].partition("\\2-grams:")[0]
    listed = re.findall(r"\t([a-z']+)[\t\n]", unigrams)
    words = ["<unk>", *sorted({*listed, *" ".join(likeliest_letters(speech)).split()})]
    model = KenLM(str(arpa), Dictionary(words))
    columns = {letter: column for column, letter in enumerate(speech.letters)}
    lexicon = flashlight.Trie(len(columns), columns["|"])
    start = model.start(True)
    for index, word in enumerate(words[1:], 1):
        lexicon.insert([columns[each] for each in word + "|"], index, model.score(start, index)[1])
    lexicon.smear(flashlight.SmearingMode.MAX)
    errors = []
    for lm_weight, word_score in product(LM_WEIGHTS, WORD_SCORES):
        options = flashlight.LexiconDecoderOptions(
            beam_size=BEAM,
            beam_size_token=_LETTERS_A_FRAME,
            beam_threshold=30,
            lm_weight=lm_weight,
            word_score=word_score,
            unk_score=-np.inf,
            sil_score=0,
            log_add=False,
            criterion_type=flashlight.CriterionType.CTC,
        )
        decoder = flashlight.LexiconDecoder(options, lexicon, model, columns["|"], 0, 0, [], False)
        errors.append([])
        for sentence, scores in zip(speech.said, speech.signals, strict=True):
            found = decoder.decode(scores.ctypes.data, *scores.shape)
            heard = [words[index] for index in found[0].words if index >= 0] if found else []
            errors[-1].append(word_errors(sentence, " ".join(heard)))
    return np.array(errors)
