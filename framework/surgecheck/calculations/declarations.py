"""What a calculation says of itself. Declaring needs neither pint nor a design."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Scope: TypeAlias = Literal[
    "design", "segment", "case", "segment-case", "device", "device-case", "gate", "gate-case",
    "pump", "pump-case",
]  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class ResultSpec:
    """A result's id, dimension, scope and the part of its working that never changes.

    `unit` is any unit of the dimension, "" for a ratio; values are kept in unprefixed SI.
    `formula` is the right-hand side in plain arithmetic, such as `2 * L * v_0 / (g * T)`, with
    `^`, `sqrt`, `ln`, `exp`, `min`, `max`, `abs` and `pi`. `symbols` explains its symbols, and
    `symbol` is the left-hand side. `method` describes in words what no formula can.
    `uses` lists the design inputs behind it (`water.density`, `segment.restraint`,
    `device.throttle.loss_in`), so that the report can say which were assumed.
    `device_type` limits a device scope to one type. `display` holds the units to print it in,
    SI and US, where those of its dimension do not suit. `sequel` is the id of the result that
    takes over where this one can go no further; a broken rule then shows it, and its note.
    A result of the scope "design" or "case" that is `by_gate` has a value for each gate too,
    beside the worst of them.
    `table` holds a table's title and a column's heading. Results by case with one title make a
    table, with a row for each place, in the case where the one that is given first is greatest.
    """

    id: str
    unit: str
    scope: Scope
    meaning: str
    symbol: str = ""
    formula: str = ""
    symbols: Mapping[str, str] = field(default_factory=dict)
    method: str = ""
    validity: str = ""
    source: str = ""
    uses: tuple[str, ...] = ()
    device_type: str | None = None
    display: tuple[str, str] | None = None
    sequel: str = ""
    by_gate: bool = False
    table: tuple[str, str] | None = None

    @property
    def per_case(self) -> bool:
        return self.scope.endswith("case")

    @property
    def subject(self) -> str | None:
        """What `where` names: "segment", "device", "gate", "pump", or None.

        A gate whose unit can pump may have a pump's results too.
        """
        first = self.scope.partition("-")[0]
        return first if first in ("segment", "device", "gate", "pump") else None

    def subject_at(self, where: str | None) -> str | None:
        return "gate" if self.by_gate and where is not None else self.subject


@dataclass(frozen=True, kw_only=True)
class CurveSpec:
    """A result that is a curve: along the axis, in time, or by opening, n11 or frequency.

    `role` tells the plots what it is. By distance: "steady", "highest", "lowest" and "vapour",
    all piezometric heads. In time: "gate-head", "gate-opening", "gate-flow", "outlet-head",
    "unit-speed", "unit-n11", "unit-q11", "pump-head", "pump-speed" and "device". By opening:
    "surge". By n11: "table". By frequency: "loop-gain" and "loop-phase", for a Bode plot.
    A curve with no role is listed but not plotted.
    """

    id: str
    unit: str
    against: Literal["distance", "time", "opening", "n11", "frequency"]
    meaning: str
    role: str = ""


AXIS_UNITS = {"distance": "m", "time": "s", "opening": "", "n11": "", "frequency": "Hz"}
