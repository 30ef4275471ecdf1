"""Seeded networks against EPANET's solver: every link's flow, and every node's head."""

import os
import random
import re

import pytest
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN, FlowUnits

import surgecheck
from surgecheck import InputError, magnitude
from surgecheck_plugins.epanet import convert
from surgecheck_plugins.steady.full_flow import full_flow

SEEDS = range(int(os.environ.get("EPANET_SEEDS", "15")))
UNITS = ["LPS", "GPM", "CMH", "MGD", "CFS"]
# As in test_toolkit.py: the range of the roughness, and the gap that the formulas themselves allow.
FRICTION = {"H-W": (90, 150, 0.002), "C-M": (0.009, 0.014, 0.01), "D-W": (0.05, 2, 0.03)}
TOP = 500


class Model:
    """Written in the seed's units from SI, with each pipe drawn either way."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.units, self.formula = FlowUnits[UNITS[seed % 5]], list(FRICTION)[seed % 3]
        self.metre, self.bore = (1, 1000) if self.units.is_metric else (1 / 0.3048, 1 / 0.0254)
        names = ("JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "CURVES")
        self.rows = {name: [] for name in (*names, "CONTROLS")}
        self.rows["OPTIONS"] = [("Units", self.units.name), ("Headloss", self.formula)]
        self.rows["OPTIONS"] += [("Accuracy", 1e-7), ("Viscosity", 1.1)]
        self.heights, self.links = {}, {}

    def node(self, section, height, *more):
        self.rows[section].append((id := f"N{len(self.heights)}", height * self.metre, *more))
        self.heights[id] = height
        return id

    def junction(self, height, demand=0):
        return self.node("JUNCTIONS", height, demand / self.units.factor)

    def link(self, section, start, end, *more):
        self.rows[section].append((id := f"{section[:2]}{len(self.links)}", start, end, *more))
        self.links[id] = start, end
        return id

    def pipe(self, start, end, length=None, status=None):
        rng, ends = self.rng, [start, end]
        sizes = (length or rng.uniform(450, 900)) * self.metre, rng.uniform(0.5, 0.9) * self.bore
        friction = rng.uniform(*FRICTION[self.formula][:2]), rng.random()
        ends = ends if status else rng.sample(ends, 2)
        self.link("PIPES", *ends, *sizes, *friction, status or "Open")
        return end

    def throttles(self, node, most=2):
        """Valves in a row, of which some take a large share of the head."""
        for _ in range(self.rng.randint(0, most)):
            start, node = node, self.junction(self.heights[node])
            loss = self.rng.choice([0.5, 5, 20])
            self.link("VALVES", start, node, 0.5 * self.bore, "TCV", loss)
        return node

    def solve(self, path):
        """In SI: the flow in each link, and the head at each node."""
        for name in ("JUNCTIONS", "RESERVOIRS", "PIPES", "VALVES"):
            self.rng.shuffle(self.rows[name])
        lines = [line for name, rows in self.rows.items() for line in ((f"[{name}]",), *rows)]
        path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
        epanet = ENepanet()
        epanet.ENopen(str(path), str(path.with_suffix(".rpt")), "")
        epanet.ENopenH()
        epanet.ENinitH(0)
        epanet.ENrunH()
        flows = {
            id: epanet.ENgetlinkvalue(epanet.ENgetlinkindex(id), EN.FLOW) * self.units.factor
            for id in self.links
        }
        heads = {
            id: epanet.ENgetnodevalue(epanet.ENgetnodeindex(id), EN.HEAD) / self.metre
            for id in self.heights
        }
        epanet.ENcloseH()
        epanet.ENclose()
        return flows, heads


def upper_pipes(model, sources):
    """Forks under the sources, with valves in a row, loops and a blind riser."""
    rng = model.rng
    forks = [model.pipe(model.node("RESERVOIRS", TOP), model.junction(200))]
    for _ in range(rng.randint(1, 3)):
        start = model.throttles(rng.choice(forks))
        forks.append(model.pipe(start, model.junction(rng.uniform(110, 200))))
    for _ in range(rng.randint(0, 2)):
        model.pipe(*rng.sample(forks, 2))
    for _ in range(sources):
        brook = model.node("RESERVOIRS", TOP - rng.uniform(0, 0.3))
        model.pipe(brook, rng.choice(forks))
    if rng.random() < 0.5:
        model.pipe(model.throttles(rng.choice(forks), 1), model.junction(150))
    return forks


def gravity_network(seed):
    model = Model(seed)
    rng, forks = model.rng, upper_pipes(model, seed % 3)
    river = model.node("RESERVOIRS", 105)
    model.pipe(joint := model.junction(95), river)
    if rng.random() < 0.4:
        model.pipe(joint, river)
    for fork in [forks[-1], *rng.sample(forks, rng.randint(0, 2))]:
        inlet = model.throttles(model.pipe(fork, model.junction(100)))
        flow = rng.uniform(0.5, 0.7) / model.units.factor
        model.link("VALVES", inlet, outlet := model.junction(100), 0.5 * model.bore, "FCV", flow)
        model.pipe(model.throttles(outlet), joint)
    model.pipe(rng.choice(forks), model.junction(100, rng.uniform(0.02, 0.3)))
    return model


def rising_main(seed):
    model = Model(seed)
    rng, forks = model.rng, upper_pipes(model, 0)
    sump = model.node("RESERVOIRS", 200)
    header = model.pipe(forks[-1], model.junction(195))
    for number in range(rng.randint(1, 3)):
        suction = sump if rng.random() < 0.5 else model.pipe(sump, model.junction(195), 10)
        points = [
            [(0.3, 320)],
            [(0, 420), (0.3, 320), (0.5, 190)],
            [(0.05, 400), (0.2, 360), (0.3, 320), (0.5, 190)],
        ][rng.randrange(3)]
        rows = [(f"c{number}", q / model.units.factor, h * model.metre) for q, h in points]
        model.rows["CURVES"] += rows
        speed = ("SPEED", rng.choice([1, 1.05]))
        model.link("PUMPS", suction, delivery := model.junction(195), "HEAD", f"c{number}", *speed)
        model.pipe(model.throttles(delivery, 1), header, 20, rng.choice(["Open", "CV"]))
    return model


def assert_balances(model, tmp_path, overrides):
    flows, heads = model.solve(tmp_path / "model.inp")
    (path := tmp_path / "design.yaml").write_text(text := convert(tmp_path / "model.inp", None))
    design = surgecheck.load_design(path, overrides=overrides)
    pumping = {pump.name: -magnitude(pump.flow, "m^3/s") for pump in design.pumps}
    steady = full_flow(design, passing=pumping or None)
    gap, most = FRICTION[model.formula][2], max(map(abs, flows.values()))
    met = {id for id in model.heights if any(row[0] == id for row in model.rows["RESERVOIRS"])}
    segments = re.split(r"\n  - name: ", re.search(r"(?s)\nsegments:(.*?)\n\w", text)[1])[1:]
    for written in segments:
        name, end = re.search(r'(?s)"(\w+)".*end_elevation.*?\'(\w+)\'', written).groups()
        at = design.position(name)
        # The nodes from the segment's start to its end, in the design's direction.
        own = {name, *re.findall(r"valve '(\w+)'", written)}
        nodes = {node for id in own for node in model.links[id]}
        met |= nodes
        ends = [n for n in nodes if sum(n in model.links[id] for id in own) == 1]
        flow = magnitude(steady.flow[at], "m^3/s")
        if name.startswith("PI"):
            sign = 1 if model.links[name][1] == end else -1
            assert flow == pytest.approx(sign * flows[name], abs=gap * most + 2e-5), name
        level = steady.level[at]
        ours = sorted([steady.start_head[at], steady.end_head[at]])
        theirs = sorted(heads[node] for node in ends)
        slack = gap * max(abs(head - level) for head in theirs) + 0.005
        assert ours == pytest.approx(theirs, abs=slack), name
    assert met == model.heights.keys()
    return design, flows, heads


@pytest.mark.parametrize("seed", SEEDS)
def test_a_gravity_network(tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)  # The toolkit keeps its scratch files in the working folder.
    model = gravity_network(seed)
    design, *_ = assert_balances(model, tmp_path, {"gates.*.closing_time": "20 s"})
    assert len(design.network.intakes) == 1 + seed % 3


@pytest.mark.parametrize("seed", SEEDS)
def test_a_rising_main(tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    model, given = rising_main(seed), {"pumps.*.speed": "1480 rpm", "pumps.*.efficiency": "80 %"}
    design, flows, heads = assert_balances(model, tmp_path, given)
    assert len(design.pumps) == len(model.rows["PUMPS"])
    for pump in design.pumps:
        suction, delivery = model.links[pump.name]
        assert magnitude(pump.flow, "m^3/s") == pytest.approx(flows[pump.name], rel=0.003)
        assert magnitude(pump.head, "m") == pytest.approx(
            heads[delivery] - heads[suction], rel=0.003
        )


STATION = """[RESERVOIRS] / Sump 10 / Hill 70 / [JUNCTIONS] / S 8 / D 8 / M 30
[PIPES] / suction Sump S 10 300 130 / lower D M 900 300 130 / upper M Hill 900 300 130
[PUMPS] / P S D HEAD C / [CURVES] / C 100 80 / [OPTIONS] / Units LPS / """


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[PUMPS]", "round S D 2 100 130 CV / [PUMPS]", "pipes lead round pump 'P'"),
        ("M Hill 900 300 130", "M Hill 900 300 130 CV", "only beside a pump"),
        ("M Hill 900 300 130", "Hill M 900 300 130 CV", "check valve"),
        ("D M 900 300 130", "M D 900 300 130 CV", "towards its pump's suction"),
        ("Hill 70 / [JUNCTIONS]", "[JUNCTIONS] / Hill 70 50", "lifts to no higher reservoir"),
        ("P S D HEAD C", "P S X HEAD C / Q X D HEAD C / [JUNCTIONS] / X 8", "in series"),
        ("C 100 80", "C 100 30", "lifts no water"),
        ("C 100 80", "C 100 80 / C 150 90", "no head curve"),
        ("HEAD C", "HEAD C POWER 5", "one of HEAD and POWER"),
        ("HEAD C", "HEAD C SPEED", "speed is missing"),
        ("S 8", "S 8 5", "a demand behind a valve or pump"),
    ],
)
def test_what_a_design_cannot_hold_of_a_station(tmp_path, old, new, words):
    (tmp_path / "model.inp").write_text(STATION.replace(old, new).replace(" / ", "\n"))
    with pytest.raises(InputError, match=words):
        convert(tmp_path / "model.inp", None)


def test_a_pump_of_constant_power(tmp_path):
    (tmp_path / "model.inp").write_text(STATION.replace("HEAD C", "POWER 60").replace(" / ", "\n"))
    flow, head = re.findall(r"(?:flow|head): ([\d.]+)", convert(tmp_path / "model.inp", None))
    assert 9.80665 * float(flow) * float(head) == pytest.approx(60, rel=1e-4)
