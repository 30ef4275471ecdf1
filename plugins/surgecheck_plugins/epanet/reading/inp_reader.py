"""Reads the sections of an EPANET input file into a network."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal

from surgecheck import Fault, InputError, Place, read_text
from surgecheck_plugins.epanet.network import Link, Network, Node, Options, Surface
from surgecheck_plugins.epanet.reading.inp_controls import Controls
from surgecheck_plugins.epanet.reading.inp_options import with_option
from surgecheck_plugins.epanet.reading.inp_sections import HARMLESS, Row, read_sections

_PIPE_STATUSES = ("OPEN", "CLOSED", "CV")
_VALVE_TYPES = ("PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")
_PUMP_WORDS = ("HEAD", "POWER", "SPEED", "PATTERN")
_MOST_FAULTS = 100


def read_network(path: Path) -> Network:
    return _Reader(path).network()


class _Reader:
    """Has a method for the rows of each section. The order in the file does not matter."""

    def __init__(self, path: Path) -> None:
        self.file = str(path)
        self.sections = read_sections(read_text(path), self.file)
        self.faults: list[Fault] = []
        self.options = Options()
        self.patterns: dict[str, list[float]] = defaultdict(list)
        self.nodes: dict[str, Node] = {}
        self.links: dict[str, Link] = {}
        # Known before their rows are read, so that one bad row is not also a missing id.
        self.node_ids = self._ids("JUNCTIONS", "RESERVOIRS", "TANKS")
        self.link_ids = self._ids("PIPES", "PUMPS", "VALVES")
        self.pattern_ids = {row.fields[0] for row in self.sections["PATTERNS"]}
        self.junction_ids = {row.fields[0] for row in self.sections["JUNCTIONS"]}
        self.curves: dict[str, list[Row]] = defaultdict(list)
        self.demands: dict[str, list[list[float]]] = defaultdict(list)
        self.emitters: set[str] = set()
        self.leaks: dict[str, Place] = {}
        self.controls = Controls(self.link_ids)

    def network(self) -> Network:
        readers: dict[str, Callable[[Row], None]] = {
            "OPTIONS": self._option,
            "PATTERNS": self._pattern,
            "CURVES": lambda row: self.curves[row.fields[0]].append(row),
            "CONTROLS": self.controls.control,
            "RULES": self.controls.rule,
            "LEAKAGE": self._leak,
            "DEMANDS": self._demand,
            "EMITTERS": self._emitter,
            "JUNCTIONS": self._junction,
            "RESERVOIRS": self._tank,
            "TANKS": self._tank,
            "PIPES": self._pipe,
            "PUMPS": self._pump,
            "VALVES": self._valve,
            "STATUS": self._status,
        }
        for section, rows in self.sections.items():
            if rows and section not in (*readers, *HARMLESS):
                where = f"under [{section}]" if section else "before the first section"
                fix = "Move it to the section that it belongs in, or put a ; before it."
                self.faults.append(Fault(f"a line {where} is not understood", fix, rows[0].place()))
        for section, read in readers.items():
            for row in self.sections[section]:
                try:
                    read(row)
                except InputError as error:
                    self.faults += error.faults
                    if len(self.faults) >= _MOST_FAULTS:
                        break
        if self.faults:
            raise InputError(*self.faults)
        return Network(
            file=self.file,
            title=next((" ".join(row.fields) for row in self.sections["TITLE"]), ""),
            options=self.options,
            nodes=self.nodes,
            links=self.links,
        )

    def _ids(self, *sections: str) -> dict[str, Row]:
        first_rows: dict[str, Row] = {}
        for row in (row for section in sections for row in self.sections[section]):
            first = first_rows.setdefault(row.fields[0], row)
            if first is not row:
                cause = f"the id {row.fields[0]!r} is also used on line {first.line}"
                self.faults.append(Fault(cause, "Rename one of the two.", row.place()))
        return first_rows

    def _option(self, row: Row) -> None:
        self.options = with_option(self.options, row)

    def _pattern(self, row: Row) -> None:
        factors = [row.number(index, "multiplier") for index in range(1, len(row.fields))]
        self.patterns[row.fields[0]] += factors

    def _patterned(self, row: Row, index: int, base: float, default: str = "") -> list[float]:
        """A base value times each multiplier of the pattern that the row names at `index`."""
        named = index < len(row.fields)
        pattern = row.reference(index, "pattern", self.pattern_ids) if named else default
        return [base * factor for factor in self.patterns.get(pattern) or [1.0]]

    def _demands(self, row: Row, index: int) -> list[float]:
        row.ends_by(index + 2)
        base = row.number(index, "demand", 0.0)
        return self._patterned(row, index + 1, base, self.options.pattern)

    def _demand(self, row: Row) -> None:
        if row.fields[0].upper() != "MULTIPLY":
            junction = row.reference(0, "junction", self.junction_ids)
            self.demands[junction].append(self._demands(row, 1))
            return
        before = self.options.demand_multiplier
        self._option(row)
        if before not in (1, self.options.demand_multiplier):
            raise row.refusal(1, "the model has two demand multipliers", "Delete one.")

    def _emitter(self, row: Row) -> None:
        if row.unsigned(1, "emitter coefficient"):
            self.emitters.add(row.reference(0, "junction", self.junction_ids))

    def _leak(self, row: Row) -> None:
        if row.unsigned(1, "leak area") + row.unsigned(2, "leak expansion", 0.0):
            self.leaks[row.reference(0, "pipe", self.link_ids)] = row.place()

    def _junction(self, row: Row) -> None:
        id, multiplier = row.fields[0], self.options.demand_multiplier
        # Rows under [DEMANDS] replace the demand written here.
        demands = self.demands.get(id, [self._demands(row, 2)])
        self.nodes[id] = Node(
            id=id,
            kind="junction",
            place=row.place(),
            elevation=row.number(1, "elevation", 0.0),
            elevation_assumed=len(row.fields) < 2,
            least_demand=multiplier * sum(map(min, demands)),
            peak_demand=multiplier * sum(map(max, demands)),
            emitter=id in self.emitters,
        )

    def _reservoir(self, row: Row, heads: list[float], floor: float | None = None) -> None:
        id = row.fields[0]
        surface = Surface(initial=heads[0], lowest=min(heads), highest=max(heads))
        self.nodes[id] = Node(
            id=id, kind="reservoir", place=row.place(), surface=surface, elevation=floor
        )

    def _tank(self, row: Row) -> None:
        """EPANET tells a tank from a reservoir by its fields, whichever section holds it."""
        if len(row.fields) <= 3:
            self._reservoir(row, self._patterned(row, 2, row.number(1, "head")))
            return
        row.ends_by(9)
        id, floor = row.fields[0], row.number(1, "elevation")
        initial, lowest, highest = (
            floor + row.unsigned(index, f"{which} level")
            for index, which in enumerate(("initial", "minimum", "maximum"), 2)
        )
        if not (diameter := row.unsigned(5, "diameter")):
            self._reservoir(row, [initial], floor)
            return
        if not lowest <= initial <= highest:
            fix = "The order is initial, minimum, maximum."
            raise row.refusal(2, "the initial level is not between the minimum and maximum", fix)
        row.unsigned(6, "minimum volume", 0.0)
        self.nodes[id] = Node(
            id=id,
            kind="tank",
            place=row.place(),
            elevation=floor,
            surface=Surface(initial=initial, lowest=lowest, highest=highest),
            diameter=diameter,
            volumes=() if row.fields[7:8] in ((), ("*",), ("",)) else self._volumes(row),
        )

    def _volumes(self, tank: Row) -> tuple[tuple[float, float], ...]:
        rows = self.curves[tank.reference(7, "curve", self.curves)]
        for row in rows:
            row.ends_by(4)  # The fourth is the curve's type.
        points = tuple((row.number(1, "depth"), row.number(2, "volume")) for row in rows)
        rising = all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(points))
        if not (rising and points[0][0] <= tank.number(3, "minimum level") < points[-1][0]):
            fix = "Give rows of depth and volume that both rise, from the minimum level up."
            raise rows[0].refusal(0, "this is no volume curve for its tank", fix)
        return points

    def _link(self, row: Row, kind: Literal["pipe", "pump", "valve"], **more: Any) -> None:
        id = row.fields[0]
        start, end = (row.reference(index, "node", self.node_ids) for index in (1, 2))
        if start == end:
            raise row.refusal(2, f"{kind} {id!r} ends where it starts", "Check its two nodes.")
        self.links[id] = Link(
            id=id,
            kind=kind,
            start=start,
            end=end,
            place=row.place(),
            leak=self.leaks.get(id, row.place() if self.options.leaky else None),
            actions=tuple(self.controls.actions.get(id, ())),
            **more,
        )

    def _pipe(self, row: Row) -> None:
        row.ends_by(8)
        count = len(row.fields)
        # The status may stand in the place of the minor loss.
        lossless = count == 7 and row.fields[6].upper() in _PIPE_STATUSES
        stated = lossless or count > 7
        roughness = row.unsigned if self.options.headloss == "D-W" else row.positive
        self._link(
            row,
            "pipe",
            length=row.positive(3, "length"),
            diameter=row.positive(4, "diameter"),
            roughness=roughness(5, "roughness"),
            minor_loss=0.0 if lossless else row.unsigned(6, "minor loss", 0.0),
            status=row.keyword(7 - lossless, "status", _PIPE_STATUSES) if stated else "OPEN",
        )

    def _pump(self, row: Row) -> None:
        at = {
            row.keyword(index, "property of a pump", _PUMP_WORDS): index + 1
            for index in range(3, len(row.fields), 2)
        }
        if ("HEAD" in at) == ("POWER" in at):
            fix = "Give it HEAD and the id of a curve, or else POWER and a number."
            raise row.refusal(3, f"pump {row.fields[0]!r} needs one of HEAD and POWER", fix)
        speed = row.unsigned(at["SPEED"], "speed") if "SPEED" in at else 1.0
        if "PATTERN" in at:  # Its multipliers are the speeds themselves.
            row.text(at["PATTERN"], "pattern")
            speed = max(self._patterned(row, at["PATTERN"], 1.0))
        self._link(
            row,
            "pump",
            setting=speed or 1.0,
            curve=self._heads(row, at["HEAD"]) if "HEAD" in at else (),
            power=row.positive(at["POWER"], "power") if "POWER" in at else 0.0,
        )

    def _heads(self, pump: Row, index: int) -> tuple[tuple[float, float], ...]:
        rows = self.curves[pump.reference(index, "curve", self.curves)]
        for row in rows:
            row.ends_by(4)
        points = tuple((row.unsigned(1, "flow"), row.unsigned(2, "head")) for row in rows)
        falling = all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(points))
        if not (falling and points[0][1] and points[-1][0]):
            fix = "Give rows of flow and head, in which the flow rises and the head falls."
            raise rows[0].refusal(0, "this is no head curve for its pump", fix)
        return points

    def _valve(self, row: Row) -> None:
        valve_type = row.keyword(4, "type of valve", _VALVE_TYPES)
        row.ends_by(8 if valve_type == "PCV" else 7)
        setting = row.unsigned if valve_type in ("TCV", "FCV") else row.number
        self._link(
            row,
            "valve",
            status="ACTIVE",
            diameter=row.positive(3, "diameter"),
            valve_type=valve_type,
            # A general purpose valve's setting is the id of a curve.
            setting=0.0 if valve_type == "GPV" else setting(5, "setting"),
            minor_loss=row.unsigned(6, "minor loss", 0.0),
        )

    def _status(self, row: Row) -> None:
        if len(row.fields) > 2:
            raise row.refusal(2, "a range of links is not read", "Give each link its own line.")
        link = self.links.get(row.reference(0, "link", self.link_ids))
        word = row.text(1, "status").upper()
        if link is None:  # Its own row has a fault.
            return
        if link.kind == "pipe":
            word = row.keyword(1, "status", ("OPEN", "CLOSED"))
            link = link if (link.status, word) == ("CV", "OPEN") else replace(link, status=word)
        elif word in ("OPEN", "CLOSED", "ACTIVE"):
            link = replace(link, status=word)
        else:
            setting = row.unsigned(1, "status or setting")
            stopped = link.kind == "pump" and setting == 0
            status = "CLOSED" if stopped else "ACTIVE"
            link = replace(link, status=status, setting=link.setting if stopped else setting)
        self.links[link.id] = link
