"""Quantities as bare numbers, without the last bits that a change of units leaves in them.

Grids and searches are discrete, and cavities chaotic: those bits could otherwise change a result
in its third digit, and the same design in feet would not give the same run.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from surgecheck import magnitude

if TYPE_CHECKING:
    from surgecheck_plugins.transient.kernel.layout import Array

# A level may be zero, so metres keep a number of decimals and not of digits.
_METRE_DECIMALS = 8
_DIGITS = 10
_BITS = 34


def number(quantity: Any, unit: str) -> float:
    """One value in a unit.

    >>> from surgecheck import Q
    >>> number(Q(1000 / 0.3048, "ft/s"), "m/s") == 1000
    True
    """
    value = float(magnitude(quantity, unit))
    return round(value, _METRE_DECIMALS) if unit == "m" else float(f"{value:.{_DIGITS}g}")


def numbers(quantity: Any, unit: str) -> Array:
    import numpy as np

    values = np.asarray(magnitude(quantity, unit), dtype=float)
    if unit == "m":
        return values.round(_METRE_DECIMALS)
    fractions, exponents = np.frexp(values)
    rounded: Array = np.ldexp(np.rint(np.ldexp(fractions, _BITS)), exponents - _BITS)
    return rounded


def finite(value: Any, unit: str, name: str, least: float = -math.inf) -> float:
    """One value of a plugin's element. Raises ValueError where it is impossible."""
    found = number(value, unit)
    if not math.isfinite(found) or found < least:
        raise ValueError(f"its {name} is {found:g} {unit}".rstrip())
    return found


def positive(value: Any, unit: str, name: str) -> float:
    return finite(value, unit, name, math.ulp(0.0))
