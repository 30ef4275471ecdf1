"""Each device's sizes against its pipe and each other."""

from __future__ import annotations

import math
from collections.abc import Iterator

from surgecheck import Context, Design, Device, calculation, magnitude

# By type and key: the least and the most of a bore over its pipe's.
_BORES = {
    ("guard_valve", "diameter"): (0.1, 3.0),
    ("chimney", "diameter"): (0.0, 100.0),
    ("air_vessel", "diameter"): (0.0, 100.0),
}
_WIDEST_VENT = 1.5
# In metres over the reservoir. Shafts rise to the surface, which may lie far above it.
_HIGHEST_RIM = 2000
# Vessels hold a tenth to four fifths of air, and cubic feet for cubic metres leave under 3 %.
_LEAST_AIR = 0.03
# Of the pipes' volume. More air than this would be a cushion, and hide the surge.
_LARGEST_POCKET = 0.05


@calculation(plants=True)
def device_proportions(context: Context) -> None:
    design = context.design
    if (vent := design.intake.vent_diameter) is not None:
        bore = magnitude(design.column("diameter"), "m").max()
        if (times := magnitude(vent, "m") / bore) > _WIDEST_VENT:
            cause = f"the vent is {times:.3g} times as wide as the widest pipe"
            context.doubt("intake.vent_diameter", cause, "Check its unit.")
    for device in design.devices:
        for key, cause in _doubts(design, device):
            context.doubt(f"devices.{device.name}.{key}", cause, "Check its unit.")


def _doubts(design: Design, device: Device) -> Iterator[tuple[str, str]]:
    keys, name = device.keys, repr(device.name)
    pipe = design.segments[design.position(device.after)]
    for (type, key), (least, most) in _BORES.items():
        if type == device.type and key in keys:
            times = magnitude(keys[key] / (pipe.end_diameter or pipe.diameter), "")
            if not least <= times <= most:
                yield key, f"the {key} of {name} is {times:.3g} times its pipe's"
    if device.type == "chimney" and "top" in keys:
        height = magnitude(keys["top"] - design.reservoir.level, "m")
        if height > _HIGHEST_RIM:
            yield "top", f"the rim of {name} stands {height:.4g} m over the reservoir"
    if device.type == "trapped_air" and "air_volume" in keys:
        pipes = math.pi / 4 * (design.column("diameter") ** 2 * design.column("length")).sum()
        if (share := magnitude(keys["air_volume"] / pipes, "")) > _LARGEST_POCKET:
            yield "air_volume", f"the air of {name} would fill {100 * share:.3g} % of the pipes"
    if device.type == "air_vessel" and "volume" in keys:
        share = magnitude(keys["air_volume"] / keys["volume"], "")
        if share < _LEAST_AIR:
            yield "volume", f"the air takes only {100 * share:.2g} % of the volume of {name}"
