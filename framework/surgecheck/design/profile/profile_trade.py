"""The columns of a contractor's sheet: invert levels, nominal sizes, and pipes by trade name."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from surgecheck.design.keys.pipe_names import split_name
from surgecheck.design.profile.profile_names import Names
from surgecheck.tables.headings import Heading, plain_name
from surgecheck.tables.number_cells import is_empty

NOMINAL, CLASS = "nominal_diameter", "pipe_class"

_LINES = {
    "invert": r"invert|inv\.?|i\.?l\.?|(?:rohr)?sohle|sohl(?:h[öo]e?he|kote)|radier|fil d.eau",
    "crown": r"crown|obvert|soffit|(?:rohr)?scheitel",
}
_NOMINAL = re.compile(r"(pipe )?(dn|nb|nw|nennweite|nom(inal)? (size|bore|dia|diameter))( dn)?")
_MATERIAL = re.compile(r"S\d{3}\S*|PE ?(80|100)|HDPE|u?PVC(-U)?|GRP|DI|steel|ductile iron", re.I)


def surveyed_line(heading: Heading, names: Names) -> tuple[str, str, str] | None:
    """For a heading such as `Invert level (m)`: the line of the pipe, its key and its unit."""
    for line, words in _LINES.items():
        pattern = rf"(?<![^\W_])(?:{words})(?![^\W_])"
        text, count = re.subn(pattern, "level", heading.text, flags=re.IGNORECASE)
        match = names.match(replace(heading, text=text)) if count else None
        if match and match.key in ("end_elevation", "start_elevation"):
            return line, match.key, match.unit
    return None


def trade_columns(
    headings: Iterable[Heading],
    taken: Mapping[str, Heading],
    cells: Callable[[Heading], Iterable[str]],
) -> dict[str, Heading]:
    """By their keys, those of `headings` that hold pipes, their classes and their sizes.

    A heading such as `Pipe` or `Class` may stand over anything, so the cells decide.
    """
    found: dict[str, Heading] = {}
    for heading in headings:
        texts = {class_text(heading, text) for text in cells(heading) if not is_empty(text)}
        parts = [split_name(text) for text in texts]
        named = sum(
            bool(_MATERIAL.fullmatch(rest) or (rest and classes)) for rest, classes in parts
        )
        if any(_NOMINAL.fullmatch(name) for name, _ in heading.readings):
            found.setdefault(NOMINAL, heading)
        elif 2 * named > len(parts) and any(_MATERIAL.fullmatch(rest) for rest, _ in parts):
            found.setdefault("material", heading)
        elif parts and all(classes and not rest for rest, classes in parts):
            is_class = re.search(r"class|klasse|\b(sdr|sn)\b", plain_name(heading.text))
            found |= {CLASS: heading} if is_class and CLASS not in found else {}
    pipes = taken.get("material") or found.get("material")
    if pipes and any("DN" in dict(split_name(text)[1]) for text in set(cells(pipes))):
        found.setdefault(NOMINAL, pipes)
    return found


def class_text(heading: Heading, text: str) -> str:
    """Under `SDR`, 17 is SDR17."""
    name = plain_name(heading.text)
    return f"{name.upper()}{text}" if name in ("sdr", "sn") and text[:1].isdigit() else str(text)


def size_text(text: str) -> str:
    """The number in `DN 600`, or in a whole name that holds it; nothing for a name without."""
    size = dict(split_name(text)[1]).get("DN")
    return f"{size:.0f} mm" if size else "" if _MATERIAL.match(text) else text
