"""Time steps on which a waterway's pipes are whole numbers of reaches, or nearly so."""

from __future__ import annotations

import math

import numpy as np

from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.network.waterway import Waterway

# A change of pipe moves to a node only if that changes its line's inertia by less than this.
HARMLESS_SHIFT = 1e-3
_CANDIDATES = 64
_MOST_TRIED = 2000
_EXACT = 1e-4
# A step that is given may change the time through a line by this share.
_GIVEN_MISFIT = 5e-3
# A line much shorter than the whole route need not fit as well: this share is added to it.
SHORT_LINE = 0.1
# A short branch keeps its inertia and compliance, so its misfit does this share of the harm.
_SHORT_HARM = 0.1


class Spacing:
    """The times that should fall on a node, each with the harm of a second by which it does not."""

    def __init__(self, waterway: Waterway, scales: TimeScales) -> None:
        self._travel = scales.travel
        self._extra = extra = SHORT_LINE * scales.travel
        lines = [line for line in waterway.lines if not scales.is_short(line)]
        self._lengths = [line.time for line in lines] or [max(n.time for n in waterway.lines)]
        self._penstock = max(line.time for line in scales.echoes[0].penstock)
        marks = [(t, 1 / (t + extra), math.inf) for t in self._lengths + scales.conduit_travels]
        for line in waterway.lines:
            if line not in lines:
                marks.append((line.time, _SHORT_HARM / scales.gate_travel, math.inf))
            for vertex in line.corners:
                contrast = abs(line.impedance[vertex] - line.impedance[vertex - 1])
                marks.append((line.travel[vertex], contrast / line.inertia[-1], HARMLESS_SHIFT))
        self._pipes = len(marks)
        # Peaks are the corners that a gate's start and stop leave in the head.
        for time in dict.fromkeys(gate.law.times[-1] for gate in waterway.gates):
            marks.append((time, 0.25 / (scales.gate_travel + extra), math.inf))
        self._times, self._harms, self._movable = np.array(marks).T

    def _harms_on(self, steps: Array) -> Array:
        """What is shorter than half a step is left out: its error shrinks with the step anyway."""
        counts = self._times / steps[:, None]
        shifts = np.abs(counts - np.rint(counts)) * (counts >= 0.5) * steps[:, None]
        harms: Array = shifts * self._harms
        return harms

    def misfit(self, steps: Array) -> Array:
        """The error that rounding to each step is likely to cause, as a share of the surge."""
        harms = np.minimum(self._harms_on(steps), 2 * self._movable)
        misfit: Array = np.linalg.norm(harms, axis=1)
        return misfit

    def mistuning(self, step: float) -> float:
        """The misfit of what is rounded. A change of pipe that it would harm stays where it is."""
        harms = self._harms_on(np.array([step]))[0]
        return float(np.linalg.norm(harms[harms <= self._movable]))

    def fit(self, longest: float, shortest: float, tolerance: float, sharp: bool) -> float:
        """The longest step in a range whose misfit is tolerable, or else the one that fits best.

        Sharp fronts that should meet leave a false spike if rounding parts them at all, so for
        them a step that fits every pipe exactly comes first.
        """
        divided = self._penstock if self._penstock >= longest else max(self._lengths)
        fewest = math.ceil(divided / longest - 1e-9)
        most = max(fewest, int(divided / shortest + 1e-9))
        steps = divided / np.arange(fewest, min(most, fewest + _MOST_TRIED) + 1)
        if sharp:
            counts = self._times[: self._pipes] / steps[:, None]
            exact = (np.abs(counts - np.rint(counts)) < _EXACT).all(axis=1)
            if exact.any():
                return float(steps[exact.argmax()])
        steps = steps[:: 1 + len(steps) // _CANDIDATES]
        return float(steps[np.argmin(np.maximum(self.misfit(steps), tolerance))])

    def finer(self, step: float, sharp: bool) -> float:
        """About half a step. It must fit better too, or both grids would share one error."""
        tolerance = max(float(self.misfit(np.array([step]))[0]) / 2.5, _EXACT)
        return self.fit(step / 2, step / 3, tolerance, sharp)

    def honoured(self, step: float) -> float:
        """A step that was given, or the next shorter one on which the lines keep their lengths."""
        keeps_lengths = all(
            abs(length - round(length / step) * step) <= _GIVEN_MISFIT * (length + self._extra)
            for length in self._lengths
            if length >= step / 2
        )
        if keeps_lengths and step <= self._travel:
            return step
        step = min(step, self._travel)
        return self.fit(step, step / 2, _GIVEN_MISFIT, False)
