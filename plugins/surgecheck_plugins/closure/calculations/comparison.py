"""The classical surges beside the simulated ones. It stands apart, so that they need no solver."""

from __future__ import annotations

from surgecheck import Context, Design, Gate, LoadCase, calculation
from surgecheck_plugins.closure.stroke import stroke_of

_SURGES = ("closure.joukowsky", "closure.michaud", "closure.allievi_surge", "closure.rigid_surge")
_CAVITIES = "transient.max_cavity_volume"


@calculation(needs=[*_SURGES, "steady.head_loss", "transient.gate_surge", _CAVITIES], plants=True)
def compare_with_simulation(context: Context) -> None:
    design = context.design
    if design.devices:
        return
    cases = [case for case in design.cases if moves_as_one(design, case)]
    for gate in design.gates:
        waiting = {id for id in _SURGES if (found := context.result(id, gate.name)) and found.valid}
        for case in cases:
            simulated = context.result("transient.gate_surge", gate.name, case.name)
            for id in _formulas_for(design, gate, case):
                if id in waiting and simulated and simulated.valid:
                    waiting.remove(id)
                    note = _left_out(context, case)
                    context.compare(id, simulated.value, gate.name, case=case.name, note=note)


def moves_as_one(design: Design, case: LoadCase) -> bool:
    """Whether a case moves every gate at once, between the levels that the formulas take."""
    together = not (case.in_turn or case.devices or case.low_intakes or case.start or case.friction)
    return (together and case.level == design.reservoir.level) and all(
        (not gate.holds if case.gates is None else gate.name in case.gates)
        and design.tailwater_of(gate, case) == gate.tailwater
        for gate in design.gates
    )


def _formulas_for(design: Design, gate: Gate, case: LoadCase) -> list[str]:
    """The results that describe the same movement of the gate as a load case."""
    if case.event == "sudden-close" and case.opening == 1:
        # A taper starts to reflect at once, so the first jump never stands.
        tapers = design.segments[design.position(gate.after)].end_diameter is not None
        return [] if tapers else ["closure.joukowsky"]
    even = stroke_of(gate).linear and gate.characteristic is None
    if case.event != "close" or (case.uncushioned and not even):
        return []
    if case.opening == "worst":
        return ["closure.michaud"]
    return ["closure.allievi_surge", "closure.rigid_surge"] if case.opening == 1 else []


def _left_out(context: Context, case: LoadCase) -> str:
    """What the simulation of a case has and the formulas lack, which may explain a gap."""
    present = {
        "friction": context.value("steady.head_loss").magnitude > 0,
        "reflections between segments": len(context.design.segments) > 1,
        "the collapse of cavities": (
            context.segment_values(_CAVITIES, case.name).magnitude > 0
        ).any(),
    }
    things = ", ".join(thing for thing, there in present.items() if there)
    return things and f"The formula leaves out {things}."
