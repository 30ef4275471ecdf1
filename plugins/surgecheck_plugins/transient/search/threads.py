"""Runs on every core. Each is computed alone, so their number changes no result."""

from __future__ import annotations

import contextlib
import itertools
import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

import numpy as np

Item = TypeVar("Item")
Done = TypeVar("Done")


def cores() -> int:
    """`SURGECHECK_THREADS`, which workers of a batch or a sweep set, or all that may be used."""
    given = os.environ.get("SURGECHECK_THREADS", "")
    if given.isdecimal() and int(given) > 0:
        return int(given)
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min([count or 1, *quotas(Path("/"))]))


def quotas(root: Path) -> Iterator[float]:
    """The cores' worth of time that this process's control group, and each above it, may use.

    A container sees all of its host's cores, though it may get the time of only a few.
    """
    groups = {Path()}
    with contextlib.suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                own = Path(path.lstrip("/"))
                groups |= {own, *own.parents}
    versions = ("", "cpu.max"), ("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    for group, (mount, *names) in itertools.product(groups, versions):
        # No limit is written as `max` in version 2, and as -1 in version 1.
        with contextlib.suppress(OSError, ValueError):
            folder = root / "sys/fs/cgroup" / mount / group
            quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
            if quota > 0:
                yield quota / period


class Threads:
    """The kernel watches `stop`, so that an interruption ends its runs at once."""

    def __init__(self) -> None:
        self.stop = np.zeros(1, np.bool_)
        self._runs: ThreadPoolExecutor | None = None

    @contextlib.contextmanager
    def cases(self) -> Iterator[ThreadPoolExecutor]:
        """Threads for load cases, which mostly wait while their runs take the cores."""
        count = cores()
        self._runs, cases = ThreadPoolExecutor(count), ThreadPoolExecutor(2 * count - 1)
        try:
            yield cases
        finally:
            self.stop[0] = True
            cases.shutdown(cancel_futures=True)
            self._runs.shutdown()
            self.stop[0], self._runs = False, None

    def each(self, function: Callable[[Item], Done], items: Sequence[Item]) -> list[Done]:
        return list(map(function, items) if self._runs is None else self._runs.map(function, items))
