"""What a reader must know of the gates' curves and the makers' tables."""

from __future__ import annotations

from surgecheck import Context, calculation
from surgecheck_plugins.turbine.tables.table_reader import read_table

_FROM_TABLE = ("power", "efficiency", "runaway_speed", "runaway_flow")


@calculation(plants=True)
def assumptions(context: Context) -> None:
    design, even = context.design, []
    for gate in design.gates:
        if gate.unit and "characteristics" in gate.unit.extra:
            table = read_table(design, gate.unit)
            for warning in table.warnings:
                context.notice(str(warning))
            path = "unit" if gate.path == "gate" else f"{gate.path}.unit"
            for stray in table.strays:
                context.doubt(f"{path}.characteristics", stray.cause, stray.fix, stray.place)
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
