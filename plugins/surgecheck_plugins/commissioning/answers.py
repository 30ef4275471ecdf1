"""What `compare` found: as lines for people, as an object for programs, and as a table."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from surgecheck import Q, magnitude
from surgecheck_plugins.commissioning.channels import Channel
from surgecheck_plugins.commissioning.comparison import Overlay, Test
from surgecheck_plugins.commissioning.fitting import EXPLAINED, FINEST, Estimate, Fit
from surgecheck_plugins.commissioning.signals import NOISE_BAND, Array
from surgecheck_plugins.commissioning.simulation import UNITS, Traces

Units: TypeAlias = Literal["si", "us"]

# By its SI spelling, the units to print a quantity in: SI and US.
_SHOWN = {
    "Pa": ("bar", "psi"),
    "m": ("m", "ft"),
    "rad/s": ("rpm", "rpm"),
    "m^3/s": ("m^3/s", "ft^3/s"),
    "m^3": ("m^3", "ft^3"),
    "m/s": ("m/s", "ft/s"),
}


@dataclass(frozen=True)
class Answer:
    """The record over the design `as_given`, and over the `fitted` one where there is a `fit`."""

    test: Test
    as_given: Sequence[Overlay]
    notes: Sequence[str]
    warnings: Sequence[str]
    fit: Fit | None = None
    fitted: Sequence[Overlay] = ()

    def by_channel(self) -> Iterator[dict[str, Overlay]]:
        for index, overlay in enumerate(self.as_given):
            yield {"simulated": overlay} | ({"fitted": self.fitted[index]} if self.fit else {})


def shown(unit: str, units: Units) -> tuple[str, float]:
    """The unit to print in, and what one SI unit is in it."""
    if unit not in _SHOWN:
        return unit, 1.0
    label = _SHOWN[unit][units == "us"]
    return label, float(magnitude(Q(1.0, unit), label))


def shown_channel(channel: Channel, units: Units) -> tuple[str, float]:
    return shown(channel.unit, units) if channel.unit else ("%", 100.0)


def lines(answer: Answer, units: Units) -> Iterator[str]:
    test = answer.test
    assert test.model.case is not None
    if test.strokes:
        yield f"The gates follow {', '.join(repr(each.title) for each in test.strokes)} as logged."
    else:
        start = answer.fit.test.start if answer.fit else test.start
        yield f"The case {test.model.case.name!r} starts at {start:.6g} s in the record."
    for overlays in answer.by_channel():
        yield ""
        yield from _channel_lines(overlays, units)
    if answer.fit:
        yield from ("", "Fitted, with one standard deviation:")
        for estimate in answer.fit.estimates:
            yield from _estimate_lines(estimate, units)
    if said := list(remarks(answer, units)):
        yield from ("", *said)


def _channel_lines(overlays: Mapping[str, Overlay], units: Units) -> Iterator[str]:
    first = overlays["simulated"]
    (label, size), measured = shown_channel(first.channel, units), first.measured
    swing = (measured.highest - measured.lowest) * size
    decimals = max(3 - math.floor(math.log10(swing)), 0) if swing > 0 else 2

    def number(value: float, sign: str = "") -> str:
        return f"{round(value * size, decimals) + 0.0:{sign}.{decimals}f}"

    rows = [["", "measured", *(head for name in overlays for head in (name, "gap"))]]
    for name, title in (("first", "before"), ("highest", "highest"), ("lowest", "lowest")):
        rows.append([title, number(own := getattr(measured, name))])
        for each in overlays.values():
            value, share = getattr(each.simulated, name), _share(each, name)
            of_swing = "" if share is None else f" ({100 * share:+.1f} %)"
            rows[-1] += [number(value), number(value - own, "+") + of_swing]
    rows.append(["period, s", _period(measured.period)])
    for each in overlays.values():
        share = _share(each, "period")
        rows[-1] += [
            _period(each.simulated.period),
            "" if share is None else f"{100 * share:+.1f} %",
        ]
    misfits = (cell for each in overlays.values() for cell in ("", number(each.misfit)))
    rows.append(["noise; rms", number(first.noise), *misfits])
    yield f"{first.channel.title}: {first.channel.meaning}, in {label}"
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for title, *cells in rows:
        aligned = (cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True))
        yield f"  {title:{widths[0]}}  {'  '.join(aligned)}".rstrip()
    for name, each in overlays.items():
        if abs(each.offset * size) >= 10**-decimals:
            yield f"  The gauge's zero, {number(each.offset, '+')} {label}, is added to the {name}."


def _period(seconds: float | None) -> str:
    return "none" if seconds is None else f"{seconds:.4g}"


def _share(overlay: Overlay, name: str) -> float | None:
    """By how much the simulated rise, drop or period exceeds the measured, where there is one."""
    measured, simulated = overlay.measured, overlay.simulated
    if name == "period":
        both = measured.period and simulated.period
        return (simulated.period or 0) / (measured.period or 1) - 1 if both else None
    own = getattr(measured, name) - measured.first
    if name == "first" or abs(own) <= max(
        NOISE_BAND * overlay.noise, (measured.highest - measured.lowest) / 20
    ):
        return None
    return float((getattr(simulated, name) - simulated.first) / own - 1)


def _estimate_lines(estimate: Estimate, units: Units) -> Iterator[str]:
    unknown, had = estimate.unknown, estimate.had
    label, size = (unknown.unit, 1.0) if unknown.is_asked else shown(unknown.unit, units)
    if estimate.status in ("not fixed", "out of bounds"):
        yield f"  {unknown.name}: {estimate.status}, and left as it is."
        return
    agrees = "; the design's own is kept, as the record shows no difference" * (
        estimate.status == "confirmed"
    )
    texts = [
        f"{_with_deviation(value * size, deviation * size)} {label}".rstrip()
        + ("" if had is None else f" (was {had[index] * size:.4g})")
        for index, (value, deviation) in enumerate(
            zip(estimate.values, estimate.deviations, strict=True)
        )
    ]
    if not unknown.strokes:
        yield f"  {unknown.name}: {texts[0]}{agrees}"
        return
    known = f": the areas are known to +/- {estimate.deviations.max():.2g}{agrees}"
    yield f"  {unknown.name}{known if agrees else ', as the area at each stroke:'}"
    for stroke, text in zip(unknown.strokes, texts, strict=True) if not agrees else ():
        yield f"    {100 * stroke:3.0f} %  {text}"


def _with_deviation(value: float, deviation: float) -> str:
    """
    >>> _with_deviation(1003.456, 2.04), _with_deviation(0.5, 0)
    ('1003.5 +/- 2.0', '0.5000 +/- 0.0000')
    """
    least = max(deviation, 2e-3 * abs(value), 1e-9)
    decimals = max(1 - math.floor(math.log10(least)), 0)
    return f"{value:.{decimals}f} +/- {deviation:.{decimals}f}"


def remarks(answer: Answer, units: Units) -> Iterator[str]:
    """What a reader must know beside the figures."""
    for overlays in answer.by_channel():
        channel = overlays["simulated"].channel
        label, size = shown_channel(channel, units)
        for name, overlay in overlays.items():
            whose = "design as given" if name == "simulated" else "fitted design"
            for extreme, past in overlay.beyond():
                yield (
                    f"Not foreseen: the {extreme} {channel.meaning} lies {past * size:.3g} {label} "
                    f"beyond that of the {whose}."
                )
    if unexplained := [
        repr(each.channel.title)
        for each in answer.fitted
        if each.misfit > EXPLAINED * max(each.noise, FINEST * np.ptp(each.channel.values))
    ]:
        yield (
            f"The fit leaves far more than noise in {', '.join(unexplained)}. The model lacks "
            "something, which the fitted values may make up for: check the case and the gates' "
            "times, or free another input with --vary."
        )
    for estimate in answer.fit.estimates if answer.fit else ():
        name = estimate.unknown.name
        if estimate.status == "not fixed":
            yield f"The record cannot fix the {name}: it shows too little, or like another."
        elif estimate.status == "out of bounds":
            yield f"The record asks for a {name} past what is plausible. Look for another cause."
    yield from answer.notes


def data(answer: Answer) -> dict[str, Any]:
    """In SI."""
    test, fit = answer.test, answer.fit
    assert test.model.case is not None
    return {
        "format": 1,
        "case": None if test.strokes else test.model.case.name,
        "start": test.start,
        "channels": list(map(_channel_object, answer.by_channel())),
        "fit": fit
        and {
            "start": fit.test.start,
            "values": list(map(_estimate_object, fit.estimates)),
            "changes": fit.changes,
        },
        "remarks": list(remarks(answer, "si")),
        "warnings": list(answer.warnings),
    }


def _channel_object(overlays: Mapping[str, Overlay]) -> dict[str, Any]:
    first = overlays["simulated"]
    return {
        "column": first.channel.title,
        "quantity": first.channel.what,
        "place": first.channel.point.place,
        "unit": first.channel.unit,
        "measured": {**first.measured._asdict(), "noise": first.noise},
        **{
            name: {
                **each.simulated._asdict(),
                "gaps": {key: _share(each, key) for key in ("highest", "lowest", "period")},
                "rms": each.misfit,
                "zero": each.offset,
                "foreseen": not list(each.beyond()),
            }
            for name, each in overlays.items()
        },
    }


def _estimate_object(estimate: Estimate) -> dict[str, Any]:
    unknown = estimate.unknown

    def numbers(values: Array | None) -> Any:
        return None if values is None else values.tolist() if unknown.strokes else float(values[0])

    known = estimate.status in ("fitted", "confirmed")
    return {
        "name": unknown.name,
        "status": estimate.status,
        "value": numbers(estimate.values if known else None),
        "deviation": numbers(estimate.deviations if known else None),
        "was": numbers(estimate.had),
        "unit": unknown.unit,
        **({"strokes": list(unknown.strokes)} if unknown.strokes else {}),
    }


def overlay_table(answer: Answer, units: Units) -> str:
    """Every channel at the times of the first, measured and simulated."""
    times, columns = answer.as_given[0].channel.times, {}
    for overlays in answer.by_channel():
        channel = overlays["simulated"].channel
        label, size = shown_channel(channel, units)
        curves = {"measured": channel.values} | {
            name: each.curve for name, each in overlays.items()
        }
        for name, curve in curves.items():
            values = np.interp(times, channel.times, curve * size, math.nan, math.nan)
            columns[f"{name} {channel.meaning} [{label}]"] = values
    return table(times, columns)


def history_table(traces: Traces, units: Units) -> str:
    """Under headings by which `compare` reads it back."""
    columns = {}
    for (quantity, place), (_, values) in traces.items():
        label, size = shown(UNITS[quantity], units) if UNITS[quantity] else ("%", 100)
        columns[f"{quantity} at {place} [{label}]"] = values * size
    return table(next(iter(traces.values()))[0], columns)


def table(times: Array, columns: Mapping[str, Array]) -> str:
    """As CSV. No heading starts with a user's text, which a spreadsheet might run."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(["time [s]", *columns])
    head = text.tell()
    np.savetxt(text, np.column_stack([times, *columns.values()]), "%.10g", ",")
    return text.getvalue()[:head] + text.getvalue()[head:].replace("nan", "")


def drawing(answer: Answer, units: Units, image: str) -> bytes:
    """A panel for each channel. The same answer gives the same bytes."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    channels, styles = list(answer.by_channel()), {"simulated": "#c0392b", "fitted": "#1f4e79"}
    settings = {"svg.hashsalt": "surgecheck", "text.parse_math": False, "agg.path.chunksize": 10**4}
    with rc_context(settings):  # type: ignore[arg-type]
        figure = Figure(figsize=(9, 1 + 2.4 * len(channels)), layout="constrained")
        panels = figure.subplots(len(channels), sharex=True, squeeze=False)[:, 0]
        for axes, overlays in zip(panels, channels, strict=True):
            channel = overlays["simulated"].channel
            label, size = shown_channel(channel, units)
            axes.plot(channel.times, channel.values * size, "#8c8c8c", lw=1.6, label="measured")
            for name, each in overlays.items():
                dashes = "--" if name == "simulated" and answer.fit else "-"
                axes.plot(
                    channel.times, each.curve * size, dashes, c=styles[name], lw=0.9, label=name
                )
            axes.set_title(f"{channel.title}: {channel.meaning}", loc="left", fontsize=10)
            axes.set_ylabel(label)
            axes.ticklabel_format(useOffset=False)
        panels[-1].set_xlabel("Time in the record [s]")
        legend = panels[0].get_legend_handles_labels()
        figure.legend(*legend, loc="outside lower center", ncols=3, frameon=False)
        content, undated = io.BytesIO(), {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
        figure.savefig(content, format=image, dpi=150, metadata=undated.get(image, {}))
    return content.getvalue()
