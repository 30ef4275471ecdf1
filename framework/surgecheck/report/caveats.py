"""What a reader must know beside the verdict. All formats share these words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from surgecheck.calculations.ledger import GAP_LIMIT, Comparison
from surgecheck.design.design_model import Waiver
from surgecheck.findings.finding_model import Finding
from surgecheck.report.number_display import result_scale
from surgecheck.report.report_model import Review, UnitSystem, gravity
from surgecheck.report.wording import counted, finding_text, listed, sentence, spot, waiver_text


@dataclass(frozen=True)
class Caveats:
    """The caveats of one kind, in plain text: each renderer escapes them."""

    kind: str
    title: str
    lines: tuple[str, ...]

    @property
    def is_proviso(self) -> bool:
        """A format with a place beside its verdict prints these there."""
        return self.kind in ("assumptions", "conditions")


def caveats(review: Review, system: UnitSystem) -> list[Caveats]:
    """Every kind that has something to say, the gravest first."""
    gap = f"{100 * GAP_LIMIT:g} %"
    provisos = {proviso.text: proviso.kind for proviso in review.provisos}

    def notices(kind: str | None) -> Iterator[str]:
        return (text for text in review.notices if provisos.get(text) == kind)

    kinds = (
        ("conditions", "Conditions of the verdict", notices("condition")),
        ("assumptions", "Assumptions that may be unsafe", notices("assumption")),
        ("failures", "Plugins that failed or were disabled", review.failures),
        ("waivers", "Waivers", _waivers(review, system)),
        ("unconfirmed", "Unconfirmed limits", _unconfirmed(review)),
        ("changes", "Rules loosened, dropped or changed", _changes(review)),
        ("warnings", "Doubts about the input", map(str, review.warnings)),
        ("notices", "Limits of this review", notices(None)),
        ("comparisons", f"Formulas over {gap} from the simulation", _gaps(review, system)),
        ("validity", "Results outside their method's range", _out_of_range(review)),
    )
    found = (Caveats(kind, title, tuple(dict.fromkeys(lines))) for kind, title, lines in kinds)
    return [section for section in found if section.lines]


def proviso_lines(review: Review) -> list[str]:
    """What stands beside the verdict, for a format that has no room for titles there."""
    labels = {"condition": "Condition", "assumption": "May be unsafe"}
    return [f"{labels[k]}: {p.text}" for k in labels for p in review.provisos if p.kind == k]


def _waivers(review: Review, system: UnitSystem) -> Iterator[str]:
    stated = review.design.waivers if review.design else ()
    touched: dict[Waiver, list[Finding]] = {waiver: [] for waiver in stated}
    for finding in review.findings:
        if finding.waiver:
            touched.setdefault(finding.waiver, []).append(finding)
    for waiver, findings in touched.items():
        scope = spot(waiver.where, waiver.case)
        rule = f"{waiver.rule} ({scope})" if scope else waiver.rule
        covered = [finding for finding in findings if finding.status == "waived"]
        effect = f"It covers {counted(len(covered), 'finding') if covered else 'no finding'}"
        if covered:
            effect += f", at worst {finding_text(min(covered, key=gravity), system)}"
        if aside := [finding for finding in findings if finding.status == "not_applicable"]:
            rules, cases = (
                listed(dict.fromkeys(n))
                for n in zip(*((f.rule, f.case or "") for f in aside), strict=True)
            )
            effect = f"{sentence(effect)} It leaves {rules} unjudged in {cases}"
        if beyond := len(findings) - len(covered) - len(aside):
            effect = f"{sentence(effect)} It is exceeded by {counted(beyond, 'finding')}"
        yield f"{rule}. {waiver_text(waiver)} {sentence(effect)}"
    for regrading in review.design.regradings if review.design else ():
        was = listed(dict.fromkeys(regrading.cases.values()))
        what = f"Regraded from {was} to {regrading.condition}" if regrading.condition else "Skipped"
        by = f" by {regrading.by}" if regrading.by else ""
        twins = [name for name in regrading.cases if name != regrading.case]
        also = f" So {'are' if twins[1:] else 'is'} {listed(twins)}." if twins else ""
        yield f"The standard case {regrading.case}. {what}{by}: {sentence(regrading.reason)}{also}"


def _unconfirmed(review: Review) -> Iterator[str]:
    for ruleset in review.rulesets:
        if ids := [rule.id for rule in ruleset.rules if rule.unconfirmed]:
            yield (
                f"{ruleset.name}: {', '.join(ids)}. "
                "Attributed to a standard, but not checked against its text."
            )


def _changes(review: Review) -> Iterator[str]:
    for ruleset in review.rulesets:
        for change in ruleset.changes:
            if change.kind != "tightened":
                yield f"{change.rule} {change.kind} by {change.by}: {sentence(change.detail)}"


def comparison_text(comparison: Comparison, system: UnitSystem) -> str:
    """A formula's result beside the simulation's."""
    formula = comparison.formula
    shown = result_scale(formula, system)
    scope = spot(formula.where, comparison.case)
    gap = "" if comparison.gap is None else f" ({100 * comparison.gap:+.1f} %)"
    return (
        f"{formula.id}{f' ({scope})' if scope else ''}: {shown.text(formula.number)} against "
        f"{shown.text(comparison.simulated)} simulated{gap}. {sentence(comparison.note)}"
    ).rstrip()


def flagged(comparison: Comparison) -> bool:
    """Outside its range a formula is expected to differ."""
    return comparison.flagged and comparison.formula.valid


def _gaps(review: Review, system: UnitSystem) -> Iterator[str]:
    return (comparison_text(c, system) for c in review.results.comparisons if flagged(c))


def _out_of_range(review: Review) -> Iterator[str]:
    """One line for all the values of an id, with the first reason: a survey has thousands."""
    by_id: dict[str, list[tuple[str | None, str | None, str]]] = {}
    for batch, indices in review.results.batches():
        if not all(batch.valid):
            by_id.setdefault(batch.spec.id, []).extend(
                (batch.wheres[i], batch.case, batch.notes[i]) for i in indices if not batch.valid[i]
            )
    by_note: dict[tuple[str, str], list[str]] = {}
    for id, invalid in by_id.items():
        if invalid:
            wheres, cases, notes = zip(*invalid, strict=True)
            scope = "; ".join(filter(None, (listed(filter(None, n), 3) for n in (wheres, cases))))
            by_note.setdefault((scope, notes[0]), []).append(id)
    for (scope, note), ids in by_note.items():
        said = sentence(note) or "The method does not hold."
        yield f"{', '.join(ids)}{f' ({scope})' if scope else ''}: {said}"
