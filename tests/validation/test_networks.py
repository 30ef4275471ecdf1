"""Loops, intakes, brooks and differential tanks, against closed forms and a plain solver."""

import itertools
import math
import random
import types
from dataclasses import replace

import numpy as np
import pytest
import yaml
from scipy.optimize import fsolve

import surgecheck
from surgecheck.testing import build_design
from surgecheck_plugins.transient import simulation

G, SPEED, STEP, CLOSING, DURATION = 9.80665, 1000.0, 0.01, 1.5, 6.0
TRIP = {"standard_cases": False, "cases": [{"name": "trip", "event": "close"}]}


def pipe(name, length, diameter, factor=0.02, **keys):
    sizes = {"length": f"{length} m", "diameter": f"{diameter} m", "end_elevation": "0 m"}
    return {"name": name, **sizes, "friction_factor": factor, "wave_speed": "1000 m/s", **keys}


def random_network(seed):
    """Pipes as (start, end, length, bore), gates as (start, end, flow), and the held levels."""
    chance = random.Random(seed)
    ends = [("intake", "a"), ("weir", chance.choice("ab")), ("a", "b"), ("b", "c"), ("b", "d")]
    ends += chance.sample([("a", "c"), ("c", "d"), ("intake", "b"), ("a", "b"), ("a", "stub")], 3)
    ends += [("u", "w"), ("v", "w"), ("w", "tail")]
    ends += chance.sample([("u", "v"), ("v", "tail"), ("u", "w")], 1)
    pipes = [(*pair, 10 * chance.randint(6, 40), chance.choice([1, 1.3, 1.6])) for pair in ends]
    gates = [("c", "u", chance.uniform(1, 2)), ("d", "v", chance.uniform(0.5, 2))]
    return pipes, gates, {"intake": 400.0, "weir": chance.uniform(397, 402), "tail": 150.0}


def as_design(pipes, gates, held):
    def ending(node):
        names = [f"pipe {n}" for n, each in enumerate(pipes) if each[1] == node]
        return names + [f"gate {n}" for n, each in enumerate(gates) if each[1] == node] or node

    return {
        "reservoir": {"level": f"{held['intake']} m"},
        "intake": {"elevation": "0 m"},
        "intakes": [{"name": "weir", "level": f"{held['weir']} m", "elevation": "0 m"}],
        "tailwater": {"level": f"{held['tail']} m"},
        "segments": [
            pipe(f"pipe {n}", length, bore, after=ending(start), dead_end=end == "stub")
            for n, (start, end, length, bore) in enumerate(pipes)
        ],
        "gates": [
            {"name": f"gate {n}", "after": ending(start), "flow": f"{flow} m^3/s"}
            | {"closing_time": f"{CLOSING} s"}
            for n, (start, _, flow) in enumerate(gates)
        ],
        "standard_cases": False,
        "cases": [{"name": "trip", "event": "close", "duration": f"{DURATION} s"}],
    }


def plain_solver(pipes, gates, held):
    """Each pipe's steady flow, and its highest and lowest head, by the characteristics."""
    nodes = sorted({node for each in pipes for node in each[:2]} - held.keys())
    areas = [math.pi / 4 * bore**2 for *_, bore in pipes]
    losses = [0.02 * p[2] / p[3] / (2 * G * area**2) for p, area in zip(pipes, areas, strict=True)]

    def imbalance(x):
        head, flows = held | dict(zip(nodes, x, strict=False)), x[len(nodes) :]
        links = [*((*p[:2], q) for p, q in zip(pipes, flows, strict=True)), *gates]
        left = [sum(q * ((b == node) - (a == node)) for a, b, q in links) for node in nodes]
        rows = zip(pipes, losses, flows, strict=True)
        return left + [head[p[0]] - head[p[1]] - k * q * abs(q) for p, k, q in rows]

    x = fsolve(imbalance, [150 if n in "uvw" else 400 for n in nodes] + [1.0] * len(pipes))
    head, steady = held | dict(zip(nodes, x, strict=False)), x[len(nodes) :]
    capacities = [flow / math.sqrt(head[a] - head[b]) for a, b, flow in gates]
    heads = [np.linspace(head[a], head[b], round(n / SPEED / STEP) + 1) for a, b, n, _ in pipes]
    flows = [np.full_like(h, q) for h, q in zip(heads, steady, strict=True)]
    high, low = [h.max() for h in heads], [h.min() for h in heads]
    for time in np.arange(1, round(DURATION / STEP) + 1) * STEP:
        supply, admittance, waves = dict.fromkeys(head, 0.0), dict.fromkeys(head, 0.0), []
        for (a, b, *_), h, q, area, k in zip(pipes, heads, flows, areas, losses, strict=True):
            z = SPEED / (G * area)
            push = z * q - k / (len(h) - 1) * q * abs(q)
            waves.append((down := (h + push)[:-1], up := (h - push)[1:], z))
            for node, wave in ((a, up[0]), (b, down[-1])):
                supply[node] += wave / z
                admittance[node] += 1 / z
        head = {node: supply[node] / admittance[node] for node in nodes} | held
        for (a, b, _), capacity in zip(gates, capacities, strict=True):
            c, drop = capacity * max(1 - time / CLOSING, 0), head[a] - head[b]
            half = c * (1 / admittance[a] + 1 / admittance[b]) / 2
            flow = c * drop / (half + math.sqrt(half**2 + abs(drop)))
            head[a], head[b] = head[a] - flow / admittance[a], head[b] + flow / admittance[b]
        for n, ((a, b, *_), (down, up, z)) in enumerate(zip(pipes, waves, strict=True)):
            heads[n] = h = np.concatenate([[head[a]], (down[:-1] + up[1:]) / 2, [head[b]]])
            flows[n] = np.append(h[0] - up[0], down - h[1:]) / z
            high[n], low[n] = max(high[n], h.max()), min(low[n], h.min())
    return steady, np.array(high), np.array(low)


def deviation(seed):
    """The largest differences from the plain solver: of flows, and of heads over the surge."""
    network = random_network(seed)
    steady, high, low = plain_solver(*network)
    review, names = surgecheck.check(as_design(*network)), [f"pipe {n}" for n in range(len(high))]
    flows, ours_high, ours_low = (
        np.array([review.value(id, name, case).m for name in names])
        for id, case in (
            ("steady.flow", None),
            ("transient.max_head", "trip"),
            ("transient.min_head", "trip"),
        )
    )
    return abs(flows - steady).max(), abs(np.append(ours_high - high, ours_low - low)).max() / (
        high.max() - 400
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_random_network_agrees_with_a_plain_solver(seed):
    flows, heads = deviation(seed)
    assert flows < 1e-4
    assert heads < 0.01


def test_two_equal_pipes_in_parallel_act_as_one():
    # The factor grows with the bore, so that one pipe of twice the area loses as much.
    one = [pipe("pipe", 1000, math.sqrt(2), 0.02 * math.sqrt(2))]
    two = [pipe("pipe", 1000, 1), pipe("twin", 1000, 1, after="intake")]
    gate = {"flow": "3 m^3/s", "closing_time": "4 s"}
    single = surgecheck.check(build_design(segments=one, gate=gate, **TRIP))
    joined = gate | {"after": ["pipe", "twin"]}
    both = surgecheck.check(build_design(segments=two, gate=joined, **TRIP))
    assert both.value("steady.flow", "twin").m == pytest.approx(1.5)
    for id in ("transient.max_head", "transient.min_head"):
        for name in ("pipe", "twin"):
            expected = single.value(id, "pipe", "trip").m
            assert both.value(id, name, "trip").m == pytest.approx(expected, abs=0.1)
    for id in ("closure.michaud", "closure.allievi_surge", "closure.rigid_surge"):
        assert not (result := both.results.find(id)).valid
        assert "a loop" in result.note


def test_water_runs_back_into_the_lower_intake_and_the_plant_stays_still():
    design = build_design(
        intakes=[{"name": "weir", "level": "304 m", "elevation": "0 m"}],
        segments=[pipe("main", 1000, 1), pipe("transfer", 1000, 1, after="weir")],
        gate={"after": ["main", "transfer"], "flow": "0.1 m^3/s", "closing_time": "9 s"},
        standard_cases=False,
        cases=[{"name": "rest", "event": "hold", "opening": "0 %", "duration": "9 s"}],
    )
    review = surgecheck.check(design)
    assert review.value("steady.flow", "main").m < 0 < review.value("steady.velocity", "main").m
    for id, name in (("transient.max_head", "main"), ("transient.min_head", "transfer")):
        assert review.value(id, name, "rest").m == pytest.approx(302, abs=1e-3)


def test_a_square_tunnel_loses_by_its_hydraulic_diameter():
    square = pipe("tunnel", 1000, 0, area="4 m^2", perimeter="8 m")
    del square["diameter"]
    hold = [{"name": "steady", "event": "hold", "duration": "5 s"}]
    gate = {"flow": "8 m^3/s", "closing_time": "9 s"}
    design = build_design(segments=[square], gate=gate, standard_cases=False, cases=hold)
    review, loss = surgecheck.check(design), 0.02 * 1000 / 2 * 2**2 / (2 * G)
    assert review.value("steady.head_loss").m == pytest.approx(loss)
    assert review.value("transient.min_head", "tunnel", "steady").m == pytest.approx(300 - loss)
    assert {f.status for f in review.findings if f.rule == "hoop-normal"} == {"not_applicable"}


def test_a_raised_cushion_empties(cases):
    design = yaml.safe_load((cases.parent / "faults" / "raised-cushion.yaml").read_text())
    for changes, status in (({}, "pass"), ({"devices.chamber.water_level": "55 m"}, "fail")):
        review = surgecheck.check(design, overrides=changes)
        found = {f.status for f in review.findings if (f.rule, f.case) == ("vessel-water", "trip")}
        assert found == {status}
        assert any("water_level" in each.text for each in review.provisos) == (not changes)
    most = review.value("air_vessel.max_air_volume", "chamber", "trip").m
    assert most == pytest.approx(581, abs=2)


def probing(design, read):
    """What a function makes of the simulation of a design's first case."""
    found = []

    @surgecheck.calculation(needs=["transient.max_head"], plants=True)
    def probe(context):
        found.append(read(simulation(context, context.design.cases[0])))

    plugin = types.ModuleType("probing")
    plugin.surgecheck_calculations = surgecheck.hookimpl(lambda: [probe])
    review = surgecheck.check(design, host=surgecheck.Host([plugin]))
    assert review.failures == ()
    return found[0]


@pytest.mark.parametrize("weir", [{}, {"weir_length": "3 m"}])
def test_water_is_conserved_through_a_differential_tank(weir):
    """Two risers fill a narrow chamber past their rims, and it gives the water back."""
    tank = {"type": "chimney", "after": "tunnel", "friction_factor": 0}
    riser = tank | {"diameter": "2 m", "top": "303 m", "spills_into": "chamber", **weir}
    chamber = tank | {"name": "chamber", "diameter": "6 m", "throttle": {"diameter": "0.3 m"}}
    design = {
        "reservoir": {"level": "300 m"},
        "intake": {"elevation": "290 m"},
        "segments": [pipe("tunnel", 1500, 3, end_elevation="280 m")],
        "devices": [riser | {"name": "one"}, riser | {"name": "two", "top": "304 m"}, chamber],
        "gate": {"flow": "14 m^3/s", "closing_time": "6 s"},
        "standard_cases": False,
        "cases": [{"name": "trip", "event": "close", "duration": "110 s"}],
    }
    gauges = [("one", "level"), ("two", "level"), ("chamber", "level"), ("gate", "flow")]
    times, columns = probing(design, lambda run: run.histories([*gauges, ("tunnel", "head")]))
    *levels, drawn, head = columns.T
    assert levels[2].max() > 305 and levels[2][-1] < levels[2].max() - 2
    # The tunnel's flow, as that of a rigid column under the simulated head.
    area, step, fed = math.pi / 4 * 9, times[1] - times[0], [14.0]
    for before, after in itertools.pairwise(head):
        loss = 0.02 * 500 * fed[-1] * abs(fed[-1]) / (2 * G * area**2)
        fed.append(fed[-1] + step * G * area / 1500 * (300 - (before + after) / 2 - loss))
    brought = np.cumsum(fed - drawn) * step
    stored = sum(math.pi * r**2 * (z - z[0]) for r, z in zip((1, 1, 3), levels, strict=True))
    assert abs(stored - brought).max() < 0.01 * stored.max()


def test_a_standard_case_covers_a_brook_flowing_and_dry(cases):
    design = surgecheck.load_design(cases / "plants" / "twin-penstocks.yaml")
    (flowing,) = design.cases
    both = replace(flowing, name="both", standard=True)
    rows = [design.si["cases"][0] | {"name": name} for name in ("trip", "both")]
    review = surgecheck.check(
        replace(design, cases=(flowing, both), si=design.si | {"cases": rows})
    )
    dry = surgecheck.check(design.file, overrides={"devices.brook.inflow": "0 m^3/s"})
    for id, worst in (("chimney.max_level", max), ("chimney.min_level", min)):
        each = [one.value(id, "brook", "trip").m for one in (review, dry)]
        assert abs(each[0] - each[1]) > 0.1
        assert review.value(id, "brook", "both").m == pytest.approx(worst(each), abs=0.02)


def test_a_guard_valve_passes_the_brook_that_joins_ahead_of_it():
    brook = {"type": "chimney", "name": "shaft", "diameter": "3 m", "inflow": "2 m^3/s"}
    guard = {"type": "guard_valve", "name": "guard", "closing_time": "9 s", "loss_coefficient": 2}
    design = build_design(
        segments=[pipe("tunnel", 500, 1, 0), pipe("shaft pipe", 500, 1, 0)],
        devices=[device | {"after": "tunnel"} for device in (brook, guard)],
        gate={"flow": "1.5 m^3/s", "closing_time": "9 s"},
        standard_cases=False,
        cases=[{"name": "steady", "event": "hold", "duration": "3 s"}],
    )
    review, head = surgecheck.check(design), 300 - 2 * (1.5 / (math.pi / 4)) ** 2 / (2 * G)
    assert review.value("steady.flow", "tunnel").m == pytest.approx(-0.5)
    assert review.value("steady.net_head").m == pytest.approx(head)
    for id in ("transient.gate_max_head", "transient.gate_min_head"):
        assert review.value(id, None, "steady").m == pytest.approx(head, abs=1e-3)


def test_a_gate_on_an_intake_of_its_own_is_reviewed_as_if_alone():
    gates = [
        {"name": name, "after": after, "flow": "1 m^3/s", "closing_time": "4 s"}
        for name, after in (("far", "pipe"), ("gate", "own"))
    ]
    both = build_design(
        intakes=[{"name": "weir", "level": "150 m", "elevation": "0 m"}],
        segments=[pipe("pipe", 1000, 1), pipe("own", 500, 1, after="weir")],
        gates=gates,
        **TRIP,
    )
    alone = build_design(
        reservoir={"level": "150 m"}, segments=[pipe("own", 500, 1)], gates=gates[1:], **TRIP
    )
    found, expected = map(surgecheck.check, (both, alone))
    for id, case in (("steady.net_head", None), ("transient.pressure_rise", "trip")):
        assert found.value(id, "gate", case).m == pytest.approx(
            expected.value(id, "gate", case).m, rel=0.01
        )
