"""A check valve whose disc a spring pushes onto its seat: a plugin with physics of its own."""

import math
from dataclasses import dataclass

import surgecheck
from surgecheck import Component, Context, Design, Device, DeviceType, Gauge, Q, hookimpl, magnitude
from surgecheck_plugins.transient import simulation

SURGECHECK_INTERFACE = 1
SURGECHECK_PLANTS = True


@dataclass(kw_only=True)
class Disc(Component):
    """A metre of head across it pushes with the force `push`. Its `lift` is at most `travel`.

    Fully lifted, it passes `capacity` times the root of that head.
    """

    in_line = True

    mass: float
    stiffness: float
    push: float
    travel: float
    capacity: float
    lift: float = 0.0
    velocity: float = 0.0
    impact: float = 0.0

    def law(self, head: float) -> tuple[float, float]:
        # A head that is reversed moves the disc only in `advance`, so that the flow never falls.
        lift, slope = next_lift(self, max(head, 0.0))
        return gap_flow(self, head, lift, slope if head > 0 else 0.0)

    def steady_law(self, head: float) -> tuple[float, float]:
        return gap_flow(self, head, self.push * head / self.stiffness, self.push / self.stiffness)

    def start(self) -> None:
        lift = self.push * (self.head - self.beyond) / self.stiffness
        self.lift = min(max(lift, 0.0), self.travel)

    def advance(self) -> None:
        lift, _ = next_lift(self, self.head - self.beyond)
        if lift <= 0 < self.lift:
            self.impact = -self.velocity
        self.velocity = (lift - self.lift) / self.step if 0 < lift < self.travel else 0.0
        self.lift = min(max(lift, 0.0), self.travel)

    def gauges(self) -> list[Gauge]:
        return [Gauge("lift"), Gauge("impact", "slam")]

    def time_scale(self) -> float:
        return math.sqrt(self.mass / self.stiffness)


def next_lift(disc: Disc, head: float) -> tuple[float, float]:
    """The lift after this step, were there no stops, and its slope by the head."""
    give = disc.step**2 / (disc.mass + disc.stiffness * disc.step**2)
    force = disc.push * head + disc.mass * (disc.lift / disc.step + disc.velocity) / disc.step
    return give * force, give * disc.push


def gap_flow(disc: Disc, head: float, lift: float, lift_slope: float) -> tuple[float, float]:
    """The flow under a disc, and its slope. The root is rounded within a micrometre of head."""
    if not 0 < lift < disc.travel:
        lift, lift_slope = min(max(lift, 0.0), disc.travel), 0.0
    root = math.sqrt(abs(head) + 1e-6)
    per_lift = disc.capacity / disc.travel / root
    slope = lift * (1 - 0.5 * abs(head) / root**2) + lift_slope * head
    return per_lift * lift * head, per_lift * slope


def disc(design: Design, device: Device) -> Disc:
    keys, gravity = device.keys, design.site.gravity
    area = math.pi * keys["diameter"] ** 2 / 4
    return Disc(
        mass=magnitude(keys["mass"], "kg"),
        stiffness=magnitude(keys["stiffness"], "N/m"),
        push=magnitude(design.water.density * gravity * area, "N/m"),
        # At this lift the gap round the disc is as wide as the bore.
        travel=magnitude(keys["diameter"], "m") / 4,
        capacity=magnitude(area * (2 * gravity / keys["loss_coefficient"]) ** 0.5, "m^2.5/s"),
    )


def key(quantity: str, meaning: str, plausible: list[float]) -> dict[str, object]:
    bounds = {"exclusiveMinimum": 0, "plausible": plausible}
    return {"quantity": quantity, "description": meaning, **bounds}


KEYS = {
    "diameter": key("length", "The bore of the seat.", [0.02, 3]),
    "mass": key("kg", "That of the disc, with the water that moves with it.", [0.05, 5000]),
    "stiffness": key("N/m", "That of the spring.", [10, 1e7]),
    "loss_coefficient": key("number", "The loss at full lift, in velocity heads.", [0.1, 30]),
}
IMPACT = surgecheck.ResultSpec(
    id="check_valve.impact_speed",
    unit="m/s",
    scope="device-case",
    device_type="check_valve",
    meaning="Highest speed at which the disc meets its seat",
    method="Simulated",
)


# Since it needs a result of the simulation, the cases are not run again.
@surgecheck.calculation(gives=[IMPACT], needs=["transient.max_head"], plants=True)
def impact_speed(context: Context) -> None:
    for device in context.design.devices_of("check_valve"):
        for case in context.design.cases:
            run = simulation(context, case)
            speed = Q(run.extremes(device.name, "impact")[1], "m/s")
            trust = {"valid": not run.doubt, "note": run.doubt}
            context.give(IMPACT.id, speed, device.name, case.name, **trust)


@hookimpl
def surgecheck_device_types() -> list[DeviceType]:
    return [
        DeviceType(
            name="check_valve",
            meaning="A disc that a spring shuts as the flow slows",
            schema={"required": list(KEYS), "properties": KEYS},
            elements=lambda design, device: [disc(design, device)],
            protects=False,
        )
    ]


@hookimpl
def surgecheck_calculations() -> list[surgecheck.Calculation]:
    return [impact_speed]
