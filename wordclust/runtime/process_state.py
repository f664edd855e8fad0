"""Use libraries that change the whole process, and leave it as it was."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Our own threads share the work out in fixed pieces. BLAS's would change the rounding."""
    import_module("scipy.linalg")  # SciPy has a BLAS of its own, which must be loaded to be held
    with environment_kept():  # importing it sets KMP_DUPLICATE_LIB_OK
        from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"):
        yield


@contextmanager
def environment_kept() -> Iterator[None]:
    before = dict(os.environ)
    try:
        yield
    finally:
        for name in os.environ.keys() - before.keys():
            del os.environ[name]
        os.environ.update(before)


@contextmanager
def handlers_kept(*loggers: str) -> Iterator[None]:
    before = {name: list(logging.getLogger(name).handlers) for name in loggers}
    try:
        yield
    finally:
        for name, handlers in before.items():
            logging.getLogger(name).handlers = handlers
