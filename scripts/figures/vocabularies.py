"""Write Brown in letters, phones and subwords, for models with small vocabularies."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from texts import SCRATCH, AbsentTextError, Split, public_file, split, spoken


def respelt(name: str, texts: Split, spell: Callable[[str], list[str]]) -> Split:
    """Write the three texts again, with the tokens that `spell` gives for each line."""
    paths = Split(*(SCRATCH / f"{name}.{part}.txt" for part in Split._fields))
    for path, source in zip(paths, texts, strict=True):
        lines = map(spell, source.read_text("utf-8").splitlines())
        path.write_text("".join(" ".join(tokens) + "\n" for tokens in lines if tokens), "utf-8")
    return paths


@cache
def characters() -> Split:
    return respelt("characters", split("brown"), lambda line: list(line.replace(" ", "_")))


@cache
def four_symbols() -> Split:
    """Each character is a vowel, a consonant, a space or something else."""

    def spell(line: str) -> list[str]:
        kinds = {"V": "[aeiou]", "C": "[a-z]", "_": " ", "X": "[^VC_]"}
        for symbol, pattern in kinds.items():
            line = re.sub(pattern, symbol, line)
        return list(line)

    return respelt("four", split("brown"), spell)


@cache
def phones(data: Path | None) -> Split:
    """Words that CMUdict lacks are left out."""
    lines = public_file(data, "cmudict*").read_text("utf-8").splitlines()
    said = {word: own for word, *own in map(str.split, lines)}
    return respelt(
        "phones",
        spoken(),
        lambda line: [each for word in line.split() for each in said.get(word, ())],
    )


@cache
def subwords(size: int) -> Split:
    try:
        import sentencepiece
    except ImportError:
        raise AbsentTextError("it needs the benchmark extra, for sentencepiece") from None
    prefix = SCRATCH / f"bpe{size}"
    sentencepiece.SentencePieceTrainer.train(
        input=split("brown").train,
        model_prefix=prefix,
        vocab_size=size,
        model_type="bpe",
        minloglevel=2,
    )
    pieces = sentencepiece.SentencePieceProcessor(model_file=f"{prefix}.model")
    return respelt(prefix.name, split("brown"), lambda line: pieces.encode(line, out_type=str))


def first_lines(texts: Split, lines: int) -> Split:
    """Return the split with only the first lines of its training text."""
    path = texts.train.with_suffix(f".{lines}.txt")
    path.write_text("".join(texts.train.read_text("utf-8").splitlines(True)[:lines]), "utf-8")
    return texts._replace(train=path)
