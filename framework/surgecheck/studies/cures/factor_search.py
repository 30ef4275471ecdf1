"""Along one lever: the factor nearest to 1 at which broken rules hold, or that helps them most."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from typing import TypeAlias

# The utilisation of each rule, above 1 where it is broken and infinite where it cannot be judged.
Loads: TypeAlias = Mapping[Hashable, float]
Probe: TypeAlias = Callable[[float], Loads]

_RUNGS = (1.15, 1.4, 2, 3, 5, 10, 30, 100)
# An edge is found to this ratio, which is about the last of the three digits that are printed.
_CLOSE = 1.004
# A way is given up once every miss has grown by this share on each of two rungs.
_WORSE = 1.01
# A rule counts as no further past its limit than this, so that one cannot hide all the others.
_FARTHEST = 10
# A lever helps if it takes this share off the excess, and goes no further than gives most of that.
_LEAST_HELP, _ENOUGH_HELP = 0.05, 0.9


def misses(loads: Loads) -> set[Hashable]:
    return {rule for rule, load in loads.items() if load > 1}


def excess(loads: Loads) -> float:
    return sum(min(loads[rule], _FARTHEST) - 1 for rule in misses(loads))


def nearest_factor(probe: Probe, loads: Loads, reach: tuple[float, float]) -> float | None:
    """Where the most hold of the rules that `loads`, those at 1, miss. None where none does.

    The probe is asked for a factor more than once, and should remember its answers.
    """
    aims = misses(loads)
    best, fewest = None, aims
    for end in reversed(reach):
        for inner, factor in _strides(probe, loads, end) if fewest else ():
            if len(left := misses(probe(factor)) & aims) < len(fewest):
                best, fewest = (inner, factor), left
    if best is None:
        return None
    return edge(lambda factor: loads if factor == 1 else probe(factor), aims - fewest, *best)


def best_effort(probe: Probe, loads: Loads, reach: tuple[float, float]) -> float | None:
    """Where all rules together are least past their limits. None where the lever is no help."""
    tried = (factor for end in reach for _, factor in _strides(probe, loads, end))
    gains = {factor: excess(loads) - excess(probe(factor)) for factor in tried}
    most = max(gains.values(), default=0)
    if most <= _LEAST_HELP * excess(loads):
        return None
    enough = (factor for factor, gain in gains.items() if gain >= _ENOUGH_HELP * most)
    return min(enough, key=lambda factor: abs(math.log(factor)))


def edge(probe: Probe, rules: Collection[Hashable], broken: float, held: float) -> float:
    """Between a factor at which one of the rules is `broken` and one at which all are `held`."""
    from scipy.optimize import brentq

    ends = {math.log(factor): factor for factor in (broken, held)}
    holding = [held]

    def past(logarithm: float) -> float:
        factor = ends.get(logarithm, math.exp(logarithm))
        worst = max(probe(factor).get(rule, 0) for rule in rules)
        if worst <= 1:
            holding.append(factor)
        # A value that rests at its limit, such as a flag, says nothing of where the edge is.
        return -1 if worst == 1 else min(worst, _FARTHEST) - 1

    brentq(past, *ends, xtol=math.log(_CLOSE))
    return min(holding, key=lambda factor: abs(math.log(factor / broken)))


def _strides(probe: Probe, loads: Loads, end: float) -> Iterator[tuple[float, float]]:
    """Growing strides from 1 towards an end, until the broken rules hold or keep getting worse."""
    aims = misses(loads)
    rungs = [rung if end > 1 else 1 / rung for rung in _RUNGS if rung < max(end, 1 / end)]
    inner, before, worsened = 1.0, loads, 0
    for factor in (*rungs, end) if end != 1 else ():
        yield inner, factor
        now = probe(factor)
        worse = all(now.get(rule, 0) >= before.get(rule, math.inf) * _WORSE for rule in aims)
        inner, before, worsened = factor, now, (worsened + 1) * worse
        if not misses(now) & aims or worsened == 2:
            return
