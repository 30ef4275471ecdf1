"""The design's segments as lines: pipes in series, with nothing between them."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from surgecheck import Context, Unavailable
from surgecheck_plugins.steady import hydraulic_bores, mean_bores, rated_flows
from surgecheck_plugins.transient.declarations import FRICTION_FACTOR, FRICTION_RANGE, WAVE_SPEED
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.fluid import Fluid

# Neighbours whose impedances differ by less than this share are one pipe.
_ONE_PIPE = 1e-3
_MOST_CORNERS = 24
# A taper is cut into pieces over which its bore changes by about this share.
_TAPER_PIECE = 0.01
_MOST_PIECES = 64


@dataclass(frozen=True, eq=False)
class Line:
    """It runs from the network's joint `upper` to `lower`, and is built for a `flow` either way.

    `bores` holds the diameters at those two ends.
    `segments`, `radius` and `impedance` go by piece: a segment, or a part of one that tapers.
    The rest go by vertex: the ends of the pieces. `contrast` is how strongly each reflects.
    `travel`, `inertia`, `compliance`, `resistance` and `volume` are summed from the line's start.
    A head loss is a resistance times the square of the flow.
    """

    upper: int
    lower: int
    flow: float
    behind: bool
    bores: Array
    segments: Array
    contrast: Array
    elevation: Array
    radius: Array
    impedance: Array
    distance: Array
    travel: Array
    inertia: Array
    compliance: Array
    resistance: Array
    volume: Array

    def with_waves(self, factor: float) -> Line:
        """The same line with faster or slower waves."""
        return replace(
            self,
            impedance=self.impedance * factor,
            travel=self.travel / factor,
            compliance=self.compliance / factor**2,
        )

    @functools.cached_property
    def time(self) -> float:
        """The time that a wave takes through it."""
        return float(self.travel[-1])

    @functools.cached_property
    def crown(self) -> Array:
        """At each vertex, the higher crown of the pieces that meet there."""
        radius = np.concatenate([self.radius[:1], self.radius, self.radius[-1:]])
        crown: Array = self.elevation + np.maximum(radius[:-1], radius[1:])
        return crown

    @functools.cached_property
    def profile(self) -> Array:
        by_piece = np.append(self.radius, 0.0), np.append(self.segments, -1)
        return np.array([self.distance, self.elevation, *by_piece])

    @functools.cached_property
    def is_even(self) -> bool:
        """Whether it is hydraulically one pipe."""
        return not len(self.corners) and len(self.segments) == len(set(self.segments.tolist()))

    @functools.cached_property
    def corners(self) -> Array:
        """The inner vertices that reflect the most, strongest first.

        The last is always among them, since it bounds the pipe that sets Joukowsky's surge.
        """
        contrast = self.contrast[1:-1]
        vertices = np.flatnonzero(contrast > _ONE_PIPE)
        strongest = vertices[np.argsort(-contrast[vertices], kind="stable")][:_MOST_CORNERS]
        if len(vertices) and vertices[-1] not in strongest:
            strongest = np.append(strongest, vertices[-1])
        return strongest + 1

    def is_like(self, other: Line) -> bool:
        """Whether the two differ only in where they are."""
        names = ("elevation", "radius", "travel", "resistance", "volume")
        pairs = [(getattr(self, name), getattr(other, name)) for name in names]
        return all(a.shape == b.shape and np.allclose(a, b, 1e-9, 0) for a, b in pairs)


def read_lines(context: Context, fluid: Fluid, friction: str | None = None) -> tuple[Line, ...]:
    """Those of the design's network, in its order.

    With `friction`, the segments that have a smooth or a rough one take it.
    Raises `Unavailable` where a segment lacks its wave speed or its friction factor.
    """
    design = context.design
    speed, factor = _needed(context, WAVE_SPEED, "m/s"), _needed(context, FRICTION_FACTOR, "")
    if friction is not None:
        other = bare.numbers(context.segment_values(FRICTION_RANGE[friction]), "")
        factor = np.where(np.isnan(other), factor, other)
    lengths = ("length", "diameter", "end_diameter", "end_elevation")
    columns = np.array(
        [
            *(bare.numbers(design.column(key), "m") for key in lengths),
            speed,
            # A tunnel that is not round rubs more than the circle of its area.
            factor * bare.numbers(mean_bores(design) / hydraulic_bores(design), ""),
            bare.numbers(design.column("loss_coefficient"), ""),
        ]
    )
    lines, flows = [], bare.numbers(rated_flows(design), "m^3/s")
    for line in design.network.lines:
        chain = np.array(line.segments)
        first, flow = design.segments[chain[0]], float(flows[chain[0]])
        start = bare.number(first.distance, "m"), bare.number(first.start_elevation, "m")
        arrays = _arrays(chain, columns[:, chain], *start, fluid.gravity)
        lines.append(Line(line.upper, line.lower, flow, line.behind, *arrays))
    return tuple(lines)


def _arrays(
    positions: Array, columns: Array, distance: float, elevation: float, gravity: float
) -> list[Array]:
    """A line's fields from `bores` on."""
    length, start, end, end_elevation, speed, factor, loss = columns
    end = np.where(np.isnan(end), start, end)
    widening = np.abs(np.log(end / start))
    counts = np.clip(np.ceil(widening / _TAPER_PIECE), 1, _MOST_PIECES).astype(int)
    owner = np.repeat(np.arange(len(counts)), counts)
    done = (np.arange(len(owner)) + 1 - (np.cumsum(counts) - counts)[owner]) / counts[owner]
    lower, upper = (
        start[owner] + (end - start)[owner] * x for x in (done, done - 1 / counts[owner])
    )
    # The geometric mean of its bores keeps a cone's inertia.
    diameter = np.where(lower == upper, lower, np.sqrt(lower * upper))
    length, area = (length / counts)[owner], math.pi / 4 * diameter**2
    losses = factor[owner] * length / diameter + (loss / counts)[owner]
    impedance, travel = speed[owner] / (gravity * area), length / speed[owner]
    by_piece = [
        length,
        travel,
        travel * impedance,
        travel / impedance,
        losses / (2 * gravity * area**2),
        length * area,
    ]
    summed = np.zeros((len(by_piece), len(length) + 1))
    np.cumsum(by_piece, axis=1, out=summed[:, 1:])
    summed[0] += distance
    climb = np.diff(end_elevation, prepend=elevation)
    elevations = np.append(elevation, end_elevation[owner] - climb[owner] * (1 - done))
    # A taper reflects at its two ends, and not between its pieces.
    contrast = np.zeros(len(owner) + 1)
    steps = np.abs(np.log(speed[1:] / start[1:] ** 2 * end[:-1] ** 2 / speed[:-1]))
    contrast[np.cumsum(counts)[:-1]] = steps + widening[1:] + widening[:-1]
    bores = np.array([start[0], end[-1]])
    return [bores, positions[owner], contrast, elevations, diameter / 2, impedance, *summed]


def _needed(context: Context, id: str, unit: str) -> Array:
    numbers = bare.numbers(context.segment_values(id), unit)
    missing = np.flatnonzero(np.isnan(numbers))
    if len(missing):
        raise Unavailable(context.reason(id, context.design.segments[missing[0]].name))
    return numbers
