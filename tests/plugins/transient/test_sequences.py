"""Load cases as sequences of steps."""

import math
import types

import numpy as np
import pytest

import surgecheck
from surgecheck import Q, Step

G = 9.80665
FRANCIS = {
    "type": "francis",
    "speed": "750 rpm",
    "inertia": "1500 kg*m^2",
    "efficiency": 0.9,
    "runaway_speed": 1.8,
    "runaway_flow": 0.7,
}
ORIFICE = {"speed": "750 rpm", "inertia": "1500 kg*m^2", "efficiency": 0.9}
RECORD = [["0 s", 1], ["2 s", 1], ["6 s", 0.3], ["20 s", 0.3], ["25 s", 0.8]]
TRIP = {"at": "0 s", "do": "trip"}


def sequence(*steps, **keys):
    return {"event": "sequence", "steps": list(steps), **keys}


def two_units(**second):
    gate = {"after": "pipe", "flow": "0.4 m^3/s", "closing_time": "6 s", "unit": FRANCIS}
    return [{**gate, "name": "a"}, {**gate, "name": "b", "closing_time": "4 s", **second}]


@pytest.mark.parametrize(
    ("event", "steps"),
    [
        ({"event": "close"}, sequence(TRIP)),
        ({"event": "close", "opening": "worst"}, sequence(TRIP, opening="worst")),
        (
            {"event": "close", "gates": "b", "opening": 0.7, "others": 0.2},
            sequence({**TRIP, "gates": "b"}, start={"a": 0.2, "b": 0.7}),
        ),
        ({"event": "open"}, sequence({"do": "open"}, start=0)),
        ({"event": "sudden-close"}, sequence({**TRIP, "over": "0 s"})),
        ({"event": "runaway", "gates": "a"}, sequence({"do": "runaway", "gates": "a"})),
        ({"event": "history", "opening": RECORD}, sequence({"do": "follow", "opening": RECORD})),
        ({"event": "open-then-close"}, sequence({"do": "open"}, {**TRIP, "at": "worst"}, start=0)),
        ({"event": "close-then-open"}, sequence(TRIP, {"at": "worst", "do": "open"})),
    ],
)
def test_a_released_event_is_its_sequence(simulate, segment, event, steps):
    plant = {"segments": [segment("pipe", 400, friction=0.02)], "gates": two_units()}
    runs = [simulate(case, **plant) for case in (event, steps)]
    for name, where in (("max_head", "pipe"), ("min_head", "pipe"), ("speed_rise", "a")):
        assert runs[0](name, where) == runs[1](name, where)


def test_a_later_step_is_the_same_step(simulate):
    now, later = (simulate(sequence({**TRIP, "at": at}), unit=FRANCIS) for at in ("0 s", "8 s"))
    assert later("gate_surge") == pytest.approx(now("gate_surge"), rel=0.005)
    assert later("speed_rise") == pytest.approx(now("speed_rise"), rel=0.005)


@pytest.mark.parametrize(("start", "to"), [(1.0, 0.6), (1.1, 0.0), (0.5, 0.4)])
def test_a_jump_of_the_stroke_gives_allievis_first_wave(simulate, start, to):
    # H - H0 = a/g (v0 - v), with v = to sqrt(H / H0) at 1 m/s when fully open.
    b = 1000 / G
    root = max(np.roots([300, b * to, -300 - b * start]))
    run = simulate(sequence({**TRIP, "to": to, "over": "0 s"}, start=start, duration="1.5 s"))
    assert run.result("gate_max_head").number == pytest.approx(300 * root**2, rel=1e-6)


def test_an_overload_closes_at_the_laws_first_rate_on_the_curves_last_slope(simulate):
    gate = {
        "closing_law": [["0 s", 1], ["4 s", 0.2], ["10 s", 0]],
        "characteristic": [[0, 0], [0.5, 0.75], [1, 1]],
    }
    run = simulate(sequence(TRIP, start=1.1, duration="12 s"), gate=gate)
    times, flows = run.curve("gate_flow")
    assert flows[0] == pytest.approx(1.05 * math.pi / 4)
    # The seat is reached half a second late, and 0.2 s before that the area is 1 %.
    assert np.interp([10.3, 10.6], times, flows).tolist() == [
        pytest.approx(math.pi / 400, rel=0.05),
        0,
    ]


def test_a_step_takes_over_in_mid_stroke(simulate):
    steps = sequence({"do": "close"}, {"at": "5 s", "do": "open", "to": 0.8, "over": "9 s"})
    rows = [["0 s", 1], ["5 s", 0.5], ["14 s", 0.8]]
    runs = [simulate(case) for case in (steps, {"event": "history", "opening": rows})]
    assert runs[0]("gate_max_head") == pytest.approx(runs[1]("gate_max_head"), abs=0.01)
    assert runs[0]("gate_min_head") == pytest.approx(runs[1]("gate_min_head"), abs=0.01)


def test_an_instant_is_sought_only_within_its_range(simulate):
    def reopened(at):
        return simulate(sequence({**TRIP, "over": "3 s"}, {"at": at, "do": "open", "over": "3 s"}))

    sought = reopened(["6.5 s", "7.5 s"])
    lows = [reopened(f"{at} s")("gate_min_head") for at in (6.5, 6.8, 7.1, 7.5)]
    assert 6.5 <= sought("worst_instant") <= 7.5
    again = reopened(f"{sought('worst_instant')} s")
    assert sought("gate_min_head") < min(lows)
    assert sought("gate_min_head") == pytest.approx(
        again("gate_min_head"), abs=0.01 * sought("gate_surge")
    )


def test_only_a_trip_takes_a_unit_off_the_grid(simulate):
    closed, tripped = (simulate(sequence({"do": do}), unit=ORIFICE) for do in ("close", "trip"))
    assert closed("gate_surge") == pytest.approx(tripped("gate_surge"), rel=1e-3)
    assert closed("speed_rise") == 0 < tripped("speed_rise")


def test_a_partial_rejection_leaves_the_surplus_to_the_rotor(simulate, segment):
    # In a pipe of no length, the surplus falls evenly from half the power to none.
    run = simulate(sequence({**TRIP, "to": 0.5}), [segment("pipe", 2)], unit=ORIFICE)
    work = 0.9 * 1000 * G * math.pi / 4 * 300 * 0.5 * 5 / 2
    rise = math.sqrt(1 + 2 * work / (1500 * (25 * math.pi) ** 2)) - 1
    assert run("speed_rise") == pytest.approx(rise, rel=0.005)


def test_a_record_that_closes_is_a_rejection_unless_it_is_on_load(simulate):
    rows = [["0 s", 1], ["2 s", 1], ["9 s", 0.3]]
    record, tripped, on_load = (
        simulate(case, unit=FRANCIS)
        for case in (
            {"event": "history", "opening": rows},
            sequence({"at": "2 s", "do": "trip", "to": 0.3}),
            {"event": "history", "opening": rows, "on_load": True},
        )
    )
    assert record("speed_rise") == pytest.approx(tripped("speed_rise"), rel=1e-3)
    assert record("speed_rise") > 0.1
    assert on_load("speed_rise") == 0
    assert any("loses the load" in text for text in record.review.notices)
    assert any("stays on the grid" in text for text in on_load.review.notices)


@pytest.mark.parametrize("noise", [0.004, 0.03])
def test_the_noise_of_a_record_neither_trips_a_unit_nor_reloads_it(simulate, noise):
    times = np.arange(0, 40, 0.1)
    clean = np.interp(times, [0, 20, 28], [0.95, 0.95, 0.05])
    ripple = np.random.default_rng(1).uniform(-1, 1, len(times))
    noisy = clean + ripple * np.where((times > 21) & (times < 27), noise, 0.004)
    rises = [
        simulate(
            {
                "event": "history",
                "opening": [[f"{t:.1f} s", y] for t, y in zip(times, ys.tolist(), strict=True)],
            },
            unit=ORIFICE,
        )("speed_rise")
        for ys in (clean, noisy)
    ]
    assert rises[1] == pytest.approx(rises[0], rel=0.1)


def test_a_stuck_gate_is_judged_as_a_runaway_and_the_other_as_a_trip(simulate):
    gates = [{**g, "unit": {**FRANCIS, "max_speed_rise": "5 %"}} for g in two_units()]
    run = simulate(sequence(TRIP, {"do": "runaway", "gates": "a"}), gates=gates)
    found = {f.where: f.status for f in run.review.findings if f.rule == "guaranteed-speed-rise"}
    assert found == {"a": "not_applicable", "b": "fail"}
    assert run("speed_rise", "a") > 0.75


def test_a_speed_that_was_not_computed_is_unknown(simulate):
    run = simulate(sequence(TRIP, {"do": "runaway", "gates": "b"}), gates=two_units(unit=ORIFICE))
    assert run("speed_rise", "a") > 0
    assert "`type`" in run.reason("speed_rise", "b")
    assert "`type`" in run.reason("speed_rise")


@pytest.mark.parametrize(
    ("steps", "said"),
    [
        ([TRIP, {"at": "2 s", "do": "open", "to": 0.3}], "at 2 s it stands at 80 %"),
        ([{"do": "shut", "devices": "tank"}], "'tank' has no law to shut by"),
        ([{"do": "fail", "devices": "tank"}], "'tank' has no bypass to fail"),
    ],
)
def test_a_step_that_nothing_would_obey_is_refused(design, steps, said):
    tank = {"type": "chimney", "name": "tank", "after": "pipe", "diameter": "3 m"}
    (error,) = surgecheck.check(design(sequence(*steps), devices=[tank])).errors
    assert said in error.cause
    assert "steps" in error.place.detail


def test_devices_shut_and_fail_as_in_their_standard_cases(line):
    upper = {**line["segments"][0], "name": "upper", "length": "100 m", "end_elevation": "250 m"}
    line["segments"].insert(0, upper)
    line["devices"] = [
        {"type": "guard_valve", "name": "guard", "after": "upper", "closing_time": "20 s"},
        {
            "type": "bypass",
            "name": "relief",
            "after": "pipe",
            "flow": "2 m^3/s",
            "closing_time": "40 s",
        },
    ]
    fails = {"do": "fail", "devices": "relief"}
    line["cases"] = [
        {"name": "shuts", **sequence({"do": "shut", "devices": "guard"})},
        {"name": "fails", **sequence(TRIP, fails, opening="worst")},
        {"name": "on the grid", **sequence({"do": "close"})},
        {"name": "sticks", **sequence(TRIP, {**fails, "at": "5 s"})},
    ]
    review = surgecheck.check(line)

    def head(case, where="pipe"):
        return review.results.find("transient.max_head", where, case).number

    assert head("shuts", "upper") == head("guard-closure", "upper")
    assert head("fails") == head("bypass-fails")
    assert head("on the grid") == pytest.approx(head("full-closure"), abs=0.01)
    assert head("full-closure") + 5 < head("sticks")


def _with_event(steps):
    @surgecheck.hookimpl
    def surgecheck_events():
        keys = {"pause": {"quantity": "time", "minimum": 0}}
        yield surgecheck.EventType(name="two-stage", meaning="A test", keys=keys, steps=steps)

    plugin = types.ModuleType("stages")
    plugin.surgecheck_events = surgecheck_events
    return surgecheck.Host(plugins=[plugin])


def test_a_plugin_adds_an_event(design, simulate):
    def steps(design, case):
        yield Step(do="close", to=0.5, over=Q(1, "s"))
        yield Step(do="close", at=case.extra["pause"])

    host = _with_event(steps)
    review = surgecheck.check(design({"event": "two-stage", "pause": "4 s"}), host=host)
    typed = simulate(
        sequence({"do": "close", "to": 0.5, "over": "1 s"}, {"at": "4 s", "do": "close"})
    )
    assert review.results.find("transient.gate_surge", None, "case").number == typed("gate_surge")
    (error,) = surgecheck.check(design({"event": "close", "pause": "4 s"}), host=host).errors
    assert "takes no `pause`" in error.cause


@pytest.mark.parametrize("steps", [[], [Step(do="trip", gates=("nowhere",))], [Step(do="slam")]])
def test_an_event_without_sound_steps_gives_no_pass(line, steps):
    line |= {"standard_cases": False, "cases": [{"name": "odd", "event": "two-stage"}]}
    review = surgecheck.check(line, host=_with_event(lambda design, case: steps))
    assert review.verdict == "incomplete"
    assert "'stages'" in review.failures[0]
    assert review.results.find("transient.gate_surge", None, "odd") is None
