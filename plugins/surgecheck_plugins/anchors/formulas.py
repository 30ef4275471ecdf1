"""The force of the water on a pipe, and a block that holds it by its weight on a level base.

Vectors are arrays whose last axis is x, y and z.
"""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any

from surgecheck import Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity

# Where nothing pushes a block its factors have no end, and are given as this.
GREATEST_FACTOR = 100.0


def bend_thrust(
    pressure: Quantity, flow: Quantity, density: Quantity, diameter: Quantity, turn: Quantity
) -> Quantity:
    """The hand check for a bend of one bore: 2·(p·A + ρ·Q²/A)·sin(θ/2), outwards on the bisector.

    >>> water = Q("1 MPa"), Q("0 m^3/s"), Q("1000 kg/m^3")
    >>> bend_thrust(*water, Q("1 m"), Q("60 degree")).to("kN")
    <Quantity(785.4, 'kilonewton')>
    """
    import numpy as np

    area = np.pi / 4 * diameter**2
    axial = magnitude(pressure * area + density * flow**2 / area, "N")
    return Q(2 * axial * np.abs(np.sin(magnitude(turn, "radian") / 2)), "N")


def turned(vectors: Any, angle: Any) -> Any:
    """Vectors turned to the left about z, by an angle in radians.

    >>> turned([1.0, 0.0, 2.0], 1.5707963267948966).round(9).tolist()
    [0.0, 1.0, 2.0]
    """
    import numpy as np

    x, y, z = np.moveaxis(np.asarray(vectors), -1, 0)
    cos, sin = np.cos(angle), np.sin(angle)
    return np.stack([x * cos - y * sin, x * sin + y * cos, z], axis=-1)


def corner_forces(vectors: Any, lows: Any, highs: Any) -> Any:
    """Σ load·vector, with each load at each end of its range: by corner, then by anchor.

    `vectors` goes by term and anchor, as do the ranges. The first corner has every load high.
    A force's size, and its share in any direction, are convex in the loads. So their greatest
    values lie at corners, and bound every instant, whenever each load peaks.

    >>> corner_forces([[[2.0, 0, 0]], [[-1.0, 0, 0]]], [[0], [0]], [[5], [3]])[:, 0, 0].tolist()
    [7.0, 10.0, -3.0, 0.0]
    """
    import numpy as np

    corners = np.array(list(itertools.product((True, False), repeat=len(vectors))))
    return np.einsum("cta,tax->cax", np.where(corners[..., None], highs, lows), vectors)


def sliding_factor(friction: Any, weight: Quantity, push: Quantity) -> Any:
    """μ·N/H, for the net `weight` on a level base and the level `push`. A block that lifts has 0.

    >>> round(float(sliding_factor(0.4, Q("294.3 kN"), Q("100.70 kN"))), 3)
    1.169
    """
    return _factor(friction * magnitude(weight, "N"), magnitude(push, "N"))


def overturning_factor(righting: Quantity, tipping: Quantity) -> Any:
    """The moment that rights a block about an edge of its base, over that which tips it.

    >>> tipping = Q("100.70 kN") * Q("1.2 m")
    >>> round(float(overturning_factor(Q("294.3 kN") * Q("1.25 m"), tipping)), 3)
    3.044
    """
    return _factor(magnitude(righting, "N*m"), magnitude(tipping, "N*m"))


def _factor(strength: Any, load: Any) -> Any:
    import numpy as np

    return np.clip(strength / np.maximum(load, 1e-9), 0, GREATEST_FACTOR)


def eccentricity(moment: Quantity, weight: Quantity) -> Quantity:
    """How far from the base's middle the resultant meets it: M/N.

    >>> eccentricity(Q("100.70 kN") * Q("1.2 m"), Q("294.3 kN"))
    <Quantity(0.411, 'meter')>
    """
    return Q(magnitude(moment, "N*m") / magnitude(weight, "N"), "m")


def bearing_factor(along: Any, across: Any) -> Any:
    """The greatest pressure under a base over the mean, for eccentricities over its two sides.

    Within the middle third it is 1 + 6·e_x/L + 6·e_y/B. Past it the heel lifts, and one way gives
    4/(3 − 6·e/L). The product of the two ways' factors is then exact for one, and a bound for both.

    >>> round(float(bearing_factor(0.4106 / 2.5, 0)) * 294.3 / 2.5**2, 1)
    93.5
    """
    import numpy as np

    def one_way(share: Any) -> Any:
        lifted = 4 / (3 - 6 * np.where(share < 0.5, share, np.nan))
        return np.where(share <= 1 / 6, 1 + 6 * share, lifted)

    within = along + across <= 1 / 6
    return np.where(within, 1 + 6 * (along + across), one_way(along) * one_way(across))


def required_weight(
    factor: Any, friction: Any, push: Quantity, lift: Quantity, seismic: float
) -> Quantity:
    """The weight W at which μ·(W − U) = F·(H + k·W). Holds where μ exceeds F·k.

    >>> required_weight(1.5, 0.4, Q("100 kN"), Q("25 kN"), 0).to("kN")
    <Quantity(400.0, 'kilonewton')>
    """
    needed = factor * magnitude(push, "N") + friction * magnitude(lift, "N")
    return Q(needed / (friction - factor * seismic), "N")
