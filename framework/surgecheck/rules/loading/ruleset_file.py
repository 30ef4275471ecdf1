"""What one ruleset file states, before anything is inherited or checked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from surgecheck.documents.document_parser import read_document
from surgecheck.documents.located_values import Keys, Rows
from surgecheck.documents.schema_reader import check_format, load_schema, read
from surgecheck.faults import Fault, InputError, Place
from surgecheck.files.text_files import Source
from surgecheck.rules.checking.name_lookup import CONSTANTS
from surgecheck.rules.expressions.expression_text import Expression
from surgecheck.rules.expressions.tokens import KEYWORDS, NAME
from surgecheck.rules.rule_model import Example, FailureMode

FORMAT = 1
EXPRESSIONS = ("value", "when", "min", "max")


@dataclass(frozen=True)
class Statement:
    """One entry of `rules`, with an `Expression` under each key that takes one.

    A `damaged` entry has a key at fault, and so may lack what its author did write.
    """

    id: str
    origin: str
    keys: Mapping[str, Any]
    place: Place
    damaged: bool

    @property
    def enabled(self) -> bool:
        return bool(self.keys.get("enabled", True))


@dataclass(frozen=True, kw_only=True)
class RulesetFile:
    """`confirmed_by` goes by the name of a ruleset, or by None where it names none."""

    name: str
    title: str
    source: Source
    extends: tuple[tuple[str, Place], ...]
    confirmed_by: Mapping[str | None, tuple[str, Place]]
    parameters: Mapping[str, Expression]
    statements: tuple[Statement, ...]
    failure_modes: tuple[FailureMode, ...]
    must_judge: tuple[str, ...] | None
    faults: tuple[Fault, ...]
    warnings: tuple[Fault, ...]

    def mentions(self, name: str) -> bool:
        """Whether a name stands in any of the file's expressions."""
        stated = (s.keys[key] for s in self.statements for key in s.keys.keys() & EXPRESSIONS)
        return any(name in NAME.findall(e.text) for e in (*self.parameters.values(), *stated))


def read_file(path: Path) -> RulesetFile:
    """Raises InputError only where nothing can be made of the file; else see its `faults`."""
    document = read_document(path)
    root = document.root
    check_format(root, FORMAT)
    reading = read(root, load_schema(Path(__file__).with_name("schema.yaml")))
    faults = [*document.faults, *reading.faults]
    if not isinstance(root, Keys) or document.source is None:
        raise InputError(*faults)
    if "segments" in root.items:
        fix = "Name a design after `check`, and a ruleset after -r."
        raise InputError(Fault("this file is a design, not a ruleset", fix, root.place))
    data, name = reading.data, reading.data.get("name", path.stem)
    statements = tuple(
        _statement(rule, node, name, bool(reading.faults))
        for rule, node in _items(data, root, "rules")
        if "id" in rule
    )
    parameters = _expressions(data, root, "parameters")
    faults += [*_repeated(statements), *_misnamed(root)]
    return RulesetFile(
        name=name,
        title=data.get("title", name),
        source=document.source,
        extends=tuple((text, node.place) for text, node in _items(data, root, "extends")),
        confirmed_by=_confirmations(data, root),
        parameters=parameters,
        statements=statements,
        failure_modes=tuple(
            FailureMode(mode["name"], add=mode.get("add", ""))
            for mode, _ in _items(data, root, "failure_modes")
            if mode.get("name")
        ),
        must_judge=tuple(filter(None, data["must_judge"])) if "must_judge" in data else None,
        faults=tuple(faults),
        warnings=document.warnings,
    )


def _items(data: Mapping[str, Any], node: Keys, key: str) -> list[tuple[Any, Any]]:
    """The sound items of a list, each with its node. A single value is a list of one."""
    if key not in data:
        return []
    child = node.items[key]
    if not isinstance(child, Rows):
        return [(data[key], child)]
    return [item for item in zip(data[key], child.items, strict=True) if item[0] is not None]


def _entries(data: Mapping[str, Any], node: Keys, key: str) -> Iterator[tuple[str, Any, Place]]:
    child = node.items.get(key)
    if isinstance(child, Keys):
        for name, value in data.get(key, {}).items():
            yield name, value, child.items[name].place


def _expressions(data: Mapping[str, Any], node: Keys, key: str) -> dict[str, Expression]:
    return {name: Expression(text, place) for name, text, place in _entries(data, node, key)}


def _confirmations(data: Mapping[str, Any], root: Keys) -> dict[str | None, tuple[str, Place]]:
    if isinstance(data.get("confirmed_by"), str):
        return {None: (data["confirmed_by"], root.items["confirmed_by"].place)}
    return {name: (by, place) for name, by, place in _entries(data, root, "confirmed_by")}


def _statement(data: Mapping[str, Any], node: Keys, origin: str, faulty: bool) -> Statement:
    keys = dict(data)
    for key in data.keys() & EXPRESSIONS:
        keys[key] = Expression(data[key], node.items[key].place)
    for key in data.keys() & {"conditions", "covers"}:
        keys[key] = [item for item, _ in _items(data, node, key)]
    if "examples" in data:
        keys["examples"] = tuple(
            Example(_expressions(example, child, "given"), example.get("expect"), child.place)
            for example, child in _items(data, node, "examples")
        )
    damaged = faulty and node.items.keys() != data.keys()
    return Statement(keys.pop("id"), origin, keys, node.place, damaged)


def _repeated(statements: tuple[Statement, ...]) -> Iterator[Fault]:
    first: dict[str, Statement] = {}
    for statement in statements:
        if (earlier := first.setdefault(statement.id, statement)) is not statement:
            cause = (
                f"the id {statement.id!r} is already that of the rule on line {earlier.place.line}"
            )
            yield Fault(cause, "Give each rule an id of its own.", statement.place)


def _misnamed(root: Keys) -> Iterator[Fault]:
    parameters = root.items.get("parameters")
    if isinstance(parameters, Keys):
        for name, node in parameters.items.items():
            if not NAME.fullmatch(name) or name.casefold() in (*KEYWORDS, *CONSTANTS):
                fix = "Use letters, digits and underscores, and no word of the expressions' own."
                place = parameters.key_places.get(name, node.place)
                yield Fault(f"{name!r} cannot be the name of a parameter", fix, place)
