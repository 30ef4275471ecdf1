"""What an extension did to an inherited rule. Only what is proven tighter is called so."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from surgecheck.design.case_model import CONDITIONS
from surgecheck.rules.expressions.term_trends import Trend, opposite, trend
from surgecheck.rules.expressions.term_words import clauses
from surgecheck.rules.expressions.terms import Term
from surgecheck.rules.rule_model import Change, Logic, Rule

# The first that holds for any part of a rule is said of the whole.
_KINDS: dict[Trend, Literal["loosened", "changed", "tightened"]] = {
    1: "loosened",
    None: "changed",
    -1: "tightened",
}


def change(old: Rule, new: Rule | None, by: str) -> Change | None:
    """None where the new rule judges as the old one did."""
    if new is None:
        detail = f'the rule "{old.title}" is no longer judged'
        return Change(rule=old.id, by=by, kind="dropped", detail=detail)
    easings = set(_easings(old, new)) - {0}
    if not easings and old.basis == "unconfirmed" != new.basis:
        easings = {None}
    if not easings:
        return None
    kind = next(kind for easing, kind in _KINDS.items() if easing in easings)
    detail = "; ".join(_differences(old, new)) or "its parameters have other values"
    return Change(rule=old.id, by=by, kind=kind, detail=detail)


def _easings(old: Rule, new: Rule) -> Iterator[Trend]:
    """For each part of a rule: 1 where it lets more pass, -1 less, None where that is unproven."""
    if old.severity != new.severity:
        yield 1 if new.severity == "warning" else -1
    before, after = set(old.conditions or CONDITIONS), set(new.conditions or CONDITIONS)
    if before != after:
        yield 1 if before - after else -1
    elif old.conditions and not new.conditions:
        yield None  # A design without a case of each condition is no longer incomplete.
    yield _narrowing(old.logic.when, new.logic.when)
    if _reach(old.logic) != _reach(new.logic):
        yield None
    moved = trend(old.logic.value, new.logic.value) if old.unit == new.unit else None
    if moved is None:
        yield None
        return
    for was, now, upper in (
        (old.logic.min, new.logic.min, False),
        (old.logic.max, new.logic.max, True),
    ):
        if was and now:
            raised = (trend(was, now), opposite(moved))
            yield from raised if upper else map(opposite, raised)
        elif was or now:
            yield 1 if was else -1


def _reach(logic: Logic) -> tuple[object, ...]:
    return logic.subject, logic.device_types


def _narrowing(old: Term | None, new: Term | None) -> Trend:
    before, after = _tests(old), _tests(new)
    return 0 if before == after else 1 if before < after else -1 if after < before else None


def _tests(when: Term | None) -> set[Term]:
    """All that must be true for a rule to apply."""
    return set(clauses(when)) if when else set()


def _differences(old: Rule, new: Rule) -> Iterator[str]:
    before, after = _wording(old), _wording(new)
    for key, was in before.items():
        if (now := after.get(key, was)) != was:
            yield f"{key} was {was or 'not set'}, and is now {now or 'not set'}"


def _wording(rule: Rule) -> dict[str, str | None]:
    return {
        "the value": rule.value,
        "the least value": rule.min,
        "the greatest value": rule.max,
        "the test for applying": rule.when,
        "the list of conditions": ", ".join(rule.conditions) or "every case",
        "the severity": rule.severity,
        "the basis": rule.basis,
        **dict(rule.parameters),
    }
