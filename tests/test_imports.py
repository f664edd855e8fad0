"""The packages depend on each other in one direction, and start-up loads nothing heavy."""

import re
import subprocess
import sys

from support import ROOT

ORDER = [
    "runtime",
    "files",
    "text",
    "vectors",
    "cluster",
    "classes",
    "lm",
    "evaluate",
    "formats",
    "views",
    "workflows",
    "cli",
]


def test_a_package_imports_only_from_earlier_ones():
    backwards = [
        (path.name, imported)
        for place, package in enumerate(ORDER)
        for path in (ROOT / "wordclust" / package).rglob("*.py")
        for imported, module in re.findall(
            r"from wordclust\.(\w+)\.?(\w*)", path.read_text("utf-8")
        )
        if imported in ORDER[place + 1 :] and module != "notebook"
    ]
    assert backwards == []


def loaded_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "wordclust", *map(str, arguments)]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return set(re.findall(r"\| +(\w+)", report))


def test_help_loads_no_numerical_library():
    assert loaded_by("--help") & {"argparse", "numpy", "scipy", "numba"} == {"argparse"}


def test_clustering_loads_nothing_that_it_does_not_use(toy_file):
    loaded = loaded_by("cluster", toy_file, "-k", 5)
    assert loaded & {"numba", "nltk", "matplotlib", "dask", "regex"} == {"numba"}
