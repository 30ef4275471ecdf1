"""One case of a design, simulated for its whole histories."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar

from surgecheck import (
    Context,
    Design,
    Fault,
    Host,
    InputError,
    LoadCase,
    Place,
    Q,
    Unavailable,
    calculate,
    did_you_mean,
    load_design,
    magnitude,
)
from surgecheck_plugins.commissioning.signals import Array
from surgecheck_plugins.transient import NEEDS, simulation

_T = TypeVar("_T")


class Point(NamedTuple):
    """A quantity, such as "head" or "speed", at a gate, a device or the end of a segment."""

    quantity: str
    place: str


# The times and the values, in SI.
Traces: TypeAlias = Mapping[Point, tuple[Array, Array]]
# The solver's gauges at gates, pumps and devices, each with its quantity and the unit of that.
_GAUGES = {
    "head": ("head", "m"),
    "tap_head": ("head", "m"),
    "stroke": ("opening", ""),
    "flow": ("flow", "m^3/s"),
    "outlet_head": ("outlet head", "m"),
    "speed": ("speed", ""),
    "level": ("level", "m"),
    "air_volume": ("air volume", "m^3"),
    "outflow": ("outflow", "m^3/s"),
}
UNITS = dict(_GAUGES.values())


class Run(NamedTuple):
    """`doubt` says why its traces are not valid, and is empty where they are."""

    traces: Traces
    step: float
    doubt: str


@dataclass(frozen=True)
class Model:
    """A design's file with what was `set` over it, and the case to run for these `points`."""

    file: Path
    sets: Mapping[str, str]
    host: Host
    case: LoadCase | None = None
    points: tuple[Point, ...] = ()

    def overrides(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        return {path: text for path, text in self.sets.items() if path not in changes} | {**changes}

    def design(self, changes: Mapping[str, Any]) -> Design:
        """Raises InputError."""
        return load_design(self.file, overrides=self.overrides(changes), host=self.host)

    def by_segment(self, id: str, unit: str) -> dict[str, float]:
        """A result that needs no load case. Raises InputError."""
        design = self.design({})

        def read(context: Context) -> dict[str, float]:
            return {s.name: magnitude(context.value(id, s.name), unit) for s in design.segments}

        return self._calculated(design, read, [id])

    @functools.cached_property
    def reflection_time(self) -> float:
        """There and back along the longest route ahead of a gate, in s."""
        design, speeds = self.design({}), self.by_segment("wave_speed.speed", "m/s")
        routes = (design.route(each.name) for each in design.gates + design.pumps)
        ways = ([s for s in route if not s.behind] for route in routes)
        return 2 * float(
            max(sum(magnitude(s.length, "m") / speeds[s.name] for s in way) for way in ways)
        )

    def run(
        self,
        changes: Mapping[str, Any],
        duration: float | None,
        step: float | None = None,
        progress: tuple[int, int] = (0, 1),
    ) -> Run:
        """Every gauge, and the `points`. `progress` counts this run among all. Raises InputError.

        For a `duration` it is one run as a test is, with no tolerance on the wave speed.
        """
        assert self.case is not None
        design, case = self.design(changes), self.case
        if duration is not None:
            settings = replace(design.simulation, wave_speed_tolerance=0.0)
            if step is not None:  # A hair over, so that the nearest step under it is this one.
                settings = replace(settings, time_step=Q(step * (1 + 1e-6), "s"))
            case = replace(case, duration=Q(duration, "s"), standard=False)
            design = replace(design, simulation=settings)
        design = replace(design, cases=(case,))

        def read(context: Context) -> Run:
            context.progress("Simulating", *progress)
            return self._read(context, case)

        return self._calculated(design, read, NEEDS)

    def _read(self, context: Context, case: LoadCase) -> Run:
        design, simulated, gauges = context.design, simulation(context, case), {}
        for name in (e.name for some in (design.gates, design.pumps, design.devices) for e in some):
            for field, (quantity, _) in _GAUGES.items():
                with contextlib.suppress(Unavailable):
                    simulated.extremes(name, field)
                    gauges[Point(quantity, name)] = name, field
        for point in self.points:
            gauges.setdefault(point, (point.place, point.quantity))
        times, columns = simulated.histories(gauges.values())
        traces = {point: (times, column) for point, column in zip(gauges, columns.T, strict=True)}
        return Run(traces, float(times[1] - times[0]), simulated.doubt)

    def _calculated(
        self, design: Design, read: Callable[[Context], _T], needs: Iterable[str]
    ) -> _T:
        try:
            return calculate(design, read, needs=needs, host=self.host)
        except Unavailable as error:
            cause = "this cannot be simulated"
            raise InputError(Fault(cause, str(error), Place(design.file))) from None


def named_case(design: Design, name: str | None) -> LoadCase:
    """Raises InputError."""
    cases = {case.name: case for case in design.cases}
    if name in cases:
        return cases[name]
    cause = "say which case is meant" if name is None else f"the design has no case {name!r}"
    fix = did_you_mean(name or "", cases) or f"It has: {', '.join([*cases][:20]) or 'none'}."
    raise InputError(Fault(cause, fix, Place("--case")))
