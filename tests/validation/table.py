"""Prints the tables of docs/methods/validation.md: papers and measurements beside the product.

python tests/validation/table.py DATA_FOLDER [--write]
"""

import argparse
import contextlib
import io
import json
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import surgecheck
from surgecheck.cli.app import run

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
PAGE = ROOT / "docs" / "methods" / "validation.md"

# What, design, formula's result, what the paper prints (None: nothing), and changes to the design.
ADIABATIC = {"devices.vessel.polytropic_exponent": 1.4}
POLYTROPIC = {"devices.vessel.polytropic_exponent": 1.2}
OPEN = {"devices.vessel.throttle": None}
EXAMPLES = [
    ("Wide chimney, first surge", "sparre-1905-wide", "chimney.sudden_surge", 80, {}),
    ("Narrow chimney, first surge", "sparre-1905-narrow", "chimney.sudden_surge", 118.8, {}),
    ("Narrow chimney, residual surge", "sparre-1905-narrow", "chimney.residual_surge", 99, {}),
    ("Middling tube, slow closure", "sparre-1904-tube", "chimney.slow_surge", None, {}),
    ("Surge tank, period", "surge-tank", "chimney.period", None, {}),
    ("Vessel 1, tuned", "sparre-1911-vessel-1", "air_vessel.tuned_surge", 13.16, {}),
    ("Vessel 1, by periods", "sparre-1911-vessel-1", "air_vessel.recurrence_surge", 12.625, {}),
    ("Vessel 1, compression", "sparre-1911-vessel-1", "air_vessel.compression_time", 4.2, {}),
    ("Vessel 1, κ = 1.2", "sparre-1911-vessel-1", "air_vessel.recurrence_surge", None, POLYTROPIC),
    ("Vessel 1, κ = 1.4", "sparre-1911-vessel-1", "air_vessel.recurrence_surge", None, ADIABATIC),
    ("Vessel 1, no throttle", "sparre-1911-vessel-1", "air_vessel.unthrottled_surge", None, OPEN),
    ("Vessel 2, tuned", "sparre-1911-vessel-2", "air_vessel.tuned_surge", 10.113, {}),
    ("Vessel 2, by periods", "sparre-1911-vessel-2", "air_vessel.recurrence_surge", 9.96, {}),
    ("Pocket, local peak", "sparre-1911-pocket", "trapped_air.sudden_surge", 100, {}),
]

# Adelaide: the times, in seconds, that part its three pulses, and the pressure of a pulse's front.
PULSES = {"first": (0, 0.2), "second": (0.2, 0.6)}
FRONT_KPA = 1000
# Trollheim, in seconds: the turbine is at rest, at full load, and has shed it.
HALF_HOUR = 1800
STILL, FULL_LOAD, UNLOADED = slice(600), slice(HALF_HOUR, 2400), 2550
PLANT = Path(__file__).with_name("trollheim.yaml")
CHANNELS = {
    "servo-position": "opening in %",
    "inlet-pressure": "pressure at inlet in bar",
    "outlet-pressure": "pressure at outlet in bar",
    "turbine-flow": "flow in m^3/s",
}
FIT = (
    *("--fit", "--keep=wave speed", "--keep=friction", "--keep=stroke curve"),
    "--vary=devices.surge shaft.diameter=2.8..5 m",
    "--vary=devices.inlet.diameter=1.5..3.3 m",
    "--vary=devices.outlet.diameter=1.5..3.3 m",
)


@dataclass(frozen=True)
class Figure:
    unit: str
    digits: int
    measured: float
    simulated: float


def paper_table():
    rows = []
    for what, design, id, printed, changes in EXAMPLES:
        review = surgecheck.check(CASES / f"{design}.yaml", overrides=changes)
        pair = next(c for c in review.results.comparisons if c.formula.id == id)
        values = [f"{x:.2f} {pair.formula.unit}" for x in (pair.formula.number, pair.simulated)]
        paper = "" if printed is None else f"{printed:g} {pair.formula.unit}"
        rows.append([what, f"`{id}`", paper, *values, percent(pair.gap)])
    return markdown(["example", "result", "paper", "formula", "simulation", "formula's gap"], rows)


def gate_head(review, case):
    curves = review.results.curves
    curve = next(c for c in curves if (c.spec.id, c.case) == ("transient.gate_head", case))
    return curve.xs, curve.ys


def adelaide(data, changes=None):
    file = data / "adelaide-1.4-valve-pressure.csv"
    measured = np.loadtxt(file, delimiter=",", comments=("#", "t_s"), encoding="utf-8").T
    review = surgecheck.check(CASES / "adelaide.yaml", overrides=changes)
    times, heads = gate_head(review, "trip")
    weight = (review.design.water.density * review.design.site.gravity).m_as("kPa/m")
    traces = measured, (times, heads * weight)
    figures = {}
    for pulse, (start, end) in PULSES.items():
        peaks = (p[(start <= t) & (t <= end)].max() for t, p in traces)
        figures[f"Peak of the {pulse} pulse"] = Figure("kPa", 0, *peaks)
        if start:
            fronts = (1000 * t[(t > start) & (p > FRONT_KPA)][0] for t, p in traces)
            figures[f"Front of the {pulse} pulse"] = Figure("ms", 0, *fronts)
    return figures


def compare(design, data, *options):
    """`surgecheck compare` on Trollheim's records."""
    files = [data / f"trollheim-{name}.txt" for name in CHANNELS]
    channels = [f"--channel=trollheim-{name}={what}" for name, what in CHANNELS.items()]
    with contextlib.redirect_stdout(io.StringIO()) as out:
        code = run([*map(str, ("compare", design, *files, *channels, *options)), "--format=json"])
    assert code == 0
    return json.loads(out.getvalue())


def trollheim(data):
    """What was fitted to the first half hour, and the figures of the whole hour."""
    with tempfile.TemporaryDirectory() as folder:
        revised, curves = Path(folder, "fitted.yaml"), Path(folder, "curves.csv")
        fit = compare(PLANT, data, "--until", f"{HALF_HOUR - 1} s", *FIT, "-o", revised)
        hour = compare(revised, data, "--zero", "--export", curves)
        columns = np.loadtxt(curves, delimiter=",", skiprows=1).T[1:]
    fitted = {each["name"]: each for each in fit["fit"]["values"]}
    start, stop = slice(HALF_HOUR), slice(HALF_HOUR, None)

    def figure(of, tap=0, unit="m", digits=1):
        """Of the heads in metres, from the measured one at rest."""
        pair = columns[2 * tap : 2 * tap + 2]
        return Figure(unit, digits, *map(of, (pair - pair[0][STILL].mean()) * 100 / 9.80665))

    periods = (hour["channels"][0][each]["period"] for each in ("measured", "simulated"))
    return fitted, {
        "Stop: highest rise": figure(lambda h: h[stop].max(), digits=2),
        "Stop: the same, from full load": figure(lambda h: h[stop].max() - h[FULL_LOAD].mean()),
        "Stop: deepest trough after it": figure(lambda h: -h[UNLOADED:].min()),
        "Stop: period": Figure("s", 1, *periods),
        "Start: deepest drop": figure(lambda h: -h[start].min()),
        "Start: highest rise": figure(lambda h: h[start].max()),
        "Start: deepest drop under the runner": figure(lambda h: -h[start].min(), 1),
    }


def fitted_table(fitted):
    rows = [
        [what, *(f"{fitted[name][key]:.{digits}f} {unit}" for key in ("value", "deviation"))]
        for what, name, digits, unit in (
            ("Bore at the inlet's tap", "devices.inlet.diameter", 2, "m"),
            ("Bore at the outlet's tap", "devices.outlet.diameter", 2, "m"),
            ("Flow at full stroke", "flow", 1, "m³/s"),
            ("Bore of the surge shaft", "devices.surge shaft.diameter", 2, "m"),
        )
    ]
    return markdown(["fitted", "value", "standard deviation"], rows)


def measurement_table(figures):
    rows = [
        [
            what,
            *(f"{x:.{figure.digits}f} {figure.unit}" for x in (figure.measured, figure.simulated)),
            percent(figure.simulated / figure.measured - 1),
        ]
        for what, figure in figures.items()
    ]
    return markdown(["figure", "measured", "simulated", "simulation's gap"], rows)


def percent(fraction):
    return f"{round(100 * fraction):+d} %".replace("+0 ", "0 ")


def markdown(header, rows):
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds the records")
    parser.add_argument("--write", action="store_true", help="put the tables into the page")
    arguments = parser.parse_args()
    fitted, figures = trollheim(arguments.data)
    rig = measurement_table(adelaide(arguments.data))
    tables = [paper_table(), rig, fitted_table(fitted), measurement_table(figures)]
    print("\n\n".join(tables))
    if arguments.write:
        fresh, page = iter(tables), PAGE.read_text(encoding="utf-8")
        table = r"(?m)^\| (example|figure|fitted) \|.*(\n\|.*)+"
        PAGE.write_text(re.sub(table, lambda _: next(fresh), page), encoding="utf-8")


if __name__ == "__main__":
    main()
