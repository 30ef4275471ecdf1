"""Lays a scheme out: the direction of each link, and each gate's and pump's place and flow."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from surgecheck import Fault, InputError
from surgecheck_plugins.epanet.gate_search import Sides, find_sides
from surgecheck_plugins.epanet.layout import Layout, Outlet, by_node, length, outfall_elevation
from surgecheck_plugins.epanet.network import FLOWS, Network, Node
from surgecheck_plugins.epanet.scheme_search import Scheme
from surgecheck_plugins.epanet.steady_flow import Step, downhill, solve

MOST_GATES = 200  # As many as a design may have.
# An end without a valve is a draw-off where it takes less than this share of a gate's flow.
_DRAW_OFF = 0.1
# The type and status of a valve that fixes the flow, and whether a control may open it.
_FIXED_FLOW = ("FCV", "ACTIVE", False)
_UNKNOWN = "no demand or setting in the model fixes it"
_TRICKLE = 1e-3  # In m³/s: what gives a direction to the way to an outlet of unknown flow.


def lay_out(scheme: Scheme) -> Layout:
    _refuse_many([node for node in scheme.network.nodes.values() if node.draws])
    sides = find_sides(scheme)
    ahead = _ahead(scheme, sides)
    entering, leaving = by_node(ahead, "end"), by_node([*ahead, *sides.cut], "start")
    for step in sides.cut:
        if not entering[step.start.id]:
            cause = f"no pipe lies between {step.start} and {step.link}"
            fix = "Add it, or name another node with --to."
            raise InputError(Fault(cause, fix, step.link.place))
    tails, behind = _behind(scheme, sides)
    outlets = [
        _at_link(scheme, sides, tails[step.link.id], entering, leaving) for step in sides.cut
    ]
    outlets += _without_valves(scheme, sides, ahead, outlets)
    _refuse_many([outlet.node for outlet in outlets])
    # The ends come first, in the order of their pipes, and then the draw-offs along the way.
    order = {step: number for number, step in enumerate(ahead)}
    outlets.sort(key=lambda o: (not o.tail and bool(leaving[o.node.id]), order[o.feeders[-1]]))
    return Layout(
        scheme=scheme,
        intakes=[scheme.waters[id] for id in sides.intakes],
        ahead=ahead,
        outlets=_with_duties(scheme, sides, _with_roles(scheme, outlets)),
        behind=behind,
        flow=sides.flow,
        exact=sides.exact,
    )


def _refuse_many(outlets: list[Node]) -> None:
    if len(outlets) > MOST_GATES:
        cause = f"the network has more than {MOST_GATES} outlets, which is more than a design may"
        fix = "Lump the smallest demands and branches."
        raise InputError(Fault(cause, fix, outlets[MOST_GATES].place))


def _draws(sides: Sides, ends: Mapping[str, Node], at: str) -> dict[str, float]:
    """What gives the links their directions. A pump counts as a gate, against its flow."""
    unit = FLOWS[sides.high.options.flow_unit]
    draws: dict[str, float] = defaultdict(float)
    for id, node in ends.items():
        draws[id] = max(node.peak_demand * unit, _TRICKLE * node.draws)
    for step in sides.cut:
        draws[getattr(step, at).id] += max(abs(sides.flow.flows[step.link.id]), _TRICKLE)
    return draws


def _ahead(scheme: Scheme, sides: Sides) -> list[Step]:
    high, draws = sides.high, _draws(sides, sides.high.nodes, "start")
    outfalls = (scheme.waters.keys() & high.nodes.keys()) - set(sides.intakes)
    last = [link for id in high.nodes if id in outfalls for link in high.attached[id]]
    # Each pipe into an outfall ends in a gate of its own, so they do not join there.
    ends = [(link.end if link.start in outfalls else link.start, link) for link in last]
    for id, link in ends:
        draws[id] += max(abs(sides.flow.flows[link.id]), _TRICKLE)
    inner = high.only(link for link in high.links.values() if link not in last)
    steps = downhill(inner, sides.intakes, draws)
    return steps + [Step(high.nodes[id], link, high.nodes[link.other(id)]) for id, link in ends]


def _behind(scheme: Scheme, sides: Sides) -> tuple[dict[str, tuple[Step, ...]], list[Step]]:
    """Each valve's or pump's tail, by its id, and the steps that become segments behind them.

    Pipes to lower water run on. So does a token pipe, unless no segment could stand for it.
    """
    network, options = scheme.network, scheme.network.options
    edge = {step.link.id for step in sides.cut}
    rows = {step.link.id: _row(scheme, step, edge) for step in sides.cut}
    # The tailwater is that of the pumps, or of pipes that join, or else of the longest tailrace.
    leading = sorted(
        (row for row in rows.values() if length(row) or row[-1].end.id not in scheme.waters),
        key=lambda row: (row[-1].end.id in scheme.waters, -length(row)),
    )
    pumping = [row for row in rows.values() if row[0].link.kind == "pump"]
    waters = (_outfall(scheme, row[-1].end, edge) for row in pumping + leading)
    tailwater = next((water.surface for water in waters if water), None)

    def runs_on(row: tuple[Step, ...]) -> bool:
        end, height = row[-1].end, row[0].start.elevation
        if end.id not in scheme.waters:
            return len(network.attached[end.id]) > 1
        if not options.is_token(length(row)):
            return True
        level = all(step.start.elevation == height and not step.start.draws for step in row[1:])
        fits = length(row) > 0 and end.surface == tailwater and level
        last = next((step for step in reversed(row) if step.link.kind == "pipe"), row[-1])
        return fits and outfall_elevation(options, last, end) is not None

    tails = {id: row[:1] if runs_on(row) else row for id, row in rows.items()}
    taken = {step.link.id for tail in tails.values() for step in tail} | sides.high.links.keys()
    low = network.only(link for id, link in network.links.items() if id not in taken)
    uphill = downhill(low, scheme.waters, _draws(sides, {}, "end"))
    # What no gate's water reaches is a dead end, which leads away from the tailrace.
    steps, fed = {}, {step.end.id for step in sides.cut}
    for step in reversed(uphill):
        if step.end.id in fed:
            fed.add(step.start.id)
        steps[step.link.id] = Step(step.end, step.link, step.start) if step.end.id in fed else step
    return tails, list(_in_order(sides.cut, [steps[id] for id in low.links if id in steps]))


def _outfall(scheme: Scheme, node: Node, edge: Collection[str]) -> Node | None:
    """The nearest water to a node behind the gates."""
    reached = scheme.network.reach([node.id], edge, scheme.waters)
    return next((water for id, water in reached.items() if id in scheme.waters), None)


def _row(scheme: Scheme, step: Step, edge: Collection[str]) -> tuple[Step, ...]:
    """A step, and those that follow it as far as a water, a fork, a join or the end."""
    network, row = scheme.network, [step]
    while (node := row[-1].end).id not in scheme.waters and len(network.attached[node.id]) == 2:
        (link,) = (link for link in network.attached[node.id] if link is not row[-1].link)
        if link.id in edge:
            break
        row.append(Step(node, link, network.nodes[link.other(node.id)]))
    return tuple(row)


def _in_order(cut: list[Step], steps: list[Step]) -> Iterator[Step]:
    """Each step after those that feed it, gate by gate."""
    leaving, unfed = by_node(steps, "start"), Counter(step.end.id for step in (*cut, *steps))
    ready = cut[::-1]
    while ready:
        if (step := ready.pop()) not in cut:
            yield step
        unfed[step.end.id] -= 1
        if not unfed[step.end.id]:
            ready += leaving[step.end.id][::-1]


def _at_link(
    scheme: Scheme,
    sides: Sides,
    tail: tuple[Step, ...],
    entering: Mapping[str, list[Step]],
    leaving: Mapping[str, list[Step]],
) -> Outlet:
    network, node, link, last = scheme.network, tail[0].start, tail[0].link, tail[-1].end
    edge = {step.link.id for step in sides.cut}
    outfall = _outfall(scheme, last, edge)
    outlet = Outlet(
        role="pump" if link.kind == "pump" else "gate",
        node=node,
        feeders=tuple(entering[node.id]),
        tail=tail,
        outfall=outfall,
        runs_on=outfall is not None and outfall is not last,
    )
    drawing = [step.end for step in tail]
    if outfall is None and len(leaving[node.id]) == 1:
        drawing.append(node)  # Alone at its node, the gate takes that node's demand too.
    if link.shut or (node.emitter and node in drawing):
        return replace(outlet, origin=_UNKNOWN)
    if outfall is None and not any(node.emitter for node in drawing):
        return _with_demand(network, outlet, drawing)
    fixed = (link.valve_type, link.status, link.may_open) == _FIXED_FLOW
    if fixed and link.setting and not any(node.peak_demand for node in drawing):
        return replace(outlet, flow=link.setting, origin=f"the setting of {link}")
    return replace(outlet, origin=_solved(sides, tail[0]))


def _solved(sides: Sides, step: Step) -> str:
    """A valve's setting in a model need not be its full opening, so the user confirms the flow."""
    if not sides.exact:
        return _UNKNOWN
    unit = sides.high.options.flow_unit
    flow = sides.flow.into(step.end.id, step.link) / FLOWS[unit]
    return f"{_UNKNOWN}. As it is set, and at its first levels, it passes {flow:.5g} {unit}"


def _with_demand(network: Network, outlet: Outlet, nodes: list[Node]) -> Outlet:
    peak = sum(node.peak_demand for node in nodes)
    if not peak or any(node.emitter for node in nodes):
        return replace(outlet, origin=_UNKNOWN)
    if network.options.pressure_driven:
        demand = f"{peak:.10g} {network.options.flow_unit}"
        return replace(outlet, origin=f"the demand, {demand} at its peak, is pressure-driven")
    return replace(outlet, flow=peak, origin="the peak demand from here on")


def _without_valves(
    scheme: Scheme, sides: Sides, ahead: list[Step], valved: list[Outlet]
) -> Iterator[Outlet]:
    """One at each end of a pipe that leads no further, and at each demand that no gate takes."""
    leaving = by_node([*ahead, *sides.cut], "start")
    flowing = {step.start.id for step in sides.cut}
    for step in reversed(ahead):
        if step.end.draws or step.end.id in flowing or step.end.id in scheme.waters:
            flowing.add(step.start.id)
    taken = {o.node.id for o in valved if o.outfall is None and len(leaving[o.node.id]) == 1}
    for id, steps in by_node(ahead, "end").items():
        node = steps[0].end
        outlet = Outlet(role="gate", node=node, feeders=tuple(steps))
        if id in scheme.waters:
            for step in steps if id not in sides.intakes else ():
                yield replace(outlet, feeders=(step,), outfall=node, origin=_solved(sides, step))
        elif node.draws and id not in taken:
            along = id in flowing and node is not scheme.named
            outlet = replace(outlet, role="draw-off") if along else outlet
            yield _with_demand(scheme.network, outlet, [node])
        elif not leaving[id] and not (scheme.network.pumps and len(steps) == 1):
            named = node is scheme.named and not node.surface
            yield replace(outlet, role="gate" if named else "dead end", origin=_UNKNOWN)


def _with_roles(scheme: Scheme, outlets: list[Outlet]) -> list[Outlet]:
    """A small demand at an end holds, beside a gate that has a valve or that the user named."""
    if all(outlet.role == "dead end" for outlet in outlets):
        for node in (outlet.node for outlet in outlets):
            for link in (link for link in scheme.model.attached[node.id] if link.shut):
                raise InputError(Fault(f"{link} is closed", "Open it, or remove it.", link.place))
        return [replace(outlet, role="gate") for outlet in outlets]
    marked = [o for o in outlets if o.role == "gate" and (o.tail or o.node is scheme.named)]
    most = max((outlet.flow for outlet in marked), default=0.0)
    return [
        replace(outlet, role="draw-off")
        if outlet.role == "gate" and outlet not in marked and 0 < outlet.flow < _DRAW_OFF * most
        else outlet
        for outlet in outlets
    ]


def _with_duties(scheme: Scheme, sides: Sides, outlets: list[Outlet]) -> list[Outlet]:
    """Each pump's flow and head in a design's pumping: all run, and the gates are shut."""
    network, options = scheme.network, scheme.network.options
    if not network.pumps:
        return outlets
    levels = {
        id: w.surface.highest * options.metres for id, w in scheme.waters.items() if w.surface
    }
    shut = {step.link.id: 0.0 for step in sides.cut if step.link.kind == "valve"}
    pumping = solve(network, levels, {}, shut)

    def running(pump: Outlet) -> Outlet:
        link = pump.tail[0].link
        flow = pumping.flows[link.id]
        lift = pumping.heads[pump.node.id] - pumping.heads[pump.tail[-1].end.id]
        if flow < _TRICKLE / 100 or lift <= 0:
            cause = f"{link} lifts no water to the highest level of {scheme.source}"
            fix = "In a design all pumps run together. Check its curve, or remove it."
            raise InputError(Fault(cause, fix, link.place))
        flow /= FLOWS[options.flow_unit]
        return replace(pump, flow=flow, head=lift / options.metres, origin="where it runs")

    return [running(outlet) if outlet.role == "pump" else outlet for outlet in outlets]
