"""Judging schedules of plates with few simulations, since the loads hardly follow the walls."""

from __future__ import annotations

import math
from collections.abc import Callable

from surgecheck.design.design_model import Design
from surgecheck.findings.finding_model import Finding
from surgecheck.report.report_model import Review, gravity
from surgecheck.studies.sizing import short_reviews
from surgecheck.studies.sizing.plate_search import Schedule, Trial, lightest, trimmed
from surgecheck.studies.sizing.short_reviews import broken, cases_of
from surgecheck.studies.sizing.wall_line import Line

_ROUNDS = 4
# The share by which a load may differ from the one carried over: at least, and for each share by
# which the walls have changed. A wave's speed goes with less than the root of the thickness.
_LEAST_DRIFT = 0.002
_DRIFT = 0.4


class Trials:
    """`loads` is the last review that simulated every case, and `schedule` its plates."""

    def __init__(self, line: Line, loads: Review, after_review: Callable[[], None]) -> None:
        self._line, self._study, self._after_review = line, line.study, after_review
        self._loads, self._schedule = loads, line.start
        self._full: dict[Schedule, Review] = {}
        self._suspects: set[str] = set()
        self._refusals: dict[Schedule, Finding] = {}

    def lightest(self, design: Design) -> Schedule:
        """Fit the walls to rough loads, then to exact ones; last, try what loads cannot tell."""
        line, schedule = self._line, self._line.start
        for _ in range(_ROUNDS):
            schedule = lightest(self._predicted, line.sizes, schedule, line.stoutness())
            settled = self._drift(schedule) < 0.02
            if settled or not self._take(schedule, rough_loads(line, schedule, design)):
                break
        for _ in range(_ROUNDS):
            trial = line.trial(self.review(schedule))
            if trial.passes:
                return trimmed(self._judged, line.sizes, schedule)
            refitted = lightest(self._predicted, line.sizes, schedule, line.stoutness())
            if refitted == schedule:
                break
            schedule = refitted
        return lightest(self._judged, line.sizes, schedule, also=line.start)

    def review(self, schedule: Schedule) -> Review:
        """In full."""
        if schedule not in self._full:
            review = self._study.review_tree(self._line.tree(schedule))
            self._full = {s: r for s, r in self._full.items() if r.verdict == "pass"}
            self._full = dict([*self._full.items()][-1:]) | {schedule: review}
            self._take(schedule, review)
            self._suspects = cases_of(self._refused(schedule, review)) or self._suspects
        return self._full[schedule]

    def setters(self, schedule: Schedule) -> list[Finding | None]:
        """For each wall, a finding that forbids the next thinner plate, where one is known."""
        thinner = self._estimate(tuple(max(plate - 1, 0) for plate in schedule))
        of_line = [f for f in broken(thinner) if f.where not in self._line.names]
        found: list[Finding | None] = []
        for wall, faults in enumerate(self._line.faults(thinner)):
            alone = (*schedule[:wall], schedule[wall] - 1, *schedule[wall + 1 :])
            other = self._refusals.get(alone) or min(of_line, key=gravity, default=None)
            found.append(min(faults, key=gravity, default=other) if schedule[wall] else None)
        return found

    def _take(self, schedule: Schedule, review: Review) -> bool:
        self._after_review()
        if review.design is not None:
            self._loads, self._schedule = review, schedule
        return review.design is not None

    def _estimate(self, schedule: Schedule) -> Review:
        return short_reviews.under_loads(self._study, self._line.tree(schedule), self._loads)

    def _predicted(self, schedule: Schedule) -> Trial:
        """Whether all would hold that plates can mend under the loads at hand."""
        estimate = self._estimate(schedule)
        holds = self._line.trial(estimate).holds
        return Trial(all(holds) and all(finding.case for finding in broken(estimate)), holds)

    def _judged(self, schedule: Schedule) -> Trial:
        """It passes only by a full review, and fails by the cheapest that is sure."""
        line = self._line
        if schedule not in self._full:
            estimate, most = self._estimate(schedule), 1 + self._drift(schedule)
            faults = [finding for each in line.faults(estimate) for finding in each]
            sure = [f for f in (*faults, *broken(estimate)) if not f.case]
            sure += [f for f in faults if (f.utilisation or 0) > most]
            if sure:
                self._refusals[schedule] = min(sure, key=gravity)
            past = line.past_table(estimate)
            unjudged = any(f.status == "unknown" and f.where in past for f in estimate.findings)
            if sure or unjudged or estimate.errors:
                return line.trial(estimate)
            if suspects := cases_of(faults) | self._suspects:
                part = short_reviews.in_cases(self._study, line.tree(schedule), suspects)
                self._after_review()
                if self._refused(schedule, part) or not all(line.trial(part).holds):
                    return line.trial(part)
        return line.trial(self.review(schedule))

    def _refused(self, schedule: Schedule, review: Review) -> list[Finding]:
        """The gravest broken finding, if there is one."""
        gravest = sorted(broken(review), key=gravity)[:1]
        if gravest:
            self._refusals[schedule] = gravest[0]
        return gravest

    def _drift(self, schedule: Schedule) -> float:
        line = self._line
        changes = (
            segment["length"] * abs(math.log(choices[new] / choices[old]))
            for segment, choices, new, old in zip(
                line.sized, line.sizes, schedule, self._schedule, strict=True
            )
        )
        return _LEAST_DRIFT + _DRIFT * float(sum(changes) / sum(s["length"] for s in line.sized))


def rough_loads(line: Line, schedule: Schedule, design: Design) -> Review:
    """On a rough grid, or in full where that leaves a wall unjudged."""
    tree = line.tree(schedule)
    review = short_reviews.on_rough_grid(line.study, tree, design)
    unjudged = any(f.status == "unknown" and f.case for each in line.faults(review) for f in each)
    return line.study.review_tree(tree) if unjudged or review.errors else review
