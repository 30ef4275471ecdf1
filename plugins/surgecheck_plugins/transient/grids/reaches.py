"""A line cut into reaches that a wave crosses in one step, or in a tunnel in several.

Reaches ignore the segments, so whatever is hydraulically one pipe is one without further ado.
Rounding changes the time that a wave takes through a pipe, and not the pipe's impedance. Only a
short branch keeps its inertia and its compliance instead, so that it need not set the step of a
long tunnel. Between them they tune the penstock's ringing.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.grids.time_steps import HARMLESS_SHIFT, SHORT_LINE
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.network.lines import Line
from surgecheck_plugins.transient.network.time_scales import TimeScales

# A vertex that stands this far over the straight line between two nodes is a knee, in metres.
_KNEE = 1e-3
_STANDS_OUT = 0.01
_NEARLY_WHOLE = 0.02
# A tunnel keeps at least so many reaches, of at most so many steps.
_TUNNEL_REACHES, _MOST_STEPS = 48, 16


@dataclass(frozen=True)
class Reaches:
    """`distance` and `crown` go by node, the next four by reach, and `places` by vertex.

    A node's `crown` is the highest that it stands for. `places` count reaches from the line's
    start. `defect` is the share of its inertia or compliance that reaches of several pipes have
    lost. A `rigid` line is too short for one reach, and moves as a whole. `storage` is the
    compliance that the reaches leave out, which the ends take. A wave takes so many `steps`
    through each reach.
    """

    distance: Array
    crown: Array
    impedance: Array
    resistance: Array
    volume: Array
    diameter: Array
    places: Array
    defect: float
    rigid: bool
    storage: float
    steps: int


def cut(line: Line, scales: TimeScales, step: float, sharp: bool, slow: bool) -> Reaches:
    """Where `sharp`, fronts are steeper than a reach, and even the shortest pipe gets one.

    Where only `slow` changes count, every line is cut as a short branch is.
    """
    by_inertia = slow or (scales.is_short(line) and not sharp)
    # Steep fronts meet in spikes, which would fall between a tunnel's few nodes.
    steps = 1 if slow or sharp else stride(line, scales, step)
    step *= steps
    # Compliance can be added at the ends, but not taken away.
    whole = int(line.time / step + _NEARLY_WHOLE) if by_inertia else round(line.time / step)
    vertices, nodes = zip((0, 0), *_anchors(line, whole, step, sharp), strict=True)
    count = np.arange(nodes[-1] + 1.0)
    travel = np.interp(count, nodes, line.travel[list(vertices)])
    summed = (line.distance, line.elevation, line.inertia, line.resistance, line.volume)
    at_nodes = np.array([np.interp(travel, line.travel, values) for values in summed])
    distance, axis, inertia = at_nodes[:3]
    length, _, inertias, resistance, volume = at_nodes[:, 1:] - at_nodes[:, :-1]
    # The head varies with the inertia passed, also within a reach of several pipes.
    places = np.interp(line.inertia, inertia, count).round(6)
    radius = line.radius[np.searchsorted(line.travel[1:-1], travel)]
    rigid, storage = by_inertia and not whole, 0.0
    if by_inertia:
        impedance, lost = inertias / (line.time if rigid else step), 0.0
        storage = max(line.compliance[-1] - (0 if rigid else (step / impedance).sum()), 0.0)
    else:
        impedance, lost = _impedances(line, travel, inertias)
        # A tunnel keeps its inertia, which makes the swing.
        impedance = impedance * (line.time / (step * nodes[-1]) if steps > 1 else 1.0)
    others = SHORT_LINE * scales.travel / step * (line.time < scales.travel)
    return Reaches(
        distance,
        _crowns(axis + radius, line.crown, places, sharp),
        impedance,
        resistance,
        volume,
        np.sqrt(4 / np.pi * volume / length),
        places,
        lost / (nodes[-1] + others),
        rigid,
        storage,
        steps,
    )


def stride(line: Line, scales: TimeScales, step: float) -> int:
    """The steps to a reach: in a tunnel several, as nearly a whole number in all as can be."""
    steps = line.time / step
    most = min(int(steps / _TUNNEL_REACHES), _MOST_STEPS)
    if most < 2 or not scales.is_tunnel(line):
        return 1
    return min(range(most, most // 2, -1), key=lambda count: abs(math.remainder(steps, count)))


def _anchors(line: Line, whole: int, step: float, sharp: bool) -> list[tuple[int, int]]:
    """The vertices that stand on nodes, with those nodes."""
    corners = sorted(line.corners.tolist())
    total = max(whole, len(corners) + 1 if sharp else 1)
    anchors, taken = [], 0
    for index, vertex in enumerate(corners):
        place = line.travel[vertex] / line.time * total
        node = round(place)
        if sharp:
            node = min(max(node, taken + 1), total - len(corners) + index)
        else:
            contrast = abs(line.impedance[vertex] - line.impedance[vertex - 1])
            harm = abs(node - place) * step * contrast / line.inertia[-1]
            if harm > HARMLESS_SHIFT or not taken < node < total:
                continue
        anchors.append((vertex, node))
        taken = node
    return [*anchors, (len(line.radius), total)]


def _impedances(line: Line, travel: Array, inertias: Array) -> tuple[Array, float]:
    """Each reach's impedance, a mean where it holds several pipes, and the reaches so lost.

    One mean keeps the inertia, and another the compliance. A short narrow piece adds to the
    first and a short wide one to the second, so the second is taken where it stands out more.
    """
    times = travel[1:] - travel[:-1]
    by_inertia = inertias / times
    if line.is_even:
        return by_inertia, 0.0
    by_compliance = times / np.diff(np.interp(travel, line.travel, line.compliance))
    logs = np.append(0.0, np.cumsum(np.log(line.impedance) * np.diff(line.travel)))
    typical = np.exp(np.diff(np.interp(travel, line.travel, logs)) / times)
    is_wide = by_inertia * by_compliance < (1 - _STANDS_OUT) * typical**2
    # Whichever is kept, the other is lost in the ratio of the two means.
    lost = float((1 - by_compliance / by_inertia).sum())
    return np.where(is_wide, by_compliance, by_inertia), lost


def _crowns(at_nodes: Array, at_vertices: Array, places: Array, sharp: bool) -> Array:
    """Raise the nodes' crowns to the high points between them, where the column parts first."""
    crowns = at_nodes.copy()
    if sharp:
        crowns[1:] = np.maximum(crowns[1:], at_nodes[:-1])
        crowns[:-1] = np.maximum(crowns[:-1], at_nodes[1:])
        for nodes in (np.floor(places), np.ceil(places)):
            np.maximum.at(crowns, nodes.astype(int), at_vertices)
    elif len(places) > 2:
        knees = at_vertices > np.interp(places, np.arange(len(crowns)), at_nodes) + _KNEE
        np.maximum.at(crowns, np.rint(places[knees]).astype(int), at_vertices[knees])
    return crowns
