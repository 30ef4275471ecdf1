"""The plant as a diagram, not to scale: what feeds what, and where a rule is broken."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from surgecheck.design.design_model import Design, Device, Gate, Pump
from surgecheck.findings.finding_model import Status
from surgecheck.renderers.plots import canvas
from surgecheck.renderers.plots.canvas import BLUE, BOW_TIE, INK, LOOKS, QUIET, WIDTH, Canvas, Plot
from surgecheck.renderers.plots.plant_layout import Run, laid_out
from surgecheck.renderers.plots.profile.line_envelopes import BROKEN, place_of
from surgecheck.renderers.plots.profile.profile_views import Mark
from surgecheck.report.number_display import quantity_text, scale
from surgecheck.report.report_model import Review, UnitSystem, gravity
from surgecheck.report.wording import counted

# Inches: the room for the water at either end, for a gate's name, and for all rows.
_WATER, _GATE_LABEL, _TALLEST = 0.62, 1.25, 8.0
_ROOMY_ROW, _TIGHT_ROW = 0.48, 0.2
_MOST_ROOMY_ROWS, _LEAST_LABELLED_ROW = 4, 0.11
_SMALLEST = 5.5  # Points.
_COLOUR_KEY = {
    "fail": "What is red fails a rule.",
    "warn": "What is amber has a warning.",
    "waived": "What is blue has a waiver.",
}
_TINT = "#dbe8f6"


@dataclass(frozen=True)
class _Board:
    """Axes in inches from the top left. `edges` holds each column's place, `broken` each part's."""

    axes: Axes
    system: UnitSystem
    edges: Sequence[float]
    top: float
    pitch: float
    broken: Mapping[str, Status]
    mark: Mark | None

    @property
    def roomy(self) -> bool:
        return self.pitch == _ROOMY_ROW

    def end_of(self, run: Run) -> tuple[float, float]:
        return self.edges[run.end], self.top + run.row * self.pitch

    def start_of(self, run: Run) -> tuple[float, float]:
        return self.edges[run.start], self.top + run.row * self.pitch

    def colour(self, names: Iterable[str]) -> str:
        statuses = {self.broken.get(name) for name in names}
        return next((LOOKS[status][0] for status in LOOKS if status in statuses), INK)

    def ring(self, names: Iterable[str], x: float, y: float, wider: float = 1) -> None:
        if self.mark and self.mark.place in names:
            size = wider * (11 if self.roomy else 7)
            self.axes.plot(x, y, "o", ms=size, mfc="none", mec=self.mark.colour, mew=1.6, zorder=6)

    def write(self, x: float, y: float, texts: Sequence[str], room: float, **style: Any) -> None:
        """The first of the texts that fits the room; or else the last, cut short."""
        style = {"size": 7 if self.roomy else 6, "ha": "center", "va": "center"} | style
        cuts = (canvas.short(texts[-1], letters) for letters in range(int(room * 20), 3, -1))
        for text in (*(canvas.short(text, 80) for text in texts if text), *cuts):
            size = min(style["size"], 7 * room / max(canvas.text_width(text, 7), 0.01))
            if size >= _SMALLEST and self.pitch >= _LEAST_LABELLED_ROW:
                self.axes.text(x, y, text, **style).set_fontsize(size)
                return


def schematic(review: Review, design: Design, system: UnitSystem, mark: Mark | None) -> Plot:
    runs = laid_out(design)
    rows, columns = 1 + max(run.row for run in runs), max(run.end for run in runs)
    pitch = _ROOMY_ROW if rows <= _MOST_ROOMY_ROWS else min(_TIGHT_ROW, _TALLEST / rows)
    joints = design.network.joints
    outfalls = [run for run in runs if isinstance(run.lower, int) and joints[run.lower].held]
    tailrace = bool(outfalls)
    right = WIDTH - (_WATER if tailrace else _GATE_LABEL)
    top = 0.56 if design.devices else 0.3
    height = top + (rows - 1) * pitch + 0.42
    sheet = Canvas(height)
    axes = sheet.axes(0, height, 0, WIDTH)
    axes.set(xlim=(0, WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    findings = sorted((f for f in review.findings if f.status in BROKEN), key=gravity, reverse=True)
    edges = [_WATER + (right - _WATER) * column / columns for column in range(columns + 1)]
    board = _Board(axes, system, edges, top, pitch, {place_of(f): f.status for f in findings}, mark)
    widest = design.column("diameter").magnitude.max()
    for run in runs:
        if run.part:
            _gate(board, run.part, run, tailrace)
        else:
            _pipe(board, run, widest)
    at_joints: dict[int, list[Device]] = {}
    for device in design.devices:
        at_joints.setdefault(design.network.stands[device.name][0], []).append(device)
    for joint, here in at_joints.items():
        _devices(board, here, runs, joint)
    _waters(board, design, 0.04, [(run.upper, run) for run in runs if not run.feeders])
    _waters(board, design, right, [(run.lower, run) for run in outfalls])
    return sheet.plot("The plant", _caption(design, board))


def _waters(
    board: _Board, design: Design, left: float, ends: Sequence[tuple[int | str | None, Run]]
) -> None:
    """One box for all the rows that start or end in one open water."""
    rows: dict[tuple[str, str], list[float]] = {}
    for end, run in ends:
        joint = design.network.joints[end] if isinstance(end, int) else None
        level = joint.level if joint else run.part.tailwater if run.part else None
        name = "Tailwater" if not joint or joint.behind else joint.name if end else "Reservoir"
        if level is not None:
            key = name, quantity_text(level, board.system)
            rows.setdefault(key, []).append(board.end_of(run)[1])
    for (name, said), ys in rows.items():
        _water(board, left, min(ys), max(ys), name, said)


def _caption(design: Design, board: _Board) -> str:
    units = any(gate.unit for gate in design.gates)
    said = ["Not to scale."]
    said += [f"A bow tie is a gate{', and a wheel its unit' if units else ''}."] * bool(
        design.gates
    )
    said += ["A circle is a pump, and points the way that it lifts."] * bool(design.pumps)
    if board.mark and board.mark.place:
        said.append(f"The ring marks the governing place, {board.mark.place}.")
    statuses = {status for place, status in board.broken.items() if place}
    said += [words for status, words in _COLOUR_KEY.items() if status in statuses]
    return " ".join(said)


def _water(board: _Board, left: float, top: float, bottom: float, name: str, level: str) -> None:
    width, surface = _WATER - 0.04, top - 0.14
    board.axes.add_patch(Rectangle((left, surface), width, bottom - top + 0.32, fc=_TINT, lw=0))
    board.axes.plot([left, left + width], [surface] * 2, color=BLUE, lw=1)
    board.axes.plot(left + width / 2, surface - 0.035, "v", ms=4, color=BLUE)
    board.axes.text(
        left + width / 2, top - 0.04, canvas.short(name, 10), size=7, ha="center", va="center"
    )
    board.write(left + width / 2, top + 0.1, [level], width, color=QUIET)


def _pipe(board: _Board, run: Run, widest: float) -> None:
    first, last = run.segments[0], run.segments[-1]
    names = [segment.name for segment in run.segments]
    (right, y), left = board.end_of(run), board.edges[run.start]
    thickness = (1 + 2.2 * math.sqrt(first.diameter.magnitude / widest)) * (
        1 if board.roomy else 0.6
    )
    line: dict[str, Any] = {"lw": thickness, "solid_capstyle": "butt", "color": board.colour(names)}
    _join(board, run, **line)
    board.axes.plot([left, right], [y, y], **line)
    if last.dead_end:
        board.axes.plot(right, y, "|", ms=thickness + 6, mec=INK, mew=1.5)
    if any(each.segments for each in run.onward):
        board.axes.plot(right, y, "o", ms=thickness + 2, mfc="white", mec=INK, mew=0.7, zorder=4)
    middle, room = (left + right) / 2, right - left - 0.07
    board.ring(names, middle, y)
    said = [first.name]
    if names[1:]:
        said = [
            f"{first.name} to {last.name}",
            f"{first.name}…{last.name}",
            f"{first.name} +{len(names) - 1}",
        ]
    board.write(middle, y - (0.14 if board.roomy else 0.085), said, room, color=line["color"])
    if board.roomy:
        length = scale("m", board.system).text(sum(s.length.magnitude for s in run.segments))
        ends = (bore for s in run.segments for bore in (s.diameter, s.end_diameter))
        bores = [float(bore.magnitude) for bore in ends if bore is not None]
        shown = scale("m", board.system)
        limits = sorted((max(bores), min(bores)), key=bores.index)
        bore = "–".join(dict.fromkeys(map(shown.number, limits)))
        sizes = f"{length}, Ø {shown.labelled(bore)}"
        said = [f"{counted(len(names), 'segment')}, {sizes}"] * bool(names[1:]) + [sizes, length]
        board.write(middle, y + 0.15, said, room, color=QUIET, size=6)


def _join(board: _Board, run: Run, **line: Any) -> None:
    """From the runs that lead into one, to its start."""
    left, y = board.start_of(run)
    for feeder in run.feeders:
        board.axes.plot([left, left, left + 0.02], [board.end_of(feeder)[1], y, y], **line)
    for feeder in run.close:
        (right, its), under = board.end_of(feeder), 0.5 * board.pitch
        ys = [its, max(its, y) + under, max(its, y) + under, y]
        board.axes.plot([right, right, left, left], ys, color=INK, lw=0.8)


def _gate(board: _Board, gate: Gate | Pump, run: Run, tailrace: bool) -> None:
    (x, y), colour = board.start_of(run), board.colour([gate.name])
    size, column = 12 if board.roomy else 7, board.edges[1] - board.edges[0]
    unit = isinstance(gate, Gate) and gate.unit
    _join(board, run, color=INK, lw=1)
    if run.onward:
        board.axes.plot([x, board.edges[run.end]], [y, y], color=INK, lw=1)
        x += column / 2 - size / 144 * bool(unit)
    symbol: dict[str, Any] = {"mfc": "white", "mec": colour, "zorder": 5}
    if isinstance(gate, Pump):
        lifts_right = all(feeder.segments[0].behind for feeder in run.feeders)
        board.axes.plot(x, y, "o", ms=size, **symbol)
        board.axes.plot(x, y, ">" if lifts_right else "<", ms=0.5 * size, **symbol)
    else:
        board.axes.plot(x, y, marker=BOW_TIE, ms=size, **symbol)
    if unit:
        board.axes.plot(x + size / 72, y, "o", ms=0.85 * size, **symbol)
        board.axes.plot(x + size / 72, y, marker=(6, 2, 0), ms=0.85 * size, mew=0.6, **symbol)
    board.ring([gate.name], x, y, 1.5)
    flow, look = quantity_text(gate.flow, board.system), {"color": colour, "style": "italic"}
    if run.onward:
        x = board.edges[run.start] + column / 2
        board.write(x, y - (0.15 if board.roomy else 0.095), [gate.name], column - 0.04, **look)
        if board.roomy:
            board.write(x, y + 0.15, [flow], column - 0.04, color=QUIET, size=6)
        return
    x += size / 72 * (1.7 if unit else 0.9)
    room = WIDTH - x - 0.02 - _WATER * tailrace
    level = quantity_text(gate.tailwater, board.system)
    free = isinstance(gate, Gate) and not gate.submerged
    into = f"free jet at {level}" if free else f"tailwater {level}"
    named = [f"{gate.name}, {flow}", gate.name]
    if board.roomy:
        board.write(x, y - 0.07, named, room, ha="left", **look)
        board.write(x, y + 0.07, [into], room, ha="left", color=QUIET, size=6)
    else:
        board.write(x, y, named, room, ha="left", **look)


def _devices(board: _Board, devices: Sequence[Device], runs: Sequence[Run], joint: int) -> None:
    """All at one place share a symbol. On the top row it has room to stand on a riser."""
    names = [device.name for device in devices]
    pipes = [run for run in runs if run.segments]
    if ending := [run for run in pipes if run.lower == joint]:
        run = min(ending, key=lambda run: run.row)
        x, y = board.end_of(run)
        x -= 0.13 * any(each.lower is None for each in run.onward)
    else:
        run = next(run for run in pipes if run.upper == joint)
        x, y = board.start_of(run)
    colour, rise = board.colour(names), 0.3 if run.row == 0 else board.pitch * 0.4
    board.axes.plot([x, x], [y, y - rise], color=colour, lw=1)
    size = 9 if run.row == 0 else 5
    board.axes.plot(x, y - rise, "s", ms=size, mfc=_TINT, mec=colour, zorder=5)
    board.ring(names, x, y - rise)
    said = [", ".join(names), f"{names[0]} +{len(names) - 1}" if names[1:] else names[0]]
    column = board.edges[1] - board.edges[0]
    if run.row == 0:
        board.write(x, y - 0.46, said, min(column, 2.5) - 0.04, color=colour)
    elif board.roomy:
        board.write(x + 0.07, y - rise - 0.05, said, min(column, 1.2) / 2, ha="left", size=5.5)
