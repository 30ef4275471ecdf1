"""Seeded lines and plants, each as a plain network and as a design."""

import itertools
import math
import random
import types

from plain_network import INTAKE, TAILWATER, G, Gate, Network

import surgecheck
from surgecheck import FreeSurface, Orifice, Q

KINDS = ("line", "tank", "manifold", "plant")
STEP = 0.004
DENSITY, EFFICIENCY, SPEED = 1000, 0.9, 150


def network(seed):
    """A line, a line behind a tank, a manifold, or a plant with a tailrace and perhaps a tank.

    Half of them have turbines, and some a cushioned law.
    """
    rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    net, places = Network(STEP, (1500.0, 600.0), (1400.0, 590.0)), itertools.count(2)
    flows = [rng.uniform(1, 3) for _ in range(rng.randint(2, 3) if kind in KINDS[2:] else 1)]

    def pipe(upper, reaches, flow, lower=None):
        bore = round(math.sqrt(4 / math.pi * flow / rng.uniform(1.5, 4)), 3)
        speed, factor = rng.randint(700, 1300), round(rng.uniform(0.008, 0.025), 4)
        lower = next(places) if lower is None else lower
        net.pipes.append((upper, lower, rng.randint(*reaches), bore, speed, factor))
        return lower

    place = INTAKE
    if kind == "tank" or (kind == "plant" and rng.random() < 0.5):
        place = pipe(place, (120, 300), sum(flows))
        area = math.pi / 4 * net.pipes[0][3] ** 2
        net.tanks[place] = area * rng.uniform(0.5, 2), rng.uniform(0.2, 8) / (2 * G * area**2)
    for _ in range(rng.randint(1, 4 if kind == "line" else 2)):
        place = pipe(place, (20, 60 if net.tanks else 120), sum(flows))
    join = next(places) if kind == "plant" else None
    cushioned, turbines = rng.random() < 0.3, rng.random() < 0.5
    for flow in flows:
        before = pipe(place, (1, 25), flow) if len(flows) > 1 else place
        behind = next(places) if join else TAILWATER
        seconds = rng.randint(4, 12)
        law = ((0, seconds / 2, seconds), (1, 0.25, 0)) if cushioned else ((0, seconds), (1, 0))
        unit = rng.uniform(5, 10), (rng.uniform(1.6, 1.9), rng.uniform(0.6, 0.9))
        net.gates.append(
            Gate(before, behind, round(flow, 2), law, rng.randint(5, 15), *unit * turbines)
        )
        if join:
            pipe(behind, (2, 15), flow, join)
    if join:
        pipe(join, (20, 100), sum(flows), TAILWATER)
    return net


def unit(gate, head):
    power = EFFICIENCY * DENSITY * G * gate.flow * head
    return {
        "type": "francis",
        "speed": f"{SPEED} rad/s",
        "efficiency": EFFICIENCY,
        "inertia": f"{gate.starting_time * power / SPEED**2} kg*m^2",
        "runaway_speed": gate.runaway[0],
        "runaway_flow": gate.runaway[1],
    }


def design(net):
    def ending_at(place):
        pipes = [f"s{i}" for i, pipe in enumerate(net.pipes) if pipe[1] == place]
        return pipes + [f"g{i}" for i, gate in enumerate(net.gates) if gate.behind == place]

    segments = [
        {
            "name": f"s{index}",
            **({"after": ending_at(upper)} if upper != INTAKE else {}),
            "length": f"{reaches * speed * net.step:.6f} m",
            "diameter": f"{bore} m",
            "wave_speed": f"{speed} m/s",
            "friction_factor": factor,
            "end_elevation": "0 m",
        }
        for index, (upper, _, reaches, bore, speed, factor) in enumerate(net.pipes)
    ]
    gates = [
        {
            "name": f"g{index}",
            "after": ending_at(gate.before)[0],
            "flow": f"{gate.flow} m^3/s",
            "closing_law": [
                [f"{time} s", opening] for time, opening in zip(*gate.law, strict=True)
            ],
            "opening_time": f"{gate.opening_time} s",
            **({"unit": unit(gate, head)} if math.isfinite(gate.starting_time) else {}),
        }
        for index, (gate, head) in enumerate(zip(net.gates, net.rated_heads, strict=True))
    ]
    tanks = [
        {"type": "store", "name": "tank", "after": ending_at(place)[0], "area": area, "loss": loss}
        for place, (area, loss) in net.tanks.items()
    ]
    return {
        "name": "A random plant",
        "water": {"density": f"{DENSITY} kg/m^3"},
        "site": {"gravity": f"{G} m/s^2"},
        "reservoir": {"level": f"{net.levels[0]} m", "min_level": f"{net.lowest[0]} m"},
        "tailwater": {"level": f"{net.levels[1]} m", "min_level": f"{net.lowest[1]} m"},
        "intake": {"elevation": "0 m"},
        "segments": segments,
        "gates": gates,
        **({"devices": tanks} if tanks else {}),
    }


def host():
    """With a tank that is a plain store, as the plain solver's is."""

    def elements(_, device):
        surface = FreeSurface(areas=((Q(0, "m"), Q(device.keys["area"], "m^2")),), bottom=Q(0, "m"))
        loss = device.keys["loss"] * 2 * G
        return [Orifice(area=Q(1, "m^2"), loss_in=loss, loss_out=loss, then=(surface,))]

    schema = {"properties": {"area": {"type": "number"}, "loss": {"type": "number"}}}
    store = surgecheck.DeviceType(name="store", meaning="A tank", schema=schema, elements=elements)

    def cases(design):
        restart = {
            "name": "close-then-open",
            "event": "close-then-open",
            "condition": "intermittent",
        }
        return [surgecheck.LoadCase(level=design.reservoir.min_level, **restart)] * len(
            design.devices
        )

    plugin = types.ModuleType("stores")
    plugin.SURGECHECK_PLANTS = True
    plugin.surgecheck_device_types = surgecheck.hookimpl(lambda: [store])
    plugin.surgecheck_load_cases = surgecheck.hookimpl(cases)
    return surgecheck.Host(plugins=[plugin])
