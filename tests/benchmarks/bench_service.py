"""What fatigue, governor, blocks, rock and soil add to the review of a plant that has them all."""

import time

import yaml
from harness import ROOT, Figure

import surgecheck

OF_SEGMENTS = ("cover", "slope", "rock_density", "detail_category", "burial")


def without_service(design):
    """The same plant without those keys, and so without its steps of load."""
    bare = {key: part for key, part in design.items() if key not in ("anchors", "duty", "site")}
    return bare | {
        "segments": [
            {k: v for k, v in s.items() if k not in OF_SEGMENTS} for s in bare["segments"]
        ],
        "unit": {key: value for key, value in bare["unit"].items() if key != "governor"},
        "cases": [case for case in bare["cases"] if case["event"] != "load-step"],
    }


def seconds(design):
    """Processor time, which other work on the machine disturbs least."""
    start = time.process_time()
    review = surgecheck.check(design)
    assert review.verdict == "pass" and not review.failures, review
    return time.process_time() - start


def measure():
    design = yaml.safe_load((ROOT / "examples" / "peaking.yaml").read_text())
    laps = [[seconds(side) for side in (without_service(design), design)] for _ in range(6)]
    without, within = map(min, zip(*laps, strict=True))
    yield Figure(
        "The checks of a life in service, in the review of examples/peaking.yaml",
        f"{within / without - 1:+.0%} ({within:.2f} s over {without:.2f} s)",
        "at most 25 %",
        within <= 1.25 * without,
    )
