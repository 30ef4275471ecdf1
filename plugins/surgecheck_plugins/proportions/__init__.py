"""Inputs held against each other, since a slip of the unit can leave each plausible alone.

The bounds are our own. They lie well past what is built, and within what a slip gives.
"""

from __future__ import annotations

from collections.abc import Iterable

from surgecheck import Calculation, Design, Fault, hookimpl
from surgecheck_plugins.proportions import devices, gates, walls

SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [
        walls.wall_proportions,
        gates.gate_proportions,
        gates.unit_proportions,
        devices.device_proportions,
    ]


@hookimpl
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    return list(gates.impossible_powers(design))
