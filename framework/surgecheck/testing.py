"""For the tests of plugins: a design to start from, a comparison, and checks of conformance."""

from __future__ import annotations

import copy
import dataclasses
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from surgecheck.api import load_design
from surgecheck.calculations.declarations import ResultSpec
from surgecheck.calculations.ledger import NOT_FINITE, Result
from surgecheck.design.components import Component
from surgecheck.design.design_model import Design
from surgecheck.faults import InputError, did_you_mean
from surgecheck.findings.rule_examples import run_example
from surgecheck.host.host import DesignSource, Host
from surgecheck.report.report_model import Review
from surgecheck.units import Q, is_quantity, magnitude, si_unit

if TYPE_CHECKING:
    from surgecheck.units import Quantity

__all__ = ["assert_close", "assert_component", "assert_conforms", "build_design"]

_US_UNITS = {"m": "ft", "kg": "lb", "Pa": "psi", "N": "lbf", "W": "hp", "K": "degR"}
# A change of units moves the last bits of every input, and no more.
_SAME = 1e-6
_SHOWN = 10
# A component is swung once in so many steps, and then in twice and four times as many.
_STEPS = 200
# The share by which its slope or its count of water may be off, and a change that counts as none.
_ROUGHLY, _SETTLED = 0.01, 1e-3


def build_design(
    changes: Mapping[str, Any] | None = None, *, host: Host | None = None, **keys: Any
) -> Design:
    """A level steel pipe named `pipe`: 1000 m by 1 m, no friction, 2 m/s, 1000 m/s, 300 m of head.

    It closes in 10 s. `keys` replace whole sections (`gates` the gate), and `changes` single
    values by path.

    >>> build_design({"gate.closing_time": "4 s"}).gate.closing_time
    <Quantity(4.0, 'second')>
    """
    pipe = {
        "name": "pipe",
        "length": "1000 m",
        "diameter": "1 m",
        "end_elevation": "0 m",
        "material": "S355",
        "thickness": "14 mm",
        "friction_factor": 0,
        "wave_speed": "1000 m/s",
    }
    design = {
        "name": "Test line",
        "water": {"density": "1000 kg/m^3"},
        "reservoir": {"level": "300 m"},
        "intake": {"elevation": "0 m"},
        "segments": [pipe],
        "gate": {"flow": Q(math.pi / 2, "m^3/s"), "closing_time": "10 s"},
    }
    if "gates" in keys:
        del design["gate"]
    return load_design(design | keys, overrides=changes, host=host)


def assert_close(
    actual: Quantity | float,
    expected: Quantity | str | float,
    *,
    rel: float = 1e-6,
    within: Quantity | str | None = None,
) -> None:
    """Fail unless two quantities agree to the fraction `rel`, or `within` a difference if given.

    >>> assert_close(Q("1 ft"), "0.305 m", within="1 mm")
    """
    __tracebackhide__ = True
    wanted = expected if is_quantity(expected) else Q(expected)
    assert not isinstance(wanted, str | float)
    unit = si_unit(wanted.units)
    try:
        got = float(magnitude(actual, unit))
    except TypeError:
        raise AssertionError(f"{actual} has not the dimension of {wanted}") from None
    target = float(magnitude(wanted, unit))
    allowed = rel * abs(target)
    if within is not None:
        margin = Q(within) if isinstance(within, str) else within
        allowed = float(magnitude(margin, unit) - magnitude(Q(0, str(margin.units)), unit))
    if not abs(got - target) <= allowed:
        raise AssertionError(f"{got:.9g} {unit} is not {target:.9g} ± {allowed:.3g} {unit}")


def assert_conforms(
    plugin: str, designs: Iterable[Design | DesignSource] = (), *, host: Host | None = None
) -> None:
    """Fail unless the plugin of this name keeps the host's terms on the designs.

    It loads, and its rulesets' examples hold. Its results have their declared dimensions, are
    finite and repeat exactly. They are the same when the design's quantities come in US units.
    Between them the designs, by default `build_design()`, must bring out every result.
    """
    __tracebackhide__ = True
    host = host or Host()
    if plugin not in host.plugins:
        unknown = f"There is no plugin {plugin!r}. {did_you_mean(plugin, host.plugins)}"
        raise AssertionError(host.loaded.absent.get(plugin, unknown))
    offers = host.offers
    ids = {id for id, owner in offers.results.owners.items() if owner == plugin}
    unseen = {id for id in ids if isinstance(offers.results[id], ResultSpec)}
    problems = list(_ruleset_problems(host, plugin))
    for source in list(designs) or [build_design(host=host)]:
        design = source if isinstance(source, Design) else host.design(source)
        review = host.review(design, (), strict=False)
        unseen -= {result.id for result in review.results}
        problems += (f"{design.name}: {text}" for text in _problems(host, design, review, ids))
    problems += (f"no design gave {id}; add one that does" for id in sorted(unseen))
    if problems:
        more = [f"and {len(problems) - _SHOWN} more"] if len(problems) > _SHOWN else []
        raise AssertionError(
            "\n  ".join([f"{plugin} does not conform:", *problems[:_SHOWN], *more])
        )


def assert_component(
    component: Component,
    *,
    head: float,
    swing: float | None = None,
    period: float | None = None,
    impedance: float = 100.0,
) -> None:
    """Fail unless a component holds a steady state, conserves water, has the slope that it claims
    and converges with the step.

    It runs as plain Python at the end of an endless pipe, from a steady `head` across it. A wave of
    the height `swing` then arrives: by default a tenth of the head, over 10 s or 40 time scales.
    """
    __tracebackhide__ = True
    import numpy as np

    swing = 0.1 * abs(head) if swing is None else swing
    period = period or min(10.0, 40 * component.time_scale())
    still = _Rig(component, head, impedance, period / _STEPS)
    steady = still.component.flow
    drift = max(abs(still.step(0.0) - steady) for _ in range(_STEPS)) * impedance
    problems = [f"it leaves its steady state, by {drift:.3g} m"] * (not drift <= _SAME * swing)
    flows = []
    for times in (1, 2, 4):
        rig = _Rig(component, head, impedance, period / (_STEPS * times))
        water, waves = rig.component.water(), np.linspace(0, 2 * np.pi, _STEPS * times + 1)[1:]
        found = np.array([rig.step(swing * math.sin(phase)) for phase in waves])
        flows.append(found[times - 1 :: times])
    problems += rig.wrong_slopes[:1]
    taken, moved = (each.sum() * rig.component.step for each in (found, np.abs(found)))
    if water is None and moved and not component.in_line:
        problems.append("it takes water, and has no `water` to count it")
    elif water is not None:
        counted = (rig.component.water() or 0.0) - water
        if not abs(counted - taken) <= _ROUGHLY * moved:
            problems.append(f"it took {taken:.4g} m³ of water, and accounts for {counted:.4g} m³")
    coarse, fine = np.abs(np.diff(flows, axis=0)).mean(axis=1) * impedance
    if not fine <= max(0.75 * coarse, _SETTLED * swing):
        problems.append(f"halving the step moves it by {coarse:.3g} m, and again by {fine:.3g} m")
    if problems:
        raise AssertionError("\n  ".join([f"{type(component).__name__} is not sound:", *problems]))


class _Rig:
    """A component at the end of an endless pipe."""

    def __init__(self, component: Component, head: float, impedance: float, step: float) -> None:
        import numpy as np

        self.component = own = copy.copy(component)
        self.wrong_slopes: list[str] = []
        own.table = np.array(own.table, dtype=float, ndmin=2)
        own.impedance, own.step, own.time = impedance, step, -step
        own.head, own.flow = head, own.steady_law(head)[0]
        own.start()
        self._shut_head = head + impedance * own.flow

    def _law(self, head: float) -> tuple[float, float]:
        return self.component.law_through(head, _SAME * self.component.impedance)

    def step(self, wave: float) -> float:
        """Returns the flow."""
        from scipy.optimize import brentq

        own, shut_head = self.component, self._shut_head + wave

        def surplus(head: float) -> float:
            return head + own.impedance * self._law(head)[0] - shut_head

        reach = 2 * abs(surplus(own.head)) + 1
        if surplus(own.head - reach) > 0 or surplus(own.head + reach) < 0:
            raise AssertionError(f"The flow of {type(own).__name__} falls as the head rises.")
        head = brentq(surplus, own.head - reach, own.head + reach, xtol=1e-13)
        nudge = 1e-9 * max(abs(head), 1.0)
        below, above, (flow, slope) = (
            self._law(head - nudge),
            self._law(head + nudge),
            self._law(head),
        )
        # At a corner, any slope between those on its two sides is right.
        low, high = sorted([(flow - below[0]) / nudge, (above[0] - flow) / nudge])
        room = _ROUGHLY * (abs(high) + 1 / own.impedance)
        if not max(low - room, 0.0) <= slope <= high + room:
            self.wrong_slopes.append(
                f"at {head:.6g} m it claims a slope of {slope:.4g} for {high:.4g}"
            )
        own.time, own.head, own.flow = own.time + own.step, head, (shut_head - head) / own.impedance
        own.advance()
        return float(own.flow)


def _ruleset_problems(host: Host, plugin: str) -> Iterator[str]:
    for name, owner in host.offers.rulesets.owners.items():
        try:
            for rule in host.ruleset(name).rules if owner == plugin else ():
                for example in rule.examples:
                    status = run_example(rule, example, host.vocabulary).status
                    if status != example.expect:
                        yield f"{example.place}: the example gives {status}, not {example.expect}"
        except InputError as error:
            yield from map(str, error.faults)


def _problems(host: Host, design: Design, review: Review, ids: set[str]) -> Iterator[str]:
    in_us = host.review(_in_us_units(design), (), strict=False)
    yield from (text for text in review.failures if text not in host.loaded.absent.values())
    yield from (f"in US units: {text}" for text in in_us.failures if text not in review.failures)
    for (id, _, _), reason in review.results.reasons().items():
        if id in ids and reason.endswith(NOT_FINITE):
            yield reason
    again = host.review(design, (), strict=False)
    yield from _differences(review, again, ids, 0.0, "on a second run")
    yield from _differences(review, in_us, ids, _SAME, "in US units")


def _differences(
    first: Review, second: Review, ids: set[str], rel: float, how: str
) -> Iterator[str]:
    def numbers(review: Review) -> dict[tuple[str, str | None, str | None], Result]:
        return {(r.id, r.where, r.case): r for r in review.results if r.id in ids}

    before, after = numbers(first), numbers(second)
    sizes = {id: max(abs(r.number) for r in before.values() if r.id == id) for id, _, _ in before}
    for key in before | after:
        label = " ".join(filter(None, key))
        if key not in before or key not in after or before[key].valid != after[key].valid:
            yield f"{label} is given, or valid, only once {how}"
        elif abs(before[key].number - after[key].number) > rel * max(sizes[key[0]], _SAME):
            yield f"{label} is {before[key].number:.9g}, but {after[key].number:.9g} {how}"


def _in_us_units(thing: Any) -> Any:
    """The host hands on SI whatever was typed, which would hide a plugin's bare `.magnitude`."""
    if dataclasses.is_dataclass(thing) and not isinstance(thing, type):
        shown = [field.name for field in dataclasses.fields(thing) if field.repr]
        return dataclasses.replace(thing, **{n: _in_us_units(getattr(thing, n)) for n in shown})
    if is_quantity(thing):
        unit = re.sub(r"[A-Za-z]+", lambda m: _US_UNITS.get(m[0], m[0]), si_unit(thing.units))
        return Q(magnitude(thing, unit), unit)
    if isinstance(thing, dict):
        return {key: _in_us_units(value) for key, value in thing.items()}
    if isinstance(thing, tuple | list):
        return type(thing)(map(_in_us_units, thing))
    return thing
