"""Each segment's Darcy factor, by the law of friction that it gives."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from surgecheck import Design, magnitude
from surgecheck_plugins.steady import formulas
from surgecheck_plugins.steady.routes import hydraulic_bores, mean_bores

if TYPE_CHECKING:
    from surgecheck import Quantity

TURBULENT_LIMIT = 4000.0
ROUGHEST_MEASURED = 0.05


@dataclass(frozen=True, kw_only=True)
class Friction:
    """Darcy's factor by one law, with its working, for the segments where `applies` is true."""

    applies: Any
    factor: Any
    formula: str
    inputs: dict[str, Any]
    note: Any = ""


def frictions(design: Design, flow: Quantity, within: str = "") -> tuple[Friction, ...]:
    """The laws that some segment has among its keys, or `within` a key such as "rough."."""
    gravity, diameter = design.site.gravity, hydraulic_bores(design)
    velocity = formulas.mean_velocity(flow, mean_bores(design))
    given, manning, hazen_williams = (
        _numbers(design, within + key) for key in ("friction_factor", "manning", "hazen_williams")
    )
    laws = [
        Friction(applies=~np.isnan(given), factor=given, formula="", inputs={}, note="As given.")
    ]
    if (applies := ~np.isnan(manning)).any():
        factor = formulas.manning_factor(manning, diameter, gravity)
        inputs = {"g": gravity, "n": manning, "D": diameter}
        formula = "8 * g * n^2 / (D / 4)^(1/3)"
        laws.append(Friction(applies=applies, factor=factor, formula=formula, inputs=inputs))
    if (applies := ~np.isnan(hazen_williams)).any():
        factor = formulas.hazen_williams_factor(hazen_williams, diameter, velocity, gravity)
        round_flow = flow * magnitude(diameter / mean_bores(design), "") ** 2
        inputs = {"g": gravity, "Q": round_flow, "C": hazen_williams, "D": diameter}
        laws.append(
            Friction(
                applies=applies,
                factor=factor,
                formula="2 * g * 10.667 * (Q / C)^1.852 / (D^3.871 * v^2)",
                inputs=inputs | {"v": velocity},
            )
        )
    laws += _rough_frictions(design, design.column(within + "roughness"), diameter, velocity)
    return tuple(law for law in laws if law.applies.any())


def _rough_frictions(
    design: Design, roughness: Quantity, diameter: Quantity, velocity: Quantity
) -> list[Friction]:
    relative = magnitude(roughness, "m") / magnitude(diameter, "m")
    applies = ~np.isnan(relative)
    if not applies.any():
        return []
    reynolds = formulas.reynolds_number(diameter, velocity, design.water.viscosity)
    factor = np.full(relative.shape, np.nan)
    factor[applies] = formulas.colebrook_factor(reynolds[applies], relative[applies])
    laminar = reynolds < formulas.LAMINAR_LIMIT
    note = np.select(
        [reynolds < TURBULENT_LIMIT, relative > ROUGHEST_MEASURED],
        [
            "The flow is barely turbulent, and the true factor may be lower.",
            "The roughness is over 5 % of the bore, where Colebrook's law is extrapolated.",
        ],
        "",
    )
    return [
        Friction(
            applies=applies & laminar, factor=factor, formula="64 / Re", inputs={"Re": reynolds}
        ),
        Friction(
            applies=applies & ~laminar,
            factor=factor,
            formula="(ln(10) / (2 * ln(k / (3.7 * D) + 2.51 / (Re * sqrt(f)))))^2",
            inputs={"k": roughness, "D": diameter, "Re": reynolds, "f": factor},
            note=note,
        ),
    ]


def _numbers(design: Design, key: str) -> Any:
    return design.column(key).magnitude
