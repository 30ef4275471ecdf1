"""An EPANET model, as far as a penstock needs it. Numbers stay in the model's own units."""

from __future__ import annotations

import functools
from collections import deque
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from surgecheck import Place

_FOOT = 0.3048
_CUBIC_FOOT = _FOOT**3
_US_GALLON = 231 * 0.0254**3
_DAY = 86_400
# In metres. EPANET joins no regulating valve to a reservoir, so models put a token pipe between.
# The ends of a valve may differ in height by as much.
_TOKEN_PIPE = 3.05
# EPANET's relative viscosity of 1, in m²/s. It takes a figure up to 0.001 as no ratio at all.
_REFERENCE_VISCOSITY = 1.1e-5 * _FOOT**2
_ABSOLUTE_VISCOSITY_LIMIT = 1e-3

# In m³/s. The flow's unit decides whether every other number is US customary or metric.
US_FLOWS = {
    "CFS": _CUBIC_FOOT,
    "GPM": _US_GALLON / 60,
    "MGD": 1e6 * _US_GALLON / _DAY,
    "IMGD": 4546.09 / _DAY,
    "AFD": 43_560 * _CUBIC_FOOT / _DAY,
}
METRIC_FLOWS = {
    "LPS": 1e-3,
    "SI": 1e-3,
    "LPM": 1e-3 / 60,
    "MLD": 1e3 / _DAY,
    "CMS": 1.0,
    "CMH": 1 / 3600,
    "CMD": 1 / _DAY,
}
FLOWS = US_FLOWS | METRIC_FLOWS


@dataclass(frozen=True, kw_only=True)
class Surface:
    """The water levels of a reservoir or a tank, over the datum."""

    initial: float
    lowest: float
    highest: float


@dataclass(frozen=True, kw_only=True)
class Node:
    """A reservoir is any fixed head, and has an `elevation` only where it was drawn as a tank.

    A tank has a `diameter`, or `volumes`: rows of depth and volume. The two demands bound all
    that the patterns give.
    """

    id: str
    kind: Literal["junction", "reservoir", "tank"]
    place: Place
    elevation: float | None = None
    surface: Surface | None = None
    diameter: float | None = None
    volumes: tuple[tuple[float, float], ...] = ()
    least_demand: float = 0.0
    peak_demand: float = 0.0
    emitter: bool = False
    elevation_assumed: bool = False

    @property
    def draws(self) -> bool:
        return self.peak_demand > 0 or self.emitter

    def __str__(self) -> str:
        return f"{self.kind} {self.id!r}"


@dataclass(frozen=True, kw_only=True)
class Action:
    """What a control or a rule may do to a link: close it, or else open or set it."""

    closes: bool
    place: Place


@dataclass(frozen=True, kw_only=True)
class Link:
    """`status` is OPEN, CLOSED, CV for a pipe with a check valve, or ACTIVE for a valve at work.

    A pump has a `curve` of flows and heads, or else a `power`. Its `setting` is its relative speed.
    """

    id: str
    kind: Literal["pipe", "pump", "valve"]
    start: str
    end: str
    place: Place
    status: str = "OPEN"
    length: float = 0.0
    diameter: float = 0.0
    roughness: float = 0.0
    minor_loss: float = 0.0
    valve_type: str = ""
    setting: float = 0.0
    curve: tuple[tuple[float, float], ...] = ()
    power: float = 0.0
    leak: Place | None = None
    actions: tuple[Action, ...] = ()

    @property
    def may_open(self) -> bool:
        return not all(action.closes for action in self.actions)

    @property
    def shut(self) -> bool:
        """Closed for good, which a pump never is."""
        return self.status == "CLOSED" and self.kind != "pump" and not self.may_open

    @property
    def regulates(self) -> bool:
        return self.valve_type == "GPV" or (self.status == "ACTIVE" and self.valve_type != "TCV")

    @property
    def moves(self) -> bool:
        """Whether the model shows this to be a valve that is worked."""
        worked = self.regulates or bool(self.actions) or self.status == "CLOSED"
        return self.kind == "valve" and worked

    @property
    def loss_coefficient(self) -> float:
        """The local loss at its own bore. A throttle valve's setting is its coefficient."""
        throttles = (self.valve_type, self.status) == ("TCV", "ACTIVE")
        return self.setting if throttles else self.minor_loss

    def __str__(self) -> str:
        return f"{self.kind} {self.id!r}"

    def other(self, node: str) -> str:
        return self.end if node == self.start else self.start


@dataclass(frozen=True, kw_only=True)
class Options:
    """EPANET's defaults. `flow_units` and `headloss` are None where the model leaves them out."""

    flow_units: str | None = None
    headloss: str | None = None
    viscosity: float = 1.0
    specific_gravity: float = 1.0
    demand_multiplier: float = 1.0
    pattern: str = "1"
    pressure_driven: bool = False
    leaky: bool = False

    @property
    def metric(self) -> bool:
        return self.flow_units in METRIC_FLOWS

    @property
    def length_unit(self) -> str:
        return "m" if self.metric else "ft"

    @property
    def metres(self) -> float:
        """In the unit of lengths."""
        return 1.0 if self.metric else _FOOT

    @property
    def flow_unit(self) -> str:
        return self.flow_units or "GPM"

    @property
    def kinematic_viscosity(self) -> float:
        """In m²/s."""
        absolute = self.viscosity <= _ABSOLUTE_VISCOSITY_LIMIT
        return self.viscosity * (self.metres**2 if absolute else _REFERENCE_VISCOSITY)

    def is_token(self, length: float) -> bool:
        return length * self.metres <= _TOKEN_PIPE

    def bore(self, link: Link) -> float:
        """A link's diameter in the unit of lengths."""
        return link.diameter / (1000 if self.metric else 12)


@dataclass(frozen=True, kw_only=True)
class Network:
    file: str
    title: str
    options: Options
    nodes: Mapping[str, Node]
    links: Mapping[str, Link]

    @functools.cached_property
    def pumps(self) -> Mapping[str, Link]:
        return {id: link for id, link in self.links.items() if link.kind == "pump"}

    @functools.cached_property
    def fittings(self) -> frozenset[str]:
        """The ids of the valves and pumps."""
        return frozenset(id for id, link in self.links.items() if link.kind != "pipe")

    @functools.cached_property
    def attached(self) -> Mapping[str, list[Link]]:
        """The links at each node."""
        attached: dict[str, list[Link]] = {id: [] for id in self.nodes}
        for link in self.links.values():
            attached[link.start].append(link)
            attached[link.end].append(link)
        return attached

    def reach(
        self, starts: Iterable[str], barred: Collection[str] = (), stops: Collection[str] = ()
    ) -> dict[str, Node]:
        """The nodes that links join to `starts`, the nearest first.

        The search uses none of the `barred` links, and goes on from none of the nodes in `stops`.
        """
        reached = {id: self.nodes[id] for id in starts}
        waiting = deque(reached)
        while waiting:
            node = waiting.popleft()
            for link in () if node in stops else self.attached[node]:
                if link.id not in barred and (other := link.other(node)) not in reached:
                    reached[other] = self.nodes[other]
                    waiting.append(other)
        return reached

    def beyond(
        self, link: Link, stops: Collection[str], barred: Collection[str] = ()
    ) -> dict[str, Link]:
        """A link, with all that it joins short of the nodes in `stops` and the `barred` links."""
        inside = self.reach((link.start, link.end), barred, stops).keys() - stops
        joined = {other.id for node in inside for other in self.attached[node]}
        joined = joined.difference(barred) | {link.id}
        return {id: self.links[id] for id in sorted(joined, key=self.order.__getitem__)}

    @functools.cached_property
    def order(self) -> Mapping[str, int]:
        return {id: number for number, id in enumerate(self.links)}

    def ends(self, links: Iterable[Link]) -> dict[str, Node]:
        return {id: self.nodes[id] for link in links for id in (link.start, link.end)}

    def only(self, links: Iterable[Link]) -> Network:
        """The model with these links alone, and their nodes."""
        kept = {link.id: link for link in links}
        return replace(self, links=kept, nodes=self.ends(kept.values()))
