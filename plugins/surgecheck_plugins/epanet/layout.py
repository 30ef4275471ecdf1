"""A scheme as a design has it: links ahead of the gates, the gates and pumps, and links behind."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from surgecheck_plugins.epanet.network import Link, Node, Options
from surgecheck_plugins.epanet.scheme_search import Scheme
from surgecheck_plugins.epanet.steady_flow import Flow, Step


@dataclass(frozen=True, kw_only=True, eq=False)
class Outlet:
    """A gate or a pump. It stands at `node`, where the steps in `feeders` end.

    `tail` holds its valve or pump, and then the links for which it stands too. Where it `runs_on`,
    there are none of those, and segments follow it. A `flow` of 0 is unknown; `origin` says why.
    """

    role: Literal["gate", "draw-off", "dead end", "pump"]
    node: Node
    feeders: tuple[Step, ...]
    tail: tuple[Step, ...] = ()
    outfall: Node | None = None
    runs_on: bool = False
    flow: float = 0.0
    origin: str = ""
    head: float = 0.0

    @property
    def name(self) -> str:
        if self.tail:
            return self.tail[0].link.id
        if self.outfall:
            return f"end of {self.feeders[0].link.id}"
        return f"{'outlet' if self.role == 'gate' else self.role} {self.node.id}"


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Each step comes after those that feed it. `obstacles` says if a design can hold them."""

    scheme: Scheme
    intakes: list[Node]
    ahead: list[Step]
    outlets: list[Outlet]
    behind: list[Step]
    flow: Flow
    exact: bool

    @property
    def options(self) -> Options:
        return self.scheme.network.options

    @property
    def gates(self) -> list[Outlet]:
        return [outlet for outlet in self.outlets if outlet.role != "pump"]

    @property
    def pumps(self) -> list[Outlet]:
        return [outlet for outlet in self.outlets if outlet.role == "pump"]

    @functools.cached_property
    def kept(self) -> list[Step]:
        """The steps that become segments, or losses in them."""
        return self.ahead + self.behind

    @functools.cached_property
    def steps(self) -> list[Step]:
        return self.kept + [step for outlet in self.outlets for step in outlet.tail]

    @functools.cached_property
    def entering(self) -> Mapping[str, list[Step]]:
        return by_node(self.steps, "end")

    @functools.cached_property
    def leaving(self) -> Mapping[str, list[Step]]:
        return by_node(self.steps, "start")

    @functools.cached_property
    def tanks(self) -> list[Node]:
        """The surge tanks."""
        ends = dict.fromkeys(step.end for step in self.kept)
        return [node for node in ends if node.surface and node.id not in self.scheme.waters]

    @functools.cached_property
    def tailwaters(self) -> list[Node]:
        """The waters that pumps draw from, or in which pipes behind the gates end."""
        drawn = [pump.outfall for pump in self.pumps if pump.outfall]
        ends = [step.end for step in self.behind if step.end.id in self.scheme.waters]
        return list(dict.fromkeys(drawn + ends))

    @functools.cached_property
    def dead(self) -> set[str]:
        """The ids of the links that lead to dead ends alone."""
        ends = {outlet.node.id for outlet in self.outlets if outlet.role == "dead end"}
        dead: set[str] = set()
        for step in reversed(self.kept):
            onward = self.leaving[step.end.id]
            idle = onward and not step.end.draws and all(s.link.id in dead for s in onward)
            if idle or step.end.id in ends or self.is_closed(step.end):
                dead.add(step.link.id)
        return dead

    def is_plain(self, node: Node) -> bool:
        """Whether one flow passes the node, from one link into the next."""
        links = len(self.entering[node.id]), len(self.leaving[node.id])
        return links == (1, 1) and not (node.surface or node.draws)

    def is_closed(self, node: Node) -> bool:
        """Whether pipes end at the node with nothing after them, not even a gate."""
        goes_on = self.leaving[node.id] or node.id in self.scheme.waters
        return not (goes_on or any(outlet.node is node for outlet in self.outlets))

    def inflow(self, water: Node) -> float:
        """What a water takes from the scheme at its peak demands."""
        return sum(self.flow.into(water.id, k) for k in self.scheme.network.attached[water.id])

    def intake_node(self, water: Node) -> Node:
        """The water where it has a floor, or else the start of its first pipe."""
        step = self.leaving[water.id][0]
        while step.link.kind != "pipe" and self.is_plain(step.end):
            (step,) = self.leaving[step.end.id]
        if water.elevation is not None:
            return water
        return step.start if step.link.kind == "pipe" else step.end

    def check_valve(self, pump: Outlet) -> list[Link]:
        """The pipes right beside a pump, whose check valve is the pump's own."""
        beside = []
        for steps, side in ((self.entering, "start"), (self.leaving, "end")):
            step = pump.tail[0]
            while step.link.kind != "pipe" and self.is_plain(node := getattr(step, side)):
                (step,) = steps[node.id]
            beside.append(step.link)
        return [link for link in beside if link.status == "CV"]


def by_node(steps: Iterable[Step], side: Literal["start", "end"]) -> Mapping[str, list[Step]]:
    found: dict[str, list[Step]] = defaultdict(list)
    for step in steps:
        found[getattr(step, side).id].append(step)
    return found


def pipes(steps: Iterable[Step]) -> list[Step]:
    return [step for step in steps if step.link.kind == "pipe"]


def length(steps: Iterable[Step]) -> float:
    return sum(step.link.length for step in steps)


def outfall_elevation(options: Options, last: Step, water: Node) -> float | None:
    """Where a tailrace ends: at a tank's floor, or as high as it can, which hides no vacuum.

    None where its last pipe is too short to reach the water.
    """
    start, end, reach = last.start.elevation, water.elevation, last.link.length
    assert water.surface is not None and start is not None
    if end is None:
        end = water.surface.lowest - options.bore(last.link)
    end = min(max(end, start - reach), start + reach)
    return end if end <= water.surface.lowest else None
