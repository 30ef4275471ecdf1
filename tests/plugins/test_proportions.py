"""Inputs held against each other. None of this needs the solver."""

import math
import random
from pathlib import Path

import pytest

import surgecheck
from surgecheck import Place
from surgecheck_plugins.turbine.tables.headings import FLOW, OPENING, SPEED, TORQUE
from surgecheck_plugins.turbine.tables.points import Point
from surgecheck_plugins.turbine.tables.stray_cells import stray_cells

HOST = surgecheck.Host(disabled=["transient"])
PLANT = Path(__file__).parent.parent / "faults" / "unit-slips.yaml"
PIPE = "segments.penstock"
PLASTIC = {f"{PIPE}.material": "PE100", f"{PIPE}.thickness": "200 mm"}


def device(type, **keys):
    return {"devices": [{"type": type, "name": "it", "after": "penstock", **keys}]}


def outlandish(changes, status="fail"):
    review = surgecheck.check(PLANT, overrides=changes, host=HOST)
    assert not review.errors
    return {f.where for f in review.findings if "outlandish" in f.rule and f.status == status}


def test_a_sound_plant_has_none():
    assert outlandish({}) == set()


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"unit.speed": "600 rad/s"}, "unit.speed"),
        ({"unit.speed": "10 rpm"}, "unit.speed"),
        ({"unit.inertia": "40 kg*m^2"}, "unit.inertia"),
        ({"unit.power": "16 MW"}, "unit.power"),
        ({"unit.max_runaway_speed": "100 Hz"}, "unit.max_runaway_speed"),
        ({"unit.max_inlet_pressure": "28 MPa"}, "unit.max_inlet_pressure"),
        ({"gate.closing_time": "10 min"}, "gate.closing_time"),
        ({"gate.opening_time": "30 min"}, "gate.opening_time"),
        ({"unit": None, "gate.flow": "12 L/s"}, "gate.flow"),
        ({"unit": None, "gate.flow": "12 ft^3/s"}, "gate.flow"),
        ({f"{PIPE}.thickness": "26 cm"}, f"{PIPE}.thickness"),
        ({f"{PIPE}.roughness": "0.05 m"}, f"{PIPE}.roughness"),
        ({f"{PIPE}.material": {"name": "S355", "modulus": "210 MPa"}}, f"{PIPE}.material.modulus"),
        ({f"{PIPE}.corrosion_allowance": "0.002 mm"}, f"{PIPE}.corrosion_allowance"),
        ({f"{PIPE}.wave_speed": "1000 ft/s"}, "penstock"),
        (PLASTIC | {f"{PIPE}.pressure_rating": "10 MPa"}, f"{PIPE}.pressure_rating"),
        ({"unit": None, "site.gravity": "9.81 ft/s^2"}, "site.gravity"),
        ({"intake.vent_diameter": "400 cm"}, "intake.vent_diameter"),
        (device("air_vessel", air_volume="20 L", volume="50 m^3"), "devices.it.volume"),
        (device("trapped_air", air_volume="500 m^3"), "devices.it.air_volume"),
        (device("chimney", diameter="5 m", top="340 km"), "devices.it.top"),
    ],
    ids=str,
)
def test_a_slip_fails_and_is_named(changes, path):
    assert path in outlandish(changes)


@pytest.mark.parametrize("rule", ["outlandish-input", "plausible-input"])
def test_a_waiver_covers_its_input_alone(rule):
    waiver = {"rule": rule, "where": "gate.opening_time", "reason": "By hand"}
    changes = {"gate.opening_time": "2 h", "gate.closing_time": "10 min", "waivers": [waiver]}
    assert outlandish(changes, "waived") == {"gate.opening_time"}
    assert outlandish(changes) == {"gate.closing_time"}


@pytest.mark.parametrize("changes", [{"unit.power": "40 MW"}, {"gate.flow": "12 L/s"}])
def test_more_power_than_the_water_has_is_refused(changes):
    (fault,) = surgecheck.check(PLANT, overrides=changes, host=HOST).errors
    assert "an efficiency of" in fault.cause


def table(rng, scatter):
    """A runner whose flow and torque fall with its speed, as a model test would scatter them."""
    by_opening = {}
    for opening in (0.2, 0.4, 0.6, 0.8, 1.0):
        for speed in range(30, 140, 10):
            flow = opening * 0.3 * math.sqrt(1.05 - (speed / 135) ** 3)
            torque = 2400 * flow * (1 - speed / (85 + 20 * opening))
            noisy = {
                FLOW: flow + rng.gauss(0, 0.3 * scatter),
                TORQUE: torque + rng.gauss(0, 600 * scatter),
            }
            place = Place("table", int(100 * opening), speed)
            by_opening.setdefault(opening, []).append(
                Point({OPENING: opening, SPEED: speed, **noisy}, place)
            )
    return by_opening


@pytest.mark.parametrize("seed", range(5))
def test_the_scatter_of_a_model_test_is_no_stray(seed):
    assert list(stray_cells(table(random.Random(seed), 0.01))) == []


@pytest.mark.parametrize("name", [FLOW, TORQUE, SPEED])
@pytest.mark.parametrize("factor", [-1, 10])
def test_any_large_cell_that_slips_is_named_alone(name, factor):
    sound = table(random.Random(0), 0)
    most = max(point.values[name] for curve in sound.values() for point in curve)
    for opening, curve in sound.items():
        for index, point in enumerate(curve):
            inner = 0 < index < len(curve) - 1
            if abs(point.values[name]) > 0.15 * most and (inner or name != SPEED):
                wrong = Point(point.values | {name: factor * point.values[name]}, point.place)
                slipped = sound | {opening: [*curve[:index], wrong, *curve[index + 1 :]]}
                assert {fault.place for fault in stray_cells(slipped)} == {point.place}


def test_the_water_that_runs_between_two_intakes_hides_no_slip_of_a_flow(line):
    pipe = line["segments"][0] | {"end_elevation": "270 m"}
    line["intakes"] = [{"name": "weir", "level": "299 m", "elevation": "280 m"}]
    line["segments"] = [
        pipe | {"name": "tunnel"},
        pipe | {"name": "transfer", "after": "weir"},
        pipe | {"after": ["tunnel", "transfer"], "end_elevation": "0 m"},
    ]
    review = surgecheck.check(line, overrides={"gate.flow": "2 L/s"}, host=HOST)
    assert [fault.path for fault in review.results.outlandish] == ["gate.flow"]
