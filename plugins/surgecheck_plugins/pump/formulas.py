"""A pump's rating, and the estimates that stand for what its maker has not given."""

from __future__ import annotations

from typing import TYPE_CHECKING

from surgecheck import Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity


def shaft_power(weight: Quantity, flow: Quantity, head: Quantity, efficiency: float) -> Quantity:
    """ρ·g·Q·H/η, where `weight` is ρ·g.

    >>> shaft_power(Q("9810 N/m^3"), Q("0.6 m^3/s"), Q("100 m"), 0.86).to("kW")
    <Quantity(684.4, 'kilowatt')>
    """
    power: Quantity = (weight * flow * head / efficiency).to("W")
    return power


def specific_speed(speed: Quantity, flow: Quantity, head: Quantity) -> float:
    """N·√Q/H^¾ in rpm, m³/s and m: about 25 for a radial pump, 147 for mixed flow, 261 for axial.

    >>> specific_speed(Q("1000 rpm"), Q("0.64 m^3/s"), Q("81 m"))
    29.63
    """
    rpm, per_second = magnitude(speed, "rpm"), magnitude(flow, "m^3/s")
    return float(rpm * per_second**0.5 / magnitude(head, "m") ** 0.75)


def thorley_inertia(power: Quantity, speed: Quantity) -> tuple[Quantity, Quantity]:
    """That of the motor, 118·(P/N)^1.48, and of the pump with its water, 1.5·10⁷·(P/N³)^0.9556.

    P is in kW and N in rpm. Real sets lie between half and double.

    >>> [round(each.magnitude, 1) for each in thorley_inertia(Q("685 kW"), Q("1480 rpm"))]
    [37.7, 6.3]

    Thorley's fits, by a secondary source.
    """
    kilowatts, rpm = float(magnitude(power, "kW")), float(magnitude(speed, "rpm"))
    motor, pump = 118 * (kilowatts / rpm) ** 1.48, 1.5e7 * (kilowatts / rpm**3) ** 0.9556
    return Q(motor, "kg*m^2"), Q(pump, "kg*m^2")


def run_down_time(inertia: Quantity, speed: Quantity, power: Quantity) -> Quantity:
    """I·ω²/P. A pump whose torque goes with the square of its speed loses half its speed in it.

    >>> run_down_time(Q("90 kg*m^2"), Q("100 rad/s"), Q("900 kW"))
    <Quantity(1.0, 'second')>
    """
    seconds = magnitude(inertia, "kg*m^2") * magnitude(speed, "rad/s") ** 2 / magnitude(power, "W")
    return Q(seconds, "s")
