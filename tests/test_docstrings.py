"""The package has docstrings. They are read from the source, since dataclasses make their own."""

import ast
import inspect
import re
import textwrap
import tomllib
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import NamedTuple

import pytest
from support import ROOT

import wordclust

PINNED = tomllib.loads((ROOT / "tests/public_api.toml").read_text("utf-8"))["functions"]
PUBLIC = sorted({*wordclust.__all__, *PINNED})


def written_docstring(thing):
    [node] = ast.parse(textwrap.dedent(inspect.getsource(thing))).body
    return ast.get_docstring(node)


@dataclass
class BareRecord:
    size: int


class BareTuple(NamedTuple):
    size: int


@pytest.mark.parametrize("bare", [BareRecord, BareTuple])
def test_a_docstring_that_python_made_does_not_count(bare):
    assert bare.__doc__
    assert written_docstring(bare) is None


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_a_docstring_that_names_its_parameters(name):
    thing = resolve_name(f"wordclust.{name}")
    if inspect.isfunction(thing) and not thing.__module__.startswith("wordclust."):
        pytest.skip("it is inherited from scikit-learn")
    docstring = written_docstring(thing)
    assert docstring
    if inspect.isfunction(thing):
        expected = set(inspect.signature(thing).parameters) - {"self"}
    else:
        expected = set(getattr(thing, "_fields", ()))
    assert expected - set(re.findall(r"\w+", docstring)) == set()


def test_every_module_and_docstring_opens_with_a_finished_line():
    unfinished = []
    for path in sorted((ROOT / "wordclust").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                docstring = ast.get_docstring(node)
                if docstring or isinstance(node, ast.Module):
                    first = (docstring or "").partition("\n")[0]
                    if not first.endswith((".", ":")):
                        unfinished.append(f"{path.relative_to(ROOT)}: {first}")
    assert unfinished == []
