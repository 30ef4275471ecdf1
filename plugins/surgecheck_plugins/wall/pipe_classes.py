"""The classes in which a rated pipe can be had, as cures.

The series are customary, and not checked against a standard or a maker's list.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from surgecheck import Segment, magnitude

# The nominal pressures, in bar, by the start of the material's name.
_SERIES = {
    "PE": (4, 5, 6, 8, 10, 12.5, 16, 20, 25),
    "PVC": (6, 8, 10, 12.5, 16, 20, 25),
    "GRP": (6, 10, 16, 20, 25, 32),
    "ductile": (20, 25, 30, 40, 50, 64, 100),
}
_OTHERS = (6, 10, 16, 25, 40, 63, 100)
# Polyethylene is made in these ratios of the outside diameter to the wall.
_SDRS = (41, 33, 26, 21, 17, 13.6, 11, 9, 7.4, 6)
# A rating that is this near a class, such as one worked out from an SDR, is that class.
_SAME_CLASS = 1.03


def higher_classes(segment: Segment) -> Iterator[tuple[str, dict[str, str]]]:
    """Each class's name, with the keys that make the segment a pipe of it."""
    if segment.pressure_rating is None:
        return
    rating, material = magnitude(segment.pressure_rating, "bar"), segment.material
    series = (s for start, s in _SERIES.items() if material and material.name.startswith(start))
    for nominal in next(series, _OTHERS):
        if nominal > rating * _SAME_CLASS:
            keys = {"pressure_rating": f"PN{nominal:g}"}
            if segment.thickness is not None:
                keys["thickness"] = f"{_wall(segment, nominal / rating):g} mm"
            if material and material.name.startswith(tuple(_SERIES)):
                keys["material.name"] = material.name  # A trade name would tell of the old class.
            yield keys["pressure_rating"], keys


def _wall(segment: Segment, rise: float) -> float:
    """In mm, rounded up to a tenth: that which keeps the hoop stress at the rating, p(D - e)/2e.

    The outside diameter D is kept, as makers keep it. Polyethylene takes the nearest SDR.
    """
    wall = magnitude(segment.thickness, "mm")
    outside = magnitude(segment.diameter, "mm") + 2 * wall
    ratio = (outside / wall - 1) / rise + 1
    if segment.material and segment.material.name.startswith("PE"):
        nearest = min(_SDRS, key=lambda each: abs(math.log(each / ratio)))
        ratio = nearest if _SDRS[-1] < ratio < _SDRS[0] else ratio
    return math.ceil(float(10 * outside / ratio)) / 10
