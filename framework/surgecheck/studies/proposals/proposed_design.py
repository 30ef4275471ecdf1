"""A proposed design: the user's own file with the new values in it, checked from that text."""

from __future__ import annotations

import contextlib
import hashlib
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from surgecheck.api import _installed, check
from surgecheck.design.design_model import Design
from surgecheck.design.keys.input_values import understood
from surgecheck.documents.document_parser import MAX_DOCUMENT_BYTES, Document, parse_document
from surgecheck.documents.located_values import Keys, Node, Rows
from surgecheck.faults import Fault, InputError, Place
from surgecheck.files.atomic_writing import check_writable, write_file
from surgecheck.files.paths import typed_path
from surgecheck.files.text_files import Source, as_text, plain_spaces, read_bytes
from surgecheck.host.host import Host
from surgecheck.quantities.typed_quantities import SI
from surgecheck.report.report_model import Review
from surgecheck.studies.proposals.yaml_splicing import Plain, spliced
from surgecheck.studies.study import Study, open_study

_BY_HAND = "Leave out -o, and enter the values by hand."
_UNLIKE = "the rewritten design would not read as the one that was worked out"
_IN_MILLIMETRES = ("thickness", "allowance", "roughness", "nominal_diameter")
# Numbers are written with twelve digits.
_SAME = 1e-11


def check_output(study: Study, output: Path) -> None:
    """Raise InputError, before any search, unless a design can be written there."""
    check_writable(output, [source.file for source in study.inputs])
    suffixes = [".yaml", ".yml", Path(study.sources[0].file).suffix.lower()]
    if output.suffix.lower() not in suffixes:
        fix = f"End its name in {suffixes[-1] or '.yaml'}."
        raise InputError(Fault("the new design keeps the old one's form", fix, Place(str(output))))


def confirm(study: Study, tree: Keys, output: Path | None, known: Review | None = None) -> Review:
    """Review a proposal again, with its tables and rulesets read anew, and write it if asked.

    A full review that is `known` serves where all reads as it did then.
    Raises InputError unless it passes, and passes alike when read from the text that is written.
    """
    review = _checked(study, replace(study.prepared.document, root=tree), known)
    if review.design is None or review.verdict != "pass":
        cause = f"checked again, the proposed design has the verdict {review.verdict}"
        fix = "If a file was saved meanwhile, run the command again."
        raise InputError(Fault(cause, fix, Place(review.file)), *review.errors)
    if output is None:
        return review
    content, document = _revised(study, tree, review.design, output)
    written = _checked(study, document, review)
    if written.verdict != "pass" or not _alike(written, review):
        raise InputError(Fault(_UNLIKE, _BY_HAND, Place(str(output))))
    write_file(output, content, [source.file for source in study.inputs])
    return written


def revise_design(
    source: str | os.PathLike[str],
    overrides: Mapping[str, Any],
    output: str | os.PathLike[str],
    *,
    inputs: Iterable[Path] = (),
    host: Host | None = None,
) -> None:
    """Write a design's file anew, with values set as by `--set` and its comments kept.

    It goes neither over the design's own files nor over other `inputs`. Raises InputError.
    """
    study, design = open_study(Path(source), (), overrides, strict=False, host=host or _installed())
    check_output(study, Path(output))
    content, document = _revised(study, study.tree({}), design, Path(output))
    if not _same(_facts(study.host.design(document)), _facts(design), 1e-9):
        raise InputError(Fault(_UNLIKE, _BY_HAND, Place(str(output))))
    write_file(Path(output), content, [*(each.file for each in study.inputs), *inputs])


def _revised(study: Study, tree: Keys, design: Design, output: Path) -> tuple[bytes, Document]:
    """The new file, and what is read back from it."""
    content = _rewritten(study, tree, design, output).encode()
    source = Source(str(output), hashlib.sha256(content).hexdigest())
    document = parse_document(as_text(content, source).text, source.file)
    return content, replace(document, source=source)


def _checked(study: Study, document: Document, known: Review | None) -> Review:
    if known is not None:
        with contextlib.suppress(InputError):
            design = study.host.design(document)
            rulesets = study.host.rulesets_for(design, study.chosen)
            read = {source.sha256 for source in study.sources}
            unsaved = all(s.sha256 in read for s in design.sources if s.file != design.file)
            if unsaved and _alike(replace(known, design=design, rulesets=rulesets), known, _SAME):
                return known
    return check(document, study.chosen, strict=study.strict, host=study.host)


def _rewritten(study: Study, tree: Keys, design: Design, output: Path) -> str:
    original = study.sources[0]
    content, source = read_bytes(original.file, MAX_DOCUMENT_BYTES)
    if source != original:
        cause, fix = "the design was saved while it was being sized", "Run the command again."
        raise InputError(Fault(cause, fix, Place(original.file)))
    wanted: Any = _plain(tree, "", design.units)
    _relocate(wanted, study, Path(original.file).parent.resolve(), output.parent.resolve())
    try:
        text = spliced(plain_spaces(as_text(content, source).text), wanted)
    except yaml.YAMLError as error:
        cause = f"this file's layout cannot be kept ({error})"
        raise InputError(Fault(cause, _BY_HAND, Place(original.file))) from None
    if len(text.encode()) > MAX_DOCUMENT_BYTES:
        cause = "with its segments written out, the design would be larger than a design may be"
        raise InputError(Fault(cause, _BY_HAND, Place(str(output))))
    return text.replace("\n", "\r\n") if b"\r" in content else text


def _plain(node: Node, name: str, units: Mapping[str, str]) -> Plain:
    """`name` is the input's, such as `segment.length`: a table's cells are numbers in SI."""
    if isinstance(node, Keys):
        keys = sorted(node.items, key=lambda key: key != "name")
        return {key: _plain(node.items[key], f"{name}.{key}".lstrip("."), units) for key in keys}
    if isinstance(node, Rows):
        return [_plain(item, name.removesuffix("s"), units) for item in node.items]
    if isinstance(node.value, SI):
        number, unit = node.value.number, units.get(name, "")
        if unit == "m" and name.endswith(_IN_MILLIMETRES):
            number, unit = number * 1e3, "mm"
        elif unit == "Pa":
            number, unit = number / 1e6, "MPa"
        return f"{number:.12g} {unit}".strip()
    return node.value if node.value is None else str(node.value)


def _relocate(design: dict[str, Any], study: Study, old: Path, new: Path) -> None:
    """Make the files that a design names relative to the folder in which it lands."""

    def moved(name: Any) -> Any:
        file = typed_path(str(name).strip())
        if old == new or file.is_absolute() or not (old / file).is_file():
            return name
        try:
            return Path(os.path.relpath((old / file).resolve(), new)).as_posix()
        except ValueError:  # On another drive.
            return (old / file).as_posix()

    parts = [part for key, part in design.items() if key != "about"]
    while parts:
        if isinstance(part := parts.pop(), list):
            parts += part
        elif isinstance(part, dict):
            parts += (inner for key, inner in part.items() if key != "columns")
            if "file" in part:
                part["file"] = moved(part["file"])
    shipped = study.host.vocabulary.rulesets
    if isinstance(named := design.get("rulesets"), list):
        design["rulesets"] = [name if name in shipped else moved(name) for name in named]
    elif named and named not in shipped:
        design["rulesets"] = moved(named)


def _alike(one: Review, other: Review, tolerance: float = 1e-9) -> bool:
    def facts(review: Review) -> dict[str, Any]:
        assert review.design is not None
        rules = [[source.sha256 for source in rules.sources] for rules in review.rulesets]
        return _facts(review.design) | {"rules": rules}

    return _same(facts(one), facts(other), tolerance)


def _facts(design: Design) -> dict[str, Any]:
    inputs = {i.path: i.value for i in understood(design) if not i.path.endswith(".file")}
    return inputs | {"waivers": [replace(waiver, place=None) for waiver in design.waivers]}


def _same(these: Mapping[str, Any], those: Mapping[str, Any], tolerance: float) -> bool:
    return these.keys() == those.keys() and all(
        math.isclose(value, those[path], rel_tol=tolerance, abs_tol=tolerance)
        if isinstance(value, float) and isinstance(those[path], float)
        else value == those[path]
        for path, value in these.items()
    )
