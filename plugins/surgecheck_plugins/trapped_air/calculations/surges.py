"""De Sparre's peak in a declared pocket, for a sudden closure from full flow."""

from __future__ import annotations

from surgecheck import Context, Device, calculation
from surgecheck_plugins.air_vessel import GasStation
from surgecheck_plugins.steady import unlike_a_tree
from surgecheck_plugins.trapped_air import formulas
from surgecheck_plugins.trapped_air.declarations import ISOTHERMAL_SURGE, OUT_OF_RANGE, SUDDEN_SURGE


@calculation(
    gives=[SUDDEN_SURGE, ISOTHERMAL_SURGE],
    needs=["steady.end_head", "wave_speed.speed"],
    plants=True,
)
def sudden_closure(context: Context) -> None:
    for device in context.design.devices_of("trapped_air"):
        _struck_by_joukowsky(context, device)


def _struck_by_joukowsky(context: Context, device: Device) -> None:
    design = context.design
    station = GasStation(design, device)
    loss = station.still_level - context.value("steady.end_head", device.after)
    head = station.rest_head - loss
    surge = context.value("wave_speed.speed", device.after) * station.velocity / design.site.gravity
    doubt = _unlike_joukowsky(station)
    for spec, exponent in ((SUDDEN_SURGE, station.exponent), (ISOTHERMAL_SURGE, 1.0)):
        if head.magnitude <= 0:
            context.withhold(spec.id, "At full flow the pocket has no pressure left.", device.name)
            continue
        if surge > formulas.MOST_SURGE_RATIO * head:
            context.withhold(spec.id, OUT_OF_RANGE, device.name)
            continue
        ratio = formulas.volume_ratio(head, surge, exponent)
        context.give(
            spec.id,
            formulas.pressure_rise(head, ratio, exponent),
            device.name,
            inputs={"y_0": head, "r": ratio, "kappa": exponent, "Delta_H_0": surge},
            valid=not doubt,
            note=doubt,
        )


def _unlike_joukowsky(station: GasStation) -> str:
    design = station.design
    if station.segment.behind:
        return "Behind the gates a closure first lowers the pressure."
    if reason := unlike_a_tree(design):
        return reason
    if any(gate.holds for gate in design.gates):
        return "The formula stops the whole flow, and here some gates stay open."
    upstream = station.column[:-1]
    for other in design.devices:
        if other is station.device or design.position(other.after) in upstream:
            continue
        if station.swings_with(other):
            return "Another device alters the wave before it reaches the pocket."
    return ""
