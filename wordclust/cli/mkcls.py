"""`wordclust-mkcls`: the exchange method with the flags and the files of Franz Josef Och's mkcls.

Class 0 is the sentence boundary's, class 1 holds the words below `-m`, and the others follow.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import wordclust
from wordclust.cli.process import guarded
from wordclust.formats.atomic import STDOUT, check_outputs, is_stream, write_text
from wordclust.runtime.errors import InputError, require_at_least

_HELP = """\
usage: wordclust-mkcls [-cN] [-nN] [-mN] [-rN] [-pCORPUS] [-VOUT] [opt]

Word classes by the exchange method, called as mkcls is. No space follows a flag.

  -cN       classes (100)
  -nN       effort: the default for 1 or 2, and more from 3, from 5 and from 10
  -mN       words seen fewer than N times go to class 1
  -rN       the seed (0)
  -pCORPUS  the text, one sentence a line (train)
  -VOUT     write OUT and OUT.cats (default: print the classes)
  -vN       changes nothing

example:
  wordclust-mkcls -c50 -n2 -pcorpus.txt -Vcorpus.classes opt
"""
_NUMBERS = {"-c": "classes", "-n": "runs", "-m": "min_count", "-r": "seed"}
_FILES = {"-p": "corpus", "-V": "output"}
_USUAL_EFFORT, _RUNS_FOR_MORE_EFFORT = 2, (3, 5, 10)
_RARE, _FIRST_CLASS = 1, 2
_DOLLAR = "mkcls-mapped-dollar-symbol-$"  # in OUT.cats, where `$` itself is the boundary


@dataclass
class _Options:
    classes: int = 100
    runs: int = 1
    min_count: int = 0
    seed: int = 0
    corpus: str = "train"
    output: str = STDOUT


def main(argv: Sequence[str] | None = None) -> int:
    return guarded("wordclust-mkcls", _run, argv)


def _run(argv: list[str]) -> None:
    if "--help" in argv or "-h" in argv:
        write_text(STDOUT, _HELP)
        return
    options = _parse(argv)
    cats = [] if is_stream(options.output) else [options.output + ".cats"]
    check_outputs([options.output, *cats], [Path(options.corpus)])
    class_of = _cluster(options)
    rows = sorted(class_of.items(), key=lambda row: row[0].encode("utf-8", "surrogateescape"))
    for path in cats:  # first, because Moses takes OUT as the sign that all is done
        write_text(path, _listing(rows, options.classes))
    write_text(options.output, "".join(f"{word}\t{number}\n" for word, number in rows))


def _parse(argv: list[str]) -> _Options:
    options = _Options()
    for argument in argv:
        flag, value = argument[:2], argument[2:]
        if flag in _NUMBERS:
            if not value.isdecimal():
                raise InputError(f"{flag} needs a whole number straight after it, as in {flag}5")
            setattr(options, _NUMBERS[flag], int(value))
        elif flag in _FILES:
            if not value:
                raise InputError(f"{flag} needs a file's name straight after it, with no space")
            setattr(options, _FILES[flag], value)
        elif flag != "-v" and argument.lower() != "opt":
            raise InputError(f"{argument} is not supported; see wordclust-mkcls --help")
    require_at_least("-c", options.classes, 1)
    require_at_least("-n", options.runs, 1)
    return options


def _cluster(options: _Options) -> dict[str, int]:
    """Each word's class. Rare words never move, so as contexts they count with the boundary."""
    from wordclust.text.counts import BigramCounts, regroup

    text = wordclust.read_counts(Path(options.corpus), verbatim=True)
    is_frequent = text.pairs.sum(axis=0) >= options.min_count
    is_frequent[0] = False  # the boundary
    words = list(compress(text.spellings, is_frequent[1:]))
    if not words:
        return dict.fromkeys(text.spellings, _RARE)
    pairs = regroup(text.pairs, is_frequent.cumsum() * is_frequent, len(words) + 1)
    classes = wordclust.cluster_words(
        BigramCounts(words, pairs, text.reading),
        min(options.classes, len(words)),  # Moses goes on after an error, so it must get a file
        method="exchange",
        effort=_USUAL_EFFORT + bisect_right(_RUNS_FOR_MORE_EFFORT, options.runs),
        seed=options.seed,
    )
    return {w: _FIRST_CLASS + classes[w] if w in classes else _RARE for w in text.spellings}


def _listing(rows: list[tuple[str, int]], classes: int) -> str:
    members: list[list[str]] = [["$"], *([] for _ in range(classes + 1))]
    for word, number in rows:
        members[number].append(_DOLLAR if word == "$" else word)
    lines = [f"{n}:" + "".join(f"{word}," for word in words) for n, words in enumerate(members)]
    return "\n".join([f";KategProblem:cats: {classes}   words: {len(rows) + 1}", *lines, ""])
