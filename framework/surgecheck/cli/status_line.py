"""One line that says what is in hand, once nothing has been printed for a while.

A terminal has it redrawn in place. A pipe or a log gets it as a whole line, now and then.
"""

from __future__ import annotations

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TextIO

from rich.cells import cell_len, set_cell_size

from surgecheck.files.text_files import printable

_PATIENCE_SECONDS, _TICK_SECONDS = 1.5, 0.2
# A log gets its first line after so many seconds, and the others so many apart.
_FIRST_LOGGED, _LOGGED_EVERY = 10.0, 30.0


class StatusLine:
    """Whatever is written to either stream while it is `shown` erases it first."""

    def __init__(self) -> None:
        self.parts: list[Callable[[], str]] = []
        self._lock = threading.RLock()
        self._since = self._began = self._due = time.monotonic()
        self._width = self._hiders = self._descriptor = 0
        self.line_open = False

    @contextlib.contextmanager
    def shown(self) -> Iterator[None]:
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        if not sys.stderr.isatty():
            self._began = time.monotonic()
            self._due = self._began + _FIRST_LOGGED
            with _ticking(self._log) if sys.stderr is sys.__stderr__ else contextlib.nullcontext():
                yield
            return
        streams = sys.stdout, sys.stderr
        self._since, self._descriptor = time.monotonic(), sys.stderr.fileno()
        sys.stdout, sys.stderr = (_Erasing(stream, self) for stream in streams)
        try:
            with _ticking(self._tick):
                yield
        finally:
            sys.stdout, sys.stderr = streams
            self._draw("")

    @contextlib.contextmanager
    def hidden(self) -> Iterator[None]:
        """For output, which a pager may hold up, and for waiting that is no work."""
        with self._lock:
            self._hiders += 1
            self._draw("")
        try:
            yield
        finally:
            self._since = time.monotonic()
            self._hiders -= 1

    def _tick(self) -> None:
        with self._lock:
            waited = time.monotonic() - self._since
            if waited >= _PATIENCE_SECONDS and not (self._hiders or self.line_open):
                self._draw(f"{waited:3.0f} s  {self._said()}")

    def _log(self) -> None:
        now = time.monotonic()
        if now >= max(self._due, self._since + _PATIENCE_SECONDS) and not self._hiders:
            self._due, line = now + _LOGGED_EVERY, f"[{now - self._began:.0f} s] {self._said()}\n"
            with contextlib.suppress(OSError):
                os.write(sys.stderr.fileno(), line.encode(sys.stderr.encoding, "replace"))

    def _said(self) -> str:
        return printable("; ".join(filter(None, (part() for part in self.parts))) or "Working")

    def _draw(self, line: str) -> None:
        """Past the stream's buffer, which a signal's handler may find in use."""
        if not (line or self._width):
            return
        with contextlib.suppress(OSError):
            room = (os.get_terminal_size(self._descriptor).columns or 80) - 1
            width = min(cell_len(line), room)
            # Ctrl-C may come right after the write, and what it drew must still be erased.
            self._width = min(max(width, self._width), room)
            text = set_cell_size(line, self._width)
            os.write(self._descriptor, f"\r{text}\r".encode(sys.stderr.encoding, "replace"))
            self._width = width


class _Erasing:
    def __init__(self, stream: TextIO, status: StatusLine) -> None:
        self._stream, self._status = stream, status

    def write(self, text: str) -> int:
        with self._status.hidden():
            count = self._stream.write(text)
            if text and self._stream.isatty():
                self._status.line_open = not text.endswith("\n")  # Such as a question.
            return count

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextlib.contextmanager
def _ticking(tick: Callable[[], None]) -> Iterator[None]:
    """By a signal where there is one, since workers are forked only while no thread runs."""
    if sys.platform == "win32":
        done = threading.Event()

        def keep_ticking() -> None:
            while not done.wait(_TICK_SECONDS):
                tick()

        thread = threading.Thread(target=keep_ticking, daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()
    else:
        before = signal.signal(signal.SIGALRM, lambda *_: tick())
        signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)


STATUS = StatusLine()
