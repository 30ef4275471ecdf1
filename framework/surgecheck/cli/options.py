"""The options that several commands share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Annotated

import typer

from surgecheck.faults import Fault, InputError, Place
from surgecheck.report.report_model import UnitSystem

Rulesets = Annotated[
    list[str] | None,
    typer.Option(
        "--ruleset",
        "-r",
        metavar="NAME_OR_FILE",
        help="Judge by this ruleset, in place of the design's. May be repeated.",
    ),
]
Sets = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="PATH=VALUE",
        help='Change an input, as in "gate.closing_time=15 s". May be repeated.',
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Let a broken warning rule fail too.")]
Margin = Annotated[
    str | None,
    typer.Option(metavar="SHARE", help='Leave this much of every limit unused, as in "5 %".'),
]
Jobs = Annotated[
    int, typer.Option("--jobs", "-j", min=1, metavar="N", help="The number of processes to use.")
]
Units = Annotated[
    UnitSystem, typer.Option("--units", case_sensitive=False, help="The units to print in.")
]


def overrides(sets: Iterable[str] | None) -> dict[str, str]:
    """The values of `--set`, by path."""
    values: dict[str, str] = {}
    faults = []
    for setting in sets or ():
        path, equals, value = (part.strip() for part in setting.partition("="))
        place = Place(f"--set {setting}")
        if not (path and equals):
            fix = 'Write PATH=VALUE in quotes, as in "gate.closing_time=15 s".'
            faults.append(Fault("this sets nothing", fix, place))
        elif values.setdefault(path, value) != value:
            faults.append(Fault(f"{path} is set twice", "Keep one of the two.", place))
    if faults:
        raise InputError(*faults)
    return values
