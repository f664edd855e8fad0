"""The packages depend on each other in one direction, and start-up loads nothing heavy."""

import ast
import re
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest
from support import ROOT

import wordclust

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
    "counting",
    "training",
    "views",
    "workflows",
    "warm_up",
    "sklearn",
    "cli",
    "__main__",
]
# Within these packages too, each folder or module imports only from those before it.
ROOMS = {
    "runtime": ["reporting", "machine", "parallel", "compiling", "numeric"],
    "text": [
        "options",
        "variants",
        "phrase_lists",
        "reading",
        "phrases",
        "vocabulary",
        "numbering",
        "cases",
        "formats",
        "tokenize",
        "tokens",
        "sources",
        "stream",
        "counting",
        "corpus",
    ],
    "lm": [
        "vocabulary",
        "coverage",
        "perplexity",
        "ngram",
        "mixture",
        "components",
        "cache",
        "new_words",
        "model",
        "training",
        "export",
        "editing",
    ],
}


PACKAGE = ROOT / "wordclust"
NOTEBOOK = "wordclust.views.notebook"  # `_repr_html_` has to be a method, whatever the layer


def file_of(module):
    path = ROOT.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def imports_in(source, package):
    """Our modules that the source reaches, however it spells that and wherever it does so."""
    names = set()
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import():
                names |= {alias.name for alias in node.names}
            case ast.ImportFrom():
                base = resolve_name("." * node.level + (node.module or ""), package)
                names |= {f"{base}.{alias.name}" for alias in node.names}
            case ast.Attribute(value=ast.Name(id="wordclust")):
                names.add(f"wordclust.{node.attr}")
            case ast.Call(args=[first, *_]) if re.search("import", ast.unparse(node.func)):
                names |= set(re.findall(r"wordclust(?:\.\w+)*", ast.unparse(first)))
    return {module_of(name) for name in names if name.split(".")[0] == "wordclust"}


def module_of(name):
    """The module itself, or that which defines a name: even a name that loads lazily."""
    parent, _, last = name.rpartition(".")
    if parent == "wordclust" and last in wordclust.__all__:
        return getattr(wordclust, last).__module__
    return name if file_of(name).exists() else parent


@cache
def import_graph():
    graph = {}
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        module = ".".join(parts).removesuffix(".__init__")
        graph[module] = imports_in(path.read_text("utf-8"), ".".join(parts[:-1])) - {module}
    return graph


@pytest.mark.parametrize(
    "source",
    [
        "import wordclust.training",
        "import os, wordclust.training as t",
        "from wordclust import training",
        "from wordclust.training import (\n    train_model,\n)",
        "from wordclust import train_model",
        "from .. import training",
        "def f():\n    wordclust.train_model()",
        "importlib.import_module('wordclust.training')",
        "__import__('wordclust.training')",
    ],
)
def test_every_form_of_import_is_seen(source):
    assert imports_in(source, "wordclust.text") == {"wordclust.training"}


def test_a_package_imports_only_from_earlier_ones():
    def layer(module):
        name = module.partition(".")[2].partition(".")[0]
        return ORDER.index(name) if name else -1

    backwards = [
        (module, imported)
        for module, imports in import_graph().items()
        for imported in imports - {NOTEBOOK}
        if layer(imported) > layer(module) and module != "wordclust"  # which loads them lazily
    ]
    assert backwards == []


@pytest.mark.parametrize("package", ROOMS)
def test_a_room_imports_only_from_earlier_ones(package):
    prefix = f"wordclust.{package}."
    room_of = {
        module: module.removeprefix(prefix).partition(".")[0]
        for module in import_graph()
        if module.startswith(prefix)
    }
    assert set(room_of.values()) == set(ROOMS[package])
    place = {module: ROOMS[package].index(room) for module, room in room_of.items()}
    backwards = [
        (module, imported)
        for module in place
        for imported in import_graph()[module] & place.keys()
        if place[imported] > place[module]
    ]
    assert backwards == []


def test_no_imports_form_a_circle():
    graph = {module: imports - {NOTEBOOK} for module, imports in import_graph().items()}
    assert set(TopologicalSorter(graph).static_order()) == set(graph)  # or it raises CycleError


def loaded_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "wordclust", *map(str, arguments)]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return set(re.findall(r"\| +(\w+)", report))


def test_help_loads_no_numerical_library():
    assert loaded_by("--help") & {"argparse", "numpy", "scipy", "numba"} == {"argparse"}


def test_clustering_loads_nothing_that_it_does_not_use(toy_file):
    loaded = loaded_by("cluster", toy_file, "-k", 5)
    assert loaded & {"numba", "nltk", "matplotlib", "dask", "regex"} == {"numba"}
