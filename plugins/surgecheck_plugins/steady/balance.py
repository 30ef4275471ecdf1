"""The steady flows in a network's lines, for given draws at its joints. All is in bare SI."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from surgecheck_plugins.steady import newton

if TYPE_CHECKING:
    from surgecheck import Network

# a/gA of a pipe of 1 m². It only scales what counts as no resistance and as no imbalance.
_IMPEDANCE = 100.0
# A head, in metres, that only the solver's own softness holds back.
_UNRESISTED = 1e-3


class NoSteadyState(Exception):
    """Nothing limits the flow in the line `args[0]`."""


def summed_flows(network: Network, draws: Sequence[float]) -> list[float]:
    """Each draw carried along its shortest way. Where there is no loop, these are the flows."""
    flows = [0.0] * len(network.lines)
    for joint, draw in enumerate(draws):
        for line, sign in network.steps(joint) if draw else ():
            flows[line] += sign * draw
    return flows


def balanced_flows(
    network: Network, levels: Sequence[float], draws: Sequence[float], losses: Sequence[float]
) -> list[float]:
    """The flows at which each loop's losses cancel. A line loses its `losses` times Q·|Q|.

    `levels` goes by joint, as `draws` does: the level from which its shortest way comes.
    """
    ends = tuple((line.upper, line.lower) for line in network.lines)
    held = tuple(joint.held for joint in network.joints)
    found, summed = (
        _solved(ends, held, *map(tuple, (levels, draws, losses))),
        summed_flows(network, draws),
    )
    looped = [index for index in range(len(ends)) if network.in_loop(index)]
    if found is None:
        raise NoSteadyState(min(looped, key=losses.__getitem__))
    fastest = max(looped, key=lambda index: abs(found[index]))
    if abs(found[fastest]) * newton.SOFTNESS * _IMPEDANCE > _UNRESISTED + 1e-6 * sum(
        map(abs, draws)
    ):
        raise NoSteadyState(fastest)
    return [found[at] if network.in_loop(at) else flow for at, flow in enumerate(summed)]


@functools.lru_cache(maxsize=256)
def _solved(
    ends: tuple[tuple[int, int], ...],
    held: tuple[bool, ...],
    levels: tuple[float, ...],
    draws: tuple[float, ...],
    losses: tuple[float, ...],
) -> list[float] | None:
    def pipe(loss: float) -> newton.Law:
        return lambda drop: newton.throat_flow(drop, loss, newton.SOFTNESS * _IMPEDANCE)

    def fixed(flow: float) -> newton.Law:
        return lambda drop: (flow, 0.0)

    passages = [(upper, lower, pipe(k)) for (upper, lower), k in zip(ends, losses, strict=True)]
    # The first joint is held, and so takes any draw without a change.
    passages += [(at, 0, fixed(draw)) for at, draw in enumerate(draws) if draw and not held[at]]
    found = newton.solve_heads(levels, held, passages, _IMPEDANCE)
    return found and found[1][: len(ends)]
