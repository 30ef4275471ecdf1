"""Many designs at once."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surgecheck.api import check
from surgecheck.cli.progress import Progress, doing
from surgecheck.documents.document_parser import Document
from surgecheck.faults import Fault, InputError, Place
from surgecheck.report.report_model import Review, UnitSystem
from surgecheck.studies.margins import read_margin
from surgecheck.studies.workers.process_pool import DIED, in_processes

if TYPE_CHECKING:
    from surgecheck.host.host import Host


@dataclass(frozen=True)
class Advising:
    """What is to be said of a design that fails. `margin` is as it was typed."""

    units: UnitSystem
    cures: bool
    margin: str | None

    def __post_init__(self) -> None:
        read_margin(self.margin)


def review_all(
    designs: Mapping[Path, Document | None],
    rulesets: Sequence[str] | None,
    *,
    strict: bool,
    overrides: Mapping[str, Any] | None,
    host: Host,
    jobs: int,
    advising: Advising,
) -> list[Review]:
    """A review of each design, in the order given, on up to `jobs` processes."""
    task = functools.partial(_review, rulesets, strict, overrides or {}, host, advising)
    sources = [document or path for path, document in designs.items()]
    if len(sources) == 1:
        with doing(f"Reviewing {next(iter(designs)).name}"):
            return [task(sources[0])]
    outcomes = in_processes(functools.partial(_guarded, task), sources, jobs=jobs, lost=_lost)
    reviews = []
    with Progress("designs", len(sources)) as progress, contextlib.closing(outcomes):
        for path in designs:
            with doing(path.name):
                reviews.append(next(outcomes))
            progress.advance()
    return reviews


def _review(
    rulesets: Sequence[str] | None,
    strict: bool,
    overrides: Mapping[str, Any],
    host: Host,
    advising: Advising,
    source: Path | Document,
) -> Review:
    """The files are read once, so that the cures are those of the design that was reviewed."""
    try:
        prepared = host.prepare(source, overrides)
    except InputError:
        return check(source, rulesets, strict=strict, overrides=overrides, host=host)
    review = check(prepared, rulesets, strict=strict, overrides=overrides, host=host)
    timed = (f.status == "warn" and f.definition.steady_advice for f in review.findings)
    if review.design is None or not (review.verdict == "fail" or any(timed)):
        return review
    from surgecheck.studies.cures.advice import STEPS, advised
    from surgecheck.studies.study import Study

    study = Study(
        prepared=prepared,
        overrides=overrides,
        chosen=tuple(rulesets or ()),
        rulesets=review.rulesets,
        sources=review.design.sources,
        strict=strict,
        host=host,
        margin=read_margin(advising.margin),
    )
    plugins, disabled = host._recipe
    flags = [("--step", STEPS.get(advising.units)), ("--margin", advising.margin)]
    flags += [("--plugin", str(each)) for each in plugins]
    flags += [("--disable-plugin", name) for name in disabled]
    options = [word for flag, value in flags if value for word in (flag, value)]
    if not advising.cures:
        return advised(study, review, advising.units, options)
    with Progress("reviews for cures") as progress:
        search = progress.advance, progress.expect_more
        return advised(study, review, advising.units, options, search)


def _guarded(task: Callable[[Path | Document], Review], design: Path | Document) -> Review:
    try:
        return task(design)
    except Exception as error:  # One design never stops the others.
        return _lost(design, f"surgecheck itself failed: {error!r}")


def _lost(design: Path | Document, cause: str = DIED) -> Review:
    path = Path(design.file) if isinstance(design, Document) else design
    fault = Fault(cause, "Check this design alone to see why.", Place(str(path)))
    return Review(name=path.stem, file=str(path), sha256="", verdict="error", errors=(fault,))
