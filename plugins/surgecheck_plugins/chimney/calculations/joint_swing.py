"""Thoma's criterion on any network: the areas at which the tanks' joint swing just dies out.

The linearised network gives the heads that small, slow changes of the flows into the tanks and
through the gates take: h = −(R + s·L)·q. A tank adds q = A·s·h, and a governor that holds the power
q/Q = −h/H. So the swings are the roots of s²·L + s·(R − H/Q) + 1/A.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.linalg

from surgecheck import Context, LoadCase, Unavailable
from surgecheck_plugins.transient import linearised

# In rad/s: far slower than any swing, so that the response is its resistance and its inertia.
_SLOW = 1e-5
# The factors on all areas that are tried, from the largest down, before one is halved in on.
_FACTORS = np.geomspace(1e3, 1e-3, 61)
_HALVINGS = 12
# A swing that grows by less than this in a radian is one that no governor touches.
_NEUTRAL = 1e-6


def least_factor(context: Context, areas: Mapping[str, float]) -> float:
    """The least factor on all of some tanks' areas, in m² by name, from which on they are stable.

    A tank of no area stands beside one that holds the area of both. Raises `Unavailable`.
    """
    design = context.design
    units = [gate.name for gate in design.gates if not gate.holds] or [g.name for g in design.gates]
    # A standard case covers smooth and rough, dry brooks and shut draw-offs.
    level = design.reservoir.min_level
    case = LoadCase(name="stability", event="hold", level=level, low_intakes=True, standard=True)
    ports = [*(name for name, area in areas.items() if area), *units]
    inputs = [(name, "flow") for name in (*ports, *(areas.keys() - ports))]
    outputs = [(name, field) for field in ("head", "beyond") for name in ports]
    stiffness = np.diag([1 / areas[name] if name in areas else 0.0 for name in ports])
    factors = []
    for network in linearised(context, case):
        (response,) = network.response(1j * _SLOW, inputs, outputs)[:, :, : len(ports)]
        impedance = response[len(ports) :] - response[: len(ports)]
        damping, inertia = impedance.real.copy(), impedance.imag / _SLOW
        for at, name in enumerate(units, len(ports) - len(units)):
            head = network.steady(name, "head") - network.steady(name, "beyond")
            damping[at, at] -= head / max(network.steady(name, "flow"), 1e-9)
        if np.linalg.eigvals(damping[-len(units) :, -len(units) :]).real.max() >= 0:
            raise Unavailable("The waterway loses so much that more flow gives less power.")
        factors.append(_boundary(inertia, damping, stiffness))
    if math.isinf(factor := max(factors)):
        raise Unavailable("No area makes the tanks' joint swing die out. Check the friction.")
    return factor


def _boundary(inertia: Any, damping: Any, stiffness: Any) -> float:
    none, one = np.zeros_like(inertia), np.eye(len(inertia))

    def grows(factor: float) -> bool:
        """A real root is no swing: it is the water in the penstock, which a governor must await."""
        matrices = [[none, one], [-stiffness / factor, -damping]], [[one, none], [none, inertia]]
        roots = scipy.linalg.eigvals(*map(np.block, matrices))
        swings = roots[np.isfinite(roots) & (np.abs(roots.imag) > _SLOW)]
        return bool((swings.real > _NEUTRAL * np.abs(swings)).any())

    first = next((at for at, factor in enumerate(_FACTORS) if grows(factor)), None)
    if not first:
        return 0.0 if first is None else math.inf
    stable, unstable = _FACTORS[first - 1], _FACTORS[first]
    for _ in range(_HALVINGS):
        middle = (stable + unstable) / 2
        stable, unstable = (stable, middle) if grows(middle) else (middle, unstable)
    return float(stable)
