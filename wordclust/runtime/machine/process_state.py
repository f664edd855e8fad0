"""Use libraries that change settings of the whole process, and put those settings back."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold BLAS, the library for matrix products, to one thread within the block.

    Our own threads share the work out in fixed pieces. BLAS's threads would change the rounding.
    """
    # SciPy has its own copy of OpenBLAS, whose threads can be limited only once it is loaded. That
    # import is slow, and is not needed if the environment already allows only one thread.
    if os.environ.get("OPENBLAS_NUM_THREADS") != "1":
        import_module("scipy.linalg")
    with environment_kept():  # importing it sets KMP_DUPLICATE_LIB_OK
        from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"):
        yield


@contextmanager
def environment_kept() -> Iterator[None]:
    """Undo any change that the block makes to the environment variables."""
    before = dict(os.environ)
    try:
        yield
    finally:
        for name in os.environ.keys() - before.keys():
            del os.environ[name]
        os.environ.update(before)


@contextmanager
def handlers_kept(*loggers: str) -> Iterator[None]:
    """Undo any change that the block makes to the handlers of these loggers."""
    before = {name: list(logging.getLogger(name).handlers) for name in loggers}
    try:
        yield
    finally:
        for name, handlers in before.items():
            logging.getLogger(name).handlers = handlers
