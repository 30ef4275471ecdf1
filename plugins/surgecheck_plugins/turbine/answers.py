"""Each gate's columns in the table of answers, with the results that move in step with them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from surgecheck import Answer, Design, Gate, Review, magnitude
from surgecheck_plugins.turbine.declarations import INLET_PRESSURE, MAX_SPEED, OUTLET_PRESSURE

# A limit on these, in the pipe that ends at the gate, is a limit on the head there.
_OF_THE_PIPE = ("transient.max_pressure", "wall.hoop_stress")


def answers(review: Review, design: Design) -> Iterator[Answer]:
    weight = float(magnitude(design.water.density * design.site.gravity, "Pa/m"))
    for gate in design.gates:
        column = partial(Answer, where=gate.name)
        over_the_gate = -float(magnitude(gate.elevation, "m"))
        yield column(
            heading="Highest pressure head",
            result="transient.gate_max_head",
            bound="max",
            offset=over_the_gate,
            tied={(INLET_PRESSURE.id, gate.name): weight, **_per_head(review, design, gate)},
        )
        yield column(
            heading="Lowest pressure head",
            result="transient.gate_min_head",
            bound="min",
            offset=over_the_gate,
        )
        if gate.unit:
            yield column(
                heading="Highest speed",
                result="transient.speed_rise",
                bound="max",
                offset=1.0,
                tied={(MAX_SPEED.id, gate.name): float(magnitude(gate.unit.speed, "rad/s"))},
            )
        yield column(
            heading="Lowest pressure head behind it",
            result="transient.outlet_min_pressure_head",
            bound="min",
            tied={(OUTLET_PRESSURE.id, gate.name): weight},
        )


def _per_head(review: Review, design: Design, gate: Gate) -> dict[tuple[str, str], float]:
    """How much each of these results grows with a metre of head at the gate."""
    slopes, find = {}, review.results.find
    for case in design.cases:
        for id in _OF_THE_PIPE:
            if (result := find(id, gate.after, case.name)) and result.per_head is not None:
                slopes[id, gate.after] = float(result.per_head.magnitude)
        if rise := find("transient.pressure_rise", gate.name, case.name):
            slopes[rise.id, gate.name] = 1 / float(magnitude(rise.working.inputs["H_g"], "m"))
        if len(slopes) > len(_OF_THE_PIPE):
            break
    return slopes
