"""The losses and the heads at full flow."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from surgecheck import Component, Context, Gate, LineValve, Q, Unavailable, calculation, magnitude
from surgecheck_plugins.steady import declarations, formulas
from surgecheck_plugins.steady.balance import IMPEDANCE, NoSteadyState
from surgecheck_plugins.steady.routes import (
    bores,
    give_by_gate,
    mean_bores,
    route_note,
    route_of,
    top_level,
)

if TYPE_CHECKING:
    from surgecheck_plugins.steady.full_flow import FullFlow


@calculation(
    gives=[
        declarations.FLOW,
        declarations.VELOCITY,
        declarations.FRICTION_FACTOR,
        *declarations.FRICTION_RANGE.values(),
        declarations.HEAD_LOSS,
        declarations.END_HEAD,
        declarations.GRADE_LINE,
    ],
    plants=True,
)
def losses(context: Context) -> None:
    import numpy as np

    from surgecheck_plugins.steady.friction import frictions
    from surgecheck_plugins.steady.full_flow import full_flow

    design = context.design
    try:
        flow = full_flow(design, _line_valves(context))
    except NoSteadyState as error:
        name = design.segments[design.network.lines[error.args[0]].segments[-1]].name
        raise Unavailable(
            f"What stands in the line after {name!r} lets no steady flow be."
        ) from None
    narrowest = Q(np.minimum(*(magnitude(bore, "m") for bore in bores(design))), "m")
    note = "" if design.gates else "With every pump at its rated flow."
    context.give_segments("steady.flow", flow.flow, note=note)
    velocity, inputs = (
        formulas.mean_velocity(abs(flow.flow), narrowest),
        {"Q": abs(flow.flow), "D": narrowest},
    )
    context.give_segments("steady.velocity", velocity, inputs=inputs, note=note)
    laws = [(declarations.FRICTION_FACTOR, law) for law in flow.frictions]
    for which, spec in declarations.FRICTION_RANGE.items():
        context.withhold(spec.id, f"The segment has no `{which}` friction.")
        if any(getattr(segment, which) for segment in design.segments):
            laws += [(spec, law) for law in frictions(design, flow.rubbing, f"{which}.")]
    for spec, law in laws:
        context.give_segments(
            spec.id,
            law.factor,
            only=law.applies,
            formula=law.formula,
            inputs=law.inputs,
            note=law.note,
        )
    level, lost, head = (Q(each, "m") for each in (flow.level, flow.loss_to_end, flow.end_head))
    inputs = {"z_r": level, "h_e": lost}
    context.give_segments("steady.end_head", head, only=~flow.behind, inputs=inputs)
    if flow.behind.any():
        inputs = {"z_t": level, "h_t": lost}
        context.give_segments(
            "steady.end_head", head, only=flow.behind, formula="z_t + h_t", inputs=inputs
        )
    by_gate = {}
    for gate in design.gates:
        friction, local = flow.losses_of(gate)
        by_gate[gate.name] = friction + local, {"inputs": {"h_f": friction, "h_K": local}}
    ends = design.gates or design.pumps
    for end in ends:
        _give_grade_line(context, flow, end.name, end.name if ends[1:] else None)
    for name in (*(pump.name for pump in design.pumps if design.gates), *design.side_routes):
        _give_grade_line(context, flow, name, name)
    give_by_gate(context, "steady.head_loss", by_gate)


def _line_valves(context: Context) -> list[tuple[str, LineValve | Component]]:
    import numpy as np

    valves: list[tuple[str, LineValve | Component]] = []
    for device in context.design.devices:
        # A device that cannot be described stops the simulation, which says why.
        with contextlib.suppress(Exception):
            for root in context.elements(device):
                if isinstance(root, LineValve):
                    valves.append((device.after, root))
                elif isinstance(root, Component) and root.in_line:
                    own = replace(root, impedance=IMPEDANCE, table=np.array(root.table, ndmin=2))
                    own.steady_law(1.0)
                    valves.append((device.after, own))
    return valves


def _give_grade_line(context: Context, flow: FullFlow, route: str, where: str | None) -> None:
    import numpy as np

    design = context.design
    positions = [design.position(segment.name) for segment in design.route(route)]
    starts, lengths = (magnitude(design.column(key), "m") for key in ("distance", "length"))
    ends = np.array([[starts, flow.start_head], [starts + lengths, flow.end_head]])
    points = ends.transpose(2, 0, 1)[positions].reshape(-1, 2)
    # A start counts only where it is not the last end: past a gate, a valve or a longer branch.
    kept = np.ones(len(points), dtype=bool)
    kept[2::2] = (np.abs(points[2::2] - points[1:-1:2]) > 1e-6).any(axis=1)
    distance, head = points[kept].T
    context.give_curve("steady.grade_line", Q(distance, "m"), Q(head, "m"), where)


@calculation(gives=[declarations.OUTLET_LENGTH], plants=True)
def outlet_lengths(context: Context) -> None:
    design = context.design
    for gate in design.gates:
        behind = (segment.length for segment in design.route(gate.name) if segment.behind)
        context.give("steady.outlet_length", sum(behind, Q(0.0, "m")), gate.name)


@calculation(
    gives=[
        declarations.GROSS_HEAD,
        declarations.NET_HEAD,
        declarations.LENGTH,
        declarations.MOMENTUM,
        declarations.WATER_STARTING_TIME,
    ],
    needs=["steady.head_loss", "steady.flow"],
    plants=True,
)
def heads(context: Context) -> None:
    design = context.design
    flow, gravity = context.segment_values("steady.flow"), design.site.gravity
    lengths = magnitude(design.column("length"), "m")
    velocities = magnitude(formulas.mean_velocity(abs(flow), mean_bores(design)), "m/s")
    given: dict[str, dict[str, Any]] = {}

    def note(name: str, gate: Gate, value: Any, **inputs: Any) -> None:
        along = "" if name.endswith("head") else route_note(design)
        given.setdefault(name, {})[gate.name] = value, {"inputs": inputs, "note": along}

    for gate in design.gates:
        level = top_level(design, gate)
        gross, loss = level - gate.tailwater, context.value("steady.head_loss", gate.name)
        if (net := gross - loss).magnitude <= 0:
            raise Unavailable(f"The valves leave no head for the flow. Lower `{gate.path}.flow`.")
        note("gross_head", gate, gross, z_r=level, z_t=gate.tailwater)
        note("net_head", gate, net, H_g=gross, h_L=loss)
        route = route_of(design, gate)
        length = Q(lengths[route[0]].sum(), "m")
        ahead, behind = (Q(lengths[side] @ velocities[side], "m^2/s") for side in route)
        note("length", gate, length)
        note("momentum", gate, ahead, L=length, v_m=ahead / length)
        time = formulas.water_starting_time(ahead + behind, net, gravity)
        note("water_starting_time", gate, time, LV=ahead + behind, g=gravity, H=net)
    for name, by_gate in given.items():
        give_by_gate(context, f"steady.{name}", by_gate, min if name == "net_head" else max)
