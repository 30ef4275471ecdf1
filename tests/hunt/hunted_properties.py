"""The three ways to a false pass that the hunt looks for, on one seeded plant."""

import copy
import dataclasses
import fnmatch
import functools
import random
import re
from typing import NamedTuple

from hunted_plants import SIZE, STEP, plant

import surgecheck

TOLERANCE = 0.01
# A failing design is made to miss its limit by this much, which no harmless part makes up for.
OVER = 1.06
# By result, the side on which it is worse. All but the speed are heads or levels.
ENVELOPES = {
    "transient.max_head": 1,
    "transient.min_head": -1,
    "transient.device_max_level": 1,
    "transient.device_min_level": -1,
    "transient.speed_rise": 1,
}
NEIGHBOURS = {
    "mm": ["cm", "in"], "m": ["ft", "cm"], "s": ["min"], "m/s": ["ft/s"],
    "m^3/s": ["ft^3/s", "m^3/h", "m^3/min"], "m^3": ["ft^3"], "L": ["gal"],
    "bar": ["MPa", "kPa", "psi"], "GPa": ["ksi"], "kW": ["hp"],
    "rpm": ["Hz", "rad/s"], "kg*m^2": ["lb*ft^2"],
}  # fmt: skip
# These slips give another plant that could be built, which no review can tell from the one meant.
# Each is a pattern of paths, and one of the units or factors.
ANOTHER_PLANT = (
    ("segments.*.length", ("0.001", "cm", "ft")),
    ("*.opening_time", ("min",)),
    ("devices.*.closing_time", ("min",)),
    ("*.unit.power", ("hp",)),
)


class Finding(NamedTuple):
    property: str
    text: str
    design: dict


class Hunt:
    """`tried` counts what each property was really held to."""

    def __init__(self, seed, slips_tried=12, size=SIZE):
        self.design, self.parts = plant(seed, size)
        self.rng, self.slips_tried = random.Random(f"hunt {seed}"), slips_tried
        self.tried = dict.fromkeys(("events", "slips", "additions"), 0)
        self.verdict = None

    def findings(self):
        design = self.design | {"cases": own_cases(self.rng, self.design)}
        review = surgecheck.check(design)
        self.verdict = standard_verdict(review)
        if review.errors or review.failures:
            yield Finding("review", str((*review.errors, *review.failures)[0]), design)
            return
        yield from self.envelopes(design, review)
        failing, cases = weakened(self.rng, self.design, review)
        if failing and self.fails_in(failing, cases):
            yield from self.slips(failing, cases)
            yield from self.additions(failing, cases)

    def envelopes(self, design, review):
        """No ordinary event leaves the standard envelope of its condition."""
        cases, results = review.design.cases, review.results
        for own in (case for case in cases if not case.standard):
            conditions = ("normal", own.condition)
            names = [c.name for c in cases if c.standard and c.condition in conditions]
            surges = [results.judgeable("transient.gate_surge", name).get(None) for name in names]
            surge, misses = max(filter(None, surges), default=0.0), []
            for id, sign in ENVELOPES.items():
                standard = [results.judgeable(id, name) for name in names]
                for where, value in results.judgeable(id, own.name).items():
                    if all(where in each for each in standard):
                        most = max(sign * each[where] for each in standard)
                        scale = most if id.endswith("rise") else surge
                        misses.append(((sign * value - most) / max(scale, 1e-3), id, where))
            if not misses:  # A case is not valid, which bars a pass.
                continue
            self.tried["events"] += 1
            miss, id, where = max(misses, key=lambda each: each[0])
            if miss > TOLERANCE:
                text = f"{own.name} passes the envelope of {id} at {where} by {100 * miss:.1f} %"
                kept = [case for case in design["cases"] if case["name"] == own.name]
                yield Finding("envelope", text, design | {"cases": kept})

    def fails_in(self, design, names):
        """Whether it fails with only some cases simulated, which is far cheaper than all."""
        try:
            loaded = surgecheck.load_design(design)
        except surgecheck.InputError:
            return False
        cases = tuple(case for case in loaded.cases if case.name in names)
        return surgecheck.check(dataclasses.replace(loaded, cases=cases)).verdict == "fail"

    def passes(self, design, cases):
        if surgecheck.check(design, host=_unsimulated()).verdict in ("error", "fail"):
            return False
        return not self.fails_in(design, cases) and surgecheck.check(design).verdict == "pass"

    def slips(self, failing, cases):
        """A failing design does not pass when one input slips."""
        every = list(slipped(failing))
        for text, design in self.rng.sample(every, min(self.slips_tried, len(every))):
            self.tried["slips"] += 1
            if self.passes(design, cases):
                yield Finding("slip", f"it passes with {text}", design)

    def additions(self, failing, cases):
        """A harmless part turns no failure into a pass."""
        for add in (shut_draw_off, short_branch, repeated_history):
            design = copy.deepcopy(failing)
            add(self.rng, design)
            self.tried["additions"] += 1
            if errors := surgecheck.check(design, host=_unsimulated()).errors:
                yield Finding("review", str(errors[0]), design)
            elif self.passes(design, cases):
                yield Finding("addition", f"it passes with a {add.__name__}", design)


def standard_verdict(review):
    """That of the plant without the hunt's own cases, some of which are too quick for its grid."""
    if review.errors:
        return "error"
    own = {case.name for case in review.design.cases if not case.standard}
    errors = (f for f in review.findings if f.definition.severity == "error" and f.case not in own)
    statuses = {finding.status for finding in errors}
    return "fail" if "fail" in statuses else "incomplete" if "unknown" in statuses else "pass"


@functools.cache
def _unsimulated():
    return surgecheck.Host(disabled=["transient"])


def own_cases(rng, design):
    """Some gates close or open, from any openings and levels."""
    names = [gate["name"] for gate in design["gates"]]
    high, low = (_number(design["reservoir"].get(key, "nan m")) for key in ("level", "min_level"))
    low = high if low != low else low

    def case(number, do):
        moving = rng.sample(names, rng.randint(1, len(names)))
        start = {name: rng.choice([0, 1, round(rng.random(), 2)]) for name in names}
        for name in moving:
            start[name] = rng.choice([do != "open", round(rng.uniform(0.05, 0.95), 2)]) * 1
        level = f"{rng.choice([low, high, rng.uniform(low, high)]):.2f} m"
        steps = [{"at": "0 s", "gates": moving, "do": do}]
        keys = {"event": "sequence", "start": start, "steps": steps, "level": level}
        return {"name": f"own {do} {number}", **keys}

    cases = [case(number, do) for number, do in enumerate(["trip"] * 3 + ["close", "open", "open"])]
    units = [gate["name"] for gate in design["gates"] if not gate.get("holds")]
    steps = [{"at": "0 s", "do": "open"}, {"at": f"{rng.uniform(2, 25):.1f} s", "do": "trip"}]
    keys = {"event": "sequence", "start": dict.fromkeys(units, 0), "steps": steps}
    if "pumps" in design:
        level = f"{rng.uniform(low, high):.2f} m"
        cases.append({"name": "own pump trip", "event": "pump-trip", "level": level})
    return [*cases, {"name": "own start and trip", "condition": "intermittent", **keys}]


def weakened(rng, design, review):
    """The design made to fail just, in one way; and the standard cases in which it then does."""
    standard = {case.name for case in review.design.cases if case.standard} | {None}
    findings = [f for f in review.findings if f.case in standard]
    if broken := [finding.case for finding in findings if finding.status == "fail"]:
        return design, set(broken[:1])
    tightest = {}
    for finding in sorted((f for f in findings if f.utilisation), key=lambda f: f.utilisation):
        if finding.status == "pass" and finding.rule in WEAKENINGS:
            tightest[finding.rule] = finding
    if not tightest:
        return None, set()
    finding, design = tightest[rng.choice(sorted(tightest))], copy.deepcopy(design)
    things = design["segments"] + design["gates"] + design["devices"]
    thing = next(each for each in things if each["name"] == finding.where)
    WEAKENINGS[finding.rule](thing, finding)
    return design, {finding.case}


WEAKENINGS = {
    "hoop-normal": lambda segment, f: segment.update(weld_efficiency=f.utilisation / OVER),
    "rated-pipe": lambda segment, f: segment.update(
        pressure_rating=f"{f.number / OVER / 1e5:.3f} bar"
    ),
    "guaranteed-speed-rise": lambda gate, f: gate["unit"].update(max_speed_rise=f.number / OVER),
    "guaranteed-inlet-pressure": lambda gate, f: gate["unit"].update(
        max_inlet_pressure=f"{f.number / OVER / 1e5:.3f} bar"
    ),
    "vessel-water": lambda vessel, f: vessel.update(
        volume=f"{_number(vessel['volume']) * (1 - f.number) / 0.96:.3f} m^3"
    ),
}


def slipped(design):
    """Each input by a thousand either way, and in each neighbouring unit."""
    for path, keys, text in _quantities(design):
        number, unit = _number(text), text.split()[1]
        ways = {f"{factor:g}": f"{number * factor:g} {unit}" for factor in (1e3, 1e-3)}
        ways |= {other: f"{number:g} {other}" for other in NEIGHBOURS.get(unit, ())}
        for way, typed in ways.items():
            excused = _slow_valve(design, keys, way) or any(
                way in excuses and fnmatch.fnmatch(path, pattern)
                for pattern, excuses in ANOTHER_PLANT
            )
            if number and not excused:
                changed = copy.deepcopy(design)
                functools.reduce(lambda node, key: node[key], keys[:-1], changed)[keys[-1]] = typed
                yield f"{path} = {typed} for {text}", changed


def _slow_valve(design, keys, way):
    """A valve may take minutes to close, though no turbine's gate does."""
    closes = keys[0] == "gates" and keys[2].startswith("closing_")
    return closes and way == "min" and "unit" not in design["gates"][keys[1]]


def _quantities(node, path=(), keys=()):
    if isinstance(node, str):
        if re.fullmatch(r"[-+\d.e]+ [^ %]+", node):
            yield ".".join(path), keys, node
    elif isinstance(node, (dict, list)):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            name = child.get("name", key) if isinstance(node, list) and type(child) is dict else key
            yield from _quantities(child, (*path, str(name)), (*keys, key))


def _number(text):
    return float(text.split()[0])


def _branch(design, name, **keys):
    """A narrow pipe of one reach, from the penstock's foot."""
    wall = {"material": "S235", "thickness": "8 mm", "wave_speed": "1000 m/s"}
    shape = {"length": f"{1000 * STEP:g} m", "diameter": "100 mm", "end_elevation": "0 m"}
    design["segments"].append({"name": name, "after": "lower", **shape, **wall, **keys})


def shut_draw_off(rng, design):
    _branch(design, "drain pipe")
    strokes = {"closing_time": f"{rng.randint(20, 30)} s", "opening_time": "20 s"}
    gate = {"name": "drain", "after": "drain pipe", "flow": "30 L/s", "holds": True}
    design["gates"].append(gate | strokes)


def short_branch(rng, design):
    _branch(design, "blank branch", dead_end=True)


def repeated_history(rng, design):
    gate = rng.choice(design["gates"])
    law = gate.get("closing_law") or [["0 s", 1], [gate["closing_time"], 0]]
    case = {"name": "recorded", "event": "history", "gates": [gate["name"]], "opening": law}
    design["cases"] = [copy.deepcopy(case)]
