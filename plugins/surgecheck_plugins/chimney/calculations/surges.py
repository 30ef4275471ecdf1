"""De Sparre's surges with a chimney at the gate."""

from __future__ import annotations

from functools import partial

from surgecheck import Context, Gate, calculation, magnitude
from surgecheck_plugins.chimney import formulas
from surgecheck_plugins.chimney.declarations import (
    DECAY_FACTOR,
    DECAY_INTERVAL,
    RESIDUAL_SURGE,
    SLOW_SURGE,
    SUDDEN_SURGE,
)
from surgecheck_plugins.chimney.shape import WEIR_COEFFICIENT, Chimney, chimneys
from surgecheck_plugins.closure import no_orifice, stroke_of


@calculation(
    gives=[SUDDEN_SURGE, DECAY_FACTOR, DECAY_INTERVAL, RESIDUAL_SURGE],
    needs=["steady.end_head", "wave_speed.speed", "wave_speed.reflection_time"],
    plants=True,
)
def sudden_closure(context: Context) -> None:
    for chimney in chimneys(context.design):
        if chimney.friction_is_assumed:
            context.notice(
                f"The chimney {chimney.name!r} gives no friction, so Darcy's for a pipe in service "
                f"is assumed: a friction factor of {chimney.friction_factor:.3f}."
            )
        if chimney.weir and "weir_coefficient" not in chimney.device.keys:
            context.notice(
                f"The weir of {chimney.name!r} gives no weir_coefficient, so that of a sharp crest "
                f"is assumed: {WEIR_COEFFICIENT} m^0.5/s."
            )
        _first_wave(context, chimney)
        _later_waves(context, chimney)


def _first_wave(context: Context, chimney: Chimney) -> None:
    a, a_c = context.value("wave_speed.speed", chimney.device.after), chimney.wave_speed
    v, g = chimney.velocity, context.design.site.gravity
    ratio = chimney.area_ratio * magnitude(a / a_c, "")
    junction = {"a": a, "s": chimney.section, "S": chimney.pipe_area, "a_c": a_c}
    doubt = chimney.unlike_the_papers
    give = partial(context.give, where=chimney.name, valid=not doubt, note=doubt)
    surge = formulas.sudden_surge(a, v, ratio, g)
    give(SUDDEN_SURGE.id, surge, inputs={**junction, "v": v, "g": g})
    give(DECAY_FACTOR.id, formulas.decay_factor(ratio), inputs=junction)


def _later_waves(context: Context, chimney: Chimney) -> None:
    device = chimney.device
    wetted = chimney.slope * (context.value("steady.end_head", device.after) - device.elevation)
    if wetted.magnitude <= 0:
        for spec in (DECAY_INTERVAL, RESIDUAL_SURGE):
            context.withhold(spec.id, "At full flow the chimney is drained.", chimney.name)
        return
    interval, doubt = 2 * wetted / chimney.wave_speed, chimney.unlike_the_papers
    inputs = {"lambda_c": wetted, "a_c": chimney.wave_speed}
    context.give(
        DECAY_INTERVAL.id, interval, chimney.name, inputs=inputs, valid=not doubt, note=doubt
    )

    if not doubt and interval >= context.value("wave_speed.reflection_time"):
        doubt = "The wave returns from the reservoir before it returns from the surface."
    a, v = context.value("wave_speed.speed", device.after), chimney.velocity
    d, b, g = chimney.bore, chimney.darcy, context.design.site.gravity
    v_c = formulas.residual_chimney_velocity(a, v, chimney.area_ratio, d, wetted, b, g)
    behind_v_c = {"a": a, "v": v, "s": chimney.section, "S": chimney.pipe_area, "g": g}
    context.give(
        RESIDUAL_SURGE.id,
        formulas.friction_head(wetted, d, b, v_c),
        chimney.name,
        inputs={"lambda_c": wetted, "b": b, "v_c": v_c, "d": d, **behind_v_c},
        valid=not doubt,
        note=doubt,
    )


@calculation(
    gives=[SLOW_SURGE],
    needs=["steady.end_head", "steady.net_head", "wave_speed.reflection_time"],
    plants=True,
)
def slow_closure(context: Context) -> None:
    for chimney in chimneys(context.design):
        if not chimney.gates:
            context.withhold(SLOW_SURGE.id, chimney.unlike_the_papers, chimney.name)
        elif chimney.top is None:
            reason = "The formula needs the level of the rim. Add `top` to the chimney."
            context.withhold(SLOW_SURGE.id, reason, chimney.name)
        elif chimney.gate.closing_time.magnitude == 0:
            context.withhold(SLOW_SURGE.id, "The gate closes at once, not slowly.", chimney.name)
        else:
            _spilling_surge(context, chimney)


def _spilling_surge(context: Context, chimney: Chimney) -> None:
    design, device = context.design, chimney.device
    head, v, top = (
        context.value("steady.net_head", chimney.gate.name),
        chimney.velocity,
        device.keys["top"],
    )
    # A line of several bores counts as one of the last bore that has the same inertia.
    length = chimney.inertance * chimney.pipe_area
    tube = chimney.slope * (top - device.elevation)
    n, length_ratio, friction_ratio, rim_ratio = (
        magnitude(ratio, "")
        for ratio in (
            length * v / (design.site.gravity * head * chimney.gate.closing_time),
            chimney.area_ratio * length / tube,
            4 * length**2 * chimney.darcy * v**2 / (head * chimney.bore * tube),
            (top - context.value("steady.end_head", device.after)) / head,
        )
    )
    root = formulas.slow_closure_root(n, length_ratio, friction_ratio, rim_ratio)
    doubt = chimney.unlike_the_papers or _not_a_slow_spill(context, chimney.gate, root)
    ratios = {"n": n, "Lambda": length_ratio, "k": root, "F": friction_ratio, "E": rim_ratio}
    pipe = {"L": length, "v": v, "S": chimney.pipe_area, "T": chimney.gate.closing_time}
    riser = {"L_1": tube, "d": chimney.bore, "s": chimney.section, "b": chimney.darcy}
    context.give(
        SLOW_SURGE.id,
        formulas.slow_surge(head, n, length_ratio, root),
        chimney.name,
        inputs={"H": head, **ratios, **pipe, **riser},
        valid=not doubt,
        note=doubt,
    )


def _not_a_slow_spill(context: Context, gate: Gate, root: float) -> str:
    if root == 0:
        return "The surge does not reach the rim, so the chimney never spills."
    if gate.closing_time <= context.value("wave_speed.reflection_time"):
        return "The gate closes within the reflection time, so the column is not rigid."
    stroke = stroke_of(gate)
    for time, opening in zip(stroke.times, stroke.openings, strict=True):
        if abs(1 - time / stroke.times[-1] - opening) > 1e-6:
            return "The formula is for a linear closure, and the gate follows another law."
    if context.design.segments[-1].behind:
        return "The formula leaves out the water behind the gate."
    return no_orifice(gate)
