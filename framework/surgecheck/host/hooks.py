"""Every hook. A plugin is a module that implements any of them, marked with `hookimpl`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    from surgecheck.calculations.context import Calculation
    from surgecheck.design.case_model import LoadCase
    from surgecheck.design.components import Component
    from surgecheck.design.design_model import Default, Design, Gate, Segment
    from surgecheck.design.device_elements import DeviceType
    from surgecheck.design.loading.plugin_cases import EventType
    from surgecheck.design.turbine_elements import Turbine, TurbineTable
    from surgecheck.faults import Fault
    from surgecheck.host.extensions import Command, Importer, Lever
    from surgecheck.report.report_model import Answer, ReportFormat, Review
    from surgecheck.rules.rule_model import FailureMode
    from surgecheck.units import Quantity

hookspec = pluggy.HookspecMarker("surgecheck")
hookimpl = pluggy.HookimplMarker("surgecheck")

# mypy: disable-error-code="empty-body"


@hookspec
def surgecheck_calculations() -> Iterable[Calculation]:
    """Calculations, made with the `calculation` decorator."""


@hookspec
def surgecheck_device_types() -> Iterable[DeviceType]:
    """Types of device, each with its schema and its elements."""


@hookspec
def surgecheck_events() -> Iterable[EventType]:
    """Events that a load case may name, each with its keys and the steps that it becomes."""


@hookspec
def surgecheck_design_keys() -> Mapping[str, Mapping[str, Any]] | Path:
    """Schemas of new keys by owner, such as "segment", or a YAML file of them. See `extra`."""


@hookspec
def surgecheck_materials() -> Iterable[Path]:
    """YAML tables of materials."""


@hookspec
def surgecheck_defaults(inputs: Mapping[str, Any]) -> Iterable[Default]:
    """Omitted keys of `site` and `water`, and the `characteristic` of `gates`, given by path."""


@hookspec
def surgecheck_design_faults(design: Design) -> Iterable[Fault]:
    """Whatever makes a design impossible. Any fault refuses it."""


@hookspec
def surgecheck_load_cases(design: Design) -> Iterable[LoadCase]:
    """Standard load cases, which run unless the design says `standard_cases: false`."""


@hookspec(firstresult=True)
def surgecheck_turbines(
    design: Design, gate: Gate, head: Quantity
) -> Sequence[Turbine | TurbineTable] | None:
    """A gate's unit at its rated head, or several that span an estimate. None declines."""


@hookspec
def surgecheck_components(design: Design, where: str) -> Iterable[Component]:
    """Components that stand with the gate or the pump named `where`, such as its governor."""


@hookspec
def surgecheck_failure_modes(review: Review) -> Iterable[FailureMode]:
    """Ways in which the reviewed design can fail. Those that no rule judged are "not checked"."""


@hookspec
def surgecheck_answers(review: Review) -> Iterable[Answer]:
    """Columns of the table of answers, which has a row for each load case."""


@hookspec
def surgecheck_levers(design: Design) -> Iterable[Lever]:
    """Inputs that `surgecheck size` may change to cure a design, the cheapest first."""


@hookspec(firstresult=True)
def surgecheck_pipe_classes(
    design: Design, segment: Segment
) -> Mapping[str, Mapping[str, str]] | None:
    """A rated pipe's higher classes in order, each with the segment's keys to set."""


@hookspec
def surgecheck_rulesets() -> Iterable[Path]:
    """Ruleset files. Each is known by its file's name without the extension."""


@hookspec
def surgecheck_report_formats() -> Iterable[ReportFormat]:
    """Formats for `-f` and `-o`."""


@hookspec
def surgecheck_importers() -> Iterable[Importer]:
    """Readers of other programs' models, for `surgecheck import`."""


@hookspec
def surgecheck_commands() -> Iterable[Command]:
    """Subcommands of `surgecheck`."""
