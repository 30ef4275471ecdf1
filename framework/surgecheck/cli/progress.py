"""What the status line says: a count, the work in hand, and the case that is being simulated."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable, Iterator

from surgecheck.calculations.context import PROGRESS
from surgecheck.cli.status_line import STATUS


class Progress:
    """A count of things done, with the time left where their total is known."""

    def __init__(self, noun: str, total: int | None = None, done: int = 0) -> None:
        self._noun, self._total, self._done, self._first = noun, total, done, done
        self._started = self._advanced = time.monotonic()

    def __enter__(self) -> Progress:
        self._showing = _part(self._line)
        self._showing.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._showing.__exit__(None, None, None)

    def advance(self) -> None:
        self._advanced = time.monotonic()
        self._done += 1

    def expect(self, total: int) -> None:
        """Give or revise the total, where that shows only on the way."""
        self._total = total

    def expect_more(self, count: int) -> None:
        self.expect(self._done + count)

    def _line(self) -> str:
        count = f"{self._noun.capitalize()} so far: {self._done:,}"
        total = None if self._total is None else max(self._total, self._done)
        if total is not None:
            count = f"{self._done:,} of {total:,} {self._noun}"
        if self._done == self._first:
            return count
        each = (self._advanced - self._started) / (self._done - self._first)
        if total is None:
            return f"{count}, {each:.2g} s each" if each < 10 else f"{count}, {_about(each)} each"
        return f"{count}, {_about(each * (total - self._done))} left"


def _about(seconds: float) -> str:
    if seconds < 100:
        return f"about {max(seconds, 1):.0f} s"
    return f"about {seconds / 60:.0f} min" if seconds < 6000 else f"about {seconds / 3600:.1f} h"


def doing(work: str) -> contextlib.AbstractContextManager[None]:
    return _part(lambda: work)


@contextlib.contextmanager
def _part(words: Callable[[], str]) -> Iterator[None]:
    """Adds to the status line, followed by the step that a calculation last told of meanwhile."""
    step, started, known = "", 0.0, math.inf

    def listen(doing: str, done: int, total: int, share: float) -> None:
        nonlocal step, started, known
        if share < known or not share:  # Other work has begun, or nothing is done yet.
            started = time.monotonic()
        step, known = f"{doing} ({min(done + 1, total)} of {total})", share
        if (taken := time.monotonic() - started) > 1 and 0 < share < 1:
            step += f", {_about(taken * (1 - share) / share)} left of this"

    before, token = STATUS.parts, PROGRESS.set(listen)
    STATUS.parts = [*before[:-1], words, lambda: step]
    try:
        yield
    finally:
        STATUS.parts = before
        PROGRESS.reset(token)
