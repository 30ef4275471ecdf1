"""The margins of loops whose limits of stability are known in closed form."""

import math
import random

import numpy as np
import pytest

from surgecheck import Q
from surgecheck_plugins.governor import formulas
from surgecheck_plugins.governor.margins import margins


def loops(gain, integral, mechanical, impedance, units=1, own=lambda s: 0):
    """Ideal turbines on a common `impedance`, −h/q of one unit's flow, and each on its `own`."""

    def at(frequencies):
        s, one = 1j * frequencies[:, None, None], np.eye(units)
        heads = impedance(s) * np.ones_like(one) + own(s) * one
        torque = one - 1.5 * np.linalg.solve(one + heads / 2, heads)
        control = formulas.response(s, gain, Q(integral, "s"), Q(0, "s"), Q(0, "s"))
        return (1j * frequencies) ** units, np.linalg.eigvals(control * torque / (mechanical * s))

    return margins(at, 100 * max(gain, 1) / mechanical)


def limit(mechanical, water, integral):
    return formulas.rigid_limit_gain(Q(mechanical, "s"), Q(water, "s"), Q(integral, "s"))


@pytest.mark.parametrize("seed", range(30))
def test_a_rigid_column_turns_unstable_where_routh_says(seed):
    draw = random.Random(seed).uniform
    gain, integral, mechanical, water = draw(0.3, 8), draw(1, 15), draw(4, 12), draw(0.4, 3)
    found = loops(gain, integral, mechanical, lambda s: water * s)
    first, second = gain * water / mechanical, water / integral
    stable = first < 1 and second < (1 - first) / (1.5 - first)
    assert (found.gain > 1) == (found.phase > 0) == stable
    assert found.gain * gain == pytest.approx(limit(mechanical, water, integral), rel=2e-3)


def test_without_water_the_phase_margin_is_that_of_the_integral():
    """|L| = 1 where ω² = 1 + 1/ω², and the phase there is atan ω short of −180°."""
    found, crossover = loops(1, 1, 1, lambda s: 0 * s), math.sqrt((1 + math.sqrt(5)) / 2)
    assert found.phase == pytest.approx(math.atan(crossover), abs=1e-3)
    assert found.phase_frequency == pytest.approx(crossover, rel=1e-3)
    assert found.gain == 100


def test_units_on_one_penstock_swing_together_as_one_with_all_their_flow():
    found = loops(2, 8, 8, lambda s: 0.4 * s, units=3, own=lambda s: 0.2 * s)
    assert found.gain * 2 == pytest.approx(limit(8, 3 * 0.4 + 0.2, 8), rel=2e-3)


@pytest.mark.parametrize(("share", "stable"), [(0.97, False), (1.03, True)])
def test_under_a_stiff_governor_a_tank_is_stable_from_thomas_area_on(share, stable):
    """In shares of the net head and the full flow, Thoma's filling time is Tw/(2·loss)."""
    water, loss = 20, 0.01

    def tank(s):
        return 1 / (1 / (water * s + 2 * loss) + share * water / (2 * loss) * s)

    found = loops(50, 1, 8, tank)
    assert (found.gain > 1) == (found.phase > 0) == stable
