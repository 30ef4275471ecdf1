"""A component: physics of a plugin's own, which the solver compiles and steps with the pipes."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, ClassVar, Literal

from surgecheck.units import is_quantity

# A resistance that counts as none, as a share of the impedance.
_SLIGHT = 1e-8


@dataclass(frozen=True)
class Gauge:
    """A field whose extremes and history are kept. Past `floor` or `ceiling` the water has run out.

    The search seeks the worst of every kind but one that is only `shown`. A run goes on while a
    `store` still swings wider or a `speed` still grows. Once a `slam` has left zero, the fronts
    in the pipes count as steep.
    """

    field: str
    kind: Literal["judged", "shown", "store", "speed", "slam"] = "judged"
    floor: float = -math.inf
    ceiling: float = math.inf


@dataclass(frozen=True)
class Signal:
    """A field of the gate or device `where`; or the `head` or `flow` at the end of that segment."""

    where: str
    field: str


@dataclass(kw_only=True)
class Component:
    """Subclass it as a dataclass whose fields are its parameters and state, as bare SI numbers.

    It stands at a joint and takes water from it. One that is `in_line` passes the water on, from
    its segment to what follows; the others at its place stand before it, or `behind_valves`.
    `reflects` is false for one that leaves most waves alone.

    The solver sets the `time`, its `step`, the `head` at the joint and that `beyond` it, the `flow`
    that was taken, and the `impedance` a/gA of the pipe there. `table` holds rows of numbers.

    The laws, `start` and `advance` are compiled. They may use numbers, `math`, and plain functions
    of the same kind. The other methods stay Python, and are asked before any run.
    """

    in_line: ClassVar[bool] = False
    behind_valves: ClassVar[bool] = False
    reflects: ClassVar[bool] = True

    time: float = 0.0
    step: float = 0.0
    head: float = 0.0
    beyond: float = 0.0
    flow: float = 0.0
    impedance: float = 0.0
    table: Any = field(default=(), repr=False, compare=False)

    def law(self, head: float) -> tuple[float, float]:
        """The flow that it takes in this step at a head, less the one beyond, and the slope.

        The flow never falls as the head rises. It is asked several times a step.
        """
        return 0.0, 0.0

    def law_through(self, head: float, resistance: float) -> tuple[float, float]:
        """In place of `law`, and quicker: the same behind a loss of `resistance` times the flow."""
        return self.law(head)

    def steady_law(self, head: float) -> tuple[float, float]:
        """The same in a steady state, where that differs: a store then takes nothing."""
        return self.law_through(head, _SLIGHT * self.impedance)

    def start(self) -> None:
        """Set the state that goes with the steady `head` and `flow`."""

    def advance(self) -> None:
        """Take the step's `head` and `flow` into the state."""

    def gauges(self) -> Iterable[Gauge]:
        return ()

    def signals(self) -> Mapping[str, Signal]:
        """The fields into which the solver copies signals, before `start` and each `advance`."""
        return {}

    def drives(self) -> Mapping[str, str]:
        """Fields that set the stroke of a gate, by its name. While one is NaN, the case does."""
        return {}

    def sought(self) -> tuple[str, float, float] | None:
        """A field whose worst is to be sought, with its least and its most."""
        return None

    def water(self) -> float | None:
        """The volume that it holds and has let out, on any datum; None where it keeps no count."""
        return None

    def storage(self, fall: float) -> float:
        """The most water that it stores per metre of head, down to `fall` under the highest."""
        return 0.0

    def time_scale(self) -> float:
        """The shortest time in which its own state changes much. The step stays well under it."""
        return math.inf

    def numbers(self) -> dict[str, float]:
        """The fields that compiled code sees. Raises TypeError where one still has its unit."""
        found = {}
        for name in (each.name for each in dataclasses.fields(self)):
            if is_quantity(value := getattr(self, name)):
                raise TypeError(f"its {name} is a quantity; give `magnitude(value, unit)` in SI")
            if isinstance(value, Real):
                found[name] = float(value)
        return found
