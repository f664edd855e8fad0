"""Recognise ARPA files, and other toolkits' language models, by their first bytes."""

import re
from pathlib import Path

from wordclust.files.archive import ZIP_MAGIC
from wordclust.files.streams import PathLike, content_suffix, read_blocks
from wordclust.runtime.reporting.errors import InputError

# Any text may come before \data\. Null bytes are removed before matching, so UTF-16 matches too.
_ARPA = re.compile(rb"\\data\\\s+ngram\s+1\s*=\s*\d")
_OTHER_MODELS = {
    rb"mmap lm ": "KenLM's binary format; use the ARPA file that it was built from",
    rb"Trie Language Model|....Darpa Trigram LM": (
        "Sphinx's binary format; convert it with pocketsphinx_lm_convert -ofmt arpa"
    ),
    rb"Q?blmt": "IRSTLM's binary format; write it as text with compile-lm",
    rb"\s*[iq]ARPA\s": "IRSTLM's own format; write it as text with compile-lm",
}


def begins_arpa(head: bytes) -> bool:
    """Return whether `head`, a file's first bytes, holds the header of an ARPA model.

    A zip archive never counts, even if it has an ARPA file inside.
    """
    return not head.startswith(ZIP_MAGIC) and bool(_ARPA.search(head.replace(b"\0", b"")))


def is_arpa(path: PathLike) -> bool:
    """Return whether a file is an ARPA model, judging by its first bytes.

    A pipe can be read only once, so it is judged by its name alone.
    """
    if not Path(path).is_file():
        return content_suffix(path) == ".arpa"
    try:
        return begins_arpa(next(read_blocks(path), b""))
    except InputError:
        return False  # reading it as text will say why


def refuse_other_models(head: bytes, name: str) -> None:
    """Raise InputError if a file's first bytes are those of a KenLM, Sphinx or IRSTLM model."""
    for magic, advice in _OTHER_MODELS.items():
        if re.match(magic, head, re.DOTALL):
            raise InputError(f"{name} is a model in {advice}")
