"""Parts a scheme into its high and low sides: which valves are gates, and which waters feed it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from surgecheck import Fault, InputError
from surgecheck_plugins.epanet.network import FLOWS, Link, Network
from surgecheck_plugins.epanet.scheme_search import Scheme
from surgecheck_plugins.epanet.steady_flow import Flow, Step, solve


@dataclass(frozen=True, kw_only=True)
class Sides:
    """`cut` holds the gates' valves and the pumps, each from its high side to its low one.

    `flow` is the model's at its peak demands. It is not `exact` where an outlet's flow is unknown.
    """

    intakes: list[str]
    high: Network
    cut: list[Step]
    flow: Flow
    exact: bool


def find_sides(scheme: Scheme) -> Sides:
    network, waters = scheme.network, scheme.waters
    flow, exact = _peak_flow(scheme)
    inflows = {id: sum(flow.into(id, link) for link in network.attached[id]) for id in waters}
    barred = {id for id, link in network.links.items() if link.moves} | network.pumps.keys()
    if network.pumps:
        # A pump's flow fills the waters on its high side, but they feed the line when it stops.
        fed = network.reach((pump.end for pump in network.pumps.values()), barred, waters)
        feeding = [id for id in waters if id in fed]
    else:
        feeding = [id for id in waters if inflows[id] <= 0]
    feeding = list(dict.fromkeys([scheme.source.id, *feeding]))
    barred |= {valve.id for valve in _likely_gates(scheme, feeding, flow)}
    while True:
        reached = _high_side(scheme, feeding, barred)
        cut = [
            Step(network.nodes[id], link, network.nodes[link.other(id)])
            for id in reached
            for link in network.attached[id]
            if link.id in barred
        ]
        edge = {step.link.id for step in cut}
        still = {
            step.link.id
            for step in cut
            if step.link.kind == "valve"
            and (step.end.id in reached or not _is_gate(scheme, step, edge, barred, flow))
        }
        if not still:
            break
        barred -= still
    _refuse_pumps(scheme, cut, reached)
    links = {link.id for id in reached for link in network.attached[id]} - edge
    high = network.only(link for id, link in network.links.items() if id in links)
    # Lower water that takes less than the outlets do is a second intake, whose flow has turned.
    passed = [abs(flow.flows[step.link.id]) for step in cut]
    passed += [network.nodes[id].peak_demand * FLOWS[network.options.flow_unit] for id in reached]
    most = max(passed, default=0.0) if exact else math.inf
    intakes = [
        id
        for id, water in waters.items()
        if id in high.nodes and id not in feeding
        if network.pumps
        or inflows[id] <= 0
        or (water.kind == "reservoir" and water is not scheme.named and inflows[id] < most)
    ]
    return Sides(intakes=feeding + intakes, high=high, cut=cut, flow=flow, exact=exact)


def _high_side(scheme: Scheme, feeding: Collection[str], barred: Collection[str]) -> list[str]:
    """The nodes from which the feeding waters' flow can go on."""
    stops = scheme.waters.keys() - feeding
    return [id for id in scheme.network.reach(feeding, barred, stops) if id not in stops]


def _peak_flow(scheme: Scheme) -> tuple[Flow, bool]:
    """A valve whose flow the import cannot work out passes none, and so does an emitter."""
    network, options = scheme.network, scheme.network.options
    unit = FLOWS[options.flow_unit]
    levels = {
        id: w.surface.initial * options.metres for id, w in scheme.waters.items() if w.surface
    }
    draws = {id: node.peak_demand * unit for id, node in network.nodes.items()}
    valves = [link for link in network.links.values() if link.kind == "valve"]
    limits = {v.id: v.setting * unit for v in valves if v.regulates and v.valve_type == "FCV"}
    unknown = [v.id for v in valves if v.status == "CLOSED" or (v.regulates and v.id not in limits)]
    exact = not (
        unknown or options.pressure_driven or any(n.emitter for n in network.nodes.values())
    )
    set_flows = dict.fromkeys(unknown, 0.0)
    while True:
        flow = solve(network, levels, draws, set_flows)
        over = {id: q for id, q in limits.items() if id not in set_flows and flow.flows[id] > q}
        if not over:
            return flow, exact
        set_flows |= over


def _likely_gates(scheme: Scheme, feeding: Collection[str], flow: Flow) -> Iterator[Link]:
    """Valves that never move in the model: the one named, and the last on each way out."""
    network, waters = scheme.network, scheme.waters
    pipes = network.links.keys() - network.fittings
    if (named := scheme.named) and not named.surface:
        row = network.reach([named.id], barred=pipes, stops=waters)
        if not any(link.moves for id in row for link in network.attached[id]):
            yield from (link for link in network.attached[named.id] if link.kind == "valve")
    for id, links in network.attached.items():
        if id not in waters and len(links) == 1 and links[0].kind == "valve":
            yield links[0]
    for outfall in (id for id in waters if id not in feeding):
        for last in network.attached[outfall]:
            if last.kind != "pipe":
                yield last
                continue
            zone = network.reach([last.other(outfall)], barred=network.fittings, stops=waters)
            edge = _valves_at(network, zone.keys() - waters.keys())
            if zone.keys().isdisjoint(feeding) and all(flow.into(*at) >= 0 for at in edge):
                yield from (valve for _, valve in edge)


def _valves_at(network: Network, nodes: Collection[str]) -> list[tuple[str, Link]]:
    """Those that lead into or out of these nodes, each with its end among them."""
    at = ((id, link) for id in nodes for link in network.attached[id])
    return [(id, link) for id, link in at if link.kind == "valve" and link.other(id) not in nodes]


def _is_gate(
    scheme: Scheme, step: Step, edge: Collection[str], barred: Collection[str], flow: Flow
) -> bool:
    """Whether water leaves the line by this valve, and not by a manifold of gates behind it."""
    network, waters = scheme.network, scheme.waters
    near = network.reach([step.end.id], barred, waters).keys() - waters.keys()
    if sum(v.id not in edge and flow.into(id, v) < 0 for id, v in _valves_at(network, near)) > 1:
        return False
    nodes = network.reach([step.end.id], {*edge, *network.pumps}, waters)
    if nodes.keys() & waters.keys():
        return True
    links: Mapping[str, Link] = {k.id: k for id in nodes for k in network.attached[id]}
    in_a_row = len(links) == len(nodes) and all(len(network.attached[id]) < 3 for id in nodes)
    return in_a_row and network.options.is_token(sum(link.length for link in links.values()))


def _refuse_pumps(scheme: Scheme, cut: list[Step], high: Collection[str]) -> None:
    """A design's pumps all lift from its tailwater towards its reservoir, in one stage."""
    network, source = scheme.network, scheme.source
    placed = {step.link.id for step in cut}
    for id, pump in network.pumps.items():
        fix = "Import a copy with one station, between a reservoir or a tank on either side."
        if pump.start in high and pump.end in high:
            cause = f"pipes lead round {pump}, or both its sides are joined to {source}"
            fix = "A design's pump has no bypass. Remove a bypass only if it stays shut in a trip."
        elif pump.start in high:
            cause = f"{pump} draws from {source}, and lifts to no higher reservoir or tank"
        elif id not in placed:
            cause = f"{pump} stands in series with another pump, or behind a gate"
        elif network.reach([pump.start], placed, scheme.waters).keys().isdisjoint(scheme.waters):
            cause = f"no reservoir or tank lies on the suction side of {pump}"
        else:
            continue
        raise InputError(Fault(cause, fix, pump.place))
