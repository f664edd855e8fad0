"""The tokeniser against Universal Dependencies."""

from itertools import accumulate, pairwise
from pathlib import Path

from texts import markdown, public_file, write_result

import wordclust

_TREEBANKS = {
    "English (EWT)": "en_ewt",
    "German (GSD)": "de_gsd",
    "Chinese (GSDSimp)": "zh_gsdsimp",
    "Japanese (GSD)": "ja_gsd",
    "Thai (PUD)": "th_pud",
}
_METHOD = """# The tokeniser's accuracy

Written by `scripts/reproduce tokeniser --data FOLDER`, where the folder holds the test files of
these treebanks of [Universal Dependencies](https://universaldependencies.org), which their
contributors annotated. The sentences are joined into running text, with only the paragraphs
that the files mark. A token or a sentence is right if both of its ends are, and the figures are
F1 in per cent. A contraction that a treebank lists as one written token, such as *isn't* or
*zum*, counts as one."""
_REMARKS = """Much of the loss is convention: the treebanks split *well-known*, and their Chinese
and Japanese words are not those of ICU's dictionaries. Web text often omits
the full stop, and Thai has none."""


def tokeniser(data: Path | None) -> None:
    rows = []
    for language, name in _TREEBANKS.items():
        prose, gold = _read(public_file(data, f"{name}-ud-test.conllu"))
        ours = wordclust.tokenize(prose)
        tokens = ([token for sentence in text for token in sentence] for text in (gold, ours))
        sentences = (["".join(sentence) for sentence in text] for text in (gold, ours))
        rows.append([language, f"{_f1(*tokens):.1f}", f"{_f1(*sentences):.1f}"])
    write_result("tokeniser.md", _METHOD, markdown(["text", "tokens", "sentences"], rows), _REMARKS)


def _read(path: Path) -> tuple[str, list[list[str]]]:
    prose, sentences = "", []
    for block in path.read_text("utf-8").strip().split("\n\n"):
        prose += "\n\n" if "# newpar" in block or "# newdoc" in block else ""
        tokens, covered = [], 0
        for cells in (line.split("\t") for line in block.split("\n") if not line.startswith("#")):
            if "." not in cells[0] and (last := int(cells[0].split("-")[-1])) > covered:
                covered = last
                tokens.append(cells[1])
                prose += cells[1] + ("" if "SpaceAfter=No" in cells[9] else " ")
        sentences.append(tokens)
    return prose, sentences


def _f1(gold: list[str], ours: list[str]) -> float:
    """Spans are counted in letters and signs, so that spaces and invisible marks play no part."""

    def spans(pieces: list[str]) -> set[tuple[int, int]]:
        lengths = (
            sum(len(token) for words in wordclust.tokenize(piece) for token in words)
            for piece in pieces
        )
        return set(pairwise(accumulate(lengths, initial=0)))

    return 200 * len(spans(gold) & spans(ours)) / (len(gold) + len(ours))
