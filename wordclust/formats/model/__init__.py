"""Save and load language models. `docs/internals/model-file.md` describes the file."""

from itertools import chain
from typing import Any

from wordclust.files.archive import ZIP_MAGIC, open_archive, write_archive
from wordclust.files.arpa_signs import refuse_other_models
from wordclust.files.streams import PathLike, display_name, read_blocks, require_path
from wordclust.formats.arpa.read import read_arpa
from wordclust.formats.model.load import load_mixture, upgraded
from wordclust.formats.model.save import mixture_data
from wordclust.formats.model.weights import caching_data, load_caching
from wordclust.lm.model.language_model import LanguageModel, require_model
from wordclust.text.reading import Reading

VERSION = 4
_PLAIN_VERSION = 3  # a model that needs nothing newer is saved thus, so that version 0.3 opens it
_NEWER_KEYS = {"unknown_floor", "unknown_spelling", "closed", "exact_tokens", "phrases"}


def save_model(model: LanguageModel, path: PathLike) -> None:
    """Save a language `model` to `path` as a .npz file. Loaded again, it scores as before.

    The text that `adapted` put in its caches is not saved.
    Raises InputError if the file cannot be written.
    """
    require_model(model)
    arrays: dict[str, Any] = {}
    header = {
        "reading": model.reading.settings(),
        **mixture_data(model.symbols, model.mixture, arrays),
        "caches": model.caching and caching_data(model.caching),
    }
    version = VERSION if _has_newer_keys(header) else _PLAIN_VERSION
    write_archive(path, "model", version, header, arrays, packed=False)  # loads twice as fast


def _has_newer_keys(stored: dict[str, Any]) -> bool:
    """Return whether a header, or any mixture or component within it, has a key of version 4."""
    within = stored.get("components", [])
    keys = {*stored, *stored.get("reading", ())}
    return bool(keys & _NEWER_KEYS) or any(map(_has_newer_keys, within))


def load_model(path: PathLike, *, encoding: str | None = None) -> LanguageModel:
    """Return the LanguageModel at `path`: an ARPA file, or one from `save_model` or `lm -o`.

    `encoding` is that of an ARPA file whose words are not UTF-8.
    Raises InputError if the file is missing, damaged, or from a newer version of wordclust.
    """
    require_path(path)
    name = display_name(path)
    blocks = read_blocks(path)
    head = next(blocks, b"")
    refuse_other_models(head, name)
    if not head.startswith(ZIP_MAGIC):
        return read_arpa(chain([head], blocks), name, Reading(encoding=encoding).encoding)
    with open_archive(chain([head], blocks), name, "model", VERSION) as (header, arrays):
        symbols, mixture = load_mixture(upgraded(header), arrays)
        caching = load_caching(header.get("caches"))
        return LanguageModel(symbols, Reading.from_settings(header["reading"]), mixture, caching)
