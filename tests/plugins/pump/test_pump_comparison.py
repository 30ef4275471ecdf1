"""Seeded mains with a suction pipe, against a plain solver that shares no code with the product."""

import math
import os

import numpy as np
import pytest
from scipy.optimize import brentq

STEP, GRAVITY, SPEED = 0.0025, 10.0, 1000.0


def plain_trip(suter, main, seconds):
    """The highest and lowest head in the suction pipe and in the main, and the reverse speed."""
    flow, head, area = main["flow"], main["head"], math.pi / 16
    b, r = SPEED / (GRAVITY * area), 0.02 * SPEED * STEP / (2 * GRAVITY * 0.5 * area**2)
    counts = [round(length / (SPEED * STEP)) for length in main["lengths"]]

    def curve(column, n, v):
        angle = 180 + math.degrees(math.atan2(v, n))
        return (n * n + v * v) * np.interp(angle, suter[0], suter[column])

    def gives(n, q, opening):
        loss = main["loss"] * q * abs(q) / (2 * GRAVITY * (area * opening) ** 2)
        return head * curve(1, n, q / flow) - loss

    low, high = main["levels"]
    q = brentq(lambda q: gives(1, q, 1) - high + low - r * sum(counts) * q * q, 0, 3 * flow)
    heads = [low - r * q * q * np.arange(counts[0] + 1)]
    heads.append(high + r * q * q * np.arange(counts[1], -1, -1))
    flows = [np.full(len(each), q) for each in heads]
    found = [[each.max(), each.min()] for each in heads]
    n, torque, reverse = 1.0, curve(2, 1, q / flow), 0.0
    for time in np.arange(1, round(seconds / STEP) + 1) * STEP:
        pushes = [(b - r * abs(own)) * own for own in flows]
        down = [(h + push)[:-1] for h, push in zip(heads, pushes, strict=True)]
        up = [(h - push)[1:] for h, push in zip(heads, pushes, strict=True)]
        lift, opening, before = up[1][0] - down[0][-1], 1 - time / main["closing"], n
        for _ in range(3):
            q = 0.0
            if opening > 1e-9:
                excess = lambda q, n=n, a=opening, h=lift: gives(n, q, a) - h - 2 * b * q  # noqa: E731
                q = brentq(excess, -9 * flow, 9 * flow)
            q = max(q, 0.0) if main["checked"] else q
            n = before - STEP * (torque + curve(2, n, q / flow)) / (2 * main["run_down"])
        torque, reverse = curve(2, n, q / flow), max(reverse, -n)
        ends = ((low - up[0][0]) / b, q), (q, (down[1][-1] - high) / b)
        for side, (first, last) in enumerate(ends):
            d, u = down[side], up[side]
            flows[side] = np.array([first, *((d[:-1] - u[1:]) / (2 * b)), last])
            heads[side] = np.array([u[0] + b * first, *((d[:-1] + u[1:]) / 2), d[-1] - b * last])
            found[side] = (
                max(found[side][0], heads[side].max()),
                min(found[side][1], heads[side].min()),
            )
    return found, reverse


@pytest.mark.parametrize("seed", range(int(os.environ.get("PUMP_SEEDS", "1"))))
def test_a_trip_agrees_within_one_per_cent_of_the_surge(main, numbers, suter, seed):
    draw = np.random.default_rng(seed)
    lift, flow = draw.uniform(30, 200), draw.uniform(0.1, 0.35)
    own = {
        "flow": flow,
        "head": lift * draw.uniform(1.0, 1.4),
        "levels": (400, 400 + lift),
        "lengths": (10 * int(draw.integers(3, 30)), 10 * int(draw.integers(30, 150))),
        "run_down": draw.uniform(0.3, 4),
        "closing": draw.uniform(3, 12),
        "loss": draw.uniform(0.2, 5),
        "checked": bool(seed % 2),
    }
    inertia = own["run_down"] * 1e4 * flow * own["head"] / 0.8 / (1480 * math.pi / 30) ** 2
    pump = {"flow": f"{flow} m^3/s", "head": f"{own['head']} m", "inertia": f"{inertia} kg*m^2"}
    pump |= {"after": "suction", "check_valve": own["checked"]}
    pump["valve"] = {"closing_time": f"{own['closing']} s", "loss_coefficient": own["loss"]}
    design = main({"event": "pump-trip", "duration": "15 s"}, pump=pump)
    design |= {"tailwater": {"level": "400 m"}, "reservoir": {"level": f"{400 + lift} m"}}
    pipe = design["segments"][0] | {"friction_factor": 0.02}
    suction, riser = (pipe | {"length": f"{length} m"} for length in own["lengths"])
    design["segments"] = [suction | {"name": "suction"}, riser | {"after": "pump"}]
    value, (heads, reverse) = numbers(design), plain_trip(suter, own, 15)
    gap = max(
        abs(value(f"transient.{end}_head", name) - head)
        for name, both in zip(("suction", "main"), heads, strict=True)
        for end, head in zip(("max", "min"), both, strict=True)
    )
    surge = abs(np.array(heads).T - own["levels"]).max()
    print(f"The heads differ by {gap / surge:.2%} of the surge.")
    assert gap <= 0.01 * surge
    assert value("pump.reverse_speed") == pytest.approx(reverse, abs=0.005)
