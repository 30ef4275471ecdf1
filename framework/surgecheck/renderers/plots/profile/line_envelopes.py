"""What the profile shows along the line, as numbers in SI."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from surgecheck.calculations.ledger import Curve
from surgecheck.design.design_model import Design, Gate, Pump
from surgecheck.findings.finding_model import Finding
from surgecheck.report.report_model import Review, gravity

BROKEN = ("fail", "warn", "waived")


def segment_ends(design: Design) -> tuple[Any, Any]:
    """The distance and the elevation of both ends of each segment, a row for each."""
    starts = design.column("distance").magnitude
    distances = np.column_stack([starts, starts + design.column("length").magnitude])
    elevations = [design.column(key).magnitude for key in ("start_elevation", "end_elevation")]
    return distances, np.column_stack(elevations)


def place_of(finding: Finding) -> str:
    return finding.holder or finding.where or ""


@dataclass(frozen=True)
class SideRoute:
    """The way to the end of a line that leads to no gate or pump, such as the second of twins."""

    name: str


# What a profile is named after.
Route: TypeAlias = Gate | Pump | SideRoute


def routes(design: Design) -> list[Route]:
    return [*design.gates, *design.pumps, *map(SideRoute, design.side_routes)]


def runs_along(where: str | None, route: Route) -> bool:
    """Whether a curve or a film is a route's. That of a lone gate or pump has no name."""
    return where == route.name or (where is None and not isinstance(route, SideRoute))


def places_on(design: Design, route: Route) -> dict[str, tuple[float, float]]:
    """A route's segments, devices and gate or pump, each from one distance to another.

    A device at a join stands on every route through it, whichever branch it is written after.
    """
    ends, network = segment_ends(design)[0], design.network
    positions = {s.name: design.position(s.name) for s in design.route(route.name)}
    lines = [network.lines[index] for index in {*map(network.line_of, positions.values())}]
    joints = {line.upper: ends[line.segments[0], 0] for line in lines}
    joints |= {line.lower: ends[line.segments[-1], 1] for line in lines}
    names = [device.name for device in design.devices]
    names += [] if isinstance(route, SideRoute) else [route.name]
    points = {n: (joints[at],) * 2 for n in names if (at := network.stands[n][0]) in joints}
    return points | {name: tuple(ends[position]) for name, position in positions.items()}


def located(review: Review, design: Design, finding: Finding) -> tuple[Route, str]:
    """The name of a finding's segment, device, gate or pump, if any, and a route that has it.

    Of several routes it is the one with the highest head in the finding's case.
    """
    place = place_of(finding)
    if not place:
        found = (review.results.find(id, None, finding.case) for id in finding.definition.results)
        if worst := next((result for result in found if result and result.spec.by_gate), None):
            for gate in design.gates:
                own = review.results.find(worst.id, gate.name, finding.case)
                if own and own.number == worst.number:
                    return gate, gate.name
    peaks = {
        curve.where: curve.ys.max()
        for curve in review.results.curves
        if curve.spec.role == "highest" and curve.case == finding.case
    }
    ways = sorted(
        routes(design), key=lambda r: (isinstance(r, SideRoute), -peaks.get(r.name, -np.inf))
    )
    return next(((way, place) for way in ways if place in places_on(design, way)), (ways[0], ""))


def envelope(curves: Sequence[Curve], extreme: np.ufunc) -> tuple[Any, Any]:
    """The `np.maximum` or `np.minimum` of curves that need not share a grid.

    A step, such as that across a gate, stays one: two values at one distance.
    """
    xs = np.unique(np.concatenate([curve.xs for curve in curves])).repeat(2)
    sides = np.nextafter(xs, np.resize([-np.inf, np.inf], len(xs)))
    ys = extreme.reduce([np.interp(sides, curve.xs, curve.ys) for curve in curves])
    kept = np.ones(len(xs), bool)
    kept[1::2] = ~np.isclose(ys[::2], ys[1::2])
    return xs[kept], ys[kept]


def doubted_cases(review: Review, envelopes: Iterable[Curve]) -> set[str | None]:
    """The cases in which the plugin that drew these envelopes gave values that are not valid."""
    prefixes = tuple({curve.spec.id.partition(".")[0] + "." for curve in envelopes})
    return {
        batch.case
        for batch, given in review.results.batches()
        if batch.spec.subject == "segment" and batch.spec.id.startswith(prefixes)
        if not all(batch.valid[index] for index in given)
    }


def allowed_heads(review: Review, design: Design, findings: Iterable[Finding]) -> Any:
    """The least pressure head that any of these findings allows each segment, else NaN.

    It is known where a rule sets a maximum on a result that is proportional to the head.
    """
    heads = np.full(len(design.segments), np.nan)
    for finding in findings:
        rule, limit = finding.definition, finding.limit_number
        if limit is None or finding.bound != "max" or rule.results != (rule.value.strip(),):
            continue
        result = review.results.find(rule.results[0], finding.where, finding.case)
        per_head = result.per_head if result and result.spec.subject == "segment" else None
        if per_head is not None and per_head.magnitude > 0:
            position = design.position(str(finding.where))
            heads[position] = np.fmin(heads[position], limit / per_head.magnitude)
    return heads


@dataclass(frozen=True)
class Breach:
    """Where one rule is broken, as stretches from one distance to another."""

    governing: Finding
    stretches: list[tuple[float, float]]


def breaches(design: Design, route: Route, findings: Iterable[Finding]) -> list[Breach]:
    """The rules broken on a route, gravest first. One tied to no place has no stretches."""
    places = places_on(design, route)
    elsewhere = {*design.network.stands, *(s.name for s in design.segments)} - places.keys()
    groups: dict[tuple[str, str, str], list[Finding]] = {}
    for finding in findings:
        if finding.status in BROKEN and place_of(finding) not in elsewhere:
            groups.setdefault((finding.ruleset, finding.rule, finding.status), []).append(finding)
    found = (
        Breach(
            min(group, key=gravity), _joined(filter(None, {places.get(place_of(f)) for f in group}))
        )
        for group in groups.values()
    )
    return sorted(found, key=lambda breach: gravity(breach.governing))


def _joined(stretches: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    joined: list[tuple[float, float]] = []
    for start, end in sorted(stretches):
        if joined and start <= joined[-1][1] * (1 + 1e-9):
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined
