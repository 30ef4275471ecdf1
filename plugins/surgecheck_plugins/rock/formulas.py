"""The rock's hold on a pressure tunnel. Each formula takes single values or arrays alike."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from surgecheck import Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity

# Customary: the factors on the static pressure and on the surge, the steepest valley side to which
# the criterion is applied, and the density of granite and gneiss in kg/m³.
STATIC_FACTOR, SURGE_FACTOR = 1.3, 1.1
STEEPEST = math.radians(60)
ROCK_DENSITY = 2650.0
# Where the water has no pressure the factor has no end, and is given as this.
GREATEST_FACTOR = 100.0


def confining_stress(
    cover: Quantity, density: Quantity, gravity: Quantity, slope: Quantity
) -> Quantity:
    """The least stress under a valley's side, C·ρ·g·cos β; holds for β up to 60°.

    >>> confining_stress(Q("100 m"), Q("2600 kg/m^3"), Q("10 m/s^2"), Q("60 degree")).to("MPa")
    <Quantity(1.3, 'megapascal')>

    The Norwegian criterion, in its customary form.
    """
    import numpy as np

    return Q(magnitude(cover * density * gravity, "Pa") * np.cos(magnitude(slope, "rad")), "Pa")


def least_distance(depth: Quantity, slope: Quantity) -> Quantity:
    """From a point at some depth straight under a plane slope to that slope: h·cos β.

    >>> least_distance(Q("100 m"), Q("60 degree"))
    <Quantity(50.0, 'meter')>
    """
    import numpy as np

    return Q(magnitude(depth, "m") * np.cos(magnitude(slope, "rad")), "m")


def cover_factor(stress: Quantity, pressure: Quantity) -> Any:
    """The rock's least stress over the water's pressure. Under 1, the water opens its joints.

    >>> float(cover_factor(Q("2.6 MPa"), Q("20 bar"))), float(cover_factor(Q("1 MPa"), Q("0 Pa")))
    (1.3, 100.0)
    """
    import numpy as np

    held, load = np.asarray(magnitude(stress, "Pa")), np.asarray(magnitude(pressure, "Pa"))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(load <= 0, GREATEST_FACTOR, np.minimum(held / load, GREATEST_FACTOR))
