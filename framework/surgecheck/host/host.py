"""The host: one set of plugins, and the way of a design through every stage."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from surgecheck.calculations import calculation_runner
from surgecheck.calculations.declarations import ResultSpec
from surgecheck.design.design_model import Design
from surgecheck.design.keys.input_values import input_at
from surgecheck.design.loading import design_loader
from surgecheck.documents.document_parser import Document, from_python, read_document
from surgecheck.faults import PLUGIN_FAILURES, Fault, InputError, Place, all_of, failure
from surgecheck.files.paths import sha256_of
from surgecheck.files.text_files import Source
from surgecheck.host import catalogue_building
from surgecheck.host.failure_modes import with_not_checked
from surgecheck.host.plugin_loader import call, load_plugins
from surgecheck.host.plugin_offers import gather
from surgecheck.report.report_model import Answer, Paper, Report, ReportFormat, Review, UnitSystem
from surgecheck.results.result_store import Results
from surgecheck.rules.rule_model import Ruleset, Vocabulary
from surgecheck.version import __version__

if TYPE_CHECKING:
    from surgecheck.design.keys.input_names import InputSpec
    from surgecheck.design.loading.catalogue import Catalogue

DesignSource: TypeAlias = (
    "str | os.PathLike[str] | Mapping[str, Any] | Document | design_loader.Prepared"
)
RulesetSource: TypeAlias = "str | os.PathLike[str] | Ruleset"


class Host:
    """The installed plugins, with `plugins` added and those named in `disabled` left out.

    A plugin is a module, an object or the path of a .py file. Only the constructor and
    `plugins`, which maps names to versions, are public.
    """

    plugins: Mapping[str, str]

    def __init__(self, plugins: Iterable[object] = (), disabled: Iterable[str] = ()) -> None:
        self._recipe = (tuple(plugins), tuple(disabled))
        self.loaded = load_plugins(*self._recipe)
        self.offers = gather(self.loaded)
        self.plugins = {
            name: version
            for name, version in self.loaded.versions.items()
            if name not in self.loaded.absent
        }
        self._rulesets: dict[tuple[str, Path | None, Path], Ruleset] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Host, self._recipe

    @functools.cached_property
    def catalogue(self) -> Catalogue:
        return catalogue_building.catalogue(self.loaded, self.offers)

    @functools.cached_property
    def vocabulary(self) -> Vocabulary:
        specs = self.offers.results
        return Vocabulary(
            results={id: spec for id, spec in specs.items() if isinstance(spec, ResultSpec)},
            inputs=self.catalogue.inputs,
            rulesets=self.offers.rulesets,
            absent={name.replace("-", "_"): why for name, why in self.loaded.absent.items()},
            materials={key: row["name"] for key, row in self.catalogue.materials.items()},
        )

    @functools.cached_property
    def _steps(self) -> list[calculation_runner.Step]:
        networks = catalogue_building.for_networks(self.loaded)
        return calculation_runner.plan(self.offers.calculations, self.vocabulary.absent, networks)

    @property
    def failures(self) -> tuple[str, ...]:
        """What is wrong with the plugins whatever the design."""
        return (*self.loaded.absent.values(), *self.offers.failures)

    @property
    def formats(self) -> Mapping[str, ReportFormat]:
        return self.offers.formats

    def prepare(
        self, source: DesignSource, overrides: Mapping[str, Any] | None = None
    ) -> design_loader.Prepared:
        """A design with its tables and records read, for many variants or for another machine."""
        return design_loader.prepare(_prepared(source).document, overrides or {}, self.catalogue)

    def design(self, source: DesignSource, overrides: Mapping[str, Any] | None = None) -> Design:
        return design_loader.load(_prepared(source), overrides or {}, self.catalogue)

    def input_at(self, design: Design, path: str) -> InputSpec:
        return input_at(design, path)

    def ruleset(
        self, source: RulesetSource, base: Path | None = None, place: Place | None = None
    ) -> Ruleset:
        """A ruleset by name or path, loaded again only once one of its files has changed."""
        if isinstance(source, Ruleset):
            return source
        from surgecheck.rules.loading.ruleset_loader import load_ruleset

        key = (os.fspath(source), base, Path.cwd())
        if key not in self._rulesets or not all(map(_unchanged, self._rulesets[key].sources)):
            self._rulesets[key] = load_ruleset(key[0], self.vocabulary, base=base, place=place)
        return self._rulesets[key]

    def rulesets_for(
        self, design: Design | None, chosen: Sequence[RulesetSource] | None
    ) -> tuple[Ruleset, ...]:
        """Those chosen, else the design's own, else `default`. Raises with the faults of all."""
        base, place = None, None
        if not chosen and design is not None:
            chosen = design.rulesets or ("default",)
            base, place = Path(design.file).parent, design.place("rulesets")
        rulesets: dict[tuple[Source, ...], Ruleset] = {}
        faults: list[Fault] = []
        for source in chosen or ():
            try:
                ruleset = self.ruleset(source, base, place)
                rulesets.setdefault(ruleset.sources, ruleset)
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(*faults)
        return tuple(rulesets.values())

    def review(
        self, design: Design, rulesets: Sequence[Ruleset], *, strict: bool, whole: bool = True
    ) -> Review:
        """Raises InputError where a calculation or a waiver shows the input to be bad.

        One that is not `whole` has the same findings, but may lack results that no rule reads.
        """
        from surgecheck.findings.judge import judge

        read = None if whole else [name for ruleset in rulesets for name in ruleset.names]
        types = self.catalogue.device_types
        results = Results(
            calculation_runner.run(self._steps, design, types, self.loaded.manager.hook, read)
        )
        judgement = judge(design, results, rulesets, strict=strict)
        review = Review(
            name=design.name,
            file=design.file,
            sha256=design.sha256,
            verdict=judgement.verdict,
            strict=strict,
            design=design,
            results=results,
            rulesets=tuple(rulesets),
            findings=judgement.findings,
            warnings=(*design.warnings, *judgement.warnings),
            notices=(*_notices(design), *results.notices),
            provisos=results.provisos,
            failures=tuple(dict.fromkeys((*self.failures, *results.failures))),
        )
        review = with_not_checked(review, self.loaded)
        return self._with_answers(review) if whole else review

    def _with_answers(self, review: Review) -> Review:
        answers: list[Answer] = []
        failures = list(review.failures)
        for plugin, hook in self.loaded.implementations("surgecheck_answers").items():
            try:
                answers += all_of(call(hook, review), Answer)
            except PLUGIN_FAILURES as error:
                failures.append(failure(plugin, error))
        return replace(review, answers=tuple(answers), failures=tuple(dict.fromkeys(failures)))

    def report(
        self,
        reviews: Iterable[Review],
        units: UnitSystem = "si",
        paper: Paper = "a4",
        verbose: bool = False,
    ) -> Report:
        return Report(
            reviews=tuple(reviews),
            version=__version__,
            plugins=self.plugins,
            units=units,
            paper=paper,
            verbose=verbose,
        )


def _prepared(source: DesignSource) -> design_loader.Prepared:
    if isinstance(source, design_loader.Prepared):
        return source
    if isinstance(source, Document):
        return design_loader.Prepared(source)
    if isinstance(source, Mapping):
        return design_loader.Prepared(from_python(source, "design"))
    return design_loader.Prepared(read_document(Path(source)))


def _unchanged(source: Source) -> bool:
    return sha256_of(Path(source.file)) == source.sha256


def _notices(design: Design) -> Iterable[str]:
    if not design.standard_cases:
        yield "The standard load cases were not run: the design sets standard_cases to false."
    if design.overrides:
        changes = "; ".join(f"{path} = {text}" for path, text in design.overrides.items())
        yield f"The design was reviewed with changes that its file does not hold: {changes}."
