"""Solves a model's steady flow by EPANET's laws, to learn which way its water runs.

The method is Newton's, on the heads at the nodes and the flows in the links. All is in SI.
"""

from __future__ import annotations

import bisect
import heapq
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from surgecheck import Fault, InputError, Place
from surgecheck_plugins.epanet.network import FLOWS, Link, Network, Node, Options

GRAVITY = 9.80665
_HORSEPOWER = 745.7
_LEAST_TURBULENT = 4000.0
# These keep the equations regular: a link's least loss per flow, in s/m², and the leak of a valve
# that sets its flow, which is 1 mL/s under 1000 m.
_LEAST_SLOPE, _LEAK = 1e-5, 1e-9
_TRIALS = 200
_SETTLED = 1e-7  # The change of the flows in one trial, over their sum.


@dataclass(frozen=True)
class Flow:
    """By id: the head at each node, and the flow from each link's start to its end."""

    heads: Mapping[str, float]
    flows: Mapping[str, float]

    def into(self, node: str, link: Link) -> float:
        return self.flows[link.id] if link.end == node else -self.flows[link.id]


@dataclass(frozen=True)
class Step:
    """A link, with its nodes in the design's direction."""

    start: Node
    link: Link
    end: Node


def area(options: Options, link: Link) -> float:
    return math.pi / 4 * (options.bore(link) * options.metres) ** 2


def friction_factor(options: Options, pipe: Link, velocity: float) -> float:
    """Darcy's f of turbulent flow: by Manning, by Swamee and Jain, or by Hazen and Williams."""
    bore = options.bore(pipe) * options.metres
    if options.headloss == "C-M":
        return 8 * GRAVITY * pipe.roughness**2 / math.pow(bore / 4, 1 / 3)
    if options.headloss == "D-W":
        reynolds = max(velocity * bore / options.kinematic_viscosity, _LEAST_TURBULENT)
        relative = pipe.roughness / 1000 * options.metres / bore
        return 0.25 / math.log10(relative / 3.7 + 5.74 / reynolds**0.9) ** 2
    slope = 10.667 * math.pow(velocity * area(options, pipe) / pipe.roughness, 1.852)
    return 2 * GRAVITY * slope / math.pow(bore, 3.871) / velocity**2


def head_loss(options: Options, link: Link, flow: float) -> float:
    """Of a pipe or an open valve, at a flow above 0."""
    velocity, coefficient = flow / area(options, link), link.loss_coefficient
    if link.kind == "pipe":
        coefficient += friction_factor(options, link, velocity) * link.length / options.bore(link)
    return coefficient * velocity**2 / (2 * GRAVITY)


def pump_head(options: Options, pump: Link, flow: float) -> float:
    """EPANET's: a power law through one point or three, and else straight between the points."""
    speed, points = pump.setting, list(pump.curve)
    if not points:
        watts = pump.power * (1000 if options.metric else _HORSEPOWER) * speed**3
        return watts / (1000 * GRAVITY * flow)
    flow /= speed * FLOWS[options.flow_unit]
    if len(points) == 1:
        points = [(0.0, 4 / 3 * points[0][1]), points[0], (2 * points[0][0], 0.0)]
    if len(points) == 3 and points[0][0] == 0:
        (_, shut), (q1, h1), (q2, h2) = points
        power = math.log((shut - h2) / (shut - h1)) / math.log(q2 / q1)
        head = shut - (shut - h1) * math.pow(flow / q1, power)
    else:
        at = bisect.bisect(points, (flow, 0.0), 1, len(points) - 1)
        (q1, h1), (q2, h2) = points[at - 1 : at + 1]
        head = h1 + (h2 - h1) * (flow - q1) / (q2 - q1)
    return head * speed**2 * options.metres


def solve(
    network: Network,
    levels: Mapping[str, float],
    draws: Mapping[str, float],
    set_flows: Mapping[str, float],
) -> Flow:
    """Under fixed `levels`, with `draws` at nodes, and with links whose flows are set."""
    flows = {
        id: 0.1 if link.kind == "pump" else area(network.options, link)
        for id, link in network.links.items()
    }
    for _ in range(_TRIALS):
        # Each link's flow as a line in the head across it: that under no head, and its slope.
        lines = {
            id: (set_flows[id], _LEAK)
            if id in set_flows
            else _tangent(network.options, link, flows[id])
            for id, link in network.links.items()
        }
        heads, change = _heads(network, levels, draws, lines), 0.0
        for id, link in network.links.items():
            flow = lines[id][0] + lines[id][1] * (heads[link.start] - heads[link.end])
            if link.kind == "pump":  # It never runs backwards, so it nears no flow from above.
                flow = max(flow, flows[id] / 4)
            change, flows[id] = change + abs(flow - flows[id]), flow
        if change <= _SETTLED * (sum(map(abs, flows.values())) + len(flows)):
            return Flow(heads, flows)
    raise no_steady_flow(network)


def no_steady_flow(network: Network) -> InputError:
    fix = "Check its sizes, levels and demands: it must run in EPANET without warnings."
    return InputError(Fault("the model has no steady flow", fix, Place(network.file)))


def _tangent(options: Options, link: Link, flow: float) -> tuple[float, float]:
    size = max(abs(flow), 1e-9)
    if link.kind == "pump":
        loss, more = (-pump_head(options, link, q) for q in (size, 1.001 * size))
    else:
        loss, more = (head_loss(options, link, q) for q in (size, 1.001 * size))
    slope = max((more - loss) / (0.001 * size), _LEAST_SLOPE)
    return flow - (loss if flow >= 0 else -loss) / slope, 1 / slope


def _heads(
    network: Network,
    levels: Mapping[str, float],
    draws: Mapping[str, float],
    lines: Mapping[str, tuple[float, float]],
) -> dict[str, float]:
    """Those at which as much leaves each node as enters it."""
    import numpy as np
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    index = {id: number for number, id in enumerate(network.nodes)}
    known = [levels.get(id, -draws.get(id, 0.0)) for id in index]
    entries = [(1.0, index[id], index[id]) for id in index if id in levels]
    for id, link in network.links.items():
        flow, conductance = lines[id]
        for node, sign in ((link.start, -1), (link.end, 1)):
            if node not in levels:
                row, column = index[node], index[link.other(node)]
                known[row] += sign * flow
                entries += [(conductance, row, row), (-conductance, row, column)]
    values, rows, columns = zip(*entries, strict=True)
    try:
        heads = splu(csc_array((values, (rows, columns)), (len(index),) * 2)).solve(np.array(known))
    except RuntimeError:  # The equations are singular.
        raise no_steady_flow(network) from None
    return dict(zip(index, heads.tolist(), strict=True))


def downhill(network: Network, waters: Collection[str], draws: Mapping[str, float]) -> list[Step]:
    """Each link in the direction in which `waters` of one level feed the `draws`.

    Every step comes after those that feed it, and a branch is followed to its end.
    """
    if not network.links:
        return []
    heads = solve(network, dict.fromkeys(waters, 0.0), draws, {}).heads
    # Nodes are ranked as they are reached, so that still water too is led away from the waters.
    ranks: dict[str, int] = {}
    waiting = [(-math.inf, number, id) for number, id in enumerate(waters) if id in network.nodes]
    starts = [id for *_, id in waiting]
    while waiting:
        *_, id = heapq.heappop(waiting)
        if id not in ranks:
            ranks[id] = len(ranks)
            for other in (link.other(id) for link in network.attached[id]):
                heapq.heappush(waiting, (-heads[other], len(ranks), other))
    leaving = {
        id: [link for link in links if ranks[link.other(id)] > ranks[id]]
        for id, links in network.attached.items()
    }
    unfed = {id: len(network.attached[id]) - len(leaving[id]) for id in ranks}
    steps, ready = [], [(id, link) for id in starts[::-1] for link in leaving[id][::-1]]
    while ready:
        id, link = ready.pop()
        steps.append(Step(network.nodes[id], link, network.nodes[end := link.other(id)]))
        unfed[end] -= 1
        if not unfed[end] and end not in starts:
            ready += [(end, onward) for onward in leaving[end][::-1]]
    return steps
