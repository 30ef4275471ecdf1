"""Writes a plan as a design. What the model does not say stays a comment marked TODO."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from surgecheck import Fault, InputError, printable
from surgecheck_plugins.epanet.gate_writer import cases, gates, tailwater
from surgecheck_plugins.epanet.import_caveats import CAVEATS, caveats, some
from surgecheck_plugins.epanet.layout import Layout, outfall_elevation
from surgecheck_plugins.epanet.network import Link, Node, Options
from surgecheck_plugins.epanet.segment_plan import Plan, Segment
from surgecheck_plugins.epanet.steady_flow import friction_factor
from surgecheck_plugins.epanet.yaml_words import listed, measured, quoted

_SURGING = 1.0  # In m/s: the velocity whose friction a pipe has in which the water stands still.


def design_text(plan: Plan) -> str:
    parts = (_heading, _water, _upstream, _segments, gates, tailwater, _chimneys, cases)
    return "".join(f"{printable(line)}\n" for part in parts for line in part(plan))


def _heading(plan: Plan) -> Iterator[str]:
    scheme, file = plan.layout.scheme, Path(plan.layout.scheme.model.file)
    ends = [str(outlet.node) for outlet in plan.layout.outlets if outlet.role in ("gate", "pump")]
    source = f"EPANET model {file.name}, from {scheme.source} to {some(list(dict.fromkeys(ends)))}"
    yield "# Supply each value marked TODO, here or with --set. EPANET knows no walls and no gate"
    yield "# times. A verdict needs each segment's material and thickness; with a wave_speed alone"
    yield "# there are pressures, but no stresses."
    yield "format: 1"
    yield f"name: {quoted(scheme.model.title or file.stem)}"
    yield "about:"
    yield f"  source: {quoted(source)}"
    if text := " ".join(caveats(plan)):
        yield "  # Every report repeats this. Delete what you have settled."
        yield f"  {CAVEATS}: {quoted(text)}"


def _water(plan: Plan) -> Iterator[str]:
    options, lines = plan.layout.options, []
    if options.specific_gravity != 1:
        lines.append(f"  density: {1000 * options.specific_gravity:.10g} kg/m^3")
    if options.viscosity != 1:
        lines.append(f"  viscosity: {options.kinematic_viscosity:.6g} m^2/s")
    if lines:
        yield "water:"
        yield from lines


def _upstream(plan: Plan) -> Iterator[str]:
    layout = plan.layout
    source, *others = layout.intakes
    yield "reservoir:"
    yield from (f"  {line}" for line in _levels(layout.options, source))
    yield "intake:"
    yield f"  {_intake_elevation(layout, source)}"
    if others:
        yield "intakes:"
    for water in others:
        yield f"  - name: {quoted(plan.intake_name(water))}"
        yield from (f"    {line}" for line in _levels(layout.options, water))
        yield f"    {_intake_elevation(layout, water)}"


def _levels(options: Options, water: Node) -> Iterator[str]:
    assert water.surface is not None
    yield f"level: {measured(options, water.surface.highest)}  # the highest of {water}"
    if water.surface.lowest < water.surface.highest:
        yield f"min_level: {measured(options, water.surface.lowest)}"


def _intake_elevation(layout: Layout, water: Node) -> str:
    options = layout.options
    if (node := layout.intake_node(water)).elevation is not None:
        return f"elevation: {measured(options, node.elevation)}  # that of {node}"
    # The higher the pipe, the lower its pressures: this guess cannot hide a vacuum.
    assert water.surface is not None
    steps = layout.leaving[water.id]
    heights = [water.surface.lowest - options.bore(step.link) for step in steps]
    heights += [s.end.elevation + s.link.length for s in steps if s.end.elevation is not None]
    return f"elevation: {measured(options, min(heights))}  # TODO: assumed; give the true elevation"


def _segments(plan: Plan) -> Iterator[str]:
    layout, options = plan.layout, plan.layout.options
    before = plan.intake_name(layout.scheme.source)
    yield "segments:"
    for segment in plan.segments:
        link, step = segment.pipe, segment.step
        yield f"  - name: {quoted(segment.name)}"
        forked = len(layout.outlets) > 1 and segment is not plan.segments[0]
        if forked or segment.after != [before]:
            yield f"    after: {listed(segment.after)}"
        before = segment.name
        if segment.is_pipe:
            yield f"    length: {measured(options, link.length)}"
        else:
            heights = [
                node.elevation for node in (step.start, step.end) if node.elevation is not None
            ]
            length = max(options.bore(link), max(heights) - min(heights))
            yield f"    length: {measured(options, length)}  # a short piece, for the loss below"
        yield f"    diameter: {link.diameter:.10g} {'mm' if options.metric else 'in'}"
        yield f"    {_end_elevation(layout, segment)}"
        if not segment.is_pipe:
            yield "    friction_factor: 0"
        elif link.id in layout.dead:
            factor = friction_factor(options, link, _SURGING)
            origin = f"that of {_friction(options, link)} at {_SURGING:g} m/s, in a dead end"
            yield f"    friction_factor: {factor:.4g}  # {origin}"
        else:
            yield f"    {_friction(options, link)}"
        if loss := link.minor_loss * segment.is_pipe + segment.loss_coefficient:
            included = f"  # with {', '.join(map(str, segment.losses))}" * bool(segment.losses)
            yield f"    loss_coefficient: {loss:.10g}{included}"
        if layout.is_closed(segment.joint):
            yield "    dead_end: true"
        yield "    # material:  # TODO"
        yield "    # thickness:  # TODO"
        yield "    # wave_speed:  # only where the wall is not to decide it"


def _end_elevation(layout: Layout, segment: Segment) -> str:
    step, end = segment.step, segment.step.end
    elevation = end.elevation
    if segment.joint in layout.tailwaters and step not in layout.ahead:
        assert segment.joint.surface is not None
        if end is segment.joint or (elevation or 0) > segment.joint.surface.lowest:
            elevation = outfall_elevation(layout.options, step, segment.joint)
        if elevation is None:
            cause = f"{step.link} is too short to reach down to the water of {segment.joint}"
            raise InputError(Fault(cause, "Check its length and the elevations.", step.link.place))
    if elevation is None:
        return f"# end_elevation:  # TODO: where it meets {end}"
    note = end if elevation == end.elevation else f"TODO: assumed; give where it meets {end}"
    return f"end_elevation: {measured(layout.options, elevation)}  # {note}"


def _friction(options: Options, pipe: Link) -> str:
    if options.headloss == "C-M":
        return f"manning: {pipe.roughness:.10g}"
    if options.headloss != "D-W":
        return f"hazen_williams: {pipe.roughness:.10g}"
    if options.metric:
        return f"roughness: {pipe.roughness:.10g} mm"
    return f"roughness: {pipe.roughness / 1000:.10g} ft"


def _chimneys(plan: Plan) -> Iterator[str]:
    layout, options = plan.layout, plan.layout.options
    if layout.tanks:
        yield "devices:"
    for tank in layout.tanks:
        assert tank.surface is not None
        names = plan.names(layout.entering[tank.id], tank)
        after = next(segment.name for segment in plan.segments if segment.name in names)
        yield "  - type: chimney"
        yield f"    name: {quoted(f'tank {tank.id}')}"
        yield f"    after: {quoted(after)}"
        yield f"    top: {measured(options, tank.surface.highest)}  # its maximum level"
        yield from _shape(options, tank)


def _shape(options: Options, tank: Node) -> Iterator[str]:
    assert tank.surface and tank.diameter and tank.elevation is not None
    bottom = tank.elevation
    if tank.surface.lowest > bottom:
        yield f"    floor: {measured(options, tank.surface.lowest)}  # its minimum level"
    if not tank.volumes:
        yield f"    diameter: {measured(options, tank.diameter)}"
        return
    yield "    areas:"
    for (low, less), (high, more) in pairwise(tank.volumes):
        area = measured(options, (more - less) / (high - low))
        yield from (f"      - [{measured(options, bottom + at)}, {area}^2]" for at in (low, high))
