"""What an import assumed, and where each link of the model went that is not a segment."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck_plugins.epanet.segment_plan import Plan

# The key under `about` that holds them.
CAVEATS = "import caveats"
_MOST_NAMED = 5


def caveats(plan: Plan) -> Iterator[str]:
    for part in (_of_model, _of_outlets, _of_links):
        for sentence, subjects in part(plan):
            if names := list(dict.fromkeys(map(str, subjects))):
                yield sentence.replace("{}", some(names))


def _of_model(plan: Plan) -> Iterator[tuple[str, list[object]]]:
    layout, options = plan.layout, plan.layout.options
    if options.flow_units is None:
        yield (
            "The model names no units, so they are EPANET's default: {}.",
            ["GPM, feet and inches"],
        )
    if options.headloss is None:
        yield (
            "The model names no head-loss formula, so it is EPANET's default: {}.",
            ["Hazen-Williams"],
        )
    if options.pressure_driven:
        yield "The model's demands are pressure-driven ({}), so they do not fix the flow.", ["PDA"]
    yield (
        "The model has no intake elevation for {}, so the import wrote the highest possible.",
        [water for water in layout.intakes if layout.intake_node(water).elevation is None],
    )
    yield (
        "With no elevation given, EPANET's default of 0 holds for {}.",
        [step.end for step in layout.kept if step.end.elevation_assumed],
    )
    yield (
        "The model has no elevation for the end of {}: it is the highest possible.",
        [step.link for step in layout.behind if step.end.elevation is None],
    )
    scheme = layout.scheme
    yield (
        "The main is parted at {}: what lies on its other side is not reviewed.",
        [
            water
            for id, water in scheme.waters.items()
            for link in scheme.model.attached[id]
            if not link.shut and link.id not in scheme.network.links
        ],
    )
    yield (
        "Taken as an intake of fixed level, with no valve that shuts: {}.",
        [water for water in layout.intakes[1:] if water.kind == "tank" or layout.inflow(water) > 0],
    )


def _of_outlets(plan: Plan) -> Iterator[tuple[str, list[object]]]:
    layout, gates = plan.layout, plan.layout.gates
    yield (
        "Draw-offs, which close at once until they are given a closing time: {}.",
        [gate.node for gate in gates if gate.role == "draw-off"],
    )
    yield (
        "Dead ends, each with a gate of next to no flow: {}.",
        [gate.node for gate in gates if gate.role == "dead end"],
    )
    yield (
        "Taken to discharge as a free jet, whatever pressure the model leaves behind it: {}.",
        [gate.tail[0].link for gate in gates if gate.tail and not gate.outfall],
    )
    if len(layout.outlets) > 1:
        yield (
            "A gate is taken to stand where the model has no valve: at {}.",
            [gate.node for gate in gates if gate.role == "gate" and not gate.tail],
        )
    pumps = layout.pumps
    yield (
        "Taken to have its best efficiency where it runs in the model, with all pumps on: {}.",
        [pump.tail[0].link for pump in pumps],
    )
    yield (
        "Taken to have a check valve, since no pump runs backwards in EPANET: {}.",
        [pump.tail[0].link for pump in pumps if not layout.check_valve(pump)],
    )


def _of_links(plan: Plan) -> Iterator[tuple[str, list[object]]]:
    layout, scheme = plan.layout, plan.layout.scheme
    borne = [link for segment in plan.segments for link in segment.losses]
    yield "Held still, as a local loss: {}.", [*borne]
    yield (
        "Counted in the loss of a gate or the head of a pump: {}.",
        [s.link for outlet in layout.outlets for s in outlet.tail[1:] if s.link not in borne],
    )
    others = [link for id, link in scheme.model.links.items() if id not in scheme.network.links]
    controls = " Their controls and rules are left out too." * any(k.actions for k in others)
    yield (
        f"Left out, as no wave of the line reaches them: {{}}.{controls}",
        [f"{link}{' (closed)' * link.shut}" for link in others],
    )
    yield (
        "The load cases replace the controls and rules of {}.",
        [link for link in scheme.network.links.values() if link.actions],
    )


def some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more} more" * (more > 0)
