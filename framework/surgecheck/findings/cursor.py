"""Reading a design's inputs and results for one subject in one case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from surgecheck.design.design_model import Design
from surgecheck.results.result_store import Results
from surgecheck.rules.expressions.terms import Ambiguous, InputRead, ResultRead, Unknown
from surgecheck.rules.rule_model import Logic

Row: TypeAlias = Mapping[str, Any]
# Where the cursor stands: the row of a segment, a device, a gate and a pump, as the rule has them.
Stand: TypeAlias = dict[str, Row]

# One gate's share of these would understate what a common pipe carries.
_SUMMED = ("gate.flow", "unit.power")


class Cursor:
    """The point at which rules are evaluated. It moves, since a survey has many thousands."""

    def __init__(self, design: Design, results: Results) -> None:
        self._design, self._results = design, results
        self._rows = dict(design.si)
        self._rows["design"] = {
            **design.si["design"],
            "implausible_inputs": float(len(design.implausible)),
            "outlandish_inputs": float(len(results.outlandish)),
        }
        self._stand: Stand = {}
        self._gates = {gate["name"]: gate for gate in design.si["gates"]}
        self._several = len(self._gates) > 1
        self._case: str | None = None
        self._columns: dict[tuple[str, str | None], dict[str | None, float]] = {}

    def subjects(self, logic: Logic) -> Iterator[tuple[str | None, list[Stand]]]:
        """Each subject of a rule, with the points at which it is judged; the worst one counts.

        A device's segment is the one before it. A segment is judged with each gate whose water it
        carries, and a taper at both ends.
        """
        design, segments = self._design, self._design.si["segments"]
        if logic.subject == "segment":
            for segment in segments:
                yield segment["name"], self._stands(logic, segment, {})
        elif logic.subject == "device":
            for device in design.si["devices"]:
                if logic.device_types is None or device["type"] in logic.device_types:
                    segment = segments[design.position(device["after"])]
                    yield device["name"], self._stands(logic, segment, {"device": device})
        elif logic.subject == "pump":
            for pump in design.si["pumps"]:
                yield pump["name"], [{"pump": pump}]
        elif logic.by_gate:
            named = logic.subject == "gate" or "gate" not in design.si
            for name, gate in self._gates.items():
                yield name if named else None, [{"gate": gate}]
        else:
            yield None, [{}]

    def _stands(self, logic: Logic, segment: Row, device: Stand) -> list[Stand]:
        ends = [segment]
        if logic.both_ends and "end_diameter" in segment:
            end = {**segment, "diameter": segment["end_diameter"]}
            if "outside_diameter" in end:
                end["outside_diameter"] = end["diameter"] + 2 * end["thickness"]
            ends = [end] if device else [segment, end]
        if not logic.by_gate:
            return [{**device, "segment": end} for end in ends]
        gates = [self._gates[gate.name] for gate in self._design.gates_of(segment["name"])]
        return [{**device, "segment": end, "gate": gate} for end in ends for gate in gates]

    def move_to(self, stand: Stand) -> None:
        self._rows.update(stand)
        self._stand = stand
        if "gate" in stand:
            self._rows.pop("unit", None)
            self._rows.update({key: row for key, row in stand["gate"].items() if key == "unit"})

    def move_to_case(self, case: Mapping[str, Any]) -> str | None:
        self._rows["case"], self._case = case, case.get("name")
        return self._case

    def judgeable(self, read: ResultRead) -> dict[str | None, float]:
        key = read.name, self._case if read.per_case else None
        if key not in self._columns:
            self._columns[key] = self._results.judgeable(*key)
        return self._columns[key]

    def result(self, read: ResultRead) -> float:
        column, case = self.judgeable(read), self._case if read.per_case else None
        subject = "gate" if read.by_gate and self._several else read.subject
        where = self._stand[subject]["name"] if subject else None
        if where in column:
            return column[where]
        invalid = self._results.find(read.name, where, case)
        if invalid is None:
            raise Unknown(self._results.reason(read.name, where, case))
        raise Unknown(f"{read.name} is not valid: {invalid.note or 'its method does not hold'}")

    def input(self, read: InputRead) -> Any:
        try:
            value = self._rows[read.root]
            for key in read.keys:
                value = value[key]
        except (KeyError, TypeError):
            raise Unknown(self._lack(read)) from None
        segment = self._stand.get("segment", {}).get("name") if read.name in _SUMMED else None
        if segment and len(self._design.gates_of(segment)) > 1:
            cause = f"{read.name} is that of one gate, and {segment!r} serves several"
            raise Ambiguous(f"{cause}. Let the rule read a result of the segment instead.")
        return value

    def _lack(self, read: InputRead) -> str:
        """Names the first key on the way that is not set."""
        holder, path = self._rows, []
        for key in (read.root, *read.keys):
            path.append(key)
            if not isinstance(holder, Mapping) or key not in holder:
                break
            holder = holder[key]
        if read.by_gate and "gate" not in self._design.si:
            return f"The gate has no {'.'.join(path).removeprefix('gate.')}. Add it."
        if read.subject is None:
            return f"The design has no {'.'.join(path)}. Add it."
        return f"The {read.root} has no {'.'.join(path[1:])}. Add it."
