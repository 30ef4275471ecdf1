"""A liner in concrete, under outside pressure. `diameter` is inside; the formulas use the mean.

Both methods let the liner buckle inwards in one lobe, until its outer fibre yields. The lobe has
three half waves, each of π/ε: Jacobsen's holds from ε = 3, where it spans half the ring, to 20.
Amstutz's constants hold from 5 to 20. "The manual" is the US Army Corps of Engineers' EM
1110-2-2901, Tunnels and Shafts in Rock, 1997.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from surgecheck import Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity

LEAST_WAVES, LEAST_AMSTUTZ_WAVES, MOST_WAVES = 3, 5, 20


class OutOfRange(ValueError):
    """A method has no root in its range. `too_thick` tells on which side the wall lies."""

    def __init__(self, too_thick: bool) -> None:
        super().__init__(f"the wall is too {'thick' if too_thick else 'thin'} for the method")
        self.too_thick = too_thick


@dataclass(frozen=True)
class Liner:
    """What the methods ask of a wall: D/t, f_y/E*, Poisson's ratio and the gap over the radius."""

    slenderness: float
    yield_strain: float
    poisson: float
    gap: float


def plane_modulus(modulus: Quantity, poisson: Any) -> Quantity:
    """E* = E/(1 − ν²), for a wall that cannot move along its axis."""
    return Q(magnitude(modulus, "Pa") / (1 - poisson**2), "Pa")


def amstutz_pressure(
    diameter: Quantity,
    thickness: Quantity,
    modulus: Quantity,
    poisson: float,
    yield_strength: Quantity,
    gap: float,
) -> Quantity:
    """The pressure that buckles a plain liner, by `amstutz_root`. Raises `OutOfRange`.

    >>> steel = Q("210 GPa"), 0.3, Q("690 MPa")
    >>> round(amstutz_pressure(Q("3960 mm"), Q("40 mm"), *steel, 0.0003).m_as("MPa"), 3)
    5.365
    """
    liner = _liner(diameter, thickness, modulus, poisson, yield_strength, gap)
    strain, _ = amstutz_root(liner, LEAST_AMSTUTZ_WAVES)
    return Q(strain * magnitude(plane_modulus(modulus, poisson), "Pa"), "Pa")


def jacobsen_pressure(
    diameter: Quantity,
    thickness: Quantity,
    modulus: Quantity,
    poisson: float,
    yield_strength: Quantity,
    gap: float,
) -> Quantity:
    """The pressure that buckles a plain liner, by `jacobsen_root`. Raises `OutOfRange`.

    >>> steel = Q("210 GPa"), 0.3, Q("690 MPa")
    >>> round(jacobsen_pressure(Q("3959 mm"), Q("41 mm"), *steel, 0.0003).m_as("MPa"), 2)
    5.86
    """
    liner = _liner(diameter, thickness, modulus, poisson, yield_strength, gap)
    return Q(jacobsen_root(liner)[0] * magnitude(plane_modulus(modulus, poisson), "Pa"), "Pa")


def amstutz_root(liner: Liner, least_waves: float = LEAST_WAVES) -> tuple[float, float]:
    """p/E*, and the ring's strain s = σ/E* that solves, with u = K·(f* − σ)/E*:

        (s + k)·(1 + 3K²s)^1.5 = 1.68·u·(1 − u/4)        p/E* = (2s/K)·(1 − 0.175·u)

    Here K = D/t, f* = f_y/√(1 − ν + ν²) and ε² = 1 + 3K²s. Up to u = 2 there is one root. Past
    that the right side falls again, and its roots are false: a stronger steel would bear less.
    Roots exist from ε = 3, and a design may use those from `LEAST_AMSTUTZ_WAVES`.

    This is a simplified form of Amstutz's method, by a worksheet. The manual's (9-22, 9-23) has
    1.73 and 0.225 for 1.68 and 1/4, and raises f* by up to a half, so it gives more.
    """
    ratio, nu = liner.slenderness, liner.poisson
    limit = liner.yield_strain / math.sqrt(1 - nu + nu**2)

    def excess(strain: float) -> float:
        u = ratio * (limit - strain)
        lobe: float = (strain + liner.gap) * (1 + 3 * ratio**2 * strain) ** 1.5
        return lobe - 1.68 * u * (1 - u / 4)

    least, most = ((waves**2 - 1) / (3 * ratio**2) for waves in (least_waves, MOST_WAVES))
    if least >= limit or (least >= limit - 2 / ratio and excess(least) > 0):
        raise OutOfRange(too_thick=True)
    least, most = max(least, limit - 2 / ratio), min(most, limit)
    if least >= most or excess(least) > 0 or excess(most) < 0:
        raise OutOfRange(too_thick=False)
    strain = _root(excess, least, most)
    return 2 * strain / ratio * (1 - 0.175 * ratio * (limit - strain)), strain


def jacobsen_root(liner: Liner) -> tuple[float, float, float]:
    """p/E*, and the lobe's half angles a and b, about the liner's centre and its own, that solve:

        (r/t)² = m·(π − a + b·S²)/(12·S³·[a − π·k − b·S·(1 + T²/4)])
        p/E*   = m/(12·(r/t)³·S³)
        f_y/E* = (t/2r)·(1 − 1/S) + p·r·S/(E*·t)·[1 + 4·b·r·S·T/(π·t)]

    Here S = sin a/sin b, T = tan(a − b), m = ε² − 1 and ε = 3π/2b. The equations have other roots,
    so the lobe is followed from its widest, as the load narrows it, to the first that yields.

    Jacobsen, 1974, by the manual's equations 9-24 to 9-26.
    """
    ratio = liner.slenderness / 2

    def lobe(b: float) -> tuple[float, float, float]:
        m = (1.5 * math.pi / b) ** 2 - 1

        def misfit(a: float) -> float:
            s, t = math.sin(a) / math.sin(b), math.tan(a - b)
            slack = a - math.pi * liner.gap - b * s * (1 + t**2 / 4)
            return 12 * ratio**2 * s**3 * slack - m * (math.pi - a + b * s**2)

        a = _first_root(misfit, [b + 0.75**n for n in range(24, -1, -1)], b)
        s, t = math.sin(a) / math.sin(b), math.tan(a - b)
        pressure = m / (12 * ratio**3 * s**3)
        bending = 1 + 4 * b * ratio * s * t / math.pi
        return pressure, a, (1 - 1 / s) / (2 * ratio) + pressure * ratio * s * bending

    def overstrain(b: float) -> float:
        return lobe(b)[2] - liner.yield_strain

    waves = (LEAST_WAVES * (MOST_WAVES / LEAST_WAVES) ** (n / 12) for n in range(13))
    widest, *narrower = (1.5 * math.pi / each for each in waves)
    # At half the ring the hoop strain alone is 2/(3·(r/t)²).
    if 2 / (3 * ratio**2) >= liner.yield_strain or overstrain(widest) >= 0:
        raise OutOfRange(too_thick=True)
    b = _first_root(overstrain, narrower, widest)
    return *lobe(b)[:2], b


@functools.lru_cache(maxsize=1024)
def thickest_in_range(yield_strain: float, poisson: float, gap: float) -> Liner | None:
    """The liner with the least D/t at which Jacobsen's holds. A thicker one bears no less."""
    found, thick, thin = None, 1.0, 1000.0
    while thin - thick > 1e-6:
        liner = Liner((thick + thin) / 2, yield_strain, poisson, gap)
        try:
            jacobsen_root(liner)
        except OutOfRange as error:
            thick, thin = (
                (liner.slenderness, thin) if error.too_thick else (thick, liner.slenderness)
            )
        else:
            found, thin = liner, liner.slenderness
    return found


def free_pressure(
    collapse: Quantity, yield_strength: Quantity, diameter: Quantity, thickness: Quantity
) -> Quantity:
    """What a tube bears with no help from the concrete: 1/p = 2/p_c + (D + t)/(2·f_y·t).

    Rankine's sum of buckling and yield, with the elastic `collapse` pressure halved for flaws
    of shape. It is a customary lower bound.

    >>> free_pressure(Q("8 MPa"), Q("200 MPa"), Q("990 mm"), Q("10 mm")).to("MPa")
    <Quantity(2.0, 'megapascal')>
    """
    wall = magnitude(thickness, "m")
    squash = 2 * magnitude(yield_strength, "Pa") * wall / (magnitude(diameter, "m") + wall)
    return Q(1 / (2 / magnitude(collapse, "Pa") + 1 / squash), "Pa")


def _liner(
    diameter: Quantity,
    thickness: Quantity,
    modulus: Quantity,
    poisson: float,
    yield_strength: Quantity,
    gap: float,
) -> Liner:
    strain = magnitude(yield_strength / plane_modulus(modulus, poisson), "")
    return Liner(magnitude(diameter / thickness, "") + 1, strain, poisson, gap)


def _first_root(function: Callable[[float], float], steps: list[float], start: float) -> float:
    """Where a function that is negative at `start` first turns positive, along some steps."""
    for step in steps:
        if function(step) >= 0:
            return _root(function, start, step)
        start = step
    raise OutOfRange(too_thick=False)


def _root(function: Callable[[float], float], one: float, other: float) -> float:
    from fluids.numerics import brenth

    return float(brenth(function, one, other, xtol=1e-15, rtol=1e-13))
