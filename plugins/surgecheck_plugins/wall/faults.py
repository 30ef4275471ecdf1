"""Spans and rings that cannot be built."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck import Design, Fault, magnitude

# A survey repeats one fault in every row.
_MOST_FAULTS = 3
_ROUNDING = 1e-9


def design_faults(design: Design) -> list[Fault]:
    if not any(s.span is not None or s.stiffeners for s in design.segments):
        return []
    return [*_longer_than_line(design), *_overlapping_rings(design)]


def _longer_than_line(design: Design) -> Iterator[Fault]:
    """A span may well be longer than its segment, which can be a few metres of a survey."""
    import numpy as np

    lengths, lines = magnitude(design.column("length"), "m"), np.zeros(len(design.segments))
    for gate in design.gates + design.pumps:
        route = design.network.positions(design.network.route(gate.name))
        lines[route] = np.maximum(lines[route], lengths[route].sum())
    lines[lines == 0] = lengths.sum()  # What lies on no route.
    for key, what in (("span", "a span"), ("stiffeners.spacing", "a spacing")):
        apart = magnitude(design.column(key), "m")
        for index in np.flatnonzero(apart > lines * (1 + _ROUNDING))[:_MOST_FAULTS]:
            yield design.fault(
                f"segments.{design.segments[index].name}.{key}",
                f"{what} of {apart[index]:g} m is longer than the whole line, {lines[index]:g} m",
                "Give the distance from one to the next, and check its unit.",
            )


def _overlapping_rings(design: Design) -> Iterator[Fault]:
    import numpy as np

    spacing, width = (
        magnitude(design.column(f"stiffeners.{key}"), "mm") for key in ("spacing", "thickness")
    )
    for index in np.flatnonzero(spacing <= width * (1 + _ROUNDING))[:_MOST_FAULTS]:
        yield design.fault(
            f"segments.{design.segments[index].name}.stiffeners.spacing",
            f"rings {width[index]:g} mm thick cannot stand {spacing[index]:g} mm apart",
            "Give the spacing from the middle of one ring to the next, and check both units.",
        )
