"""What the pipe between two anchors does to them, besides the water's thrust. All is in SI."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from surgecheck import magnitude
from surgecheck_plugins.anchors.blocks import is_embedded
from surgecheck_plugins.anchors.joints import Anchors, Joints

# Customary, for steel and iron in 1/K.
_STEEL_EXPANSION = 12e-6
# The share of a run's load along its axis that goes to the anchor at its downstream end.
_DOWNSTREAM = {"expansion-joints": 1.0, "anchored": 0.5, "anchored-upstream": 0.0}
_DOWN = np.array([0.0, 0.0, -1.0])


@dataclass(frozen=True)
class PipeLoads:
    """Forces by anchor. Those of `warming` are the pipe's as it grows; they turn as it shrinks.

    `shaken` is the weight of pipe and water that an earthquake moves with the anchor, and
    `displaced` the volume of the block that the pipe takes.
    """

    pipe: Any
    water: Any
    warming: dict[str, Any]
    shaken: Any
    displaced: Any


class Pipes:
    """A run is the pipe from one anchor to the next. Rock and soil carry what lies in them."""

    def __init__(self, joints: Joints, found: list[Anchors]) -> None:
        design, segments = joints.design, joints.design.segments

        def column(key: str, unit: str) -> Any:
            return magnitude(design.column(key), unit)

        exposed = np.array([not is_embedded(segment) for segment in segments])
        self.free = exposed & ["burial" not in segment.extra for segment in segments]
        restraints = np.array([segment.restraint for segment in segments])
        anchored, jointed = restraints == "anchored", restraints == "expansion-joints"
        bore = np.fmax(column("diameter", "m"), joints.bore)
        thickness, gravity = column("thickness", "m"), magnitude(design.site.gravity, "m/s^2")
        section = math.pi * (bore + thickness) * thickness
        wall = gravity * column("material.density", "kg/m^3") * section
        self.unweighed, self.wall = exposed & np.isnan(wall), np.nan_to_num(wall) * exposed
        self.water = gravity * magnitude(design.water.density, "kg/m^3") * math.pi / 4 * bore**2
        outside = bore + 2 * np.nan_to_num(thickness)
        self.outside_area = math.pi / 4 * outside**2
        self.packing = math.pi * outside * (jointed & self.free)
        self.span = np.nan_to_num(column("span", "m")) * self.free

        ferrous = [getattr(s.material, "family", "") in ("steel", "iron") for s in segments]
        expansion = column("material.thermal_expansion", "1/K")
        expansion = np.where(np.isnan(expansion) & ferrous, _STEEL_EXPANSION, expansion)
        change, held = np.abs(column("temperature_change", "K")), anchored & exposed
        thermal = column("material.modulus", "Pa") * expansion * change * section
        self.untempered, self.thermal = held & np.isnan(thermal), np.nan_to_num(thermal) * held

        self.run = _runs(joints, found)
        self.run_length = np.bincount(self.run, joints.length)
        level, fall = joints.length * joints.axis[:, 0], -joints.length * joints.axis[:, 2]
        along = self.free * np.array(
            [
                self.wall * fall,
                (self.wall + self.water) * level * ~anchored,
                self.wall * joints.length,
            ]
        )
        share = np.array([_DOWNSTREAM[restraint] for restraint in restraints.tolist()])
        self.along = {
            arrives: np.array([np.bincount(self.run, row * its) for row in along])
            for arrives, its in ((True, share), (False, 1 - share))
        }

    def loads(self, anchors: Anchors, length: Any, saddles: Any, packing: Any) -> PipeLoads:
        """The other arguments go by anchor: its block's length, and the two kinds of friction."""
        pipe, water, thermal, sliding, joint = np.zeros((5, len(anchors.places), 3))
        shaken, displaced = np.zeros((2, len(anchors.places)))
        for leg in anchors.legs:
            at, towards, run = leg.segments, leg.towards, self.run[leg.segments]
            present = towards.any(axis=1)
            # The block carries what lies in it, and half of the span to the first saddle.
            carried = np.minimum(length + self.span[at], self.run_length[run]) / 2 * present
            across = carried[:, None] * (_DOWN + towards[:, 2:] * towards)
            falling, resting, whole = self.along[leg.arrives][:, run]
            downstream = towards if leg.arrives else -towards
            pipe += self.wall[at, None] * across + falling[:, None] * downstream
            water += self.water[at, None] * across
            thermal += self.thermal[at, None] * towards
            sliding += (saddles * resting)[:, None] * towards
            joint += (packing * self.packing[at])[:, None] * towards
            shaken += (self.wall[at] + self.water[at]) * carried + whole * present
            displaced += self.outside_area[at] * length / 2 * present
        warming = {
            "Temperature": thermal,
            "Friction on saddles": sliding,
            "Friction in joints": joint,
        }
        return PipeLoads(pipe, water, warming, shaken, displaced)


def _runs(joints: Joints, found: list[Anchors]) -> Any:
    """For each segment, a number that all of one run share."""
    ends = {place for anchors in found for place in anchors.places.tolist()}
    runs = list(range(len(joints.feeders)))
    for index, feeders in enumerate(joints.feeders):
        if len(feeders) == 1 and feeders[0] not in ends:
            runs[index] = runs[feeders[0]]
    return np.array(runs)
