"""Turns a layout's links into segments, so that each link and each loss has one place in them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from surgecheck import Fault, InputError
from surgecheck_plugins.epanet.layout import Layout, Outlet
from surgecheck_plugins.epanet.network import Link, Node
from surgecheck_plugins.epanet.steady_flow import GRAVITY, Step, area, head_loss

# A design spreads a segment's local loss along it. So a valve's goes into a pipe only where it is
# under a share of the scheme's fall: the pipe behind it, which keeps the head at its end, or else
# the pipe before it or the gate, which do not.
_SHARE_BEHIND, _SHARE_ELSE = 0.1, 0.01
_SHORT = 50  # In bores: a pipe within which a loss of any size is at one spot to a surge.
_BRISK = 3.0  # In m/s: the velocity at which a valve is weighed where its flow is unknown.


@dataclass(eq=False, kw_only=True)
class Segment:
    """A pipe, or a short piece that stands for valves. `losses` are other links that it bears.

    It has the bore of `pipe`, and its water runs on to `joint`.
    """

    name: str
    step: Step
    pipe: Link
    joint: Node
    after: list[str] = field(default_factory=list)
    losses: list[Link] = field(default_factory=list)
    loss_coefficient: float = 0.0

    @property
    def is_pipe(self) -> bool:
        return self.step.link is self.pipe and self.pipe.kind == "pipe"


class Plan:
    """`segments`, each after those that feed it; and what each outlet comes `after`."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._of = {
            step.link.id: Segment(name=step.link.id, step=step, pipe=step.link, joint=step.end)
            for step in layout.kept
            if step.link.kind == "pipe"
        }
        self._outlets = {outlet.tail[0].link.id: outlet for outlet in layout.outlets if outlet.tail}
        for row in self._rows():
            self._place(row)
        self.segments = [self._of[s.link.id] for s in layout.kept if s.link.id in self._of]
        for segment in self.segments:
            segment.after = self.names(layout.entering[segment.step.start.id], segment.step.start)
        self.after = {outlet: self._before(outlet) for outlet in layout.outlets}
        self._balance()

    def names(self, steps: Iterable[Step], node: Node) -> list[str]:
        """The segments, gates and pumps that end at a node, or the intake that it is."""
        if node in self.layout.intakes:
            return [self.intake_name(node)]
        names = []
        for step in steps:
            if step.link.id in self._of:
                names.append(self._of[step.link.id].name)
            elif step.link.id in self._outlets:
                names.append(self.outlet_name(self._outlets[step.link.id]))
            else:
                names += self.names(self.layout.entering[step.start.id], step.start)
        return names

    def intake_name(self, water: Node) -> str:
        taken = self.layout.scheme.network.links
        if water is self.layout.scheme.source:
            return "reservoir" if "intake" in taken else "intake"
        free = water.id not in taken and water.id.casefold() not in ("intake", "reservoir", "gate")
        return water.id if free else f"{water.kind} {water.id}"

    @property
    def short_form(self) -> bool:
        """Whether the design has `gate`, in place of `gates`."""
        return len(self.layout.outlets) == len(self.layout.gates) == 1 and "gate" not in self._of

    def outlet_name(self, outlet: Outlet) -> str:
        return "gate" if self.short_form else outlet.name

    def _rows(self) -> Iterator[list[Step]]:
        """The valves that stay still, in rows through which one flow passes."""
        layout = self.layout
        valves = {step.link.id: step for step in layout.kept if step.link.kind == "valve"}
        while valves:
            row = [valves.pop(next(iter(valves)))]
            while (
                layout.is_plain(end := row[-1].end) and layout.leaving[end.id][0].link.id in valves
            ):
                row.append(valves.pop(layout.leaving[end.id][0].link.id))
            yield row

    def _place(self, row: list[Step]) -> None:
        layout, start, end = self.layout, row[0].start, row[-1].end
        share = self._share(row)
        sides = (end, layout.leaving, _SHARE_BEHIND), (start, layout.entering, _SHARE_ELSE)
        for node, steps, most in sides:
            pipe = steps[node.id][0].link if layout.is_plain(node) else None
            if pipe is None or pipe.kind != "pipe" or pipe.id not in self._of:
                continue
            if share <= most or pipe.length <= _SHORT * layout.options.bore(pipe):
                self._bear(self._of[pipe.id], row)
                if node is start:
                    self._of[pipe.id].joint = end
                return
        piece = self._piece(row[0].link.id, Step(start, row[0].link, end), row)
        self._of[row[-1].link.id] = piece

    def _before(self, outlet: Outlet) -> list[str]:
        """Links behind a gate, of which no segment can be made, lose their head just before it."""
        after, rest = self.names(outlet.feeders, outlet.node), list(outlet.tail[1:])
        if outlet.role == "pump" or not rest or self._share(rest) <= _SHARE_ELSE:
            return after
        step = Step(outlet.node, outlet.tail[0].link, outlet.node)
        piece = self._piece(rest[0].link.id, step, rest)
        piece.after = after
        last = max(at for at, segment in enumerate(self.segments) if segment.name in after)
        self.segments.insert(last + 1, piece)
        return [piece.name]

    def _piece(self, name: str, step: Step, row: list[Step]) -> Segment:
        """As wide as the pipes beside it, so that it reflects no wave but by its loss."""
        network = self.layout.scheme.network
        nodes = network.reach([step.start.id], network.links.keys() - network.fittings)
        beside = [link for id in nodes for link in network.attached[id] if link.kind == "pipe"]
        pipe = max(beside, key=lambda link: link.diameter, default=step.link)
        piece = Segment(name=name, step=step, pipe=pipe, joint=step.end)
        self._bear(piece, row)
        return piece

    def _flow(self, link: Link) -> float:
        brisk = _BRISK * area(self.layout.options, link)
        flow = abs(self.layout.flow.flows[link.id])
        return flow if self.layout.exact and flow else max(flow, brisk)

    def _share(self, row: list[Step]) -> float:
        """The links' loss, over the fall from the source to the lowest outlet."""
        layout, options = self.layout, self.layout.options
        assert layout.scheme.source.surface is not None
        lowest = min(
            o.outfall.surface.lowest if o.outfall and o.outfall.surface else o.node.elevation or 0.0
            for o in layout.outlets
        )
        fall = abs(layout.scheme.source.surface.highest - lowest) * options.metres
        loss = sum(head_loss(options, step.link, self._flow(step.link)) for step in row)
        return loss / fall if fall else 1.0

    def _bear(self, segment: Segment, row: list[Step]) -> None:
        options = self.layout.options
        for link in (step.link for step in row):
            velocity = (flow := self._flow(link)) / area(options, segment.pipe)
            segment.losses.append(link)
            segment.loss_coefficient += head_loss(options, link, flow) * 2 * GRAVITY / velocity**2

    def _balance(self) -> None:
        """No link may vanish, whatever a model's shape."""
        held = {link.id for segment in self.segments for link in segment.losses}
        held |= {segment.name for segment in self.segments if segment.is_pipe}
        held |= {step.link.id for outlet in self.layout.outlets for step in outlet.tail}
        for id, link in self.layout.scheme.network.links.items():
            if id not in held:
                cause = f"{link} is joined to the line, but has no place in a design"
                fix = "Remove it only if it is shut in service, or write the design by hand."
                raise InputError(Fault(cause, fix, link.place))
