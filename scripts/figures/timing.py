"""Time and peak memory of whole processes."""

import os
import platform
import re
import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from texts import SCRATCH

_REPEATS, _REPEAT_BELOW_SECONDS = 3, 12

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


def timed(*command: object) -> Timed:
    """A short command runs three times, and its median counts."""
    print("  timing", *command, file=sys.stderr)
    runs = [_once(command)]
    if runs[0].seconds < _REPEAT_BELOW_SECONDS:
        runs += [_once(command) for _ in range(_REPEATS - 1)]
    return statistics.median_low(runs)


def machine() -> str:
    processor = platform.processor() or platform.machine()
    if Path("/proc/cpuinfo").exists():
        named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text("utf-8"))
        processor = named[1] if named else processor
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}"


def _once(command: tuple[object, ...]) -> Timed:
    report = SCRATCH / "timing"
    launch = [sys.executable, "-S", "-c", _LAUNCHER, report, *map(str, command)]
    done = subprocess.run(launch, cwd=SCRATCH, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise SystemExit(f"{command[0]} failed:\n{done.stderr[-2000:]}")
    seconds, peak = map(float, report.read_text("ascii").split())
    return Timed(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, done.stdout)
