"""SARIF 2.1.0: each open finding, at the line of the design that it concerns.

GitHub opens an alert for every result, even a suppressed one. So a waived finding is a
notification, and no result has `suppressions`, which 3.27.23 wants on all results or on none.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from urllib.parse import quote

from surgecheck.design.design_model import Design
from surgecheck.faults import Place
from surgecheck.files.text_files import printable
from surgecheck.findings.finding_model import Finding
from surgecheck.report import wording
from surgecheck.report.caveats import caveats
from surgecheck.report.cure_notes import cure_lines
from surgecheck.report.highlights import NOT_CHECKED, not_checked_lines
from surgecheck.report.overview import overview
from surgecheck.report.report_data import JsonObject
from surgecheck.report.report_model import Report, Review, UnitSystem, gravity
from surgecheck.rules.rule_model import Rule

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_MOST_RESULTS = 5000  # GitHub shows no more of a run, and refuses one with over 25,000.
_REFUSED, _INCOMPLETE = "surgecheck/refused", "surgecheck/incomplete"
_OWN_RULES = {
    _REFUSED: (
        "The design could not be read, so it was not reviewed",
        "Correct the input as the message says, and review the design again.",
    ),
    _INCOMPLETE: (
        "No rule was judged",
        "Choose a ruleset that applies to the design, or add the inputs that its rules need.",
    ),
}


def render(report: Report) -> str:
    rules: dict[str, list[Rule]] = {}
    results: list[JsonObject] = []
    for review in report.reviews:
        # Named within its own review, a rule keeps its id whichever designs join the run.
        ids = wording.rule_labels((f.ruleset, f.rule) for f in review.by_rule)
        for finding in review.by_rule:
            rules.setdefault(ids[finding.ruleset, finding.rule], []).append(finding.definition)
        results += _results(review, ids, report.units)
    if not report.reviews:
        results.append({"ruleId": _INCOMPLETE, "level": "error", "message": _message("No design.")})
    notifications = [note for review in report.reviews for note in _notes(review, report.units)]
    notifications += [_waived(r) for r in results if r["level"] == "note"][:_MOST_RESULTS]
    results = [r for level in ("error", "warning") for r in results if r["level"] == level]
    if len(results) > _MOST_RESULTS:
        text = f"{len(results) - _MOST_RESULTS} more results are left out: see the JSON report."
        notifications.append({"level": "warning", "message": _message(text)})
    used = {result["ruleId"] for result in results}
    descriptors = [_shared_descriptor(id, named) for id, named in rules.items()]
    descriptors += [_described(id, *texts) for id, texts in _OWN_RULES.items() if id in used]
    run = {
        "properties": {
            "verdict": report.verdict,
            "designs": [overview(review)._asdict() for review in report.reviews],
        },
        "tool": {
            "driver": {"name": "surgecheck", "version": report.version, "rules": descriptors},
            "extensions": [{"name": n, "version": v} for n, v in sorted(report.plugins.items())],
        },
        "invocations": [
            {
                "executionSuccessful": all(r.verdict != "error" for r in report.reviews),
                "exitCode": report.exit_code,
                "toolExecutionNotifications": notifications,
            }
        ],
        "results": results[:_MOST_RESULTS],
    }
    log = {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}
    return json.dumps(log, indent=1, allow_nan=False) + "\n"


def _message(*sentences: str) -> JsonObject:
    """Plain text, in which SARIF reads `{0}` as a placeholder and `[a](b)` as a link."""
    text = printable(" ".join(filter(None, sentences))).replace("{", "{{").replace("}", "}}")
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text}


def _described(id: str, title: str, advice: str, basis: str = "") -> JsonObject:
    """All that GitHub requires of a rule. None of it may be empty."""
    return {
        "id": id,
        "shortDescription": _message(title),
        "fullDescription": _message(wording.sentence(title), basis),
        "help": _message(wording.sentence(advice or title), basis),
    }


def _shared_descriptor(id: str, rules: Iterable[Rule]) -> JsonObject:
    """Designs may give one id different rules. Only what holds for them all is said of it."""
    first, *others = (_descriptor(id, rule) for rule in rules)
    agreed = {key: part for key, part in first.items() if all(o[key] == part for o in others)}
    advice = "This rule differs between the designs. Each result gives its own advice and basis."
    return _described(id, id, advice) | agreed


def _descriptor(id: str, rule: Rule) -> JsonObject:
    return {
        **_described(id, rule.title or rule.id, rule.advice, wording.basis_sentence(rule)),
        "defaultConfiguration": {"level": rule.severity},
        "properties": {"basis": rule.basis, "unconfirmed": rule.unconfirmed},
    }


def _results(
    review: Review, ids: Mapping[tuple[str, str], str], system: UnitSystem
) -> Iterator[JsonObject]:
    """One result for a rule's findings of one status at one place, since they share a line."""
    for fault in review.errors:
        text = _message(wording.sentence(fault.cause), fault.fix)
        yield _result(_REFUSED, "error", text, fault.place or Place(review.file))
    if wording.unexplained(review) and not review.errors:
        text = _message(wording.verdict_line(review))
        yield _result(_INCOMPLETE, "error", text, Place(review.file))
    groups: dict[tuple[str, str, str | None], list[Finding]] = {}
    for finding in sorted(filter(wording.needs_attention, review.findings), key=gravity):
        key = (ids[finding.ruleset, finding.rule], finding.status, finding.where)
        groups.setdefault(key, []).append(finding)
    for (id, _, _), (first, *others) in groups.items():
        yield _finding(review, id, first, wording.listed(str(f.case) for f in others), system)


def _finding(
    review: Review, id: str, finding: Finding, cases: str, system: UnitSystem
) -> JsonObject:
    text = _message(
        f"{wording.STATUS_LABELS[finding.status]} {id} in {wording.sentence(review.name)}",
        wording.title_sentence(finding.definition),
        wording.sentence(wording.finding_text(finding, system)),
        f"Also in {cases}." if cases else "",
        *wording.rule_notes(finding),
    )
    waived = finding.status == "waived"
    level = "error" if wording.blocks(review, finding) else "note" if waived else "warning"
    place = _place(review.design, finding) if review.design else Place(review.file)
    result = _result(id, level, text, place)
    result["properties"] = {
        key: getattr(finding, key) for key in ("status", "ruleset", "where", "case", "utilisation")
    }
    return result


def _waived(result: JsonObject) -> JsonObject:
    """A waived finding's result, as a notification."""
    kept = {key: part for key, part in result.items() if key != "ruleId"}
    return {"associatedRule": {"id": result["ruleId"]}, **kept}


def _place(design: Design, finding: Finding) -> Place:
    """Where the finding's segment, gate, device or case is written; else the gate, which acts."""
    paths = [
        f"{key}.{finding.where}"
        for key in ("segments", "gates", "pumps", "devices")
        if finding.where
    ]
    if finding.where and finding.definition.logic.subject is None:
        # An input's path. A value from a table has its row's place.
        paths += [finding.where, *(f"segments.{name}" for name in [finding.holder] if name)]
    if finding.case:
        paths.append(f"cases.{finding.case}")
    return design.place(
        next((p for p in paths if p in design.places), (design.gates + design.pumps)[0].path)
    )


def _result(id: str, level: str, message: JsonObject, place: Place) -> JsonObject:
    return {"ruleId": id, "level": level, "message": message, "locations": [_location(place)]}


def _location(place: Place) -> JsonObject:
    # No column: in a table it counts cells, and an annotation covers whole lines anyway.
    region = {"startLine": place.line or 1}
    return {"physicalLocation": {"artifactLocation": {"uri": _uri(place.file)}, "region": region}}


def _uri(file: str) -> str:
    """Relative to the working folder, which in CI is the checkout; absolute outside it."""
    path = Path(os.path.normpath(Path(file).absolute()))
    if path.is_relative_to(Path.cwd()):
        return quote(os.fsencode(path.relative_to(Path.cwd()).as_posix()))
    return path.as_uri()


def _notes(review: Review, system: UnitSystem) -> Iterator[JsonObject]:
    locations = [_location(Place(review.file))]
    verdict = _message(wording.sentence(review.name), wording.verdict_line(review))
    yield {"level": "note", "message": verdict, "locations": locations}
    for line in cure_lines(review):
        yield {"level": "note", "message": _message(line), "locations": locations}
    for line in not_checked_lines(review):
        message = _message(f"{NOT_CHECKED}: {line}")
        yield {"level": "note", "message": message, "locations": locations}
    for section in caveats(review, system):
        for line in section.lines:
            message = _message(f"{section.title}: {line}")
            yield {"level": "warning", "message": message, "locations": locations}
