"""A review's findings, results and curves as pandas tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from surgecheck.calculations.declarations import AXIS_UNITS
from surgecheck.findings.finding_model import Finding
from surgecheck.results.result_store import Results


def _findings(findings: Sequence[Finding]) -> Iterator[tuple[Any, ...]]:
    for f in findings:
        numbers = (f.number, f.limit_number, f.unit, f.bound, f.utilisation)
        yield f.rule, f.ruleset, f.status, f.where, f.case, *numbers, f.reason


def _results(results: Results) -> Iterator[tuple[Any, ...]]:
    for batch, indices in results.batches():
        for i in indices:
            extreme = (None if x is None else x[i] for x in (batch.distances, batch.times))
            value = (batch.numbers[i], batch.unit, batch.valid[i])
            yield batch.spec.id, batch.wheres[i], batch.case, *value, *extreme, batch.notes[i]


def _curves(results: Results) -> Iterator[tuple[Any, ...]]:
    for curve in results.curves:
        head = (curve.spec.id, curve.where, curve.case, curve.spec.against)
        for x, y in zip(curve.xs.tolist(), curve.ys.tolist(), strict=True):
            yield *head, x, AXIS_UNITS[curve.spec.against], y, curve.unit


# The columns are named as the JSON report's keys.
_COLUMNS = {
    "findings": "rule ruleset status where case value limit unit bound utilisation reason",
    "results": "id where case value unit valid distance time note",
    "curves": "id where case against x x_unit y y_unit",
}
_NUMBERS = ("value", "limit", "utilisation", "distance", "time", "x", "y")


def data_frame(findings: Sequence[Finding], results: Results, name: str) -> Any:
    if name not in _COLUMNS:
        raise ValueError(f"There is no table {name!r}. Choose one of {', '.join(_COLUMNS)}.")
    try:
        import pandas
    except ImportError as error:
        raise ImportError("Tables need pandas: install surgecheck[notebook].") from error
    rows = {
        "findings": _findings(findings),
        "results": _results(results),
        "curves": _curves(results),
    }
    frame = pandas.DataFrame(rows[name], columns=_COLUMNS[name].split())
    return frame.astype({column: float for column in _NUMBERS if column in frame})
