"""What a pump does in the simulation, with its motor, its valve and its check valve.

n, v, h and m are the speed, flow, head and torque over their rated values, positive in pumping.
Each step solves the head and the torque together, so a rotor may be as light as it likes:

    h = (n² + v²)·WH(x)      run_down·dn/dt = −(n² + v²)·WB(x)      x = 180° + atan2(v, n)
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from surgecheck import Gauge
from surgecheck_plugins.transient import PumpSet, read_valve

# A curve has a row for each half degree. These are its columns.
INTERVALS = 720
WH, WB, OUTSIDE = range(3)
# The least change of n or v that counts, and the tries in which halving alone would get there.
_SETTLED, _TRIES = 1e-7, 60
# Under this share of the rated speed and flow, the head is a hundredth and the angle means little.
_AT_REST = 0.1
# A check valve's disc leaves its stop at this share of the pump's flow; a customary figure.
_DISC_FALLS = 0.3
# Where the reverse flow levels off short of the one at which a check valve shuts, it shuts anyway
# after this many times the lag that its maker's figure implies.
_LAGS = 3.0


@dataclass(kw_only=True)
class Impeller(PumpSet):
    """A pump, or a pump-turbine that pumps.

    The table has a row with the area and the capacity of each of its `curves`, then the curves,
    and then `slam_rows` of the check valve's deceleration and reverse flow, in rated flows. A pump
    has one curve. Vanes have several, and stand at `share` from the one at `first_row` to the next,
    where the curves take the flow over `scale`. `hump` is the most by which h rises with that flow.
    `valve_loss` is the h that the open valve takes at v = 1, and `check_loss` the check valve's.

    A pump that is `seated` lets no water back, and one that is `checked` seats as its reverse flow
    reaches `shuts_at`, or at the time `shut_by`. Its flow last fell through `disc_falls` at the
    time `fell_at`. `column` is the inertia l/gA of the water in it, where that is counted.
    """

    in_line = True

    curves: float = 1.0
    hump: float = 0.0
    valve_loss: float = 0.0
    check_loss: float = 0.0
    checked: bool = False
    slam_rows: float = 0.0
    column: float = 0.0

    first_row: float = 1.0
    share: float = 0.0
    scale: float = 1.0
    rotation: float = 1.0
    delivery: float = 0.0
    torque: float = 0.0
    trial_speed: float = 1.0
    trial_flow: float = 1.0
    seated: bool = False
    shuts_at: float = 0.0
    shut_by: float = 0.0
    disc_falls: float = 0.0
    fell_at: float = 0.0

    duty_flow: float = 0.0
    duty_head: float = 0.0
    reverse_speed: float = 0.0
    deceleration: float = 0.0
    slam: float = 0.0
    outside: float = 0.0

    def law_through(self, head: float, resistance: float) -> tuple[float, float]:
        if not _set_vanes(self):
            return 0.0, 0.0
        # On a hump, one head has several flows. A trace of inertia keeps the flow from jumping.
        # A rotor that is light enough to follow the flow within a step can make a hump of its own.
        full, follows = self.rated_flow * self.scale, self.step / (self.step + 1 / self.gain)
        radius = max(math.hypot(self.rotation, self.delivery / full), _AT_REST)
        needed = (1.5 * self.hump + follows) * radius * self.rated_head / full
        inertia = max(needed - resistance, self.column / self.step)
        flow, slope = _flow(self, head - inertia * self.delivery, resistance + inertia, False)
        most = _most_reverse(self) * self.rated_flow
        return (flow, slope) if flow < most else (most, 0.0)

    def steady_law(self, head: float) -> tuple[float, float]:
        if self.load >= 0 or not _set_vanes(self):
            return 0.0, 0.0
        self.trial_flow = 2 / self.scale  # From beyond any hump.
        flow, slope = _flow(self, head, 0.0, True)
        return (flow, slope) if flow < 0 else (0.0, 0.0)

    def start(self) -> None:
        self.rotation = self.trial_speed = self.load < 0
        self.delivery = self.duty_flow = -self.flow
        self.duty_head = (self.head - self.beyond) * self.rotation
        share = self.delivery / self.rated_flow
        self.seated, self.disc_falls = share <= 0, _DISC_FALLS * (share if share > 0 else 1.0)
        self.shuts_at = math.inf if self.slam_rows else 0.0
        self.trial_flow = share / self.scale
        _take_step(self, self.rotation)

    def advance(self) -> None:
        flow = -self.flow / (self.rated_flow * self.scale)
        _move_disc(self, self.delivery / self.rated_flow, -self.flow / self.rated_flow)
        _take_step(self, _speed(self, self.trial_speed, flow, False)[0])

    def gauges(self) -> Iterable[Gauge]:
        shown = ("rotation", "delivery", "duty_flow", "duty_head", "deceleration")
        return [
            Gauge("reverse_speed", "speed"),
            Gauge("slam", "slam"),
            Gauge("outside"),
            *(Gauge(name, "shown") for name in (*shown, *["speed"] * (self.curves > 1))),
        ]


def _take_step(pump: Impeller, speed: float) -> None:
    read_valve(pump)
    pump.rotation, pump.delivery = speed, -pump.flow
    pump.speed = -speed
    # A run goes on while this grows, so it counts from the rated speed forwards. Behind a shut
    # valve the rotor only idles down, for ever.
    if pump.time < 0 or (pump.area > 0 and not pump.seated):
        pump.reverse_speed = -speed
    flow = pump.delivery / (pump.rated_flow * pump.scale)
    place, square = _place(speed, flow), speed * speed + flow * flow
    pump.torque = square * _read(pump, place, WB)[0]
    pump.outside = square > _AT_REST**2 and pump.area > 0 and _read(pump, place, OUTSIDE)[0] > 0.5


def _set_vanes(pump: Impeller) -> bool:
    """False where the way is shut."""
    if pump.curves > 1:
        table, low = pump.table, 0
        while low < pump.curves - 2 and pump.area > table[low + 1, 0]:
            low += 1
        pump.share = (pump.area - table[low, 0]) / (table[low + 1, 0] - table[low, 0])
        pump.scale = max(table[low, 1] + pump.share * (table[low + 1, 1] - table[low, 1]), 1e-9)
        pump.first_row = pump.curves + low * (INTERVALS + 1)
    return pump.area > 1e-9


def _place(speed: float, flow: float) -> float:
    """Suter's angle, in rows."""
    return min((0.5 + math.atan2(flow, speed) / math.tau) * INTERVALS, INTERVALS - 1e-9)


def _read(pump: Impeller, place: float, column: int) -> tuple[float, float]:
    """A curve's value, and its slope by the angle."""
    table, row = pump.table, int(pump.first_row) + int(place)
    before, after = table[row, column], table[row + 1, column]
    if pump.curves > 1:
        before += pump.share * (table[row + INTERVALS + 1, column] - before)
        after += pump.share * (table[row + INTERVALS + 2, column] - after)
    return before + (place - int(place)) * (after - before), (after - before) * INTERVALS / math.tau


def _suter(
    pump: Impeller, place: float, column: int, n: float, v: float
) -> tuple[float, float, float]:
    """The head or the torque, and its slopes by the speed and by the flow."""
    value, slope = _read(pump, place, column)
    return (n * n + v * v) * value, 2 * n * value - v * slope, 2 * v * value + n * slope


def _narrow(
    x: float, excess: float, slope: float, low: float, high: float
) -> tuple[float, float, float]:
    """Newton's move to where a rising `excess` is nought, kept within the bounds that it gives."""
    low, high = (low, x) if excess > 0 else (x, high)
    move = -excess / max(slope, abs(excess) / (0.25 + abs(x)), 1e-300)
    return (move if low <= x + move <= high else 0.5 * (low + high) - x), low, high


def _speed(pump: Impeller, n: float, v: float, steady: bool) -> tuple[float, float, float, float]:
    """The speed after a step that ends with the flow v, from a guess n; the head; and the slopes
    of both by v.
    """
    free = 0.0 if steady else min(pump.time - pump.tripped, pump.step)
    if not free > 0:
        n = 1.0 if steady else min(pump.rotation + pump.step / pump.run_up, 1.0)
        head, _, head_by_flow = _suter(pump, _place(n, v), WH, n, v)
        return n, head, 0.0, head_by_flow
    # The trapezoid rule, leaning to the step's end where a light rotor would ring.
    run_down = 1 / pump.gain
    early = min(0.5 * free, 0.1 * run_down)
    late, low, high = free - early, -math.inf, math.inf
    place = move = slope = torque_by_flow = 0.0
    for _ in range(_TRIES):
        n += move
        place = _place(n, v)
        torque, torque_by_speed, torque_by_flow = _suter(pump, place, WB, n, v)
        excess = run_down * (n - pump.rotation) + early * pump.torque + late * torque
        slope = max(run_down + late * torque_by_speed, 0.1 * run_down)
        move, low, high = _narrow(n, excess, slope, low, high)
        if abs(move) < _SETTLED:
            break
    head, head_by_speed, head_by_flow = _suter(pump, place, WH, n, v)
    by_flow = -late * torque_by_flow / slope
    return n + move, head + head_by_speed * move, by_flow, head_by_flow + head_by_speed * by_flow


def _flow(pump: Impeller, head: float, resistance: float, steady: bool) -> tuple[float, float]:
    """The flow back through the pump and its valves, behind a resistance, and its slope."""
    full = pump.rated_flow * pump.scale
    lift, linear = head / pump.rated_head, resistance * full / pump.rated_head
    loss = pump.check_loss + pump.valve_loss / pump.area**2
    n, v, low, high, slope = pump.trial_speed, pump.trial_flow, -math.inf, math.inf, 1.0
    for _ in range(_TRIES):
        n, own, speed_by_flow, head_by_flow = _speed(pump, n, v, steady)
        slope = max(linear + 2 * loss * abs(v) - head_by_flow, 1e-6)
        excess = lift + (linear + loss * abs(v)) * v - own
        move, low, high = _narrow(v, excess, slope, low, high)
        n, v = n + min(max(speed_by_flow * move, -0.25), 0.25), v + move
        if abs(move) < _SETTLED:
            break
    pump.trial_speed, pump.trial_flow = n, v
    return -v * full, full / (pump.rated_head * slope)


def _most_reverse(pump: Impeller) -> float:
    """The reverse flow that the check valve lets pass."""
    if pump.seated:
        return 0.0
    return pump.shuts_at if pump.checked and pump.load < 1 else math.inf


def _move_disc(pump: Impeller, before: float, now: float) -> None:
    """Follow the check valve through a step in which the flow went from one share to another."""
    if now >= pump.disc_falls:
        pump.seated, pump.shuts_at = False, math.inf if pump.slam_rows else 0.0
    elif pump.checked and not pump.seated and pump.load < 1:
        if before >= pump.disc_falls:
            pump.fell_at = pump.time - pump.step * (pump.disc_falls - now) / (before - now)
        if before > 0:
            rate = (pump.disc_falls - now) / max(pump.time - pump.fell_at, 1e-12)
            pump.shuts_at = _reverse_flow(pump, rate)
            pump.shut_by = pump.time + _LAGS * pump.shuts_at / rate
            if now <= 0:
                pump.deceleration = rate * pump.rated_flow
        if now <= 1e-9 - pump.shuts_at or (now < 0 and pump.time > pump.shut_by):
            pump.seated, pump.slam = True, -now * pump.rated_flow if pump.slam_rows else 0.0


def _reverse_flow(pump: Impeller, deceleration: float) -> float:
    """By the check valve's rows, and past them at their last slope."""
    if not pump.slam_rows:
        return 0.0
    table, row = pump.table, len(pump.table) - int(pump.slam_rows)
    while row < len(table) - 2 and deceleration > table[row + 1, 0]:
        row += 1
    share = (deceleration - table[row, 0]) / (table[row + 1, 0] - table[row, 0])
    return float(table[row, 1] + share * (table[row + 1, 1] - table[row, 1]))
