"""Laying a waterway's lines, gates and fittings out as links, joints and terminals."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from surgecheck import Component, Gauge, Unavailable
from surgecheck_plugins.transient.components import Shaft, Spill, Surface, Valve
from surgecheck_plugins.transient.grids.gauges import Packing
from surgecheck_plugins.transient.grids.junction_assembly import Assembly, Row, packed
from surgecheck_plugins.transient.grids.reaches import Reaches
from surgecheck_plugins.transient.grids.risers import cut_riser
from surgecheck_plugins.transient.grids.unsteady_friction import friction_memory
from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array, Model
from surgecheck_plugins.transient.network import device_parts as parts
from surgecheck_plugins.transient.network.device_parts import Part
from surgecheck_plugins.transient.network.gates import Nozzle
from surgecheck_plugins.transient.network.lines import Line
from surgecheck_plugins.transient.network.time_scales import TimeScales
from surgecheck_plugins.transient.network.waterway import Waterway

# The free gas in the water at atmospheric pressure, by volume, once it has boiled. With the
# customary 1e-7 the peaks after a collapse scatter by 10 % from grid to grid.
_GAS_FRACTION = 1e-6
# Gas counts as a cavity from this share of the volume that it takes where water without gas would
# be just at vapour pressure. Its own pressure is then under a metre.
_NEAR_VAPOUR = 0.7
# The share of a rigid column's acceleration that is taken at the end of a step. A half would not
# damp at all, but rings after a sharp front.
_LEAD = 0.52
_NO_MEMORY = np.zeros((3, 0, 1))
# A run's orders list the levels of the reservoir, the tailwater, and then the further intakes.
_TAILWATER = 1
_SWEPT = at.SHARE, at.DRAG, at.DRAG_BEFORE
_ENDS = (("upper", "first"), ("lower", "last"))


def _drags(nodes: Array) -> Array:
    share, drag, before = (nodes[row].reshape(-1, at.LANES) for row in _SWEPT)
    spread = np.maximum(np.abs(drag - drag[:, :1]), np.abs(before - drag[:, :1]))
    even = ((np.abs(share - 0.5) < 1e-9) & (spread <= 1e-7 * drag)).all(axis=1)
    return np.where(even, drag[:, 0] / 4, -1.0)


class Layer:
    """`row_of` holds the terminal of each part, and of each gate by its name."""

    def __init__(
        self, waterway: Waterway, scales: TimeScales, step: float, sharp: bool, rigid: bool
    ) -> None:
        self.packing = Packing(step)
        self.row_of: dict[Part | str, Row] = {}
        self._waterway, self._scales, self._step, self._sharp = waterway, scales, step, sharp
        self._net, self._meshes, self._shafts = Assembly(), list[Array](), [np.zeros((0, 4))]
        self._places: dict[int, Row] = {}
        self._owners = {p: each.name for each in waterway.fittings for p in parts.walk(each.roots)}
        self._risers: list[Row] = []
        self._columns, self._waiting, self._rigid = 0, 0, rigid

    def lay(self, reaches: list[Reaches]) -> Model:
        waterway, net, packing = self._waterway, self._net, self.packing
        for line, cut in zip(waterway.lines, reaches, strict=True):
            self._lay_line(line, cut)
        lines = dict(zip(waterway.lines, net.links, strict=True))
        for gate in waterway.gates:
            self._add_gate(gate)
        for line, link in lines.items():
            self._fit_out(line, link)
        for row in (self.row_of[part] for part in waterway.parts if part in self.row_of):
            for gauge in row["component"].gauges():
                packing.gauge(row["packed"], gauge, of_gate=False)
        # At least one column is left over, so that a cavity ends within the nodes.
        self._columns += at.LANES - self._columns % at.LANES
        readings = [row | {"column": self._columns + row["column"]} for row in packing.readings]
        mesh, valves = self._mesh(len(reaches)), self._valves()
        net.number()
        ends = {waterway.segment_names[line.segments[-1]]: link for line, link in lines.items()}
        return Model(
            mesh,
            _drags(mesh[:, : self._columns]),
            packed(net.links, at.LINK),
            packed(net.joints, at.JOINT),
            packed(net.terminals, at.TERMINAL),
            packed(valves, at.VALVE),
            packed(self._risers, at.RISER),
            packed(packing.wires(ends), at.WIRE),
            packed(readings, at.READING),
            np.zeros(0, np.int64),
            np.array(packing.values),
            packing.tables,
            np.concatenate(self._shafts),
            np.zeros((len(net.joints), len(net.joints))),
            self._memory(reaches, mesh) if waterway.unsteady_friction else _NO_MEMORY,
            np.zeros(self._waiting),
            packed([{}], at.PROGRESS),
            self._step,
            len(net.terminals) - len(net.resting),
            len(reaches),
            self._columns,
            len(packing.gauges),
        )

    def _valves(self) -> list[Row]:
        waterway, drivers, valves = self._waterway, self.packing.drivers(), []
        owners = [*(gate.name for gate in waterway.gates), *(part for _, part in waterway.valves)]
        for owner, drive in zip(owners, waterway.drives, strict=True):
            valve: Row = {"terminal": self.row_of[owner]}
            valves.append(valve)
            if isinstance(owner, str) and owner in drivers:
                points = np.transpose([drive.curve.strokes, drive.curve.areas])
                curve = {"curve": self.packing.add_table(points), "points": len(points)}
                valve.update(curve, driver=drivers.pop(owner))
        if drivers:
            raise Unavailable(f"A component drives {min(drivers)!r}, which is no gate.")
        return valves

    def _mesh(self, lines: int) -> Array:
        for mesh in self._meshes[:lines]:
            mesh[at.WATCHED] = at.AS_HEAD
        laid, gauges = np.concatenate(self._meshes, axis=1), len(self.packing.gauges)
        # The waves need room on both sides of the nodes.
        more = at.LANES * max(math.ceil(gauges / at.LANES), 3)
        mesh = at.aligned(at.MESH_ROWS, self._columns + more)
        mesh[at.VAPOUR], mesh[:, : laid.shape[1]] = -math.inf, laid
        mesh[at.WATCHED, self._columns :][:gauges] = [g.watched for g in self.packing.gauges]
        # Where lines meet, the water boils at the highest of their crowns.
        ends = [(link[end], link[node]) for link in self._net.links[:lines] for end, node in _ENDS]
        for joint in self._net.joints:
            if joint["node"] != at.NONE:
                nodes = [joint["node"], *(node for end, node in ends if end is joint)]
                joint["vapour"] = mesh[at.VAPOUR, nodes] = mesh[at.VAPOUR, nodes].max()
                joint["gas"] = mesh[at.GAS, joint["node"]]
        return mesh

    def _memory(self, reaches: list[Reaches], mesh: Array) -> Array:
        diameter = np.concatenate([np.append(each.diameter, 1.0) for each in reaches])
        flow = np.repeat(
            [line.flow for line in self._waterway.lines], [len(r.crown) for r in reaches]
        )
        impedance, viscosity = mesh[at.IMPEDANCE, : len(flow)], self._waterway.fluid.viscosity
        return friction_memory(impedance, diameter, flow, viscosity, self._step)

    def _place(self, joint: int) -> Row:
        """One of the network's joints. Each line that ends at a held head has its own."""
        network = self._waterway.network
        if joint not in self._places:
            held = network.held.index(network.source(joint))
            source = _TAILWATER if network.joints[joint].behind else held and held + _TAILWATER
            if network.joints[joint].held:
                return self._net.joint(source, held=True)
            self._places[joint] = self._net.joint(source)
        return self._places[joint]

    def _lay_line(self, line: Line, reaches: Reaches) -> None:
        upper, outlet = self._place(line.upper), self._place(line.lower)
        lower = outlet
        for part in filter(parts.in_line, self._waterway.roots_at(line)):
            beyond, lower = lower, self._net.joint(outlet["source"])
            if isinstance(part, parts.Fitted):
                self._add(part, part.component, line, lower, beyond=beyond)
            elif isinstance(part, parts.Guard):
                self._add(part, Valve(capacity=part.capacity), line, lower, beyond=beyond)
        by_reach = reaches.impedance, reaches.resistance, reaches.volume
        link = self._link(upper, lower, *by_reach, reaches.crown, reaches.rigid)
        link.update(outlet=outlet, lag=reaches.steps - 1, waits=self._waiting)
        self._waiting += 2 * link["lag"] * len(reaches.impedance)
        if reaches.rigid:
            link["throat"]["inertia"] = line.inertia[-1] / self._step
        for end in (upper, lower):
            end["storage"] = end.get("storage", 0.0) + reaches.storage / self._step

    def _link(
        self,
        upper: Row,
        lower: Row,
        impedance: Any,
        resistance: Any,
        volume: Any,
        crown: Array,
        rigid: bool = False,
    ) -> Row:
        """Add a link, with a crown for each node."""
        fluid, first = self._waterway.fluid, self._columns
        mesh = np.zeros((at.MESH_ROWS, len(crown)))
        mesh[at.IMPEDANCE, :-1], mesh[at.RESISTANCE, :-1] = impedance, resistance
        mesh[at.GAS, :-1] = _GAS_FRACTION * abs(fluid.vapour) * volume
        mesh[:, -1] = mesh[:, -2]
        mesh[at.INVERSE] = 1 / mesh[at.IMPEDANCE]
        mesh[at.DRAG] = mesh[at.RESISTANCE] * mesh[at.INVERSE] ** 2
        before = np.concatenate([mesh[:, :1], mesh[:, :-1]], axis=1)
        mesh[at.DRAG_BEFORE], both = before[at.DRAG], before[at.INVERSE] + mesh[at.INVERSE]
        mesh[at.SHARE], mesh[at.SWELL] = mesh[at.INVERSE] / both, 2 * self._step * both
        at_vapour = np.sqrt(4 * self._step * mesh[at.GAS] * mesh[at.INVERSE])
        mesh[at.LEAST_CAVITY] = _NEAR_VAPOUR * at_vapour
        mesh[at.VAPOUR] = crown + fluid.vapour
        self._meshes.append(mesh)
        self._columns += len(crown)
        loss = float(mesh[at.RESISTANCE, :-1].sum())
        throat = {"joint": upper, "beyond": lower, "loss_in": loss, "loss_out": loss}
        (self._net.terminals if rigid else self._net.resting).append(throat)
        link: Row = {"first": first, "last": self._columns - 1, "upper": upper, "lower": lower}
        link.update(limit=link["last"], lag=0, waits=0, rigid=rigid, throat=throat)
        link["impedance"] = mesh[at.IMPEDANCE, 0]
        for end, node in _ENDS:
            link[end]["inverse"] += 0.0 if rigid else mesh[at.INVERSE, link[node] - first]
            if link[end]["node"] == at.NONE and not link[end]["held"]:
                link[end]["node"] = link[node]
        self._net.links.append(link)
        return link

    def _add(
        self, key: Part | str, component: Component, line: Line, joint: Row, **fields: Any
    ) -> Row:
        """Add a component of a part, or of a gate by its name, at the end of a line."""
        owner = key if isinstance(key, str) else self._owners[key]
        fields |= self.packing.add(owner, component, float(line.impedance[-1]))
        terminal = self._net.terminal(joint, component=component, **fields)
        self.row_of.setdefault(key, terminal)
        return terminal

    def _discharge(self, gate: Nozzle, joint: Row) -> Row:
        """Where a valve at a joint discharges: where a gate does, or from afar to its tailwater."""
        if gate.lower is not None and joint is self._place(gate.upper):
            return {"beyond": self._place(gate.lower)}
        return {"source": _TAILWATER} if gate.on_tailwater else {"outlet": gate.tailwater}

    def _add_gate(self, gate: Nozzle) -> None:
        lines, joint = self._waterway.lines, self._place(gate.upper)
        line = lines[self._waterway.line_to(gate.segment)]
        valve = replace(gate.rotor or Valve(), capacity=gate.capacity, two_way=gate.two_way)
        more = [Gauge(name, "shown") for name in ("head", "stroke", "flow")]
        bores = [each.bores[0] for each in lines if each.upper == gate.lower]
        if bores and gate.name not in self._waterway.pumps:
            area = math.pi * sum(bore**2 for bore in bores) / 4
            valve.outlet_loss = 1 / (2 * self._waterway.fluid.gravity * area**2)
            more.append(Gauge("outlet_head"))
        rows = [self._add(gate.name, valve, line, joint, **self._discharge(gate, joint))]
        rows += [self._add(gate.name, component, line, joint) for component in gate.beside]
        for row in rows:
            for gauge in (*more * (row is rows[0]), *row["component"].gauges()):
                self.packing.gauge(row["packed"], gauge, of_gate=True)

    def _fit_out(self, line: Line, link: Row) -> None:
        for part in self._waterway.roots_at(line, at_start=True):
            self._hang(line, link["upper"], part)
        for part in self._waterway.roots_at(line):
            if isinstance(part, parts.Regulator):
                gate = next(gate for gate in self._waterway.gates if gate.name == part.gate)
                way = self._discharge(gate, link["outlet"])
                valve = Spill(capacity=part.flow / math.sqrt(gate.head), two_way="beyond" in way)
                self._add(part, valve, line, link["outlet"], **way)
            elif not parts.in_line(part):
                behind = isinstance(part, parts.Fitted) and part.component.behind_valves
                self._hang(line, link["outlet" if behind else "lower"], part)

    def _hang(self, line: Line, joint: Row, part: Part) -> None:
        if isinstance(part, parts.Throat | parts.Conduit):
            behind = self._net.joint(joint["source"])
            if isinstance(part, parts.Throat):
                losses = {"loss_in": part.loss_in, "loss_out": part.loss_out}
                self._net.terminal(joint, beyond=behind, **losses)
            else:
                self._lay_conduit(joint, behind, part)
            for next_part in part.then:
                self._hang(line, behind, next_part)
        elif isinstance(part, parts.Fitted) and isinstance(part.component, Surface):
            riser, joint = self._lay_riser(line, joint, part.component.shaft)
            terminal = self._add(part, part.component, line, joint)
            terminal["lead"] = 0.0 if self._sharp else 1 / _LEAD - 1
            riser.update(terminal=terminal, level=terminal["packed"].index("level"))
        elif isinstance(part, parts.Fitted):
            self._add(part, part.component, line, joint)

    def _lay_conduit(self, upper: Row, lower: Row, conduit: parts.Conduit) -> None:
        speed = conduit.wave_speed * self._waterway.wave_factor
        count = max(round(conduit.length / (speed * self._step)), 1)
        rigid = self._rigid and conduit.length < speed * self._step
        link = self._link(
            upper,
            lower,
            speed / (self._waterway.fluid.gravity * conduit.area),
            conduit.resistance / count,
            conduit.length * conduit.area / count,
            np.linspace(conduit.start_crown, conduit.end_crown, count + 1),
            rigid,
        )
        if rigid:
            link["throat"]["inertia"] = link["impedance"] * conduit.length / speed / self._step

    def _lay_riser(self, line: Line, foot: Row, shaft: Shaft) -> tuple[Row, Row]:
        """Returns the riser, and the joint at its top."""
        cut = cut_riser(shaft, line, self._waterway, self._scales, self._step, self._sharp)
        first, top = sum(map(len, self._shafts)), foot
        riser: Row = {"row": first, "first_row": first, "last_row": first + len(cut.table) - 1}
        self._shafts.append(cut.table)
        self._risers.append(riser)
        if len(cut.levels) > 1:
            inertia, friction, volume = (
                np.diff(shaft.read(column, cut.levels))
                for column in (at.INERTIA, at.FRICTION, at.STORED)
            )
            top = self._net.joint(foot["source"])
            crowns = cut.levels if cut.follows else np.full_like(cut.levels, shaft.bottom)
            link = self._link(foot, top, inertia / self._step, friction, volume, crowns)
            # In a steady spill the surface takes the whole riser's loss.
            link["throat"].update(loss_in=0.0, loss_out=0.0)
            top["node"] = at.NONE
            if cut.follows:
                riser.update(link=link, height=cut.height, bottom=shaft.bottom)
        return riser, top
