"""The package of designs that are no tree: loops, further intakes, stubs and pumps."""

import pytest

import surgecheck
from surgecheck.renderers.plots.plant_layout import laid_out


def pipe(name, after=None, end=0, **keys):
    wall = {"length": "200 m", "diameter": "1 m", "material": "S355", "thickness": "14 mm"}
    return {"name": name, "end_elevation": f"{end} m", **wall, **keys} | (
        {"after": after} if after else {}
    )


def pump(name, after):
    rating = {"flow": "0.5 m^3/s", "head": "95 m", "speed": "1000 rpm", "efficiency": "85 %"}
    return {"name": name, "inertia": "90 kg*m^2", **rating} | ({"after": after} if after else {})


LEVELS = {"reservoir": {"level": "100 m"}, "intake": {"elevation": "80 m"}}
TWINS = LEVELS | {
    "intakes": [{"name": "weir", "level": "100 m", "elevation": "82 m"}],
    "segments": [
        pipe("headrace", end=70),
        pipe("transfer", "weir", 70),
        pipe("old", ["headrace", "transfer"]),
        pipe("new", ["headrace", "transfer"], length="220 m", thickness="2 mm"),
        pipe("adit", ["headrace", "transfer"], 70, dead_end=True),
        pipe("header", ["old", "new"]),
    ],
    "gates": [{"name": "unit", "after": "header", "flow": "2 m^3/s", "closing_time": "10 s"}],
    "devices": [{"type": "chimney", "name": "tank", "after": "transfer", "diameter": "4 m"}],
}
PUMPS = LEVELS | {
    "tailwater": {"level": "10 m"},
    "segments": [pipe("main"), pipe("riser 1"), pipe("riser 2", "main", thickness="2 mm")],
    "pumps": [pump("pump 1", "riser 1"), pump("pump 2", "riser 2")],
}
RISING = LEVELS | {
    "rising_main": True,
    "intake": {"elevation": "5 m"},
    "tailwater": {"level": "10 m"},
    "segments": [pipe("foot", end=20), pipe("hill", end=80)],
    "pumps": [pump("pump", None)],
}


@pytest.mark.parametrize(
    ("design", "named", "profile"),
    [
        (TWINS, ["Reservoir", "weir", "adit", "unit", "tank"], "Profile through new"),
        (PUMPS, ["Reservoir", "pump 1", "pump 2"], "Profile through pump 2"),
        (RISING, ["Tailwater", "pump", "hill", "Reservoir"], "Profile"),
    ],
    ids=["twins", "pumps", "rising"],
)
def test_every_part_is_drawn_and_the_governing_one_has_a_profile(
    design, named, profile, report_of, figures
):
    review = surgecheck.check(design, host=surgecheck.Host(disabled=["transient"]))
    assert review.errors == ()
    found = figures(report_of(review))
    assert all(f">{name}" in found["The plant"]["svg"] for name in named)
    assert found[profile]["leads"]
    runs = laid_out(review.design)
    cells = [(run.row, column) for run in runs for column in range(run.start, run.end)]
    assert len(cells) == len(set(cells))
    assert all(feeder.end == run.start for run in runs for feeder in run.feeders)
