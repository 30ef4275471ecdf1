"""The network linearised about a steady state, as its response to small changes that go as e^st.

Pipes are elastic, with the friction that a small change of their flow meets. A component's slopes
are taken from its own law and `advance`, by differences, so its author writes nothing more.
"""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np

from surgecheck import Unavailable
from surgecheck_plugins.steady import newton
from surgecheck_plugins.transient.grids.gauges import Packed
from surgecheck_plugins.transient.grids.grid import build_grid
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array, Orders
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.network.waterway import Waterway

# A sum of unknowns that is zero, as their factors: numbers, or arrays by frequency. An unknown is
# a joint's head, a terminal's flow or one of the components' values.
_Equation: TypeAlias = dict[Hashable, Any]

# Reaches between a gate and its first reflection, which keep that time to about a thousandth.
_REACHES = 400
_MOST_NODES = 5e4
# A difference is taken over this share of a value, or of 1.
_NUDGE = 1e-5


class Linearised:
    """All is in bare SI. A field is named with its gate or device: ("unit 1", "head").

    No component drives a stroke here, so a governor's loop is open.
    """

    def __init__(self, waterway: Waterway, orders: Orders) -> None:
        scales = TimeScales(waterway)
        step = max(scales.gate_travel / _REACHES, scales.all_travel / _MOST_NODES)
        grid = build_grid(waterway, scales, step, False)
        course = grid.starter()(False)
        course.march(orders._replace(pause=0, stop=np.zeros(1, np.bool_)))
        self._model, self._packed, self._waterway = course.model, grid.packed, waterway
        self._wires = {int(wire["target"]): wire for wire in course.model.wires}

    def steady(self, where: str, field: str) -> float:
        return float(self._model.values[self._index(where, field)])

    def response(
        self, s: Any, inputs: Sequence[tuple[str, str]], outputs: Sequence[tuple[str, str]]
    ) -> Array:
        """Each output's change for a unit change of each input, by complex s, output and input.

        An input is held to its change, and to none while another changes. It is a gate's `stroke`,
        a unit's `speed`, or the `flow` that a gate or device takes in place of its law.
        """
        s = np.atleast_1d(np.asarray(s, complex))
        forced: dict[int, tuple[int, float]] = {}
        for number, (where, field) in enumerate(inputs):
            forced |= {index: (number, size) for index, size in self._moved(where, field)}
        equations = self._joints(s)
        for number, terminal in enumerate(self._model.terminals[: self._model.acting]):
            equations |= self._terminal(s, number, terminal, forced)
        unknowns = {unknown: column for column, unknown in enumerate(equations)}
        matrix = np.zeros((len(s), len(unknowns), len(unknowns)), complex)
        given = np.zeros((len(s), len(unknowns), len(inputs)), complex)
        for row, equation in enumerate(equations.values()):
            for unknown, factor in equation.items():
                if unknown in unknowns:
                    matrix[:, row, unknowns[unknown]] += factor
        for index, (number, size) in forced.items():
            given[:, unknowns[index], number] = size
        scale = np.abs(matrix).max(axis=2, keepdims=True)
        solved = np.linalg.solve(matrix / scale, given / scale)
        solved = np.concatenate([solved, np.zeros_like(solved[:, :1])], axis=1)
        return solved[:, [unknowns.get(self._index(*output), -1) for output in outputs]]

    def _index(self, where: str, field: str) -> int:
        for packed in self._packed:
            if packed.owner == where and field in packed.kind.fields:
                return packed.index(field)
        raise Unavailable(f"No gate or device {where!r} has a field {field!r}.")

    def _moved(self, where: str, field: str) -> Iterator[tuple[int, float]]:
        """The values that an input moves, and by how much."""
        yield self._index(where, field), 1.0
        if field == "stroke":
            curve = next(gate.curve for gate in self._waterway.gates if gate.name == where)
            row = int(np.searchsorted(curve.strokes[1:-1], self.steady(where, field) - 1e-9))
            slope = np.diff(curve.areas)[row] / np.diff(curve.strokes)[row]
            yield self._index(where, "area"), float(slope)
        elif field == "speed" and any(
            packed.owner == where and "next_speed" in packed.kind.fields for packed in self._packed
        ):
            yield self._index(where, "next_speed"), 1.0

    def _joints(self, s: Array) -> dict[Hashable, _Equation]:
        """What leaves each free joint, and the flow at each link's lower end."""
        model = self._model
        leaving: dict[Hashable, _Equation] = defaultdict(lambda: defaultdict(float))
        for number, joint in enumerate(model.joints):
            leaving["head", number]["head", number] += s * joint["storage"] * model.step
        for number, terminal in enumerate(model.terminals[: model.acting]):
            leaving["head", terminal["joint"]]["flow", number] += 1
            if terminal["beyond"] != at.NONE:
                leaving["head", terminal["beyond"]]["flow", number] -= 1
        for number, link in enumerate(model.links):
            upper, lower, end = ("head", link["upper"]), ("head", link["lower"]), ("link", number)
            if link["rigid"]:
                leaving[end] = {end: 1, ("flow", link["throat"]): -1}
                continue
            # Both the head and the flow at the upper end, from those at the lower.
            (a, b), (c, d) = self._transfer(s, link).transpose(1, 2, 0)
            leaving[end] = {upper: -1, lower: a, end: b}
            leaving[upper][lower] += c
            leaving[upper][end] += d
            leaving[lower][end] -= 1
        held = {("head", number) for number in np.flatnonzero(model.joints["held"])}
        return {unknown: equation for unknown, equation in leaving.items() if unknown not in held}

    def _transfer(self, s: Array, link: Any) -> Array:
        impedance, resistance = self._model.mesh[[at.IMPEDANCE, at.RESISTANCE]]
        first, last = int(link["first"]), int(link["last"])
        changes = np.flatnonzero(np.abs(np.diff(np.log(impedance[first:last]))) > 1e-6) + 1
        whole: Array = np.broadcast_to(np.eye(2, dtype=complex), (len(s), 2, 2))
        for start, end in itertools.pairwise([first, *(first + changes), last]):
            travel = s * (end - start) * (1 + int(link["lag"])) * self._model.step
            series = travel * impedance[start] + 2 * abs(link["flow"]) * resistance[start:end].sum()
            shunt = travel / impedance[start]
            angle = np.sqrt(series * shunt)
            cosh, sinc = np.cosh(angle), np.sinc(1j * angle / np.pi)
            whole = whole @ np.array([[cosh, series * sinc], [shunt * sinc, cosh]]).transpose(
                2, 0, 1
            )
        return whole

    def _terminal(
        self, s: Array, number: int, terminal: Any, forced: dict[int, tuple[int, float]]
    ) -> dict[Hashable, _Equation]:
        """Its flow, and for a component the values that move."""
        model, flow = self._model, ("flow", number)
        here, beyond = ("head", terminal["joint"]), ("head", terminal["beyond"])
        loss = terminal["loss_in"] if terminal["flow"] > 0 else terminal["loss_out"]
        column = (
            s * terminal["inertia"] * model.step / (1 + terminal["lead"]) + 2 * terminal["drag"]
        )
        series = column + 2 * loss * abs(terminal["flow"])
        if terminal["code"] == at.NONE:
            return {flow: {here: 1, beyond: -1, flow: -series}}

        packed, before = self._packed[terminal["code"]], np.exp(-s * model.step)
        told: dict[int, Hashable] = {
            packed.at + at.HEAD: here,
            packed.at + at.BEYOND: beyond,
            packed.at + at.FLOW: flow,
        }
        own = range(packed.at, packed.at + at.FIELDS + len(packed.kind.fields))
        for target in (target for target in self._wires if target in own):
            kind, source = self._wires[target]["kind"], int(self._wires[target]["source"])
            told[target] = source if kind == at.OF_VALUES else (("head", "link")[kind - 1], source)
        slopes = _Slopes(packed, model.values, model.tables, terminal)
        moving = slopes.moving([*told, *(index for index in forced if index in own)])
        equations: dict[Hashable, _Equation] = {index: {index: 1} for index in moving}
        slope = slopes.by_head
        equations[flow] = {here: slope, beyond: -slope, flow: -1 - slope * series}
        for index, by_value in moving.items():
            # What is forced or told is that of this step, and the rest that of the step before.
            lag = 1 if index in forced or index in told else before
            equations[flow][index] = by_value[_Slopes.LAW] * (1 if index in forced else before)
            for other, size in by_value.items():
                if other in moving and other not in forced and other not in told:
                    equations[other][index] = equations[other].get(index, 0) - size * lag
        for index in told.keys() - forced.keys():
            equations[index][told[index]] = -1
        if packed.at + at.FLOW in forced:
            equations[flow] = {flow: 1, packed.at + at.FLOW: -1}
        return equations


class _Slopes:
    """How a component's flow in a step, and its values after it, go with its values before."""

    LAW = -1

    def __init__(self, packed: Packed, values: Array, tables: Array, terminal: Any) -> None:
        self._cls = packed.kind.cls
        self._names = dict(enumerate(packed.kind.fields, packed.at + at.FIELDS))
        self._steady = {name: float(values[index]) for index, name in self._names.items()}
        rows, columns = values[packed.at + at.TABLE_ROWS :][:2].astype(int)
        self._table = tables[terminal["table"] :][: rows * columns].reshape(rows, columns)
        self._defines, self._drop = (
            packed.kind.defines,
            self._steady["head"] - self._steady["beyond"],
        )
        self.by_head = self._law(SimpleNamespace(**self._steady, table=self._table), self._drop)[1]

    def _law(self, state: Any, drop: float) -> tuple[float, float]:
        if self._defines("law_through"):
            return self._cls.law_through(state, drop, newton.SOFTNESS * state.impedance)
        return self._cls.law(state, drop)

    def _step(self, index: int, change: float) -> dict[int, float]:
        state: Any = SimpleNamespace(**self._steady, table=self._table)
        setattr(state, self._names[index], self._steady[self._names[index]] + change)
        flow, _ = self._law(state, self._drop)
        # A law may keep notes of where it was, which must be those of the step's own head.
        self._law(state, state.head - state.beyond)
        self._cls.advance(state)
        return {self.LAW: flow} | {i: float(getattr(state, n)) for i, n in self._names.items()}

    def moving(self, first: list[int]) -> dict[int, dict[int, float]]:
        """Some values and all that they move, each with the slopes of what it moves."""
        found: dict[int, dict[int, float]] = {}
        for index in (waiting := list(first)):
            if index not in found:
                nudge = _NUDGE * max(abs(self._steady[self._names[index]]), 1.0)
                low, high = self._step(index, -nudge), self._step(index, nudge)
                slopes = {each: (high[each] - low[each]) / (2 * nudge) for each in low}
                found[index] = {
                    i: size for i, size in slopes.items() if size and math.isfinite(size)
                }
                waiting += found[index].keys() - {self.LAW}
                found[index].setdefault(self.LAW, 0.0)
        return found
