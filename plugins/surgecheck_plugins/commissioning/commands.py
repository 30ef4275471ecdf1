"""`surgecheck compare` and `surgecheck histories`: their options, and where their answers go."""

from __future__ import annotations

import json
import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from surgecheck import Fault, InputError, Place, magnitude, parse_quantity, printable, write_file

if TYPE_CHECKING:
    from surgecheck import Design
    from surgecheck_plugins.commissioning.answers import Answer
    from surgecheck_plugins.commissioning.comparison import Test

_IMAGES = (".png", ".svg", ".pdf")

DesignFile = Annotated[Path, typer.Argument(metavar="DESIGN", help="The design file.")]
Sets = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PATH=VALUE", help="Change an input. May be repeated."),
]
Units = Annotated[
    Literal["si", "us"], typer.Option(case_sensitive=False, help="The units to print in.")
]


def compare(
    context: typer.Context,
    design: DesignFile,
    records: Annotated[
        list[Path], typer.Argument(metavar="RECORD...", help="A test's files, on one clock.")
    ],
    case: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="The case that was tested. By default the logged stroke, else the design's one "
            "own case, else full-closure.",
        ),
    ] = None,
    channel: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN=WHAT",
            help='What a column holds, as in "PT1=pressure at inlet in bar". May be repeated.',
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="A workbook's sheet.")] = None,
    start: Annotated[
        str | None, typer.Option(metavar="TIME", help="When the case starts in the record.")
    ] = None,
    first: Annotated[
        str | None, typer.Option("--from", metavar="TIME", help="Leave out the record before this.")
    ] = None,
    until: Annotated[
        str | None, typer.Option(metavar="TIME", help="Leave out the record after this.")
    ] = None,
    zero: Annotated[
        bool, typer.Option("--zero", help="Take each gauge's zero from before the event.")
    ] = False,
    fit: Annotated[
        bool, typer.Option("--fit", help="Fit the wave speed, friction, flow and stroke curve.")
    ] = False,
    keep: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Leave one of those as it is.")
    ] = None,
    vary: Annotated[
        list[str] | None, typer.Option(metavar="PATH=FROM..TO", help="Fit this input too.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="NEW.yaml", help="Write the fitted design."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="IMAGE", help="Draw the curves, as .png, .svg or .pdf.")
    ] = None,
    export: Annotated[
        Path | None, typer.Option(metavar="TABLE.csv", help="Write the curves, aligned in time.")
    ] = None,
    sets: Sets = None,
    answer_format: Annotated[
        Literal["text", "json"],
        typer.Option("--format", "-f", case_sensitive=False, help="What to print."),
    ] = "text",
    units: Units = "si",
) -> None:
    """Lay a test's record over the simulation, and fit the design to it.

    It gives no verdict. Exit codes: 0 compared, 2 bad input.
    """
    from surgecheck import revise_design
    from surgecheck_plugins.commissioning import answers
    from surgecheck_plugins.commissioning.channels import read_channels
    from surgecheck_plugins.commissioning.comparison import set_up
    from surgecheck_plugins.commissioning.simulation import Model

    for option, given in (("--output", output), ("--keep", keep), ("--vary", vary)):
        if given and not fit:
            raise InputError(Fault("this is for a fit", "Add --fit.", Place(option)))
    _check_suffix(plot, _IMAGES)
    _check_suffix(export, (".csv",))
    _check_suffix(output, (".yaml", ".yml", design.suffix.lower()))
    window = _time(first, "--from", -math.inf), _time(until, "--until", math.inf)
    begins = None if start is None else _time(start, "--start", 0)

    model = Model(design, _pairs(sets, "--set"), context.obj)
    loaded = model.design({})
    channels, warnings = read_channels(loaded, records, _pairs(channel, "--channel"), sheet)
    warnings = [*map(str, loaded.warnings), *warnings]
    _say((f"warning: {warning}" for warning in warnings), err=True)
    test = set_up(model, [each.between(*window) for each in channels], case, begins)
    answer = _answer(test, warnings, zero, (keep or (), vary) if fit else None)
    if answer_format == "json":
        typer.echo(json.dumps(answers.data(answer), indent=2, allow_nan=False))
    else:
        _say(answers.lines(answer, units))

    inputs = [*_files(loaded), *records]
    if output and answer.fit:
        fitted = [each.unknown.name for each in answer.fit.estimates if each.changes]
        note = f"{', '.join(fitted) or 'nothing'}, to {', '.join(r.name for r in records)}"
        changes = model.overrides(answer.fit.changes) | {"about.fitted": json.dumps(note)}
        revise_design(design, changes, output, inputs=records, host=model.host)
    if plot:
        write_file(plot, answers.drawing(answer, units, plot.suffix[1:].lower()), inputs)
    if export:
        write_file(export, answers.overlay_table(answer, units), inputs)
    _say((f"Wrote {path}" for path in (output, plot, export) if path), err=True)
    if fit and not output:
        _say(["To write the fitted design, add -o NEW.yaml."], err=True)


def _answer(
    test: Test,
    warnings: Sequence[str],
    zero: bool,
    fitting: tuple[Sequence[str], Sequence[str] | None] | None,
) -> Answer:
    from surgecheck_plugins.commissioning.answers import Answer
    from surgecheck_plugins.commissioning.comparison import overlays, provisos
    from surgecheck_plugins.commissioning.fitting import fit
    from surgecheck_plugins.commissioning.unknowns import unknowns

    answer = Answer(
        test, overlays(test, "before" if zero else None), list(provisos(test)), warnings
    )
    if fitting is None:
        return answer
    sought, notes = unknowns(test, fitting[0], _pairs(fitting[1], "--vary"))
    found = fit(test, sought)
    return replace(
        answer, fit=found, fitted=overlays(found.test, "throughout"), notes=[*notes, *answer.notes]
    )


def histories(
    context: typer.Context,
    design: DesignFile,
    case: Annotated[
        str | None, typer.Option(metavar="NAME", help="The load case; of a search, its worst run.")
    ] = None,
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="SEGMENT", help="Add the head at its end. May be repeated."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="TABLE.csv", help="By default, standard output."),
    ] = None,
    sets: Sets = None,
    units: Units = "si",
) -> None:
    """Export a case's histories at every time step, as CSV."""
    from surgecheck import did_you_mean
    from surgecheck_plugins.commissioning.answers import history_table
    from surgecheck_plugins.commissioning.simulation import Model, Point, named_case

    _check_suffix(output, (".csv",))
    model = Model(design, _pairs(sets, "--set"), context.obj)
    loaded = model.design({})
    segments = [segment.name for segment in loaded.segments]
    for name in (name for name in at or () if name not in segments):
        cause = f"no segment is named {name!r}"
        raise InputError(Fault(cause, did_you_mean(name, segments), Place("--at")))
    only = loaded.cases[0].name if len(loaded.cases) == 1 else None
    points = tuple(Point("head", name) for name in at or ())
    model = replace(model, case=named_case(loaded, case or only), points=points)
    run = model.run({}, None)
    table = history_table(run.traces, units)
    _say([f"warning: {run.doubt}"] if run.doubt else [], err=True)
    if output:
        write_file(output, table, _files(loaded))
        _say([f"Wrote {output}"], err=True)
    else:
        typer.echo(table, nl=False)


def _files(design: Design) -> list[Path]:
    return [Path(source.file) for source in design.sources]


def _say(lines: Iterable[str], err: bool = False) -> None:
    """Sentences are wrapped, and the indented rows of a table are not."""
    for line in map(printable, lines):
        wrapped = line if line.startswith(" ") else textwrap.fill(line, 80, subsequent_indent="  ")
        typer.echo(wrapped, err=err)


def _check_suffix(path: Path | None, suffixes: Sequence[str]) -> None:
    if path and path.suffix.lower() not in suffixes:
        fix = f"End the name in {' or '.join(dict.fromkeys(suffixes))}."
        raise InputError(Fault("this file cannot be of that format", fix, Place(str(path))))


def _time(text: str | None, option: str, otherwise: float) -> float:
    try:
        return otherwise if text is None else float(magnitude(parse_quantity(text, "time"), "s"))
    except InputError as error:
        raise InputError(*(replace(f, place=Place(option)) for f in error.faults)) from None


def _pairs(given: Iterable[str] | None, option: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in given or ():
        # A column's heading may hold an equals sign, and a value may.
        parts = text.rpartition("=") if option == "--channel" else text.partition("=")
        name, equals, value = (part.strip() for part in parts)
        if not (name and equals) or pairs.setdefault(name, value) != value:
            fix = "Write NAME=VALUE in quotes, once for each name."
            raise InputError(Fault(f"{text!r} is not understood", fix, Place(option)))
    return pairs
