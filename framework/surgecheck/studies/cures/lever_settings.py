"""A lever on one design: the rules that it moves, and its inputs' texts at any factor."""

from __future__ import annotations

import contextlib
import fnmatch
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from surgecheck.design.design_model import Design
from surgecheck.design.keys.input_values import input_at
from surgecheck.design.keys.overrides import split_item
from surgecheck.documents.located_values import Keys, Node, Rows, Scalar
from surgecheck.documents.schema_reader import item_name
from surgecheck.faults import InputError, Place
from surgecheck.host.extensions import Lever
from surgecheck.host.host import Host
from surgecheck.rules.rule_model import Rule
from surgecheck.studies.sizing.wall_line import names_read
from surgecheck.studies.varied_inputs import Range, Variation, read_ranges
from surgecheck.units import magnitude

_DIGITS = 3


@dataclass(frozen=True)
class Dial:
    """One input. `value` and `origin` are in the unit in which the user wrote it."""

    path: str
    scale: Range
    value: float
    origin: float
    given: bool

    def number(self, factor: float) -> float:
        """A short decimal, so that it is reviewed as it is printed."""
        span = (self.value - self.origin) * factor
        digits = _DIGITS - 1 - math.floor(math.log10(abs(span))) if span else 12
        return round(self.origin + span, digits)

    def text(self, factor: float) -> str:
        return self.scale.text(self.number(factor))


def dials(lever: Lever, design: Design, tree: Keys) -> list[Dial]:
    """The inputs that scaling would change. Raises InputError for a path to no single value."""
    found = []
    for pattern in lever.paths:
        held = list(_numbers(design.si, tree, pattern, ""))
        for path, number, typed in held or (
            [(pattern, None, None)] if lever.start is not None else []
        ):
            unit = input_at(design, path).unit or ""
            given = bool(number) or lever.start is None
            value = float(number or 0) if given else float(magnitude(lever.start, unit))
            origin = 0.0 if lever.origin is None else float(magnitude(lever.origin, unit))
            if value != origin:
                scale = _scale(design, path, typed, f"{value:.12f} {unit}")
                found.append(Dial(path, scale, scale.from_si(value), scale.from_si(origin), given))
    return found


def _numbers(data: Any, node: Node | None, rest: str, path: str) -> Iterator[tuple[str, Any, Any]]:
    """Each number at a path, with its own path and as it was typed."""
    if not rest:
        if isinstance(data, float | int) and not isinstance(data, bool):
            yield path[1:], data, node.value if isinstance(node, Scalar) else None
    elif isinstance(data, dict):
        key, _, rest = rest.partition(".")
        child = node.items.get(key) if isinstance(node, Keys) else None
        yield from _numbers(data.get(key), child, rest, f"{path}.{key}")
    elif isinstance(data, list):
        names = [str(d.get("name", i) if isinstance(d, dict) else i) for i, d in enumerate(data)]
        rows = node.items if isinstance(node, Rows) else ()
        typed = {item_name(row) or str(index): row for index, row in enumerate(rows)}
        chosen, rest = split_item(rest, names) or ([], "")
        for at in chosen:
            yield from _numbers(data[at], typed.get(names[at]), rest, f"{path}.{names[at]}")


def _scale(design: Design, path: str, typed: Any, in_si: str) -> Range:
    """In the unit as typed, if every number reads back in it; else in SI."""

    def read(text: str) -> Range:
        scale = read_ranges([Variation(path, f"{text}..{text}", Place(path))], design)[0][0]
        assert isinstance(scale, Range)
        return scale

    if isinstance(typed, str):
        with contextlib.suppress(InputError):
            scale = read(typed)
            if read(scale.text(scale.end * 1.5)).measure == scale.measure:
                return scale
    return read(in_si)


def moves(lever: Lever, rule: Rule, host: Host) -> bool:
    """Whether a rule reads what the lever moves, or what is computed from that."""
    needs = {s.id: c.needs for _, c in host.offers.calculations for s in c.gives}
    seen, ahead = set[str](), names_read(rule)
    while ahead:
        seen |= ahead
        ahead = {need for name in ahead for need in needs.get(name, ())} - seen
    return any(fnmatch.filter(seen, pattern) for pattern in lever.moves)
