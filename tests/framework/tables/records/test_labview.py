"""LabVIEW's measurement files, in each of the ways in which it saves them."""

from pathlib import Path

import pytest

from surgecheck import InputError, magnitude, read_record

PRESSURES = [20.5, 21.25, 24.0, 22.75]


def lvm(columns="One", mark="\t", decimal=".", start=0.0, segments=1, unit="bar", **preamble):
    """Two channels at 200 Hz, of which the second is the pressure."""
    rows = [["LabVIEW Measurement", ""], ["Writer_Version", 2], ["X_Columns", columns]]
    rows += [["Time_Pref", "Absolute" if start else "Relative"], ["Date", "2025/03/04"]]
    rows += [["***End_of_Header***", ""], ["", ""]]
    gap, each = [""] * (columns == "Multi"), len(PRESSURES) // segments
    for first in range(0, len(PRESSURES), each):
        said = {"Samples": each, "X_Dimension": "Time", "X0": start + first * 0.005}
        said |= {"Delta_X": 0.005} | preamble
        rows += [["Channels", 2], *([key, value, *gap, value] for key, value in said.items())]
        rows += [["Y_Unit_Label", "Deg C", *gap, unit], ["***End_of_Header***"]]
        rows += [["X_Value", "Temperature", *["X_Value"] * len(gap), "Untitled 1", "Comment"]]
        for index in range(first, first + each):
            time = "" if columns == "No" else start + index * 0.005
            rows.append([time, 8.5, *[time] * len(gap), PRESSURES[index]])
        rows += [["***Start_Special***"], ["Gain", 1, 2], ["***End_Special***"]]

    def written(value):
        return f"{value:.6f}".replace(".", decimal) if isinstance(value, float) else str(value)

    return "".join(mark.join(map(written, row)) + "\r\n" for row in rows)


def read(tmp_path, text):
    (tmp_path / "test.lvm").write_text(text)
    return read_record(tmp_path / "test.lvm", "pressure")


@pytest.mark.parametrize("columns", ["One", "No", "Multi"])
@pytest.mark.parametrize(
    "options", [{}, {"mark": ","}, {"decimal": ","}, {"start": 3.8e9}, {"segments": 2}]
)
def test_every_way_of_saving(tmp_path, columns, options):
    record = read(tmp_path, lvm(columns, **options))
    assert magnitude(record.times, "s") == pytest.approx([0, 0.005, 0.01, 0.015], abs=1e-6)
    assert magnitude(record.values, "bar") == pytest.approx(PRESSURES)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lvm(unit="Volts"), "which column holds"),
        (lvm(X_Dimension="Frequency"), "not in time"),
        (lvm("No", Delta_X=""), "has no time"),
        (lvm("Multi").replace("8.500000\t0.005", "8.500000\t0.006"), "different times"),
        (lvm(segments=2).replace("bar", "psi", 1), "other channels or units"),
    ],
)
def test_refusals(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


def test_a_loggers_file_gives_its_wave_speed(cli):
    run = cli("wave-speed", Path(__file__).with_name("logger.lvm"), "--length", "500 m")
    assert (run.code, "1000" in run.out.replace(",", "")) == (0, True), run
