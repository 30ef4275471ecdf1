"""The textbook method of characteristics on a network, in heads and flows.

It shares no code with the product. Every pipe is a whole number of reaches, so the Courant number
is exactly 1. A place is held at a level, or joins pipes with perhaps a throttled tank or a gate.
"""

import functools
import math
from dataclasses import dataclass, field

import numba
import numpy as np

G = 9.80665
INTAKE, TAILWATER = 0, 1
NEVER = math.inf
# The manual's rule for the end of a run: reflection times to wait, and the growth that counts.
REFLECTIONS, GROWTH = 10, 1e-3


@dataclass(frozen=True)
class Gate:
    """`law` has times and openings. `runaway` is a turbine's speed and flow, over the rated."""

    before: int
    behind: int
    flow: float
    law: tuple
    opening_time: float
    starting_time: float = NEVER
    runaway: tuple = (2.0, 1.0)


@dataclass
class Network:
    """Rows of `pipes`: upper place, lower place, reaches, bore, wave speed and Darcy's factor.

    The gates pass their flows between the `levels`. `tanks` maps a place to its area and its
    throttle's loss over the square of the flow.
    """

    step: float
    levels: tuple
    lowest: tuple
    pipes: list = field(default_factory=list)
    gates: list = field(default_factory=list)
    tanks: dict = field(default_factory=dict)

    def route(self, gate):
        """The indices of the pipes that a gate's water passes."""
        found, before, behind = [], gate.before, gate.behind
        while before != INTAKE:
            found.append(next(i for i, pipe in enumerate(self.pipes) if pipe[1] == before))
            before = self.pipes[found[-1]][0]
        while behind != TAILWATER:
            found.append(next(i for i, pipe in enumerate(self.pipes) if pipe[0] == behind))
            behind = self.pipes[found[-1]][1]
        return found

    @functools.cached_property
    def travel(self):
        """The longest time that a wave takes from a gate to a held level."""
        routes = ([self.pipes[i] for i in self.route(gate)] for gate in self.gates)
        sides = ((route, [p[0] for p in route].index(INTAKE) + 1) for route in routes)
        parts = (part for route, ahead in sides for part in (route[:ahead], route[ahead:]))
        return max(sum(pipe[2] for pipe in part) for part in parts) * self.step

    @functools.cached_property
    def period(self):
        """That of a tank's swing, or 0."""
        _, _, reaches, bore, speed, _ = self.pipes[0]
        inertia = reaches * self.step * speed / (G * math.pi / 4 * bore**2)
        return max(
            (2 * math.pi * math.sqrt(inertia * a) for a, _ in self.tanks.values()), default=0
        )

    @functools.cached_property
    def _pipes(self):
        upper, lower, counts, bore, speed, factor = np.array(self.pipes).T
        area, routes = np.pi / 4 * bore**2, [self.route(gate) for gate in self.gates]
        by_reach = factor * speed * self.step / (2 * G * bore * area**2)
        passes = np.array([[p in route for route in routes] for p in range(len(area))], float)
        ends = np.array([upper, lower, counts], dtype=np.int64).T
        return ends, speed / (G * area), by_reach, passes

    def _drops(self, levels, flows):
        ends, _, by_reach, passes = self._pipes
        return levels[0] - levels[1] - passes.T @ (by_reach * ends[:, 2] * (passes @ flows) ** 2)

    @functools.cached_property
    def rated_heads(self):
        return self._drops(self.levels, np.array([gate.flow for gate in self.gates]))

    def extremes(self, levels, strokes, at_least):
        """Each pipe's highest and lowest head, and each unit's highest speed over the rated one.

        A gate's stroke has times, openings, and the times from and to which it has no load. The run
        lasts `at_least` some seconds.
        """
        ends, impedance, by_reach, passes = self._pipes
        rows = [(g.flow, g.starting_time, *g.runaway) for g in self.gates]
        units = np.column_stack([rows, self.rated_heads])
        full, _, beta, alpha, rated = units.T
        start, slope = np.array([stroke[1][0] for stroke in strokes]), (alpha - 1) / (beta - 1)
        flows = start * full
        for _ in range(12):
            flows = (
                start * full * ((1 - slope) * np.sqrt(self._drops(levels, flows) / rated) + slope)
            )
        flows, heads = passes @ flows, np.full(ends[:, :2].max() + 1, np.nan)
        heads[:2] = levels
        for (a, b, _), loss in [*zip(ends, by_reach * ends[:, 2] * flows**2, strict=True)] * len(
            ends
        ):
            if np.isnan(heads[b]):
                heads[b] = heads[a] - loss
            elif np.isnan(heads[a]):
                heads[a] = heads[b] + loss

        times = np.arange(max(stroke[0][-1] for stroke in strokes) / self.step + 2) * self.step
        opened = np.array([np.interp(times + 1e-9, *stroke[:2]) for stroke in strokes]).T
        free = np.array([stroke[2:] for stroke in strokes], float)
        runs_away = ((free[:, 1] == NEVER) & (free[:, 0] < NEVER) & (opened[-1] > 0)).any()
        patience = max(REFLECTIONS * 2 * self.travel, 0.6 * self.period)
        shortest = max(patience, 1.25 * self.period, 10 * units[:, 1].max() if runs_away else 0)
        shortest = max(shortest, at_least - times[-1])
        tanks = np.array([self.tanks.get(place, (0.0, 0.0)) for place in range(len(heads))])
        gates = np.array([(gate.before, gate.behind) for gate in self.gates])
        pipes, waits = (ends, impedance, by_reach, flows), (self.step, shortest, patience)
        return _march(
            *pipes, heads, gates, units, np.ascontiguousarray(opened), free, tanks, *waits
        )


@numba.njit(nogil=True, cache=True, error_model="numpy", fastmath=True)
def _characteristics(h, q, b, r, plus, minus):
    for i in range(len(h)):
        carried = (b[i] - r[i] * abs(q[i])) * q[i]
        plus[i], minus[i] = h[i] + carried, h[i] - carried


@numba.njit(nogil=True, cache=True, error_model="numpy", fastmath=True)
def _inner_nodes(h, q, inverse, plus, minus):
    for i in range(len(h) - 2):
        h[i + 1], q[i + 1] = (
            0.5 * (plus[i] + minus[i + 2]),
            (plus[i] - minus[i + 2]) * inverse[i + 1],
        )


@numba.njit(nogil=True, cache=True, error_model="numpy", fastmath=True)
def _widen(h, high, low):
    for i in range(len(h)):
        high[i] = h[i] if h[i] > high[i] else high[i]
        low[i] = h[i] if h[i] < low[i] else low[i]


@numba.njit(nogil=True, cache=True, error_model="numpy")
def _march(ends, b, r, flows, heads, gates, units, opened, free, tanks, dt, shortest, patience):
    last = np.cumsum(ends[:, 2] + 1) - 1
    first, count = last - ends[:, 2], last[-1] + 1
    h, q, bs, rs = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)
    for p in range(len(ends)):
        for i in range(first[p], last[p] + 1):
            h[i] = heads[ends[p, 0]] - r[p] * flows[p] ** 2 * (i - first[p])
            q[i], bs[i], rs[i] = flows[p], b[p], r[p]
    high, low, plus, minus, inverse, known = h.copy(), h.copy(), h.copy(), h.copy(), 0.5 / bs, 0 * h
    levels, filling = heads.copy(), np.zeros(len(heads))
    admittance, supply = np.zeros(len(heads)), np.zeros(len(heads))
    speed, fastest, rate = np.ones(len(gates)), np.ones(len(gates)), np.zeros(len(gates))
    still, step = len(opened) * dt, 0
    end = still + shortest
    while step * dt <= end:
        time = step * dt
        _characteristics(h, q, bs, rs, plus, minus)
        for place in range(len(heads)):
            admittance[place] = supply[place] = 0.0
        for p in range(len(ends)):
            admittance[ends[p, 0]] += 1 / b[p]
            admittance[ends[p, 1]] += 1 / b[p]
            supply[ends[p, 0]] += minus[first[p] + 1] / b[p]
            supply[ends[p, 1]] += plus[last[p] - 1] / b[p]
        for place in range(2, len(heads)):
            heads[place] = supply[place] / admittance[place]
            area, loss = tanks[place, 0], tanks[place, 1]
            if area > 0:
                half, z = dt / (2 * area), 1 / admittance[place]
                push = heads[place] - levels[place] - half * filling[place]
                flow = 2 * push / (z + half + math.sqrt((z + half) ** 2 + 4 * loss * abs(push)))
                levels[place] += half * (filling[place] + flow)
                heads[place], filling[place] = heads[place] - z * flow, flow
        for g in range(len(gates)):
            before, behind, opening = (
                gates[g, 0],
                gates[g, 1],
                opened[min(step, len(opened) - 1), g],
            )
            full, starting_time, beta, rated = units[g, 0], units[g, 1], units[g, 2], units[g, 4]
            unloaded, slope = free[g, 0] < time < free[g, 1], (units[g, 3] - 1) / (beta - 1)
            speed[g] = speed[g] + dt * rate[g] if unloaded else 1.0
            fastest[g] = max(fastest[g], speed[g])
            # The flow is c times the root of the drop, and a part that goes with the speed.
            c, part = (
                opening * full * (1 - slope) / math.sqrt(rated),
                opening * full * slope * speed[g],
            )
            z1, z2 = 1 / admittance[before], 0.0 if behind == TAILWATER else 1 / admittance[behind]
            drop, half = heads[before] - heads[behind] - (z1 + z2) * part, c * c * (z1 + z2) / 2
            flow = part + math.copysign(math.sqrt(half * half + c * c * abs(drop)) - half, drop)
            heads[before] -= z1 * flow
            heads[behind] += z2 * flow
            root = math.sqrt(max(heads[before] - heads[behind], 0.0) / rated)
            rate[g] = flow / full * (beta * root - speed[g]) / (beta - 1) / starting_time
        _inner_nodes(h, q, inverse, plus, minus)
        for p in range(len(ends)):
            i, j = first[p], last[p]
            h[i], h[j] = heads[ends[p, 0]], heads[ends[p, 1]]
            q[i], q[j] = (h[i] - minus[i + 1]) / b[p], (plus[j - 1] - h[j]) / b[p]
        _widen(h, high, low)
        step += 1
        if step % int(patience / dt / 8) == 0:
            spans = high - low
            if (spans - known).max() > GROWTH * spans.max() / 2 * max((time - still) / patience, 1):
                known, end = spans, max(end, time + patience)
    found = np.zeros((len(ends), 2))
    for p in range(len(ends)):
        found[p, 0], found[p, 1] = (
            high[first[p] : last[p] + 1].max(),
            low[first[p] : last[p] + 1].min(),
        )
    return found, fastest
