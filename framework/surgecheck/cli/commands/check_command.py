"""`surgecheck check`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from surgecheck.api import inputs_of
from surgecheck.cli import options
from surgecheck.cli.reviewing.design_finder import find_designs
from surgecheck.cli.reviewing.report_outputs import Outputs
from surgecheck.cli.terminal import tell
from surgecheck.faults import Fault, InputError, Place
from surgecheck.host.host import Host
from surgecheck.renderers.terminal.fault_text import render_faults
from surgecheck.report.report_model import Paper, Report


def check(
    context: typer.Context,
    designs: Annotated[
        list[Path], typer.Argument(metavar="DESIGN...", help="Design files, or folders of them.")
    ],
    ruleset: options.Rulesets = None,
    report_format: Annotated[
        str | None,
        typer.Option(
            "--format",
            "-f",
            metavar="FORMAT",
            help="What to print: text, json, markdown, html, pdf, xlsx, sarif or junit.",
        ),
    ] = None,
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write a report, in the format of its extension. May be repeated.",
        ),
    ] = None,
    sets: options.Sets = None,
    units: options.Units = "si",
    paper: Annotated[
        Paper | None,
        typer.Option(case_sensitive=False, help="The PDF's page; by default as the units suggest."),
    ] = None,
    strict: options.Strict = False,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Give every rule, caveat and sheet.")
    ] = False,
    cures: Annotated[
        bool, typer.Option("--cures", help="Find and check the cures of a design that fails.")
    ] = False,
    margin: options.Margin = None,
    jobs: options.Jobs = 1,
    watch: Annotated[
        bool, typer.Option("--watch", help="Review again whenever an input is saved.")
    ] = False,
) -> None:
    """Review designs, and give the verdict.

    Exit codes: 0 pass, 1 fail, 2 bad input, 3 incomplete.
    """
    from surgecheck.cli.reviewing.batch_reviews import Advising, review_all

    host: Host = context.obj
    overrides = options.overrides(sets)
    outputs = Outputs(host.offers, output or [], report_format)
    if margin is not None and not cures:
        fix = "Add --cures. For a verdict with a margin, tighten the ruleset's limits."
        raise InputError(Fault("this is the margin of the cures", fix, Place("--margin")))
    advising = Advising(units, cures, margin)
    page = paper or ("letter" if units == "us" else "a4")

    def review() -> Report:
        found = find_designs(designs)
        outputs.check_before(found, ruleset or ())
        reviews = review_all(
            found,
            ruleset,
            strict=strict,
            overrides=overrides,
            host=host,
            jobs=jobs,
            advising=advising,
        )
        report = host.report(reviews, units, page, verbose)
        if errors := dict.fromkeys(fault for each in reviews for fault in each.errors):
            tell(render_faults(errors))
            if host.failures:  # An absent plugin takes its materials and keys with it.
                tell(render_faults([Fault(text) for text in host.failures], "note"))
        outputs.deliver(report)
        return report

    if not watch:
        raise typer.Exit(review().exit_code)
    from surgecheck.cli.reviewing.file_watcher import watch as keep_watch

    keep_watch(lambda: [*designs, *inputs_of(review().reviews)])
