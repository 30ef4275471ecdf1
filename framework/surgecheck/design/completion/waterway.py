"""How segments, gates and pumps are joined, and the shapes of plant that are refused.

Intakes feed the segments ahead of the gates and pumps, and those behind them end in the
tailwater. On either side, segments may join, split and close loops. A rising main is written the
other way round: it starts in the tailwater, and ends in the reservoir.
"""

from __future__ import annotations

import heapq
import itertools
import re
from dataclasses import dataclass, field
from typing import Any

from surgecheck.design.design_draft import Draft
from surgecheck.faults import did_you_mean

# What `after` may call the reservoir's intake, unless something else has the name.
_SOURCE = ("intake", "reservoir")
_RISING_SOURCE = ("intake", "tailwater", "sump")


@dataclass(eq=False)
class Node:
    """Where links meet. `source` is the path of the intake that it is.

    By `way` the shortest way comes from an intake, or behind the gates leaves for the tailwater.
    """

    ending: list[Link] = field(default_factory=list, repr=False)
    starting: list[Link] = field(default_factory=list, repr=False)
    source: str = ""
    way: Link | None = field(default=None, repr=False)


@dataclass(eq=False)
class Link:
    """A segment, gate or pump of the draft. `named` holds what its `after` names.

    It lies `behind` the gates and pumps in the direction in which the design is written.
    """

    path: str
    name: str
    row: dict[str, Any]
    kind: str
    named: list[Link] = field(default_factory=list, repr=False)
    start: Node = field(default_factory=Node, repr=False)
    end: Node = field(default_factory=Node, repr=False)
    behind: bool = False

    @property
    def is_segment(self) -> bool:
        return self.kind == "segment"

    @property
    def is_outfall(self) -> bool:
        return self.behind and not self.then and not self.row.get("dead_end")

    @property
    def before(self) -> list[Link]:
        """All that ends where it starts: first what it names, then what others join to that."""
        return list(dict.fromkeys([*self.named, *self.start.ending]))

    @property
    def then(self) -> list[Link]:
        return self.end.starting

    @property
    def after(self) -> tuple[str, ...]:
        return tuple(link.name for link in self.before)


@dataclass(frozen=True)
class Waterway:
    """`links` has each after one that feeds it. Where it is not `sound`, none is joined."""

    links: list[Link]
    gates: list[Link]
    pumps: list[Link]
    sources: list[Node]
    sound: bool

    @property
    def segments(self) -> list[Link]:
        return [link for link in self.links if link.is_segment]


def join(draft: Draft) -> Waterway:
    segments, pumps = (
        [Link(path, row.get("name", ""), row, kind) for path, row in draft.items(f"{kind}s")]
        for kind in ("segment", "pump")
    )
    gates = [Link(path, name, row, "gate") for path, name, row in draft.gates()]
    # Gates come first, so that what lies behind one keeps its place in the file's order.
    links, known = [*gates, *pumps, *segments], len(draft.faults)
    sources = {"": Node(source="intake")}
    sources |= {row.get("name", path): Node(source=path) for path, row in draft.items("intakes")}

    def faultless() -> bool:
        return len(draft.faults) == known

    if draft.rising:
        _check_rising(draft)
    if segments and faultless() and _follow_names(draft, segments, [*gates, *pumps], sources):
        if draft.rising:
            _place_pumps(draft, segments, pumps, sources[""])
        else:
            _place_lone_gate(draft, segments, [*gates, *pumps])
        _meet(links)
        order = _in_order(draft, links, list(sources.values())) if faultless() else []
        for check in (_check_start, _check_end):
            for link in order if faultless() else ():
                check(draft, link)
        if faultless():
            _find_outlets(draft, order)
        if faultless():
            return Waterway(order, gates, pumps, list(sources.values()), True)
    for link in links:
        link.named, link.start, link.end, link.behind = [], Node(), Node(), False
    return Waterway(links, gates, pumps, [], False)


def _follow_names(
    draft: Draft, segments: list[Link], gates: list[Link], sources: dict[str, Node]
) -> bool:
    """Join what `after` names. False where that is at fault, and so the shape is unknown."""
    named: dict[str, list[Link]] = {}
    for link in (*segments, *gates):
        named.setdefault(link.name, []).append(link)
    intakes = dict.fromkeys(_RISING_SOURCE if draft.rising else _SOURCE, sources[""]) | sources

    def intake(name: str) -> Node | None:
        return None if name in named else intakes.get(name) or intakes.get(name.casefold())

    read = True
    for previous, link in (
        *zip([None, *segments], segments, strict=False),
        *((None, g) for g in gates),
    ):
        path, given = f"{link.path}.after", link.row.get("after")
        names = _listed(given, named) if isinstance(given, str) else given
        if names is None and not draft.given(path):
            if previous is not None:
                link.named.append(previous)
            elif link.is_segment:
                link.start = sources[""]
            read = read and bool(link.row or link.path == "gate")
        elif names is None or None in names:
            read = False
        elif (link.is_segment or draft.rising) and len(names) == 1 and (source := intake(names[0])):
            link.start = source
        elif link.is_segment and (name := next(filter(intake, names), None)):
            fix = "Give the intake a segment of its own, however short, and name that here."
            draft.refuse(path, f"the intake {name!r} cannot stand where segments join", fix)
            read = False
        else:
            others = [*named, *sources] if link.is_segment else [*named]
            read = all([_follow(draft, link, name, named, others) for name in names]) and read  # noqa: C419
    return read


def _listed(text: str, named: dict[str, list[Link]]) -> list[str]:
    """A table's cell lists names with commas, semicolons or plus signs between them."""
    parts = [part.strip() for part in re.split("[,;+]", text.strip("[]"))]
    return parts if text not in named and all(part and part in named for part in parts) else [text]


def _follow(
    draft: Draft, link: Link, name: str, named: dict[str, list[Link]], others: list[str]
) -> bool:
    path, found = f"{link.path}.after", named.get(name, [])
    if not link.is_segment:
        found = [other for other in found if other is not link]
    if len(found) == 1:
        link.named += [] if found[0] in link.named else found
    elif found:
        draft.refuse(path, f"two things are named {name[:80]!r}", "Give each its own name.")
    elif devices := [row for _, row in draft.items("devices") if row.get("name") == name]:
        fix = f"Name the segment at whose end it stands: {devices[0].get('after', '')!r}."
        draft.refuse(path, f"{name[:80]!r} is a device, and nothing starts from one", fix)
    else:
        what = "segment or gate" if link.is_segment else "segment"
        others = [other for other in others if other not in ("", link.name)]
        draft.refuse(path, f"no {what} is named {name[:80]!r}", did_you_mean(name, others))
    return len(found) == 1


def _place_lone_gate(draft: Draft, segments: list[Link], gates: list[Link]) -> None:
    """A design's only gate or pump stands, unless it says otherwise, at the last open end."""
    for gate in (gate for gate in gates if not gate.named):
        then: dict[Link, list[Link]] = {link: [] for link in (*segments, *gates)}
        for link in segments:
            for other in link.named:
                then[other].append(link)
        behind, waiting = set(), [gate]
        while waiting:
            fresh = [link for link in then[waiting.pop()] if link not in behind]
            behind.update(fresh)
            waiting += fresh
        ahead = [link for link in segments if link not in behind]
        ends = [link for link in ahead if behind.issuperset(then[link])] or ahead[-1:] or segments
        ends = [link for link in ends if not link.row.get("dead_end")] or ends
        # Of several ends, one with a device may be a side branch to that device.
        if len(gates) > 1 or (len(ends) > 1 and all(_is_fitted(draft, end) for end in ends)):
            fix = f"Add it: the segment at whose downstream end the {gate.kind} stands."
            draft.refuse(gate.path, f"{gate.path} lacks the key 'after'", fix)
            continue
        gate.named.append(([end for end in ends if not _is_fitted(draft, end)] or ends)[-1])
        if gate.named[0] is not ends[-1]:
            cause = f"{gate.path} is taken to stand after {gate.after[0]!r}, of several ends"
            draft.warn(gate.path, cause, "Say with `after` where it stands.")


def _check_rising(draft: Draft) -> None:
    fix = "Remove `rising_main`, and write the plant from the reservoir down."
    for key in filter(draft.given, ("gate", "gates", "intakes")):
        draft.refuse(key, f"a rising main has no `{key}`", fix)
    if not draft.given("pumps"):
        draft.refuse("rising_main", "a rising main needs `pumps`", "Add them, or remove this key.")


def _place_pumps(draft: Draft, segments: list[Link], pumps: list[Link], sump: Node) -> None:
    """A pump without `after` stands at the start. What follows its place by default follows it."""
    for pump in (pump for pump in pumps if not pump.named):
        pump.start = sump
    taken = {other for link in segments for other in link.named}
    for link in (link for link in segments if not draft.given(f"{link.path}.after")):
        here = [pump for pump in pumps if pump.named == link.named and pump not in taken]
        link.named = here or link.named


def _is_fitted(draft: Draft, link: Link) -> bool:
    return any(device.get("after") == link.name for _, device in draft.items("devices"))


def _meet(links: list[Link]) -> None:
    """Make one node of the ends that any `after` names together."""
    for link in links:
        link.end.ending.append(link)
    for link in links:
        for other in link.named[1:]:
            if (node := link.named[0].end) is not other.end:
                node.ending += other.end.ending
                for moved in other.end.ending:
                    moved.end = node
    for link in links:
        link.start = link.named[0].end if link.named else link.start
        link.start.starting.append(link)


def _find_ways(start: list[Node], forward: bool) -> None:
    """Give the nodes that segments lead to, or come from, their shortest way. Dijkstra's method."""
    turn = itertools.count()
    waiting: list[tuple[float, int, Node, Link | None]]
    waiting = [(0.0, next(turn), node, None) for node in start]
    while waiting:
        far, _, node, way = heapq.heappop(waiting)
        if node.way is None:
            node.way = way
            for link in node.starting if forward else node.ending:
                if link.is_segment:
                    onward = far + link.row.get("length", 0.0), next(turn)
                    heapq.heappush(waiting, (*onward, link.end if forward else link.start, link))


def _in_order(draft: Draft, links: list[Link], sources: list[Node]) -> list[Link]:
    """Each link after all that feed it, or in a ring after one. What nothing feeds is refused."""
    for source in sources:
        _find_ways([source], True)
    index = {link: number for number, link in enumerate(links)}
    waits = {link: len(link.start.ending) for link in links}
    ready, order = [(False, index[link]) for link in links if link.start.source], dict[Link, None]()
    while ready:
        if (link := links[heapq.heappop(ready)[1]]) in order:
            continue
        order[link], link.behind = None, not link.start.source and link.start.way is None
        for other in link.then:
            waits[other] -= 1
            if not waits[other] or link.end.way in (link, None):
                heapq.heappush(ready, (waits[other] > 0, index[other]))
    if len(order) < len(links):
        _refuse_unfed(draft, [link for link in links if link not in order])
    for source in sources if len(order) == len(links) else ():
        if not source.starting:
            name = source.source.removeprefix("intakes.")
            fix = f"Give the segment that leaves it `after: {name}`."
            draft.refuse(source.source, f"no segment starts at {source.source}", fix)
    return list(order)


def _refuse_unfed(draft: Draft, unfed: list[Link]) -> None:
    link, trail = unfed[0], dict[Link, int]()
    while link not in trail:
        trail[link] = len(trail)
        link = link.named[0]
    loop = list(trail)[trail[link] :][::-1]
    blamed = min(loop, key=lambda x: ("after" not in x.row, not x.is_segment, unfed.index(x)))
    names = ", ".join(repr(link.name) for link in loop[:6]) + (", ..." if loop[6:] else "")
    cause = f"the waterway runs in a loop that nothing feeds, through {names}"
    fix = "`after` names what lies upstream. The segment from the intake has none, and is first."
    draft.refuse(f"{blamed.path}.after", cause, fix)


def _check_start(draft: Draft, link: Link) -> None:
    path = f"{link.path}.after"
    ahead = [other for other in link.named if other.is_segment and not other.behind]
    if ahead and len(ahead) < len(link.named):
        cause = f"{link.path} closes a loop around the gates: {ahead[0].name!r} joins it past them"
        fix = "Every way to the tailwater passes a gate or a pump. Give that one a gate."
        draft.refuse(path, cause, fix)
    elif not link.is_segment and not link.start.source and (link.behind or not ahead):
        cause = f"{link.path} stands behind another gate or pump"
        fix = "A path has one of them. Put it on a segment ahead of the rest; a valve is a device."
        draft.refuse(path, cause, fix)
    elif link.start is link.end:
        path = next(f"{other.path}.after" for other in link.then if link in other.named)
        cause = f"{link.path} closes a loop on itself: it would end where it starts"
        fix = "Pipes in parallel start after the same segment, and the next comes after them all."
        draft.refuse(path, cause, fix)


def _check_end(draft: Draft, link: Link) -> None:
    if link.row.get("dead_end") and link.then:
        cause = f"{link.path} is a dead end, and {link.then[0].path} comes after it"
        draft.refuse(f"{link.path}.dead_end", cause, "Say with `after` what that starts from.")
    if draft.rising and not link.then and not link.behind and not link.row.get("dead_end"):
        what = "pump" if link.is_segment else "segment"
        fix = f"Give the {what} that takes its water `after: {link.name}`."
        draft.refuse(link.path, f"{link.path} ends nowhere: no {what} comes after it", fix)
    if not link.is_segment or link.behind or draft.rising:
        return
    if not (link.then or link.row.get("dead_end") or _is_fitted(draft, link)):
        cause = f"{link.path} ends nowhere: no gate and no segment comes after it"
        fix = (
            f"Add a gate under `gates` with `after: {link.name}`. "
            "If it lies behind a gate, name that gate in the `after` of its first segment. "
            "If it is closed, write `dead_end: true`."
        )
        draft.refuse(link.path, cause, fix)
    gates = [other for other in link.then if not other.is_segment]
    for other in link.then if gates else ():
        if other.is_segment and "after" not in other.row:
            cause = f"{other.path} is taken to go on from {link.name!r}, past {gates[0].path}"
            fix = "Say with `after` what it starts from: by default, the segment listed before it."
            draft.warn(other.path, cause, fix)


def _find_outlets(draft: Draft, order: list[Link]) -> None:
    _find_ways([link.end for link in order if link.is_outfall], False)
    for link in order:
        if not link.is_segment and link.then and link.end.way is None:
            water = "reservoir" if draft.rising else "tailwater"
            cause = f"no way leads from {link.path} to the {water}"
            fix = f"A segment ends in the {water} where none follows it, and it is no `dead_end`."
            draft.refuse(f"{link.then[0].path}.after", cause, fix)
        elif link.behind and link.end.way is None and not link.is_outfall:
            link.end.way = link  # From a side branch, the way leads back.
