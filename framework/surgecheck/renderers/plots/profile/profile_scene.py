"""What a profile holds, whether it is printed or drawn by a script."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from surgecheck.calculations.ledger import Curve
from surgecheck.design.design_model import Design
from surgecheck.findings.finding_model import Finding
from surgecheck.renderers.plots import canvas
from surgecheck.renderers.plots.canvas import short
from surgecheck.renderers.plots.profile.line_envelopes import (
    Breach,
    Route,
    SideRoute,
    allowed_heads,
    envelope,
    runs_along,
    segment_ends,
)
from surgecheck.renderers.plots.profile.profile_views import Mark
from surgecheck.report.number_display import Scale, figures
from surgecheck.report.report_model import Review
from surgecheck.report.wording import STATUS_LABELS

STYLES: dict[str, dict[str, Any]] = {
    "highest": {"label": "Highest head", "color": canvas.RED, "lw": 1.4},
    "steady": {"label": "Steady grade line", "color": canvas.QUIET, "ls": (0, (6, 2)), "lw": 0.9},
    "lowest": {"label": "Lowest head", "color": canvas.BLUE, "ls": (0, (5, 1, 1, 1)), "lw": 1.3},
    "allowed": {"label": "Head that the wall allows", "color": canvas.GREEN, "ls": (0, (2.5, 1))},
    "vapour": {"label": "Vapour line", "color": "#5b3a94", "ls": (0, (1, 1.5))},
    "pipe": {"label": "Pipe axis", "color": canvas.INK, "lw": 1.7},
}
_EXTREMES = {
    "highest": np.maximum,
    "lowest": np.minimum,
    "vapour": np.maximum,
}
ALONG = "Distance along the axis"
MOST_BREACHES = 6
# The stretch that holds the gate gets a panel of its own where it is under this share of the route.
_SHORT_STRETCH = 0.25


@dataclass(frozen=True)
class Scene:
    """The lines by their role, as distances and heads in SI. `devices` are those on the route."""

    gate: Route
    lines: dict[str, tuple[Any, Any]]
    places: dict[str, tuple[float, float]]
    devices: list[Mapping[str, Any]]
    broken: list[Breach]
    mark: Mark | None
    metres: Scale

    @property
    def at_gate(self) -> float:
        """The distance of the gate or pump, or of a side route's end."""
        side = isinstance(self.gate, SideRoute)
        return float(self.lines["pipe"][0][-1] if side else self.places[self.gate.name][1])


def scene_lines(
    review: Review, design: Design, gate: Route, cases: Sequence[str], findings: Sequence[Finding]
) -> dict[str, tuple[Any, Any]]:
    route = [design.position(segment.name) for segment in design.route(gate.name)]
    distances, elevations = (column[route] for column in segment_ends(design))
    lines = {"pipe": (distances.ravel(), elevations.ravel())}
    for role, extreme in _EXTREMES.items():
        if found := along_route(review, role, gate, cases):
            lines[role] = envelope(found, extreme)
    peaks = {c.case: c.ys.max() for c in along_route(review, "highest", gate, cases)}
    by_peak: list[str | None] = [*sorted(cases, key=lambda case: -peaks.get(case, -np.inf))]
    starts = (steady_line(review, design, gate, case) for case in by_peak or [None])
    if steady := next(filter(None, starts), None):
        lines["steady"] = steady.xs, steady.ys
    heads = allowed_heads(review, design, findings)[route]
    if np.isfinite(heads).any():
        lines["allowed"] = (distances.ravel(), (elevations + heads[:, None]).ravel())
    return lines


def along_route(review: Review, role: str, gate: Route, cases: Sequence[str | None]) -> list[Curve]:
    """The curves of these cases, and those that belong to none."""
    drawn = canvas.curves(review, role, "distance")
    return [c for c in drawn if c.case in (None, *cases) and runs_along(c.where, gate)]


def steady_line(review: Review, design: Design, gate: Route, case: str | None) -> Curve | None:
    """The heads from which a case starts; else the design's own, if those have the same levels."""
    if own := along_route(review, "start", gate, [case]):
        return own[0]
    found = along_route(review, "steady", gate, [case])
    moved = any(
        joint.held and design.level_at(index, its) != joint.level
        for its in design.cases
        if its.name == case
        for index, joint in enumerate(design.network.joints)
    )
    return found[-1] if found and not moved else None


def head_range(scene: Scene) -> tuple[float, float]:
    """A thick wall may allow many times the head, which must not flatten the envelopes."""
    heads = np.concatenate([ys for role, (_, ys) in scene.lines.items() if role != "allowed"])
    low, high = heads.min(), heads.max()
    span = max(high - low, 1.0)
    if "allowed" in scene.lines:
        xs, allowed = scene.lines["allowed"]
        start, end = scene.places.get(scene.mark.place if scene.mark else "", (np.inf, np.inf))
        marked = allowed[(xs >= start) & (xs <= end) & np.isfinite(allowed)]
        least = marked.min() if len(marked) else np.nanmin(allowed)
        if least < high + 1.2 * span:
            high = max(high, min(np.nanmax(allowed), max(high, least) + 0.4 * span))
    margin = 0.05 * max(high - low, 1.0)
    return low - margin, high + margin


def stretches(scene: Scene) -> list[tuple[float, float]]:
    """The whole route; or that up to the last device before the gate, to the next, and the rest."""
    length, gate = scene.lines["pipe"][0][-1], scene.at_gate
    devices = [device["distance"] for device in scene.devices]
    start = max((at for at in devices if at < 0.99 * gate), default=0.0)
    end = min((at for at in devices if at > gate), default=length)
    cuts = {0.0, start, end, length} if end - start < _SHORT_STRETCH * length else {0.0, length}
    return list(itertools.pairwise(sorted(cuts)))


def breach_label(breach: Breach) -> str:
    finding = breach.governing
    said = [short(finding.rule, 40), figures(finding, "si").utilisation]
    said += [] if breach.stretches else ["for the line as a whole"]
    return f"{STATUS_LABELS[finding.status]} {', '.join(filter(None, said))}"
