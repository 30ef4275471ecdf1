"""Puts calculations in order, runs each once, and keeps one plugin's failure to itself."""

from __future__ import annotations

import graphlib
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from surgecheck.calculations.context import Calculation, Context
from surgecheck.calculations.declarations import CurveSpec, ResultSpec
from surgecheck.calculations.ledger import Ledger, Result, Unavailable
from surgecheck.design.design_model import Design, Device
from surgecheck.design.device_elements import DeviceType, Element
from surgecheck.design.one_line_guard import Guard, Stopped, needs_guard
from surgecheck.faults import PLUGIN_FAILURES, InputError, did_you_mean, failure


@dataclass(frozen=True)
class Step:
    """A calculation with its plugin. `obstacle` says why it can never run, where that is so.

    With `networks`, its plugin has declared that it is right on any waterway.
    """

    plugin: str
    calculation: Calculation
    obstacle: str = ""
    networks: bool = False


def plan(
    calculations: Iterable[tuple[str, Calculation]],
    absent: Mapping[str, str],
    networks: Container[str] = (),
) -> list[Step]:
    """The calculations, each after those that it needs. `absent` explains missing prefixes."""
    listed = list(calculations)
    givers = {spec.id: index for index, (_, c) in enumerate(listed) for spec in c.gives}
    needs, obstacles = {}, {}
    for index, (plugin, calculation) in enumerate(listed):
        needs[index] = [givers[id] for id in calculation.needs if id in givers]
        for id in calculation.needs:
            if id not in givers:
                obstacles[index] = absent.get(id.partition(".")[0]) or (
                    f"The plugin {plugin!r} needs {id}, which no plugin gives. "
                    + did_you_mean(id, givers)
                )
    while True:
        try:
            order = list(graphlib.TopologicalSorter(needs).static_order())
        except graphlib.CycleError as error:
            circle = error.args[1]
            names = ", ".join(f"{listed[i][0]}.{listed[i][1].name}" for i in circle[1:])
            for index in circle:
                needs[index], obstacles[index] = [], f"These need one another: {names}."
        else:
            return [
                Step(*listed[at], obstacles.get(at, ""), listed[at][0] in networks) for at in order
            ]


def needed(steps: Sequence[Step], ids: Iterable[str]) -> list[Step]:
    """Those that give these results or their sequels, and all that they need, in order."""
    wanted, kept = set(ids), []
    specs = (spec for step in steps for spec in step.calculation.gives if spec.id in wanted)
    wanted |= {spec.sequel for spec in specs if isinstance(spec, ResultSpec) and spec.sequel}
    for step in reversed(steps):
        if any(spec.id in wanted for spec in step.calculation.gives):
            wanted.update(step.calculation.needs)
            kept.append(step)
    return kept[::-1]


def run(
    steps: Sequence[Step],
    design: Design,
    device_types: Mapping[str, DeviceType],
    hooks: Any,
    read: Iterable[str] | None = None,
) -> Ledger:
    """Raises InputError where a calculation finds that the design cannot be reviewed.

    `read` holds the only ids that the caller will read, where it does not read all.
    """
    specs: dict[str, ResultSpec | CurveSpec] = {
        spec.id: spec for step in steps for spec in step.calculation.gives
    }
    ledger = Ledger(design, specs, failures=list(design.failed.values()), hooks=hooks)
    ledger.needs = {spec.id: s.calculation.needs for s in steps for spec in s.calculation.gives}
    if read is not None:
        needs = (id for step in steps for id in step.calculation.needs)
        sequels = (spec.sequel for spec in specs.values() if isinstance(spec, ResultSpec))
        ledger.unread = specs.keys() - {*read, *needs, *sequels}
    lost: dict[str, str] = {}
    for step in steps:
        reason = step.obstacle or design.failed.get(step.plugin)
        reason = reason or next((lost[id] for id in step.calculation.needs if id in lost), None)
        reason = reason or _attempt(step, ledger, device_types)
        if reason:
            if reason not in ledger.failures:
                ledger.failures.append(reason)
            for spec in step.calculation.gives:
                lost[spec.id] = ledger.reasons[spec.id, None, None] = reason
    ledger.hooks, ledger.shared = None, {}
    return ledger


def _attempt(step: Step, ledger: Ledger, device_types: Mapping[str, DeviceType]) -> str:
    """Run a calculation. Where it fails, take back all that it gave, and return the reason."""
    calculation = step.calculation
    curves, comparisons, notices = len(ledger.curves), len(ledger.comparisons), len(ledger.notices)
    tables = len(ledger.tables)
    try:
        if step.networks or not needs_guard(ledger.design, calculation.plants):
            calculation.run(Context(calculation, ledger, device_types))
        else:
            run_guarded(step.plugin, calculation, ledger, device_types)
    except Unavailable as error:
        for spec in calculation.gives:
            ledger.reasons.setdefault((spec.id, None, None), str(error))
    except InputError:
        raise
    except PLUGIN_FAILURES as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # As it comes out of compiled code.
            raise error.__cause__ from None
        given = {spec.id for spec in calculation.gives}
        ledger.entries = {key: kept for key, kept in ledger.entries.items() if key[0] not in given}
        ledger.reasons = {key: kept for key, kept in ledger.reasons.items() if key[0] not in given}
        del ledger.curves[curves:], ledger.comparisons[comparisons:], ledger.tables[tables:]
        if not isinstance(error, Stopped):
            return failure(step.plugin, error)
        del ledger.notices[notices:]
        ledger.reasons.update({(id, None, None): str(error) for id in given})
    return ""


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
