"""Every output is written whole or not at all, and never over an input."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import posix_only

from wordclust import InputError
from wordclust.files.atomic import write_text

OPTIONS = ("-k", 6, "--method", "brown")
HALF_WRITTEN = """
import sys, time
from wordclust.cli.process import guarded
from wordclust.files.atomic import open_output

def write(argv):
    with open_output(argv[0]) as stream:
        stream.write(b"half" * 10_000)
        print(flush=True)
        time.sleep(60)

sys.exit(guarded("test", write, None))
"""


@pytest.fixture
def old(tmp_path):
    (tmp_path / "out").mkdir()
    (path := tmp_path / "out/classes").write_text("old")
    return path


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_a_signal_in_the_middle_of_writing_leaves_the_old_file(old, name):
    number = getattr(signal, name)

    def heed():  # a shell's background jobs, and nohup's, inherit an order to ignore these
        for ignored in (signal.SIGINT, signal.SIGHUP):
            signal.signal(ignored, signal.SIG_DFL)

    command, pipe = [sys.executable, "-c", HALF_WRITTEN, old], subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, preexec_fn=heed) as process:
        process.stdout.readline()
        process.send_signal(number)
        assert process.communicate(timeout=20)[1] == b""
    assert old.read_text() == "old"
    if number != signal.SIGKILL:
        assert (process.returncode, contents(old.parent)) == (128 + number, {"classes": "old"})


def test_a_full_disk_leaves_the_old_file(old):
    resource = pytest.importorskip("resource", reason="needs a limit on the size of files")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(InputError, match=r"cannot write .*classes: file too large"):
            write_text(old, "new" * 100)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(old.parent) == {"classes": "old"}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@posix_only
def test_a_full_device_gets_one_line(cli, toy_file):
    assert "no space left" in cli("cluster", toy_file, *OPTIONS, "-o", "/dev/full").refusal


@posix_only
def test_a_link_and_the_permissions_survive(old):
    old.chmod(0o600)
    (link := old.with_name("link")).symlink_to(old)
    write_text(link, "new")
    assert (link.is_symlink(), old.read_text(), old.stat().st_mode & 0o777) == (True, "new", 0o600)


@posix_only
def test_an_input_is_never_overwritten_under_any_name(cli, toy_file, old):
    text = toy_file.read_text()
    (soft := old.with_name("soft")).symlink_to(toy_file)
    (hard := old.with_name("hard")).hardlink_to(toy_file)
    for arguments in (
        ("cluster", toy_file, "-o", toy_file),
        ("cluster", toy_file, "-o", soft),
        ("count", toy_file, "-o", hard),
        ("count", old.parent, "-o", old),
        ("count", toy_file, "--vocab", old, "-o", old),
        ("cluster", toy_file, "--init", old, "-o", old),
        ("convert", old, "-o", old),
    ):
        assert "also an input" in cli(*arguments).refusal
    assert (toy_file.read_text(), old.read_text()) == (text, "old")


@posix_only
def test_an_unwritable_output_is_found_before_the_text_is_read(cli, tmp_path):
    (empty := tmp_path / "empty.txt").touch()
    for output in (tmp_path, tmp_path / "no/such", empty / "x", "x" * 300, "/dev/fd/987"):
        assert "cannot write" in cli("cluster", empty, "-o", output).refusal


@posix_only
def test_standard_output_by_name(cli, toy_file):
    expected = cli("cluster", toy_file, *OPTIONS).out
    assert expected.count("\n") == 28
    for name in ("-", "/dev/stdout", "/dev/fd/1"):
        assert cli("cluster", toy_file, *OPTIONS, "-o", name).out == expected
        assert cli("cluster", toy_file, *OPTIONS, "-o", name, "--json").json["version"] == 1


@pytest.mark.parametrize("command", [("cluster", *OPTIONS), ("count",)])
@posix_only
def test_a_named_pipe_gets_the_bytes_of_a_file(cli, toy_file, old, command):
    os.mkfifo(pipe := old.with_name("pipe"))
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        assert cli(*command, toy_file, "-o", pipe).status == 0
    cli(*command, toy_file, "-o", old)
    assert received.result() == old.read_bytes()
    assert pipe.is_fifo()
