"""Joints, links and terminals, collected in any order and then numbered by junction."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from surgecheck_plugins.transient.kernel import layout as at
from surgecheck_plugins.transient.kernel.layout import Array

# The kernel's fields by name. Those that point at a joint or a terminal hold its row itself.
Row = dict[str, Any]

_LAWS = ("law", "law_through")
_ABSENT = ("link", "beyond", "code", "source", "driver", "node", "fault")


class Assembly:
    """`idle` holds the terminals that take no water, and `resting` those that stand for elastic
    links in a steady state.
    """

    def __init__(self) -> None:
        self.joints: list[Row] = []
        self.links: list[Row] = []
        self.terminals: list[Row] = []
        self.idle: list[Row] = []
        self.resting: list[Row] = []

    def joint(self, source: int, held: bool = False) -> Row:
        row = {"node": at.NONE, "group": len(self.joints), "inverse": 0.0}
        self.joints.append({**row, "source": source, "held": held})
        return self.joints[-1]

    def terminal(self, joint: Row, **fields: Any) -> Row:
        terminal = {"joint": joint, **fields}
        takes = "packed" not in fields or any(map(fields["packed"].kind.defines, _LAWS))
        (self.terminals if takes else self.idle).append(terminal)
        return terminal

    def number(self) -> None:
        """Sort joints and terminals by junction."""
        for terminal in self.terminals:
            if "beyond" in terminal:
                kept, gone = sorted(terminal[end]["group"] for end in ("joint", "beyond"))
                for joint in self.joints:
                    joint["group"] = kept if joint["group"] == gone else joint["group"]
        self.joints.sort(key=lambda joint: joint["group"])
        self.terminals.sort(key=lambda terminal: terminal["joint"]["group"])
        joints_end = terminals_end = 0
        for group, members in itertools.groupby(self.joints, lambda joint: joint["group"]):
            joints = list(members)
            terminals = [each for each in self.terminals if each["joint"]["group"] == group]
            joints[0].update(shape=_shape(joints, terminals), terminals_start=terminals_end)
            joints_end, terminals_end = joints_end + len(joints), terminals_end + len(terminals)
            admittance = sum(joint["inverse"] for joint in joints)
            joints[0].update(joints_end=joints_end, terminals_end=terminals_end)
            joints[0]["impedance"] = 1 / admittance if admittance else self.links[0]["impedance"]
        self.terminals += self.idle + self.resting
        for rows in (self.joints, self.terminals, self.links):
            for index, row in enumerate(rows):
                row["index"] = index


def _shape(joints: list[Row], terminals: list[Row]) -> int:
    if any(joint["held"] for joint in joints):
        return at.GENERAL if terminals else at.HELD
    if not terminals:
        return at.PIPES
    first, last = terminals[0], terminals[-1]
    closed_form = "packed" not in first or first["packed"].kind.defines("law_through")
    if first is last and closed_form and all(joint["inverse"] for joint in joints):
        return at.PASSAGE
    is_throttle = "packed" not in first and "inertia" not in first and first["joint"] is joints[0]
    in_series = first is last or (len(terminals) == 2 and is_throttle)
    at_the_end = "beyond" not in last and last["joint"] is joints[-1]
    alone = not any(joint["inverse"] for joint in joints[1:])
    return at.STORE if in_series and at_the_end and alone else at.GENERAL


def packed(rows: list[Row], dtype: Any) -> Array:
    """Rows as the kernel's array. An index that a row leaves out is absent."""
    absent = {name: at.NONE if name in _ABSENT else 0 for name in dtype.names}
    values = ([row.get(name, no) for name, no in absent.items()] for row in rows)
    return np.array(
        [tuple(v["index"] if type(v) is dict else v for v in row) for row in values], dtype
    )
