"""Use libraries that change the whole process, and leave it as it was."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Our own threads share the work out in fixed pieces. BLAS's would change the rounding."""
    import_module("scipy.linalg")  # SciPy has a BLAS of its own, which must be loaded to be held
    with environment_kept():  # importing it sets KMP_DUPLICATE_LIB_OK
        from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"):
        yield


def defer_numpys_tools() -> None:
    """SciPy imports all of NumPy. These two, which we never use, take a tenth of a short run."""
    numpy = import_module("numpy")
    for name in ("f2py", "testing"):
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)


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
