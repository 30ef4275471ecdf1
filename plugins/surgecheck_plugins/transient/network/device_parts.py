"""The devices' elements as bare SI numbers. A loss is a head over the square of a flow."""

from __future__ import annotations

import functools
import importlib.metadata
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import surgecheck
from surgecheck import Component, Context, Design, Device, Element, Unavailable
from surgecheck_plugins.steady import resting_head
from surgecheck_plugins.transient.components import Surroundings
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.bare_numbers import finite, positive
from surgecheck_plugins.transient.network.fluid import Fluid
from surgecheck_plugins.transient.network.strokes import Law, StrokeCurve


@dataclass(frozen=True, eq=False)
class Conduit:
    length: float
    area: float
    wave_speed: float
    resistance: float
    start_crown: float
    end_crown: float
    then: tuple[Part, ...]


@dataclass(frozen=True, eq=False)
class Throat:
    loss_in: float
    loss_out: float
    then: tuple[Part, ...]


@dataclass(frozen=True, eq=False)
class Fitted:
    """A component at its place. Two are one only if they are the same."""

    component: Component

    @property
    def rest_volumes(self) -> tuple[float, ...]:
        """The least and the most of what is sought; empty where nothing is."""
        return (self.component.sought() or ("",))[1:]

    def storage(self, fall: float, sought: float | None) -> float:
        field = self.component.sought()
        given: Any = {} if field is None or sought is None else {field[0]: sought}
        return replace(self.component, **given).storage(fall)


@dataclass(frozen=True, eq=False)
class Guard:
    """A valve in the line. Fully open, it passes `capacity` times the root of its loss."""

    capacity: float
    law: Law
    curve: StrokeCurve


@dataclass(frozen=True, eq=False)
class Regulator:
    """A bypass of a gate, which passes `flow` at that gate's rated head."""

    gate: str
    flow: float
    closing_time: float


Part: TypeAlias = Conduit | Throat | Fitted | Guard | Regulator


def in_line(part: Part) -> bool:
    return isinstance(part, Guard) or (isinstance(part, Fitted) and part.component.in_line)


@dataclass(frozen=True)
class Fitting:
    """A device: the position of the segment at whose end it stands, and the roots of its parts.

    One that is written after the pump of a rising main stands `at_start` of that segment.
    """

    name: str
    segment: int
    roots: tuple[Part, ...]
    at_start: bool = False


def walk(parts: Iterable[Part]) -> Iterator[Part]:
    for part in parts:
        yield part
        if isinstance(part, Conduit | Throat):
            yield from walk(part.then)


def read_fitting(context: Context, device: Device, fluid: Fluid) -> Fitting:
    """Raises `Unavailable` where the device's plugin fails, or describes the impossible."""
    design = context.design
    segment = design.position(device.after)
    still = resting_head(design, device.name)
    temperature, elevation = bare.number(design.water.temperature, "K"), device.elevation
    air = fluid.gravity, fluid.weight, fluid.atmosphere, temperature
    reader = _Reader(design, fluid, Surroundings(device.after, bare.number(still, "m"), *air))
    try:
        roots = [
            reader.root(each, bare.number(elevation, "m")) for each in context.elements(device)
        ]
    except (TypeError, ValueError) as error:
        raise Unavailable(f"{device.name!r} cannot be simulated: {error}.") from error
    at_start = device.distance == design.segments[segment].distance
    if at_start and any(in_line(root) for root in roots):
        raise Unavailable(f"{device.name!r} stands in the line, so place it after a segment.")
    return Fitting(device.name, segment, tuple(roots), at_start)


@functools.cache
def _makers() -> Any:
    """They are no hooks, so that an element still works with its maker's plugin disabled."""
    return importlib.metadata.entry_points(group="surgecheck.components")


def component_of(description: Any, *setting: Any) -> Any:
    """A component as it is, or the one that an element or a turbine describes. Raises TypeError."""
    if isinstance(description, Component):
        description.numbers()
        return description
    for kind in type(description).__mro__:
        if kind.__name__ in _makers().names and kind is getattr(surgecheck, kind.__name__):
            return _makers()[kind.__name__].load()(description, *setting)
    name = type(description).__name__
    raise TypeError(f"{name} is neither a `Component` nor an element that can stand there")


@dataclass(frozen=True)
class _Reader:
    design: Design
    fluid: Fluid
    around: Surroundings

    def root(self, element: Element, elevation: float) -> Part:
        """What stands in the line, and a bypass, can only be roots."""
        per_head = 2 * self.fluid.gravity
        match element:
            case surgecheck.LineValve():
                loss = positive(element.loss_coefficient, "", "loss_coefficient")
                capacity = positive(element.area, "m^2", "area") * math.sqrt(per_head / loss)
                curve = StrokeCurve.of(element.characteristic, element.other_characteristics)
                return Guard(capacity, Law.of(element.closing_law), curve)
            case surgecheck.Bypass():
                if all(gate.name != element.gate for gate in self.design.gates):
                    raise ValueError(f"there is no gate {element.gate!r}")
                flow = positive(element.flow, "m^3/s", "flow")
                return Regulator(element.gate, flow, finite(element.closing_time, "s", "time", 0))
            case Component(in_line=True):
                return Fitted(component_of(element))
        return self._part(element, elevation)

    def parts(self, elements: Iterable[Element], elevation: float) -> tuple[Part, ...]:
        return tuple(self._part(element, elevation) for element in elements)

    def _part(self, element: Element, elevation: float) -> Part:
        match element:
            case surgecheck.Pipe():
                return self._conduit(element, elevation)
            case surgecheck.Orifice():
                per_head = 2 * self.fluid.gravity * positive(element.area, "m^2", "area") ** 2
                return Throat(
                    finite(element.loss_in, "", "loss_in", 0) / per_head,
                    finite(element.loss_out, "", "loss_out", 0) / per_head,
                    self.parts(element.then, elevation),
                )
            case Component(in_line=True):
                raise TypeError(f"{type(element).__name__} stands in the line, and behind nothing")
        return Fitted(component_of(element, self.around))

    def _conduit(self, pipe: surgecheck.Pipe, elevation: float) -> Conduit:
        length = positive(pipe.length, "m", "length")
        diameter = positive(pipe.diameter, "m", "diameter")
        end = finite(pipe.end_elevation, "m", "end_elevation")
        area = math.pi / 4 * diameter**2
        losses = finite(pipe.friction_factor, "", "friction_factor", 0) * length / diameter
        return Conduit(
            length,
            area,
            positive(pipe.wave_speed, "m/s", "wave_speed"),
            losses / (2 * self.fluid.gravity * area**2),
            elevation + diameter / 2,
            end + diameter / 2,
            self.parts(pipe.then, end),
        )
