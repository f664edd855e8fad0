"""Compiling ahead: it leaves nothing to compile, changes no result, and stops when told to."""

import json
import os
import shutil
import signal
import subprocess
import time

import psutil
import pytest
from support import COMMAND, ROOT, posix_only, run_process

HARBOUR = ROOT / "corpora/harbour.txt"


def stored(folder):
    return sorted(path.name for path in folder.rglob("*.nbc"))


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """A cache, and what `compile` said of it."""
    folder = tmp_path_factory.mktemp("cache")
    done = run_process("compile", "--json", env={"NUMBA_CACHE_DIR": str(folder)}, check=True)
    return folder, json.loads(done.stdout)


def test_every_kernel_is_compiled_once(compiled):
    folder, said = compiled
    source = "".join(path.read_text("utf-8") for path in (ROOT / "wordclust").rglob("*.py"))
    kernels = source.count("\n@kernel\n") + source.count("\n@vector_kernel\n")
    assert said["kernels"] == len(stored(folder)) == kernels


def test_afterwards_no_command_compiles(compiled, tmp_path):
    folder, _ = compiled
    before = stored(folder)
    for command in (
        "run TEXT --lowercase --tokenize -k 5 -o out",
        "lm TEXT --cache --sizes 5 -o m.npz",
        "export m.npz --mixed-arpa m.arpa",
        "lm --base m.arpa --dev TEXT --sizes 5 --mixed-arpa n.arpa",
        "convert out/classes.paths --corpus TEXT -k 3",
    ):
        words = [HARBOUR if word == "TEXT" else word for word in command.split()]
        run_process(*words, env={"NUMBA_CACHE_DIR": str(folder)}, cwd=tmp_path, check=True)
    assert stored(folder) == before


def test_a_first_run_gives_the_bytes_of_a_later_one(tmp_path):
    command = "cluster", HARBOUR, "-k", 5
    first = run_process(*command, env={"NUMBA_CACHE_DIR": str(tmp_path)}, check=True)
    assert first.stderr.count(b"compiling") == 1
    assert first.stdout == run_process(*command, "--threads", 1).stdout


@pytest.mark.skipif(not hasattr(psutil.Process, "cpu_affinity"), reason="needs cpu_affinity")
@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_first_run_leaves_no_process(number, tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen(
        [*COMMAND, "cluster", HARBOUR, "-k", "5"],
        env=environment,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not stored(tmp_path) and process.poll() is None:
            time.sleep(0.05)
        helpers = psutil.Process(process.pid).children()
        process.send_signal(number)
        assert process.wait() == 128 + number
        assert b"Traceback" not in process.stderr.read()
    assert len(helpers) == (len(psutil.Process().cpu_affinity()) > 1)
    assert not any(helper.is_running() for helper in helpers)


@posix_only
def test_it_refuses_where_nothing_could_be_kept(tmp_path):
    # Permissions do not bind root, so a plain file stands wherever a cache folder could be made.
    package = tmp_path / "wordclust"
    shutil.copytree(ROOT / "wordclust", package, ignore=shutil.ignore_patterns("__pycache__"))
    for module in list(package.rglob("__init__.py")):
        module.with_name("__pycache__").touch()
    (scratch := tmp_path / "scratch").mkdir()
    settings = {"PYTHONPATH": str(tmp_path), "TMPDIR": str(scratch), "NUMBA_CACHE_DIR": ""}
    settings |= dict.fromkeys(["HOME", "XDG_CACHE_HOME"], os.devnull)
    done = run_process("compile", env=settings, cwd=tmp_path)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"NUMBA_CACHE_DIR" in done.stderr
    assert not any(scratch.iterdir())


def test_a_bad_k_does_not_wait_for_the_compiling(tmp_path):
    done = run_process("cluster", HARBOUR, "-k", 0, env={"NUMBA_CACHE_DIR": str(tmp_path)})
    assert done.returncode == 2
    assert not any("commit" in name for name in stored(tmp_path))
