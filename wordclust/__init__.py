"""wordclust finds word classes in plain text, draws them, and builds language models on them.

    corpus = wordclust.read_corpus("brown", lowercase=True)
    classes = wordclust.cluster_words(corpus, k=200)
    classes.members("friday")

`__init__.pyi` lists the names here, and `tests/public_api.toml` all that releases promise. They
load on first use, so that the command starts at once.
"""

from importlib import import_module

import lazy_loader

__version__ = "0.4.0"

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    """Load a public name on first use. `sklearn` is not in `__all__`, since it needs an extra."""
    return import_module("wordclust.sklearn") if name == "sklearn" else _load(name)
