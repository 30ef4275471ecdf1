"""A speed governor, and the classical hand checks of its loop."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from surgecheck import Q, magnitude

if TYPE_CHECKING:
    from surgecheck import Quantity


def response(
    s: Any, gain: float, integral_time: Quantity, derivative_time: Quantity, servo_time: Quantity
) -> Any:
    """The stroke for an error in the speed, K·(1 + 1/(Ti·s) + Td·s)/(1 + Ty·s), with s in 1/s.

    >>> response(0.5j, 2, Q("4 s"), Q("1 s"), Q("0 s"))
    (2+0j)
    """
    integral, derivative, servo = (
        magnitude(time, "s") for time in (integral_time, derivative_time, servo_time)
    )
    return gain * (1 + 1 / (integral * s) + derivative * s) / (1 + servo * s)


def paynter_gain(mechanical_time: Quantity, water_time: Quantity) -> float:
    """K = Tm/(2.5·Tw), a first setting for a short penstock.

    >>> paynter_gain(Q("8 s"), Q("1.6 s"))
    2.0

    Attributed to Paynter; unconfirmed.
    """
    return float(magnitude(mechanical_time / water_time, "") / 2.5)


def paynter_integral_time(water_time: Quantity) -> Quantity:
    """Ti = Tw/0.17, which goes with `paynter_gain`.

    >>> paynter_integral_time(Q("1.7 s"))
    <Quantity(10.0, 'second')>
    """
    return Q(magnitude(water_time, "s") / 0.17, "s")


def rigid_limit_gain(
    mechanical_time: Quantity, water_time: Quantity, integral_time: Quantity
) -> float:
    """The gain at which the loop turns unstable, for a rigid column without loss, an ideal turbine
    that does not regulate itself, and no lag in the servomotor.

    With λ₁ = K·Tw/Tm and λ₂ = Tw/Ti, Routh's criterion asks for λ₂ < (1 − λ₁)/(1.5 − λ₁). So λ₁
    ends at (1 − 1.5·λ₂)/(1 − λ₂), and from λ₂ = 2/3 on no gain is stable.

    >>> rigid_limit_gain(Q("9 s"), Q("1 s"), Q("2 s"))
    4.5
    """
    ratio = min(float(magnitude(water_time / integral_time, "")), 2 / 3)
    return float(magnitude(mechanical_time / water_time, "")) * (1 - 1.5 * ratio) / (1 - ratio)
