"""How our programs behave as processes: messages, signals and exit statuses."""

import argparse
import logging
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from wordclust.runtime.errors import InputError

_BAD_INPUT = 2
_BY_SIGNAL = 128  # plus the signal's number, as shells report it
_SIGPIPE = 13
_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")

_logger = logging.getLogger("wordclust")


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line. A flag cannot be shortened, or a new one would break that."""

    def __init__(self, prog: str, description: str, epilog: str) -> None:
        super().__init__(
            prog,
            description=description,
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def show_messages(shown: bool) -> None:
    _logger.setLevel(logging.INFO if shown else logging.ERROR)


def guarded(program: str, body: Callable[[list[str]], None], argv: Sequence[str] | None) -> int:
    """Run a program, and return its exit status. No mistake of the user's ends in a traceback."""
    # Our own threads share the work out in fixed pieces. BLAS's would change the rounding.
    os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    with _messages(program):
        try:
            with _unwinding_on_signals():
                body(list(sys.argv[1:] if argv is None else argv))
            return 0
        except BrokenPipeError:
            return _BY_SIGNAL + _SIGPIPE
        except KeyboardInterrupt:
            return _BY_SIGNAL + signal.SIGINT
        except InputError as error:
            _logger.error(f"error: {error}")
        except MemoryError:
            _logger.error("error: out of memory; lower -k, or use --min-count or --max-vocab")
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            _logger.error(f"error: {where}{(error.strerror or str(error)).lower()}")
        return _BAD_INPUT


def typed_text(argument: str) -> str:
    """An argument that is text, not a path. In an ASCII locale it arrives as escaped bytes."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


class _OneLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        """Words and file names may hold line ends or terminal commands: show those as escapes."""
        line = typed_text(super().format(record))
        return "".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else repr(c)[1:-1] for c in line)


@contextmanager
def _messages(program: str) -> Iterator[None]:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_OneLine(f"{program}: %(message)s"))
    level = _logger.level
    _logger.addHandler(handler)
    show_messages(True)
    try:
        yield
    finally:
        _logger.removeHandler(handler)
        _logger.setLevel(level)


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Let a polite kill unwind the stack, as Ctrl-C does, so that no draft file is left."""

    def stop(number: int, frame: object) -> None:
        raise SystemExit(_BY_SIGNAL + number)

    polite = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    taken = [number for number in polite if signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
