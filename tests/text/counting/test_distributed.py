"""Counting on a real scheduler with two worker processes, all on this machine."""

import gzip
import os
import signal
import socket
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import as_text, random_sentences

import wordclust
from wordclust.runtime.reporting.messages import Message
from wordclust.text.counting import distributed as module
from wordclust.text.reading import Reading
from wordclust.text.sources.files import File

distributed = pytest.importorskip("distributed", reason="needs the distributed extra")


@pytest.fixture(scope="module")
def cluster():
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, **options) as started:
        yield started


@pytest.fixture(autouse=True)
def small_shares(monkeypatch):
    monkeypatch.setattr(module, "_SMALLEST_SHARE", 64)
    monkeypatch.setattr(module, "_LARGEST_SHARE", 1500)


def assert_same(ours, theirs):
    assert ours.spellings == theirs.spellings
    assert ours.words == theirs.words
    assert np.array_equal(ours.pairs.toarray(), theirs.pairs.toarray())
    assert ours.capitals == theirs.capitals


PHRASES = {"phrases": ["w0 w0", "w0 É w0", "É w0"]}
RUNNING = {"continuous": True, "lowercase": True, "min_count": 2}


@pytest.mark.parametrize("options", [{}, RUNNING, PHRASES, RUNNING | PHRASES])
def test_the_counts_equal_one_processs(cluster, options, tmp_path):
    text = as_text(random_sentences(0, 500, 400)).replace("w1", "É")
    forms = {
        "lines": text.encode(),
        "one-line": text.replace("\n", " ").encode(),
        "windows": text.replace("\n", "\r\n\r\n").replace(" w2", "\xa0w2").encode("utf-8-sig"),
        "marked": "".join(f"<s> {line} </s>\n" for line in text.splitlines()).encode(),
        "packed": gzip.compress(text.encode()),
        "wide": text.encode("utf-16"),
        "empty": b"",
        "short": b"last words",
    }
    for name, content in forms.items():
        (tmp_path / name).write_bytes(content)
    with wordclust.workers(scheduler=cluster.scheduler_address):
        found = wordclust.read_counts(tmp_path, **options)
    assert_same(found, wordclust.read_counts(tmp_path, **options))


def test_parquet_is_shared_out_by_row_groups(cluster, tmp_path):
    lines = as_text(random_sentences(0, 500, 400)).splitlines()
    pq.write_table(pa.table({"body": lines}), path := tmp_path / "table", row_group_size=30)
    assert len(list(module._shares([File(path)], Reading(text_field="body"), 1500))) > 3
    with wordclust.workers(scheduler=cluster.scheduler_address):
        found = wordclust.read_counts(path, text_field="body")
    assert_same(found, wordclust.read_counts(random_sentences(0, 500, 400)))


def test_a_bad_byte_is_reported_with_its_line_in_the_whole_file(cluster, tmp_path, cli):
    (tmp_path / "text").write_bytes(b"some words\n" * 900 + b"caf\xe9 noir\n")
    outcome = cli("count", tmp_path / "text", "--scheduler", cluster.scheduler_address)
    assert "line 901" in outcome.refusal


def test_the_workers_notices_arrive_once_as_messages(cluster, tmp_path, caplog):
    folder = tmp_path / "corpus"
    folder.mkdir()
    (folder / "cover.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    for name in "ab":
        (folder / name).write_text('{"text": "a b"}\n{"text": null}\n' * 50)
    pq.write_table(pa.table({"body": ["a good boat"]}), folder / "table")

    def notices():
        caplog.clear()
        wordclust.read_counts(folder)
        said = [record.parts for record in caplog.records if record.name == "wordclust"]
        assert all(isinstance(message, Message) for message in said)
        return sorted((str(message), message.with_flags) for message in said)

    here = notices()
    with wordclust.workers(scheduler=cluster.scheduler_address):
        assert notices() == here
    assert len(here) == 5
    assert any("text_field names" in python and "--text-field" in flags for python, flags in here)


def test_clusterings_on_the_cluster_equal_local_ones(cluster, toy_file, cli):
    command = "lm", toy_file, "--test", toy_file, "--json"
    assert cli(*command, "--scheduler", cluster.scheduler_address).json == cli(*command).json


def test_a_worker_may_be_killed_midway(cluster, tmp_path, monkeypatch):
    text, killed = tmp_path / "text", tmp_path / "killed"
    text.write_text(as_text(random_sentences(1, 800, 3000)), "utf-8")
    midway = text.stat().st_size // 2

    def count_or_die_once(share, reading):
        from wordclust.text.counting.distributed import (
            _count,  # the worker's own, which is not patched
        )

        if share.documents[0].start <= midway < share.documents[0].stop and not killed.exists():
            killed.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return _count(share, reading)

    monkeypatch.setattr(module, "_count", count_or_die_once)
    with wordclust.workers(scheduler=cluster.scheduler_address):
        found = wordclust.read_counts(text)
    assert killed.exists()
    assert_same(found, wordclust.read_counts(text))


def test_local_workers_count_token_lists_too():
    with wordclust.workers(threads=1, scheduler="local"):
        found = wordclust.read_counts(iter(random_sentences(0)))
    assert_same(found, wordclust.read_counts(random_sentences(0)))


@pytest.mark.parametrize("role", ["scheduler", "worker"])
def test_a_machine_without_wordclust_is_named(role, toy_file, cli, tmp_path):
    address_file, processes = tmp_path / "scheduler.json", []
    for program, flags in (("scheduler", "--port 0"), ("worker", "--no-nanny --nthreads 1")):
        hiding = "sys.modules['wordclust'] = None" if program == role else ""
        code = f"import sys\n{hiding}\nfrom distributed.cli.dask_{program} import main\nmain()"
        flags += " --host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
        command = [sys.executable, "-c", code, "--scheduler-file", address_file, *flags.split()]
        processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
    try:
        with distributed.Client(scheduler_file=address_file, set_as_default=False) as client:
            refusal = cli("count", toy_file, "--scheduler", client.scheduler.address).refusal
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert f"the Dask {role} at tcp://127.0.0.1:" in refusal
    assert "has no wordclust" in refusal


def test_an_unreachable_scheduler_gets_one_line(toy_file, cli, monkeypatch):
    monkeypatch.setattr("wordclust.runtime.parallel.dask_client._CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:  # bound but not listening, so that the port is surely closed
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert f"answers at {address}" in cli("count", toy_file, "--scheduler", address).refusal
