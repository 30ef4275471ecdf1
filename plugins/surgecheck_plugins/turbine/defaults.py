"""Typical stroke curves, for gates that give only their `type`.

The surge goes with a curve's steepest part, and with where in the stroke that lies. A needle's
and guide vanes' follow from their shape. Valves of one type differ widely, so each has further
curves, steep towards the open end or towards the seat, and the envelopes cover them all.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from surgecheck import Default

Rows = tuple[tuple[float, float], ...]


def _tenths(*areas: float) -> Rows:
    return tuple((tenth / 10, area) for tenth, area in enumerate((0.0, *areas, 1.0)))


def _drawn(area: Callable[[float], float]) -> Rows:
    return _tenths(*(round(area(tenth / 10), 3) for tenth in range(1, 10)))


_CURVES = {
    "needle": (
        _drawn(lambda s: s * (2 - s)),
        "from the ring around a cone that leaves the nozzle at full stroke",
    ),
    "gate": (
        _drawn(lambda s: 2 / math.pi * (math.asin(s) + s * math.sqrt(1 - s * s))),
        "from the crescent under a round leaf",
    ),
    "butterfly": (
        _tenths(0.03, 0.07, 0.13, 0.21, 0.33, 0.49, 0.69, 0.89, 0.98),
        "customary, for a disc that turns evenly",
    ),
    "ball": (
        _tenths(0.02, 0.05, 0.09, 0.14, 0.21, 0.3, 0.42, 0.58, 0.78),
        "customary, for a full bore that turns evenly",
    ),
    "globe": (
        _tenths(0.2, 0.4, 0.57, 0.7, 0.8, 0.87, 0.92, 0.96, 0.99),
        "customary, for a quick-opening disc",
    ),
    "guide-vanes": (
        _drawn(lambda s: s * (1.3 - 0.3 * s)),
        "customary, for a flow that levels off towards full stroke",
    ),
}


# The butterfly's first gives about the surge of the steepest size in Valmate's table of Cv, and its
# second passes more near the seat than any in Unimech's table of Kv. The others are customary.
_OTHERS = {
    "butterfly": (
        _tenths(0.01, 0.03, 0.07, 0.12, 0.19, 0.29, 0.41, 0.59, 0.91),
        _tenths(0.06, 0.13, 0.21, 0.32, 0.5, 0.76, 0.9, 0.96, 0.99),
    ),
    "ball": (
        _tenths(0.01, 0.02, 0.04, 0.07, 0.11, 0.17, 0.26, 0.39, 0.6),
        _tenths(0.05, 0.11, 0.19, 0.28, 0.39, 0.52, 0.66, 0.8, 0.92),
    ),
    # By its loss, and not by the opening under its leaf.
    "gate": (_tenths(0.04, 0.08, 0.13, 0.19, 0.27, 0.38, 0.54, 0.76, 0.92),),
    # An equal-percentage plug, with a range of 50 to 1.
    "globe": (_drawn(lambda s: 50 ** (s - 1)),),
}


def other_curves(type: str) -> tuple[Rows, ...]:
    """Those that span, with the typical one, the valves of a `type`."""
    return _OTHERS.get(type, ())


def typical_curve(type: str) -> Rows:
    """Rows of stroke and effective area for a gate's `type`, from (0, 0) to (1, 1).

    >>> typical_curve("needle")[5]
    (0.5, 0.75)
    """
    return _CURVES[type][0]


def defaults(inputs: Mapping[str, Any]) -> Iterator[Default]:
    for path, gate in inputs["gates"].items():
        if "type" not in gate:
            continue
        rows, origin = _CURVES[gate["type"]]
        reason = f"a typical {gate['type']} curve, {origin}"
        if "characteristics" in gate.get("unit", {}):
            rows, reason = ((0.0, 0.0), (1.0, 1.0)), "the openings of the maker's table"
        elif "characteristic" not in gate and (others := other_curves(gate["type"])):
            reason += f"; the envelopes also cover {len(others)} more of its type"
            yield Default(f"{path}.other_characteristics", others, "the spread of its type")
        yield Default(f"{path}.characteristic", rows, reason)
