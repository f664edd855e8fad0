"""What differs between Linux, Windows and macOS does not change a result."""

import os
import subprocess
from pathlib import Path

import pytest
from support import COMMAND

import wordclust
from wordclust import InputError
from wordclust.files.atomic import check_outputs, write_text


def test_a_pattern_is_expanded_if_the_shell_has_not_done_so(cli, write, tmp_path):
    for name in "b.txt", "C.txt", "a[1].txt", "d.md":
        write(name, name[0])
    assert list(wordclust.read_corpus(tmp_path / "*.txt")) == [["C"], ["a"], ["b"]]
    assert list(wordclust.read_corpus(tmp_path / "a[1].*")) == [["a"]]
    assert "cannot read" in cli("count", tmp_path / "*.csv").refusal
    assert "also an input" in cli("cluster", tmp_path / "*.txt", "-o", tmp_path / "b.txt").refusal


def test_a_folders_files_come_in_one_order_whatever_their_case(write, tmp_path):
    for name in "b", "C", "a/z", "a.txt":
        write(name, name)
    assert list(wordclust.read_corpus(tmp_path)) == [["C"], ["a/z"], ["a.txt"], ["b"]]


def test_a_result_is_kept_if_its_file_is_open_elsewhere(write, monkeypatch):
    path = write("classes.csv", "old")
    if os.name != "nt":

        def locked(*_):
            raise PermissionError

        monkeypatch.setattr(Path, "replace", locked)
    with path.open(), pytest.raises(InputError, match="the result is in") as refusal:
        write_text(path, "new")
    assert Path(str(refusal.value).partition("is in ")[2]).read_text() == "new"
    assert path.read_text() == "old"


def test_outputs_that_differ_in_case_are_one_only_where_the_disk_says_so(write, monkeypatch):
    folder = write("probe", "").parent
    outputs = [folder / "A.arpa", folder / "a.arpa"]
    if not (folder / "PROBE").exists():
        check_outputs(outputs, [])
        exists = Path.exists
        monkeypatch.setattr(Path, "exists", lambda path: exists(path.with_name(path.name.lower())))
    with pytest.raises(InputError, match="two outputs"):
        check_outputs(outputs, [])


def test_a_reader_that_has_gone_ends_the_command_quietly(toy_file):
    command = [*COMMAND, "count", toy_file, "-q"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
