"""A chimney's proportions, and the period and stability of its mass oscillation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from surgecheck import Context, Q, calculation, magnitude
from surgecheck_plugins.chimney import formulas
from surgecheck_plugins.chimney.declarations import AREA, BORE_RATIO, PERIOD, THOMA_AREA
from surgecheck_plugins.chimney.shape import Chimney, chimneys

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


@dataclass(frozen=True)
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


@calculation(gives=[AREA, THOMA_AREA], needs=["steady.end_head", "steady.net_head"], plants=True)
def stability(context: Context) -> None:
    swings = []
    for chimney in chimneys(context.design):
        if not chimney.gates:
            context.give(AREA.id, _area(chimney, *[chimney.still_level] * 2), chimney.name)
            note = "No governor draws on it."
            context.give(THOMA_AREA.id, Q(0.0, "m^2"), chimney.name, formula="", note=note)
            continue
        swing = _swing_of(context, chimney)
        context.give(AREA.id, swing.area, chimney.name)
        if swing.loss < Q(_NO_LOSS):
            side = "downstream" if chimney.segment.behind else "upstream"
            reason = f"With no loss {side} no area is stable. Give those segments their friction."
            context.withhold(THOMA_AREA.id, reason, chimney.name)
        else:
            swings.append(swing)
    for swing in swings:
        doubt = swing.chimney.in_loop or _beyond_thoma(swing, swings)
        inputs = {"I": swing.chimney.inertance, "Q": swing.flow, "g": context.design.site.gravity}
        context.give(
            THOMA_AREA.id,
            swing.thoma_area,
            swing.chimney.name,
            inputs=inputs | {"h_f": swing.loss, "H": swing.net_head},
            valid=not doubt,
            note=doubt,
        )


def _swing_of(context: Context, chimney: Chimney) -> _Swing:
    design, still = context.design, chimney.still_level
    reservoir, behind = design.reservoir, chimney.segment.behind
    gates = design.gates_of(design.segments[chimney.column[-1 if behind else 0]].name)
    # A gate is an orifice, so heads scale with the gross head, and the flow as its root.
    heads = []
    for gate in [gate for gate in gates if not gate.holds] or gates:
        tail = gate.tailwater
        scale = magnitude((reservoir.min_level - tail) / (reservoir.level - tail), "")
        heads.append((scale * context.value("steady.net_head", gate.name), scale))
    net_head, scale = min(heads)
    running = context.value("steady.end_head", chimney.device.after)
    loss = scale * abs(running - still)
    if behind and design.tailwater is not None:
        area = _area(chimney, design.tailwater.min_level, running)
    else:
        area = _area(chimney, reservoir.min_level - loss, still)
    flow = sum((gate.flow for gate in gates), Q("0 m^3/s"))
    return _Swing(chimney, area, flow * scale**0.5, loss, net_head)


def _beyond_thoma(swing: _Swing, swings: list[_Swing]) -> str:
    chimney = swing.chimney
    if len(_at_place_of(chimney)) < sum(
        map(chimney.swings_with, chimney.design.devices_of("chimney"))
    ):
        return "Thoma's criterion does not cover chimneys at several places."
    for other in swings if swing.area >= swing.thoma_area else ():
        opposite = other.chimney.segment.behind != chimney.segment.behind
        if opposite and not formulas.swings_die_out([swing.terms, other.terms]):
            return (
                f"It has Thoma's area, but together with {other.chimney.name!r} its swing grows. "
                "Widen either of them."
            )
    return ""


def _area(chimney: Chimney, low: Quantity, high: Quantity) -> Quantity:
    return sum((each.least_area(low, high) for each in _at_place_of(chimney)), Q("0 m^2"))


def _at_place_of(chimney: Chimney) -> list[Chimney]:
    return [each for each in chimneys(chimney.design) if each.column == chimney.column]
