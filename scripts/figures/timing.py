"""Time and peak memory of whole processes."""

import os
import platform
import re
import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from texts import SCRATCH

_REPEATS = 3
_LONG = 12  # seconds; such a command runs once

other_version: list[Path] = []  # its checkout, if there is one

# A child inherits its parent's peak memory, so a small process stands between us and the command.
_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    print(time.perf_counter() - began, usage.ru_maxrss, file=report)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Timed(NamedTuple):
    seconds: float
    megabytes: float
    output: str = ""

    def cells(self) -> list[str]:
        decimals = 2 if self.seconds < 10 else 1
        return [f"{self.seconds:,.{decimals}f}", f"{self.megabytes:,.0f}"]


def timed(*command: object, is_first_run: bool = False) -> Timed:
    """A short command runs three times, and its median counts.

    Ours takes turns with that of any `other_version`, whose figures are only printed.
    """
    versions = [{}]
    if command[0] == "wordclust" and command[1] != "compile":
        versions += [{"PYTHONPATH": str(folder)} for folder in other_version]
    rounds = []
    while len(rounds) < (_REPEATS if not rounds or rounds[0][0].seconds < _LONG else 1):
        caches = {"NUMBA_CACHE_DIR": mkdtemp(dir=SCRATCH)} if is_first_run else {}
        # Ours runs last, so that the files left are its own.
        rounds.append([_once(command, each | caches) for each in reversed(versions)][::-1])
    medians = [statistics.median_low(runs) for runs in zip(*rounds, strict=True) if all(runs)]
    figures = " against ".join("{} s, {} MB".format(*each.cells()) for each in medians)
    print(" ", *(str(word).strip()[:60] for word in command), "→", figures, file=sys.stderr)
    return medians[0]


def machine() -> str:
    processor = platform.processor() or platform.machine()
    if Path("/proc/cpuinfo").exists():
        named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text("utf-8"))
        processor = named[1] if named else processor
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}"


def _once(command: tuple[object, ...], settings: dict[str, str]) -> Timed | None:
    """None if the other version cannot do it."""
    report = SCRATCH / "timing"
    launch = [sys.executable, "-S", "-c", _LAUNCHER, report, *map(str, command)]
    done = subprocess.run(
        launch,
        cwd=SCRATCH,
        capture_output=True,
        text=True,
        errors="replace",
        env=os.environ | settings,
    )
    if done.returncode and "PYTHONPATH" in settings:
        return None
    if done.returncode:
        raise SystemExit(f"{command[0]} failed:\n{done.stderr[-2000:]}")
    seconds, peak = map(float, report.read_text("ascii").split())
    return Timed(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, done.stdout)
