"""The whole review of twin penstocks that join again, beside the same plant as a tree."""

import math
import time

import yaml
from harness import CASES, Figure

import surgecheck

MOST_TIMES = 2
WALL = {"material": "S355", "thickness": "24 mm"}


def plant(intakes, penstocks):
    """With the standard cases and no brook. One of two pipes is as large as both together."""
    design = yaml.safe_load((CASES / "plants" / "twin-penstocks.yaml").read_text())
    del design["cases"], design["standard_cases"], design["devices"][0]["inflow"]
    tunnel, transfer, old, new, header = (segment | WALL for segment in design["segments"])
    tunnels, pipes = [tunnel, transfer], [old, new]
    if intakes == 1:
        del design["intakes"]
        tunnels = [tunnel | {"diameter": f"{math.hypot(3, 2)} m"}]
    if penstocks == 1:
        pipes = [new | {"diameter": f"{math.hypot(1.6, 2)} m"}]
    pipes = [pipe | {"after": [each["name"] for each in tunnels]} for pipe in pipes]
    header["after"] = [pipe["name"] for pipe in pipes]
    return design | {"segments": [*tunnels, *pipes, header]}


def review(design):
    """The processor time of one."""
    start = time.process_time()
    found = surgecheck.check(design)
    assert found.verdict in ("pass", "fail"), (found.verdict, found.errors)
    return time.process_time() - start


def measure():
    designs = {
        "one line": plant(1, 1),
        "twin penstocks": plant(1, 2),
        "twin penstocks and two intakes": plant(2, 2),
    }
    review(designs["one line"])  # Compiles the solver.
    laps = [[review(design) for design in designs.values()] for _ in range(3)]
    one, *others = map(min, zip(*laps, strict=True))
    for name, seconds in zip(list(designs)[1:], others, strict=True):
        yield Figure(
            f"Review of {name}, over the like tree's",
            f"{seconds / one:.1f} times ({seconds:.1f} s over {one:.1f} s)",
            f"at most {MOST_TIMES} times",
            seconds <= MOST_TIMES * one,
        )
