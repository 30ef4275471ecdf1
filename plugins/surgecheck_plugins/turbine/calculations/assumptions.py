"""What a reader must know of the gates' curves and the makers' tables."""

from __future__ import annotations

from surgecheck import Context, Gate, calculation, magnitude
from surgecheck_plugins.steady import rated_head
from surgecheck_plugins.turbine.tables.table_reader import read_table

_FROM_TABLE = ("power", "efficiency", "runaway_speed", "runaway_flow")

# A valve whose sheet leaves it less than this share of the gate's head is not what sets the flow.
_LEAST_SHARE = 0.5


@calculation(plants=True)
def assumptions(context: Context) -> None:
    design, even = context.design, []
    for gate in design.gates:
        _hold_against_sheet(context, gate)
        if gate.unit and "characteristics" in gate.unit.extra:
            table = read_table(design, gate.unit)
            for warning in table.warnings:
                context.notice(str(warning))
            path = f"{gate.unit_path}.characteristics"
            for stray in table.strays:
                context.doubt(path, stray.cause, stray.fix, stray.place)
            if keys := [f"`{key}`" for key in _FROM_TABLE if getattr(gate.unit, key) is not None]:
                context.notice(f"A maker's table takes the place of its unit's {', '.join(keys)}.")
        elif gate.characteristic is None:
            even.append(repr(gate.name))
    if even:
        names = ", ".join(even[:3]) + (" and others" if even[3:] else "")
        context.notice(
            f"The area of {names if design.gates[1:] else 'the gate'} is assumed to fall evenly, "
            "which can understate the surge: add its `type` or `characteristic`.",
            proviso="assumption",
        )


def _hold_against_sheet(context: Context, gate: Gate) -> None:
    if gate.open_area is None:
        return
    design = context.design
    own = magnitude((gate.flow / gate.open_area) ** 2 / (2 * design.site.gravity), "m")
    if own < _LEAST_SHARE * (head := magnitude(rated_head(design, gate), "m")):
        context.notice(
            f"By its sheet, the open valve of {gate.name!r} loses about {own:.2g} m, but it is "
            f"taken to lose all of {head:.3g} m. If a nozzle or an orifice takes the rest, it "
            "throttles later, and the surge is higher: give that loss as a `loss_coefficient`.",
            proviso="assumption",
        )
