"""Units and digits for people. Rounding here never hides a broken limit, nor invents one."""

from __future__ import annotations

import functools
import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from surgecheck.units import Q, magnitude, si_unit

if TYPE_CHECKING:
    from surgecheck.calculations.ledger import Result
    from surgecheck.design.design_model import Input
    from surgecheck.findings.finding_model import Finding
    from surgecheck.report.report_model import UnitSystem
    from surgecheck.units import Quantity

DIGITS = 4
INPUT_DIGITS = 7
_ALL_DIGITS = 17

# Each pair is SI, then US.
_BY_KIND = {
    "pressure": ("kPa", "psi"),
    "absolute pressure": ("kPa", "psi"),
    "stress": ("MPa", "ksi"),
    "ratio": ("%", "%"),
    "temperature": ("degC", "degF"),
    "temperature difference": ("K", "delta_degF"),
    "life": ("year", "year"),
    "angle": ("deg", "deg"),
    "rotational speed": ("rpm", "rpm"),
}
_BY_UNIT = {
    "m": ("m", "ft"),
    "m^2": ("m^2", "ft^2"),
    "m^3": ("m^3", "ft^3"),
    "m/s": ("m/s", "ft/s"),
    "m/s^2": ("m/s^2", "ft/s^2"),
    "m^2/s": ("m^2/s", "ft^2/s"),
    "m^3/s": ("m^3/s", "ft^3/s"),
    "kg": ("kg", "lb"),
    "kg/m^3": ("kg/m^3", "lb/ft^3"),
    "kg*m^2": ("kg*m^2", "lb*ft^2"),
    "Pa": ("kPa", "psi"),
    "N": ("kN", "lbf"),
    "W": ("kW", "kW"),
    "J": ("kJ", "ft*lbf"),
}
_US_BASE = {"kg": "lb", "m": "ft"}
_LABELS = {"degC": "°C", "degF": "°F", "delta_degF": "°F"}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_POWER_OF_NUMBER = re.compile(r"[\d)]\s*(\^|\*\*)")  # Pint would work out 9^9^9.
# A level of 2105.35 m is not 2105 m.
_DECIMALS = {"m": 2, "ft": 1}
_SIGNS = {("max", False): "<=", ("max", True): ">", ("min", False): ">=", ("min", True): "<"}


@dataclass(frozen=True)
class Scale:
    """A unit to print in. `label` is its name for people, and empty for a bare number."""

    label: str
    factor: float = 1.0
    offset: float = 0.0

    def convert(self, si: Any) -> Any:
        """A number or an array in SI, in this unit."""
        return si * self.factor + self.offset

    def number(self, si: float, digits: int = DIGITS) -> str:
        return figure(self.convert(si), digits, _DECIMALS.get(self.label, 0))

    def text(self, si: float, digits: int = DIGITS) -> str:
        return self.labelled(self.number(si, digits))

    def labelled(self, number: str) -> str:
        return f"{number} {self.label}" if number and self.label else number


def figure(number: float, digits: int = DIGITS, decimals: int = 0) -> str:
    """A number with its whole part, and at least these significant digits and decimals.

    >>> figure(1234567.8), figure(0.012), figure(2105.347, decimals=2), figure(1.30712e-6)
    ('1234568', '0.012', '2105.35', '1.307e-6')
    """
    if number == 0:
        return "0"
    if not math.isfinite(number):
        return str(number)
    if not 1e-4 <= abs(number) < 1e10:
        mantissa, _, exponent = f"{number:.{digits - 1}e}".partition("e")
        return f"{_trimmed(mantissa)}e{int(exponent)}"
    places = max(decimals, digits - 1 - math.floor(math.log10(abs(number))))
    return _trimmed(f"{number:.{places}f}")


def _trimmed(number: str) -> str:
    return number.rstrip("0").rstrip(".") if "." in number else number


def scale(
    unit: str,
    system: UnitSystem,
    *,
    kind: str = "",
    display: tuple[str, str] | None = None,
    size: float | None = None,
) -> Scale:
    """How to print numbers that are in an SI unit: by `display`, else by kind, else by dimension.

    `size`, a typical value in SI, tells a wall from a pipe's length and a stress from a pressure.

    >>> scale("Pa", "us", kind="stress").text(235e6), scale("m^3/s", "si").text(1.5)
    ('34.08 ksi', '1.5 m³/s')
    """
    for units in (display, _by_size(unit, kind, size), _BY_KIND.get(kind), _by_unit(unit)):
        if units and (chosen := _scale(unit, units[system == "us"])):
            return chosen
    return Scale(unit_label(unit))


def _by_size(unit: str, kind: str, size: float | None) -> tuple[str, str] | None:
    if not size:
        return None
    if kind == "length" and abs(size) < 0.2:
        return ("mm", "in")
    if unit == "Pa" and kind in ("", "stress"):
        if abs(size) >= 1e9:
            return ("GPa", "ksi")
        if abs(size) >= 2e7:
            return ("MPa", "ksi")
    return None


@functools.cache
def _by_unit(unit: str) -> tuple[str, str]:
    in_us = re.sub(r"[A-Za-z]+", lambda base: _US_BASE.get(base[0], base[0]), unit)
    return _BY_UNIT.get(unit, (unit, in_us))


@functools.cache
def _scale(unit: str, shown: str) -> Scale | None:
    if _POWER_OF_NUMBER.search(f"{unit},{shown}"):
        return None
    try:
        zero, one = (float(magnitude(Q(x, unit), shown)) for x in (0.0, 1.0))
    except Exception:  # A plugin's `display` may be no unit, and pint raises many kinds of error.
        return None
    return Scale(unit_label(shown), one - zero, zero)


def unit_label(unit: str) -> str:
    """A unit as people write it.

    >>> unit_label("kg*m^2"), unit_label("degC")
    ('kg·m²', '°C')
    """
    raised = re.sub(r"(?:\^|\*\*)(-?\d+)(?![\d.])", lambda m: m[1].translate(_RAISED), unit)
    return _LABELS.get(unit, raised.replace("*", "·"))


def result_scale(result: Result, system: UnitSystem) -> Scale:
    return scale(result.unit, system, display=result.spec.display, size=result.number)


def quantity_text(quantity: Quantity, system: UnitSystem) -> str:
    """Any single quantity, such as a formula's input or an extreme's distance."""
    unit = si_unit(quantity.units)
    number = float(magnitude(quantity, unit))
    return scale(unit, system, size=number).text(number)


def input_text(given: Input, system: UnitSystem, digits: int = INPUT_DIGITS) -> str:
    """An input as understood, with enough digits to be recognised as what was typed."""
    if isinstance(given.value, bool):
        return "yes" if given.value else "no"
    if isinstance(given.value, str):
        return given.value
    shown = scale(given.unit, system, kind=given.kind, size=given.value)
    return shown.text(given.value, digits)


def finding_scale(finding: Finding, system: UnitSystem) -> Scale:
    size = finding.limit_number or finding.number
    return scale(finding.unit, system, display=finding.definition.display, size=size)


@dataclass(frozen=True)
class Figures:
    """A finding in print, with units; each part is empty where the finding has none.

    `limit` reads "max 350 m" and `utilisation` "102.9 %". `relation` is value and limit in one:
    "360 > 350 m". What is no measure reads as words: "met", "not met" or "none".
    """

    value: str
    limit: str
    utilisation: str
    relation: str


def figures(finding: Finding, system: UnitSystem) -> Figures:
    if finding.sequel:
        number, unit = finding.sequel
        size = scale(unit, system, size=number).text(number)
        return Figures(size, "", "", size)
    return figures_in(
        finding_scale(finding, system),
        finding.number,
        finding.limit_number,
        finding.bound,
        finding.utilisation,
    )


def figures_in(
    shown: Scale,
    value: float | None,
    limit: float | None,
    bound: str | None,
    utilisation: float | None,
) -> Figures:
    """A value and its limit, with as many digits as it takes to show which side it lies on.

    >>> figures_in(Scale("s"), 350.004, 350.0, "max", 350.004 / 350).relation
    '350.004 > 350 s'
    """
    if value is None or limit is None or bound is None:
        texts = ["" if number is None else shown.number(number) for number in (value, limit)]
        relation = texts[0]
    else:
        sign = 1 if bound == "max" else -1
        broken = sign * (value - limit) > 0 if utilisation is None else utilisation > 1
        if not shown.label and _is_yes_or_no(value, limit, bound):
            words = "not met" if broken else "met"
            return Figures(words, "", "", words)
        if value == 0 and bound == "max" and not (broken or shown.offset):
            return Figures("none", f"max {shown.text(limit)}" if limit else "", "", "none")
        texts = _told_apart(shown, value, limit, sign, broken)
        relation = f" {_SIGNS[bound, broken]} ".join(texts)
        if limit == 0 or (bound == "min" and value <= 0):
            utilisation = None  # It still ranks the finding, but is no share of anything.
    value_text, limit_text = map(shown.labelled, texts)
    if bound and limit_text:
        limit_text = f"{bound} {limit_text}"
    return Figures(value_text, limit_text, utilisation_text(utilisation), shown.labelled(relation))


def _is_yes_or_no(value: float, limit: float, bound: str) -> bool:
    """A flag that must be set, or a count of things of which there must be none."""
    if bound == "min":
        return limit == 1 and value in (0, 1)
    return limit == 0 and value >= 0 and value % 1 == 0


def _told_apart(shown: Scale, value: float, limit: float, sign: int, broken: bool) -> list[str]:
    for digits in range(DIGITS, _ALL_DIGITS + 1):
        texts = [shown.number(value, digits), shown.number(limit, digits)]
        if (sign * (float(texts[0]) - float(texts[1])) > 0) == broken:
            return texts
    # The two differ in their last bits alone, which the change of unit has lost or turned round.
    if not broken:
        return [shown.number(limit)] * 2
    edge = shown.convert(limit)
    return [repr(math.nextafter(edge, sign * math.inf)), repr(edge)]


def utilisation_text(utilisation: float | None) -> str:
    """A percentage that is over 100 exactly where the limit is broken.

    >>> [utilisation_text(u) for u in (0.5, 0.99999, 1.00001, 1e6)]
    ['50.0 %', '100.0 %', '100.1 %', '>999 %']
    """
    if utilisation is None:
        return ""
    if abs(utilisation) > 9.99:
        return ">999 %" if utilisation > 0 else "<-999 %"
    percent = max(100 * utilisation, 100.1) if utilisation > 1 else 100 * utilisation
    return f"{percent:z.1f} %"
