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
    PumpSet,
    Shaft,
    Surface,
    Surroundings,
    implicit_time,
    let_out,
    load_on,
    read_valve,
    take_work,
    valve_flow,
)
from surgecheck_plugins.transient.declarations import CURVES, NEEDS, RESULTS
from surgecheck_plugins.transient.network.bare_numbers import finite, positive
from surgecheck_plugins.transient.standard_cases import level_twins, standard_cases

if TYPE_CHECKING:
    from surgecheck import Quantity
    from surgecheck_plugins.transient.access.histories import Simulation
    from surgecheck_plugins.transient.access.linear import Linearised

__all__ = [
    "NEEDS",
    "OUTFLOW_GAUGES",
    "Machine",
    "PumpSet",
    "Shaft",
    "Surface",
    "Surroundings",
    "end_heads",
    "finite",
    "implicit_time",
    "let_out",
    "level_twins",
    "linearised",
    "load_on",
    "positive",
    "read_valve",
    "simulation",
    "take_work",
    "valve_flow",
]  # fmt: skip
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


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
    from surgecheck_plugins.transient.results import calculation, case_results

    simulated = calculation.simulated_case(context, case, tuple(devices))
    return *case_results.end_heads(simulated), not simulated.doubt


def simulation(context: Context, case: LoadCase) -> Simulation:
    """A case's gauges and whole histories. Raises `Unavailable` where it cannot be run.

    For one of the design's cases, let the calculation need any result of this plugin, and nothing
    is searched again. For a case of its own making, it needs `NEEDS`.
    """
    from surgecheck_plugins.transient.access.histories import Simulation
    from surgecheck_plugins.transient.results.calculation import simulated_case

    return Simulation(context.design, simulated_case(context, case, context.design.devices))


def linearised(context: Context, case: LoadCase) -> list[Linearised]:
    """The network about the steady state from which a case starts, as a `hold` best gives it.

    There is one for each wave speed, friction and estimate of a turbine that the case covers. The
    calculation needs `NEEDS`. Raises `Unavailable`.
    """
    from surgecheck_plugins.transient.access.linear import Linearised
    from surgecheck_plugins.transient.search.simulator import Simulator

    return [Linearised(*start) for start in Simulator(context, context.design.devices).starts(case)]


@hookimpl
def surgecheck_calculations() -> list[Calculation]:
    return [simulate]


@hookimpl
def surgecheck_load_cases(design: Design) -> list[LoadCase]:
    return standard_cases(design)
