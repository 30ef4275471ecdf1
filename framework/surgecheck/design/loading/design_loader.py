"""From a document to a design: overrides, tables, the schema, and the checks across keys."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from surgecheck.design.completion.gates_and_units import complete_gates
from surgecheck.design.completion.line_geometry import check_names, complete_line
from surgecheck.design.completion.own_cases import own_cases
from surgecheck.design.completion.trade_pipes import complete_trade_pipes
from surgecheck.design.completion.valve_curves import complete_open_valves
from surgecheck.design.completion.water_levels import complete_levels
from surgecheck.design.completion.waterway import join
from surgecheck.design.design_draft import Draft
from surgecheck.design.design_model import Design
from surgecheck.design.keys.design_schema import FORMAT, segment_schema
from surgecheck.design.keys.overrides import described, override
from surgecheck.design.loading.case_tables import needs_cases, with_cases
from surgecheck.design.loading.catalogue import Catalogue
from surgecheck.design.loading.design_assembly import assemble
from surgecheck.design.loading.makers_terms import with_nominal_sizes, with_valve_curves
from surgecheck.design.loading.plugin_contributions import Contributions
from surgecheck.design.loading.segment_tables import (
    check_starts,
    names_table,
    needs_rows,
    with_rows,
)
from surgecheck.design.loading.source_files import read_named_files
from surgecheck.documents.document_parser import Document
from surgecheck.documents.located_values import Keys, Node
from surgecheck.documents.schema_reader import check_format, read
from surgecheck.faults import Fault, InputError


@dataclass(frozen=True)
class Prepared:
    """A document with the tables and records that it names, so that loading it needs no disk."""

    document: Document
    tables: Mapping[str, Any] = field(default_factory=dict)


def prepare(document: Document, overrides: Mapping[str, Any], catalogue: Catalogue) -> Prepared:
    """Read the files once for many variants. Faults are left for `load` to find again."""
    draft = _drafted(Prepared(document), overrides, catalogue)
    own_cases(draft, join(draft), catalogue.event_keys)
    return Prepared(document, draft.tables)


def load(prepared: Prepared, overrides: Mapping[str, Any], catalogue: Catalogue) -> Design:
    """Raises InputError with every fault that can be found, in the order of their places."""
    draft = _drafted(prepared, overrides, catalogue)
    check_names(draft, "intakes", "segments", "gates", "pumps", "devices")
    check_names(draft, "cases")
    complete_trade_pipes(draft, catalogue.materials)
    waterway = join(draft)
    complete_line(draft, waterway, catalogue.materials)
    check_starts(draft)
    complete_open_valves(draft)
    complete_levels(draft, waterway)
    complete_gates(draft, catalogue.schema["properties"]["unit"])
    cases = own_cases(draft, waterway, catalogue.event_keys)
    plugins = Contributions(catalogue)
    if not draft.faults:
        plugins.fill_defaults(draft)
    if not draft.faults:
        design = plugins.with_own_steps(assemble(draft, waterway, cases, catalogue))
        draft.faults.extend(plugins.faults(design))
    if draft.faults:
        raise InputError(*sorted(_with_doubts(draft), key=_order))
    return plugins.with_standard_cases(replace(design, overrides=described(overrides)))


def expanded(prepared: Prepared, overrides: Mapping[str, Any], catalogue: Catalogue) -> Keys:
    """The document as it is read: overridden, and with its profile's rows in place.

    A table of cases stays one, unless a case in it changes.
    """
    return _expanded(_blank(prepared), prepared.document.root, overrides, catalogue)


def _blank(prepared: Prepared) -> Draft:
    document, source = prepared.document, prepared.document.source
    return Draft(
        {},
        faults=list(document.faults),
        warnings=list(document.warnings),
        file=document.file,
        folder=Path(source.file).parent if source else Path(),
        sources=[source] if source else [],
        tables=dict(prepared.tables),
    )


def _expanded(draft: Draft, root: Node, overrides: Mapping[str, Any], catalogue: Catalogue) -> Keys:
    if not isinstance(root, Keys):
        fix = "`surgecheck init` writes one to start from."
        raise InputError(Fault("this is no design: it holds no keys", fix, root.place))
    # What names the table is set before it is read, and what names a segment or a case after.
    late = {p: v for p, v in overrides.items() if needs_rows(root, p) or needs_cases(root, p)}
    root = _overridden(draft, root, {p: v for p, v in overrides.items() if p not in late})
    check_format(root, FORMAT)
    root = with_rows(draft, root, segment_schema(catalogue.schema))
    if any(needs_cases(root, path) for path in late):
        root = with_cases(draft, root, catalogue.schema)
    return root if names_table(root) else _overridden(draft, root, late)


def _drafted(prepared: Prepared, overrides: Mapping[str, Any], catalogue: Catalogue) -> Draft:
    draft, schema = _blank(prepared), catalogue.schema
    root = _expanded(draft, prepared.document.root, overrides, catalogue)
    root = with_cases(draft, root, schema)
    if names_table(root):  # The table is at fault; read the rest.
        root = replace(root, items={k: v for k, v in root.items.items() if k != "segments"})
        schema = {**schema, "required": ["reservoir"]}
    if not root.items.keys() & {"gates", "pumps"}:  # The short form is the one to ask for.
        schema = {**schema, "required": [*schema["required"], "gate"]}
    reading = read(with_valve_curves(draft, with_nominal_sizes(root), schema), schema)
    draft.faults.extend(reading.faults)
    draft.warnings.extend(reading.warnings)
    draft.unit_hints.update({warning.place: warning.fix for warning in reading.warnings})
    draft = replace(draft, data=reading.data, places=reading.places, assumed=reading.assumed)
    read_named_files(draft, catalogue.schema, catalogue.with_files)
    return draft


def _overridden(draft: Draft, root: Keys, overrides: Mapping[str, Any]) -> Keys:
    for path, value in overrides.items():
        try:
            root = override(root, path, value)
        except InputError as error:
            draft.faults.extend(error.faults)
    return root


def _with_doubts(draft: Draft) -> list[Fault]:
    """The faults, with the likely unit as their fix where the value is implausible too."""
    hints = draft.unit_hints
    return [
        replace(fault, fix=hints[fault.place]) if hints.get(fault.place) else fault
        for fault in draft.faults
    ]


def _order(fault: Fault) -> tuple[str, int, int]:
    place = fault.place
    return (place.file, place.line or 0, place.column or 0) if place else ("", 0, 0)
