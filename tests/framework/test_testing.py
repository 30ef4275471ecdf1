"""The test kit catches what it promises to, and the built-in plugins pass it."""

import itertools
import math
import types

import pytest

import surgecheck
from surgecheck import Q, ResultSpec, calculation
from surgecheck.testing import assert_close, assert_conforms, build_design

COUNT = itertools.count(1)


def host_giving(value):
    spec = ResultSpec(id="trial.x", unit="m", scope="design", meaning="A trial")
    step = calculation(gives=[spec])(lambda context: value(context.design, context.give))
    module = types.ModuleType("trial")
    module.surgecheck_calculations = surgecheck.hookimpl(lambda: [step])
    return surgecheck.Host([module])


@pytest.mark.parametrize(
    ("value", "complaint"),
    [
        (lambda design, give: give("trial.x", design.gate.closing_time), "declared as m"),
        (lambda design, give: give("trial.x", Q(math.inf, "m")), "not finite"),
        (lambda design, give: give("trial.x", Q(next(COUNT), "m")), "on a second run"),
        (lambda design, give: give("trial.x", Q(design.reservoir.level.m, "m")), "in US units"),
        (lambda design, give: None, "no design gave trial.x"),
    ],
)
def test_conformance_catches(value, complaint):
    with pytest.raises(AssertionError, match=complaint):
        assert_conforms("trial", host=host_giving(value))


def test_assert_close_minds_size_and_dimension():
    assert_close(Q("20 degC"), "68.1 degF", within="0.2 degF")
    for wrong in (Q("1.01 m"), Q("1 s"), Q(math.nan, "m"), 1.0):
        with pytest.raises(AssertionError):
            assert_close(wrong, "100 cm", rel=0.005)


UNIT = {"speed": "600 rpm", "inertia": "4000 kg*m^2", "efficiency": 0.9}
TRIP = {"standard_cases": False, "cases": [{"name": "trip", "event": "close"}]}
WALLS = {"segments.*.material": "S355", "segments.*.thickness": "10 mm"}
RINGS = {"spacing": "2 m", "height": "100 mm", "thickness": "12 mm"}
LINING = {"rock_modulus": "15 GPa", "concrete_thickness": "0.5 m", "groundwater_level": "300 m"}
TAP = {"type": "tap", "name": "tap", "after": "penstock"}
BLOCK = dict.fromkeys(("length", "width", "height"), "12 m") | {"axis_height": "2 m"}
RANGE = {
    f"segments.*.{key}": {"friction_factor": f} for key, f in (("smooth", 0.01), ("rough", 0.02))
}
STUCK = {
    "name": "stuck",
    "event": "sequence",
    "duration": "2 s",
    "steps": [{"at": "0 s", "do": "runaway"}],
}
# Files with their changes, and the plugins whose results they bring out.
DESIGNS = [
    ("tests/cases/surge-tank", {}, "chimney transient steady"),
    ("tests/cases/sparre-1904-tube", {}, "chimney transient"),
    ("tests/cases/sparre-1905-narrow", {}, "chimney transient"),
    (
        "tests/cases/sparre-1911-vessel-1",
        {"devices.vessel.volume": "40 m^3", "devices.vessel.diameter": "3 m"},
        "air_vessel transient",
    ),
    (
        "tests/cases/sparre-1911-pocket",
        WALLS | {"segments.upper.end_elevation": "20 m", "devices.pocket.air_volume": None},
        "trapped_air transient",
    ),
    (
        "tests/cases/plants/draft-tube",
        WALLS | {"devices": [TAP], "segments.*.span": "8 m", "segments.*.stiffeners": RINGS},
        "steady closure wave_speed transient turbine wall anchors",
    ),
    ("tests/cases/plants/two-units", WALLS | {"segments.*.lining": LINING}, "liner anchors wall"),
    ("examples/survey", TRIP | {"segments.defaults.temperature_change": "30 K"}, "wall anchors"),
    ("examples/francis", TRIP, "turbine"),
    ("examples/guard-valve", {}, "valves anchors"),
    ("examples/bypass", TRIP, "valves"),
    (
        "tests/cases/plants/pumps",
        {"pumps.pump 1.check_valve": True, "pumps.pump 1.inertia": None},
        "pump",
    ),
    ("tests/cases/plants/governor", RANGE | {"cases": [STUCK]}, "governor steady transient"),
    (
        "tests/cases/plants/fatigue",
        {
            "segments.pipe.burial": {"cover": "2 m", "soil_modulus": "7 MPa"},
            "anchors": [{"after": "pipe", "bearing_pressure": "1 MPa", **BLOCK}],
        },
        "fatigue burial anchors",
    ),
    (
        "tests/cases/plants/fatigue",
        {"segments.pipe.material": "PE100", "segments.pipe.pressure_rating": "PN25"},
        "fatigue",
    ),
    (
        "tests/cases/plants/governor",
        {"segments.penstock.material": "rock", "segments.penstock.cover": "50 m"},
        "rock",
    ),
]


@pytest.mark.parametrize("plugin", sorted(surgecheck.Host().plugins))
def test_built_in_plugins_conform(plugin, cases):
    designs = [
        surgecheck.load_design(cases.parents[1] / f"{name}.yaml", overrides=changes)
        for name, changes, plugins in DESIGNS
        if plugin in plugins.split()
    ]
    assert_conforms(plugin, [build_design(unit=UNIT), *designs])
