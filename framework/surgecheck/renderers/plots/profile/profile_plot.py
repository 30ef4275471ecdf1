"""One route's profile under its grade line and the envelopes of one condition."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import blended_transform_factory

from surgecheck.design.design_model import Design, Pump
from surgecheck.renderers.plots import canvas
from surgecheck.renderers.plots.canvas import BOW_TIE, LOOKS, MARGIN, WIDTH, Canvas, Plot, short
from surgecheck.renderers.plots.plot_data import trace
from surgecheck.renderers.plots.profile.line_envelopes import (
    Breach,
    SideRoute,
    breaches,
    doubted_cases,
    places_on,
    routes,
)
from surgecheck.renderers.plots.profile.profile_panel import by_case, joined
from surgecheck.renderers.plots.profile.profile_scene import (
    ALONG,
    MOST_BREACHES,
    STYLES,
    Scene,
    breach_label,
    head_range,
    scene_lines,
    stretches,
)
from surgecheck.renderers.plots.profile.profile_views import Mark, View
from surgecheck.report.number_display import Scale, scale
from surgecheck.report.report_model import Review, UnitSystem
from surgecheck.report.wording import counted, listed

_DEVICE_MARKERS = "^sDoPv"
_BREACH_ROW = 0.29
_GATE: dict[str, Any] = {
    "label": "Gate",
    "marker": BOW_TIE,
    "ms": 9,
    "mfc": "white",
    "mec": canvas.INK,
    "ls": "",
}


def profile(review: Review, design: Design, system: UnitSystem, view: View) -> Plot:
    envelopes = canvas.curves(review, "highest", "distance")
    cases = [case.name for case in design.cases if case.condition == view.condition]
    # What belongs to no case is marked once on each route.
    marked = {*cases, None} if view.first else {*cases}
    findings = [finding for finding in review.findings if finding.case in marked]
    gate = next(gate for gate in routes(design) if gate.name == view.gate)
    places = places_on(design, gate)
    scene = Scene(
        gate,
        scene_lines(review, design, gate, cases, findings),
        places,
        [
            {**device, "distance": places[device["name"]][0]}
            for device in design.si["devices"]
            if device["name"] in places
        ],
        breaches(design, gate, findings),
        view.mark,
        scale("m", system),
    )
    said = _coverage(cases, {c.case for c in envelopes}, doubted_cases(review, envelopes))
    title = f"Profile through {gate.name}" if routes(design)[1:] else "Profile"
    if view.condition:
        title += f", {view.condition} condition"
    caption = " ".join(said + _reading_aids(scene, bool(cases)))
    plot = _draw(scene, 2.3 if view.mark else 1.7).plot(title, caption)
    return replace(plot, panels=[joined(scene, plot.panels, by_case(review, design, scene, cases))])


def _coverage(
    cases: Sequence[str], simulated: Collection[str | None], doubted: Collection[str | None]
) -> list[str]:
    if not cases:
        return ["No load case was simulated."]
    said = [f"Envelopes of {listed((case for case in cases if case in simulated), most=8)}."]
    if missing := listed(case for case in cases if case not in simulated):
        said.append(f"Not simulated, and so left out: {missing}.")
    if invalid := listed(case for case in cases if case in doubted):
        said.append(f"The simulation does not hold throughout {invalid}: see the qualifications.")
    return said


def _reading_aids(scene: Scene, simulated: bool) -> list[str]:
    said = []
    if "allowed" in scene.lines:
        allowed, top = scene.lines["allowed"][1], head_range(scene)[1]
        if np.nanmin(allowed) > top:
            least = scene.metres.text(np.nanmin(allowed))
            said.append(f"The head that the wall allows lies above the plot, at {least} or more.")
        elif np.nanmax(allowed) > top:
            said.append("The head that the wall allows runs off the top.")
        if np.isnan(allowed).any():
            said.append("No allowed head is drawn where no rule gives one.")
    elif simulated:
        said.append("No rule gives a head that the wall allows in this condition.")
    if scene.broken:
        said.append("The marks at the foot show where each rule is broken.")
    if (more := len(scene.broken) - MOST_BREACHES) > 0:
        said.append(f"Not marked: {counted(more, 'other broken rule')}.")
    return said


def _draw(scene: Scene, height: float) -> Canvas:
    rows = scene.broken[:MOST_BREACHES]
    strip = _BREACH_ROW * len(rows)
    top = head_range(scene)[1]
    roles = [r for r in STYLES if r in scene.lines and np.nanmin(scene.lines[r][1]) <= top]
    handles: list[Artist] = [Line2D([], [], **STYLES[role]) for role in roles]
    handles += _keys(scene)
    above = 0.3 if scene.mark else 0.1
    sheet = Canvas(above + height + strip + 0.45, len(handles))
    panels = stretches(scene)
    edges = np.linspace(MARGIN, WIDTH - 0.2, len(panels) + 1)
    # The first panel is drawn last, since the labels of its bars may reach into the second.
    for index, reach in reversed(list(enumerate(panels))):
        axes = lowest = sheet.axes(above, height, edges[index], edges[index + 1])
        _draw_heads(axes, scene, roles)
        axes.tick_params(
            left=index == 0, labelleft=index == 0, bottom=not rows, labelbottom=not rows
        )
        if index == 0:
            axes.set_ylabel(canvas.axis_label("Elevation and head", scene.metres))
        if rows:
            lowest = sheet.axes(above + height, strip, edges[index], edges[index + 1])
            lowest.spines["left"].set_visible(index == 0)
            lowest.spines["right"].set_visible(index == len(panels) - 1)
            _draw_breaches(lowest, rows, scene.metres, labelled=index == 0)
        at_gate = reach[0] < scene.at_gate <= reach[1]
        along = "Distance, to a larger scale" if at_gate and panels[1:] else ALONG
        lowest.set_xlabel(canvas.axis_label(along, scene.metres))
        for each in {axes, lowest}:
            _set_reach(each, scene.metres.convert(np.array(reach)), index, len(panels))
        if scene.mark:
            _draw_mark(axes, scene, scene.mark, reach, first=index == 0)
    sheet.legend(handles)
    return sheet


def _set_reach(axes: Axes, reach: Any, index: int, panels: int) -> None:
    """Where panels meet, a tick too near the seam would run into its neighbour's."""
    start, end = reach
    span = end - start
    ticks = np.array(MaxNLocator(max(4, 10 // panels), steps=[1, 2, 5, 10]).tick_values(start, end))
    seams = [start] * (index > 0) + [end] * (index < panels - 1)
    clear = np.array([all(abs(tick - s) > 0.03 * panels * span for s in seams) for tick in ticks])
    axes.set_xticks(ticks[clear & (ticks >= start) & (ticks <= end)])
    axes.set_xlim(start - 0.015 * span * (index == 0), end + 0.015 * span * (index == panels - 1))


def _draw_heads(axes: Axes, scene: Scene, roles: Sequence[str]) -> None:
    convert = scene.metres.convert
    for role in reversed(roles):
        # Thinned, the allowed head would read too high on part of a short, weak segment.
        line = scene.lines[role] if role == "allowed" else canvas.thinned(*scene.lines[role])
        trace(axes, *map(convert, line), role=role, **STYLES[role])
    if not isinstance(scene.gate, SideRoute):
        at_gate = scene.at_gate, scene.gate.elevation.magnitude
        trace(axes, *map(convert, at_gate), role="place", **_gate_style(scene))
    few = len(scene.devices) <= len(_DEVICE_MARKERS)
    for index, device in enumerate(scene.devices):
        spot = convert(device["distance"]), convert(device["elevation"])
        label = f"Device: {short(device['name'], 24)}" if few else "Device"
        trace(axes, *spot, role="place", label=label, **_device_style(index if few else 0))
    axes.set_ylim(*map(convert, head_range(scene)))


def _gate_style(scene: Scene) -> dict[str, Any]:
    return _GATE | ({"label": "Pump", "marker": "8"} if isinstance(scene.gate, Pump) else {})


def _device_style(index: int) -> dict[str, Any]:
    return {"marker": _DEVICE_MARKERS[index], "ms": 8, "mfc": "white", "mec": canvas.INK, "ls": ""}


def _keys(scene: Scene) -> list[Artist]:
    names = [f"Device: {short(device['name'], 24)}" for device in scene.devices]
    if len(names) > len(_DEVICE_MARKERS):
        names = [counted(len(names), "device")]
    devices = (Line2D([], [], label=name, **_device_style(i)) for i, name in enumerate(names))
    gate = [] if isinstance(scene.gate, SideRoute) else [Line2D([], [], **_gate_style(scene))]
    return [*devices, *gate]


def _draw_mark(
    axes: Axes, scene: Scene, mark: Mark, reach: tuple[float, float], *, first: bool
) -> None:
    """A ring on the pipe, under a label above the plot, and a tint over the place's length."""
    convert, colour = scene.metres.convert, mark.colour
    label: dict[str, Any] = {"s": mark.label, "color": colour, "weight": "bold", "va": "bottom"}
    if mark.place not in scene.places:
        if first:
            axes.text(0, 1.04, transform=axes.transAxes, **label)
        return
    start, end = scene.places[mark.place]
    at = (start + end) / 2 if mark.distance is None else mark.distance
    if end > start:
        axes.axvspan(convert(start), convert(end), color=colour, alpha=0.07, lw=0)
    if not (first or at > reach[0]) or at > reach[1] * (1 + 1e-9):
        return
    spot = convert(at), convert(np.interp(at, *scene.lines["pipe"]))
    ring = {"marker": "o", "ls": "", "ms": 14, "mfc": "none", "mec": colour, "mew": 1.6}
    trace(axes, *spot, role="governs", label="Governing place", clip_on=False, zorder=5, **ring)
    upright = axes.get_xaxis_transform()
    foot = axes.transLimits.transform(spot)[1] + 0.04
    axes.plot([spot[0]] * 2, [foot, 1.03], transform=upright, color=colour, lw=0.7, clip_on=False)
    # The label slides along with the ring, and so stays on the page.
    inches = axes.transData.transform(spot)[0] / axes.figure.dpi
    width = canvas.text_width(mark.label, bold=True)
    left = min(max(inches - width / 2, 0.05), WIDTH - width - 0.05)
    across = blended_transform_factory(axes.figure.dpi_scale_trans, axes.transAxes)
    axes.text(left, 1.04, transform=across, **label)


def _draw_breaches(axes: Axes, rows: Sequence[Breach], metres: Scale, *, labelled: bool) -> None:
    axes.set(yticks=[], ylim=(len(rows) + 0.05, -0.05), facecolor="none")
    axes.grid(False)
    for row, breach in enumerate(rows):
        finding = breach.governing
        axes.axhline(row + 1.05, color=canvas.HAIRLINE, lw=0.5)
        colour, hatch = LOOKS[finding.status]
        spans = metres.convert(np.array(breach.stretches).reshape(-1, 2))
        bars = [(start, end - start) for start, end in spans if end > start]
        axes.broken_barh(bars, (row + 0.64, 0.28), fc="white", ec=colour, hatch=hatch, lw=0.7)
        points = [start for start, end in spans if end == start]
        axes.plot(points, [row + 0.79] * len(points), "X", color=colour)
        if labelled:
            label = breach_label(breach)
            axes.text(0.012, row + 0.48, label, transform=axes.get_yaxis_transform(), size=7)
