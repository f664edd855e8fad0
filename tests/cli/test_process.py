"""Pipes, locales and signals."""

import os
import signal
import subprocess
import time

import pytest
from support import COMMAND, posix_only, run_process

from wordclust.cli.process import guarded

ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def test_an_ascii_locale_changes_nothing(cli, tmp_path):
    (path := tmp_path / "café.txt").write_text("é 日本\nü 日本\n", "utf-8")
    arguments = ("cluster", path, "-k", 2, "--method", "brown")
    expected = cli(*arguments).out
    assert "日本" in expected
    assert run_process(*arguments, env=ASCII_LOCALE).stdout == expected.encode()


@pytest.mark.parametrize("arguments", [["count", "-"], ["--help"]])
@posix_only
def test_a_closed_pipe_ends_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, *arguments]
    done = subprocess.run(command, input=b"a b\n", stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_message_stays_one_line_whatever_it_quotes(cli):
    assert "a\\nb\\x1b[31m" in cli("count", "a\nb\x1b[31m").refusal


def test_a_kill_that_a_library_turns_into_an_error_is_still_a_kill():
    def body(argv):
        try:
            signal.raise_signal(signal.SIGTERM)
        except BaseException:
            raise ImportError from None

    assert guarded("test", body, []) == 143
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_a_kill_that_python_drops_is_delivered_again():
    class Callback:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    finished = []

    def body(argv):
        Callback()
        time.sleep(3)
        finished.append(True)

    assert (guarded("test", body, []), finished) == (143, [])
