"""Word classes from plain text: clustering, dendrograms and class language models.

    corpus = wordclust.read_corpus("brown", lowercase=True)
    classes = wordclust.cluster_words(corpus, k=200)
    classes.members("friday")

The public API is `__all__`, which `__init__.pyi` lists, and the algorithms on matrices that
`docs/python.md` names. Names load on first use, so that the command starts at once.
"""

import lazy_loader

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
