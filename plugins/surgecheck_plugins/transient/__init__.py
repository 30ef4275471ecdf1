"""Water hammer by the method of characteristics, for every load case.

The solver is imported inside the functions, since it brings numpy and numba with it.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from surgecheck import Calculation, Context, Design, Device, LoadCase, calculation, hookimpl
from surgecheck_plugins.transient.components import (
    OUTFLOW_GAUGES,
    Machine,
    Shaft,
    Surface,
    Surroundings,
    implicit_time,
    let_out,
    read_valve,
    take_work,
    valve_flow,
)
from surgecheck_plugins.transient.declarations import CURVES, NEEDS, RESULTS
from surgecheck_plugins.transient.network.bare_numbers import finite, positive
from surgecheck_plugins.transient.standard_cases import level_twins, standard_cases

if TYPE_CHECKING:
    from surgecheck import Quantity

__all__ = [
    "NEEDS", "OUTFLOW_GAUGES", "Machine", "Shaft", "Surface", "Surroundings", "end_heads", "finite",
    "implicit_time", "let_out", "level_twins", "positive", "read_valve", "take_work", "valve_flow",
]  # fmt: skip
SURGECHECK_PLANTS = True


@calculation(gives=(*RESULTS, *CURVES), needs=NEEDS, plants=True)
def simulate(context: Context) -> None:
    from surgecheck_plugins.transient.results.calculation import simulate_cases

    simulate_cases(context)


def end_heads(
    context: Context, case: LoadCase, devices: Iterable[Device]
) -> tuple[Quantity, Quantity, bool]:
    """`end_max_head`, `end_surge` and their validity, for a case with only some of the devices.

    The calculation that calls this needs `NEEDS`. Raises `Unavailable` where it cannot be run.
    """
    from surgecheck_plugins.transient.results.calculation import heads_without

    return heads_without(context, case, tuple(devices))


@hookimpl
def surgecheck_calculations() -> list[Calculation]:
    return [simulate]


@hookimpl
def surgecheck_load_cases(design: Design) -> list[LoadCase]:
    return standard_cases(design)
