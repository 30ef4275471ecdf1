"""The plugins' part in loading a design: defaults, faults and standard load cases.

A plugin that raises here is noted in `failed`, and all its results are then withheld.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from surgecheck.design.case_model import LoadCase
from surgecheck.design.completion.gates_and_units import check_characteristic
from surgecheck.design.design_draft import Draft
from surgecheck.design.design_model import Default, Design
from surgecheck.design.keys.design_schema import own_keys
from surgecheck.design.loading import plugin_cases
from surgecheck.design.loading.catalogue import Catalogue
from surgecheck.design.loading.design_assembly import quantities
from surgecheck.design.one_line_guard import setback
from surgecheck.faults import PLUGIN_FAILURES, Fault, InputError, all_of
from surgecheck.units import magnitude

T = TypeVar("T")

_DEFAULTED = ("site", "water")


class Contributions:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._failed: dict[str, str] = {}

    def _ask(self, plugin: str, ask: Callable[[], Iterable[T]]) -> list[T] | None:
        try:
            return list(ask())
        except InputError:
            raise
        except PLUGIN_FAILURES as error:
            self._failed.setdefault(plugin, setback(plugin, error))
            return None

    def fill_defaults(self, draft: Draft) -> None:
        sections = self._catalogue.schema["properties"]
        inputs = {k: quantities(draft.data[k], sections[k]) for k in (*_DEFAULTED, "reservoir")}

        gates = {path: gate for path, _, gate in draft.gates()}
        short = {"unit": draft.data["unit"]} if "unit" in draft.data else {}
        schema = sections["gates"]["items"]
        inputs["gates"] = {path: quantities(gate | short, schema) for path, gate in gates.items()}
        owners = {**{name: draft.section(name) for name in _DEFAULTED}, **gates}

        def in_si(supply: Callable[[Any], Iterable[Default]]) -> Iterable[tuple[Default, Any]]:
            for default in supply(inputs):
                owner, _, key = default.path.rpartition(".")
                if owner in gates and key == "characteristic":
                    yield default, _stroke_curve(default.path, default.value)
                elif owner in gates and key == "other_characteristics":
                    yield default, [_stroke_curve(default.path, rows) for rows in default.value]
                elif owner in _DEFAULTED:
                    unit = self._catalogue.units[default.path]
                    yield default, float(magnitude(default.value, unit))
                else:
                    raise ValueError(f"{default.path} is no key of site or water, and no curve")

        for plugin, supply in self._catalogue.defaults.items():
            for default, value in self._ask(plugin, functools.partial(in_si, supply)) or ():
                owner = owners[default.path.rpartition(".")[0]]
                draft.assume(owner, default.path, value, default.reason)
        for name in _DEFAULTED:
            if lacking := [key for key in own_keys(name) if key not in draft.data[name]]:
                cause = f"no plugin supplies {', '.join(f'{name}.{key}' for key in lacking)}"
                fix = " ".join([*self._failed.values(), "Give them, or see `surgecheck plugins`."])
                draft.refuse(name, cause, fix)

    def faults(self, design: Design) -> list[Fault]:
        catalogue, asks = self._catalogue, []
        for plugin, find in catalogue.faults.items():
            asks.append((plugin, functools.partial(find, design)))
        for device in design.devices:
            if check := catalogue.device_types[device.type].faults:
                asks.append(
                    (catalogue.owners[device.type], functools.partial(check, design, device))
                )
        faults: list[Fault] = []
        for plugin, ask in asks:
            try:
                faults += self._ask(plugin, functools.partial(_faults, ask)) or ()
            except InputError as error:
                faults += error.faults
        return faults

    def with_standard_cases(self, design: Design) -> Design:
        """The design with the plugins' cases before its own, and with their failures."""
        cases: dict[str, tuple[str, LoadCase]] = {}
        missing = []
        for plugin, supply in self._catalogue.load_cases.items() if design.standard_cases else ():
            supplied = self._ask(plugin, functools.partial(self._standard, supply, design))
            if supplied is None:
                missing.append(f"Some load cases are missing. {self._failed[plugin]}")
            for case in supplied or ():
                if case.name in cases:
                    cause = f"the plugins {cases[case.name][0]!r} and {plugin!r} both add the case"
                    raise InputError(Fault(f"{cause} {case.name!r}", "Disable one of the two."))
                cases[case.name] = (plugin, case)
        if taken := [case.name for case in design.cases if case.name in cases]:
            cause, fix = (
                "a standard case has this name",
                "Rename it, or set `standard_cases: false`.",
            )
            raise InputError(*(design.fault(f"cases.{name}.name", cause, fix) for name in taken))
        design = replace(design, failed=self._failed, missing_cases=" ".join(missing))
        standard = plugin_cases.with_low_intakes(design, [case for _, case in cases.values()])
        standard, design = plugin_cases.regraded(design, standard)
        missing += plugin_cases.untripped(design, [*standard, *design.cases])
        return replace(
            design,
            missing_cases=" ".join(missing),
            cases=(*standard, *design.cases),
            si={**design.si, "cases": [*map(plugin_cases.plain, standard), *design.si["cases"]]},
        )

    def _standard(
        self, supply: Callable[[Design], Iterable[LoadCase]], design: Design
    ) -> Iterator[LoadCase]:
        events = self._catalogue.events
        for case in all_of(supply(design) or (), LoadCase):
            case = plugin_cases.sound(design, replace(case, standard=True), events)
            _, event = events.get(case.event, ("", None))
            yield plugin_cases.with_steps(design, case, event) if event else case

    def with_own_steps(self, design: Design) -> Design:
        """The design with the steps of its cases whose events plugins add."""
        cases = list(design.cases)
        for index, case in enumerate(cases):
            if case.event not in self._catalogue.events:
                continue
            plugin, event = self._catalogue.events[case.event]
            try:
                cases[index] = plugin_cases.with_steps(design, case, event)
            except InputError:
                raise
            except PLUGIN_FAILURES as error:
                self._failed.setdefault(plugin, setback(plugin, error))
        return replace(design, cases=tuple(cases))


def _stroke_curve(path: str, given: Any) -> list[list[float]]:
    rows, trial = [[float(stroke), float(area)] for stroke, area in given], Draft({})
    check_characteristic(trial, path, rows)
    if trial.faults or not rows or not all(math.isfinite(sum(row)) for row in rows):
        raise ValueError(f"{path} does not rise from [0, 0] to [1, 1]")
    return rows


def _faults(ask: Callable[[], Iterable[Fault] | None]) -> list[Fault]:
    return all_of(ask() or (), Fault)
