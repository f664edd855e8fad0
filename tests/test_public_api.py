"""All that `public_api.toml` records of earlier releases is still there."""

import ast
import dataclasses
import inspect
import re
import tomllib
import typing
from contextlib import suppress
from functools import reduce
from pkgutil import resolve_name

import pytest
from support import ROOT

import wordclust
from wordclust.cli import main, mkcls, wcluster

API = tomllib.loads((ROOT / "tests/public_api.toml").read_text("utf-8"))


def public(name):
    return resolve_name(f"wordclust.{name}")


def keywords_of(signature):
    """The names that can be given by keyword, those of a typed `**options` among them."""
    names = set()
    for name, parameter in signature.parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            names |= typing.get_type_hints(typing.get_args(parameter.annotation)[0]).keys()
        elif parameter.kind is not parameter.POSITIONAL_ONLY:
            names.add(name)
    return names


@pytest.mark.parametrize(("name", "recorded"), API["functions"].items(), ids=list(API["functions"]))
def test_functions_take_what_they_took(name, recorded):
    own, _, passed_on = recorded.partition("**")
    old = ast.parse(f"def f({own}): pass").body[0].args
    now = inspect.signature(public(name))
    positional, keywords = [a.arg for a in old.args], [a.arg for a in old.kwonlyargs]
    assert {*positional, *keywords, *re.findall(r"\w+", passed_on)} <= keywords_of(now)

    bound = now.bind(*positional, **dict.fromkeys(keywords))  # which a new required one would fail
    assert [bound.arguments[each] for each in positional] == positional

    defaults = zip(positional[::-1], old.defaults[::-1], strict=False)
    for parameter, default in [*defaults, *zip(keywords, old.kw_defaults, strict=True)]:
        if default is not None and ast.literal_eval(default) is not ...:
            assert now.parameters[parameter].default == ast.literal_eval(default), parameter


@pytest.mark.parametrize("command", API["commands"])
def test_commands_keep_their_flags(command, capfd):
    program = {"mkcls": mkcls.main, "wcluster": wcluster.main}.get(command)
    with suppress(SystemExit):
        program(["--help"]) if program else main([command, "--help"])
    listed = re.findall(r"^  (-.*?)(?:  |$)", capfd.readouterr().out, re.MULTILINE)
    flags = re.findall(r"--[\w-]+|-\w", " ".join(listed))
    assert set(API["commands"][command].split()) <= set(flags)


@pytest.mark.parametrize("name", API["choices"])
def test_options_keep_their_values(name):
    assert set(API["choices"][name].split()) <= set(public(name))


@pytest.mark.parametrize("name", API["attributes"])
def test_classes_keep_their_attributes(name):
    kind = public(name)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    assert set(API["attributes"][name].split()) <= {*dir(kind), *(each.name for each in fields)}


@pytest.mark.parametrize("name", API["tuples"])
def test_tuples_unpack_as_they_did(name):
    assert public(name)._fields == tuple(API["tuples"][name].split())


@pytest.mark.parametrize("command", API["json"])
def test_json_keeps_its_keys(command, cli, toy, toy_file, tmp_path):
    files = {name: tmp_path / name for name in ("CLASSES", "MODEL", "OUT")} | {"TEXT": toy_file}
    wordclust.write_classes(wordclust.cluster_words(toy, 5, method="brown"), files["CLASSES"])
    wordclust.save_model(wordclust.train_model(toy, sizes=[]), files["MODEL"])
    printed = cli(*(files.get(word, word) for word in command.split()), "--json").json

    def within(value, key):
        return value[0][key] if isinstance(value, list) else value[key]

    for path in API["json"][command].split():
        *parents, key = path.split(".")
        parent = reduce(within, parents, printed)
        assert key in (parent[0] if isinstance(parent, list) else parent), path


def test_every_exported_name_is_recorded():
    recorded = {*API["functions"], *API["attributes"], *API["tuples"]}
    assert {name for name in wordclust.__all__ if not name.endswith("Options")} <= recorded
