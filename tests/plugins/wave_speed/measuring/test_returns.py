import numpy as np
import pytest

from surgecheck_plugins.wave_speed.measuring.measurement import find_returns

LINES = {
    "uniform": [(1200, 1.0, 1000)],
    "two bores": [(550, 0.75, 1100), (450, 0.6, 900)],
    "tapering": [(400, 1.6, 700), (300, 1.2, 1000), (200, 0.9, 1200)],
    "wide at the foot": [(1200, 0.6, 1200), (2400, 1.2, 1200)],
    "narrow at the foot": [(700, 2.0, 1100), (500, 1.0, 1200)],
    "eight walls": [(150, 1.2 - 0.03 * i, 750 + 60 * i) for i in range(8)],
}


def assert_measured(times, heads, trace):
    returns = find_returns(times, heads)
    assert returns.reflection_time == pytest.approx(trace.reflection_time, rel=0.005)
    return returns


@pytest.mark.parametrize("shape", ["square", "triangle", "sine", "closure"])
@pytest.mark.parametrize("name", LINES)
def test_within_half_a_percent_under_noise(simulate, log, name, shape):
    trace = simulate(LINES[name], shape, damping=0.05)
    for seed in range(4):
        assert_measured(*log(trace, seed, uneven=seed % 2), trace)


@pytest.mark.parametrize(("shape", "width"), [("closure", 0.03), ("closure", 0.2), ("sine", 0.1)])
@pytest.mark.parametrize("gauge", [0, 0.01, 0.05, 0.2, 1 / 3, 0.5, 2 / 3, 0.9, 0.97])
def test_wherever_the_gauge_stands(simulate, log, gauge, shape, width):
    trace = simulate(shape=shape, width=width, damping=0.1, gauge=gauge)
    returns = assert_measured(*log(trace, noise=0.01), trace)
    if returns.gauge_is == "about":
        assert returns.gauge == pytest.approx(gauge, abs=0.02 if gauge else 0)
    else:
        assert 0.5 < returns.gauge < gauge + 0.02


@pytest.mark.parametrize("name", ["two bores", "wide at the foot", "narrow at the foot"])
@pytest.mark.parametrize("gauge", [0.02, 0.25])
def test_a_gauge_up_the_last_of_several_sections(simulate, log, name, gauge):
    trace = simulate(LINES[name], "closure", damping=0.05, gauge=gauge)
    returns = assert_measured(*log(trace, noise=0.005), trace)
    assert returns.gauge == pytest.approx(gauge, abs=0.01)


@pytest.mark.parametrize(
    ("gauge", "shape", "width"),
    [(0, "triangle", 0.1), (0, "closure", 0.2), (0.02, "closure", 0.2), (0.2, "sine", 0.05)],
)
def test_a_pattern_that_recurs_later_is_not_taken_for_the_returns(
    simulate, log, gauge, shape, width
):
    """This line's swings all but repeat, reversed, after 5/3 of its reflection time."""
    trace = simulate(LINES["wide at the foot"], shape, width, periods=12, gauge=gauge)
    assert_measured(*log(trace, noise=0.005), trace)


def test_the_slow_swing_of_several_sections_does_not_mislead(simulate, log):
    trace = simulate(LINES["narrow at the foot"], "closure", periods=20)
    times, heads = log(trace)
    spectrum = abs(np.fft.rfft(heads - heads.mean(), 2**17))
    apparent = 0.5 / np.fft.rfftfreq(2**17, times[1])[spectrum.argmax()]
    assert abs(apparent / trace.reflection_time - 1) > 0.1
    returns = assert_measured(times, heads, trace)
    assert returns.junction_times[0] == pytest.approx(2 * 500 / 1200, rel=0.02)


@pytest.mark.parametrize(
    "test",
    [
        {"width": 0.02},
        {"width": 0.3},
        {"damping": 0.4},
        {"damping": 0.2, "shape": "closure"},
        {"damping": 0.3, "periods": 30},
        {"lead": 200},
        {"lead": 0},
        {"periods": 2.4},
    ],
    ids=str,
)
def test_any_way_of_running_the_test(simulate, log, test):
    trace = simulate(LINES["two bores"], **test)
    assert_measured(*log(trace), trace)


@pytest.mark.parametrize("samples", [100, 5000])
def test_any_rate(simulate, log, samples):
    trace = simulate(shape="sine")
    assert_measured(*log(trace, samples=samples), trace)


FLAWS = {
    "none at all": lambda t, h: (t, h),
    "drift": lambda t, h: (t, h + 2 * t + 3 * np.sin(t / 3)),
    "hum": lambda t, h: (t, h + np.sin(2 * np.pi * 50 * t)),
    "coarse converter": lambda t, h: (t, np.round(h)),
    "glitches": lambda t, h: (t, np.where(np.arange(h.size) % 311 == 60, 0, h)),
    "a gap": lambda t, h: (t[(t < 5) | (t > 5.5)], h[(t < 5) | (t > 5.5)]),
    "coarse clock": lambda t, h: (np.floor(t * 10) / 10, h),
    "calendar clock": lambda t, h: (t + 1.7e9, h),
    "clipped peaks": lambda t, h: (t, np.minimum(h, 215)),
}


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_loggers_flaws(simulate, log, flaw):
    trace = simulate(damping=0.05)
    assert_measured(*FLAWS[flaw](*log(trace, noise=0)), trace)


def test_an_earlier_event_is_passed_over(simulate, log):
    trace = simulate(lead=10)
    times, heads = log(trace)
    returns = assert_measured(times, heads - 30 * (times < 3), trace)
    assert returns.onset == pytest.approx(24, abs=0.05)


def test_the_uncertainty_covers_the_error_and_is_of_use(simulate, log):
    trace = simulate(LINES["tapering"], "triangle", damping=0.1)
    found = [find_returns(*log(trace, seed, uneven=True)) for seed in range(20)]
    errors = np.array([abs(r.reflection_time / trace.reflection_time - 1) for r in found])
    stated = np.array([r.uncertainty for r in found])
    assert (errors <= stated).sum() >= 19
    assert stated.max() < 0.01


def notch(times, at):
    return 1.0 * ((times > at) & (times < at + 0.1))


NO_RETURNS = {
    "noise": lambda t, noise: noise,
    "flat": lambda t, noise: 0 * t,
    "wander": lambda t, noise: noise.cumsum(),
    "ramp": lambda t, noise: t + noise,
    "flickering bit": lambda t, noise: np.round(15 * noise),
    "swing": lambda t, noise: np.sin(2 * t) + noise,
    "swing from rest": lambda t, noise: np.sin(2 * np.maximum(t - 4, 0)) * np.exp(-t / 9) + noise,
    "one notch": lambda t, noise: noise - notch(t, 2),
    "one step": lambda t, noise: noise + (t > 2),
    "one return": lambda t, noise: noise - notch(t, 2) + 2 * notch(t, 4),
    "pulses of one sign": lambda t, noise: noise - sum(notch(t, at) for at in range(2, 20, 2)),
}


@pytest.mark.parametrize("name", NO_RETURNS)
def test_no_clear_returns(name):
    times = np.linspace(0, 20, 2000)
    for seed in range(3):
        noise = np.random.default_rng(seed).normal(0, 0.02, times.size)
        assert find_returns(times, NO_RETURNS[name](times, noise)) is None


def test_evenly_spaced_random_steps_seldom_pass_for_returns():
    random, times = np.random.default_rng(0), np.linspace(0, 12, 600)
    records = (np.repeat(random.normal(0, 1, 12), 50) for _ in range(60))
    found = [find_returns(times, steps + random.normal(0, 0.02, 600)) for steps in records]
    assert found.count(None) >= 59


@pytest.mark.parametrize("section", [(40, 0.6, 1000), (40, 1.6, 1000), (80, 1.6, 1000)])
def test_a_short_section_of_another_bore_at_the_intake(simulate, log, section):
    trace = simulate([section, (1200 - section[0], 1.0, 1000)], width=0.03)
    assert_measured(*log(trace, noise=0.01), trace)


def test_a_slow_closure_has_no_clear_returns(simulate, log):
    assert find_returns(*log(simulate(LINES["tapering"], "closure", width=1.5))) is None


@pytest.mark.parametrize("count", [1, 2, 5, 40])
def test_a_handful_of_samples(count):
    assert find_returns(np.arange(count, dtype=float), np.arange(count) % 3.0) is None
