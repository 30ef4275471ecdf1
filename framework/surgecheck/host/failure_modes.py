"""Asking the plugins how a design can fail, to list what its review did not check."""

from __future__ import annotations

from dataclasses import replace

from surgecheck.faults import PLUGIN_FAILURES, all_of, failure
from surgecheck.findings.coverage import NotChecked, coverage
from surgecheck.host.plugin_loader import Plugins, call
from surgecheck.report.report_model import Review
from surgecheck.rules.rule_model import FailureMode


def with_not_checked(review: Review, plugins: Plugins) -> Review:
    """A hole can bar a pass. A plugin that cannot be asked stands on the list itself."""
    modes: list[FailureMode] = []
    silent = dict(plugins.absent)
    for plugin, hook in plugins.implementations("surgecheck_failure_modes").items():
        try:
            modes += all_of(call(hook, review), FailureMode)
        except PLUGIN_FAILURES as error:
            silent[plugin] = failure(plugin, error)
    unasked = (NotChecked(f"what the plugin {name} checks", why) for name, why in silent.items())
    assert review.design is not None
    aside = {f.case for f in review.findings if f.waiver and f.status == "not_applicable"}
    cases = [case for case in review.design.cases if case.name not in aside]
    waived = {case.condition for case in review.design.cases if case.name in aside} - {"normal"}
    excused = {*waived, *review.design.excused} - {case.condition for case in cases}
    matrix, gaps = coverage(modes, review.rulesets, review.findings, cases, excused)
    barring = [gap for gap in gaps if gap.bars]
    return replace(
        review,
        verdict="incomplete" if barring and review.verdict == "pass" else review.verdict,
        coverage=tuple(matrix),
        not_checked=(*barring, *unasked, *gaps[len(barring) :]),
        failures=tuple(dict.fromkeys((*review.failures, *silent.values()))),
    )
