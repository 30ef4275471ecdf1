"""A control loop's gain and phase by frequency, with the lines from which its margins are read."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from matplotlib.ticker import FuncFormatter, MultipleLocator, NullLocator

from surgecheck.design.design_model import Design
from surgecheck.renderers.plots import canvas
from surgecheck.renderers.plots.canvas import Canvas, Plot
from surgecheck.report.report_model import Review, UnitSystem
from surgecheck.report.wording import sentence

_READING = (
    "The gain margin is read where the phase meets a red line, and the phase margin where the gain "
    "does."
)


def bode_plots(review: Review, design: Design, system: UnitSystem) -> Iterator[Plot]:
    phases = {(c.where, c.case): c for c in canvas.curves(review, "loop-phase", "frequency")}
    for gain in canvas.curves(review, "loop-gain", "frequency"):
        if (phase := phases.get((gain.where, gain.case))) is None:
            continue
        sheet = Canvas(3.1)
        upper, lower = sheet.axes(0.1, 1.2), sheet.axes(1.42, 1.2)
        degrees = np.degrees(phase.ys)
        upper.plot(*canvas.thinned(gain.xs, 20 * np.log10(gain.ys)), color=canvas.BLUE)
        lower.plot(*canvas.thinned(phase.xs, degrees), color=canvas.BLUE)
        upper.axhline(0, color=canvas.RED, lw=0.7)
        turns = np.floor((np.array([degrees.min(), degrees.max()]) + 180) / 360)
        for turn in {0, *np.arange(turns[0] + 1, turns[1] + 1)}:
            lower.axhline(360 * turn - 180, color=canvas.RED, lw=0.7)
        lower.yaxis.set_major_locator(MultipleLocator(45 * (1 + np.ptp(degrees) // 270)))
        for axes, label in ((upper, "Gain (dB)"), (lower, "Phase (°)")):
            axes.set(xscale="log", ylabel=label, xlim=(gain.xs[0], gain.xs[-1]))
            axes.xaxis.set_major_formatter(FuncFormatter(lambda hertz, _: f"{hertz:g}"))
            axes.xaxis.set_minor_locator(NullLocator())
        upper.tick_params(labelbottom=False)
        lower.set_xlabel("Frequency (Hz)")
        title = f"Bode plot: {gain.where}" if gain.where else "Bode plot"
        yield sheet.plot(title, f"{sentence(gain.spec.meaning)} {_READING}")
