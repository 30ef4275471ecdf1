"""Finds the part of a model that is one scheme: all that a wave can reach between free surfaces."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from surgecheck import Fault, InputError, Place, did_you_mean
from surgecheck_plugins.epanet.network import Link, Network, Node
from surgecheck_plugins.epanet.reading.inp_sections import match_id

_ONE_LINE = "Name the last node of one line with --to."
# Past this a model is a town's network, whose surges come from hydrants and a thousand taps.
MOST_LOOPS = 30


@dataclass(frozen=True, kw_only=True)
class Scheme:
    """`network` is its part of the `model`. No wave passes `waters`, of which `source` is the top.

    Any other tank is a surge tank. `named` is the node that the user named.
    """

    model: Network
    network: Network
    source: Node
    waters: Mapping[str, Node]
    named: Node | None


def find_scheme(model: Network, to: str | None) -> Scheme:
    running = model.only(link for link in model.links.values() if not link.shut)
    named = None if to is None else _named_node(model, to)
    if named and named.id not in running.nodes:
        raise InputError(_unfed(model, named, {named.id}))
    near: Collection[str] = running.nodes
    if named:
        fixed = {id for id, node in running.nodes.items() if node.kind == "reservoir"}
        near = running.reach([named.id], stops=fixed - {named.id})
    source = _highest_water(running, near)
    if source is None:
        cause, fix = "no open link leaves a reservoir or a tank", "Add the water upstream."
        raise InputError(
            _unfed(model, named, near) if named else Fault(cause, fix, Place(model.file))
        )
    # Below a break tank the source is that tank, and so other tanks may be surge tanks there.
    waters = _waters(running, source, named)
    links = _links_at(running, named or source, waters)
    local = _highest_water(running, running.ends(links.values())) or source
    if local is not source:
        source, waters = local, _waters(running, local, named)
        links = _links_at(running, named or source, waters)
    network = model.only(_with_shut_gates(model, running, links, waters))
    if named is source and not network.pumps:
        raise InputError(_unfed(model, source, near))
    # Any water that only a shut gate reaches is that gate's outfall.
    shores = {id for id, node in network.nodes.items() if node.surface and id not in running.nodes}
    waters = {id: node for id, node in network.nodes.items() if id in waters or id in shores}
    scheme = Scheme(model=model, network=network, source=source, waters=waters, named=named)
    _refuse_a_town(network)
    if named is None:
        _refuse_a_town(running)
        _refuse_other_parts(running, scheme)
    return scheme


def _named_node(model: Network, to: str) -> Node:
    if (id := match_id(to, model.nodes)) is not None:
        return model.nodes[id]
    fix = did_you_mean(to, model.nodes)
    if link := model.links.get(to):
        fix = f"That is a {link.kind}, from node {link.start!r} to node {link.end!r}."
    raise InputError(Fault(f"the model has no node {to!r}", fix, Place("--to")))


def _highest_water(network: Network, among: Iterable[str]) -> Node | None:
    """The reservoir or tank that feeds the others by gravity. A surge tank feeds none."""
    surfaces = {node: node.surface for id in among if (node := network.nodes[id]).surface}
    riding = {
        node: other
        for node, own in surfaces.items()
        for other, surface in surfaces.items()
        if node.kind == "tank" and other is not node
        if other.kind == "reservoir" or len(network.attached[node.id]) > 1
        if own.lowest <= surface.highest <= own.highest
    }
    ranks = {
        node: (surface.lowest, 0) if node in riding else (surface.initial, 1 + (not node.diameter))
        for node, surface in surfaces.items()
    }
    source = max(ranks, key=ranks.__getitem__, default=None)
    if source in riding:
        cause = f"it is unclear whether {source} feeds the line or rides on {riding[source]}"
        fix = "Check their levels, or make the source a reservoir."
        raise InputError(Fault(cause, fix, source.place))
    return source


def _waters(network: Network, source: Node, named: Node | None) -> dict[str, Node]:
    """The source, the fixed heads, and the tanks whose rim is under the source."""

    def parts(node: Node) -> bool:
        assert source.surface is not None
        if node.surface is None or node.kind == "reservoir" or node is source:
            return node.surface is not None
        low = node.surface.highest < source.surface.highest
        return low and (node is named or not _on_tailrace(network, node, source))

    return {id: node for id, node in network.nodes.items() if parts(node)}


def _on_tailrace(network: Network, tank: Node, source: Node) -> bool:
    """Whether only pipes join a tank to a lower reservoir, whose level lies within its range."""
    assert tank.surface is not None
    if any(link.kind != "pipe" for link in network.attached[tank.id]):
        return False
    fixed = {id for id, node in network.nodes.items() if node.kind == "reservoir"}
    reached = network.reach([tank.id], barred=network.fittings, stops=fixed)
    levels = [s.highest for id in fixed & reached.keys() if (s := network.nodes[id].surface)]
    rides = any(tank.surface.lowest <= level <= tank.surface.highest for level in levels)
    return rides and source.id not in reached


def _links_at(network: Network, node: Node, waters: Mapping[str, Node]) -> dict[str, Link]:
    """The part in which a node lies. At a water, the part that feeds it, with its twins."""
    parts: list[dict[str, Link]] = []
    for link in network.attached[node.id]:
        if not any(link.id in part for part in parts):
            parts.append(network.beyond(link, waters))
    shores = [waters.keys() & network.ends(part.values()) for part in parts]

    def rank(at: int) -> tuple[float, bool]:
        top = max((s.initial for id in shores[at] if (s := waters[id].surface)), default=0.0)
        return top, not parts[at].keys().isdisjoint(network.pumps)

    best = shores[max(range(len(parts)), key=rank)]
    ids = {id for part, shore in zip(parts, shores, strict=True) if shore == best for id in part}
    return {id: link for id, link in network.links.items() if id in ids}


def _with_shut_gates(
    model: Network, running: Network, links: Mapping[str, Link], waters: Collection[str]
) -> Iterator[Link]:
    """A shut valve at a branch's end is a unit that stands, unless pipes lead round it."""
    ids = set(links)
    for id, node in running.ends(links.values()).items():
        if id in waters or node.draws or len(running.attached[id]) > 1:
            continue
        for valve in (link for link in model.attached[id] if link.shut and link.kind == "valve"):
            other = valve.other(id)
            if other in waters or other not in running.nodes:
                ids.add(valve.id)
            elif other not in running.reach([id], barred=running.fittings, stops=waters):
                ids.update([valve.id], running.beyond(running.attached[other][0], waters))
    return (link for id, link in model.links.items() if id in ids)


def _refuse_other_parts(running: Network, scheme: Scheme) -> None:
    """Where no node is named, the scheme must be the whole model."""
    source, taken = scheme.source, scheme.network.links
    for id, node in running.nodes.items():
        left = [link for link in running.attached[id] if link.id not in taken]
        if not (left and node.surface):
            continue
        cause, fix = f"the model has separate lines, at {source} and at {node}", _ONE_LINE
        if node is source:
            cause = f"{left[0]} leads from {source} to a line of its own"
        elif id in scheme.waters:
            *_, last = running.reach([id], barred=taken)
            why = f"has its rim under the level of {source}"
            cause = f"{node} {why if node.kind == 'tank' else 'fixes the head'}"
            cause += ", so it parts the main in two"
            fix = f"Import each alone: the upper part with --to {id}, the lower with --to {last}."
        raise InputError(Fault(cause, fix, node.place))


def _refuse_a_town(network: Network) -> None:
    loops = len(network.links) - len(network.nodes) + 1
    if loops > MOST_LOOPS:
        cause = f"the network has {loops} loops, and an import takes at most {MOST_LOOPS}"
        fix = "Import a copy with the trunk mains alone, and the districts as demands on them."
        raise InputError(Fault(cause, fix, Place(network.file)))


def _unfed(model: Network, end: Node, reached: Collection[str]) -> Fault:
    fix = "Name the node before the gate with --to."
    if end.surface:
        return Fault(f"no pipe lies between {end} and any higher water", fix, end.place)
    cause = f"no open link joins {end} to a reservoir or a tank"
    for link in model.links.values():
        if (link.start in reached) != (link.end in reached):
            return Fault(f"{cause}: {link} is closed", "Open it, or end before it.", link.place)
    return Fault(cause, fix, end.place)
