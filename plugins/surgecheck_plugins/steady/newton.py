"""The heads at which the flows at some joints balance, by Newton's method.

Every flow rises with its head, so the balance is the minimum of a convex function. With a search
along each move that overshoots, the method therefore converges from any start, on any graph.

It is plain Python. `solve_heads` runs it as it is for the full flow, and the simulation compiles
it for each case's start and for its junctions.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

# The linear resistance of what has none, as a share of the pipes' impedance a/gA.
SOFTNESS = 1e-8
# The imbalance that counts as none, as a head on that impedance, in metres.
BALANCED = 1e-6
MOST_ITERATIONS = 2000
# Conductances, as multiples of the pipes': to a held head, and for a joint between shut valves.
_HOLDING, _LEAKING = 1e30, 1e-12
# A move is taken where the slope along it has fallen to this share of its first.
_OVERSHOOT = 0.3
_MOST_HALVINGS = 50

# The share of a move that is tried, the two between which the best lies, the slope at the move's
# start, and the halvings so far. Before the first move those are negative.
Search: TypeAlias = tuple[float, float, float, float, int]
FIRST_SEARCH: Search = (0.0, 0.0, 1.0, 0.0, -1)
# For a drop in head, the flow and its slope.
Law: TypeAlias = Callable[[float], tuple[float, float]]


def throat_flow(drop: float, loss: float, resistance: float) -> tuple[float, float]:
    """The flow Q at which loss·Q·|Q| + resistance·Q equals a drop in head, and its slope.

    >>> throat_flow(10.0, 2.0, 1.0)
    (2.0, 0.1111)
    """
    root = math.sqrt(resistance * resistance + 4 * loss * abs(drop))
    return 2 * drop / (resistance + root), 1 / root


def begin_weighing(joints: Any, matrix: Any, first: int, end: int, impedance: float) -> None:
    """Set each joint's outflow into its pipes at the present head, and the slope of that."""
    for index in range(first, end):
        joint = joints[index]
        joint.residual = joint.admittance * joint.head - joint.supply
        joint.slope = max(joint.admittance, _LEAKING / impedance)
        for other in range(first, index):
            matrix[index, other] = 0.0


def add_passage(
    joints: Any, matrix: Any, here: int, beyond: int, flow: float, slope: float
) -> None:
    """Add a flow from one joint to another. Its slope goes under the matrix's diagonal."""
    joints[here].residual += flow
    joints[beyond].residual -= flow
    matrix[max(here, beyond), min(here, beyond)] += slope


def improve(
    joints: Any, matrix: Any, first: int, end: int, impedance: float, none: float, search: Search
) -> tuple[Search, bool]:
    """Move the heads of the weighed joints from `first` up to `end`.

    True where the imbalance was `none`. The caller then takes each joint's last `move` along the
    slopes of its flows, so that they add up exactly.
    """
    share, low, high, start_slope, halvings = search
    slope, settled = 0.0, False
    for index in range(first, end):
        if joints[index].held:
            joints[index].residual, joints[index].slope = 0.0, _HOLDING / impedance
        slope += joints[index].residual * joints[index].move
    overshot = slope > -_OVERSHOOT * start_slope
    fell_short = halvings > 0 and slope < _OVERSHOOT * start_slope
    if 0 <= halvings < _MOST_HALVINGS and (overshot or fell_short):
        low, high = (low, share) if overshot else (share, high)
        share, halvings = 0.5 * (low + high), halvings + 1
    else:
        start_slope, settled = _aim(joints, matrix, first, end, none / impedance)
        share, low, high, halvings = 1.0, 0.0, 1.0, 0
    for index in range(first, end):
        joints[index].head = joints[index].base + share * joints[index].move
    return (share, low, high, start_slope, halvings), settled


def _aim(joints: Any, matrix: Any, first: int, end: int, no_flow: float) -> tuple[float, bool]:
    """Find Newton's move by folding each joint into those before it, which only ever adds.

    Returns the slope of the convex function along the move, and whether the move is the last.
    """
    for index in range(first, end):
        joints[index].load = joints[index].residual
    for index in range(end - 1, first - 1, -1):
        joint = joints[index]
        whole = joint.slope
        for other in range(first, index):
            whole += matrix[index, other]
        for other in range(first, index):
            if matrix[index, other] > 0:
                passed_on = matrix[index, other] / whole
                joints[other].slope += passed_on * joint.slope
                joints[other].load += passed_on * joint.load
                for third in range(first, other):
                    matrix[other, third] += passed_on * matrix[index, third]
        joint.slope = whole
    slope, balanced, at_rounding = 0.0, True, True
    for index in range(first, end):
        joint, pull = joints[index], 0.0
        for other in range(first, index):
            pull += matrix[index, other] * joints[other].move
        joint.move, joint.base = (pull - joint.load) / joint.slope, joint.head
        slope += joint.residual * joint.move
        balanced &= abs(joint.residual) <= no_flow
        at_rounding &= abs(joint.move) <= 1e-11 + 1e-14 * abs(joint.head)
    return slope, balanced or at_rounding


@dataclass(slots=True)
class _Joint:
    head: float
    held: bool
    admittance: float = 0.0
    supply: float = 0.0
    residual: float = 0.0
    slope: float = 0.0
    load: float = 0.0
    move: float = 0.0
    base: float = 0.0


def solve_heads(
    heads: Sequence[float],
    held: Sequence[bool],
    passages: Sequence[tuple[int, int, Law]],
    impedance: float,
) -> tuple[list[float], list[float]] | None:
    """The joints' heads and the passages' flows, from a guess; None where they do not balance.

    A passage leads from one joint to another, and `impedance` is about that of the pipes.

    >>> pipe = lambda drop: throat_flow(drop, 1.0, SOFTNESS)
    >>> draw = lambda drop: (4.0, 0.0)
    >>> solve_heads([9, 9, 0], [True, False, True], [(0, 1, pipe), (0, 1, pipe), (1, 2, draw)], 1)
    ([9.0, 5.000, 0.0], [2.000, 2.000, 4.0])
    """
    import numpy as np

    joints = [_Joint(float(head), holds) for head, holds in zip(heads, held, strict=True)]
    matrix, search = np.zeros((len(joints), len(joints))), FIRST_SEARCH
    for _ in range(MOST_ITERATIONS):
        begin_weighing(joints, matrix, 0, len(joints), impedance)
        found = [(i, j, *law(joints[i].head - joints[j].head)) for i, j, law in passages]
        for passage in found:
            add_passage(joints, matrix, *passage)
        search, settled = improve(joints, matrix, 0, len(joints), impedance, BALANCED, search)
        if settled:
            flows = [q + slope * (joints[i].move - joints[j].move) for i, j, q, slope in found]
            return [float(joint.head) for joint in joints], list(map(float, flows))
    return None
