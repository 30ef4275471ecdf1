"""Each anchor's thrust in each case, from the envelopes of pressure and flow."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from surgecheck import Context, LineValve, Q, Unavailable, calculation, magnitude
from surgecheck_plugins.anchors.declarations import (
    COMPONENTS,
    PRESSURE,
    REQUIRED_MASS,
    REVERSE_THRUST,
    STABILITY,
    THRUST,
)
from surgecheck_plugins.anchors.formulas import corner_forces
from surgecheck_plugins.steady import rated_flows

if TYPE_CHECKING:
    from surgecheck_plugins.anchors.joints import Anchors, Term

_RESULTS = (THRUST, *COMPONENTS, PRESSURE, REVERSE_THRUST)
_HIGH, _LOW, _TAPER, _FLOW = _NEEDS = (
    "transient.end_max_head",
    "transient.min_head",
    "transient.max_pressure",
    "transient.gate_flow",
)
# The corners double with each term. These allow a manifold of twelve branches.
_MOST_TERMS = 14
_NONE = "No anchor stands at this segment's end: the pipe turns by under 2°, and keeps its bore."


@calculation(gives=[*_RESULTS, *STABILITY, REQUIRED_MASS], needs=_NEEDS, plants=True)
def thrusts(context: Context) -> None:
    from surgecheck_plugins.anchors.calculations.stability import Stability
    from surgecheck_plugins.anchors.joints import Joints

    design = context.design
    blocks = {block["after"] for block in design.extra.get("anchors", ())}
    if not blocks and not any(context.wanted(spec.id) for spec in (*_RESULTS, REQUIRED_MASS)):
        return
    first, cases = design.segments[0].name, [case.name for case in design.cases]
    if not any(context.result(_HIGH, first, case) for case in cases):
        raise Unavailable(context.reason(_HIGH, first, cases[0] if cases else None))
    valves = [
        device.after
        for device in design.devices
        if any(isinstance(element, LineValve) for element in context.elements(device))
    ]
    joints = Joints(design, valves, blocks)
    found = joints.anchors()
    for spec in _RESULTS:
        context.withhold(spec.id, _NONE)
    for anchors in found:
        if len(anchors.terms) > _MOST_TERMS:
            name = design.segments[anchors.places[0]].name
            reason = f"Too many pipes meet at the end of {name!r} for its thrust to be given."
            context.notice(f"{reason} Give the manifold as branches in a row.")
            for spec in (*_RESULTS, *STABILITY, REQUIRED_MASS):
                context.withhold(spec.id, reason, name)
    found = [anchors for anchors in found if len(anchors.terms) <= _MOST_TERMS]
    envelopes, stability = _Envelopes(context, found), Stability(context, joints, found)
    for case in design.cases:
        envelopes.read(case.name)
        stability.judge(case, _give(context, case.name, found, envelopes))
    stability.conclude()


class _Envelopes:
    """The least and the greatest of each load in one case, by segment."""

    def __init__(self, context: Context, found: list[Anchors]) -> None:
        import numpy as np

        self.context, design = context, context.design
        self.density = magnitude(design.water.density, "kg/m^3")
        self.weight = self.density * magnitude(design.site.gravity, "m/s^2")
        self.vapour = magnitude(
            design.water.vapour_pressure - design.site.atmospheric_pressure, "Pa"
        )
        self.start, self.end, distance, length = (
            magnitude(design.column(key), "m")
            for key in ("start_elevation", "end_elevation", "distance", "length")
        )
        self.distance = Q(distance + length, "m")
        self.tapers = any(term.load == "taper" for each in found for term in each.terms)
        self.rated = magnitude(rated_flows(design), "m^3/s")
        self.routes = np.zeros((len(design.gates), len(design.segments)))
        for route, gate in zip(self.routes, design.gates, strict=True):
            route[design.network.positions(design.network.carrying(gate.name))] = 1

    def read(self, case: str) -> None:
        import numpy as np

        context, gates = self.context, self.context.design.gates
        high, low = (magnitude(context.segment_values(id, case), "m") for id in (_HIGH, _LOW))
        excess = np.zeros(len(gates))
        for index, gate in enumerate(gates):
            if curve := context.curve(_FLOW, gate.name if gates[1:] else None, case):
                excess[index] = max(np.abs(curve.ys).max() - magnitude(gate.flow, "m^3/s"), 0)

        def pressure(head: Any) -> Any:
            return np.maximum(self.weight * head, self.vapour)

        least, none = pressure(low - np.maximum(self.start, self.end)), np.zeros_like(low)
        self.ranges = {
            "joint": (pressure(low - self.end), pressure(high - self.end)),
            "flow": (none, self.density * (self.rated + excess @ self.routes) ** 2),
            "suction": (np.minimum(pressure(low - self.start), 0), none),
        }
        # What lies behind a shut valve may be drained, or under suction.
        across = np.maximum(self.ranges["joint"][1], 0) - np.minimum(least, 0)
        self.ranges["shut"] = (none, across)
        if self.tapers:
            self.ranges["taper"] = (least, magnitude(context.segment_values(_TAPER, case), "Pa"))

    def range_of(self, term: Term) -> tuple[Any, Any]:
        import numpy as np

        low, high = (each[term.segments] for each in self.ranges[term.load])
        return np.minimum.reduceat(low, term.starts), np.maximum.reduceat(high, term.starts)


def _give(context: Context, case: str, found: list[Anchors], envelopes: _Envelopes) -> list[Any]:
    """Gives the greatest thrusts, and returns those at every corner of the loads' ranges."""
    import numpy as np

    segments, every = context.design.segments, []
    force, area = np.full((2, len(segments), 3), np.nan)
    pressure, reverse = np.full((2, len(segments)), np.nan)
    notes, anchored = np.full(len(segments), "", object), np.zeros(len(segments), bool)
    for anchors in found:
        lows, highs = zip(*map(envelopes.range_of, anchors.terms), strict=True)
        corners = corner_forces([term.vectors for term in anchors.terms], lows, highs)
        every.append(corners)
        sizes, at = np.linalg.norm(corners, axis=-1), anchors.places
        # Of corners that are equal but for rounding, the first has the highest pressure.
        worst = (sizes >= sizes.max(axis=0) * (1 - 1e-12)).argmax(axis=0)
        force[at] = chosen = corners[worst, np.arange(len(at))]
        pressure[at] = np.where(worst < len(corners) // 2, highs[0], lows[0])
        against = -(corners * chosen).sum(axis=-1).min(axis=0)
        reverse[at] = against / np.maximum(sizes.max(axis=0), 1e-300)
        area[at], notes[at], anchored[at] = anchors.terms[0].vectors, anchors.notes, True
    size = np.linalg.norm(force, axis=-1)
    known, p = ~np.isnan(size), Q(pressure, "Pa")
    given: dict[str, Any] = {"case": case, "only": known, "distance": envelopes.distance}
    shares = {f"F_{axis}": Q(force[:, n], "N") for n, axis in enumerate("xyz")}
    context.give_segments(THRUST.id, Q(size, "N"), inputs=shares, note=list(notes), **given)
    for n, (axis, spec) in enumerate(zip("xyz", COMPONENTS, strict=True)):
        rest = Q(force[:, n] - pressure * area[:, n], "N")
        inputs = {"p": p, f"A_{axis}": Q(area[:, n], "m^2"), f"R_{axis}": rest}
        context.give_segments(spec.id, shares[f"F_{axis}"], inputs=inputs, **given)
    context.give_segments(PRESSURE.id, p, **given)
    given["only"] = reverse > 1e-9 * size
    context.give_segments(REVERSE_THRUST.id, Q(reverse, "N"), note=list(notes), **given)
    context.withhold(REVERSE_THRUST.id, "No anchor's load turns round here.", case=case)
    for index in np.flatnonzero(anchored & ~known):
        name = segments[index].name
        for spec in (*_RESULTS, *STABILITY):
            context.withhold(spec.id, context.reason(_HIGH, name, case), name, case)
        context.withhold(REQUIRED_MASS.id, context.reason(_HIGH, name, case), name)
    return every
