"""Every segment's wall, as arrays."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from surgecheck import Context, Design, Q, magnitude
from surgecheck_plugins.wall import formulas

if TYPE_CHECKING:
    from surgecheck import Quantity


class Shells:
    """The walls of a design. Each array has a value for every segment, NaN where it has none."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.column = functools.cache(design.column)

    def has(self, key: str) -> Any:
        import numpy as np

        return ~np.isnan(self.column(key).magnitude)

    def of_family(self, family: str) -> Any:
        import numpy as np

        materials = (segment.material for segment in self.design.segments)
        return np.array([each is not None and each.family == family for each in materials])

    def restrained(self, restraint: str) -> Any:
        import numpy as np

        return np.array([segment.restraint == restraint for segment in self.design.segments])

    @functools.cached_property
    def bores(self) -> tuple[Quantity, Quantity]:
        """The inside diameters at the narrower and at the wider end."""
        import numpy as np

        ends = [magnitude(self.column(key), "m") for key in ("diameter", "end_diameter")]
        return Q(np.fmin(*ends), "m"), Q(np.fmax(*ends), "m")

    @functools.cached_property
    def slant(self) -> Any:
        """The wall's length over the axis's: 1, but for a taper."""
        return formulas.slant(*self.bores, self.column("length"))

    @functools.cached_property
    def diameter(self) -> Quantity:
        """The bore of the pipe that is stressed as the segment's worst end is."""
        return Q(magnitude(self.bores[1], "m") * self.slant, "m")

    @functools.cached_property
    def thickness(self) -> Quantity:
        """What corrosion leaves."""
        thickness: Quantity = self.column("thickness") - self.column("corrosion_allowance")
        return thickness

    @property
    def elasticity(self) -> tuple[Quantity, Any]:
        """Young's modulus and Poisson's ratio."""
        return self.column("material.modulus"), self.column("material.poisson").magnitude

    def walled(self, context: Context, ids: Iterable[str], *keys: str, among: Any = True) -> Any:
        """Marks the segments that have a wall with these keys; withholds `ids` for the rest."""
        import numpy as np

        absent = {key: ~self.has(key) for key in ("thickness", *keys)}
        rock, flat = self.of_family("rock"), self.has("area")
        lacking = np.logical_or.reduce([rock, flat, *absent.values()])
        for index in np.flatnonzero(lacking & among):
            name = self.design.segments[index].name
            needed = " and ".join(key for key, flags in absent.items() if flags[index])
            reason = "is a tunnel in rock, with no wall" if rock[index] else f"needs its {needed}"
            if flat[index] and not rock[index]:
                reason = (
                    "is not round, so its wall bends. For a tunnel, give `lining` and no thickness"
                )
            for id in ids:
                context.withhold(id, f"{name!r} {reason}", name)
        return ~lacking & among
