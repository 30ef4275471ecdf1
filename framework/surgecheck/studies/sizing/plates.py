"""The plates that can be had: a list of thicknesses, or a range of them in steps.

For a pipe that is judged by its rating, they are its higher classes.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from surgecheck.design.design_model import Design, Segment
from surgecheck.faults import PLUGIN_FAILURES, Fault, InputError, Place
from surgecheck.host.host import Host
from surgecheck.quantities.typed_quantities import read_number
from surgecheck.studies.varied_inputs import Choices, Range, Variation, read_ranges

_DEFAULT_STEP = "1 mm"
_THICKEST = "200 mm"
_MOST_PLATES = 5000
_PATH = "segments.*.thickness"


@dataclass(frozen=True, order=True)
class Plate:
    """`thickness` is in m, and `text` is how it is written; without one, the wall as it stands.

    A pipe's class has its name for a text, and the `keys` of the segment that make it so. Its
    `rating` is in Pa, and its thickness may not be known.
    """

    thickness: float
    text: str
    keys: tuple[tuple[str, str], ...] = ()
    rating: float | None = None

    @property
    def size(self) -> float:
        """What a search compares, among the plates of one wall."""
        return self.rating or self.thickness

    @property
    def settings(self) -> dict[str, str]:
        return dict(self.keys) or ({"thickness": self.text} if self.text else {})


def higher_classes(host: Host, design: Design, segment: Segment) -> list[Plate]:
    """Those that the plugins know, from the lowest up. Raises InputError for one that is unread."""
    hook = host.loaded.manager.hook.surgecheck_pipe_classes
    place = Place(f"the pipe classes of {segment.name}")
    try:
        classes = dict(hook(design=design, segment=segment) or {})
        return [
            Plate(
                read_number(keys["thickness"], "length", place)
                if "thickness" in keys
                else math.nan,
                name,
                tuple(keys.items()),
                read_number(keys["pressure_rating"], "pressure", place),
            )
            for name, keys in classes.items()
        ]
    except PLUGIN_FAILURES as error:
        raise InputError(Fault(f"a plugin failed to give them: {error!r}", "", place)) from error


def read_plates(design: Design, plates: str | None, step: str | None) -> list[Plate]:
    """From the thinnest up. Without `plates`, every multiple of the step. Raises InputError."""
    stride = step or _DEFAULT_STEP
    read_number(stride, "length", Place("--step"))  # It must have a unit of its own.
    # Read from the top down, so that the plates are written in the step's unit.
    steps = _read(design, f"{_THICKEST}..{stride}", "--step")
    offered = _read(design, plates, "--plates") if plates else steps
    assert isinstance(steps, Range)
    if isinstance(offered, Choices):
        if step:
            raise _refusal("a list of plates has no step", "Keep one of the two.", "--step")
        return sorted(map(Plate, map(float, offered.values), offered.texts))

    low, high = sorted((offered.start, offered.end))
    gap = steps.si(steps.end) / offered.measure.size
    if offered.count:
        raise _refusal("plates have no count", "Give their spacing with --step.", "--plates")
    if not 0 < steps.end <= steps.start or (high - low) / gap > _MOST_PLATES:
        cause = f"the step must be at most {_THICKEST}, and give at most {_MOST_PLATES:,} plates"
        raise _refusal(cause, "Write, for example, '2 mm' or '1/16 in'.", "--step")
    numbers = [low + gap * index for index in range(math.floor((high - low) / gap + 1e-9) + 1)]
    return [Plate(offered.si(number), offered.text(number)) for number in numbers]


def _read(design: Design, text: str, option: str) -> Range | Choices:
    return read_ranges([Variation(_PATH, text, Place(option))], design)[0][0]


def _refusal(cause: str, fix: str, option: str) -> InputError:
    return InputError(Fault(cause, fix, Place(option)))
