"""Imports the pipes, valves and pumps that lie between the free surfaces of an EPANET model."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from surgecheck import Calculation, Context, Importer, calculation, hookimpl
from surgecheck_plugins.epanet.design_writer import design_text
from surgecheck_plugins.epanet.gate_placing import lay_out
from surgecheck_plugins.epanet.import_caveats import CAVEATS
from surgecheck_plugins.epanet.obstacles import refuse_obstacles
from surgecheck_plugins.epanet.reading.inp_reader import read_network
from surgecheck_plugins.epanet.scheme_search import find_scheme
from surgecheck_plugins.epanet.segment_plan import Plan
from surgecheck_plugins.epanet.steady_flow import no_steady_flow

__all__: list[str] = []
SURGECHECK_PLANTS = SURGECHECK_NETWORKS = True


def convert(path: Path, to: str | None) -> str:
    scheme = find_scheme(read_network(path), to)
    try:
        layout = lay_out(scheme)
        refuse_obstacles(layout)
        return design_text(Plan(layout))
    except ArithmeticError:  # A size such as 1e308 or 1e-320.
        raise no_steady_flow(scheme.network) from None


@calculation(plants=True)
def repeat_caveats(context: Context) -> None:
    """What an import assumed or could not take stays in every report, until the user deletes it."""
    if caveats := context.design.about.get(CAVEATS):
        context.notice(f"From the EPANET import: {caveats}")


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [repeat_caveats]


@hookimpl
def surgecheck_importers() -> Iterable[Importer]:
    return [Importer(name="epanet", extensions=(".inp",), convert=convert)]
