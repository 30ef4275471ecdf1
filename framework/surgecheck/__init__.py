"""Review hydropower penstocks against water hammer.

`__all__` is the whole public interface, with `surgecheck.testing`. Names load on first use, so
that importing the package costs nothing.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from surgecheck.version import INTERFACE, __version__

if TYPE_CHECKING:
    from surgecheck.api import check, load_design, write_report
    from surgecheck.calculations.context import Calculation, Context, calculation
    from surgecheck.calculations.declarations import CurveSpec, ResultSpec
    from surgecheck.calculations.ledger import Comparison, Curve, Film, Result, Unavailable, Working
    from surgecheck.design.design_model import (
        Default,
        Design,
        Device,
        Gate,
        History,
        LoadCase,
        Pump,
        Segment,
        Step,
        Unit,
    )
    from surgecheck.design.device_elements import (
        AirValve,
        Bypass,
        DeviceType,
        Element,
        FreeSurface,
        GasVolume,
        LineValve,
        Orifice,
        Outlet,
        Pipe,
        PressureOutlet,
        Tap,
    )
    from surgecheck.design.loading.plugin_cases import EventType
    from surgecheck.design.network import Joint, Line, Network
    from surgecheck.design.turbine_elements import Turbine, TurbineCurve, TurbineTable
    from surgecheck.faults import Fault, InputError, Place, did_you_mean
    from surgecheck.files.atomic_writing import write_file
    from surgecheck.files.text_files import printable, read_text
    from surgecheck.findings.coverage import NotChecked
    from surgecheck.findings.finding_model import Finding
    from surgecheck.host.extensions import Command, Importer, Lever
    from surgecheck.host.hooks import hookimpl
    from surgecheck.host.host import Host
    from surgecheck.quantities.typed_quantities import parse_quantity
    from surgecheck.report.report_model import Answer, Report, ReportFormat, Review
    from surgecheck.rules.rule_model import FailureMode
    from surgecheck.tables.cell_reader import Cell, Sheet, read_cells
    from surgecheck.tables.records.record_reader import read_record
    from surgecheck.units import Q, Quantity, magnitude

_HOMES = {
    "api": "check load_design write_report",
    "calculations.context": "Calculation Context calculation",
    "calculations.declarations": "CurveSpec ResultSpec",
    "calculations.ledger": "Comparison Curve Film Result Unavailable Working",
    "design.device_elements": "DeviceType Element FreeSurface GasVolume Orifice Outlet Pipe "
    "PressureOutlet AirValve LineValve Bypass Tap",
    "design.loading.plugin_cases": "EventType",
    "design.network": "Joint Line Network",
    "design.turbine_elements": "Turbine TurbineCurve TurbineTable",
    "design.design_model": "Default Design Device Gate History LoadCase Pump Segment Step Unit",
    "faults": "Fault InputError Place did_you_mean",
    "files.atomic_writing": "write_file",
    "quantities.typed_quantities": "parse_quantity",
    "tables.cell_reader": "Cell Sheet read_cells",
    "tables.records.record_reader": "read_record",
    "files.text_files": "printable read_text",
    "findings.finding_model": "Finding",
    "findings.coverage": "NotChecked",
    "rules.rule_model": "FailureMode",
    "host.extensions": "Command Importer Lever",
    "host.hooks": "hookimpl",
    "host.host": "Host",
    "report.report_model": "Answer Report ReportFormat Review",
    "units": "Q Quantity magnitude",
}

__all__ = [
    "INTERFACE", "AirValve", "Answer", "Bypass", "Calculation", "Cell", "Command", "Comparison",
    "Context", "Curve", "CurveSpec", "Default", "Design", "Device", "DeviceType", "Element",
    "EventType", "FailureMode", "Fault", "Film", "Finding", "FreeSurface", "GasVolume", "Gate",
    "History", "Host", "Importer", "InputError", "Joint", "Lever", "Line", "LineValve", "LoadCase",
    "Network", "NotChecked", "Orifice", "Outlet", "Pipe", "Place", "PressureOutlet", "Pump", "Q",
    "Quantity", "Report", "ReportFormat", "Result", "ResultSpec", "Review", "Segment", "Sheet",
    "Step", "Tap", "Turbine", "TurbineCurve", "TurbineTable", "Unavailable", "Unit", "Working",
    "__version__", "calculation", "check", "did_you_mean", "hookimpl", "load_design", "magnitude",
    "parse_quantity", "printable", "read_cells", "read_record", "read_text", "write_file",
    "write_report",
]  # fmt: skip


def __dir__() -> list[str]:
    return list(__all__)


if not TYPE_CHECKING:  # Hidden, so that a type checker still reports a misspelt name.

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names.split():
                value = getattr(importlib.import_module(f"surgecheck.{module}"), name)
                globals()[name] = value
                return value
        raise AttributeError(f"module 'surgecheck' has no attribute {name!r}")
