"""`surgecheck explain` and `surgecheck schema`: what a name means, and what a file may hold."""

from __future__ import annotations

import enum
import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

import surgecheck.report
import surgecheck.rules.loading
from surgecheck.calculations.declarations import CurveSpec, ResultSpec
from surgecheck.cli import options
from surgecheck.cli.terminal import emit, paragraph, say
from surgecheck.design.keys.design_schema import (
    branch_table_schema,
    case_table_schema,
    table_schema,
    with_keys,
)
from surgecheck.design.keys.input_names import InputSpec, single_value
from surgecheck.design.keys.key_lookup import keys_at, keys_in
from surgecheck.documents.schema_publishing import published
from surgecheck.documents.schema_reader import Schema, load_schema
from surgecheck.faults import Fault, InputError, did_you_mean
from surgecheck.host.catalogue_building import design_schema
from surgecheck.host.host import Host
from surgecheck.report.wording import basis_text
from surgecheck.rules.rule_model import Rule

_INDENT = 12


class SchemaName(enum.StrEnum):
    DESIGN = "design"
    RULESET = "ruleset"
    REPORT = "report"


def schema(
    context: typer.Context,
    name: Annotated[SchemaName, typer.Argument(case_sensitive=False, help="The kind of file.")],
) -> None:
    """Print the JSON Schema of a design, a ruleset or a JSON report."""
    emit(json.dumps(_schema(context.obj, name), indent=2, ensure_ascii=False) + "\n")


def _schema(host: Host, name: SchemaName) -> Any:
    if name == "report":
        return json.loads(Path(surgecheck.report.__file__).with_name("schema.json").read_bytes())
    if name == "ruleset":
        return published(
            load_schema(Path(surgecheck.rules.loading.__file__).with_name("schema.yaml"))
        )
    design = design_schema(host.loaded, host.offers)
    listed = design["properties"]["segments"]
    listed = {**listed, "items": {"anyOf": [listed["items"], branch_table_schema()]}}
    segments = {"anyOf": [listed, table_schema()]}
    # A survey supplies the intake.
    required = [key for key in design["required"] if key != "intake"]
    keys = {"segments": segments, "intake": {**design["properties"]["intake"], "required": []}}
    cases, table = design["properties"]["cases"], case_table_schema()
    keys["cases"] = {"anyOf": [{**cases, "items": {"anyOf": [cases["items"], table]}}, table]}
    return published(with_keys(design, keys) | {"required": required})


def explain(
    context: typer.Context,
    name: Annotated[
        str,
        typer.Argument(metavar="RESULT_OR_RULE", help="A result, a rule, or an input or its path."),
    ],
    ruleset: options.Rulesets = None,
) -> None:
    """Give a result's meaning, formula, validity and source, or a rule's limit."""
    host: Host = context.obj
    if name in host.offers.results:
        entries = [_result(host.offers.results[name], host.offers.results.owners[name])]
    elif name in host.vocabulary.inputs:
        entries = [_input(host.vocabulary.inputs[name])]
    else:
        rules = list(_rules(host, ruleset))
        entries = [rule_entry(rule) for rule in rules if rule.id == name]
        keys = keys_at(design_schema(host.loaded, host.offers), name)
        entries += [_key(name, key) for key in keys]
        if not entries:
            known = [*host.offers.results, *(rule.id for rule in rules), *host.vocabulary.inputs]
            ending = [id for id in known if id.endswith(f".{name}")]
            fix = did_you_mean(name, ending or known)
            raise InputError(Fault(f"there is no result, rule or input {name!r}", fix))
    say("\n\n".join(dict.fromkeys(entries)))


def _rules(host: Host, chosen: list[str] | None) -> Iterator[Rule]:
    for name in chosen or host.offers.rulesets:
        try:
            yield from host.ruleset(name).rules
        except InputError:
            if chosen:
                raise


def _entry(heading: str, rows: Iterable[tuple[str, str | None]]) -> str:
    lines = (paragraph(text, f"  {label}", _INDENT) for label, text in rows if text)
    return "\n".join([paragraph(heading), *lines])


def _result(spec: ResultSpec | CurveSpec, plugin: str) -> str:
    rows = [("Unit", spec.unit or "none"), ("Plugin", plugin)]
    if isinstance(spec, CurveSpec):
        return _entry(f"{spec.id}: {spec.meaning}", [("Curve", f"against {spec.against}"), *rows])
    formula = spec.formula and " = ".join(filter(None, (spec.symbol, spec.formula)))
    return _entry(
        f"{spec.id}: {spec.meaning}",
        [
            ("Formula", formula),
            *(("", f"{symbol}: {meaning}") for symbol, meaning in spec.symbols.items()),
            ("Method", spec.method),
            ("Validity", spec.validity),
            ("Source", spec.source),
            ("Scope", spec.scope.replace("-", " and ")),
            *rows,
        ],
    )


def _input(spec: InputSpec) -> str:
    rows = [
        ("Takes", ", ".join(spec.choices) or spec.kind or spec.type),
        ("Devices", ", ".join(spec.device_types)),
    ]
    return _entry(f"{spec.name}: {spec.meaning or 'An input.'}", rows)


def _key(path: str, key: Schema) -> str:
    spec = single_value(key, path)
    takes = [", ".join(spec.choices) or spec.kind or spec.type] if spec else []
    takes += ["a list" for form in key.get("anyOf", (key,)) if form.get("type") == "array"]
    rows = [("Takes", " or ".join(takes)), ("Keys", ", ".join(keys_in(key)))]
    return _entry(f"{path}: {key.get('description', 'An input.')}", rows)


def rule_entry(rule: Rule) -> str:
    return _entry(
        f"{rule.id} ({rule.origin}): {rule.title}",
        [
            ("Value", rule.value),
            ("At least", rule.min),
            ("At most", rule.max),
            *(("", f"{name} = {text}") for name, text in rule.parameters),
            ("When", rule.when),
            ("Cases", ", ".join(rule.conditions)),
            ("Severity", rule.severity),
            ("Basis", basis_text(rule)),
            ("Source", rule.source),
            ("Advice", rule.advice),
        ],
    )
