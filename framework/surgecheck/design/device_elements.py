"""Elements, which describe common components, and the device types that are made of them.

A device is a tree whose roots hang from the line. Pipes and orifices lead on to the elements in
`then`; the others end a branch, as a plugin's own `Component` does.
Flow away from the line counts as inflow.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from surgecheck.design.components import Component
from surgecheck.design.design_model import Design, Device
from surgecheck.faults import Fault

if TYPE_CHECKING:
    from surgecheck.units import Quantity


@dataclass(frozen=True, kw_only=True)
class Pipe:
    """A full, elastic pipe with a Darcy friction factor. With nothing after it, a dead end."""

    length: Quantity
    diameter: Quantity
    wave_speed: Quantity
    end_elevation: Quantity
    friction_factor: float = 0.0
    then: tuple[Element, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Orifice:
    """A throat that loses `loss_in` or `loss_out` times its own velocity head."""

    area: Quantity
    loss_in: float
    loss_out: float
    then: tuple[Element, ...]


@dataclass(frozen=True, kw_only=True)
class FreeSurface:
    """Water open to the air, which spills over `top` and is drained at `bottom`.

    `areas` holds rows of level and horizontal area, rising, linear between rows and constant
    past the ends; two rows at one level are a step. With a `wave_speed`, the water between
    `bottom` and the surface is an elastic column with inertia and friction, `slope` times as
    long as it is high. Without one it is a plain store.
    """

    areas: tuple[tuple[Quantity, Quantity], ...]
    bottom: Quantity
    top: Quantity | None = None
    wave_speed: Quantity | None = None
    friction_factor: float = 0.0
    slope: float = 1.0


@dataclass(frozen=True, kw_only=True)
class GasVolume:
    """A polytropic gas over water that stands at `elevation` at rest, at the highest level.

    `air_volume` is the volume then; a pair asks the solver to search that range for the worst.
    With an `area` the water level moves. Past `volume` the water has run out.
    """

    air_volume: Quantity | tuple[Quantity, Quantity]
    elevation: Quantity
    polytropic_exponent: float
    volume: Quantity | None = None
    area: Quantity | None = None


@dataclass(frozen=True, kw_only=True)
class Outlet:
    """An opening to the air at `elevation`, which passes its effective `area` times √(2g·h)."""

    area: Quantity
    elevation: Quantity


@dataclass(frozen=True, kw_only=True)
class PressureOutlet:
    """An outlet that is shut up to the gauge `set_pressure`, and fully open from `full_pressure`.

    Its effective area is linear in pressure between the two, which may be equal.
    """

    area: Quantity
    elevation: Quantity
    set_pressure: Quantity
    full_pressure: Quantity


@dataclass(frozen=True, kw_only=True)
class AirValve:
    """Lets air in under vacuum at `elevation`, and out again. Both areas are effective ones."""

    inflow_area: Quantity
    outflow_area: Quantity
    elevation: Quantity


@dataclass(frozen=True, kw_only=True)
class LineValve:
    """A valve in the line itself, which shuts by its law in the cases that name its device.

    It loses `loss_coefficient` times the velocity head in its `area`, over the square of its
    effective area as a share. The law and the characteristics are as a gate's. Air valves
    at its place stand behind it, and other devices before it. Only as a root.
    """

    area: Quantity
    loss_coefficient: float
    closing_law: tuple[tuple[Quantity, float], ...]
    characteristic: tuple[tuple[float, float], ...] | None = None
    other_characteristics: tuple[tuple[tuple[float, float], ...], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Bypass:
    """An outlet that gains the area that `gate` loses in a trip, and then shuts at an even rate.

    Fully open, it passes `flow` at that gate's rated head, and takes `closing_time` to shut. It
    fails in a sudden closure and in the cases that name its device. Only as a root.
    """

    gate: str
    flow: Quantity
    closing_time: Quantity


@dataclass(frozen=True, kw_only=True)
class Tap:
    """Reads the head less the velocity head of the line's flow in `area`."""

    area: Quantity


Element: TypeAlias = (
    Pipe | Orifice | FreeSurface | GasVolume | Outlet | PressureOutlet
    | AirValve | LineValve | Bypass | Tap | Component
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class DeviceType:
    """A value of `type` under `devices`.

    `schema` is the JSON Schema of its own keys, or a YAML file that holds it. `elements` gives
    the roots of its tree, and `faults` whatever makes one such device impossible. `protects` is
    false for what is no protection against water hammer, such as a pocket of air.
    """

    name: str
    meaning: str
    schema: Mapping[str, Any] | Path
    elements: Callable[[Design, Device], Sequence[Element]]
    faults: Callable[[Design, Device], Iterable[Fault]] | None = None
    protects: bool = True
