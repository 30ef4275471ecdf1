"""`surgecheck size`."""

from __future__ import annotations

import enum
import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from surgecheck.cli import options
from surgecheck.cli.progress import Progress
from surgecheck.cli.terminal import emit, say, tell
from surgecheck.faults import Fault, InputError, Place
from surgecheck.files.atomic_writing import check_writable, write_file
from surgecheck.files.text_files import printable
from surgecheck.findings.finding_model import EXIT_CODES, Verdict
from surgecheck.renderers.terminal.fault_text import render_faults

if TYPE_CHECKING:
    from surgecheck.design.design_model import Design
    from surgecheck.documents.located_values import Keys
    from surgecheck.report.report_model import Review
    from surgecheck.studies.study import Study
    from surgecheck.studies.varied_inputs import Variation

# Those that qualify a pass. The others belong to a report.
_CAVEATS = ("failures", "waivers", "unconfirmed", "changes", "notices")
_IMAGES = (".png", ".svg", ".pdf")
# For the time left: about what the benchmarks' searches take.
_WALL_REVIEWS, _LAW_REVIEWS = 10, 130


class Format(enum.StrEnum):
    TEXT = "text"
    JSON = "json"


class _Found(NamedTuple):
    """`tree` is the proposed design, where one passes, and `review` a full one of it."""

    lines: list[str]
    data: dict[str, Any]
    tree: Keys | None
    review: Review | None = None
    otherwise: Verdict = "fail"


def size(
    context: typer.Context,
    design: Annotated[Path, typer.Argument(metavar="DESIGN", help="The design file.")],
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=FROM..TO", help='The input, as in "gate.closing_time=5..30 s".'),
    ] = None,
    walls: Annotated[
        bool, typer.Option("--walls", help="Find the lightest plates for all segments.")
    ] = False,
    law: Annotated[
        bool, typer.Option("--law", help="Find the two-slope closing law with the most margin.")
    ] = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="IMAGE", help="For --law: draw the trade, as .png, .svg or .pdf."),
    ] = None,
    plates: Annotated[
        str | None,
        typer.Option(metavar="LIST_OR_RANGE", help='Plates: "8, 10, 12 mm" or "6..60 mm".'),
    ] = None,
    step: Annotated[
        str | None,
        typer.Option(metavar="LENGTH", help="From plate to plate; by default 1 mm."),
    ] = None,
    lever: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help='Cure by this lever, as "plates". May be repeated.'),
    ] = None,
    margin: options.Margin = None,
    ruleset: options.Rulesets = None,
    sets: options.Sets = None,
    strict: options.Strict = False,
    answer_format: Annotated[
        Format, typer.Option("--format", "-f", case_sensitive=False, help="What to print.")
    ] = Format.TEXT,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="NEW.yaml", help="Write the proposed design."),
    ] = None,
) -> None:
    """Find what cures a design; or one input's limit, the lightest walls or the best closing law.

    Exit codes: 0 found, 1 nothing passes, 2 bad input, 3 incomplete and so not to be cured.
    """
    from surgecheck.studies.margins import read_margin
    from surgecheck.studies.proposals.proposed_design import check_output, confirm
    from surgecheck.studies.study import open_study
    from surgecheck.studies.varied_inputs import stand_ins, variations

    varied = variations(vary or ())
    if len(varied) + walls + law > 1:
        fix = 'Give --walls, --law or one --vary "PATH=FROM..TO"; `surgecheck sweep` takes more.'
        raise InputError(Fault("size finds one thing at a time", fix))
    if (plates or step) and (varied or law):
        place = Place("--plates" if plates else "--step")
        raise InputError(Fault("this is for --walls, and for cures", "Leave it out.", place))
    if lever and (varied or law or walls):
        raise InputError(Fault("this is for cures", "Leave it out.", Place("--lever")))
    if plot and not (law and plot.suffix.lower() in _IMAGES):
        fix = f"Give --law, and end the name in {', '.join(_IMAGES)}."
        raise InputError(Fault("this is for an image of --law", fix, Place("--plot")))
    study, loaded = open_study(
        design,
        ruleset or (),
        options.overrides(sets),
        strict=strict,
        host=context.obj,
        stand_ins=stand_ins(varied),
        margin=read_margin(margin),
    )
    if output:
        check_output(study, output)

    if varied:
        found = _input(study, loaded, varied)
    elif law:
        found = _law(study, loaded, plot)
    elif walls:
        found = _walls(study, loaded, plates, step)
    else:
        found = _cures(study, loaded, plates, step, lever or ())
    review = confirm(study, found.tree, output, found.review) if found.tree else None
    if warnings := (review or loaded).warnings:
        tell(render_faults(warnings, "warning"))
    if answer_format == Format.JSON:
        emit(json.dumps(found.data, indent=2, allow_nan=False) + "\n")
    show = tell if answer_format == Format.JSON else say
    lines = found.lines if answer_format == Format.TEXT else []
    for line in (*lines, *(_confirmation(review, output) if review else ())):
        show(printable(line))
    raise typer.Exit(EXIT_CODES["pass" if review else found.otherwise])


def _input(study: Study, design: Design, varied: list[Variation]) -> _Found:
    from surgecheck.studies.sizing.input_sizing import size_input, usual_reviews
    from surgecheck.studies.sizing.sizing_answers import sizing_lines, sizing_object
    from surgecheck.studies.varied_inputs import read_ranges

    (wanted,), doubts = read_ranges(varied, design)
    if doubts:
        tell(render_faults(doubts, "warning"))
    with Progress("reviews", usual_reviews(wanted)) as progress:
        sizing = size_input(study, wanted, progress.advance)
    tree = None
    if answer := sizing.answer:
        tree = study.tree({wanted.spec.name: sizing.range.text(answer.number)})
    return _Found(list(sizing_lines(sizing)), sizing_object(sizing), tree)


def _walls(study: Study, design: Design, plates: str | None, step: str | None) -> _Found:
    from surgecheck.studies.sizing.plates import read_plates
    from surgecheck.studies.sizing.sizing_answers import walls_lines, walls_object
    from surgecheck.studies.sizing.wall_sizing import size_walls

    with Progress("reviews", _WALL_REVIEWS) as progress:
        found = size_walls(study, design, read_plates(design, plates, step), progress.advance)
    tree = found.tree if found.review.verdict == "pass" else None
    return _Found(list(walls_lines(found)), walls_object(found), tree, found.review)


def _cures(
    study: Study, design: Design, plates: str | None, step: str | None, levers: Sequence[str]
) -> _Found:
    from surgecheck.studies.cures.cure_answers import cure_lines, cure_object
    from surgecheck.studies.cures.cure_search import find_cures
    from surgecheck.studies.sizing.plates import read_plates

    offered = read_plates(design, plates, step)
    with Progress("reviews") as progress:
        found = find_cures(
            study, offered, progress.advance, expect=progress.expect_more, only=levers
        )
    lines, data = list(cure_lines(found)), cure_object(found)
    if found.cures:
        return _Found(lines, data, found.cures[0].tree, found.cures[0].review)
    tree = study.tree({}) if found.review.verdict == "pass" else None
    return _Found(lines, data, tree, found.review, found.review.verdict)


def _law(study: Study, design: Design, plot: Path | None) -> _Found:
    from surgecheck.studies.laws.law_answers import law_lines, law_object
    from surgecheck.studies.laws.law_sizing import size_law

    inputs = [source.file for source in study.inputs]
    if plot:
        check_writable(plot, inputs)
    with Progress("reviews", _LAW_REVIEWS) as progress:
        found = size_law(study, design, progress.advance)
    if plot:
        from surgecheck.studies.laws.law_plot import draw_trade

        write_file(plot, draw_trade(found, design.name, plot.suffix[1:].lower()), inputs)
    drawn = f"Drew {plot}." if plot else "To see the trade between these, add --plot trade.svg."
    tree = found.tree if found.review.verdict == "pass" else None
    return _Found([*law_lines(found), drawn], law_object(found), tree, found.review)


def _confirmation(review: Review, output: Path | None) -> list[str]:
    from surgecheck.report.caveats import caveats
    from surgecheck.report.wording import verdict_sentence

    lines = [f"Checked again in full: PASS. {verdict_sentence(review)}"]
    for section in caveats(review, "si"):
        if section.is_proviso or section.kind in _CAVEATS:
            lines += [f"{section.title}:", *(f"  {line}" for line in section.lines)]
    return [*lines, f"Wrote {output}."] if output else lines
