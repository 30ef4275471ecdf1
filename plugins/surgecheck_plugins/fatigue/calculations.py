"""A design's duty and the histories of its cases to each wall's damage, and to plastic's peaks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from surgecheck import Context, InputError, Q, Segment, Unavailable, calculation, magnitude
from surgecheck_plugins import transient
from surgecheck_plugins.fatigue import declarations as declared
from surgecheck_plugins.fatigue import formulas
from surgecheck_plugins.fatigue.duty import family, is_counted, is_pvc, missing_cases
from surgecheck_plugins.steady import static_levels
from surgecheck_plugins.wall import hoop_stress

_PRESSURE, _HEADS = "transient.max_pressure", ("transient.max_head", "transient.min_head")
_DAMAGES = (declared.DAMAGE, declared.RINGING_DAMAGE, declared.LIFE, declared.CATEGORY)
_RECURRING = (declared.RECURRING_PRESSURE, declared.RECURRING_LIMIT)
_UNCOUNTED = "It needs a `duty`, and a wall of PVC or with a detail_category."
_YIELDS = "A range passes 1.5 times the yield strength, where the curve ends."
# Customary factors on the rating, by how a material's name starts.
_RECURRING_FACTORS = {("PE", "HDPE", "MDPE"): 1.5, ("GRP",): 1.4}
# The walls are counted at their ends, and at about this many points in all between those. A
# survey's short segments share the points of a stretch, and each takes the worst of them.
_POINTS = 12
# The table has the segments with the most damage, and each event's ranges in so many classes.
_SEGMENTS_SHOWN, _CLASSES = 8, 5


@dataclass(frozen=True)
class _Cycles:
    """What one event does to one wall: ranges in Pa, their counts, and their damage in a life."""

    event: str
    times: float
    ranges: Any
    counts: Any
    damages: Any
    ringing: bool = False


@dataclass(frozen=True)
class _Wall:
    """`per_head` is the hoop stress of a metre of water. `endurance` takes ranges in Pa."""

    segment: Segment
    per_head: float
    endurance: Callable[[Any], Any]

    def cycles(self, times: float, event: str, heads: Any, counts: Any) -> _Cycles:
        ranges = heads * self.per_head
        return _Cycles(event, times, ranges, counts, times * counts / self.endurance(ranges))


@calculation(gives=_DAMAGES, needs=_HEADS, plants=True)
def damages(context: Context) -> None:
    design = context.design
    for spec in _DAMAGES:
        context.withhold(spec.id, _UNCOUNTED)
    if (duty := design.extra.get("duty")) is None:
        return
    if faults := list(missing_cases(design)):
        raise InputError(*faults)
    if not (walls := list(_walls(context))):
        return
    import numpy as np

    years, levels = magnitude(duty["life"], "year"), magnitude(static_levels(design), "m")
    found: dict[str, list[_Cycles]] = {wall.segment.name: [] for wall in walls}
    doubt = ""
    try:
        for event in (event for event in duty.get("events", ()) if event["per_year"]):
            doubt = _count(context, walls, event["case"], event["per_year"] * years, found) or doubt
    except Unavailable as error:
        for spec in _DAMAGES[:-1]:
            context.withhold(spec.id, str(error))
        return
    for wall in walls:
        segment, own = wall.segment, found[wall.segment.name]
        lowest = magnitude(min(segment.start_elevation, segment.end_elevation), "m")
        static = np.array([max(levels[design.position(segment.name)] - lowest, 0)])
        own.append(wall.cycles(duty["emptyings_per_year"] * years, "emptying", static, np.ones(1)))
        _give(context, segment, own, doubt)
    _give_table(context, found, years)


def _walls(context: Context) -> Iterator[_Wall]:
    design = context.design
    weight = design.water.density * design.site.gravity * Q(1.0, "m")
    for segment in filter(is_counted, design.segments):
        name, thickness = segment.name, segment.thickness
        if thickness is None or not (is_pvc(segment) or family(segment) in ("steel", "")):
            reason = "needs its thickness" if thickness is None else "is not of steel, as the curve"
            context.withhold(declared.DAMAGE.id, f"{name!r} {reason}", name)
            continue
        bore = max(segment.diameter, segment.end_diameter or segment.diameter)
        stress = hoop_stress(weight, bore, thickness - segment.corrosion_allowance)
        yield _Wall(segment, magnitude(stress, "Pa"), _endurance(context, segment))


def _endurance(context: Context, segment: Segment) -> Callable[[Any], Any]:
    if is_pvc(segment):
        return lambda ranges: formulas.pvc_endurance(Q(ranges, "Pa"))
    given, factor = segment.extra["detail_category"], context.design.extra["duty"]["safety_factor"]
    assert segment.thickness is not None
    category = formulas.design_category(given, factor, segment.thickness)
    inputs = {"sigma_0": given, "gamma": factor, "t_0": Q(0.025, "m"), "e": segment.thickness}
    context.give(declared.CATEGORY.id, category, segment.name, inputs=inputs)
    return lambda ranges: formulas.steel_endurance(Q(ranges, "Pa"), category)


def _count(
    context: Context, walls: list[_Wall], name: str, times: float, found: dict[str, list[_Cycles]]
) -> str:
    """Adds an event's cycles at each wall's worst point, and returns any doubt about its case."""
    import numpy as np

    # No range is wider than the envelope. Where even that does no damage, no history is needed.
    high, low = (magnitude(context.segment_values(id, name), "m") for id in _HEADS)
    widest = np.nan_to_num(high - low, nan=np.inf)
    walls = [
        wall
        for wall in walls
        if wall.endurance(widest[context.design.position(wall.segment.name)] * wall.per_head)
        < np.inf
    ]
    if not walls:
        return ""
    case = next(case for case in context.design.cases if case.name == name)
    damping, run = context.design.extra["duty"]["damping"], transient.simulation(context, case)
    apart = sum(magnitude(wall.segment.length, "m") for wall in walls) / _POINTS
    stretches = list(_stretches(walls, apart))
    ends = [
        {stretch[0].segment.name: None, stretch[-1].segment.name: None} for stretch in stretches
    ]
    instants, by_segment = run.heads((end for both in ends for end in both), apart)
    free = min(int(np.searchsorted(instants, run.still)), len(instants) - 2)

    def counted(heads: Any) -> Iterator[tuple[str, Any, Any]]:
        yield name, *formulas.cycles_in(heads)
        if case.duration is None:
            dying = formulas.dying_ranges(formulas.last_swing(heads[free:]), damping)
            yield f"{name}, dying away", dying, np.ones_like(dying)

    for stretch, both in zip(stretches, ends, strict=True):
        histories = [heads for end in both for heads in by_segment[end][1].T]
        spans = np.array([np.ptp(heads) for heads in histories])
        # As with the envelope, a point is passed over where its widest range does no damage.
        harmful = np.any([w.endurance(spans * w.per_head) < np.inf for w in stretch], axis=0)
        harmful[spans.argmax()] = True
        points = [list(counted(histories[at])) for at in np.flatnonzero(harmful)]
        for wall in stretch:
            by_point = ([wall.cycles(times, *part) for part in point] for point in points)
            simulated, *dying = max(by_point, key=_damage)
            found[wall.segment.name] += [simulated, *(replace(c, ringing=True) for c in dying)]
    return run.doubt and f"The case {name!r} is in doubt: {run.doubt}"


def _stretches(walls: list[_Wall], longest: float) -> Iterator[list[_Wall]]:
    """Walls in a row that are together no longer than some metres, or else one by one."""
    stretch, length = list[_Wall](), 0.0
    for wall in walls:
        own = magnitude(wall.segment.length, "m")
        if stretch and (
            length + own > longest or wall.segment.after != (stretch[-1].segment.name,)
        ):
            yield stretch
            stretch, length = [], 0.0
        stretch.append(wall)
        length += own
    yield stretch


def _damage(cycles: list[_Cycles]) -> float:
    return float(sum(each.damages.sum() for each in cycles))


def _give(context: Context, segment: Segment, cycles: list[_Cycles], doubt: str) -> None:
    """The last of the `cycles` is the emptying."""
    strength = segment.material and not is_pvc(segment) and segment.material.yield_strength
    widest = max(each.ranges.max(initial=0) for each in cycles)
    if strength and widest > formulas.GREATEST_RANGE * magnitude(strength, "Pa"):
        doubt = doubt or _YIELDS
    name, total = segment.name, _damage(cycles)
    trust: dict[str, Any] = {"valid": not doubt, "note": doubt}
    parts = {
        "D_e": _damage([each for each in cycles[:-1] if not each.ringing]),
        "D_r": _damage([each for each in cycles if each.ringing]),
        "D_0": _damage(cycles[-1:]),
    }
    context.give(declared.DAMAGE.id, total, name, inputs=parts, **trust)
    context.give(declared.RINGING_DAMAGE.id, parts["D_r"], name, **trust)
    if total:
        life = context.design.extra["duty"]["life"]
        inputs = {"T_0": life, "D": total}
        context.give(declared.LIFE.id, life / total, name, inputs=inputs, **trust)
    else:
        context.withhold(declared.LIFE.id, "No range does damage, so the life has no end.", name)


def _give_table(context: Context, found: dict[str, list[_Cycles]], years: float) -> None:
    import numpy as np

    rows = []
    totals = {name: total for name, cycles in found.items() if (total := _damage(cycles))}
    for name in sorted(totals, key=totals.__getitem__, reverse=True)[:_SEGMENTS_SHOWN]:
        for each in (each for each in found[name] if each.damages.any()):
            classes = np.ceil(each.ranges / each.ranges.max() * _CLASSES) * (each.damages > 0)
            for members in (classes == number for number in range(_CLASSES, 0, -1)):
                if members.any():
                    ranges, damage = each.ranges[members], each.damages[members].sum()
                    count = each.counts[members].sum()
                    numbers = each.times / years, ranges.min(), ranges.max(), count
                    borne = each.times * count / damage
                    rows.append((name, each.event, *numbers, borne, damage, damage / totals[name]))
    if not rows:
        return
    names, events, *columns = zip(*rows, strict=True)
    headings = ("A year", "Range from", "To", "Cycles in each", "Cycles borne", "Damage", "Share")
    numbers_by_heading = {
        heading: Q(np.array(column), "Pa" if heading in headings[1:3] else "")
        for heading, column in zip(headings, columns, strict=True)
    }
    more = f" The {_SEGMENTS_SHOWN} segments with the most damage are listed."
    context.give_table(
        "What makes the fatigue",
        {"Segment": names, "Event": events, **numbers_by_heading},
        about=f"{declared.COUNTING} A row's damage is {years:.4g} years, times its events a year, "
        "times its cycles in each, over the cycles borne." + more * (len(totals) > _SEGMENTS_SHOWN),
        display={"Share": ("%", "%"), **dict.fromkeys(headings[1:3], ("MPa", "ksi"))},
    )


@calculation(gives=_RECURRING, needs=[_PRESSURE], plants=True)
def recurring_surges(context: Context) -> None:
    design = context.design
    for spec in _RECURRING:
        context.withhold(spec.id, "It needs a `duty`, and a plastic pipe with a pressure_rating.")
    if (duty := design.extra.get("duty")) is None:
        return
    yearly: dict[str, float] = {}
    for event in duty.get("events", ()):
        yearly[event["case"]] = yearly.get(event["case"], 0) + event["per_year"]
    cases = [case.name for case in design.cases if yearly.get(case.name, 0) >= 1]
    levels = magnitude(static_levels(design), "m")
    for segment in (segment for segment in design.segments if family(segment) == "plastic"):
        name, material = segment.name, segment.material
        if material and segment.pressure_rating is not None:
            known = (
                k for s, k in _RECURRING_FACTORS.items() if material.name.upper().startswith(s)
            )
            factor, rating = next(known, 1.0), segment.pressure_rating
            terms: dict[str, Any] = {"k": factor, "p_N": rating}
            context.give(declared.RECURRING_LIMIT.id, factor * rating, name, inputs=terms)
        depth = Q(levels[design.position(name)], "m")
        depth = depth - min(segment.start_elevation, segment.end_elevation)
        peaks = {"still water": design.water.density * design.site.gravity * depth}
        try:
            peaks |= {case: context.value(_PRESSURE, name, case) for case in cases}
        except Unavailable as error:
            context.withhold(declared.RECURRING_PRESSURE.id, str(error), name)
        else:
            worst = max(peaks, key=lambda case: magnitude(peaks[case], "Pa"))
            context.give(declared.RECURRING_PRESSURE.id, peaks[worst], name, note=f"In {worst}.")
