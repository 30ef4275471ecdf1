"""The classical formulas for a closing gate, as the reviewer's hand check."""

from __future__ import annotations

from collections.abc import Iterable

from surgecheck import Calculation, Design, Lever, hookimpl
from surgecheck_plugins.closure.calculations import comparison, surges
from surgecheck_plugins.closure.calculations.comparison import moves_as_one
from surgecheck_plugins.closure.levers import levers
from surgecheck_plugins.closure.stroke import no_orifice, stroke_of

__all__ = ["moves_as_one", "no_orifice", "stroke_of"]
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [
        surges.joukowsky,
        surges.inertia_ratio,
        surges.michaud,
        surges.rigid_column,
        surges.allievi_chain,
        comparison.compare_with_simulation,
    ]


@hookimpl
def surgecheck_levers(design: Design) -> list[Lever]:
    return list(levers(design))
