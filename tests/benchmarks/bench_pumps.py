"""What a review costs with pumps, over that of the same tree with gates in their place."""

import time

import yaml
from harness import ROOT, Figure

import surgecheck

PLANTS = ROOT / "tests" / "cases" / "plants"


def with_gates(design):
    gates = [
        {"name": pump["name"], "after": pump["after"], "flow": pump["flow"], "closing_time": "12 s"}
        for pump in design["pumps"]
    ]
    return {key: part for key, part in design.items() if key != "pumps"} | {"gates": gates}


def seconds(design):
    """Processor time, which other work on the machine disturbs least."""
    start = time.process_time()
    review = surgecheck.check(design)
    assert not (review.errors or review.failures), review
    return time.process_time() - start


def measure():
    design = yaml.safe_load((PLANTS / "pumps.yaml").read_text())
    design |= {"standard_cases": True, "cases": []}
    for pump in design["pumps"]:
        pump["curves"] = {"file": str(PLANTS / "pump-curves.csv")}
        pump.setdefault("valve", design["pumps"][1]["valve"])
    guessed = [
        {key: value for key, value in pump.items() if key not in ("curves", "inertia")}
        for pump in design["pumps"]
    ]
    sides = with_gates(design), design, design | {"pumps": guessed}
    gates, *pumps = map(min, zip(*([*map(seconds, sides)] for _ in range(2)), strict=True))
    for what, own in zip(("known", "estimated"), pumps, strict=True):
        yield Figure(
            f"The standard review of two pumps with {what} curves and inertia, over two gates'",
            f"{own / gates:.2f} ({own:.2f} s over {gates:.2f} s)",
            "at most 2",
            own <= 2 * gates,
        )
