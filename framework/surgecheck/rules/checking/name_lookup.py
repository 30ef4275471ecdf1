"""What the names in an expression stand for: results, design inputs and a few constants."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterable
from typing import Literal

from surgecheck.calculations.declarations import ResultSpec
from surgecheck.design.keys.input_names import InputSpec
from surgecheck.faults import did_you_mean
from surgecheck.rules.checking.term_types import PERCENT, RPM, Typed
from surgecheck.rules.expressions.terms import Constant, InputRead, Missing, ResultRead
from surgecheck.rules.rule_model import Vocabulary
from surgecheck.units import si_unit

CONSTANTS = {
    "true": Typed(Constant(True), "flag"),
    "false": Typed(Constant(False), "flag"),
    "pi": Typed(Constant(math.pi), "number"),
}
# The inputs to which plugins add keys.
_OPEN_ROOTS = ("design", "site", "segment", "device", "gate", "unit")
_DISPLAYS = {"rotational speed": RPM, "ratio": PERCENT, "angle": ("deg", "deg")}
_TEMPERATURES: dict[str, Literal["reading", "difference"]] = {
    "temperature": "reading",
    "temperature difference": "difference",
}


def look_up(name: str, vocabulary: Vocabulary) -> Typed | None:
    """What a name stands for, or None where it is unknown."""
    if name in vocabulary.results:
        return _result(vocabulary.results[name])
    if name in vocabulary.inputs:
        return _input(vocabulary.inputs[name], vocabulary)
    root, dot, _ = name.partition(".")
    if dot and root in vocabulary.absent:
        return Typed(Missing(f"{name} was not computed: {vocabulary.absent[root]}"), None, None)
    if dot and vocabulary.absent and (root in _OPEN_ROOTS or _is_new(name, vocabulary)):
        return Typed(perhaps_of_absent_plugin(name, vocabulary), None, None)
    return CONSTANTS.get(name.casefold())


def _is_new(name: str, vocabulary: Vocabulary) -> bool:
    """Whether it is no slip of a known result. One plugin may give results under another's name."""
    prefix, _, rest = name.partition(".")
    known = [id.partition(".")[2] for id in vocabulary.results if id.startswith(f"{prefix}.")]
    return bool(known) and not difflib.get_close_matches(rest, known, cutoff=0.9)


def perhaps_of_absent_plugin(name: str, vocabulary: Vocabulary) -> Missing:
    """A plugin that is not loaded cannot say which keys and types of device are its own."""
    plugins = ", ".join(vocabulary.absent)
    return Missing(f"{name} is misspelt, or belongs to a plugin that is not loaded: {plugins}")


def look_up_group(name: str, vocabulary: Vocabulary) -> InputRead | None:
    """A mapping of inputs, such as `unit` or `device.throttle`."""
    if any(known.startswith(f"{name}.") for known in vocabulary.inputs):
        root, *keys = name.split(".")
        return InputRead(name, root, tuple(keys))
    return None


def name_fix(name: str, vocabulary: Vocabulary, parameters: Iterable[str] = ()) -> str:
    """The advice for a name that is unknown."""
    known = [*parameters, *vocabulary.results, *vocabulary.inputs]
    if inside := [other for other in known if f".{name}." in f".{other}"]:
        return did_you_mean("", inside)
    if any(name.casefold() in spec.choices for spec in vocabulary.inputs.values()):
        return f'Put text in quotes: "{name}".'
    if ends := [other for other in known if other.endswith(f".{name}")]:
        return f"Did you mean {' or '.join(map(repr, ends))}?"
    fix = did_you_mean(name, known)
    if fix.startswith("Did"):
        return fix
    return "Name a result, a design input or a parameter of this ruleset."


def _result(spec: ResultSpec) -> Typed:
    types = (spec.device_type,) if spec.device_type else ()
    read = ResultRead(
        spec.id, spec.subject, spec.per_case, types, spec.by_gate or spec.subject == "gate"
    )
    return Typed(
        read, "number", si_unit(spec.unit), display=spec.display, absolute="absolute" in spec.id
    )


def _input(spec: InputSpec, vocabulary: Vocabulary) -> Typed:
    # A key that all devices have limits a rule to no type.
    common = (
        spec.device_types and spec.device_types == vocabulary.inputs["device.type"].device_types
    )
    types = () if common else spec.device_types
    small = spec.kind == "length" and spec.plausible and spec.plausible[1] <= 1
    root, *keys = spec.name.split(".")
    read = InputRead(spec.name, root, tuple(keys), types, spec.choices, spec.signed)
    return Typed(
        read,
        spec.type,
        si_unit(spec.unit),
        temperature=_TEMPERATURES.get(spec.kind),
        display=("mm", "in") if small else _DISPLAYS.get(spec.kind),
        absolute=spec.kind == "absolute pressure",
    )
