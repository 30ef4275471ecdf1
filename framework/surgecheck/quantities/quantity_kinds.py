"""Kinds of quantity: what a key measures, and so which units may stand in it."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, replace

from surgecheck.faults import did_you_mean
from surgecheck.quantities.unit_spellings import Qualifier, meanings
from surgecheck.quantities.unit_table import Dimension


@dataclass(frozen=True)
class Kind:
    """`unit` is the SI spelling, and `suggested` the units that messages offer.

    `qualifiers` are the words that may follow a unit. `usual` is the range in SI that settles a
    doubtful spelling for a key with no range of its own.
    """

    name: str
    unit: str
    suggested: tuple[str, ...]
    qualifiers: tuple[Qualifier, ...] = ()
    usual: tuple[float, float] = (-math.inf, math.inf)

    @functools.cached_property
    def dimension(self) -> Dimension:
        return meanings(self.unit)[0].measure.dimension


KINDS = {
    entry.name: entry
    for entry in (
        Kind("length", "m", ("m", "mm", "km", "ft", "in")),
        Kind("level", "m", ("m", "ft"), ("datum", "water")),
        Kind("head", "m", ("m", "ft"), ("datum", "water")),
        Kind("area", "m^2", ("m^2", "cm^2", "mm^2", "ft^2")),
        Kind("volume", "m^3", ("m^3", "L", "ft^3"), usual=(1e-6, 1e7)),
        Kind("time", "s", ("s", "ms", "min")),
        Kind("life", "s", ("years",)),
        Kind("velocity", "m/s", ("m/s", "km/s", "ft/s")),
        Kind("acceleration", "m/s^2", ("m/s^2", "ft/s^2")),
        Kind("flow", "m^3/s", ("m^3/s", "L/s", "m^3/h", "cfs", "gpm"), usual=(1e-6, 1e4)),
        Kind("pressure", "Pa", ("bar", "MPa", "kPa", "psi", "mWC"), ("gauge", "water")),
        Kind("absolute pressure", "Pa", ("kPa", "bar", "hPa", "Pa", "psi"), ("absolute", "water")),
        Kind("stress", "Pa", ("MPa", "GPa", "ksi", "psi", "Pa"), ("gauge", "water")),
        Kind("density", "kg/m^3", ("kg/m^3", "t/m^3", "lb/ft^3")),
        Kind("viscosity", "m^2/s", ("m^2/s", "mm^2/s", "ft^2/s")),
        Kind("temperature", "K", ("°C", "°F", "K")),
        Kind("temperature difference", "K", ("K", "°C", "°F")),
        Kind("angle", "rad", ("°", "gon", "rad")),
        Kind("rotational speed", "rad/s", ("rpm", "rad/s")),
        Kind("power", "W", ("MW", "kW", "W", "hp")),
        Kind("inertia", "kg*m^2", ("kg*m^2", "t*m^2", "lb*ft^2")),
        Kind("gd2", "kg*m^2", ("t*m^2", "kg*m^2", "lb*ft^2")),
        Kind("ratio", "", ("%",)),
        Kind("number", "", ()),
    )
}
# A bare SI unit says less than a name does, and so stands for the kind that refuses least.
_BY_UNIT = {entry.unit: entry for entry in reversed(KINDS.values())} | {
    "m": replace(KINDS["length"], name="m", qualifiers=("datum", "water"))
}


@functools.cache
def kind(name: str) -> Kind:
    """The kind of a name such as `flow`, or of a unit such as `N/m`. Raises ValueError.

    >>> kind("flow").unit, kind("kN/m").unit
    ('m^3/s', 'kg/s^2')
    """
    if name in KINDS:
        return KINDS[name]
    exact = [meaning.measure for meaning in meanings(name) if meaning.exact]
    if not exact:
        raise ValueError(
            f"{name!r} is no kind of quantity and no unit. {did_you_mean(name, KINDS)}"
        )
    unit = si_spelling(exact[0].dimension)
    if unit in _BY_UNIT:
        return _BY_UNIT[unit]
    is_si = math.isclose(exact[0].size, 1)
    return Kind(name, name if is_si else unit, (name,))


def si_spelling(dimension: Dimension) -> str:
    """The unprefixed SI unit of a dimension."""
    for unit in (*_BY_UNIT, "N", "J"):
        if meanings(unit)[0].measure.dimension == dimension:
            return unit

    def spell(sign: int) -> list[str]:
        powers = ((base, sign * power) for base, power in dimension._asdict().items())
        return [base if p == 1 else f"{base}^{p:.9g}" for base, p in powers if p > 0]

    return "/".join(["*".join(spell(1)) or "1", *spell(-1)])
