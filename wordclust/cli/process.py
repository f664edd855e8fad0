"""Make our programs behave well as processes, in their messages, signals and exit statuses."""

import argparse
import errno
import gc
import logging
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, NoReturn

from wordclust.files.atomic import STDOUT, write_text
from wordclust.runtime.machine.address_space import is_nearly_full, settle_in
from wordclust.runtime.parallel.threads import thread_limit
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import message_of

# What to do when memory runs out, under the flag that a command must have for that to apply.
_REMEDIES = {
    "-k": "lower -k",
    "--min-count": "use --min-count or --max-vocab",
    "--max-ngrams": "lower --max-ngrams",
    "--add-words": "add fewer words",
}
_BAD_INPUT = 2
_BY_SIGNAL = 128  # plus the signal's number, as shells report it
_SIGPIPE = 13
_POLITE_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")

_logger = logging.getLogger("wordclust")


class Parser(argparse.ArgumentParser):
    """This argument parser raises InputError for a mistake, so that the user gets one line.

    It allows no shortened flags, since a flag added later could make a shortened one ambiguous.
    """

    latest: "Parser | None" = None  # that of the command which is running

    def __init__(self, prog: str, description: str, epilog: str) -> None:
        Parser.latest = self
        super().__init__(
            prog,
            description=description,
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")

    def print_help(self, file: Any = None) -> None:
        """Print the help as we print results, which survives a closed pipe or an ASCII locale."""
        write_text(STDOUT, self.format_help())


def show_messages(shown: bool) -> None:
    """Turn notices and progress bars on or off. Errors are always shown."""
    _logger.setLevel(logging.INFO if shown else logging.ERROR)


def guarded(program: str, body: Callable[[list[str]], None], argv: Sequence[str] | None) -> int:
    """Run `body` on the arguments, turn the user's mistakes into one line, and return the status.

    Each message begins with the name of the `program`. If `argv` is None the arguments are this
    process's own, so we may then also limit its threads and memory buffers.
    """
    with _messages(program), _seldom_collecting(is_whole_process=argv is None):
        try:
            with _unwinding_on_signals(), ExitStack() as stack:
                if argv is None:  # the process is ours
                    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # or each would take memory unused
                    if threads := settle_in():
                        stack.enter_context(thread_limit(threads))
                body(list(sys.argv[1:] if argv is None else argv))
            return 0
        except BrokenPipeError:
            return _BY_SIGNAL + _SIGPIPE
        except _Stopped as stopped:
            if argv is None and _is_compiling():  # on another thread, which Python would wait for
                os._exit(_BY_SIGNAL + stopped.args[0])
            return _BY_SIGNAL + stopped.args[0]
        except KeyboardInterrupt:
            return _BY_SIGNAL + signal.SIGINT
        except InputError as error:
            _logger.error(f"error: {error.with_flags}")
        except MemoryError:
            _logger.error(_out_of_memory())
        except Exception as error:
            if is_nearly_full() and getattr(error, "errno", None) in (None, errno.ENOMEM):
                _logger.error(_out_of_memory())
            elif isinstance(error, OSError):
                where = f"{error.filename}: " if error.filename else ""
                _logger.error(f"error: {where}{(error.strerror or str(error)).lower()}")
            else:
                raise
        return _BAD_INPUT


def _out_of_memory() -> str:
    """Return the error for running out of memory, with the remedies that the command offers."""
    flags = Parser.latest.format_usage().replace("[", " ").split() if Parser.latest else []
    remedies = [remedy for flag, remedy in _REMEDIES.items() if flag in flags]
    return f"error: out of memory; {', or '.join(['allow more', *remedies])}"


def _is_compiling() -> bool:
    jit = sys.modules.get("wordclust.runtime.compiling.jit")
    return bool(getattr(jit, "being_compiled", None))


def typed_text(argument: str) -> str:
    """Return a command-line argument as proper text. In an ASCII locale it comes as escaped bytes.

    This is for words and titles. A path must be left as it is.
    """
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


class _OneLine(logging.Formatter):
    """This formatter writes each message as one line, after the name of the program."""

    def __init__(self, program: str) -> None:
        super().__init__()
        self._program = program

    def format(self, record: logging.LogRecord) -> str:
        """Return the line, with any line end or terminal command in a word shown as an escape."""
        line = typed_text(f"{self._program}: {message_of(record).with_flags}")
        return "".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else repr(c)[1:-1] for c in line)


@contextmanager
def _messages(program: str) -> Iterator[None]:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_OneLine(program))
    level = _logger.level
    _logger.addHandler(handler)
    show_messages(True)
    try:
        yield
    finally:
        _logger.removeHandler(handler)
        _logger.setLevel(level)


@contextmanager
def _seldom_collecting(is_whole_process: bool) -> Iterator[None]:
    """Run Python's garbage collector only seldom within the block.

    Imports and class files make many objects and no garbage, so searching them wastes 0.3 seconds.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        if is_whole_process:
            gc.freeze()  # or Python would search them all once more as it ends
        gc.set_threshold(*thresholds)


class _Stopped(KeyboardInterrupt):
    """This is raised on Ctrl-C or a signal that asks us to end. Its argument is the signal."""


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Make SIGTERM and SIGHUP raise within the block, as Ctrl-C does, so no draft file is left."""
    received: list[int] = []
    reminders: list[threading.Timer] = []

    def stop(number: int, frame: object) -> None:
        received.append(number)
        raise _Stopped(number)

    def stop_again(lost: Any) -> None:
        """Send the signal again if Python has dropped the exception that it raised.

        Python drops an exception in a callback, and LLVM makes callbacks while Numba compiles.
        """
        if isinstance(lost.exc_value, _Stopped):
            reminders.append(threading.Timer(0.05, _resend, received[:1]))
            reminders[-1].start()
        elif not received:
            report_lost(lost)

    report_lost, sys.unraisablehook = sys.unraisablehook, stop_again
    replaced = {number: signal.signal(number, stop) for number in _unclaimed_signals()}
    try:
        yield
    except Exception:
        if not received:  # otherwise a library has turned the interruption into its own error
            raise
    finally:
        sys.unraisablehook = report_lost
        for reminder in reminders:  # a late one would interrupt Python's own ending
            reminder.cancel()
        for number, handler in replaced.items():
            signal.signal(number, handler)
    if received:
        raise _Stopped(received[0])


def _resend(number: int) -> None:
    """Send a signal to the main thread from another, so that its handler runs."""
    if sys.platform == "win32":  # where `os.kill` would end the process with no clean-up
        signal.raise_signal(number)
    else:  # Unlike `raise_signal`, this also wakes the main thread if it is waiting.
        signal.pthread_kill(threading.main_thread().ident or 0, number)


def _unclaimed_signals() -> list[int]:
    """Return the signals for ending that nobody else handles or ignores, as `nohup` does SIGHUP."""
    if threading.current_thread() is not threading.main_thread():
        return []
    known = [getattr(signal, name) for name in _POLITE_SIGNALS if hasattr(signal, name)]
    defaults = (signal.SIG_DFL, signal.default_int_handler)
    return [number for number in known if signal.getsignal(number) in defaults]
