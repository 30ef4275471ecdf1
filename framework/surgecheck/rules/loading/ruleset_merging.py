"""A ruleset from its file and the rulesets that it extends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from surgecheck.faults import Fault, InputError, did_you_mean
from surgecheck.rules.loading.parameter_checks import override_faults
from surgecheck.rules.loading.rule_building import build_rule, doubts
from surgecheck.rules.loading.rule_changes import change
from surgecheck.rules.loading.ruleset_file import RulesetFile, Statement
from surgecheck.rules.loading.ruleset_lineage import Lineage
from surgecheck.rules.rule_model import Change, Rule, Ruleset, Vocabulary

_MAX_FAULTS = 100


def merge(lineage: Lineage, parents: Sequence[Ruleset], vocabulary: Vocabulary) -> Ruleset:
    """Raises InputError with all the faults of the file."""
    file = lineage.file
    own = {statement.id: statement for statement in file.statements}
    rules, faults = _rules(lineage, own, vocabulary)
    faults += _confirmation_faults(file, list(rules.values()))
    if faults:
        raise InputError(*sorted(faults, key=_position))
    lineage.used.update(name for rule in rules.values() for name, _ in rule.parameters)
    warnings = [fault for member in lineage.members for fault in member.file.warnings]
    inherited: dict[str, list[Rule]] = {}
    for old in (old for parent in parents for old in parent.rules):
        inherited.setdefault(old.id, []).append(old)
    active = {
        id: _inherit(rules[id], own.get(id), file, inherited.get(id, []))
        for id, statement in lineage.statements.items()
        if statement.enabled
    }
    warnings += [
        fault for id, rule in active.items() for fault in doubts(rule, lineage.statements[id])
    ]
    sources = (file.source, *(source for parent in parents for source in parent.sources))
    required = tuple(dict.fromkeys(name for parent in parents for name in parent.must_judge))
    must_judge = required if file.must_judge is None else file.must_judge
    excused = (
        Change(rule="must_judge", by=file.name, kind="loosened", detail=f"{name} may go unjudged")
        for name in required
        if name.casefold() not in map(str.casefold, must_judge)
    )
    return Ruleset(
        name=file.name,
        title=_title(file.title, list(active.values())),
        rules=tuple(active.values()),
        parameters={name: expression.line for name, expression in lineage.parameters.items()},
        changes=(*_changes(file, parents, rules, active), *excused),
        sources=tuple(dict.fromkeys(sources)),
        warnings=tuple(dict.fromkeys(warnings)),
        failure_modes=tuple(mode for each in lineage.members for mode in each.file.failure_modes),
        must_judge=must_judge,
    )


def _position(fault: Fault) -> tuple[str, int, int]:
    place = fault.place
    return (place.file, place.line or 0, place.column or 0) if place else ("", 0, 0)


def _rules(
    lineage: Lineage, own: Mapping[str, Statement], vocabulary: Vocabulary
) -> tuple[dict[str, Rule], list[Fault]]:
    """Every rule, the dropped ones too, with this file's parameters."""
    inherited = [*lineage.faults, *override_faults(lineage, vocabulary)]
    faults = [*lineage.file.faults, *inherited]
    rules: dict[str, Rule] = {}
    for id, statement in lineage.statements.items():
        if len(faults) >= _MAX_FAULTS:
            cause = f"the search for faults stopped here, after {len(faults)}"
            return rules, [*faults, Fault(cause, "Mend those first.", statement.place)]
        # A bad override would be reported again by each inherited rule that names it.
        if id in own or not inherited:
            try:
                rules[id] = build_rule(statement, lineage.scope, vocabulary)
            except InputError as error:
                faults += error.faults
    return rules, faults


def _confirmation_faults(file: RulesetFile, rules: Sequence[Rule]) -> Iterator[Fault]:
    origins = list(dict.fromkeys(rule.origin for rule in rules if rule.unconfirmed))
    for name, (_, place) in file.confirmed_by.items():
        if name is None and len(set(origins) - {file.name}) > 1:
            cause = f"confirmed_by does not say which of {' and '.join(origins)} was checked"
            yield Fault(cause, f"Write it by ruleset: {{{origins[0]}: ...}}.", place)
        elif name is not None and name not in origins:
            cause = f"no unconfirmed rule here comes from {name!r}"
            yield Fault(cause, did_you_mean(name, origins) or "Remove it.", place)


def _inherit(
    rule: Rule, statement: Statement | None, file: RulesetFile, earlier: Sequence[Rule]
) -> Rule:
    """A confirmation holds until its limit is eased, and examples until the rule changes."""
    stated = statement.keys if statement else {}
    changes = [change(old, rule, file.name) for old in earlier]
    confirmations = [stated.get("confirmed_by")]
    if rule.unconfirmed:
        confirmations += [file.confirmed_by.get(name, (None,))[0] for name in (rule.origin, None)]
    for old, changed in zip(earlier, changes, strict=True):
        if old.source == rule.source and (changed is None or changed.kind == "tightened"):
            confirmations.append(old.confirmed_by)
    unchanged = (old.examples for old, changed in zip(earlier, changes, strict=True) if not changed)
    return replace(
        rule,
        confirmed_by=next(filter(None, confirmations), None),
        examples=stated.get("examples") or next(unchanged, ()),
    )


def _changes(
    file: RulesetFile,
    parents: Sequence[Ruleset],
    rules: Mapping[str, Rule],
    active: Mapping[str, Rule],
) -> tuple[Change, ...]:
    """Those of the parents, then this file's. What two paths of a diamond share is listed once."""
    found = [earlier for parent in parents for earlier in parent.changes]
    inherited = [old for parent in parents for old in parent.rules]
    inherited_ids = {old.id for old in inherited}
    dropped = {earlier.rule for earlier in found if earlier.kind == "dropped"}
    for id in (statement.id for statement in file.statements):
        if id in dropped and id in active:
            found.append(Change(rule=id, by=file.name, kind="changed", detail="it is judged again"))
        elif id not in active and id not in inherited_ids:
            inherited.append(rules[id])
    found += filter(None, (change(old, active.get(old.id), file.name) for old in inherited))
    first: dict[tuple[str, str, str], Change] = {}
    for each in found:
        first.setdefault((each.rule, each.kind, each.detail), each)
    return tuple(first.values())


def _title(title: str, rules: Sequence[Rule]) -> str:
    if any(rule.unconfirmed for rule in rules) and "unconfirmed" not in title.casefold():
        return f"{title} (with unconfirmed limits)"
    return title
