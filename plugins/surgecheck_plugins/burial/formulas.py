"""A flexible pipe in soil. `diameter` is the mean one. Each formula takes values or arrays alike.

They are the customary formulas of buried steel pipe, taken from secondary sources.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from surgecheck import Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity

# Customary: the factor against buckling, and the least cover that confines a pipe, in metres and
# in diameters.
BUCKLING_FACTOR = 2.5
LEAST_COVER, LEAST_COVER_RATIO = 0.6, 0.5


def wall_stiffness(modulus: Quantity, thickness: Quantity) -> Quantity:
    """EI of a plain wall for each length of pipe, with I = t³/12.

    >>> round(wall_stiffness(Q("207 GPa"), Q("8 mm")).m_as("N*m"))
    8832
    """
    return Q(magnitude(modulus, "Pa") * magnitude(thickness, "m") ** 3 / 12, "N*m")


def deflection(
    pressure: Quantity, stiffness: Quantity, diameter: Quantity, soil_modulus: Quantity, lag: Any
) -> Any:
    """The empty pipe's loss of height over its diameter: D_L·0.1·p/(EI/r³ + 0.061·E′).

    >>> round(deflection(Q("37.7 kPa"), Q("8832 N*m"), Q("1 m"), Q("6.9 MPa"), 1), 5)
    0.00767

    The Iowa formula of Spangler and Watkins, with a bedding constant of 0.1.
    """
    ring = magnitude(stiffness, "N*m") / (magnitude(diameter, "m") / 2) ** 3
    return lag * 0.1 * magnitude(pressure, "Pa") / (ring + 0.061 * magnitude(soil_modulus, "Pa"))


def buoyancy_factor(groundwater: Quantity, cover: Quantity) -> Any:
    """R = 1 − 0.33·h/H; holds for groundwater between the crown and the surface.

    >>> round(buoyancy_factor(Q("1 m"), Q("2 m")), 3)
    0.835
    """
    return 1 - 0.33 * magnitude(groundwater, "m") / magnitude(cover, "m")


def support_factor(cover: Quantity) -> Any:
    """B = 1/(1 + 4·exp(−0.213·H/m)), the share of the soil's stiffness that holds the ring.

    >>> round(float(support_factor(Q("2 m"))), 4)
    0.2768
    """
    import numpy as np

    return 1 / (1 + 4 * np.exp(-0.213 * magnitude(cover, "m")))


def buckling_pressure(
    buoyancy: Any, support: Any, soil_modulus: Quantity, stiffness: Quantity, diameter: Quantity
) -> Quantity:
    """The outside pressure that buckles a ring in soil: √(32·R·B·E′·EI/D³).

    >>> support = support_factor(Q("2 m"))
    >>> buckling_pressure(1, support, Q("6.9 MPa"), Q("8832 N*m"), Q("1 m")).to("kPa")
    <Quantity(734.7, 'kilopascal')>
    """
    ring = magnitude(stiffness, "N*m") / magnitude(diameter, "m") ** 3
    return Q((32 * buoyancy * support * magnitude(soil_modulus, "Pa") * ring) ** 0.5, "Pa")
