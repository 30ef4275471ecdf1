"""Reviews beside the last release, which is taken from git and run on the same libraries."""

import contextlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from harness import ROOT, Figure

RELEASE = "a5d0806"
MOST_UNCERTAINTY = 0.01
# Prints the median time of some warm reviews, the normal cases' largest uncertainty, and memory.
REVIEW = """
import json, pathlib, resource, statistics, sys, time, surgecheck
design, rounds = json.load(sys.stdin)
brief = {"standard_cases": False, "cases": [{"name": "a", "event": "close", "duration": "1 s"}]}
surgecheck.check(design | brief)
times = []
for _ in range(rounds):
    start = time.perf_counter()
    review = surgecheck.check(design)
    times.append(time.perf_counter() - start)
assert not (review.errors or review.failures), (review.errors, review.failures)
normal = [case.name for case in review.design.cases if case.condition == "normal"]
errors = [review.value("transient.grid_error", case=name).magnitude for name in normal]
status = pathlib.Path("/proc/self/status")
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
if status.exists():
    peak = 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
print(json.dumps([statistics.median(times), max(errors, default=0), peak / 1e6]))
"""


@contextlib.contextmanager
def release():
    """An environment in which the release hides today's package."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as name:
        source, installed = Path(name, "source"), Path(name, "release")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(source, filter="data")
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
        subprocess.run([*pip, installed, source], capture_output=True, check=True)
        yield {"PYTHONPATH": str(installed)}


def python(environment, *arguments, given=None):
    arguments, environment = [sys.executable, *map(str, arguments)], os.environ | environment
    run = subprocess.run(arguments, input=given, env=environment, capture_output=True, text=True)
    assert run.returncode == 0 or (run.returncode == 1 and given is None), run.stderr
    return run.stdout


def reviewed(design, environment=None, rounds=1):
    """In a fresh process: seconds, uncertainty, and megabytes."""
    return json.loads(python(environment or {}, "-c", REVIEW, given=json.dumps([design, rounds])))


def faster(what, old, new, times):
    measured = f"{old / new:.2f} times ({new:.3g} s, from {old:.3g} s)"
    return Figure(
        what, measured, f"{times} times" if times > 1 else "no slower", old >= times * new
    )


def beside(name, design, environment, times):
    """Each side runs its own standard cases."""
    (old, *_), (new, uncertainty, _) = reviewed(design, environment), reviewed(design)
    yield faster(f"Review of {name}", old, new, times)
    yield Figure(
        f"Largest uncertainty of a normal case of {name}",
        f"{uncertainty:.2%} of the surge",
        f"under {MOST_UNCERTAINTY:.0%}",
        uncertainty < MOST_UNCERTAINTY,
    )
