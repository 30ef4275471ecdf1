"""Each segment's keys against its others. A survey has thousands, so they go by column."""

from __future__ import annotations

from typing import Any

from surgecheck import Context, Design, calculation, magnitude

_CHECK = "Check its unit, or that of its column."
# A plate is sized for the surge too, at up to about three times what still water needs. Thinner
# ones than this are often stock pipe, whose wall has nothing to do with the pressure.
_MOST_SURPLUS, _HEAVY_PLATE = 8, 0.07
# In a narrow pipe a plate is heavy sooner: from this share of the bore, and this thickness.
_HEAVY_SHARE, _HEAVY_IN_NARROW = 1 / 15, 0.04
# The hoop strain at the rating is under 1 % in polyethylene, and under 0.2 % in steel.
_MOST_STRAIN, _MOST_PLASTIC_STRAIN = 0.005, 0.03
_MOST_PLASTIC_RATING = 63e5
# No metal stays elastic past this strain, and no steel or iron is softer than this.
_MOST_YIELD_STRAIN, _SOFTEST_IRON = 0.05, 50e9
# Rough concrete has a few millimetres; only rock, riveted or corrugated pipe has more.
_MOST_ROUGHNESS = 0.02
# In m/s. Waves in tunnels run at 900 to 1400, and water in penstocks at up to about 10.
_SLOWEST_IN_ROCK, _FASTEST = 450, 15
_LONG_PIPE = 20
_LEAST_ALLOWANCE, _LEAST_GROUT = 5e-5, 2e4


@calculation(needs=["steady.velocity"], plants=True)
def wall_proportions(context: Context) -> None:
    import numpy as np

    design = context.design

    def column(key: str, unit: str) -> Any:
        return magnitude(design.column(key), unit)

    def doubt(key: str, where: Any, cause: str, *numbers: Any) -> None:
        for index in np.flatnonzero(where):
            path = f"segments.{design.segments[index].name}.{key}"
            context.doubt(path, cause.format(*(each[index] for each in numbers)), _CHECK)

    family = np.array([s.material.family if s.material else "" for s in design.segments])
    plastic, iron = family == "plastic", (family == "steel") | (family == "iron")
    bore, wall = column("diameter", "m"), column("thickness", "m")
    modulus, strength = column("material.modulus", "Pa"), column("material.yield_strength", "Pa")
    cause = "a modulus of {:.4g} GPa is far too low for this material"
    soft = ~plastic & (strength > _MOST_YIELD_STRAIN * modulus) | iron & (modulus < _SOFTEST_IRON)
    doubt("material.modulus", soft, cause, modulus / 1e9)

    least = np.clip(_HEAVY_SHARE * bore, _HEAVY_IN_NARROW, _HEAVY_PLATE)
    heavy = (family == "steel") & (wall >= least)
    if heavy.any():
        surplus = wall / _plate_needed(design, bore, strength)
        free = np.isnan(column("lining.rock_modulus", "Pa"))
        cause = "a wall of {:.4g} mm is {:.0f} times what still water and handling need"
        doubt("thickness", heavy & free & (surplus > _MOST_SURPLUS), cause, wall * 1e3, surplus)

    rating = column("pressure_rating", "Pa")
    strain = rating * bore / (2 * wall * modulus)
    stretched = strain > np.where(plastic, _MOST_PLASTIC_STRAIN, _MOST_STRAIN)
    overrated = (stretched & ~soft) | (plastic & (rating > _MOST_PLASTIC_RATING))
    doubt("pressure_rating", overrated, "no such pipe is rated for {:.4g} bar", rating / 1e5)

    roughness = column("roughness", "m")
    smooth = (iron | plastic | (family == "metal")) & (roughness > _MOST_ROUGHNESS)
    doubt("roughness", smooth, "a roughness of {:.4g} mm is that of rock", roughness * 1e3)
    speed = column("wave_speed", "m/s")
    cause = "no tunnel in rock has a wave speed of {:.4g} m/s"
    doubt("wave_speed", (family == "rock") & (speed < _SLOWEST_IN_ROCK), cause, speed)
    # A short piece may be a nozzle or a valve's throat.
    velocity = abs(magnitude(context.segment_values("steady.velocity"), "m/s"))
    racing = (velocity > _FASTEST) & (column("length", "m") > _LONG_PIPE * bore)
    doubt("diameter", racing, "the water races through this bore at {:.3g} m/s", velocity)
    allowance, grout = column("corrosion_allowance", "m"), column("lining.grout_pressure", "Pa")
    cause = "an allowance of {:.3g} mm is next to none"
    slight = (allowance > 0) & (allowance < _LEAST_ALLOWANCE)
    doubt("corrosion_allowance", slight, cause, allowance * 1e3)
    cause = "no grout flows under {:.3g} kPa"
    doubt("lining.grout_pressure", (grout > 0) & (grout < _LEAST_GROUT), cause, grout / 1e3)


def _plate_needed(design: Design, bore: Any, strength: Any) -> Any:
    """In metres: by Barlow at half the yield strength, or for handling if that is more."""
    import numpy as np

    ends = (magnitude(design.column(f"{end}_elevation"), "m") for end in ("start", "end"))
    depth = magnitude(design.reservoir.level, "m") - np.minimum(*ends)
    pressure = magnitude(design.water.density * design.site.gravity, "N/m^3") * depth
    # Past its table's last row a steel has no strength, and the mildest stands in for it.
    return np.maximum(pressure * bore / np.nan_to_num(strength, nan=235e6), bore / 288)
