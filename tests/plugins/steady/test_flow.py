import math

import numpy as np
import pytest

import surgecheck
from surgecheck import InputError, Q
from surgecheck.testing import assert_close, assert_conforms, build_design
from surgecheck_plugins.steady import darcy_factor

HOST = surgecheck.Host(disabled=["transient"])
G = 9.80665


def design_of(*segments, changes=None):
    """Level pipes of 1000 m by 1 m, at 2 m/s."""
    rows = [
        {"name": f"s{i}", "length": "1000 m", "diameter": "1 m", "end_elevation": "0 m"} | keys
        for i, keys in enumerate(segments)
    ]
    return build_design(changes, segments=rows, host=HOST)


def results_of(*segments, changes=None):
    return HOST.review(design_of(*segments, changes=changes), (), strict=False).results


def test_the_factor_solves_colebrooks_equation():
    random = np.random.default_rng(0)
    for reynolds, relative in 10 ** random.uniform([3.4, -7], [9, -0.5], (100, 2)):
        f = darcy_factor(
            Q("1 m"),
            Q(reynolds, "um/s"),
            Q("1e-6 m^2/s"),
            Q(G, "m/s^2"),
            roughness=Q(relative, "m"),
        )
        right = -2 * math.log10(relative / 3.7 + 2.51 / (reynolds * math.sqrt(f)))
        assert 1 / math.sqrt(f) == pytest.approx(right)


def test_laminar_flow_loses_poiseuilles_head():
    results = results_of({"roughness": "1 mm"}, changes={"water.viscosity": "2e-3 m^2/s"})
    assert results.find("steady.head_loss").number == pytest.approx(32 * 2e-3 * 1000 * 2 / G)


def test_each_law_loses_what_its_own_formula_says():
    results = results_of(
        {"manning": 0.013},
        {"hazen_williams": 120},
        {"friction_factor": 0.02, "loss_coefficient": 1.5},
    )
    ends = [300, *(results.find("steady.end_head", f"s{i}").number for i in range(3))]
    manning, hazen_williams, darcy = -np.diff(ends)
    assert manning == pytest.approx(1000 * (2 * 0.013 / 0.25 ** (2 / 3)) ** 2)
    slope = (2 / (0.849 * 120 * 0.25**0.63)) ** (1 / 0.54)
    assert hazen_williams == pytest.approx(1000 * slope, rel=0.002)
    assert darcy == pytest.approx(21.5 * 4 / (2 * G))
    assert results.find("steady.friction_factor", "s2").number == 0.02
    assert results.find("steady.net_head").number == pytest.approx(ends[-1])
    (line,) = (curve for curve in results.curves if curve.spec.id == "steady.grade_line")
    assert list(line.xs) == [0, 1000, 2000, 3000]
    assert list(line.ys) == ends


@pytest.mark.parametrize("keys", [{"manning": 0.013}, {"hazen_williams": 120}])
def test_the_public_factor_is_the_same_in_feet(keys):
    results = results_of(keys)
    metric = (Q("1 m"), Q("2 m/s"), Q("1e-6 m^2/s"), Q(G, "m/s^2"))
    us = (q.to(unit) for q, unit in zip(metric, ("in", "ft/s", "ft^2/s", "ft/s^2"), strict=True))
    assert darcy_factor(*us, **keys) == pytest.approx(
        results.find("steady.friction_factor", "s0").number
    )


def test_heads_and_inertia():
    results = results_of(
        {"friction_factor": 0, "end_elevation": "40 m"},
        {"friction_factor": 0, "diameter": "0.5 m", "length": "250 m"},
        changes={"gate.tailwater": "50 m", "reservoir.min_level": "280 m"},
    )
    assert_close(results.value("steady.gross_head"), "250 m")
    assert_close(results.value("steady.length"), "1250 m")
    assert_close(results.value("steady.momentum"), "4000 m^2/s")
    assert_close(results.value("steady.water_starting_time"), Q(4000 / (G * 250), "s"))
    assert_close(results.value("steady.still_pressure_head", "s0"), "239.5 m")
    assert_close(results.value("steady.still_pressure_head", "s1"), "239.75 m")


def test_a_blasted_tunnel_is_judged_with_a_note():
    result = results_of({"roughness": "80 mm"}).find("steady.friction_factor", "s0")
    assert result.valid
    assert "extrapolated" in result.note


@pytest.mark.parametrize(
    ("keys", "changes", "words"),
    [
        ({"friction_factor": 0.02}, {"gate.flow": "20 m^3/s"}, "passes about 13.5 m³/s"),
        ({"friction_factor": 0.02, "loss_coefficient": 2000}, {}, "cannot drive"),
        ({"roughness": "0.5 m"}, {}, "fills the bore"),
        ({"friction_factor": 0}, {"water.vapour_pressure": "120 kPa"}, "would boil"),
    ],
)
def test_impossible_flows_are_refused(keys, changes, words):
    with pytest.raises(InputError, match=words):
        design_of(keys, changes=changes)


def test_a_siphon_may_rise_as_far_as_the_atmosphere_lifts():
    def over_a_ridge(top):
        return design_of({"friction_factor": 0, "end_elevation": top}, {"friction_factor": 0})

    assert_close(over_a_ridge("309 m").segments[0].end_elevation, "309 m")
    with pytest.raises(InputError, match="'s0' ends 10 m above"):
        over_a_ridge("310 m")


def test_conforms(cases):
    ranged = {"manning": 0.013, "smooth": {"manning": 0.011}, "rough": {"manning": 0.015}}
    mixed = design_of(ranged, {"hazen_williams": 120}, {"material": "concrete"})
    assert_conforms("steady", [mixed, cases / "trollheim-shaft.yaml"])
