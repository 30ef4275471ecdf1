"""A chimney's proportions, and the period and stability of its mass oscillation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from surgecheck import Context, Q, Unavailable, calculation, magnitude
from surgecheck_plugins.chimney import formulas
from surgecheck_plugins.chimney.declarations import AREA, BORE_RATIO, PERIOD, THOMA_AREA
from surgecheck_plugins.chimney.shape import Chimney, chimneys
from surgecheck_plugins.steady import unlike_a_tree
from surgecheck_plugins.transient import NEEDS

if TYPE_CHECKING:
    from surgecheck import Quantity

_NO_LOSS = "1e-9 m"


@calculation(gives=[BORE_RATIO, PERIOD], plants=True)
def proportions(context: Context) -> None:
    design, gravity = context.design, context.design.site.gravity
    for chimney in chimneys(design):
        bores = {"d": chimney.bore, "D": chimney.pipe_bore}
        context.give(BORE_RATIO.id, bores["d"] / bores["D"], chimney.name, inputs=bores)

        area, inertance = _area(chimney, *[chimney.still_level] * 2), chimney.inertance
        alone = len(_at_place_of(chimney)) == sum(map(chimney.swings_with, design.devices))
        doubt = chimney.in_loop or "Another device takes part in the oscillation." * (not alone)
        context.give(
            PERIOD.id,
            formulas.oscillation_period(area, inertance, gravity),
            chimney.name,
            inputs={"A_s": area, "I": inertance, "g": gravity},
            valid=not doubt,
            note=doubt,
        )


@dataclass(frozen=True, eq=False)
class _Swing:
    """A chimney at full opening and the least head. `flow` is all that passes its column."""

    chimney: Chimney
    area: Quantity
    flow: Quantity
    loss: Quantity
    net_head: Quantity

    @property
    def thoma_area(self) -> Quantity:
        inertance, gravity = self.chimney.inertance, self.chimney.design.site.gravity
        return formulas.thoma_area(inertance, self.flow, self.loss, self.net_head, gravity)

    @property
    def terms(self) -> tuple[Quantity, float, float]:
        inertance, gravity = self.chimney.inertance, self.chimney.design.site.gravity
        return (
            formulas.oscillation_period(self.area, inertance, gravity),
            magnitude(self.thoma_area / self.area, ""),
            magnitude(2 * self.loss / self.net_head, ""),
        )


@calculation(gives=[AREA, THOMA_AREA], needs=["steady.end_head", *NEEDS], plants=True)
def stability(context: Context) -> None:
    """By Thoma's formula where that holds, and else from the linearised network."""
    design, swings = context.design, []
    for chimney in chimneys(design):
        if not chimney.gates:
            context.give(AREA.id, _area(chimney, *[chimney.still_level] * 2), chimney.name)
            note = "No governor draws on it."
            context.give(THOMA_AREA.id, Q(0.0, "m^2"), chimney.name, formula="", note=note)
            continue
        swings.append(swing := _swing_of(context, chimney))
        context.give(AREA.id, swing.area, chimney.name)
    damped = [swing for swing in swings if swing.loss >= Q(_NO_LOSS)]
    jointly = []
    for swing in swings:
        name = swing.chimney.name
        if swing not in damped and not unlike_a_tree(design):
            side = "downstream" if swing.chimney.segment.behind else "upstream"
            reason = f"With no loss {side} no area is stable. Give those segments their friction."
            context.withhold(THOMA_AREA.id, reason, name)
        elif _beyond_formula(swing, damped):
            jointly.append(swing)
        else:
            inputs = {"I": swing.chimney.inertance, "Q": swing.flow, "g": design.site.gravity}
            inputs |= {"h_f": swing.loss, "H": swing.net_head}
            context.give(THOMA_AREA.id, swing.thoma_area, name, inputs=inputs)
    if jointly:
        _give_jointly(context, jointly, swings)


def _give_jointly(context: Context, wanted: list[_Swing], swings: list[_Swing]) -> None:
    from surgecheck_plugins.chimney.calculations.joint_swing import least_factor

    areas = {
        tank.name: magnitude(_area(tank, *[tank.still_level] * 2), "m^2")
        for tank in chimneys(context.design)
    }
    areas |= {swing.chimney.name: magnitude(swing.area, "m^2") for swing in swings}
    for tank in chimneys(context.design):
        widest = max(_at_place_of(tank), key=lambda each: each.section)
        areas[tank.name] *= widest.name == tank.name
    try:
        factor = least_factor(context, areas)
    except Unavailable as reason:
        for swing in wanted:
            context.withhold(THOMA_AREA.id, str(reason), swing.chimney.name)
        return
    for swing in wanted:
        vessels = any(map(swing.chimney.swings_with, context.design.devices_of("air_vessel")))
        context.give(
            THOMA_AREA.id,
            factor * swing.area,
            swing.chimney.name,
            formula="k * A_s",
            inputs={"k": factor, "A_s": swing.area},
            valid=not vessels,
            note="An air vessel takes part in the swing."
            if vessels
            else "From the linearised network.",
        )


def _swing_of(context: Context, chimney: Chimney) -> _Swing:
    design, still = context.design, chimney.still_level
    behind = chimney.segment.behind
    gates = (
        design.gates_of(design.segments[chimney.column[-1 if behind else 0]].name) or chimney.gates
    )
    # A gate is an orifice, so heads scale with the gross head, and the flow as its root.
    heads = []
    for gate in [gate for gate in gates if not gate.holds] or gates:
        tail = gate.tailwater
        source = design.network.source(design.network.stands[gate.name][0])
        scale = magnitude((source.min_level - tail) / (source.level - tail), "")
        heads.append((scale * context.value("steady.net_head", gate.name), scale))
    net_head, scale = min(heads)
    running = context.value("steady.end_head", chimney.device.after)
    loss = scale * abs(running - still)
    if behind and design.tailwater is not None:
        area = _area(chimney, design.tailwater.min_level, running)
    else:
        lowest = min(intake.min_level for intake in design.network.held_for(chimney.joint))
        area = _area(chimney, lowest - loss, still)
    flow = sum((gate.flow for gate in gates), Q("0 m^3/s"))
    return _Swing(chimney, area, flow * scale**0.5, loss, net_head)


def _beyond_formula(swing: _Swing, damped: list[_Swing]) -> bool:
    """Whether the water has several ways, or the swing is one with a tank at another place."""
    chimney, design = swing.chimney, swing.chimney.design
    if unlike_a_tree(design) or "a side branch" in design.beyond_tree:
        return True
    if len(_at_place_of(chimney)) < sum(map(chimney.swings_with, design.devices_of("chimney"))):
        return True
    opposite = (other for other in damped if other.chimney.segment.behind != chimney.segment.behind)
    grows = (not formulas.swings_die_out([swing.terms, other.terms]) for other in opposite)
    return swing.area >= swing.thoma_area and any(grows)


def _area(chimney: Chimney, low: Quantity, high: Quantity) -> Quantity:
    return sum((each.least_area(low, high) for each in _at_place_of(chimney)), Q("0 m^2"))


def _at_place_of(chimney: Chimney) -> list[Chimney]:
    return [each for each in chimneys(chimney.design) if each.column == chimney.column]
