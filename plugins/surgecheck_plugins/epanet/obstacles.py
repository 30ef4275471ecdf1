"""Refuses what could change the surge in a layout and has no counterpart in a design.

Each check stands alone, so that one goes when designs learn to hold what it refuses.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from surgecheck import Fault, InputError
from surgecheck_plugins.epanet.layout import Layout, length, pipes

_MOST_FAULTS = 10


def refuse_obstacles(layout: Layout) -> None:
    checks = (_cut_short, _tailraces, _leaks, _reversals, _valves, _jumps, _no_pipe)
    faults = dict.fromkeys(fault for check in checks for fault in check(layout))
    if faults:
        raise InputError(*itertools.islice(faults, _MOST_FAULTS))


def _cut_short(layout: Layout) -> Iterator[Fault]:
    """The user says that the line ends where it goes on, and no gate stands there."""
    node, left = layout.scheme.named, []
    while node and layout.is_plain(node) and (step := layout.leaving[node.id][0]) in layout.ahead:
        left.append(step)
        node = step.end
    if node and pipes(left) and len(layout.leaving[node.id]) < 2 and not layout.pumps:
        first = pipes(left)[0].link
        yield Fault(
            f"{length(left):g} {layout.options.length_unit} of pipe would be left out behind "
            f"the gate at {layout.scheme.named}, from {first} on",
            "Pipes behind a gate lead from a valve to a reservoir or a tank. If the gate "
            f"stands at the line's end, use --to {node.id}.",
            first.place,
        )


def _tailraces(layout: Layout) -> Iterator[Fault]:
    for water in layout.tailwaters[1:]:
        if water.surface != (first := layout.tailwaters[0]).surface:
            cause = f"pipes behind valves or pumps end at two levels, in {first} and {water}"
            fix = "A design has one tailwater. Only a valve may discharge elsewhere."
            yield Fault(cause, fix, water.place)
    for step in layout.behind:
        if layout.is_closed(step.end) and layout.entering[step.end.id][0] != step:
            cause = f"{step.link} closes a loop behind a valve or a pump that leads nowhere"
            fix = "Give the loop as one pipe to a dead end."
            yield Fault(cause, fix, step.link.place)
    tails = [step for outlet in layout.outlets if outlet.outfall for step in outlet.tail[1:]]
    nodes = [step.start for step in (*layout.behind, *tails)] + [s.end for s in layout.behind]
    for node in (node for node in nodes if node.draws):
        cause = f"{node} has {'an emitter' if node.emitter else 'a demand'} behind a valve or pump"
        fix = "A design draws water only ahead of its gates. Remove this only if it is nil."
        yield Fault(cause, fix, node.place)


def _leaks(layout: Layout) -> Iterator[Fault]:
    for step in layout.steps:
        if step.link.leak:
            fix = "Give it as a demand at a node. Remove it only if it is nil in service."
            yield Fault(f"{step.link} leaks along the line", fix, step.link.leak)


def _reversals(layout: Layout) -> Iterator[Fault]:
    """Whatever says that the water may run the other way."""
    source = layout.scheme.source
    own = {link.id for pump in layout.pumps for link in layout.check_valve(pump)}
    for node in (node for node in layout.scheme.network.nodes.values() if node.least_demand < 0):
        cause = f"{node} has a negative demand, so water enters the line there"
        yield Fault(cause, "Model the source as a reservoir.", node.place)
    for step in layout.steps:
        link = step.link
        one_way = link.status == "ACTIVE" and link.valve_type in ("PRV", "PSV", "FCV")
        inlet = step.end if link.id in own else step.start
        if (one_way or link.status == "CV") and link.start != inlet.id:
            goal = "its pump's suction" if link.id in own else source
            cause = f"{link} points towards {goal}, so it stops the flow or never acts"
            yield Fault(cause, "Check the levels, or swap its two nodes.", link.place)
    for water in (gate.outfall for gate in layout.gates if gate.outfall):
        assert source.surface and water.surface
        level = water.surface.initial if water.kind == "tank" else water.surface.highest
        if level > source.surface.lowest:
            cause = f"{water} can stand higher than {source}, so the water may run either way"
            yield Fault(cause, "Import a copy with fixed levels for each way.", water.place)


def _valves(layout: Layout) -> Iterator[Fault]:
    """Only gates and pumps move. Any other valve is a fixed loss at one spot."""
    own = {link.id for pump in layout.pumps for link in layout.check_valve(pump)}
    tails = [step for outlet in layout.outlets for step in outlet.tail[1:]]
    for link in (step.link for step in (*layout.kept, *tails)):
        if link.status == "CV" and link.id not in own:
            cause = f"{link} has a check valve, which traps the surge and can slam"
            fix = "A design has one only beside a pump. If the pipe has none, make it Open."
            yield Fault(cause, fix, link.place)
        elif link.status == "CLOSED":
            yield Fault(f"{link} is closed", "Open it, or remove it.", link.place)
        elif link.regulates:
            cause = f"{link} is a {link.valve_type} at work along the line"
            fix = "A path has one gate. If this valve never moves, make it a TCV."
            yield Fault(cause, fix, link.place)
        for action in link.actions[:1]:
            cause = f"a control moves {link}, which is no gate"
            fix = "Only gates move in a design. Delete the control if it never acts in service."
            yield Fault(cause, fix, action.place)


def _jumps(layout: Layout) -> Iterator[Fault]:
    options = layout.options
    for step in (*layout.kept, *(outlet.tail[0] for outlet in layout.outlets if outlet.runs_on)):
        start, end = step.start.elevation, step.end.elevation
        if step.link.kind == "pipe" or start is None or end is None:
            continue
        if not options.is_token(drop := abs(start - end)):
            cause = f"the ends of {step.link} differ by {drop:g} {options.length_unit} in height"
            fix = f"A {step.link.kind} has no length. Give both nodes one elevation, or add a pipe."
            yield Fault(cause, fix, step.link.place)


def _no_pipe(layout: Layout) -> Iterator[Fault]:
    """A chimney or a draw-off stands at the end of a pipe."""
    piped: set[str] = set()
    for step in layout.kept:
        if step.link.kind == "pipe" or step.start.id in piped:
            piped.add(step.end.id)
    for node in (outlet.node for outlet in layout.outlets if outlet.node.id not in piped):
        cause = f"no pipe lies between {layout.scheme.source} and the outlet at {node}"
        yield Fault(cause, "Add it, or name another node with --to.", node.place)
    for node in layout.scheme.network.nodes.values():
        if node.surface and node.id not in layout.scheme.waters and node.id not in piped:
            cause = f"{node} stands before the first pipe or right behind the gate"
            yield Fault(cause, "A tank stands at a pipe's end. Add the pipe.", node.place)
