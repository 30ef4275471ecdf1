"""One design under study: read once, then reviewed in many variants, here or on other machines."""

from __future__ import annotations

import functools
import platform
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path
from typing import Any

from surgecheck.api import check
from surgecheck.design.design_model import Design
from surgecheck.design.keys.overrides import override
from surgecheck.design.loading.case_tables import needs_cases
from surgecheck.design.loading.design_loader import Prepared, expanded
from surgecheck.design.loading.segment_tables import in_segment
from surgecheck.documents.located_values import Keys
from surgecheck.faults import InputError
from surgecheck.files.text_files import Source
from surgecheck.host.host import Host
from surgecheck.report.report_model import Review
from surgecheck.rules.rule_model import Ruleset
from surgecheck.studies.margins import with_margin
from surgecheck.version import __version__

# Those whose release could change a number.
_LIBRARIES = ("chemicals", "fluids", "numba", "numpy", "pint", "scipy")


@dataclass(frozen=True, kw_only=True)
class Study:
    """Holds all that its files said, so that neither a save nor a missing disk changes a variant.

    `chosen` are the rulesets as the user named them, and `sources` the design's own files.
    In its reviews, a rule that leaves less than the `margin` is broken.
    """

    prepared: Prepared
    overrides: Mapping[str, str]
    chosen: tuple[str, ...]
    rulesets: tuple[Ruleset, ...]
    sources: tuple[Source, ...]
    strict: bool
    host: Host
    margin: float = 0.0

    def overridden(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """The overrides with the changes last, so that these win over one for every segment."""
        return {p: text for p, text in self.overrides.items() if p not in changes} | dict(changes)

    def review(self, changes: Mapping[str, Any]) -> Review:
        overrides = self.overridden(changes)
        review = check(
            self.prepared, self.rulesets, strict=self.strict, overrides=overrides, host=self.host
        )
        return with_margin(review, self.margin)

    def judge(self, changes: Mapping[str, Any]) -> Review:
        """A review for its findings alone, which may lack the results that no rule reads."""
        try:
            design = self.host.design(self.prepared, self.overridden(changes))
            review = self.host.review(design, self.rulesets, strict=self.strict, whole=False)
        except InputError:
            return self.review(changes)
        return with_margin(review, self.margin)

    def review_tree(self, root: Keys) -> Review:
        """Review a document that has been made from this one, with the overrides in it."""
        return self.on(root).review({})

    def design(self, root: Keys) -> Design:
        """The design of such a document. Raises InputError."""
        return self.host.design(self.on(root).prepared)

    def on(self, root: Keys) -> Study:
        """The study of such a document."""
        prepared = replace(self.prepared, document=replace(self.prepared.document, root=root))
        return replace(self, prepared=prepared, overrides={})

    def judging(self, rules: Collection[tuple[str, str]]) -> Study:
        """The study by only some of its rules, each named by its ruleset and its id."""
        rulesets = (
            replace(each, rules=tuple(r for r in each.rules if (each.name, r.id) in rules))
            for each in self.rulesets
        )
        return replace(self, rulesets=tuple(rulesets))

    def expanded(self) -> Keys:
        """The document with all that was set, and its table's rows in place."""
        return expanded(self.prepared, self.overrides, self.host.catalogue)

    def tree(self, changes: Mapping[str, Any]) -> Keys:
        """The document with all that was set. A table stays one unless a row of it changes."""
        overrides = self.overridden(changes)
        root = self.prepared.document.root
        assert isinstance(root, Keys)
        if any(in_segment(path) or needs_cases(root, path) for path in overrides):
            return expanded(self.prepared, overrides, self.host.catalogue)
        return functools.reduce(lambda tree, pair: override(tree, *pair), overrides.items(), root)

    @property
    def inputs(self) -> list[Source]:
        """Every file behind the study, the design first."""
        return [*self.sources, *(source for rules in self.rulesets for source in rules.sources)]


def open_study(
    path: Path,
    rulesets: Sequence[str],
    overrides: Mapping[str, str],
    *,
    strict: bool,
    host: Host,
    stand_ins: Sequence[Mapping[str, str]] = (),
    margin: float = 0.0,
) -> tuple[Study, Design]:
    """The study, and its design as loaded. Raises InputError.

    A design that cannot be loaded as it is may lack just what is to be varied, so it is then
    tried with each of the `stand_ins`.
    """
    prepared = host.prepare(path, overrides)
    errors = []
    for stand_in in ({}, *stand_ins):
        try:
            design = host.design(prepared, {**overrides, **stand_in})
            break
        except InputError as error:
            errors.append(error)
    else:
        raise errors[0]
    study = Study(
        prepared=prepared,
        overrides=overrides,
        chosen=tuple(rulesets),
        rulesets=host.rulesets_for(design, rulesets),
        sources=design.sources,
        strict=strict,
        host=host,
        margin=margin,
    )
    return study, design


def software(host: Host) -> dict[str, str]:
    """The version of everything that has a hand in a result."""
    return {
        "Python": ".".join(platform.python_version_tuple()[:2]),
        "surgecheck": __version__,
        **{name: metadata.version(name) for name in _LIBRARIES},
        **{
            f"the plugin {name}": host.plugins.get(name, "not loaded")
            for name in sorted(host.loaded.versions)
        },
    }
