"""The steady flows in a network's lines, for given draws at its joints. All is in bare SI."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from surgecheck_plugins.steady import newton

if TYPE_CHECKING:
    from surgecheck import Network

# a/gA of a pipe of 1 m². It only scales what counts as no resistance and as no imbalance.
IMPEDANCE = 100.0
# A head, in metres, that only the solver's own softness holds back.
_UNRESISTED = 1e-3


class NoSteadyState(Exception):
    """Nothing limits the flow in the line `args[0]`, or a valve there does not pass it."""


def throat(loss: float) -> newton.Law:
    """The law of what loses a multiple of Q·|Q|."""
    return lambda drop: newton.throat_flow(drop, loss, newton.SOFTNESS * IMPEDANCE)


def less(law: newton.Law, flow: float) -> newton.Law:
    def lessened(drop: float) -> tuple[float, float]:
        whole, slope = law(drop)
        return whole - flow, slope

    return lessened


def summed_flows(network: Network, draws: Sequence[float]) -> list[float]:
    """Each draw carried along its shortest way. Where there is no loop, these are the flows."""
    flows = [0.0] * len(network.lines)
    for joint, draw in enumerate(draws):
        for line, sign in network.steps(joint) if draw else ():
            flows[line] += sign * draw
    return flows


def balanced_flows(
    network: Network,
    levels: Sequence[float],
    draws: Sequence[float],
    losses: Sequence[float],
    laws: Sequence[tuple[int, newton.Law]] = (),
) -> tuple[list[float], list[float]]:
    """The flows at which each loop's losses cancel, and the head that each of `laws` takes.

    A line loses its `losses` times Q·|Q|, and then passes the laws that name it. `levels` goes by
    joint, as `draws` does: the level from which its shortest way comes.
    """
    ends = tuple((line.upper, line.lower) for line in network.lines)
    numbers = (tuple(each) for each in (levels, draws, losses))
    solved = _solved(ends, len(network.held), tuple(laws), *numbers)
    looped = [index for index in range(len(ends)) if network.in_loop(index)]
    if solved is None:
        raise NoSteadyState(laws[0][0] if laws else min(looped, key=losses.__getitem__))
    found, drops = solved
    for line in looped:
        if (abs(found[line]) - sum(map(abs, draws))) * newton.SOFTNESS * IMPEDANCE > _UNRESISTED:
            raise NoSteadyState(line)
    summed = summed_flows(network, draws)
    return [found[at] if at in looped else flow for at, flow in enumerate(summed)], drops


@functools.lru_cache(maxsize=256)
def _solved(
    ends: tuple[tuple[int, int], ...],
    held: int,
    laws: tuple[tuple[int, newton.Law], ...],
    levels: tuple[float, ...],
    draws: tuple[float, ...],
    losses: tuple[float, ...],
) -> tuple[list[float], list[float]] | None:
    def fixed(flow: float) -> newton.Law:
        return lambda drop: (flow, 0.0)

    guess, lowers, valves = list(levels), [lower for _, lower in ends], []
    for line, law in laws:
        valves.append((len(guess), lowers[line], law))
        lowers[line] = len(guess)
        guess.append(levels[ends[line][0]])
    pipes = [(ends[at][0], lower, throat(losses[at])) for at, lower in enumerate(lowers)]
    # The first joint is held, and so takes any draw without a change.
    drawn = [(at, 0, fixed(draw)) for at, draw in enumerate(draws) if draw and at >= held]
    holds = [at < held for at in range(len(guess))]
    found = newton.solve_heads(guess, holds, [*pipes, *valves, *drawn], IMPEDANCE)
    if found is None:
        return None
    heads, flows = found
    return flows[: len(ends)], [heads[before] - heads[beyond] for before, beyond, _ in valves]
