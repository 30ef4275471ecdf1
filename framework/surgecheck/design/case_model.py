"""A design's load cases as calculations see them, and the limits on how the plant is run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

if TYPE_CHECKING:
    from surgecheck.units import Quantity

Condition: TypeAlias = Literal["normal", "intermittent", "emergency", "exceptional"]
CONDITIONS: tuple[Condition, ...] = get_args(Condition)
Event: TypeAlias = Literal[
    "close", "open", "sudden-close", "history", "open-then-close", "close-then-open",
    "staggered-close", "runaway", "hold", "sequence",
]  # fmt: skip
EVENTS: tuple[Event, ...] = get_args(Event)
Action: TypeAlias = Literal["trip", "close", "open", "runaway", "follow", "shut", "fail", "load"]
ACTIONS: tuple[Action, ...] = get_args(Action)


@dataclass(frozen=True)
class History:
    """A record in time: two array quantities of one length, with times that never run back."""

    times: Quantity
    values: Quantity


@dataclass(frozen=True, kw_only=True)
class Step:
    """One thing that happens in a load case. It takes over from whatever its gates were doing.

    `at` is a time, "worst", or two times between which the worst is sought. With None it comes
    `delay` after the step before, or after the start; "worst" is sought from there on.
    It moves the `gates`, `pumps` and `devices` that it names; with none named, every gate that
    does not hold. `to` is the stroke at its end, and `over` the time that it takes at an even rate.
    A `follow` has one of the records `opening` and `flow`, whose times count from `at`.
    A `load` changes the load of governed units by `change`, a share of their rated power.
    """

    do: Action
    at: Quantity | Literal["worst"] | tuple[Quantity, Quantity] | None = None
    delay: Quantity | None = None
    gates: tuple[str, ...] | None = None
    pumps: tuple[str, ...] = ()
    devices: tuple[str, ...] = ()
    to: float | None = None
    over: Quantity | None = None
    opening: History | None = None
    flow: History | None = None
    change: float = 0.0


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """What the gate does, from which steady state.

    `opening` is the one at the start; "worst" asks for the envelope over every opening.
    `uncushioned` holds the law's fastest rate down to the seat. The two-stage events start
    their second stage at the worst instant. A `history` follows one of the two records.

    `gates` names those that move, None for all but those that hold; the rest keep the opening
    `others`. `in_turn` moves each alone, with the rest open and shut. In a `staggered-close` one
    trips, and the rest follow at the worst instant. In a `hold` no gate moves.
    `devices` names those that act, or fail, in this case alone.
    `tailwater` replaces the design's `tailwater.level`. Further intakes are at their lowest with
    `low_intakes`, and where `level` is the reservoir's lowest of two.

    A `sequence` follows its `steps`. `start` gives the stroke of gates by name, in place of
    `opening` and `others`. `friction` picks the segments' smooth or rough friction. With `on_load`,
    a unit stays on the grid while a record closes its gate.

    The host marks the plugins' cases as `standard`. They cover the states in which the rest of the
    plant can be: smooth and rough, and with the draw-offs open and shut. One that is the `twin_of`
    another, at other levels, is regraded with it. An event that a plugin adds has its keys in
    `extra`, and the host fills in its `steps`.
    """

    name: str
    event: Event | str
    level: Quantity
    condition: Condition = "normal"
    opening: float | Literal["worst"] = 1.0
    uncushioned: bool = False
    duration: Quantity | None = None
    flow_history: History | None = None
    opening_history: History | None = None
    meaning: str = ""
    gates: tuple[str, ...] | None = None
    others: float = 1.0
    tailwater: Quantity | None = None
    in_turn: bool = False
    devices: tuple[str, ...] = ()
    start: Mapping[str, float] = field(default_factory=dict, hash=False)
    steps: tuple[Step, ...] = ()
    friction: Literal["smooth", "rough"] | None = None
    on_load: bool = False
    low_intakes: bool = False
    standard: bool = False
    twin_of: str = ""
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True)
class Operation:
    """How the plant is run: the least times from a trip to a start, and between two starts."""

    restart_delay: Quantity | None = None
    start_interval: Quantity | None = None
    isolated: bool = False


@dataclass(frozen=True, kw_only=True)
class Regrading:
    """A standard case that the design gives another `condition`, or with None skips.

    `cases` has it and its twins, each with the condition that it had.
    """

    case: str
    reason: str
    condition: Condition | None = None
    by: str | None = None
    cases: Mapping[str, str] = field(default_factory=dict, hash=False)
