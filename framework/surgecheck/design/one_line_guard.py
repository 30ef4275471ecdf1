"""A whole plant as a plugin sees it that was written for one line, or for a tree.

Such a plugin may read whatever means the same on any plant. Its first touch of the rest, such as
the gate, the order of the segments or a gate's route, stops it, and nothing that it made is used.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NoReturn, cast

from surgecheck.design.design_model import Design, Device, NotOneLine, Segment
from surgecheck.faults import failure

_OPERATORS = (
    "add radd sub rsub mul rmul neg lt le gt ge eq ne hash index int float bool len iter reversed "
    "contains getitem"
)
_NOT_ROUND = "a tunnel that is not round"


class Stopped(NotOneLine):
    """The guard stopped a plugin."""


class Guard:
    """`design` is the view to hand to the plugin. `device` is the one that it is asked about.

    A plugin that handles `plants` is right on any tree.
    """

    def __init__(
        self, plugin: str, plants: bool, design: Design, device: Device | None = None
    ) -> None:
        self._plugin, self._design, self._device = plugin, design, device
        self._touched, self._plants = "", plants
        self._joined = any(what != _NOT_ROUND for what in design.beyond_tree)
        hidden = ["route", "gates_of"] * self._joined + ["si"] * bool(design.beyond_tree)
        hidden += ["reservoir", "intake"] * bool(design.network.intakes[1:])
        hidden += ["gate", "gates"] * (not design.gates)
        if plants:
            self.devices = {device.name: device for device in design.devices}
            segments = tuple(map(self.segment, range(len(design.segments))))
            self.design: Design = self._view(
                design, "the design's", tuple(hidden), segments=segments, column=self._column
            )
            return
        devices = tuple(self._view(d, "a device's", ("distance",)) for d in design.devices)
        self.devices = {device.name: device for device in devices}
        hidden += ["gate", "column", "si"]
        if any(gate.unit for gate in design.gates):
            hidden.append("unit")
        # The reservoir's level is not the still level behind the gates.
        asked = [device] if device else design.devices
        if any(design.segments[design.position(d.after)].behind for d in asked):
            hidden.append("reservoir")
        self.design = self._view(
            design,
            "the design's",
            tuple(hidden),
            segments=_Segments(self),
            position=lambda name: _Position(self, design.position(name)),
            devices=devices,
            devices_of=lambda kind: tuple(device for device in devices if device.type == kind),
        )

    def stop(self, what: str) -> NoReturn:
        design = self._design
        shape = "a tailrace" if any(segment.behind for segment in design.segments) else "a taper"
        shape = next(iter(design.beyond_tree), "several gates" if design.gates[1:] else shape)
        self._touched = self._touched or (
            f"The plugin {self._plugin!r} assumes {'a tree' if self._plants else 'one line'} where "
            f"it reads {what}, and this design has {shape}. Use a release of it that handles "
            f"{'any network' if design.beyond_tree else 'whole plants'}."
        )
        raise Stopped(self._touched)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Raises Stopped after any touch, even one that the plugin caught."""
        try:
            yield
        except Exception:
            if not self._touched:
                raise
        if self._touched:
            raise Stopped(self._touched)

    def segment(self, index: int) -> Segment:
        segment = self._design.segments[index]
        hidden = ("after",) * self._joined + ("diameter",) * (segment.area is not None)
        hidden += ("distance",) * (not self._plants)
        if segment.end_diameter is not None and not self._plants:
            hidden += ("outside_diameter",)
            if self._device and self._device.after == segment.name:  # The bore where it stands.
                segment = replace(segment, diameter=segment.end_diameter)
            else:
                hidden += ("diameter",)
        return cast(Segment, self._view(segment, "a segment's", hidden))

    def _column(self, key: str) -> Any:
        if key == "diameter" and _NOT_ROUND in self._design.beyond_tree:
            self.stop("the segments' diameters")
        return self._design.column(key)

    def _view(self, real: object, owner: str, hidden: tuple[str, ...], **own: Any) -> Any:
        view = _View(real, hidden, lambda name: self.stop(f"{owner} `{name}`"))
        vars(view).update(own)
        return view


def needs_guard(design: Design, plants: bool) -> bool:
    return bool(design.beyond_tree) if plants else not design.one_line


def guarded(plugin: str, plants: bool, ask: Callable[..., Any]) -> Callable[..., Any]:
    """A function of a design, and perhaps of one of its devices, under guard on whole plants."""

    def asked(design: Design, *device: Device) -> Any:
        if not needs_guard(design, plants):
            return ask(design, *device)
        guard = Guard(plugin, plants, design, *device)
        with guard.watching():
            return list(ask(guard.design, *(guard.devices[d.name] for d in device)) or ())

    return asked


def setback(plugin: str, error: BaseException) -> str:
    """Why a plugin gave nothing: the guard stopped it, or it failed."""
    return str(error) if isinstance(error, Stopped) else failure(plugin, error)


class _View:
    def __init__(self, real: object, hidden: tuple[str, ...], stop: Callable[[str], Any]) -> None:
        self._real, self._hidden, self._stop = real, hidden, stop

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self._stop(name) if name in self._hidden else getattr(self._real, name)


class _Order:
    """Something that tells the order of the segments, whatever is done with it."""

    def __init__(self, guard: Guard, index: int = 0) -> None:
        self._guard, self._index = guard, index

    def __getattr__(self, name: str) -> Any:
        self._stop()

    def _stop(self, *_: Any) -> NoReturn:
        self._guard.stop("the segments in their order")


for _name in _OPERATORS.split():
    setattr(_Order, f"__{_name}__", _Order._stop)


class _Position(_Order):
    """Serves only to look its segment up."""


class _Segments(_Order):
    def __getitem__(self, position: Any) -> Segment:
        if not isinstance(position, _Position):
            self._stop()
        return self._guard.segment(position._index)
