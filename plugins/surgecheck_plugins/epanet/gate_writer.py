"""Writes a plan's gates and pumps, the water on their low side, and the cases for draw-offs."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck_plugins.epanet.layout import Layout, Outlet, length
from surgecheck_plugins.epanet.network import FLOWS, Options
from surgecheck_plugins.epanet.segment_plan import Plan
from surgecheck_plugins.epanet.yaml_words import listed, measured, quoted


def gates(plan: Plan) -> Iterator[str]:
    layout = plan.layout
    if plan.short_form:
        yield "gate:"
        if len(after := plan.after[layout.gates[0]]) > 1:
            yield f"  after: {listed(after)}"
        yield from (f"  {line}" for line in _gate(layout, layout.gates[0]))
        return
    for key, outlets, keys in (("gates", layout.gates, _gate), ("pumps", layout.pumps, _pump)):
        if outlets:
            yield f"{key}:"
        for outlet in outlets:
            yield f"  - name: {quoted(outlet.name)}"
            yield f"    after: {listed(plan.after[outlet])}"
            yield from (f"    {line}" for line in keys(layout, outlet))


def _flow(options: Options, outlet: Outlet) -> str:
    flow, units = outlet.flow, options.flow_unit
    size, unit = (1.0, "m^3/s") if options.metric else (FLOWS["CFS"], "ft^3/s")
    return f"flow: {flow * FLOWS[units] / size:.10g} {unit}  # {outlet.origin}, {flow:.7g} {units}"


def _gate(layout: Layout, gate: Outlet) -> Iterator[str]:
    options = layout.options
    if gate.role == "dead end":
        yield "flow: 0.01 L/s  # next to none, since every branch ends in a gate"
    elif gate.flow > 0:
        yield _flow(options, gate)
    else:
        yield f"# flow:  # TODO: at full opening; {gate.origin}"
    if gate.runs_on:
        pass
    elif gate.outfall and (surface := gate.outfall.surface):
        yield f"tailwater: {measured(options, surface.lowest)}  # the lowest of {gate.outfall}"
    elif layout.tailwaters:
        yield f"tailwater: {measured(options, gate.node.elevation or 0)}  # a free jet"
    elif gate.role == "gate":
        yield "# tailwater:  # only where the gate does not discharge as a free jet"
    if gate.role == "gate":
        yield "# closing_time:  # TODO: or a closing_law"
    else:
        yield "holds: true"
        yield "closing_time: 0 s" + "  # TODO: assumed; give its own" * (gate.role == "draw-off")


def _pump(layout: Layout, pump: Outlet) -> Iterator[str]:
    yield _flow(layout.options, pump)
    yield f"head: {measured(layout.options, pump.head)}"
    yield "# speed:  # TODO: in rpm"
    yield "# efficiency:  # TODO"
    yield "# inertia:  # TODO: of pump, motor and water; without it, an estimate"
    yield "# curves: {file: ...}  # the maker's four quadrants; without them, typical ones"
    own = [f"that of {link}" for link in layout.check_valve(pump)]
    yield f"check_valve: true  # {own[0] if own else 'TODO: assumed; delete this if it has none'}"


def tailwater(plan: Plan) -> Iterator[str]:
    layout, options = plan.layout, plan.layout.options
    if not layout.tailwaters or (surface := (water := layout.tailwaters[0]).surface) is None:
        return
    yield "tailwater:"
    # A higher level could only load the pipes behind the gates.
    bare = options.is_token(length(layout.behind)) and not layout.pumps
    if surface.lowest == surface.highest or bare:
        yield f"  level: {measured(options, surface.lowest)}  # the lowest of {water}"
    else:
        yield f"  level: {measured(options, surface.highest)}  # the highest of {water}"
        yield f"  min_level: {measured(options, surface.lowest)}"


def cases(plan: Plan) -> Iterator[str]:
    names = [gate.name for gate in plan.layout.gates if gate.role != "dead end"]
    roles = {gate.role for gate in plan.layout.gates}
    if roles >= {"gate", "draw-off"}:
        yield "cases:  # The model does not say which outlets are shut, or which close together."
        yield "  - {name: draw-offs shut, event: close, opening: worst, others: 0 %}"
        together = f"gates: {listed(names)}"
        yield f"  - {{name: all outlets close, event: close, opening: worst, {together}}}"
