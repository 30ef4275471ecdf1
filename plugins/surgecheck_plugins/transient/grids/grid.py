"""A waterway laid out for the kernel, on one time step."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from surgecheck_plugins.transient.grids.course import Course
from surgecheck_plugins.transient.grids.gauges import Gauge, Packed, Reading
from surgecheck_plugins.transient.grids.network_layer import Layer
from surgecheck_plugins.transient.grids.reaches import Reaches, cut
from surgecheck_plugins.transient.kernel.layout import Array, Model
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.network.waterway import Waterway


@dataclass(frozen=True, eq=False)
class Grid:
    """`reaches` goes by line. `searched` lists the model's values that are sought.

    An envelope has the model's `columns`: the nodes, line by line, and then the gauges. On a
    `rigid` grid, every pipe that is shorter than a step is a rigid column.
    """

    waterway: Waterway
    model: Model
    reaches: list[Reaches]
    sharp: bool
    rigid: bool
    gauges: tuple[Gauge, ...]
    columns: Array
    packed: list[Packed]
    searched: list[int]

    @property
    def step(self) -> float:
        return self.model.step

    def starter(self, sought: Sequence[float] = ()) -> Callable[[bool], Course]:
        """What starts a run with the values that are sought, traced or not. It can be pickled."""
        given = dict(zip(self.searched, sought, strict=False))
        return functools.partial(Course, self.model, self.packed, given)

    @functools.cached_property
    def spans(self) -> list[slice]:
        """Each line's nodes."""
        ends = itertools.accumulate((len(each.distance) for each in self.reaches), initial=0)
        return [slice(*pair) for pair in itertools.pairwise(ends)]

    @functools.cached_property
    def nodes(self) -> int:
        return int(self.spans[-1].stop)

    @functools.cached_property
    def crown(self) -> Array:
        return np.concatenate([each.crown for each in self.reaches])

    @functools.cached_property
    def defect(self) -> float:
        return max(each.defect for each in self.reaches)

    @functools.cached_property
    def gate_nodes(self) -> list[int]:
        lines = (self.waterway.line_to(gate.segment) for gate in self.waterway.gates)
        spans = [self.spans[line] for line in lines]
        return [span.start if self.waterway.network.rising else span.stop - 1 for span in spans]

    @functools.cached_property
    def judged(self) -> list[int]:
        """The envelope's columns whose extremes are results."""
        gauges = (self.nodes + i for i, gauge in enumerate(self.gauges) if gauge.is_judged)
        return [*range(self.nodes), *gauges]

    def gauges_of(self, owner: str, reading: Reading) -> list[int]:
        return [i for i, g in enumerate(self.gauges) if (g.owner, g.reading) == (owner, reading)]

    @functools.cached_property
    def twins(self) -> list[Array]:
        """For each group of several like gates, the envelope's columns that are each one's own."""
        waterway = self.waterway

        def own(index: int) -> list[int]:
            gate = waterway.gates[index]
            spans = (self.spans[waterway.lines.index(line)] for line in waterway.own_lines(gate))
            gauges = (self.nodes + i for i, g in enumerate(self.gauges) if g.owner == gate.name)
            return [*(node for span in spans for node in range(span.start, span.stop)), *gauges]

        return [np.array(list(map(own, group))) for group in waterway.twins if len(group) > 1]


def build_grid(
    waterway: Waterway, scales: TimeScales, step: float, sharp: bool, rigid: bool = False
) -> Grid:
    reaches = [cut(line, scales, step, sharp, rigid) for line in waterway.lines]
    layer = Layer(waterway, scales, step, sharp, rigid)
    model = layer.lay(reaches)
    columns = np.arange(sum(len(each.distance) for each in reaches))
    # Where lines meet, one node holds the cavity of all.
    for link in model.links[: len(reaches)]:
        for node, joint in ((link["first"], link["upper"]), (link["last"], link["lower"])):
            columns[node] = node if model.joints[joint]["held"] else model.joints[joint]["node"]
    columns = np.append(columns, model.first_gauge + np.arange(model.gauges))
    searched = [
        layer.row_of[part]["packed"].index(sought[0])
        for part in waterway.searched_air
        if (sought := part.component.sought())
    ]
    gauges, packed = tuple(layer.packing.gauges), layer.packing.packed
    return Grid(waterway, model, reaches, sharp, rigid, gauges, columns, packed, searched)
