"""JUnit XML: a suite for each design and a test for each rule. Only a passing design is green.

GitLab shows the text of a test's failure, error or skip, but no `message` and nothing of a suite.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from surgecheck.files.text_files import printable
from surgecheck.findings.finding_model import Finding
from surgecheck.report import wording
from surgecheck.report.caveats import caveats
from surgecheck.report.cure_notes import cure_lines
from surgecheck.report.highlights import NOT_CHECKED, not_checked_lines
from surgecheck.report.report_model import Report, Review, UnitSystem, gravity

_MOST_FINDINGS = 100
_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def render(report: Report) -> str:
    root = Element("testsuites", name="surgecheck")
    classes = _classes(report.reviews)
    if len(report.reviews) != 1:
        root.append(_verdicts(report, classes))
    root.extend(_suite(r, name, report) for r, name in zip(report.reviews, classes, strict=True))
    for element in (*root, root):
        element.set("tests", str(len(element.findall(".//testcase"))))
        for attribute, tag in _COUNTS.items():
            element.set(attribute, str(len(element.findall(f".//testcase/{tag}"))))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _add(parent: Element, tag: str, lines: Iterable[str] = (), **attributes: str) -> Element:
    element = SubElement(parent, tag, {key: printable(text) for key, text in attributes.items()})
    element.text = "\n".join(map(printable, lines)) or None
    return element


def _classes(reviews: Iterable[Review]) -> list[str]:
    """Each design's `classname`: "plant/rev.2.yaml" gives "plant.rev_2".

    Jenkins takes what follows the last dot for the class. GitLab drops a test whose names it has
    seen, so no two designs share one.
    """
    names: dict[str, None] = {}
    for review in reviews:
        parts = re.split(r"[/\\]", re.sub(r"(?i)\.(ya?ml|json)$", "", review.file))
        name = plain = ".".join(p.replace(".", "_") for p in parts if p.strip(".")) or "design"
        number = 1
        while name in names:
            number += 1
            name = f"{plain} ({number})"
        names[name] = None
    return list(names)


def _verdicts(report: Report, classes: Iterable[str]) -> Element:
    suite = Element("testsuite", name="Verdicts")
    for review, classname in zip(report.reviews, classes, strict=True):
        _add_verdict(suite, review, classname)
    if not report.reviews:
        case = _add(suite, "testcase", classname="surgecheck", name="verdict")
        message = wording.overall_sentence(report)
        _add(case, "error", [message], message=message)
    return suite


def _add_verdict(suite: Element, review: Review, classname: str) -> None:
    name = f"{review.name}: verdict"
    case = _add(suite, "testcase", classname=classname, name=name, file=review.file)
    if review.verdict != "pass":
        tag = "failure" if review.verdict == "fail" else "error"
        message = wording.verdict_line(review)
        _add(case, tag, [message, *map(str, review.errors)], message=message, type=review.verdict)


def _suite(review: Review, classname: str, report: Report) -> Element:
    suite = Element("testsuite", name=printable(review.name or review.file))
    properties = _add(suite, "properties")
    facts = {"file": review.file, "sha256": review.sha256, "verdict": review.verdict}
    for name, value in (*facts.items(), ("tool", wording.tool_text(report))):
        _add(properties, "property", name=name, value=value)
    for first, findings in wording.findings_by_rule(review):
        name = f"{first.ruleset}/{first.rule}"
        case = _add(suite, "testcase", classname=classname, name=name, file=review.file)
        _add_outcome(case, review, findings, report.units)
    if cures := cure_lines(review):  # GitLab shows only a test's own text.
        for failure in suite.findall("testcase/failure")[:1]:
            failure.text = "\n".join((failure.text or "", *map(printable, cures)))
    if wording.unexplained(review):
        _add_verdict(suite, review, classname)
    noted = list(_caveats(review, report.units))
    if noted:
        case = _add(suite, "testcase", classname=classname, name="caveats", file=review.file)
        _add(case, "skipped", noted)  # Given a `message`, Jenkins would show that alone.
    left_out = (f"{NOT_CHECKED}: {line}" for line in not_checked_lines(review))
    _add(
        suite, "system-out", [wording.verdict_line(review), *cure_lines(review), *noted, *left_out]
    )
    return suite


def _add_outcome(
    case: Element, review: Review, findings: Sequence[Finding], system: UnitSystem
) -> None:
    """What is neither a pass nor bars one is skipped, so that it is not counted as green."""
    blocking = [finding for finding in findings if wording.blocks(review, finding)]
    first = min(blocking or findings, key=gravity)
    noted = sorted((f for f in findings if wording.needs_attention(f)), key=gravity) or [first]
    listed = wording.shortened([_line(finding, system) for finding in noted], _MOST_FINDINGS)
    said = (wording.title_sentence(first.definition), *listed, *wording.rule_notes(first))
    lines = list(filter(None, said))
    message = _line(first, system)
    if blocking:
        tag = "error" if first.status == "unknown" else "failure"
        _add(case, tag, lines, message=message, type=first.status)
        return
    if first.status != "pass":
        waiver = f". {wording.waiver_text(first.waiver)}" if first.waiver else ""
        _add(case, "skipped", lines, message=message + waiver)
    _add(case, "system-out", lines)


def _line(finding: Finding, system: UnitSystem) -> str:
    return (
        f"{wording.STATUS_LABELS[finding.status]} {wording.finding_text(finding, system)}".strip()
    )


def _caveats(review: Review, system: UnitSystem) -> Iterator[str]:
    for section in caveats(review, system):
        yield f"{section.title}:"
        yield from (f"- {line}" for line in section.lines)
