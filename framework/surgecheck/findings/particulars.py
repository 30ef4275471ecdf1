"""What a broken rule's value cannot say: which inputs it counts, and what happens past its end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from surgecheck.design.design_model import Design
from surgecheck.faults import Implausible
from surgecheck.findings.finding_model import Finding
from surgecheck.results.result_store import Results


def particular(finding: Finding, design: Design, results: Results) -> list[Finding]:
    """The findings that stand for one of a broken rule."""
    rule = finding.definition
    counted = {
        "design.implausible_inputs": design.implausible,
        "design.outlandish_inputs": results.outlandish,
    }
    if rule.value in counted and not rule.logic.subject:
        return list(_by_input(finding, design, counted[rule.value])) or [finding]
    for id in rule.results:
        result = results.find(id, finding.where, finding.case)
        if result and result.spec.sequel:
            sequel = results.find(result.spec.sequel, finding.where, finding.case)
            if sequel and sequel.valid and sequel.number > 0:
                return [replace(finding, reason=sequel.note, sequel=(sequel.number, sequel.unit))]
            if sequel and not sequel.valid:
                return [replace(finding, reason=sequel.note)]
    return [finding]


def _by_input(finding: Finding, design: Design, faults: Sequence[Implausible]) -> Iterator[Finding]:
    """One for each input, so that a waiver can accept one and leave the rest."""
    lists = ("intakes", "segments", "gates", "pumps", "devices", "cases")
    names = {f"{key}.{row['name']}": row["name"] for key in lists for row in design.si.get(key, ())}
    for fault in faults:
        holder = fault.path
        while holder and holder not in names:  # A name may hold a dot.
            holder = holder.rpartition(".")[0]
        yield replace(finding, where=fault.path, reason=str(fault), holder=names.get(holder))
