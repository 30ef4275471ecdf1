"""The ends of the links: heads from the waves that arrive, and then the waves that leave."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from surgecheck_plugins.steady import newton
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.compiling import compiled, inlined
from surgecheck_plugins.transient.kernel.layout import Array, Model
from surgecheck_plugins.transient.kernel.terminals import head_beyond, intake

# The imbalance that counts as none in a step without gas, as a head on the pipes' impedance, in
# metres. The last move leaves about the square of it.
_NEARLY_BALANCED = 1e-3
# In a steady state every pipe has the softness, whose loss would show in the sixth decimal.
_STEADY_SOFTNESS = 0.01
# A store whose law still bends after so many tries is left to the general solver.
_TRIES = 4


@inlined
def solve_joints(model: Model, void: Array, down: Array, up: Array, with_gas: bool) -> bool:
    """Find the head at every joint from the waves that arrive. False where one diverges."""
    joints, inverse = model.joints, model.mesh[at.INVERSE]
    for index in range(len(joints)):
        joint = joints[index]
        joint.stub = 2 * joint.head - joint.stub
        joint.admittance, joint.supply = joint.storage, joint.storage * joint.stub
    for index in range(len(model.links)):
        link = model.links[index]
        if not link.rigid:
            _arrive(joints[link.upper], inverse[link.first], up[link.first])
            _arrive(joints[link.lower], inverse[link.last - 1], down[link.last])

    first = 0
    while first < len(joints):
        root = joints[first]
        solved = root.shape == at.HELD or (not with_gas and _solve_directly(model, root))
        if not (solved or _solve_junction(model, void, first, 2 * model.step * with_gas)):
            return False
        first = root.joints_end
    return True


@inlined
def _arrive(joint: Any, admittance: float, wave: float) -> None:
    joint.admittance += admittance
    joint.supply += admittance * wave


@inlined
def _solve_directly(model: Model, root: Any) -> bool:
    if root.shape == at.PIPES:
        root.head = root.supply / root.admittance
    elif root.shape == at.PASSAGE:
        _solve_passage(model, model.terminals[root.terminals_start])
    else:
        return bool(root.shape == at.STORE) and _solve_store(model, root)
    return True


@inlined
def _solve_passage(model: Model, terminal: Any) -> None:
    """A junction with one terminal, whose law has a closed form, and pipes on one side or both."""
    joint = model.joints[terminal.joint]
    impedance, behind, tail = 1 / joint.admittance, 0.0, terminal.outlet
    shut_head = joint.supply * impedance
    if terminal.beyond != at.NONE:
        behind = 1 / model.joints[terminal.beyond].admittance
        tail = model.joints[terminal.beyond].supply * behind
    terminal.flow, _ = intake(model, terminal, shut_head - tail, impedance + behind, at.LAW)
    joint.head = shut_head - impedance * terminal.flow
    if terminal.beyond != at.NONE:
        model.joints[terminal.beyond].head = tail + behind * terminal.flow


@inlined
def _solve_store(model: Model, root: Any) -> bool:
    """A junction with one component, and perhaps a throat before it. False where it gives up.

    The throat is solved in closed form against the tangent of the component's law.
    """
    throat, store = model.terminals[root.terminals_start], model.terminals[root.terminals_end - 1]
    impedance, head = 1 / root.admittance, model.joints[store.joint].head
    shut_head, softness = root.supply * impedance, newton.SOFTNESS * impedance
    for _ in range(_TRIES):
        taken, slope = intake(model, store, head - store.outlet, softness, at.LAW)
        push = taken + slope * (shut_head - head)
        loss = throat.loss_in if push > 0 else throat.loss_out
        flow, _ = newton.throat_flow(push, slope * loss, 1 + slope * impedance)
        tried, head = head, shut_head - (impedance + loss * abs(flow)) * flow
        if abs(flow - taken) * impedance + abs(head - tried) <= _NEARLY_BALANCED:
            throat.flow = store.flow = flow
            root.head, model.joints[store.joint].head = shut_head - impedance * flow, head
            return True
    return False


@compiled
def _solve_junction(model: Model, void: Array, first: int, gas_time: float) -> bool:
    joints, root = model.joints, model.joints[first]
    terminals = model.terminals[root.terminals_start : root.terminals_end]
    for index in range(first, root.joints_end):
        if gas_time > 0 and joints[index].node != at.NONE:
            joints[index].void = void[joints[index].node]
    end: Any = np.int64(root.joints_end)  # As in a steady state, so that it is compiled once.
    converged = balance(model, terminals, first, end, root.impedance, gas_time, at.LAW)
    for index in range(first, root.joints_end):
        joint = joints[index]
        if gas_time > 0 and joint.node != at.NONE:
            void[joint.node], _ = _cavity_volume(joint, newton.SOFTNESS * root.impedance, gas_time)
    return converged


@inlined
def _cavity_volume(joint: Any, softness: float, gas_time: float) -> tuple[float, float]:
    """The volume of a joint's gas at its head, and the slope."""
    pressure, give = joint.head - joint.vapour, softness / gas_time
    root = math.sqrt(pressure * pressure + 4 * give * joint.gas)
    volume = 2 * joint.gas / (pressure + root) if pressure > 0 else (root - pressure) / (2 * give)
    return volume, -volume / root


@compiled
def balance(
    model: Model,
    terminals: Array,
    first: int,
    end: int,
    impedance: float,
    gas_time: float,
    law: int,
) -> bool:
    """Solve the joints from `first` up to `end` for their heads, and `terminals` for their flows.

    The joints hold gas where `gas_time`, over which it is balanced, is not zero. False where
    the heads do not converge.
    """
    joints, matrix, softness = model.joints, model.matrix, newton.SOFTNESS * impedance
    none = newton.BALANCED if law == at.STEADY_LAW or gas_time > 0 else _NEARLY_BALANCED
    softness *= _STEADY_SOFTNESS if law == at.STEADY_LAW else 1.0
    search = newton.FIRST_SEARCH
    for _ in range(newton.MOST_ITERATIONS):
        newton.begin_weighing(joints, matrix, first, end, impedance)
        for index in range(first, end if gas_time > 0 else first):
            joint = joints[index]
            if joint.node != at.NONE:
                volume, slope = _cavity_volume(joint, softness, gas_time)
                joint.residual += (joint.void - volume) / gas_time
                joint.slope -= slope / gas_time
        for index in range(len(terminals)):
            terminal = terminals[index]
            joint = joints[terminal.joint]
            head = joint.head - head_beyond(terminal, joints)
            flow, slope = intake(model, terminal, head, softness, law)
            terminal.flow, terminal.slope = flow, slope
            if terminal.beyond == at.NONE:
                joint.residual += flow
                joint.slope += slope
            else:
                newton.add_passage(joints, matrix, terminal.joint, terminal.beyond, flow, slope)
        if model.progress[0].fault != at.NONE:
            return False
        search, settled = newton.improve(joints, matrix, first, end, impedance, none, search)
        if settled:
            for index in range(len(terminals)):
                terminal = terminals[index]
                beyond = 0.0 if terminal.beyond == at.NONE else joints[terminal.beyond].move
                terminal.flow += terminal.slope * (joints[terminal.joint].move - beyond)
            return True
    return False


@inlined
def leave_joints(model: Model, down: Array, up: Array) -> bool:
    """Give each link's ends the waves that make their heads. True where one is boiling."""
    mesh, boils = model.mesh, False
    for index in range(len(model.links)):
        link = model.links[index]
        first, last = link.first, link.last
        upper, lower = model.joints[link.upper].head, model.joints[link.lower].head
        if link.rigid:
            link.flow = model.terminals[link.throat].flow
            down[first], up[first], down[last], up[last] = upper, upper, lower, lower
        else:
            link.flow = (down[last] - lower) * mesh[at.INVERSE, last - 1]
            # The dry part of a riser is shut off from the next link's waves.
            up[link.limit] = down[link.limit]
            down[first] = 2 * upper - up[first]
            up[last] = lower - mesh[at.IMPEDANCE, last] * link.flow
        boils |= (upper < mesh[at.VAPOUR, first]) | (lower < mesh[at.VAPOUR, last])
    return boils
