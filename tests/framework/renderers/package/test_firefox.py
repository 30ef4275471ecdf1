"""The HTML report in Debian's Firefox, driven through its own Marionette server."""

import json
import shutil
import socket
import subprocess
import time

import pytest

from surgecheck.renderers.formats import html_report

STATUSES = """return [...new Set([...document.querySelectorAll('[data-status]')]
    .filter(row => row.checkVisibility()).map(row => row.dataset.status))].sort()"""
# It picks a free port and writes that into the profile. The rest keeps it off the network.
PREFERENCES = {
    "marionette.port": 0,
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.proxy.type": 0,
    "fission.autostart": False,
}


@pytest.fixture
def firefox(tmp_path):
    """Sends one of Marionette's WebDriver commands, and returns its value."""
    program = shutil.which("firefox-esr") or pytest.skip("no firefox-esr on the PATH")
    lines = (f'user_pref("{key}", {json.dumps(value)});' for key, value in PREFERENCES.items())
    (tmp_path / "user.js").write_text("\n".join(lines))
    arguments = [program, "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        port, deadline = tmp_path / "MarionetteActivePort", time.monotonic() + 120
        while not (port.exists() and port.read_text()):
            assert process.poll() is None and time.monotonic() < deadline, "Firefox did not start"
            time.sleep(0.1)
        with (
            socket.create_connection(("127.0.0.1", int(port.read_text())), 120) as link,
            link.makefile("rb") as stream,
        ):

            def receive():
                length = b"".join(iter(lambda: stream.read(1) or b":", b":"))
                return json.loads(stream.read(int(length)))

            def send(command, **parameters):
                message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
                link.sendall(b"%d:%s" % (len(message), message))
                _, _, error, result = receive()
                assert error is None, error
                return result.get("value")

            receive()
            send("NewSession")
            yield send
    finally:
        process.terminate()
        process.wait()


def test_formulas_filter_and_plots(firefox, troubled, tmp_path):
    def run(script):
        return firefox("ExecuteScript", script=script, args=[])

    def click(selector):
        (element,) = firefox("FindElement", using="css selector", value=selector).values()
        firefox("ElementClick", id=element)

    path = tmp_path / "report.html"
    path.write_text(html_report.render(troubled), encoding="utf-8")
    firefox("Navigate", url=path.as_uri())

    gaps = run("""return [...document.querySelectorAll('mfrac')].map(({children: [above, below]}) =>
        below.getBoundingClientRect().top - above.getBoundingClientRect().bottom)""")
    assert len(gaps) > 10 and min(gaps) >= 0
    assert run("return document.querySelectorAll('.leads .chart [data-role=highest]').length") == 1

    everything = run(STATUSES)
    assert {"fail", "waived", "pass"} <= set(everything)
    click("input[value=pass]")
    assert run(STATUSES) == ["pass"]
    click(".measure.fail a")
    assert run(STATUSES) == everything
    assert -1 <= run("return document.querySelector(':target').getBoundingClientRect().top") < 200
