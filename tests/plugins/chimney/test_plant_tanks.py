import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import surgecheck
from surgecheck import Q
from surgecheck_plugins.chimney import formulas

G, TUNNEL = 9.80665, math.pi / 4 * 5.5**2
TANK = {"type": "chimney", "name": "tail", "after": "draft tube 1", "diameter": "12 m"}


def thoma(results, length, bore, factor):
    """Thoma's area in its usual form, l·A·v²/(2g·h·H), in which the flow cancels."""
    return (
        length
        * math.pi
        / 4
        * bore**2
        / (factor * length / bore)
        / (results.find("steady.net_head").number)
    )


def test_thomas_area_on_both_sides_of_the_gates(unsimulated, tailrace):
    tailrace["devices"].append(TANK)
    results = unsimulated(tailrace)
    for name, column in (("surge tank", (2000, 5, 0.015)), ("tail", (400, 5.5, 0.016))):
        found = results.find("chimney.thoma_area", name)
        assert (found.number, found.valid) == (pytest.approx(thoma(results, *column)), True)


def test_two_like_tanks_that_feed_each_other_need_twice_thomas_area(unsimulated, tailrace):
    tailrace["segments"][-1].update(length="2000 m", diameter="5 m", friction_factor=0.015)
    tailrace["devices"] = [tailrace["devices"][0], dict(TANK)]
    for tank in tailrace["devices"]:
        tank["diameter"] = "7 m"
    results = unsimulated(tailrace)
    for name in ("surge tank", "tail"):
        needed = results.find("chimney.thoma_area", name)
        assert needed.valid and needed.number > results.find("chimney.area", name).number
        # The formula leaves out the penstock's loss and inertia.
        assert needed.number == pytest.approx(2 * thoma(results, 2000, 5, 0.015), rel=0.05)


def test_twin_tunnels_need_the_area_of_one_that_is_as_large_and_loses_as_much(
    unsimulated, tailrace
):
    tunnel = tailrace["segments"][0]
    tunnel.update(diameter=f"{5 / math.sqrt(2)} m", friction_factor=0.015 / math.sqrt(2))
    tailrace["segments"][1]["after"] = [tunnel["name"], "twin"]
    tailrace["segments"].append(tunnel | {"name": "twin", "after": "intake"})
    results = unsimulated(tailrace)
    needed = results.find("chimney.thoma_area", "surge tank")
    assert needed.number == pytest.approx(thoma(results, 2000, 5, 0.015), rel=0.05)


def test_two_tanks_in_a_row_against_rigid_columns(unsimulated):
    lengths, areas, section, flow = (3000, 600), np.array([30.0, 12.0]), math.pi / 4 * 3**2, 20
    pipe = {"diameter": "3 m", "end_elevation": "0 m", "friction_factor": 0.02}
    results = unsimulated(
        {
            "reservoir": {"level": "100 m"},
            "intake": {"elevation": "0 m"},
            "segments": [
                {"name": f"tunnel {n}", "length": f"{length} m", "wave_speed": "1000 m/s", **pipe}
                for n, length in enumerate(lengths)
            ],
            "devices": [
                {"type": "chimney", "name": f"tank {n}", "after": f"tunnel {n}"}
                | {"areas": [["0 m", "3000 m^2"], ["80 m", "3000 m^2"], ["80 m", f"{area} m^2"]]}
                for n, area in enumerate(areas)
            ],
            "gate": {"flow": f"{flow} m^3/s", "closing_time": "9 s"},
            "standard_cases": False,
        }
    )
    inertia = np.array(lengths) / (G * section)
    loss = 0.02 * np.array(lengths) / 3 * (flow / section) ** 2 / (2 * G)

    def growth(factor):
        """Of the flows in the two tunnels and the levels in the two tanks."""
        (r1, r2), drawn = 2 * loss / flow, flow / (100 - loss.sum())
        rates = np.array([[-r1, 0, -1, 0], [0, -r2, 1, -1], [1, -1, 0, 0], [0, 1, 0, drawn]])
        return np.linalg.eigvals(rates / np.append(inertia, factor * areas)[:, None]).real.max()

    factor = results.find("chimney.thoma_area", "tank 1").number / areas[1]
    assert growth(0.98 * factor) > 0 > growth(1.02 * factor)


@pytest.mark.parametrize("areas", [(40, 40), (70, 70), (35, 300), (24, 300)])
def test_the_joint_swing_against_rigid_columns_at_constant_power(areas):
    inertance, flow, loss, head = 100, 44, 1.5, 230

    def rates(_, state):
        upper, lower, fed, drained = state
        drawn, friction = flow * head / (head + upper - lower), loss / flow**2
        return [
            (fed - drawn) / areas[0],
            (drawn - drained) / areas[1],
            G / inertance * (loss - upper - friction * fed**2),
            G / inertance * (loss + lower - friction * drained**2),
        ]

    times = np.linspace(0, 6000, 3000)
    level = abs(
        solve_ivp(rates, (0, 6000), [1e-4, 0, flow, flow], t_eval=times, rtol=1e-9, atol=1e-11).y[0]
    )
    least = inertance * flow**2 / (2 * G * loss * head)
    tanks = [
        (Q(2 * math.pi * math.sqrt(area * inertance / G), "s"), least / area, 2 * loss / head)
        for area in areas
    ]
    assert formulas.swings_die_out(tanks) == (level[-500:].max() < level[500:1000].max())


def test_a_tailrace_tank_swings_about_the_tailwater(tailrace):
    tailrace["segments"][-1]["friction_factor"] = 0
    tailrace["devices"] = [{**TANK, "friction_factor": 0}]
    tailrace["cases"] = [{"name": "trip", "event": "close", "duration": "120 s"}]
    for gate in tailrace["gates"]:
        gate["closing_time"] = "4 s"
    tailrace["simulation"] = {"time_step": "0.01 s"}
    review, area = surgecheck.check(tailrace), math.pi * 36
    swing = 44 * math.sqrt(400 / (G * TUNNEL * area))
    assert 22 - review.value("chimney.min_level", "tail", "trip").m == pytest.approx(
        swing, rel=0.02
    )
    (period,) = review.results.comparisons
    assert period.formula.number == pytest.approx(2 * math.pi * math.sqrt(area * 400 / TUNNEL / G))
    assert abs(period.gap) < 0.02


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"top": "22.1 m"}, "steady level at full flow"),
        ({"after": "tailrace"}, "stands in the tailwater"),
        ({"floor": "-5 m"}, "under its foot"),
        ({"floor": "40 m", "top": "40 m"}, "over its rim"),
    ],
)
def test_an_impossible_tailrace_tank_is_refused(tailrace, keys, cause):
    tailrace["devices"] = [TANK | keys]
    with pytest.raises(surgecheck.InputError, match=cause):
        surgecheck.load_design(tailrace)


def test_a_tank_reopens_at_the_lowest_tailwater_too(tailrace):
    tailrace.update(standard_cases=True, tailwater={"level": "22 m", "min_level": "19 m"})
    cases = [c for c in surgecheck.load_design(tailrace).cases if c.event == "close-then-open"]
    assert [case.tailwater for case in cases] == [None, Q("19 m")]


@pytest.mark.parametrize(("floor", "status"), [("230 m", "pass"), ("258 m", "fail")])
def test_a_tank_drains_at_its_floor(tailrace, floor, status):
    tailrace["devices"][0]["floor"] = floor
    tailrace["cases"] = [{"name": "start", "event": "open", "duration": "60 s"}]
    findings = surgecheck.check(tailrace).findings
    assert {f.status for f in findings if f.rule == "chimney-drain" and f.case} == {status}


def test_a_vessel_behind_the_gates_rests_under_the_tailwater(tailrace):
    vessel = {"type": "air_vessel", "name": "vessel", "after": "draft tube 1"}
    tailrace["devices"] = [vessel | {"air_volume": "500 m^3", "volume": "900 m^3"}]
    tailrace["cases"] = [{"name": "still", "event": "hold", "opening": 0, "duration": "2 s"}]
    review = surgecheck.check(tailrace)
    assert review.value("air_vessel.water_left", "vessel", "still").m == pytest.approx(4 / 9)
    surge = review.results.find("air_vessel.unthrottled_surge", "vessel")
    assert surge.working.inputs["y_0"].m == pytest.approx(26 + 101.325 / G) and not surge.valid
