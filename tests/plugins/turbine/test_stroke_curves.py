import itertools
from pathlib import Path

import pytest

import surgecheck
from surgecheck import Default
from surgecheck.design.keys.input_values import understood
from surgecheck.testing import build_design
from surgecheck_plugins.turbine import other_curves, typical_curve

FAULTS = Path(__file__).parents[2] / "faults"
TYPES = ("needle", "butterfly", "ball", "gate", "globe", "guide-vanes")


@pytest.mark.parametrize("type", TYPES)
def test_a_type_picks_a_curve_that_is_steeper_than_an_even_one(type):
    design = build_design({"gate.type": type})
    assert design.gate.characteristic == typical_curve(type)
    (listed,) = (each for each in understood(design) if "characteristic" in each.path)
    assert f"typical {type} curve" in listed.assumed
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in itertools.pairwise(typical_curve(type))]
    assert max(slopes) > 1.25


def test_a_given_curve_stands():
    gate = {"flow": "1 m^3/s", "closing_time": "9 s", "type": "ball"}
    design = build_design(gate=gate | {"characteristic": [[0, 0], [1, 1]]})
    assert design.gate.characteristic == ((0, 0), (1, 1))
    assert "gate.characteristic" not in design.assumed


def test_a_listed_gate_gets_its_curve_whatever_its_name():
    gate = {"name": "no. 1", "after": "pipe", "flow": "1 m^3/s", "closing_time": "9 s"}
    design = build_design(gates=[gate | {"type": "globe"}])
    assert design.gate.characteristic == typical_curve("globe")
    assert "gates.no. 1.characteristic" in design.assumed


@pytest.mark.parametrize(("changes", "noticed"), [({}, True), ({"gate.type": "needle"}, False)])
def test_an_even_area_is_the_first_notice(changes, noticed):
    host = surgecheck.Host(disabled=["transient"])
    notices = host.review(build_design(changes, host=host), (), strict=False).notices
    assert any("assumed to fall evenly" in notice for notice in notices[:1]) == noticed


def test_a_plugin_with_a_falling_curve_fails(tmp_path):
    plugin = tmp_path / "falling.py"
    rows = Default("gate.characteristic", ((0, 1), (1, 0)), "ours")
    plugin.write_text(
        "from surgecheck import Default, hookimpl\n"
        f"@hookimpl\ndef surgecheck_defaults():\n    return [{rows!r}]\n"
    )
    design = build_design(host=surgecheck.Host([plugin]))
    assert "does not rise" in design.failed["falling"]
    assert design.gate.characteristic is None


CASES = [
    {"name": "full", "event": "close"},
    {"name": "worst", "event": "close", "opening": "worst"},
]


def rises(**gate):
    overrides = {f"gate.{key}": value for key, value in gate.items()}
    overrides |= {"standard_cases": False, "cases": CASES}
    review = surgecheck.check(FAULTS / "butterfly.yaml", overrides=overrides)
    heads = (review.value("transient.gate_max_head", case=case["name"]) for case in CASES)
    return [surgecheck.magnitude(head, "m") - 200 for head in heads]


def test_a_typical_butterfly_covers_makers_valves():
    """These gave rises of 35 to 38 m at worst, and butterfly-cv.yaml 29.05 m from full flow."""
    full, worst = rises()
    assert 29.05 < full < worst
    assert 38 < worst < 1.2 * 38


@pytest.mark.parametrize("type", ["ball", "gate", "globe"])
def test_the_envelope_is_that_of_the_curves_alone(type):
    alone = [rises(characteristic=rows) for rows in (typical_curve(type), *other_curves(type))]
    assert rises(type=type) == pytest.approx(list(map(max, *alone)), rel=0.005)
