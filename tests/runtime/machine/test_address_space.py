"""Short of memory, a command finishes or says so in one line."""

import subprocess
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import COMMAND

import wordclust
from wordclust.files.compression import _zstd

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's ulimit -v")


def under_limit(megabytes, *arguments):
    script = f'ulimit -v {megabytes * 1000}; exec "$@"'
    command = ["bash", "-c", script, "bash", *COMMAND, *map(str, arguments), "-q"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200)
    assert (done.returncode, len(done.stderr.splitlines())) in ((0, 0), (2, 1)), done.stderr
    assert not done.returncode or "memory" in done.stderr
    return done.returncode


@pytest.mark.parametrize(
    ("megabytes", "statuses"),
    [(300, {2}), (500, {0, 2}), (600, {0, 2}), (700, {0, 2}), (1200, {0})],
)
def test_a_model_is_refused_with_little_room_and_trained_with_enough(
    megabytes, statuses, toy_file, tmp_path
):
    flags = "--cache", "-o", tmp_path / "m", "--mixed-arpa", tmp_path / "a"
    status = under_limit(megabytes, "lm", toy_file, *flags)
    assert status in statuses
    if status == 0:
        assert "boat" in wordclust.load_model(tmp_path / "m")
        assert "boat" in wordclust.load_model(tmp_path / "a")


def test_a_file_is_not_blamed(tmp_path):
    pq.write_table(pa.table({"text": ["a b"]}), tmp_path / "a.parquet")
    assert under_limit(500, "count", tmp_path / "a.parquet") == 2
    packer = _zstd().ZstdCompressor(options={_zstd().CompressionParameter.window_log: 31})
    (tmp_path / "a.zst").write_bytes(packer.compress(b"a b\n") + packer.flush())
    assert under_limit(2000, "count", tmp_path / "a.zst") == 2
    assert under_limit(4000, "count", tmp_path / "a.zst") == 0
