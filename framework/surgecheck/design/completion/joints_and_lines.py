"""A faultless draft's waterway, made into the network that plugins see."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from surgecheck.design.completion.waterway import Link, Node, Waterway
from surgecheck.design.design_draft import Draft
from surgecheck.design.network import HeldJoint, Joint, Line, Network
from surgecheck.units import Q


def network_of(draft: Draft, waterway: Waterway) -> Network:
    """It also leaves each gate, pump and device with one segment as its `after`."""
    stands = _stands(draft, waterway)
    chains = _chains(waterway.segments, {node for node, _ in stands.values()})
    line_of = {link: number for number, chain in enumerate(chains) for link in chain}
    joints: list[Joint] = []
    index: dict[Node | None, int] = {}
    for name, nodes, water, behind in _waters(draft, waterway):
        index.update(dict.fromkeys(nodes, len(joints)))
        levels = {key: Q(water[key], "m") for key in ("elevation", "level", "min_level")}
        joints.append(HeldJoint(name=name, behind=behind, way=None, **levels))
    for node in (node for chain in chains for node in (chain[0].start, chain[-1].end)):
        if node not in index and node.way:
            index[node] = len(joints)
            high = max(e.row["end_elevation" if e.is_segment else "elevation"] for e in node.ending)
            name, behind, way = node.ending[0].name, node.way.row["behind"], line_of[node.way]
            joints.append(Joint(name=name, behind=behind, elevation=Q(high, "m"), way=way))
    positions = {link: at for at, link in enumerate(waterway.segments)}
    lines = (
        Line(
            upper=index[chain[0].start],
            lower=index[chain[-1].end],
            segments=tuple(positions[link] for link in chain),
            behind=chain[0].row["behind"],
        )
        for chain in chains
    )
    places = {name: (index[here], index.get(behind)) for name, (here, behind) in stands.items()}
    return Network(tuple(joints), tuple(lines), places, draft.rising)


def _stands(draft: Draft, waterway: Waterway) -> dict[str, tuple[Node, Node | None]]:
    places = {link.name: (link.end, link.name) for link in waterway.segments}
    stands: dict[str, tuple[Node, Node | None]] = {}
    for link in waterway.gates + waterway.pumps:
        if draft.rising:
            stands[link.name] = link.end, None if link.start.source else link.start
        else:
            stands[link.name] = link.start, link.end
        segment = (link.then if draft.rising else link.named)[0].name
        places.setdefault(link.name, (stands[link.name][0], segment))
        if link.row.get("after") != segment:
            draft.recast(link.path, link.row, after=segment)
    devices: dict[str, tuple[Node, Node | None]] = {}
    for path, device in draft.items("devices"):
        node, segment = places[device["after"]]
        devices[device["name"]] = node, None
        if device["after"] != segment:
            draft.recast(path, device, after=segment)
    return devices | stands


def _chains(segments: list[Link], breaks: set[Node]) -> list[list[Link]]:
    """The segments, line by line."""
    chains: dict[Link, list[Link]] = {}
    for link in segments:
        before, beside = link.start.ending, link.start.starting
        plain = len(before) == len(beside) == 1 and link.start not in breaks
        chains[link] = chains.get(before[0], []) if plain else []
        chains[link].append(link)
    return [chain for link, chain in chains.items() if chain[0] is link]


def _waters(
    draft: Draft, waterway: Waterway
) -> Iterator[tuple[str, list[Node], dict[str, Any], bool]]:
    """What holds a level: its name, nodes, levels and elevation, and whether it is behind."""
    data, (first, *further) = draft.data, waterway.sources
    outfalls = [link for link in waterway.segments if link.is_outfall]
    mouth = {"elevation": max((link.row["end_elevation"] for link in outfalls), default=0.0)}
    start = [first] * any(link.is_segment for link in first.starting), data["intake"]
    end = [link.end for link in outfalls], mouth
    (upper, at_upper), (lower, at_lower) = (end, start) if draft.rising else (start, end)
    yield "reservoir" if draft.rising else "intake", upper, at_upper | data["reservoir"], False
    for node, (_, intake) in zip(further, draft.items("intakes"), strict=True):
        yield intake["name"], [node], intake, False
    if lower:
        yield "tailwater", lower, at_lower | data["tailwater"], True
