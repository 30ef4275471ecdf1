"""The classical surges at each gate, each held against its range of validity."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

from surgecheck import Calculation, Context, Q, ResultSpec, Unavailable, calculation, magnitude
from surgecheck_plugins.closure import declarations, formulas
from surgecheck_plugins.closure.approach import Approach
from surgecheck_plugins.steady import give_by_gate

# From this inertia ratio on, α exceeds 2 and the rigid column's surge exceeds Michaud's.
MICHAUD_RATIO_LIMIT = 1.5
# Sections count as alike while their a·v lies within this fraction of the last one's.
UNIFORM_TOLERANCE = 0.10
# Links times rows of the law: about a second's work.
CHAIN_LIMIT = 20_000_000

_NOT_LINEAR = "The closing law is not linear; this is for a full stroke at its fastest rate."
_CURVED = "The gate's area does not fall evenly; this is for a full stroke at its fastest rate."
_SPEED, _REFLECTION, _HEAD = "wave_speed.speed", "wave_speed.reflection_time", "steady.net_head"

# For each declared result, its value and the further arguments of `give`.
_Given: TypeAlias = list[tuple[Any, dict[str, Any]]]


def _at_each_gate(
    gives: list[ResultSpec], needs: list[str]
) -> Callable[[Callable[[Approach], _Given]], Calculation]:
    def decorate(compute: Callable[[Approach], _Given]) -> Calculation:
        @functools.wraps(compute)
        def run(context: Context) -> None:
            by_gate = {}
            for gate in context.design.gates:
                try:
                    by_gate[gate.name] = compute(Approach(context, gate))
                except Unavailable as reason:
                    for spec in gives:
                        context.withhold(spec.id, str(reason), gate.name)
                        context.withhold(spec.id, str(reason))
            for index, spec in enumerate(gives):
                give_by_gate(context, spec.id, {name: by_gate[name][index] for name in by_gate})

        return calculation(gives=gives, needs=needs, plants=True)(run)

    return decorate


@_at_each_gate([declarations.JOUKOWSKY], [_SPEED])
def joukowsky(path: Approach) -> _Given:
    a, v = path.context.value(_SPEED, path.gate.after), path.velocity
    g = path.context.design.site.gravity
    more = {"inputs": {"a": a, "v": v, "g": g}, "valid": not path.at_join, "note": path.at_join}
    return [(formulas.joukowsky_surge(a, v, g), more)]


@_at_each_gate([declarations.INERTIA_RATIO], [_HEAD])
def inertia_ratio(path: Approach) -> _Given:
    if path.stroke.fastest == 0:
        raise Unavailable("the gate closes with a jump; give it a closing time above 0 s")
    (ahead, behind), gravity = path.momenta, path.context.design.site.gravity
    momentum, head, time = ahead + behind, path.value(_HEAD), Q(path.stroke.fastest, "s")
    inputs = {"LV": momentum, "g": gravity, "H": head, "T": time}
    ratio = formulas.inertia_ratio(momentum, head, time, gravity)
    return [
        (
            ratio,
            {"inputs": inputs, "valid": not path.in_loop, "note": path.in_loop or _uneven(path)},
        )
    ]


@_at_each_gate([declarations.MICHAUD], ["closure.joukowsky", "closure.inertia_ratio", _SPEED])
def michaud(path: Approach) -> _Given:
    stroke, gravity = path.stroke, path.context.design.site.gravity
    ceiling, momentum = path.value("closure.joukowsky"), path.momenta[0]
    time = Q(stroke.fastest, "s")
    slow = formulas.michaud_surge(momentum, time, gravity) if stroke.fastest else ceiling
    doubt = _uneven(path) or path.unlike_one_gate
    if slow < ceiling:
        if path.value("closure.inertia_ratio").magnitude > MICHAUD_RATIO_LIMIT:
            doubt = "The inertia ratio is over 1.5, where a closure from full flow gives more."
    elif path.relative_jumps.max() > 1 + UNIFORM_TOLERANCE:
        doubt = "The closure is rapid, and a section upstream has a higher a·v than the last."
    doubt = path.in_loop or doubt
    rapid = "" if slow < ceiling else "The closure is rapid: this is Joukowsky's surge."
    more = {
        "formula": None if stroke.fastest else "h_J",
        "inputs": {"LV": momentum, "g": gravity, "T": time, "h_J": ceiling},
        "valid": not doubt,
        "note": doubt or rapid,
    }
    return [(min(slow, ceiling), more)]


@_at_each_gate(
    [declarations.RIGID_SURGE, declarations.PEAK_POWER_OPENING, declarations.PEAK_POWER_RATIO],
    ["closure.inertia_ratio", _HEAD, _REFLECTION],
)
def rigid_column(path: Approach) -> _Given:
    n, head = path.value("closure.inertia_ratio").magnitude, path.value(_HEAD)
    alpha, (opening, jet) = formulas.jet_ratio(n), formulas.power_peak(n)
    doubt = path.in_loop or _uneven(path) or path.unlike_one_line or _not_rigid(path, n)
    trust = {"valid": not doubt, "note": doubt}
    return [
        (formulas.rigid_surge(n, head), {"inputs": {"n": n, "H": head, "alpha": alpha}, **trust}),
        (opening, {"inputs": {"n": n, "alpha": alpha, "y": jet}, **trust}),
        (opening * jet**3, {"inputs": {"x": opening, "y": jet}, **trust}),
    ]


@_at_each_gate([declarations.ALLIEVI_SURGE], [_REFLECTION, _HEAD, _SPEED])
def allievi_chain(path: Approach) -> _Given:
    stroke, gravity = path.stroke, path.context.design.site.gravity
    head, reflection = path.value(_HEAD), path.value(_REFLECTION)
    theta = magnitude(reflection, "s")
    # A link costs as much as some thousand rows before the first row is counted.
    if stroke.times[-1] / theta * (len(stroke.times) + 1000) > CHAIN_LIMIT:
        raise Unavailable("the closure lasts too many reflection times; see closure.rigid_surge")
    # A closure in one reflection time gives Joukowsky's surge of the equivalent pipe.
    jump = formulas.michaud_surge(path.momenta[0], reflection, gravity)
    surge, time = formulas.allievi_surge(
        Q(stroke.times, "s"), stroke.openings, reflection, jump, head
    )
    doubt = path.unlike_one_line
    if stroke.fastest <= theta and abs(path.relative_jumps - 1).max() > UNIFORM_TOLERANCE:
        doubt = "The closure is rapid, and the sections differ too much to count as one."
    inputs = {"H": head, "theta": reflection, "rho": jump / (2 * head)}
    return [(surge, {"inputs": inputs, "time": time, "valid": not doubt, "note": doubt})]


def _uneven(path: Approach) -> str:
    if path.stroke.linear:
        return ""
    return _NOT_LINEAR if path.gate.characteristic is None else _CURVED


def _not_rigid(path: Approach, n: float) -> str:
    """Why the rigid column's solution for a linear closure does not hold; else empty."""
    context, fastest = path.context, path.stroke.fastest
    reflection = context.result(_REFLECTION, path.gate.name)
    if reflection is None:
        return f"Its range cannot be checked: {context.reason(_REFLECTION)}."
    if fastest <= reflection.number:
        return "The gate shuts within the reflection time, so the column is not rigid."
    rho = n * fastest / reflection.number
    if rho < 1:
        return f"The head is high (a·v/2gH is {rho:.3g}), so the first elastic peak governs."
    return ""
