"""Descriptions of turbines. A plugin gives a gate's unit as one of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from surgecheck.units import Quantity


@dataclass(frozen=True, kw_only=True)
class Turbine:
    """The two-point model: linear in speed between its rated point and runaway.

    `runaway_speed` and `runaway_flow` are over `speed` and the gate's flow. A deflector takes
    the torque away evenly in `deflector_time`, and leaves the flow as it is.
    """

    speed: Quantity
    inertia: Quantity
    power: Quantity
    runaway_speed: float
    runaway_flow: float
    deflector_time: Quantity | None = None


@dataclass(frozen=True, kw_only=True)
class TurbineCurve:
    """The points at one opening, in any order, from rpm and SI: nD/√H, Q/(D²√H) and T/(D³H).

    `opening` is on any scale on which 0 is shut.
    """

    opening: float
    n11: Sequence[float]
    q11: Sequence[float]
    t11: Sequence[float]


@dataclass(frozen=True, kw_only=True)
class TurbineTable:
    """A maker's table. The opening that passes the gate's flow at its rated head counts as full."""

    speed: Quantity
    inertia: Quantity
    diameter: Quantity
    curves: Sequence[TurbineCurve]
    deflector_time: Quantity | None = None
