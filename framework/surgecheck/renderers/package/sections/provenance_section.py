"""What made the report, and from which files."""

from __future__ import annotations

from collections.abc import Iterator

from surgecheck.files.text_files import Source
from surgecheck.renderers.package.blocks import Block, Column, Facts, Folded, Row, Table, Text
from surgecheck.report.report_model import Report, Review
from surgecheck.report.wording import portable, sources


def provenance(report: Report, review: Review) -> Iterator[Block]:
    plugins = ", ".join(f"{name} {version}" for name, version in sorted(report.plugins.items()))
    yield Facts([("Tool", f"surgecheck {report.version}"), ("Plugins", plugins or "None")])
    files = sources(review)
    if review.sha256 and all(role != "design" for role, _ in files):
        files.insert(0, ("design", Source(review.file, review.sha256)))
    # The version fixes the files that a shipped ruleset is made of.
    parts = {
        source.sha256
        for ruleset in review.rulesets
        for source in ruleset.sources[1:]
        if portable(source.file) != source.file and not report.verbose
    }
    if shown := [(role, source) for role, source in files if source.sha256 not in parts]:
        yield _digests(shown)
    if parts:
        rest = [(role, source) for role, source in files if source.sha256 in parts]
        yield Folded("The parts of the shipped rulesets", [_digests(rest)])


def _digests(files: list[tuple[str, Source]]) -> Table:
    rows = [
        Row([role.capitalize(), source.file, Text(source.sha256, "code")]) for role, source in files
    ]
    return Table([Column("Role"), Column("File", 2), Column("SHA-256", 3)], rows, cards=True)
