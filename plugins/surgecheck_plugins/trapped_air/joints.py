"""The places where segments meet, each known by the position of a segment that ends there."""

from __future__ import annotations

from dataclasses import dataclass

from surgecheck import Design


@dataclass(frozen=True)
class Joints:
    """Each segment's two joints. It has no `upper` one at an intake, or just behind a gate."""

    upper: list[int | None]
    lower: list[int]

    @staticmethod
    def of(design: Design) -> Joints:
        network, count = design.network, len(design.segments)
        upper: list[int | None] = [None] * count
        lower = list(range(count))
        known = {
            at: network.lines[ending[0]].segments[-1]
            for at, joint in enumerate(network.joints)
            if not joint.held and (ending := network.ending_at(at))
        }
        for line in network.lines:
            for before, index in zip(
                (known.get(line.upper), *line.segments), line.segments, strict=False
            ):
                upper[index] = before
            lower[index] = known.get(line.lower, index)
        return Joints(upper, lower)

    def ending_with(self, end: int) -> list[int]:
        """The segments that end where this one does."""
        return [index for index, joint in enumerate(self.lower) if joint == self.lower[end]]

    def around(self, end: int) -> list[int]:
        """Those, and the segments that start there."""
        starting = [index for index, joint in enumerate(self.upper) if joint == self.lower[end]]
        return self.ending_with(end) + starting
