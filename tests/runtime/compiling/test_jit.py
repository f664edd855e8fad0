"""Compiled code follows its source, and leaves other people's Numba code alone."""

import os
import shutil
import subprocess
import sys

import numba
import pytest
from support import ROOT, posix_only, run_process

import wordclust

MODULES = {
    "constants.py": "STEP = 1\n",
    "helpers.py": """
from wordclust.constants import STEP
from wordclust.runtime.compiling.jit import subroutine

@subroutine
def advance(x):
    return x + STEP
""",
    "kernels.py": """
from wordclust.helpers import advance
from wordclust.runtime.compiling.jit import kernel

@kernel
def twice(x):
    return advance(advance(x))
""",
}
REFUSING_WRITES = """
import tempfile

def refusing(dir, allowing=tempfile.TemporaryFile):
    if "__pycache__" in dir:
        raise PermissionError
    return allowing(dir=dir)

tempfile.TemporaryFile = refusing
"""
PROGRAM = "from wordclust.kernels import twice; print(twice(0), len(twice.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    """Our runtime, with a kernel whose subroutine and constant are each in a file of their own."""
    folder = tmp_path / "wordclust"
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "wordclust/runtime", folder / "runtime", ignore=ignore)
    for name, source in {"__init__.py": "", **MODULES}.items():
        (folder / name).write_text(source)
    return folder


def run(package, cache_folder=""):
    """The kernel's result, and whether it came from the cache."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache_folder)}
    command = [sys.executable, "-B", "-c", PROGRAM]
    output = subprocess.check_output(command, cwd=package.parent, env=environment)
    result, hits = map(int, output.split())
    return result, hits > 0


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_a_changed_constant_or_subroutine_recompiles(package):
    assert run(package) == (2, False)
    (package / "unrelated.py").write_text("")
    assert run(package) == (2, True)
    edit(package / "constants.py", "1", "5")
    assert run(package) == (10, False)
    edit(package / "helpers.py", "+", "-")
    assert run(package) == (-10, False)
    assert len(list(package.rglob("*.nb?"))) == 2  # one index and one piece of code


def test_stored_code_loads_without_the_compilers_libraries(package):
    program = f"{PROGRAM}; import sys; print('numba.np.arraymath' in sys.modules)"
    command = [sys.executable, "-B", "-c", program]
    environment = os.environ | {"NUMBA_CACHE_DIR": ""}
    first, later = (
        subprocess.check_output(command, cwd=package.parent, env=environment).split()
        for _ in range(2)
    )
    assert (first, later) == ([b"2", b"0", b"True"], [b"2", b"1", b"False"])


def test_old_files_go_from_the_users_cache_and_from_the_package(package, tmp_path):
    left_by_pip = package / "gone/__pycache__/merges.merge_0123abcd-140.py311.1.nbc"
    left_by_pip.parent.mkdir(parents=True)
    left_by_pip.touch()
    run(package, tmp_path / "cache")
    old = set((tmp_path / "cache").rglob("*.nb?"))
    edit(package / "constants.py", "1", "5")
    assert run(package, tmp_path / "cache") == (10, False)
    new = set((tmp_path / "cache").rglob("*.nb?"))
    assert (len(old), len(new), old & new) == (2, 2, set())
    assert not left_by_pip.exists()


@pytest.mark.parametrize("home", ["home", "/dev/null"])
@posix_only
def test_a_cache_that_cannot_be_written_is_still_read(package, tmp_path, monkeypatch, home):
    assert run(package) == (2, False)
    # Permissions do not bind root, so refuse the file with which Numba tries a folder.
    (package / "__init__.py").write_text(REFUSING_WRITES)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / home))
    assert run(package) == (2, True)


def test_other_peoples_code_compiles_in_silence(toy, caplog):
    wordclust.cluster_words(toy, 3, method="brown")
    names = {}
    exec("def f(x): return x + 1", names)  # which has no module
    caplog.clear()
    with caplog.at_level("INFO", "wordclust"):
        assert numba.njit(names["f"])(1) == 2
    assert caplog.messages == []


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_an_emptied_cache_is_made_afresh(package, suffix):
    run(package)
    for path in package.rglob(f"*.{suffix}"):
        path.write_bytes(b"")
    assert [run(package), run(package)] == [(2, False), (2, True)]


@posix_only
def test_a_cache_that_is_too_large_to_write_is_done_without(package):
    limit = "import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    (package / "__init__.py").write_text(limit)
    assert run(package) == (2, False)


def test_switching_off_the_compiler_gets_one_line(toy_file):
    done = run_process("count", toy_file, env={"NUMBA_DISABLE_JIT": "1"})
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"unset NUMBA_DISABLE_JIT" in done.stderr
