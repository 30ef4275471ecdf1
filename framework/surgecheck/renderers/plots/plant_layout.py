"""The waterway on a grid of columns and rows, from the left in the segments' direction."""

from __future__ import annotations

import graphlib
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field

from surgecheck.design.design_model import Design, Gate, Pump, Segment

# A route of more segments than this is drawn with those between its features joined.
_MOST_COLUMNS = 7
_FEW_GATES = 4


@dataclass(eq=False)
class Run:
    """Segments that are drawn as one line, or a gate or pump, from column `start` to `end`.

    `upper` and `lower` are its ends: a joint of the network, the name of a segment that ends
    within a line, or None for the open water at a gate or pump. `feeders` lead into it, and so
    do those that `close` a ring, from further right.
    """

    segments: list[Segment]
    upper: int | str | None
    lower: int | str | None
    part: Gate | Pump | None = None
    feeders: list[Run] = field(default_factory=list)
    close: list[Run] = field(default_factory=list)
    onward: list[Run] = field(default_factory=list)
    start: int = 0
    end: int = 0
    row: int = 0


def laid_out(design: Design) -> list[Run]:
    """Each branch has a row of its own, but the first or the longest keeps its trunk's."""
    runs = list(_runs(design))
    held = {index for index, joint in enumerate(design.network.joints) if joint.held}
    ending: dict[int | str | None, list[Run]] = {}
    for run in runs:
        if run.lower is not None and run.lower not in held:
            ending.setdefault(run.lower, []).append(run)
    for run in runs:
        run.feeders = list(ending.get(run.upper, ()))
    order = _in_order(runs)
    for run in runs:
        for feeder in run.feeders:
            feeder.onward.append(run)
    few = len(design.gates) <= _FEW_GATES
    _set_rows(runs, order, as_written=few)
    _set_columns(order, 0)
    if few or any(run.part and run.onward for run in runs):
        _set_columns(order, max(run.start for run in runs if run.part))
    last = max(run.end for run in runs)
    for run in runs:
        run.end = min((each.start for each in run.onward), default=run.end)
        run.end = last if run.lower in held else run.end
    return runs


def _runs(design: Design) -> Iterator[Run]:
    network = design.network
    parts: list[Gate | Pump] = [*design.gates, *design.pumps]
    joining = max(len(design.route(part.name)) for part in parts) > _MOST_COLUMNS
    for line in sorted(network.lines, key=lambda line: line.segments[0]):
        segments = [design.segments[position] for position in line.segments]
        pieces = [segments] if joining else [[segment] for segment in segments]
        ends: list[int | str] = [line.upper, *(piece[-1].name for piece in pieces[:-1]), line.lower]
        for piece, (upper, lower) in zip(pieces, itertools.pairwise(ends), strict=True):
            yield Run(piece, upper, lower)
    for part in parts:
        ahead, behind = network.stands[part.name]
        # A rising main is written from its pumps up.
        ends_here = network.ending_at(ahead)
        yield Run([], ahead, behind, part) if ends_here else Run([], behind, ahead, part)


def _in_order(runs: list[Run]) -> list[Run]:
    """Each after its feeders. A ring is cut at the run that was written first."""
    while True:
        try:
            return list(graphlib.TopologicalSorter({r: r.feeders for r in runs}).static_order())
        except graphlib.CycleError as error:
            feeder, run = min(itertools.pairwise(error.args[1]), key=lambda it: runs.index(it[1]))
            run.feeders.remove(feeder)
            run.close.append(feeder)


def _set_rows(runs: list[Run], order: list[Run], *, as_written: bool) -> None:
    depths: dict[Run, int] = {}
    for run in reversed(order):
        depths[run] = 1 + max((depths[each] for each in run.onward), default=0)
    sources = [run for run in runs if not run.feeders]
    sources.sort(key=lambda run: run.upper if isinstance(run.upper, int) else 0)
    row, waiting, placed = 0, sources[::-1], set()
    while waiting:
        if (run := waiting.pop()) not in placed:
            run.row = row
            placed.add(run)
            branches = [each for each in run.onward if each not in placed]
            branches.sort(key=lambda branch: 0 if as_written else -depths[branch])
            waiting += reversed(branches)
            row += not branches


def _set_columns(order: list[Run], of_gates: int) -> None:
    """No gate or pump stands left of `of_gates`. One that ends its row takes no column."""
    for run in order:
        run.start = max((feeder.end for feeder in run.feeders), default=0)
        alone = all(each.part for feeder in run.feeders for each in feeder.onward)
        if run.part and alone:
            run.start = max(run.start, of_gates)
        run.end = run.start + (run.lower is not None)
