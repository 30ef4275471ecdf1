"""The components' numbers, tables, signals and gauges, packed for the kernel."""

from __future__ import annotations

import enum
from dataclasses import dataclass
from typing import Any

import numpy as np

import surgecheck
from surgecheck import Component, Unavailable
from surgecheck_plugins.transient.grids.junction_assembly import Row
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array
from surgecheck_plugins.transient.kernel.linking import Kind


class Reading(enum.Enum):
    """The fields that this plugin gives as results: of gates and pumps, and then of devices."""

    HEAD = "head"
    OPENING = "stroke"
    FLOW = "flow"
    SPEED = "speed"
    OUTLET = "outlet_head"
    N11 = "n11"
    Q11 = "q11"
    OUTSIDE = "outside"
    DELIVERY = "delivery"
    ROTATION = "rotation"
    LEVEL = "level"
    AIR = "air_volume"
    PRESSURE = "gas_pressure"
    OUTFLOW = "outflow"
    VOLUME = "outflow_volume"
    TAP = "tap_head"
    OTHER = ""


_OF_GATES, _OF_DEVICES = ({r.value: r for r in rs} for rs in ([*Reading][:10], [*Reading][10:]))
_WATCHED = {"store": at.BY_ITSELF, "speed": at.AS_SPEED}


@dataclass(frozen=True)
class Gauge:
    """A `field` of a gate or a device. Past `floor` or `ceiling` its water has run out.

    A run goes on while a gauge that is `watched`, in the kernel's sense, still grows. The extremes
    of one that `is_judged` are worth a search. Once one that `slams` has left zero, fronts are
    steep.
    """

    reading: Reading
    owner: str
    field: str
    watched: float
    is_judged: bool
    slams: bool
    floor: float
    ceiling: float


@dataclass(frozen=True)
class Packed:
    """A component of the gate or device `owner`, whose values start `at` an index."""

    owner: str
    kind: Kind
    at: int

    def index(self, field: str) -> int:
        """Where a field lies among all the values."""
        if field not in self.kind.fields:
            raise Unavailable(
                f"{self.kind.cls.__name__} of {self.owner!r} has no number {field!r}."
            )
        return self.at + at.FIELDS + self.kind.fields.index(field)


class Packing:
    """Gauges keep the order in which they are added, which must not depend on the grid."""

    def __init__(self, step: float) -> None:
        self.packed: list[Packed] = []
        self.gauges: list[Gauge] = []
        self.readings: list[Row] = []
        self.values: list[float] = []
        self._tables = [np.zeros(1)]
        self._components: list[Component] = []
        self._step = step

    @property
    def tables(self) -> Array:
        return np.concatenate(self._tables)

    def add_table(self, rows: Any) -> int:
        self._tables.append(np.ravel(rows).astype(float))
        return sum(map(len, self._tables[:-1]))

    def add(self, owner: str, component: Component, impedance: float) -> Row:
        """Returns the fields of its terminal."""
        numbers = component.numbers() | {"step": self._step, "impedance": impedance}
        packed = Packed(owner, Kind(type(component), tuple(numbers)), len(self.values))
        table = np.array(component.table, dtype=float, ndmin=2)
        self.values += [0.0, 0.0, *table.shape, *numbers.values()]
        self.packed.append(packed)
        self._components.append(component)
        row = {"code": len(self.packed) - 1, "at": packed.at, "table": self.add_table(table)}
        return {**row, "packed": packed}

    def gauge(self, packed: Packed, given: surgecheck.Gauge, of_gate: bool) -> None:
        reading = (_OF_GATES if of_gate else _OF_DEVICES).get(given.field, Reading.OTHER)
        kind, bounds = given.kind, (given.floor, given.ceiling)
        traits = _WATCHED.get(kind, 0.0), kind != "shown", kind == "slam"
        gauge = Gauge(reading, packed.owner, given.field, *traits, *bounds)
        # All the outflow of one device is gauged together.
        adds = reading in (Reading.OUTFLOW, Reading.VOLUME) and gauge in self.gauges
        column = self.gauges.index(gauge) if adds else len(self.gauges)
        self.gauges += [gauge] * (not adds)
        self.readings.append({"at": packed.index(given.field), "column": column, "adds": adds})

    def wires(self, ends: dict[str, Row]) -> list[Row]:
        """`ends` has the link that ends with each segment, where one does."""
        return [
            {"target": packed.index(field), **self._source(packed.owner, signal, ends)}
            for packed, component in zip(self.packed, self._components, strict=True)
            for field, signal in component.signals().items()
        ]

    def _source(self, reader: str, signal: surgecheck.Signal, ends: dict[str, Row]) -> Row:
        if signal.where in ends and signal.field == "head":
            return {"kind": at.OF_JOINT, "source": ends[signal.where]["lower"]}
        if signal.where in ends and signal.field == "flow":
            return {"kind": at.OF_LINK, "source": ends[signal.where]}
        for packed in self.packed:
            if packed.owner == signal.where and signal.field in packed.kind.fields:
                return {"kind": at.OF_VALUES, "source": packed.index(signal.field)}
        raise Unavailable(
            f"{reader!r} reads the {signal.field} of {signal.where!r}, which has none. Name a gate "
            "or a device, or a segment that ends at one or at a junction."
        )

    def drivers(self) -> dict[str, int]:
        """The value that drives each gate, where one does."""
        return {
            gate: packed.index(field)
            for packed, component in zip(self.packed, self._components, strict=True)
            for field, gate in component.drives().items()
        }
