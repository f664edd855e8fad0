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


def test_the_programs_are_still_installed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert API["scripts"].items() <= project["scripts"].items()


def help_of(command, capfd):
    program = {"wordclust": main, "mkcls": mkcls.main, "wcluster": wcluster.main}.get(command)
    with suppress(SystemExit):
        program(["--help"]) if program else main([command, "--help"])
    return capfd.readouterr().out


@pytest.mark.parametrize("command", API["commands"])
def test_commands_keep_their_flags(command, capfd):
    listed = re.findall(r"^  (-.*?)(?:  |$)", help_of(command, capfd), re.MULTILINE)
    flags = re.findall(r"--[\w-]+|-\w", " ".join(listed))
    assert set(API["commands"][command].split()) <= set(flags)


@pytest.mark.parametrize("name", API["choices"])
def test_options_keep_their_values(name):
    assert set(API["choices"][name].split()) <= set(public(name))


@pytest.mark.parametrize("name", API["flag_choices"])
def test_flags_keep_their_values(name, capfd):
    command, flag = name.split()
    listed = re.search(flag + r" {(.*?)}", help_of(command, capfd))[1]
    assert set(API["flag_choices"][name].split()) <= set(listed.split(","))


@pytest.mark.parametrize("name", API["attributes"])
def test_classes_keep_their_attributes(name):
    kind = public(name)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    keys = kind.__annotations__ if typing.is_typeddict(kind) else ()
    found = {*dir(kind), *keys, *(each.name for each in fields)}
    assert set(API["attributes"][name].split()) <= found


@pytest.mark.parametrize("name", API["fitted"])
def test_estimators_keep_their_attributes(name):
    estimator = public(name)(classes={"the": 0, "boat": 1}).fit(["the boat"])
    assert set(API["fitted"][name].split()) <= set(dir(estimator))


@pytest.mark.parametrize("keys", API["features"])
def test_features_keep_their_keys(keys, toy):
    classes = wordclust.cluster_words(toy, 5, method="brown")
    assert list(classes.features("boat", **API["features"][keys])) == keys.split()


@pytest.mark.parametrize("name", API["tuples"])
def test_tuples_unpack_as_they_did(name):
    assert public(name)._fields == tuple(API["tuples"][name].split())


@pytest.fixture
def run(cli, toy, toy_file, tmp_path):
    """Run a recorded command, with real files for its words in capitals."""
    files = {name: tmp_path / name for name in ("CLASSES", "NAMED", "MODEL", "WORDS", "OUT")}
    files |= {"TEXT": toy_file, "MIXTURE": ROOT / "tests/fixtures/full/model-v3-mixture.npz"}
    classes = wordclust.cluster_words(toy, 5, method="brown")
    wordclust.write_classes(classes, files["CLASSES"])
    wordclust.write_classes(classes.named({"the": "DET"}), files["NAMED"], "json")
    files["WORDS"].write_text("dinghy\tboat\t2\n", "utf-8")
    wordclust.save_model(wordclust.train_model(toy, sizes=[]), files["MODEL"])
    return lambda command: cli(*(files.get(word, word) for word in command.split()))


@pytest.mark.parametrize("command", API["accepted"])
def test_commands_accept_the_values_that_they_did(command, run):
    for value in API["accepted"][command].split():
        outcome = run(f"{command} {value}")
        assert outcome.status == 0, outcome.err


@pytest.mark.parametrize("command", API["json"])
def test_json_keeps_its_keys(command, run):
    printed = run(f"{command} --json").json

    def within(value, key):
        return value[0][key] if isinstance(value, list) else value[key]

    for path in API["json"][command].split():
        *parents, key = path.split(".")
        parent = reduce(within, parents, printed)
        assert key in (parent[0] if isinstance(parent, list) else parent), path


@pytest.mark.parametrize("command", API["headers"])
def test_tables_keep_their_headers(command, run):
    assert run(command).out.splitlines()[0] == API["headers"][command]


@pytest.mark.parametrize("command", API["columns"])
def test_tables_with_no_header_keep_their_columns(command, run):
    keys = API["columns"][command].split()
    cells = run(command).out.splitlines()[0].split(maxsplit=len(keys) - 1)
    [rows] = run(f"{command} --json").json.values()
    for key, cell in zip(keys, cells, strict=True):
        value = rows[0][key]
        assert cell == value or float(cell) == pytest.approx(value, abs=0.005), key


@pytest.mark.parametrize("command", API["rows"])
def test_models_keep_their_names(command, run):
    names = [row["name"] for row in run(f"{command} --json").json["models"]]
    assert names == API["rows"][command].split()


@pytest.mark.parametrize("command", API["folders"])
def test_folders_keep_their_files(command, run, tmp_path):
    run(command)
    written = {path.name for path in (tmp_path / "OUT").iterdir()}
    assert set(API["folders"][command].split()) <= written


def test_every_exported_name_is_recorded():
    recorded = {*API["functions"], *API["attributes"], *API["tuples"]}
    assert set(wordclust.__all__) <= recorded
