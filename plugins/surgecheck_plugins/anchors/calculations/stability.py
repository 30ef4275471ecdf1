"""Each block against sliding, overturning and the ground; and the mass where there is none yet.

An anchor's loads are taken in states: the thrust at each corner of its range and with the pipe
emptied, each as the pipe warms and as it cools. Arrays go by state, anchor and axis, in SI.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from surgecheck import Context, LoadCase, Q, ResultSpec, magnitude
from surgecheck_plugins.anchors import declarations as declared
from surgecheck_plugins.anchors import formulas
from surgecheck_plugins.anchors.blocks import SIZES, is_embedded, listed
from surgecheck_plugins.anchors.joints import Anchors, Joints
from surgecheck_plugins.anchors.pipe_loads import PipeLoads, Pipes

# The customary factors against sliding, as in the shipped rule.
_FACTORS = {"normal": 1.5, "intermittent": 1.5, "emergency": 1.2}
# For an anchor that the design does not list: the schema's defaults.
_UNLISTED = {"length": 0.0, "friction": 0.4, "saddle_friction": 0.6, "joint_friction": 7300.0}
_UNITS = dict.fromkeys(SIZES, "m") | {"joint_friction": "N/m", "density": "kg/m^3", "angle": "rad"}
_NO_BLOCK = "No block stands at this segment's end. Add it under `anchors`."
_NO_ANCHOR = "No anchor needs a block here: it has one, or lies in rock, or the pipe runs straight."
_TOPPLES = "The block lifts, or its resultant falls outside its base."
_SHAKEN = "No mass is enough: the earthquake alone takes all the friction. Bolt the block down."
_UP = np.array([0.0, 0.0, 1.0])


@dataclass
class _Group:
    """Anchors whose terms are alike. `keys` holds their blocks' numbers, 0 where there is none."""

    anchors: Anchors
    keys: Mapping[str, Any]
    loads: PipeLoads
    # Of the state that needs the most mass so far: weight, factor, push, lift, and case number.
    heaviest: Any = field(init=False)

    def __post_init__(self) -> None:
        self.heaviest = np.full((5, len(self.anchors.places)), -np.inf)


class Stability:
    def __init__(self, context: Context, joints: Joints, found: list[Anchors]) -> None:
        self.context, design = context, context.design
        self.gravity = magnitude(design.site.gravity, "m/s^2")
        self.seismic = float(design.site.extra.get("seismic_coefficient", 0))
        self.pipes = Pipes(joints, found)
        blocks = {design.position(block["after"]): block for _, block in listed(design)}
        self.groups = [self._group(anchors, blocks) for anchors in found]
        # By block: how near it is to sliding in the worst case so far, that case, and its forces.
        self.forces: dict[int, tuple[float, str, dict[str, Any]]] = {}
        for spec in declared.STABILITY:
            context.withhold(spec.id, _NO_BLOCK)
        context.withhold(declared.REQUIRED_MASS.id, _NO_ANCHOR)

    def _group(self, anchors: Anchors, blocks: Mapping[int, Mapping[str, Any]]) -> _Group:
        count = len(anchors.places)
        keys = {key: np.full(count, _UNLISTED.get(key, 0.0)) for key in _UNLISTED | _UNITS}
        for index in np.flatnonzero(np.isin(anchors.places, list(blocks))):
            block = blocks[anchors.places[index]]
            for key in keys.keys() & block.keys():
                keys[key][index] = magnitude(block[key], _UNITS.get(key, ""))
        frictions = keys["saddle_friction"], keys["joint_friction"]
        return _Group(anchors, keys, self.pipes.loads(anchors, keys["length"], *frictions))

    def judge(self, case: LoadCase, thrusts: list[Any]) -> None:
        """`thrusts` holds each group's, by corner."""
        for group, corners in zip(self.groups, thrusts, strict=True):
            loads, sized = group.loads, np.flatnonzero(group.keys["length"])
            if case.condition not in _FACTORS and not len(sized):
                continue
            filled = (
                np.concatenate([corners + loads.water, np.zeros_like(corners[:1])]) + loads.pipe
            )
            warming = sum(loads.warming.values())
            states = np.concatenate([filled + warming, filled - warming])
            if case.condition in _FACTORS:
                self._weigh(group, states, case)
            for index in sized.tolist():
                if np.isfinite(states[:, index]).all():
                    self._judge_block(group, index, case, states[:, index], corners[:, index])

    def _weigh(self, group: _Group, states: Any, case: LoadCase) -> None:
        factor, friction = _FACTORS[case.condition], group.keys["friction"]
        push = np.hypot(states[..., 0], states[..., 1]) + self.seismic * group.loads.shaken
        friction = np.where(friction > factor * self.seismic, friction, np.nan)
        forces = Q(push, "N"), Q(states[..., 2], "N")
        weights = magnitude(formulas.required_weight(factor, friction, *forces, self.seismic), "N")
        # What is not known counts as the heaviest, and so is never given.
        weights = np.where(np.isnan(weights), np.inf, weights)
        worst = weights.argmax(axis=0), np.arange(len(friction))
        number = self.context.design.cases.index(case)
        found = np.broadcast_arrays(weights[worst], factor, push[worst], states[*worst, 2], number)
        group.heaviest = np.where(found[0] > group.heaviest[0], found, group.heaviest)

    def _judge_block(
        self, group: _Group, index: int, case: LoadCase, states: Any, corners: Any
    ) -> None:
        place, loads = int(group.anchors.places[index]), group.loads
        keys = {key: float(numbers[index]) for key, numbers in group.keys.items()}
        volume = keys["length"] * keys["width"] * keys["height"]
        gross, void = (
            keys["density"] * self.gravity * part
            for part in (volume, min(loads.displaced[index], volume))
        )
        shaking = self.seismic * loads.shaken[index], self.seismic * (gross - void)
        name = self.context.design.segments[place].name
        block = _Block(self.context, name, case.name, keys, gross - void, *shaking)
        turned = formulas.turned(states, -keys["angle"])
        factor, state = block.slide(turned)
        block.overturn(turned)
        block.press(turned)

        nearness = factor / _FACTORS.get(case.condition, math.nan)
        if nearness < self.forces.get(place, (math.inf,))[0]:
            cooling, corner = divmod(state, len(corners) + 1)
            full, level = corner < len(corners), states[state] * [1, 1, 0]
            heading = level / size if (size := np.linalg.norm(level)) else np.array([1.0, 0, 0])
            forces = {
                "Thrust of the water": corners[corner % len(corners)] * full,
                "Weight of the water": loads.water[index] * full,
                "Weight of the pipe": loads.pipe[index],
                **{n: force[index] * (-1) ** cooling for n, force in loads.warming.items()},
                "Earthquake": heading * sum(shaking),
                "Weight of the block": -_UP * gross,
                "Less what the pipe displaces": _UP * void,
            }
            said = case.name + ", emptied" * (not full)
            self.forces[place] = nearness, said, forces | {"Sum": sum(forces.values())}

    def conclude(self) -> None:
        self._give_masses()
        if self.forces:
            self._give_forces()
        segments, pipes = self.context.design.segments, self.pipes
        legs = [
            leg.segments[group.keys["length"] > 0]
            for group in self.groups
            for leg in group.anchors.legs
        ]
        for lacking, what in (
            (pipes.unweighed, "without its wall's weight. Add its thickness and material.density."),
            (pipes.untempered, "at one temperature. Add its temperature_change and its material."),
        ):
            if names := [segments[at].name for leg in legs for at in leg[lacking[leg]]]:
                text = f"The anchor blocks are judged with {names[0]!r} {what}"
                self.context.notice(text, proviso="assumption")

    def _give_masses(self) -> None:
        context, design, id = self.context, self.context.design, declared.REQUIRED_MASS.id
        exposed = np.array([not is_embedded(segment) for segment in design.segments])
        numbers, wanted = np.zeros((6, len(exposed))), np.zeros(len(exposed), bool)
        for group in self.groups:
            at = group.anchors.places
            numbers[:5, at], numbers[5, at] = group.heaviest, group.keys["friction"]
            in_open = np.any([exposed[leg.segments] for leg in group.anchors.legs], axis=0)
            wanted[at] = in_open & (group.keys["length"] == 0)
        weight, factor, push, lift, cases, friction = numbers
        shaken = np.where(np.isfinite(factor), factor, 0.0) * self.seismic
        for index in np.flatnonzero(wanted & (friction <= shaken)):
            context.withhold(id, _SHAKEN, design.segments[index].name)
        if not (known := wanted & np.isfinite(weight)).any():
            return
        names = np.array([case.name for case in design.cases], object)
        governing = names[np.where(known, cases, 0).astype(int)]
        mass = np.maximum(weight, 0) / self.gravity
        inputs = {"F": factor, "H": Q(push, "N"), "mu": friction, "U": Q(lift, "N")}
        inputs |= {"k": self.seismic, "g": design.site.gravity}
        notes = "In " + governing + "."
        context.give_segments(id, Q(mass, "kg"), only=known, inputs=inputs, note=notes)
        context.give_table(
            "Mass that anchors need",
            {
                "After": [design.segments[index].name for index in np.flatnonzero(known)],
                "Governing case": governing[known].tolist(),
                "Level force": Q(push[known], "N"),
                "Upward force": Q(lift[known], "N"),
                "Friction": Q(friction[known]),
                "Factor": Q(factor[known]),
                "Mass": Q(mass[known], "kg"),
            },
            about=f"{declared.LOADS} {declared.REQUIRED_MASS.validity}",
            display={"Mass": ("t", "ton")},
        )

    def _give_forces(self) -> None:
        segments = self.context.design.segments
        rows = [
            (segments[place].name, case, name, force)
            for place, (_, case, forces) in sorted(self.forces.items())
            for name, force in forces.items()
        ]
        names, cases, loads, vectors = zip(*rows, strict=True)
        # Rounding leaves a few µN where forces cancel.
        shares = np.array(vectors).round(3).T + 0.0
        self.context.give_table(
            "Forces on anchor blocks",
            {"After": names, "Case": cases, "Force": loads}
            | {axis: Q(share, "N") for axis, share in zip("xyz", shares, strict=True)},
            about=f"{declared.LOADS} Each block is shown where it is nearest to sliding. x is "
            "level and downstream along the segment, y to its left, and z up.",
            display=dict.fromkeys("xyz", ("kN", "kip")),
        )


@dataclass(frozen=True)
class _Block:
    """One block in one case. Its methods take the pipe's force by state, in the block's axes."""

    context: Context
    where: str
    case: str
    keys: Mapping[str, float]
    weight: float
    pipe_shaking: float
    shaking: float

    def _give(self, spec: ResultSpec, value: Any, **inputs: Any) -> None:
        self.context.give(spec.id, value, self.where, self.case, inputs=inputs)

    def slide(self, forces: Any) -> tuple[float, int]:
        """Returns the factor, and the state that governs."""
        friction, weight = self.keys["friction"], self.weight - forces[:, 2]
        push = np.hypot(forces[:, 0], forces[:, 1]) + self.pipe_shaking + self.shaking
        factors = formulas.sliding_factor(friction, Q(weight, "N"), Q(push, "N"))
        at = int(factors.argmin())
        loads = {"N": Q(weight[at], "N"), "H": Q(push[at], "N")}
        self._give(declared.SLIDING, factors[at], mu=friction, **loads)
        return float(factors[at]), at

    def overturn(self, forces: Any) -> None:
        keys, push = self.keys, np.abs(forces[:, :2]) + self.pipe_shaking
        sides, lift = np.array([keys["length"], keys["width"]]), np.maximum(forces[:, 2:], 0)
        down = self.weight + np.maximum(-forces[:, 2:], 0)
        tipping = push * keys["axis_height"] + self.shaking * keys["height"] / 2 + lift * sides / 2
        factors = formulas.overturning_factor(Q(down * sides / 2, "N*m"), Q(tipping, "N*m"))
        at, side = np.unravel_index(factors.argmin(), factors.shape)
        loads = {"V": down[at, 0], "H": push[at, side], "E": self.shaking, "U": lift[at, 0]}
        lengths = {"b": sides[side], "z": keys["axis_height"], "h": keys["height"]}
        self._give(
            declared.OVERTURNING,
            factors[at, side],
            **{symbol: Q(number, "N") for symbol, number in loads.items()},
            **{symbol: Q(number, "m") for symbol, number in lengths.items()},
        )

    def press(self, forces: Any) -> None:
        keys, weight = self.keys, self.weight - forces[:, 2]
        sides = np.array([keys["length"], keys["width"]])
        shaken = self.pipe_shaking * keys["axis_height"] + self.shaking * keys["height"] / 2
        # This direction of the earthquake takes the resultant soonest out of the middle third.
        moments = np.abs(forces[:, :2]) * keys["axis_height"]
        moments += shaken * sides[::-1] / np.hypot(*sides)
        for spec in (declared.ECCENTRICITY, declared.MIDDLE_THIRD, declared.BEARING):
            self.context.withhold(spec.id, _TOPPLES, self.where, self.case)
        if weight.min() <= 0:
            return
        offsets = magnitude(formulas.eccentricity(Q(moments, "N*m"), Q(weight[:, None], "N")), "m")
        shares, base = offsets / sides, {"L": Q(sides[0], "m"), "B": Q(sides[1], "m")}
        at = shares.sum(axis=1).argmax()
        offset = float(np.hypot(*offsets[at]))
        about = {"M_x": Q(moments[at, 0], "N*m"), "M_y": Q(moments[at, 1], "N*m")}
        self._give(declared.ECCENTRICITY, Q(offset, "m"), **about, N=Q(weight[at], "N"))
        reach = offset / (6 * shares[at].sum()) if offset else sides.min() / 6
        self._give(declared.MIDDLE_THIRD, Q(reach, "m"), **about, **base)
        peaks = formulas.bearing_factor(*shares.T)
        if np.isfinite(pressures := peaks * weight / sides.prod()).all():
            at = pressures.argmax()
            inputs = {"k": peaks[at], "N": Q(weight[at], "N"), **base}
            self._give(declared.BEARING, Q(pressures[at], "Pa"), **inputs)
