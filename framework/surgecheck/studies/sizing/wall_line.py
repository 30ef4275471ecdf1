"""A design as a function of its plates, and what a review says of each wall."""

from __future__ import annotations

import bisect
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from surgecheck.design.keys.overrides import override
from surgecheck.documents.located_values import Keys, Rows, Scalar
from surgecheck.documents.schema_reader import item_name
from surgecheck.faults import Fault, InputError, Place
from surgecheck.findings.finding_model import Finding
from surgecheck.report.report_model import Review
from surgecheck.rules.rule_model import Rule
from surgecheck.studies.sizing.plate_search import Schedule, Trial
from surgecheck.studies.sizing.plates import Plate
from surgecheck.studies.study import Study

# A rule is on the wall if it reads one of these, or a result that does, or if the rating is
# its limit.
_WALL_INPUTS = {"segment.thickness", "segment.corrosion_allowance"}
PLACE = Place("--walls")


def names_read(rule: Rule) -> set[str]:
    """The results and inputs in a rule's value, limits and parameters."""
    texts = (rule.value, rule.min, rule.max, *(text for _, text in rule.parameters))
    return set(re.findall(r"\w+(?:\.\w+)+", " ".join(filter(None, texts))))


def on_wall(study: Study, rule: Rule) -> bool:
    names, results = names_read(rule), study.host.vocabulary.results
    used = {use for name in names if name in results for use in results[name].uses}
    limits = (read.name for key in ("min", "max") for read in rule.logic.reads.get(key, ()))
    return bool((names | used) & _WALL_INPUTS) or "segment.pressure_rating" in limits


def strong(segment: Mapping[str, Any]) -> bool:
    return bool(segment["material"].keys() & {"yield_strength", "tensile_strength"})


def bores(segment: Mapping[str, Any]) -> tuple[float, float]:
    return segment["diameter"], segment.get("end_diameter", segment["diameter"])


def walled(root: Keys, plates: Mapping[str, Plate]) -> Keys:
    """An expanded document, with these plates in the segments that they are named for."""
    rows = root.items["segments"]
    assert isinstance(rows, Rows)
    items = []
    for given in rows.items:
        assert isinstance(given, Keys)
        row, plate = given, plates.get(item_name(given) or "")
        for key, text in plate.settings.items() if plate else ():
            row = _with(row, key, text)
        items.append(row)
    return replace(root, items=root.items | {"segments": replace(rows, items=tuple(items))})


def _with(segment: Keys, key: str, text: str) -> Keys:
    """A material that is given by its name alone stays so."""
    if key == "material.name" and isinstance(segment.items.get("material"), Scalar):
        key = "material"
    if "." in key:
        return override(segment, key, text)
    return replace(segment, items=segment.items | {key: Scalar(text, PLACE)})


class Line:
    """With `thicken`, no wall gets thinner than it is, and so its waivers stand.

    A rated pipe takes its own class or one of its higher `classes`, in place of a plate.
    """

    def __init__(
        self,
        study: Study,
        sized: list[dict[str, Any]],
        plates: Sequence[Plate],
        classes: Mapping[str, Sequence[Plate]],
        thicken: bool,
    ) -> None:
        self.study, self.sized = study, sized
        self.names: list[str] = [segment["name"] for segment in sized]
        self.plates = [
            [Plate(s.get("thickness", math.nan), "", (), s["pressure_rating"]), *classes[s["name"]]]
            if s["name"] in classes
            else _fitting(s, plates, thicken)
            for s in sized
        ]
        self.sizes = [[plate.size for plate in choices] for choices in self.plates]
        self.start: Schedule = tuple(map(_starting_plate, sized, self.plates))
        # A waiver was given for the wall as it was, and is no licence to thin it.
        self._holding = {"pass", "waived"} if thicken else {"pass"}
        self._root = study.expanded()
        self._rules = {
            (ruleset.name, rule.id)
            for ruleset in study.rulesets
            for rule in ruleset.rules
            if (study.strict or rule.severity == "error") and on_wall(study, rule)
        }

    def stoutness(self) -> list[list[float]]:
        """Of every plate of every wall: what corrosion leaves of it, over the bore."""
        return [
            [
                math.inf if p.rating else (p.thickness - s["corrosion_allowance"]) / max(bores(s))
                for p in choices
            ]
            for s, choices in zip(self.sized, self.plates, strict=True)
        ]

    def tree(self, schedule: Schedule) -> Keys:
        chosen = zip(self.names, self.plates, schedule, strict=True)
        return walled(self._root, {name: choices[plate] for name, choices, plate in chosen})

    def findings(self, review: Review) -> dict[str | None, list[Finding]]:
        """Those of the rules on the wall, by segment."""
        found: dict[str | None, list[Finding]] = {}
        for finding in review.findings:
            counts = (finding.ruleset, finding.rule) in self._rules
            if counts and finding.status != "not_applicable":
                found.setdefault(finding.where, []).append(finding)
        return found

    def faults(self, review: Review) -> list[list[Finding]]:
        """For each wall, the findings that ask for a thicker one."""
        findings, past = self.findings(review), self.past_table(review)
        return [
            [
                finding
                for finding in findings.get(name, ())
                if finding.status not in self._holding
                and not (finding.status == "unknown" and name in past)
            ]
            for name in self.names
        ]

    def past_table(self, review: Review) -> set[str]:
        """The walls whose plate has no strength on record, for which a thicker one is no cure."""
        segments = review.design.si["segments"] if review.design else ()
        names = {s["name"] for s in self.sized if "pressure_rating" not in s}
        return {s["name"] for s in segments if s["name"] in names and not strong(s)}

    def trial(self, review: Review) -> Trial:
        holds = tuple(review.design is not None and not each for each in self.faults(review))
        return Trial(review.verdict == "pass" and all(holds), holds)


def _fitting(segment: Mapping[str, Any], plates: Sequence[Plate], thicken: bool) -> list[Plate]:
    """The plates that outlast the corrosion and leave a bore of twice their thickness."""
    thickest = segment.get("outside_diameter", 2 * min(bores(segment))) / 4
    fitting = [p for p in plates if segment["corrosion_allowance"] < p.thickness <= thickest]
    if thicken and (own := segment.get("thickness")):
        return [Plate(own, ""), *(plate for plate in fitting if plate.thickness > own + 1e-9)]
    if not fitting:
        cause = f"none of the plates can be the wall of {segment['name']!r}"
        fix = "Offer one thicker than its corrosion allowance and thinner than its radius."
        raise InputError(Fault(cause, fix, Place("--plates")))
    return fitting


def _starting_plate(segment: Mapping[str, Any], plates: Sequence[Plate]) -> int:
    """The one that it has, or else a hundredth of its bore, which is a usual wall."""
    if not plates[0].text:
        return 0
    thicknesses = [plate.thickness for plate in plates]
    wanted = segment.get("thickness", segment["diameter"] / 100)
    return min(bisect.bisect_left(thicknesses, wanted - 1e-9), len(thicknesses) - 1)
