"""Slow work on a real terminal. Each job lasts until it is interrupted, so nothing is timed."""

import json
import os
import re
import select
import signal
import subprocess
import sys

import pytest

from surgecheck.cli.status_line import StatusLine

pty = pytest.importorskip("pty")

SLOW = """
import sys, time
from concurrent.futures import ThreadPoolExecutor
from surgecheck import ReportFormat, ResultSpec, calculation, hookimpl

@calculation(gives=[ResultSpec(id="slow.wait", unit="s", scope="design", meaning="A wait")])
def wait(context):
    if context.design.name == "slow":
        context.progress("trip", 2, 9)
        with ThreadPoolExecutor(1) as thread:  # As the solver is compiled.
            thread.submit(time.sleep, 600).result()
    if context.design.name == "long":
        context.progress("closure", 0, 9)
        time.sleep(1.1)
        context.progress("trip", 2, 9, share=0.01)
        time.sleep(600)
    if context.design.name == "brief":
        time.sleep(2)

@hookimpl
def surgecheck_calculations():
    return [wait]

@hookimpl
def surgecheck_report_formats():
    return [ReportFormat(name="slow", extensions=(".slow",), render=lambda _: time.sleep(600))]
"""


@pytest.fixture
def start(line, tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)
    (tmp_path / "designs").mkdir()
    for name in ("quick", "slow"):
        (tmp_path / "designs" / f"{name}.yaml").write_text(json.dumps({**line, "name": name}))
    for name in ("brief", "long"):
        (tmp_path / f"{name}.yaml").write_text(json.dumps({**line, "name": name}))
    program = [sys.executable, "-m", "surgecheck", "--plugin=slow.py", "--disable-plugin=transient"]
    started = []

    def run(arguments, stderr):
        started.append(
            subprocess.Popen(
                [*program, *arguments.split()],
                cwd=tmp_path,
                stdout=subprocess.DEVNULL,
                stderr=stderr,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        )
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.wait()


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        ("check designs/slow.yaml", "Reviewing slow.yaml; trip (3 of 9)"),
        ("check designs", "left; slow.yaml; trip (3 of 9)"),
        ("check designs -j 2", "1 of 2 designs"),
        ("check designs/quick.yaml -o report.slow", "Writing report.slow"),
    ],
)
def test_a_terminal_shows_what_is_in_hand_until_ctrl_c(start, tmp_path, arguments, shown):
    screen, terminal = pty.openpty()
    process, seen = start(arguments, terminal), b""
    while shown.encode() not in seen:
        assert len(seen) < 20_000 and select.select([screen], [], [], 60)[0], seen
        seen += os.read(screen, 1000)
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 130
    assert select.select([screen], [], [], 30)[0], "the line is left standing"
    assert (seen + os.read(screen, 10_000)).endswith(b" \r"), "the line is erased"
    assert not list(tmp_path.glob("*report*"))
    os.close(screen)
    os.close(terminal)


def test_a_line_is_erased_though_ctrl_c_comes_as_it_is_drawn(monkeypatch):
    written, status = [], StatusLine()

    def write(_, text):
        written.append(text)
        if text.strip():
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((80, 24)))
        patch.setattr(os, "write", write)
        with pytest.raises(KeyboardInterrupt):
            status._draw("work")
        status._draw("")
    assert written == [b"\rwork\r", b"\r    \r"]


def test_a_pipe_is_told_how_long_slow_work_will_take(start):
    line = start("check long.yaml", subprocess.PIPE).stderr.readline().decode()
    assert re.fullmatch(r"\[\d+ s\] Reviewing long.yaml; trip \(3 of 9\), about .* left.*\n", line)


def test_a_pipe_hears_nothing_of_brief_work(start):
    assert start("check brief.yaml", subprocess.PIPE).communicate()[1] == b""
