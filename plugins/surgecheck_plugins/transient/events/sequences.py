"""A load case as sequences of moves: one for each state in which the rest of the plant can be."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from surgecheck import Design, InputError, LoadCase, Q, Step, Unavailable
from surgecheck_plugins.transient.network import bare_numbers as bare
from surgecheck_plugins.transient.network.device_parts import Guard, Regulator
from surgecheck_plugins.transient.network.pumps import Pumping
from surgecheck_plugins.transient.network.strokes import Stroke, history_stroke
from surgecheck_plugins.transient.network.waterway import Setting, Waterway

# So many kinds of gate have their openings sought apart. The runs go with the square of that.
_MOST_APART = 3


@dataclass(frozen=True, kw_only=True)
class Move:
    """A step in bare SI, of the gates and pumps at some indices and of the devices `named`.

    It comes at the time `at`, or else `delay` after the move before. Where it is `sought`, that is
    its earliest, and `until` is its latest. One that `repeats` waits as long as the one before did.
    `record` is the history that it follows.
    """

    do: str
    gates: tuple[int, ...] = ()
    named: tuple[str, ...] = ()
    at: float | None = None
    delay: float = 0.0
    sought: bool = False
    until: float = math.inf
    repeats: bool = False
    to: float = 0.0
    over: float | None = None
    record: Stroke | None = None
    on_load: bool = False
    change: float = 0.0


@dataclass(frozen=True)
class Sequence:
    """`start` has each gate's stroke, and None for those whose worst is sought.

    They share one stroke; or where `aligned`, they take one time to close, and so seat together;
    or where `apart`, those of each law and curve have a stroke of their own.
    Where `mirrored`, the sequence stands for those in which like gates have changed places.
    """

    start: tuple[float | None, ...]
    moves: tuple[Move, ...]
    mirrored: bool = False
    aligned: bool = False
    apart: bool = False


def settings(design: Design, case: LoadCase) -> list[Setting]:
    """Those in which a case is run. A standard one covers smooth and rough, flowing and dry."""
    frictions: tuple[str | None, ...] = (None,)
    if any(segment.smooth or segment.rough for segment in design.segments):
        frictions = ("smooth", "rough") if case.standard and not case.friction else (case.friction,)
    has_brook = any(device.inflow for device in design.devices)
    return [
        replace(Setting.of(design, case), friction=friction, dry=dry)
        for dry in ((False, True) if case.standard and has_brook else (False,))
        for friction in frictions
    ]


def sequences(design: Design, waterway: Waterway, case: LoadCase) -> Iterator[Sequence]:
    """One; or one for each gate that moves first or alone, and for each state of the rest."""
    if any(step.pumps for step in case.steps) or any(type(g) is Pumping for g in waterway.gates):
        yield from _of_pumps(design, waterway, case)
        return
    names = [gate.name for gate in design.gates]
    units = [gate.name for gate in design.gates if not gate.holds] or names
    chosen = units if case.gates is None else [name for name in names if name in case.gates]
    marks = [(g.name in chosen, g.holds, case.start.get(g.name)) for g in design.gates]
    alike = all(len({marks[index] for index in group}) == 1 for group in waterway.twins)
    each_first = case.in_turn or case.event == "staggered-close"
    firsts = [names[group[0]] for group in waterway.twins] if alike else names
    for first in [[name] for name in firsts if name in chosen] if each_first else [chosen]:
        steps = _steps(case, first, [name for name in chosen if name not in first])
        moves = _moves(design, waterway, case, steps, first)
        moving = {*first, *(names[i] for move in moves for i in move.gates)}
        if case.steps and case.gates is None and any(move.gates for move in moves):
            moving = {names[i] for move in moves for i in move.gates}
        orders = _as_operated(design, waterway, moves) if case.standard else [moves]
        mirrored = alike and (each_first or (orders != [moves] and not case.steps))
        for start in _starts(design, case, moving):
            for order in orders:
                sequence = Sequence(start, order, mirrored)
                yield from _closures(waterway, case, sequence) if case.standard else [sequence]


def _of_pumps(design: Design, waterway: Waterway, case: LoadCase) -> Iterator[Sequence]:
    """A pump runs, unless its first step starts it. A gate is shut, unless it is to close.

    Pumps that move `in_turn` do so with the others running, and with them stopped.
    """
    gates, names = waterway.gates, [gate.name for gate in waterway.gates]
    units = [gate.name for gate in design.gates if not gate.holds] or names
    steps, turns = _steps(case, units, []), [(names, 1.0)]
    named = {name for step in steps for name in step.pumps}
    alike = all(
        len({(names[i] in named, case.start.get(names[i])) for i in group}) == 1
        for group in waterway.twins
    )
    if case.in_turn:
        firsts = [names[group[0]] for group in waterway.twins] if alike else names
        turns = [([name], others) for name in firsts if name in named for others in (1.0, 0.0)]
    idle = bare.number(case.others, "") if f"cases.{case.name}.others" in design.places else None
    for chosen, others in turns:
        own = (replace(s, pumps=tuple(n for n in s.pumps if n in chosen)) for s in steps)
        moves = _moves(design, waterway, case, tuple(own), units)
        first = {index: move.do for move in reversed(moves) for index in move.gates}
        start = []
        for index, gate in enumerate(gates):
            still = others * isinstance(gate, Pumping) if idle is None else idle
            usual = float(first[index] != "open") if index in first else still
            start.append(case.start.get(gate.name, usual))
        yield Sequence(tuple(start), moves, mirrored=alike and case.in_turn)


def _closures(waterway: Waterway, case: LoadCase, sequence: Sequence) -> Iterator[Sequence]:
    """A standard sequence; and of a trip from every opening, the other ways to close so."""
    yield sequence
    sought = [g for g, start in zip(waterway.gates, sequence.start, strict=True) if start is None]
    moves = sequence.moves
    if not (sought and moves and moves[-1].do == "trip" and moves[-1].over is None):
        return
    if len({gate.law for gate in sought}) > 1:
        yield replace(sequence, aligned=True)
    if 1 < len({(g.law, g.curve) for g in sought}) <= _MOST_APART and case.condition == "normal":
        yield replace(sequence, apart=True)
    # A turbine that keeps its speed passes another flow than one that gains speed.
    if case.condition == "normal" and not case.in_turn and any(g.is_turbine for g in sought):
        yield replace(sequence, moves=(*moves[:-1], replace(moves[-1], do="close")))


def _steps(case: LoadCase, first: list[str], rest: list[str]) -> tuple[Step, ...]:
    """What an event stands for. Steps that name no gate move the `first`."""
    trip, opening = Step(do="trip"), Step(do="open")
    named = {
        "hold": (),
        "close": (trip,),
        "open": (opening,),
        "sudden-close": (replace(trip, over=Q(0.0, "s")),),
        "runaway": (Step(do="runaway"),),
        "history": (Step(do="follow", opening=case.opening_history, flow=case.flow_history),),
        "open-then-close": (opening, replace(trip, at="worst")),
        "close-then-open": (trip, replace(opening, at="worst")),
        "staggered-close": (trip, replace(trip, at="worst", gates=tuple(rest))),
    }
    if case.event not in named and not case.steps:
        raise Unavailable(f"No plugin gave the steps of the event {case.event!r}.")
    return named.get(case.event, case.steps)


def _moves(
    design: Design, waterway: Waterway, case: LoadCase, steps: tuple[Step, ...], first: list[str]
) -> tuple[Move, ...]:
    indices = {gate.name: index for index, gate in enumerate(waterway.gates)}
    bypasses = {fitting.name for fitting, part in waterway.valves if isinstance(part, Regulator)}
    # A gate that slams shut has failed, and does not work its bypass.
    failing = bypasses if case.event == "sudden-close" else bypasses & {*case.devices}
    of_devices = {"fail": failing, "shut": {*case.devices} - bypasses}
    moves = [Move(do=do, named=tuple(sorted(names))) for do, names in of_devices.items() if names]
    for number, step in enumerate(steps):
        _check(design, waterway, case, number, step)
        by_default = [] if step.pumps or step.devices else first
        moved = (*(by_default if step.gates is None else step.gates), *step.pumps)
        record = step.flow or step.opening
        move = Move(
            do=step.do,
            gates=tuple(sorted(indices[name] for name in moved)),
            named=step.devices,
            delay=0.0 if step.delay is None else bare.number(step.delay, "s"),
            to=float(step.do == "open") if step.to is None else step.to,
            over=None if step.over is None else bare.number(step.over, "s"),
            record=history_stroke(record, step.flow is not None) if record else None,
            on_load=case.on_load,
            change=step.change,
        )
        moves.append(_timed(move, step))
    for index, move in enumerate(moves):
        if move.sought and move.at is None:
            later = (each.until if each.sought else each.at for each in moves[index + 1 :])
            moves[index] = replace(
                move, until=min([math.inf, *(t for t in later if t is not None)])
            )
    return tuple(moves)


def _timed(move: Move, step: Step) -> Move:
    if isinstance(step.at, tuple):
        at, until = (bare.number(time, "s") for time in step.at)
        return replace(move, at=at, until=until, sought=until > at)
    if step.at is None or isinstance(step.at, str):
        return replace(move, sought=step.at is not None)
    return replace(move, at=bare.number(step.at, "s"))


def _check(design: Design, waterway: Waterway, case: LoadCase, number: int, step: Step) -> None:
    """A step that nothing would obey must not pass for one that did no harm."""
    if step.do == "follow" and not (step.flow or step.opening):
        raise Unavailable(f"The case {case.name!r} has no history of flow or opening.")
    pumping = {gate.name: gate for gate in waterway.gates if isinstance(gate, Pumping)}
    at = f"cases.{case.name}.steps.{number}"
    for name in step.pumps or (() if design.gates or step.devices else pumping):
        if name not in pumping:
            fix = "A pump-turbine pumps only where it has no `start`, and no step as a gate."
            raise InputError(design.fault(at, f"{name!r} does not pump in this case", fix))
        strokes = step.to is not None or bool(step.over)
        if step.do in ("follow", "load") or (strokes and not pumping[name].has_valve):
            fix = "A pump can `trip`, `close` or `open`. For `to` and `over` it needs a `valve`."
            raise InputError(design.fault(at, f"the pump {name!r} cannot follow this step", fix))
    kind, lacks = (Guard, "law to shut by") if step.do == "shut" else (Regulator, "bypass to fail")
    able = {fitting.name for fitting, part in waterway.valves if isinstance(part, kind)}
    for name in (each.name for each in waterway.fittings if each.name in {*step.devices} - able):
        fix = "A guard valve can `shut`, and a bypass can `fail`."
        raise InputError(design.fault(f"{at}.devices", f"the device {name!r} has no {lacks}", fix))


def _starts(design: Design, case: LoadCase, moving: set[str]) -> list[tuple[float | None, ...]]:
    """The gates' strokes at the start, with those that stay in each state that the case covers."""
    opening = None if case.opening == "worst" else bare.number(case.opening, "")
    others = bare.number(case.others, "")
    # Of the units that stay, and of the draw-offs.
    states = [(1.0, 1.0), (0.0, 0.0)] if case.in_turn else [(others, others)]
    if case.standard and not case.in_turn and others == 1:
        states.append((1.0, 0.0))
    starts = (
        tuple(
            case.start.get(gate.name, opening if gate.name in moving else state[gate.holds])
            for gate in design.gates
        )
        for state in states
    )
    return list(dict.fromkeys(starts))


def _as_operated(
    design: Design, waterway: Waterway, moves: tuple[Move, ...]
) -> list[tuple[Move, ...]]:
    """The moves within the limits of `operation`, with each kind of unit as the last to start.

    Those are least times. A longer wait may meet the swing at a worse phase, so it is sought.
    """
    delay, interval = (
        0.0 if time is None else bare.number(time, "s")
        for time in (design.operation.restart_delay, design.operation.start_interval)
    )
    kinds = {(gate.flow, gate.opening_time): index for index, gate in enumerate(waterway.gates)}
    orders = []
    for kind in kinds if interval else [None]:
        order: list[Move] = []
        for move in moves:
            if move.do == "open" and order and order[-1].do == "trip" and move.at is None:
                move = replace(move, delay=max(move.delay, delay))
            units = [index for index in move.gates if not design.gates[index].holds]
            if move.do != "open" or not interval or len(units) < 2:
                order.append(move)
                continue
            units.sort(
                key=lambda i: (waterway.gates[i].flow, waterway.gates[i].opening_time) == kind
            )
            later = replace(move, at=None, delay=interval, until=math.inf, named=())
            order.append(replace(move, gates=(units[0],)))
            order += [
                replace(later, gates=(index,), sought=not rank, repeats=bool(rank))
                for rank, index in enumerate(units[1:])
            ]
            # The draw-offs know no interval.
            order[-1] = replace(order[-1], gates=(units[-1], *sorted({*move.gates} - {*units})))
        orders.append(tuple(order))
    return list(dict.fromkeys(orders))
