import re
import subprocess
import sys
from pathlib import Path


def test_no_case_is_unsafe_beyond_its_uncertainty_nor_far_on_the_safe_side():
    """These seeds are a line behind a tank, a manifold, a plant with a tailrace, and a line."""
    script = Path(__file__).with_name("compare.py")
    command = [sys.executable, script, "--first=17", "--designs=4"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr
    sides = re.findall(r"(\d+) cases \| (\d+) unsafe beyond .* (\d+)% within 1 %", run.stdout)
    assert sides == [("5", "0", "100"), ("2", "0", "100")]
