import pytest

from surgecheck_plugins.transient.search.threads import quotas

V1 = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, [1.5]),
        ("0::/", {"cpu.max": "max 100000\n"}, []),
        ("0::/ci/job", {"ci/cpu.max": "200000 100000", "ci/job/cpu.max": "max 100000"}, [2]),
        ("3:cpu,cpuacct:/docker/a", V1 | {"cpu/cpu.cfs_quota_us": "400000\n"}, [4]),
        ("3:cpu,cpuacct:/", V1 | {"cpu/cpu.cfs_quota_us": "-1\n"}, []),
        ("", {}, []),
    ],
)
def test_a_control_groups_quota_counts_as_cores(tmp_path, groups, files, expected):
    named = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (named | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(quotas(tmp_path)) == expected
