"""A calculation that was written for one line or for a tree, run on a plant that is more."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NoReturn

from surgecheck.calculations.context import Calculation, Context
from surgecheck.calculations.ledger import Ledger, Result
from surgecheck.design.design_model import Device
from surgecheck.design.device_elements import DeviceType, Element
from surgecheck.design.one_line_guard import Guard


def run_guarded(
    plugin: str, calculation: Calculation, ledger: Ledger, device_types: Mapping[str, DeviceType]
) -> None:
    """Raises Stopped where it touches what holds on one line, or on a tree, alone."""
    guard = Guard(plugin, calculation.plants, ledger.design)
    context = (Context if calculation.plants else _GuardedContext)(
        calculation, ledger, device_types
    )
    vars(context).update(design=guard.design, guard=guard)
    with guard.watching():
        calculation.run(context)


class _GuardedContext(Context):
    guard: Guard

    def result(self, id: str, where: str | None = None, case: str | None = None) -> Result | None:
        # The worst of several gates belongs to no one line, and two such may be of two gates.
        of_gate = getattr(self._readable(id), "by_gate", False)
        if of_gate and where is None and len(self.design.gates) > 1:
            self.guard.stop(f"{id} as that of the one gate")
        return super().result(id, where, case)

    def elements(self, device: Device) -> tuple[Element, ...]:
        devices = self._ledger.design.devices
        return super().elements(next(real for real in devices if real.name == device.name))

    def _along_the_line(self, id: str, *args: Any, **options: Any) -> NoReturn:
        self.guard.stop(f"{id} along the line")

    segment_values = segment_places = give_segments = _along_the_line

    def curve(self, id: str, where: str | None = None, case: str | None = None) -> Any:
        spec = self._readable(id)
        if where is None or getattr(spec, "against", "") == "distance":
            self._along_the_line(id)
        return super().curve(id, where, case)
