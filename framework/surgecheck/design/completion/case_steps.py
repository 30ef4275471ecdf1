"""The steps of a sequence, and the strokes from which it starts."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from surgecheck.design.case_model import Step
from surgecheck.design.completion.case_records import RECORDS, read_history
from surgecheck.design.design_draft import Draft
from surgecheck.faults import did_you_mean
from surgecheck.units import Q, magnitude

# What each action can move, and the keys that it takes besides its time.
_KEYS = {
    "trip": ("gates", "pumps", "to", "over"),
    "close": ("gates", "pumps", "to", "over"),
    "open": ("gates", "pumps", "to", "over"),
    "runaway": ("gates", "pumps"),
    "follow": ("gates", *RECORDS),
    "shut": ("devices", "to", "over"),
    "fail": ("devices",),
}
_THINGS = ("gates", "pumps", "devices")
# A record may start this far from where its gate stands: the zero error of a logged servomotor.
_SAME_STROKE = 0.02


def names_of(draft: Draft, things: str) -> list[str]:
    if things == "gates":
        return [name for _, name, _ in draft.gates()]
    names = [item.get("name", "") for _, item in draft.items(things)]
    for path, name, gate in draft.gates() if things == "pumps" else ():
        unit = (draft.data if path == "gate" else gate).get("unit") or {}
        names += [name] * (unit.get("type") == "pump-turbine")
    return names


def named(draft: Draft, path: str, given: Any, things: str) -> tuple[str, ...]:
    """The gates, pumps or devices that a key names. Refuses those that the design lacks."""
    known = names_of(draft, things)
    names = dict.fromkeys([given] if isinstance(given, str) else filter(None, given))
    for name in (name for name in names if name not in known):
        fix = did_you_mean(name, known) or f"The design has no {things}."
        for other in (other for other in _THINGS if name in names_of(draft, other)):
            fix = f"It is among the {other}: name it under `{other}`, in a step."
        draft.refuse(path, f"no {things[:-1]} is named {name[:80]!r}", fix)
    return tuple(name for name in names if name in known)


def moved_by_default(draft: Draft) -> tuple[str, ...]:
    """Every gate that does not hold; where all hold, all."""
    moving = tuple(name for _, name, gate in draft.gates() if not gate.get("holds"))
    return moving or tuple(names_of(draft, "gates"))


def check_runaway(draft: Draft, path: str, gates: Iterable[str]) -> None:
    units = ["unit" if at == "gate" else f"{at}.unit" for at, n, _ in draft.gates() if n in gates]
    if units and not any(map(draft.given, units)):
        cause = "nothing can run away: no gate of this case has a unit"
        draft.refuse(path, cause, "Add the `unit`, with its `type`.")


def check_flow(draft: Draft, path: str, gates: tuple[str, ...]) -> None:
    if len(gates) > 1:
        cause = f"a record of flow is that of one gate, and {len(gates)} move in this case"
        draft.refuse(path, cause, "Name the one under `gates`, or give `opening`.")


def start_of(draft: Draft, path: str, case: dict[str, Any]) -> dict[str, float]:
    """The strokes that a case gives by name. One value stands for every gate that does not hold."""
    given = case.get("start", {})
    if not isinstance(given, dict):
        return dict.fromkeys(moved_by_default(draft) or names_of(draft, "pumps"), given)
    pumps = names_of(draft, "pumps")
    return {
        name: given[name]
        for key in given
        for name in named(draft, f"{path}.start.{key}", key, "pumps" if key in pumps else "gates")
    }


def read_steps(
    draft: Draft, path: str, case: dict[str, Any], start: dict[str, float]
) -> tuple[Step, ...]:
    if not draft.given(f"{path}.steps"):
        draft.refuse(path, "a sequence needs `steps`", "Add some, such as {at: 0 s, do: trip}.")
    if draft.given(f"{path}.gates"):
        draft.refuse(f"{path}.gates", "in a sequence each step names its gates", "Move it there.")
    reader = _Steps(draft, path, case, start)
    rows = [(f"{path}.steps.{n}", row) for n, row in enumerate(case.get("steps", ()))]
    if not all(row and "do" in row and None not in _times(row) for _, row in rows):
        return ()
    return tuple(reader.step(at, row) for at, row in rows)


def _times(row: dict[str, Any]) -> list[Any]:
    """The times that a step gives: one, two, or none."""
    at = row.get("at", "worst")
    return [] if at == "worst" else at if isinstance(at, list) else [at]


class _Steps:
    """Reads a case's steps in order, and follows the least and most stroke that each gate has."""

    def __init__(
        self, draft: Draft, path: str, case: dict[str, Any], start: dict[str, float]
    ) -> None:
        self._draft, self._path, self._case, self._start = draft, path, case, start
        self._earliest = 0.0
        opening = case.get("opening", 1.0)
        self._opening = (opening, opening) if isinstance(opening, float) else (0.0, 1.0)
        self._reach: dict[str, tuple[float, float]] = {}
        self._by_flow: set[str] = set()

    def step(self, path: str, row: dict[str, Any]) -> Step:
        draft, do = self._draft, row["do"]
        for key in (key for key in row if key not in ("at", "delay", "do", *_KEYS[do])):
            self._refuse_key(f"{path}.{key}", key, do)
        keys: dict[str, Any] = {
            things: named(draft, f"{path}.{things}", row[things], things)
            for things in _THINGS
            if things in row
        }
        if "gates" not in _KEYS[do] and not any(draft.given(f"{path}.{k}") for k in _THINGS):
            draft.refuse(
                path, f"this step does not say what is to {do}", "Name it under `devices`."
            )
        gates = keys.get(
            "gates", () if keys or "gates" not in _KEYS[do] else moved_by_default(draft)
        )
        keys |= {key: Q(row[key], "s") for key in ("delay", "over") if key in row}
        keys["at"] = self._time(path, row)
        if both := self._by_flow.intersection(gates):
            cause = f"{min(both)!r} follows a record of flow, and can take no other step"
            draft.refuse(path, cause, "Give the record as an `opening`, or add the step to it.")
        if do == "follow":
            keys |= self._follow(path, row, gates)
        elif do == "runaway":
            check_runaway(draft, f"{path}.do", gates)
            self._reach |= {gate: self._stroke(gate) for gate in gates}
        elif gates:
            self._move(path, row, gates)
        return Step(do=do, to=row.get("to"), **keys)

    def _refuse_key(self, path: str, key: str, do: str) -> None:
        cause, fix = f"`do: {do}` takes no `{key}`", "Remove it."
        if key == "devices":
            cause = f"a device has no law to {do} by"
            fix = "A guard valve can `shut`, and a bypass can `fail`."
        elif key in _THINGS:
            fix = "Gates `trip`, `close` or `open`. Give them a step of their own."
        self._draft.refuse(path, cause, fix)

    def _time(self, path: str, row: dict[str, Any]) -> Any:
        draft, times = self._draft, _times(row)
        earliest = times[0] if times else self._earliest + row.get("delay", 0.0)
        if times and "delay" in row:
            cause = "this step has both a time and a delay after the step before"
            draft.refuse(f"{path}.delay", cause, "Keep one of them.")
        if times and times[-1] < times[0]:
            cause = f"this range of time runs backwards, from {times[0]:g} s to {times[-1]:g} s"
            draft.refuse(f"{path}.at", cause, "Write the earlier time first.")
        elif earliest < self._earliest:
            cause = f"this step at {earliest:g} s follows one at {self._earliest:g} s"
            draft.refuse(f"{path}.at", cause, "List the steps in order of time, counted from 0 s.")
        if max([earliest, *times]) >= self._case.get("duration", math.inf):
            cause = f"the case ends at {self._case['duration']:g} s, before this step"
            draft.refuse(f"{path}.at", cause, "Lengthen its `duration`, or leave that out.")
        self._earliest = earliest
        if len(times) == 2:
            return Q(times[0], "s"), Q(times[1], "s")
        return Q(times[0], "s") if times else row.get("at")

    def _stroke(self, gate: str) -> tuple[float, float]:
        start = self._start.get(gate)
        return self._reach.get(gate, self._opening if start is None else (start, start))

    def _move(self, path: str, row: dict[str, Any], gates: tuple[str, ...]) -> None:
        """A step that moves nothing would pass every rule."""
        opens = row["do"] == "open"
        to = row.get("to", float(opens))
        nearest = {gate: self._stroke(gate)[not opens] for gate in gates}
        room = {gate: to - now if opens else now - to for gate, now in nearest.items()}
        worst = min(room, key=room.__getitem__)
        if max(room.values()) <= 0 or (room[worst] < 0 and "gates" in row):
            cause = (
                f"{worst!r} cannot {row['do']} to {100 * to:g} %: "
                f"it stands at {100 * nearest[worst]:g} %"
            )
            fix = "`to` is the stroke at the step's end. Give the one before it under `start`."
            self._draft.refuse(f"{path}.to" if "to" in row else f"{path}.do", cause, fix)
        for gate in gates:
            low, high = self._stroke(gate)
            self._reach[gate] = (low, max(high, to)) if opens else (min(low, to), high)

    def _follow(self, path: str, row: dict[str, Any], gates: tuple[str, ...]) -> dict[str, Any]:
        """The step's own record, or else its case's."""
        draft = self._draft
        own = any(draft.given(f"{path}.{key}") for key in RECORDS)
        at, owner = (path, row) if own else (self._path, self._case)
        key, history = read_history(draft, at, owner, self._case.get("duration", math.inf))
        if history is None:
            return {}
        if key == "flow":
            check_flow(draft, f"{at}.flow", gates)
            self._by_flow.update(gates)
            for gate in (gate for gate in gates if gate in self._reach or gate in self._start):
                cause = f"a record of flow gives all that {gate!r} does, from the start"
                draft.refuse(f"{at}.flow", cause, "Give it no `start` and no other step.")
            return {key: history}
        values = magnitude(history.values, "")
        for gate in gates:
            low, high = self._stroke(gate)
            placed = gate in self._reach or gate in self._start
            if placed and not low - _SAME_STROKE <= values[0] <= high + _SAME_STROKE:
                cause = f"the record starts at {100 * values[0]:g} %, where {gate!r} does not stand"
                draft.refuse(f"{at}.opening", cause, "Start it at the gate's stroke at that time.")
            self._reach[gate] = float(values.min()), float(values.max())
        return {key: history}
