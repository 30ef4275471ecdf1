"""A record's columns, each matched with what the simulation gives at a place in the design."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from surgecheck import (
    Design,
    Fault,
    InputError,
    Place,
    RecordColumn,
    did_you_mean,
    magnitude,
    read_record,
    record_columns,
)
from surgecheck_plugins.commissioning.signals import Array
from surgecheck_plugins.commissioning.simulation import Point, Traces

# What a column may hold: the simulated quantity behind it, and the kind that it is read as.
_QUANTITIES = {
    "pressure": ("head", "pressure"),
    "head": ("head", "head"),
    "outlet pressure": ("outlet head", "pressure"),
    "outlet head": ("outlet head", "head"),
    "level": ("level", "level"),
    "speed": ("speed", "rotational speed"),
    "flow": ("flow", "flow"),
    "opening": ("opening", "ratio"),
}
_SI = {"pressure": "Pa", "rotational speed": "rad/s", "flow": "m^3/s", "ratio": ""}
_GIVEN = re.compile(rf"(?i)({'|'.join(_QUANTITIES)}|none)(?: at (.+?))?(?: in (\S+))?")
_EXAMPLE = f'Write "COLUMN=WHAT at PLACE in UNIT". WHAT is {", ".join(_QUANTITIES)} or none.'

_PRESSURE = re.compile(r"^p ?\d*$|\b(pressure|press|druck|pression|presion|trykk)\b")
_HEAD = re.compile(r"^h ?\d*$|\b(head|hgl|piezometric)\b")
_OUTLET = re.compile(r"\b(outlet|draft|draught|saugrohr)\b")
_LEVEL = re.compile(r"\b(level|tank|chimney|wasserschloss|niveau|nivel|pegel)\b")
_BOUNDARY = re.compile(r"\b(reservoir|head ?water|tail|tail ?water|forebay|intake)\b")
_SPEED = re.compile(r"\b(speed|drehzahl|vitesse|velocidad|turtall)\b")
_OPENING = re.compile(
    r"^y$|\b(opening|position|stroke|servo\w*|vanes?|wicket|needle|gate|offnung|ouverture|apertura)\b"
)
# A stroke may be logged a little past its ends.
_OVERTRAVEL = 0.1


@dataclass(frozen=True, kw_only=True)
class Channel:
    """`values` are in the SI `unit`, in which a simulated value is (value - `zero`) * `scale`."""

    title: str
    what: str
    point: Point
    unit: str
    times: Array
    values: Array
    scale: float = 1.0
    zero: float = 0.0
    axis: float = 0.0

    @property
    def has_datum(self) -> bool:
        """Whether it reads from a zero that may be set wrongly, as a gauge's height is."""
        return self.unit in ("Pa", "m")

    @property
    def meaning(self) -> str:
        return f"{self.what} at {self.point.place}"

    def simulated(self, traces: Traces, start: float) -> Array:
        """At its own times, of a case whose time 0 is `start` in the record."""
        values = np.interp(self.times - start, *traces[self.point])
        return np.asarray((values - self.zero) * self.scale)

    def between(self, first: float, last: float) -> Channel:
        kept = (self.times >= first) & (self.times <= last)
        return replace(self, times=self.times[kept], values=self.values[kept])

    def from_its_datum(self, traces: Traces) -> Channel:
        """A head is a level or a height over the pipe's axis: whichever starts nearer the case."""
        if self.unit != "m" or not self.what.endswith("head"):
            return self
        gap = traces[self.point][1][0] - np.median(self.values[:5])
        if abs(gap - self.axis) < abs(gap):
            return replace(self, zero=self.axis, what=f"{self.what} over the axis")
        return self


class _Meant(NamedTuple):
    what: str
    place: str | None = None
    unit: str | None = None


def read_channels(
    design: Design, files: Sequence[Path], given: Mapping[str, str], sheet: str | None
) -> tuple[list[Channel], list[str]]:
    """Those that are recognised or `given`, and warnings. Raises InputError."""
    channels: list[Channel] = []
    warnings, unused = list[str](), dict(given)
    listed = [(file, record_columns(file, sheet=sheet)) for file in files]
    for file, columns in listed:
        for column in columns:
            alone = len(columns) == 1
            title = file.name if alone and (len(files) > 1 or not column.name) else column.title
            names = [column.title, column.name, *([file.name, file.stem] if alone else [])]
            names += [column.letter] if len(files) == 1 else []
            key = next((k for k in given if k.casefold() in map(str.casefold, names)), None)
            words = f"{column.name} {_words(file.stem)}" if len(files) > 1 else column.name
            meant = _recognised(column, words) if key is None else _given(key, given[key])
            unused.pop(key or "", None)
            if meant is None and alone and len(files) == 1:
                meant = _Meant("pressure")
            if meant is None:
                warnings.append(f"{title!r} is left out. To use it, say what it is with --channel.")
            elif meant.what != "none":
                place = _place(design, meant, words, title)
                channel, said = _read(design, file, sheet, column, meant._replace(place=place))
                channels.append(replace(channel, title=title))
                warnings += said
    for key in unused:
        fix = did_you_mean(key, [column.title for _, columns in listed for column in columns])
        raise InputError(Fault(f"no column is named {key!r}", fix, Place("--channel")))
    return channels, list(dict.fromkeys(warnings))


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|\d+", name.casefold()))


def _given(key: str, text: str) -> _Meant:
    if not (found := _GIVEN.fullmatch(text)):
        raise InputError(Fault(f"{text!r} is not understood", _EXAMPLE, Place(f"--channel {key}")))
    return _Meant(found[1].casefold(), found[2], found[3])


def _recognised(column: RecordColumn, words: str) -> _Meant | None:
    """By its unit, and where that leaves a choice, by its name."""
    outlet, kinds = "outlet " * bool(_OUTLET.search(words)), column.kinds
    pressure, head = _PRESSURE.search(words), _HEAD.search(words)
    if _LEVEL.search(words) and not (pressure or head) and (not kinds or "level" in kinds):
        return None if _BOUNDARY.search(words) else _Meant("level")
    if "head" in kinds and (head or not words) and not pressure:
        return None if _BOUNDARY.search(words) and not outlet else _Meant(f"{outlet}head")
    if "pressure" in kinds or (pressure and (not kinds or "head" in kinds)):
        return _Meant(f"{outlet}pressure")
    if "flow" in kinds:
        return _Meant("flow")
    if _SPEED.search(words) or ("rotational speed" in kinds and column.unit != "Hz"):
        return _Meant("speed") if not kinds or kinds & {"ratio", "rotational speed"} else None
    if _OPENING.search(words) and (not kinds or "ratio" in kinds):
        return _Meant("opening")
    return None


def _places(design: Design, quantity: str) -> tuple[list[str], list[str]]:
    """Where a quantity can be read, and where it is taken to be read if nothing says."""
    gates = [gate.name for gate in design.gates]
    moving = [gate.name for gate in design.gates if not gate.holds] or gates
    pumps = [pump.name for pump in design.pumps]
    if quantity == "head":
        taps = [tap.name for tap in design.devices_of("tap")]
        ends = [segment.name for segment in design.segments]
        return [*taps, *gates, *pumps, *ends], taps or [*moving, *pumps]
    if quantity == "level":
        tanks = [tank.name for tank in design.devices_of("chimney")]
        vessels = [vessel.name for vessel in design.devices_of("air_vessel")]
        return [*tanks, *vessels], tanks or vessels
    if quantity == "speed":
        units = [*(gate.name for gate in design.gates if gate.unit), *pumps]
        return units, units
    return (gates, moving) if quantity != "flow" else ([*gates, *pumps], [*moving, *pumps])


def _place(design: Design, meant: _Meant, words: str, title: str) -> str:
    known, usual = _places(design, _QUANTITIES[meant.what][0])
    if meant.place is not None:
        found = [name for name in known if name.casefold() == meant.place.casefold()]
    else:
        named = [name for name in known if f" {_words(name)} " in f" {_words(words)} "]
        found = sorted(named, key=len, reverse=True)[:1] or usual
    if len(found) == 1:
        return found[0]
    if not known:
        cause = f"{title!r} holds a {meant.what}, and the design has nothing that gives one"
        fix = f'Add it to the design, or leave the column out with --channel "{title}=none".'
    else:
        cause = f"it is not clear where the {meant.what} in {title!r} was measured"
        places = ", ".join(known[:12])
        fix = f'Write --channel "{title}={meant.what} at PLACE", with one of: {places}.'
    raise InputError(Fault(cause, fix, Place("--channel")))


def _read(
    design: Design, file: Path, sheet: str | None, column: RecordColumn, meant: _Meant
) -> tuple[Channel, list[str]]:
    assert meant.place is not None
    quantity, kind = _QUANTITIES[meant.what]
    if quantity == "speed" and (meant.unit == "%" or "ratio" in column.kinds):
        kind = "ratio"
    try:
        record = read_record(file, kind, column=column.letter, sheet=sheet, unit=meant.unit)
    except InputError as error:
        how = f'--channel "{column.title}={meant.what} in UNIT"'
        faults = (
            replace(f, cause=f"in {column.title!r}, {f.cause}", fix=f.fix.replace("`unit`", how))
            for f in error.faults
        )
        raise InputError(*faults) from None
    unit, axis = _SI.get(kind, "m"), _axis(design, meant.place) if "head" in quantity else 0.0
    values = magnitude(record.values, unit)
    channel = Channel(
        title=column.title,
        what=meant.what,
        point=Point(quantity, meant.place),
        unit=unit,
        times=magnitude(record.times, "s"),
        values=values,
        axis=axis,
    )
    if kind == "pressure":
        weight = magnitude(design.water.density * design.site.gravity, "Pa/m")
        channel = replace(channel, scale=weight, zero=axis)
    elif kind == "rotational speed":
        rated = {pump.name: pump.speed for pump in design.pumps}
        rated |= {gate.name: gate.unit.speed for gate in design.gates if gate.unit}
        channel = replace(channel, scale=magnitude(rated[meant.place], unit))
    elif quantity == "opening" and (values.min() < -_OVERTRAVEL or values.max() > 1 + _OVERTRAVEL):
        cause = f"the openings in {column.title!r} run from {values.min():g} to {values.max():g}"
        fix = f'They lie from 0 to 1. For per cent, write --channel "{column.title}=opening in %".'
        raise InputError(Fault(cause, fix, Place(str(file))))
    return channel, list(map(str, record.warnings))


def _axis(design: Design, place: str) -> float:
    """The elevation of the pipe's axis at a place, in m."""
    levels = {segment.name: segment.end_elevation for segment in design.segments}
    levels |= {each.name: each.elevation for each in design.pumps}
    levels |= {each.name: each.elevation for each in design.devices}
    levels |= {each.name: each.elevation for each in design.gates}
    return float(magnitude(levels[place], "m"))
