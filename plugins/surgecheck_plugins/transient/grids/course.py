"""One run's own arrays, which can be marched on, paused and copied."""

from __future__ import annotations

import copy
import sys
from collections.abc import Sequence
from concurrent.futures import CancelledError
from typing import Any

import numpy as np

from surgecheck import Unavailable
from surgecheck_plugins.transient.components import ON_THE_GRID
from surgecheck_plugins.transient.grids.gauges import Packed
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array, Model, Orders
from surgecheck_plugins.transient.kernel.march import march
from surgecheck_plugins.transient.network.strokes import Stroke
from surgecheck_plugins.transient.network.waterway import Waterway

# A history keeps the lowest and highest value of between half this many and this many buckets.
_BUCKETS = 512
_CHANGING = (
    "links", "joints", "terminals", "valves", "risers", "values", "matrix", "memory", "delays",
    "progress",
)  # fmt: skip


class Diverged(Unavailable):
    """The numbers ran away; a finer grid may hold them."""


def scheduled(waterway: Waterway, strokes: Sequence[Stroke]) -> tuple[Array, Array]:
    """The `strokes` and `schedules` of a run's orders, from a stroke for each drive."""
    parts, schedules, end = [], [], 0
    for drive, stroke in zip(waterway.drives, strokes, strict=True):
        parts.append(rows := drive.curve.rows(stroke))
        first, end = end, end + rows.shape[1] + len(stroke.loads) + len(stroke.demands)
        schedules.append((first, first + rows.shape[1], end, stroke.by_flow))
        for time, to in stroke.loads:
            area = to and drive.curve.rows(Stroke([0.0], [to]))[at.AREA, 0]
            parts.append(np.array([[time], [np.nan], [ON_THE_GRID if area is None else area]]))
        parts += (np.array([[time], [demand], [0.0]]) for time, demand in stroke.demands)
    return np.concatenate(parts, axis=1), np.array(schedules, at.SCHEDULE)


class Course:
    """`given` sets some of the model's values, by index. One that is `traced` keeps histories.

    Its nodes hold gas from the step `gas_from` on.
    """

    def __init__(
        self, model: Model, packed: Sequence[Packed], given: dict[int, float], traced: bool
    ) -> None:
        self._begin = model, packed, given, traced
        self.model, self.gas_from = _fresh(model), sys.maxsize
        for index, value in given.items():
            self.model.values[index] = value
        self.state = at.aligned(at.STATE_ROWS, model.mesh.shape[1])
        self.trace = np.empty((_BUCKETS * traced, model.gauges, 4))

    def copy(self) -> Course:
        other = copy.copy(self)
        other.model, other.trace = _fresh(self.model), self.trace.copy()
        other.state = at.aligned(*self.state.shape)
        other.state[:] = self.state
        return other

    def march(self, orders: Orders) -> tuple[int, int, int, bool]:
        """Go on as the kernel's `march` does, and answer as it does, through any boiling.

        Raises `Unavailable` where there is no steady start, or the run diverges.
        """
        packed = self._begin[1]
        if len(self.model.codes) < len(packed):
            self.model = self.model._replace(codes=np.array([each.kind.address for each in packed]))
        may_boil = orders.cavities and self.gas_from == sys.maxsize
        before = self.copy() if may_boil and self.model.progress["begun"][0] else None
        answer = march(self.model, orders._replace(gas_from=self.gas_from), self.state, self.trace)
        if answer[0] == at.BOILED:
            # Running again up to that step costs less than being ready for gas at every step.
            vars(self).update(vars(before or Course(*self._begin)), gas_from=answer[1])
            return self.march(orders)
        if answer[0] == at.STOPPED:
            raise CancelledError
        if (fault := self.model.progress["fault"][0]) != at.NONE:
            failed = next(each for each in packed if each.at == fault)
            raise Diverged(
                f"The component {failed.kind.cls.__name__} of {failed.owner!r} failed at "
                f"{answer[1] * self.model.step:.3g} s. Its law must give a finite flow and a slope "
                "of 0 or more at any head, and it must read within its table."
            )
        if answer[0] == at.NO_STEADY_STATE:
            raise Unavailable(
                "This case has no steady state: a device spills without limit at its level. "
                "Raise the device's top, or give the line its friction."
            )
        if answer[0] == at.DIVERGED:
            raise Diverged("The simulation did not converge. Try a shorter `simulation.time_step`.")
        return answer


def _fresh(model: Model) -> Model:
    """A model with its own copy of all that a run changes."""
    return model._replace(**{name: _copy(getattr(model, name)) for name in _CHANGING})


def _copy(array: Array) -> Any:
    """As bytes, since numpy copies records field by field."""
    return np.ndarray(array.shape, array.dtype, bytearray(array.view(np.uint8).data))
