import pytest
from surgecheck_relief_valve.check_valve import disc

import surgecheck
from surgecheck.testing import assert_close, assert_component, assert_conforms, build_design


def with_valve(mass="2 kg", **case):
    """The test line at g = 10 m/s², with a check valve halfway."""
    pipe = {"length": "500 m", "diameter": "1 m", "end_elevation": "0 m", "friction_factor": 0}
    pipe |= {"wave_speed": "1000 m/s", "material": "S355", "thickness": "14 mm"}
    valve = {"type": "check_valve", "name": "valve", "after": "upper", "diameter": "1 m"}
    valve |= {"mass": mass, "stiffness": "5 kN/m", "loss_coefficient": 1}
    return build_design(
        {"site.gravity": "10 m/s^2"},
        segments=[{"name": "upper", **pipe}, {"name": "lower", **pipe}],
        devices=[valve],
        standard_cases=False,
        cases=[{"name": "trip", "event": "sudden-close", "duration": "4 s", **case}],
    )


@pytest.mark.parametrize("head", [0.05, 1.0])
def test_the_disc_is_a_sound_component(head):
    design = with_valve()
    assert_component(disc(design, design.devices[0]), head=head, swing=10)


def test_an_open_valve_loses_its_velocity_head_and_the_gate_still_passes_its_flow():
    review = surgecheck.check(with_valve(event="hold"))
    assert_close(review.value("transient.gate_max_head", case="trip"), "299.8 m", within="1 mm")
    assert_close(review.value("steady.head_loss"), "0.2 m", within="1 mm")


def test_a_light_disc_traps_joukowskys_surge():
    # Without the valve, the head at the gate would fall from 500 m to 100 m.
    review = surgecheck.check(with_valve())
    assert_close(review.value("transient.gate_max_head", case="trip"), "500 m", within="3 m")
    assert review.value("transient.gate_min_head", case="trip").magnitude > 299


def test_it_keeps_the_hosts_terms():
    assert_conforms("check_valve", [with_valve()])
