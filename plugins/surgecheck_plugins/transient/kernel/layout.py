"""The arrays that the kernels work on.

The network is made of joints, which links (pipes) connect. A terminal takes water out of a joint,
and perhaps on to the joint `beyond` it: it is a throat, which is a plain loss, or a component.
Joints that only terminals part form a junction, and are solved together. A column is a node of a
link or a gauge, which is any other number worth keeping.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# Rows of the mesh. A column holds the reach that leaves its node downstream. `GAS` is a volume
# times its partial pressure.
IMPEDANCE, INVERSE, RESISTANCE, VAPOUR, GAS, LEAST_CAVITY, WATCHED = range(7)
# Rows that the sweep reads: the share of the reach before in the impedances on both sides, each
# side's resistance over its squared impedance, and what a cavity gains in two steps by a metre.
SHARE, DRAG, DRAG_BEFORE, SWELL = range(7, MESH_ROWS := 11)
# How a column's growth is WATCHED: against the swing of the heads, its own, or the rated speed.
AS_HEAD, BY_ITSELF, AS_SPEED = 1.0, 2.0, 3.0
# Rows of the state: three extremes, their times, and what a run needs on its way.
HIGHEST, LOWEST, CAVITY, HIGHEST_AT, LOWEST_AT, CAVITY_AT = range(6)
START, NOW, SPAN, VOID, OTHER_VOID, SCRATCH = range(6, 12)
# 1 at a node that has water on both sides within its link.
INNER = 12
# The waves H + BQ and H - BQ, which start `LANES` columns in.
DOWN, UP = range(13, STATE_ROWS := 15)
# Columns of a shaft's table, each summed from the bottom up.
LEVEL, STORED, INERTIA, FRICTION = range(4)
# Rows of the strokes. In the rows of a unit's loads, a negative `AREA` puts it on the grid,
# and `STROKE` is the demand on its governor, or NaN.
TIME, STROKE, AREA = range(3)
# A component's values start with the answer of its law and the shape of its table. Its fields
# follow, in the order of `Component` and then of `Valve`.
LAW_FLOW, LAW_SLOPE, TABLE_ROWS, TABLE_COLUMNS = range(FIELDS := 4)
CLOCK, STEP, HEAD, BEYOND, FLOW, OWN_IMPEDANCE = range(FIELDS, FIELDS + 6)
OWN_STROKE, OWN_AREA, LOAD, TRIPPED, BY_FLOW, DEMAND = range(FIELDS + 6, FIELDS + 12)
# What a component is asked.
LAW, STEADY_LAW, BEGIN, ADVANCE = range(4)
# What a wire reads: one of the values, a joint's head, or the flow at a link's end.
OF_VALUES, OF_JOINT, OF_LINK = range(3)
# Shapes of junction. All but the last are solved without a matrix while they hold no gas.
HELD, PIPES, PASSAGE, STORE, GENERAL = range(5)
# How a run ends.
FINISHED, UNSETTLED, BOILED, DIVERGED, NO_STEADY_STATE, STOPPED, PAUSED = range(7)

# Indices are unsigned, which spares every use of one a test for a negative.
NONE = 2**32 - 1
# Nodes that are swept at once.
LANES = 8


def _fields(whole: str, real: str) -> np.dtype[Any]:
    fields = [(name, "u4") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype(fields, align=True)


# `last` moves with the surface in a riser, up to `limit`. `throat` is the terminal that stands for
# the link in a steady state; always, where it is `rigid`. `flow` is that at the lower end.
# A wave takes `lag` more steps than one through each reach, and waits in the delays from `waits`.
LINK = _fields("first last limit upper lower rigid throat lag waits", "flow")

# The first joint of a junction holds its `shape`, its `impedance` and the ends of its ranges of
# joints and terminals. A joint is `held` at the level `source`, or starts from that. `node` is the
# column that holds its cavity. Its own compliance is a stub without loss, with the admittance
# `storage` and the wave `stub`.
JOINT = _fields(
    "held source node shape joints_end terminals_start terminals_end",
    "impedance head admittance supply storage stub vapour gas void residual slope load move base",
)

TERMINAL = _fields(
    # A component has its `code`, and its own part of the values from `at` and of the tables from
    # `table`. With no joint beyond, it discharges against `outlet`, or the level `source`. One that
    # is `drawn` has its flow given.
    "joint beyond code at table source drawn",
    # A throat loses `loss_in` or `loss_out` times the square of its flow. Any terminal may stand
    # behind a rigid column, with its `inertia` over the step and its `drag`. That speeds up from
    # `base_flow`, which runs ahead of the last flow by the share `lead` of its change.
    "flow slope outlet loss_in loss_out inertia drag base_flow lead",
)

# A valve that a stroke drives, or else the value `driver`. Its curve is in the tables, as `points`
# pairs of stroke and area.
VALVE = _fields("terminal row load_row driver curve points", "")
# What one valve does in a run: its rows of the strokes, and after them those of its loads.
SCHEDULE = _fields("first_row loads end by_flow", "")

# The water under a `terminal` whose level is the value `level`: a `link` of reaches that are
# `height` high, if any, and over it a rigid column. The rows are those of its shaft.
RISER = _fields("terminal level link row first_row last_row", "bottom height inertia friction")

# A wire copies a signal to a value. A reading copies a value to a column, or `adds` it there.
WIRE = _fields("kind source target", "")
READING = _fields("at column adds", "")

# How far a run has come, so that it can go on from there. `fault` is the terminal that failed.
PROGRESS = _fields(
    "begun boils fault cavity_open frame", "step bucket filled full deadline look cavity"
)


def aligned(rows: int, columns: int) -> Array:
    """Zeros that start on a line of the processor's cache, which makes their lanes quicker."""
    room = np.zeros(rows * columns + LANES)
    first = -room.ctypes.data // room.itemsize % LANES
    return room[first : first + rows * columns].reshape(rows, columns)


class Model(NamedTuple):
    """One network on one grid. Each run works on a copy of what it changes.

    For every `LANES` nodes within one even pipe, `drags` has the loss over the square of the
    difference of their waves. It is negative for the others, which must read the mesh. The first
    `acting` terminals take part in a run, and the rest stand for links in a steady state. `codes`
    has the addresses of the components' compiled code. `matrix` is room for the joints'
    conductances. `memory` holds the decays, gains and terms of unsteady friction, and is empty
    without it. `delays` holds the waves that are on their way through a reach of several steps.
    """

    mesh: Array
    drags: Array
    links: Array
    joints: Array
    terminals: Array
    valves: Array
    risers: Array
    wires: Array
    readings: Array
    codes: Array
    values: Array
    tables: Array
    shafts: Array
    matrix: Array
    memory: Array
    delays: Array
    progress: Array
    step: float
    acting: int
    line_links: int
    first_gauge: int
    gauges: int


class Orders(NamedTuple):
    """What one run does.

    The valves follow `strokes` by their `schedules`, and are all at rest from the time `still`.
    `levels` are those of the sources. The run lasts until `shortest`, and then until no extreme has
    grown for `patience`, but not past `longest`. Nodes hold gas from the step `gas_from` on; at
    vapour pressure before that, a run with `cavities` stops. Where the line `empties`, a cavity
    never closes, and is not waited for. The run ends when `stop` is set, and pauses before the step
    `pause`. Each row of `film` starts with a step, and takes the columns `filmed` at that step.
    """

    strokes: Array
    schedules: Array
    levels: Array
    still: float
    shortest: float
    patience: float
    longest: float
    cavities: bool
    empties: bool
    stop: Array
    gas_from: int = 0
    film: Array = np.zeros((0, 1))
    filmed: Array = np.zeros(0, np.int64)
    pause: int = -1
