import pytest

from wordclust import InputError
from wordclust.runtime.machine import limits


@pytest.mark.parametrize(
    ("own", "limited"),
    [
        ("0::/slurm/job_7/step_0", "slurm/job_7/step_0/memory.max"),
        ("0::/slurm/job_7/step_0", "slurm/job_7/memory.max"),
        ("0::/a/name/from/outside/the/container", "memory.max"),
        ("5:cpu:/other\n4:memory:/slurm/job_7", "memory/slurm/job_7/memory.limit_in_bytes"),
        ("nonsense", "memory/memory.limit_in_bytes"),
    ],
)
def test_a_limit_on_our_own_cgroup_or_above_it_counts(own, limited, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "_CGROUPS", tmp_path)
    monkeypatch.setattr(limits, "_OWN_CGROUPS", tmp_path / "own")
    (tmp_path / "own").write_text(own + "\n")
    (tmp_path / limited).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / limited).write_text("max\n")
    limits.require_memory(2e8, "this", "do less")

    (tmp_path / limited).write_text("100000000\n")
    with pytest.raises(InputError, match=r"this needs about 0\.2 GB"):
        limits.require_memory(2e8, "this", "do less")
