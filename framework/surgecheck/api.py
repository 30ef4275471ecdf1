"""The Python interface: load a design, review it, write the report."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar, get_args

from surgecheck.calculations import calculation_runner
from surgecheck.calculations.context import Calculation, Context
from surgecheck.calculations.ledger import Unavailable
from surgecheck.design.design_model import Design
from surgecheck.design.keys.named_files import named_files
from surgecheck.design.loading.design_loader import Prepared
from surgecheck.documents.document_parser import Document
from surgecheck.faults import Fault, InputError
from surgecheck.files.atomic_writing import write_file
from surgecheck.files.paths import sha256_of
from surgecheck.host.format_choice import format_of, render
from surgecheck.host.host import DesignSource, Host, RulesetSource
from surgecheck.report.report_model import Paper, Review, UnitSystem

_Answer = TypeVar("_Answer")


@functools.cache
def _installed() -> Host:
    return Host()


def load_design(
    source: DesignSource, *, overrides: Mapping[str, Any] | None = None, host: Host | None = None
) -> Design:
    """Read a design from a file or a mapping. Raises `InputError` with all its faults.

    `overrides` maps paths to values as `--set` takes them, or to quantities.
    """
    return (host or _installed()).design(source, overrides)


def check(
    design: DesignSource | Design,
    rulesets: Sequence[RulesetSource] | str | os.PathLike[str] | None = None,
    *,
    strict: bool = False,
    overrides: Mapping[str, Any] | None = None,
    host: Host | None = None,
) -> Review:
    """Review a design by these rulesets, else by its own. Bad input gives the verdict `error`."""
    host = host or _installed()
    if isinstance(design, Design) and overrides:
        raise TypeError("A loaded design cannot change; pass `overrides` to load_design.")
    chosen = [rulesets] if isinstance(rulesets, str | os.PathLike) else rulesets
    loaded, faults = None, list[Fault]()
    try:
        loaded = design if isinstance(design, Design) else host.design(design, overrides)
    except InputError as error:
        faults += error.faults
    try:
        limits = host.rulesets_for(loaded, chosen)
        if loaded is not None:
            return replace(host.review(loaded, limits, strict=strict), _view=_in_notebook)
    except InputError as error:
        faults += error.faults
    refused = _refused(loaded or design, faults, strict)
    return replace(refused, failures=host.failures, _view=_in_notebook)


def _in_notebook(review: Review) -> str:
    from surgecheck.renderers.notebook import summary_html

    return summary_html(review)


def calculate(
    design: Design,
    function: Callable[[Context], _Answer],
    *,
    needs: Iterable[str] = (),
    host: Host | None = None,
) -> _Answer:
    """Call a function as a calculation that `needs` these results, outside any review.

    Only what it needs is computed. Raises what it raises, or `Unavailable` where a plugin failed.
    """
    host, needs = host or _installed(), tuple(needs)
    steps = calculation_runner.needed(host._steps, needs)
    types, hooks = host.catalogue.device_types, host.loaded.manager.hook
    ledger = calculation_runner.run(steps, design, types, hooks)
    if lacking := needs - ledger.specs.keys():
        raise Unavailable(f"No plugin gives {min(lacking)}.")
    if ledger.failures:
        raise Unavailable(ledger.failures[0])
    ledger.hooks = hooks
    return function(Context(Calculation(lambda _: None, (), needs, plants=True), ledger, types))


def write_report(
    reviews: Review | Iterable[Review],
    path: str | os.PathLike[str],
    *,
    units: UnitSystem = "si",
    paper: Paper = "a4",
    verbose: bool = False,
    host: Host | None = None,
) -> None:
    """Write one report, in the format of the file's extension. Raises `InputError` if it cannot."""
    host = host or _installed()
    if units not in get_args(UnitSystem) or paper not in get_args(Paper):
        raise ValueError("`units` is 'si' or 'us', and `paper` is 'a4' or 'letter'.")
    several = [reviews] if isinstance(reviews, Review) else reviews
    report = host.report(several, units, paper, verbose)
    content = render(host.offers, format_of(host.offers, Path(path)), report)
    write_file(Path(path), content, inputs_of(report.reviews))


def inputs_of(reviews: Iterable[Review]) -> list[Path]:
    """Every file that the reviews are known to rest on."""
    files = []
    for review in reviews:
        files += [review.file, *(fault.place.file for fault in review.errors if fault.place)]
        files += [source.file for ruleset in review.rulesets for source in ruleset.sources]
        if review.design is None:
            files += map(str, named_files(Path(review.file)))
        else:
            files += [source.file for source in review.design.sources]
    return [Path(file) for file in dict.fromkeys(files) if file]


def _refused(design: DesignSource | Design, faults: list[Fault], strict: bool) -> Review:
    name, file, sha256 = "", "design", ""
    if isinstance(design, Prepared):
        design = design.document
    if isinstance(design, Design):
        name, file, sha256 = design.name, design.file, design.sha256
    elif isinstance(design, Document):
        if design.source:
            file, sha256 = design.source.file, design.source.sha256
    elif not isinstance(design, Mapping):
        file, sha256 = str(Path(design)), sha256_of(Path(design))
    return Review(
        name=name or Path(file).stem,
        file=file,
        sha256=sha256,
        verdict="error",
        strict=strict,
        errors=tuple(dict.fromkeys(faults)),
    )
