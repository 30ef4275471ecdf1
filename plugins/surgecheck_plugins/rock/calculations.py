"""A design's tunnels and simulated heads to factors of cover, and to where a liner is needed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from surgecheck import Context, Design, Q, ResultSpec, calculation, magnitude
from surgecheck_plugins.rock import formulas
from surgecheck_plugins.rock.declarations import COVER_FACTOR, LINER_START, STRESS, SURGE_FACTOR
from surgecheck_plugins.rock.tunnels import family, ground_levels, is_surveyed, is_unlined
from surgecheck_plugins.steady import static_levels

_HEAD, _PRESSURE = "transient.max_head", "transient.max_pressure"
_NO_TUNNEL = "It needs a tunnel with a `cover`, a `ground_level` or a `minimum_stress`."
_STEEP = "The criterion ends at a slope of 60°. Give the measured minimum_stress."
_STRETCHES_SHOWN = 3


class _Rock:
    """Arrays in SI, by segment. Those that vary along one go by its start and end first."""

    def __init__(self, design: Design, tunnels: list[bool]) -> None:
        import numpy as np

        def column(key: str, unit: str = "m") -> Any:
            return magnitude(design.column(key), unit)

        self.tunnels, self.gravity = np.array(tunnels), design.site.gravity
        self.weight = magnitude(design.water.density * self.gravity, "Pa/m")
        self.axis = np.array([column("start_elevation"), column("end_elevation")])
        self.start, self.length = column("distance"), column("length")
        self.static = self.weight * (magnitude(static_levels(design), "m") - self.axis)
        ground, slope = ground_levels(design), column("slope", "rad")
        run = np.sqrt(np.maximum(self.length**2 - np.ptp(self.axis, axis=0) ** 2, 0))
        along = np.nan_to_num(np.arctan2(np.ptp(ground, axis=0), run))
        self.unsloped = np.isnan(slope)
        self.slope = np.where(self.unsloped, np.minimum(along, formulas.STEEPEST), slope)
        radius = np.fmax(column("diameter"), column("end_diameter")) / 2
        depth, cover = np.maximum(ground - self.axis - radius, 0), column("cover")
        depth[0] = np.where(np.isnan(depth[0]), depth[1], depth[0])
        surveyed = magnitude(formulas.least_distance(Q(depth, "m"), Q(self.slope, "rad")), "m")
        self.cover = np.where(np.isnan(cover), surveyed, np.fmin(cover, depth))
        of_rock = [family(segment) == "rock" for segment in design.segments]
        own = np.where(of_rock, column("material.density", "kg/m^3"), np.nan)
        density = column("rock_density", "kg/m^3")
        density = np.where(np.isnan(density), own, density)
        self.unweighed = np.isnan(density)
        self.density = Q(np.where(self.unweighed, formulas.ROCK_DENSITY, density), "kg/m^3")
        estimate = formulas.confining_stress(
            Q(self.cover, "m"), self.density, self.gravity, Q(self.slope, "rad")
        )
        measured = column("minimum_stress", "Pa")
        self.measured = ~np.isnan(measured)
        self.stress = np.where(self.measured, measured, magnitude(estimate, "Pa"))
        self.valid = self.measured | (self.slope <= formulas.STEEPEST * (1 + 1e-9))
        self.notes: list[str] = np.where(self.valid, "", _STEEP).tolist()

    def give_factor(
        self, context: Context, spec: ResultSpec, pressure: Any, case: str | None = None
    ) -> tuple[Any, Any]:
        """Gives the factor at the worse end of each tunnel, and returns the index of those ends."""
        import numpy as np

        factors = formulas.cover_factor(Q(self.stress, "Pa"), Q(pressure, "Pa"))
        worse = (factors[1] <= factors[0]).astype(int), np.arange(len(self.tunnels))
        context.give_segments(
            spec.id,
            factors[worse],
            case,
            only=self.tunnels,
            inputs={"sigma": Q(self.stress[worse], "Pa"), "p": Q(pressure[worse], "Pa")},
            valid=self.valid,
            note=self.notes,
            distance=Q(self.start + worse[0] * self.length, "m"),
        )
        return worse


def _rock(context: Context, *specs: ResultSpec) -> _Rock | None:
    for spec in specs:
        context.withhold(spec.id, _NO_TUNNEL)
    segments = context.design.segments
    tunnels = [is_surveyed(s) and (is_unlined(s) or s.lining is not None) for s in segments]
    return _Rock(context.design, tunnels) if any(tunnels) else None


@calculation(gives=[STRESS, COVER_FACTOR], plants=True)
def static_cover(context: Context) -> None:
    import numpy as np

    segments = context.design.segments
    if idle := [s.name for s in segments if "cover" in s.extra and not (is_unlined(s) or s.lining)]:
        context.notice(
            f"The cover of {_first(idle)} is not used, since that is no tunnel. For a pipe in a "
            "trench, give burial.cover."
        )
    if (rock := _rock(context, STRESS, COVER_FACTOR)) is None:
        return
    worse = rock.give_factor(context, COVER_FACTOR, rock.static)
    stress, estimated = Q(rock.stress[worse], "Pa"), rock.tunnels & ~rock.measured
    inputs = {"C": Q(rock.cover[worse], "m"), "rho_r": rock.density, "g": rock.gravity}
    context.give_segments(
        STRESS.id,
        stress,
        only=estimated,
        inputs=inputs | {"k_beta": np.cos(rock.slope)},
        valid=rock.valid,
        note=rock.notes,
    )
    measured = rock.tunnels & rock.measured
    context.give_segments(STRESS.id, stress, only=measured, formula="", note="As measured.")
    relied = estimated & list(map(is_unlined, segments))
    for lacking, assumed in (
        (rock.unsloped, "The ground over {} is taken as level across the tunnel. Add its slope."),
        (rock.unweighed, "The rock over {} is taken to weigh 2650 kg/m³. Add its rock_density."),
    ):
        if names := [segments[index].name for index in np.flatnonzero(relied & lacking)]:
            context.notice(assumed.format(_first(names)), proviso="assumption")


@calculation(gives=[SURGE_FACTOR, LINER_START], needs=[_HEAD, _PRESSURE], plants=True)
def surge_cover(context: Context) -> None:
    import numpy as np

    if (rock := _rock(context, SURGE_FACTOR, LINER_START)) is None:
        return
    design, needed, lost = context.design, formulas.STATIC_FACTOR * rock.static, ""
    for case in design.cases:
        head = magnitude(context.segment_values(_HEAD, case.name), "m")
        highest = magnitude(context.segment_values(_PRESSURE, case.name), "Pa")
        pressure, reason = np.minimum(rock.weight * (head - rock.axis), highest), ""
        for index in np.flatnonzero(rock.tunnels & np.isnan(head)):
            name = design.segments[index].name
            reason = context.reason(_HEAD, name, case.name)
            context.withhold(SURGE_FACTOR.id, reason, name, case.name)
        rock.give_factor(context, SURGE_FACTOR, pressure, case.name)
        if case.condition != "exceptional":
            needed, lost = np.fmax(needed, formulas.SURGE_FACTOR * pressure), lost or reason
    stretches = list(_weak_stretches(design, rock, rock.stress - needed))
    if lost or not stretches:
        context.withhold(LINER_START.id, lost or "The rock holds the water all along.")
        return
    start, _, name = min(stretches)
    context.give(LINER_START.id, Q(start, "m"), note=f"It lies in {name!r}.")
    spans = [f"from {a:.0f} m, in {name!r}, to {b:.0f} m" for a, b, name in sorted(stretches)]
    more = len(spans) - _STRETCHES_SHOWN
    context.notice(
        "The rock alone cannot hold the water, and a steel liner is needed, "
        f"{'; '.join(spans[:_STRETCHES_SHOWN])} from the intake"
        + f", and in {more} more stretches" * (more > 0)
        + "."
    )


def _weak_stretches(design: Design, rock: _Rock, spare: Any) -> Iterator[tuple[float, float, str]]:
    """Where the stress to `spare` is under 0: each stretch's distances, and its first segment."""
    import numpy as np

    reaching: dict[str, tuple[float, float, str]] = {}
    for index in np.flatnonzero(rock.tunnels & (spare.min(axis=0) < 0)):
        segment, (first, last) = design.segments[index], spare[:, index].tolist()
        start, length = float(rock.start[index]), float(rock.length[index])
        zero = start + length * first / (first - last) if first * last <= 0 else start
        stretch = (start if first < 0 else zero, start + length if last < 0 else zero, segment.name)
        if first < 0 and (name := next((n for n in segment.after if n in reaching), None)):
            before = reaching.pop(name)
            stretch = (before[0], stretch[1], before[2])
        if last < 0:
            reaching[segment.name] = stretch
        else:
            yield stretch
    yield from reaching.values()


def _first(names: list[str]) -> str:
    return repr(names[0]) + f" and {len(names) - 1} more" * (len(names) > 1)
