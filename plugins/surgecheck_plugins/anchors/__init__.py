"""The thrust on anchors."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from surgecheck import Calculation, hookimpl
from surgecheck_plugins.anchors.calculations import thrusts

SURGECHECK_NETWORKS = True
_BRANCH_ANGLE = {
    "quantity": "angle",
    "minimum": -3.14159265359,
    "maximum": 3.14159265359,
    "description": "The turn in plan with which a branch leaves its pipe, positive to the left.",
}


@hookimpl
def surgecheck_calculations() -> Iterable[Calculation]:
    return [thrusts.thrusts]


@hookimpl
def surgecheck_design_keys() -> Mapping[str, Mapping[str, Any]]:
    return {"segment": {"branch_angle": _BRANCH_ANGLE}}
