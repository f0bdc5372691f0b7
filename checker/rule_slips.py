"""Turns a failed clause into a slip: of what kind, how severe, and what the value should have been."""

from contextlib import suppress
from dataclasses import replace
from typing import cast

from confere.checker.case import Case, Slip
from confere.checker.consequences import side_of
from confere.checker.intents import reworked
from confere.checker.intervals import Impossible
from confere.checker.precision import SMALL, like, shift_between, value_of
from confere.checker.results import Kind, Severity, Value
from confere.checker.rule_causes import Cause, explain
from confere.checker.rule_failures import Failure, in_symbols, inputs_in_words, recomputed, related_places
from confere.checker.rule_inputs import Surroundings
from confere.checker.rule_methods import own_inputs
from confere.checker.rule_values import as_printed
from confere.checker.wording import joined, say
from confere.parser.expressions import Call, Number, Symbol
from confere.parser.facts import Fact
from confere.rules.model import FACTOR, Clause, Rule

_SMALL_EXCESS = 0.02


def report_derivation(around: Surroundings, failure: Failure) -> None:
    case, fact, clause = around.case, around.anchor, failure.clause
    quantity = fact.quantity
    assert quantity
    unit = min(fact.units, key=lambda each: abs(abs(fact.number.value) * each.factor - failure.right.middle))
    right = (
        abs(around.nominal(clause, failure.world) or failure.right.middle)
        / unit.factor
        * (-1 if fact.number.value < 0 else 1)
    )
    stated = value_of(fact.number, unit)
    expected, working = recomputed(around, failure, right, replace(fact.number, unit=fact.number.unit or unit))
    cause = explain(around, clause, failure.world, failure.right)
    earlier = case.blamed.get(fact.equality, []) if fact.equality and fact.how != "used" else []
    if earlier or fact.number in case.fixed:
        for slip in earlier[:1] or [case.fixed[fact.number]]:
            _lend_rule(case, slip, clause.rule, fact, stated, expected, cause)
        return
    subject = fact.subject if fact.key else quantity.title
    message = say(
        "rule.differs",
        subject=subject,
        stated=stated,
        expected=expected,
        source=clause.rule.source,
        inputs=inputs_in_words(around, failure),
    )
    slip = Slip(clause.rule.id, _kind(fact, clause, cause), "error", fact.span, message, fact.subject, stated, expected)
    slip.side, slip.quantity = side_of(quantity, fact.number.value, right), quantity
    slip.severity = _severity(around, failure, slip, cause)
    if shift_between(failure.left, failure.right):
        slip.kind, cause = "unit", Cause(say("cause.power_of_ten"))
    slip.likely_cause = (
        cause.words if cause else say("cause.conservative") if slip.severity == "note" and slip.side == "safe" else None
    )
    slip.recomputation = working
    slip.equality = fact.equality if fact.how != "used" else None
    if slip.kind != "label":
        conversions = fact.equality.results if fact.equality and fact.how != "used" and fact.number.value else []
        slip.fixes = {number: number.value * right / fact.number.value for number in conversions} | {fact.number: right}
    slip.related = related_places(failure, fact)
    case.report(slip)


def _lend_rule(
    case: Case, slip: Slip, rule: Rule, fact: Fact, stated: Value, expected: Value, cause: Cause | None
) -> None:
    """A slip already found in this calculation gains the clause that it breaks, and the right result."""
    if slip.kind in ("input", "formula") and slip.rule.startswith("self."):
        slip.rule = rule.id
        with suppress(Impossible):
            # The sentence must agree with the recomputation and the consequence, which correct this slip alone.
            equality = slip.equality
            if slip.fixes and equality and equality.substitution and fact.number in equality.results[:1]:
                expected = like(reworked(case, equality, slip.fixes)[0], fact.number)._replace(unit=expected.unit)
        slip.message = joined(
            (slip.message, say("rule.result", subject=fact.subject, stated=stated, expected=expected))
        )
        slip.likely_cause = slip.likely_cause or (cause.words if cause else None)
        if slip.severity == "warning" and slip.quantity and slip.quantity.shared and cause and cause.leftover:
            slip.severity = "error"


def _kind(fact: Fact, clause: Clause, cause: Cause | None) -> Kind:
    if cause and cause.kind and (cause.leftover or not clause.rule.kind):
        return cause.kind
    looked_up = any("." in name for name in clause.inputs) or not clause.inputs
    return cast("Kind", clause.rule.kind) or (
        "table" if looked_up else "formula" if fact.how == "computed" else "input"
    )


def _severity(around: Surroundings, failure: Failure, slip: Slip, cause: Cause | None) -> Severity:
    fact, rule = around.anchor, failure.clause.rule
    leftover = bool(cause and cause.leftover)
    own = own_inputs(around.case.rulebook, failure.clause)
    chosen = fact.how != "computed" or not own
    if rule.advisory or (
        slip.side == "safe" and not leftover and (fact.how != "computed" or (chosen and failure.share < 0.1))
    ):
        return "note"
    if failure.share < SMALL and not leftover:
        return "note"
    shown = fact.equality is not None and fact.equality.formula is not None
    doubtful = _is_doubtful(fact, failure) or (own and not shown) or slip.kind == "label"
    return "warning" if doubtful or (slip.side == "safe" and not leftover) else "error"


def _is_doubtful(fact: Fact, failure: Failure) -> bool:
    return (
        failure.clause.rule.unconfirmed or fact.how == "prose" or any(each.doubtful for each in failure.world.values())
    )


def report_requirement(around: Surroundings, failure: Failure) -> None:
    case, fact, clause = around.case, around.anchor, failure.clause
    assert fact.quantity
    if fact.number in case.fixed:
        return
    if isinstance(clause.left, Call) and clause.left.function == FACTOR:
        _report_factor(around, failure, clause.left)
        return
    unit = min(fact.units, key=lambda each: abs(abs(fact.number.value) * each.factor - failure.left.middle))
    stated, subject = value_of(fact.number, unit), fact.subject if fact.key else fact.quantity.title
    plain = isinstance(clause.left, Symbol)
    if isinstance(clause.left, Symbol):
        right = (around.nominal(clause, failure.world) or 0) / unit.factor
        limit, working = recomputed(around, failure, right, replace(fact.number, unit=fact.number.unit or unit))
        key = {"=": "rule.must_equal", "<": "rule.too_high", "≤": "rule.too_high"}.get(clause.sign, "rule.too_low")
        message = say(
            key,
            subject=subject,
            stated=stated,
            limit=limit,
            source=clause.rule.source,
            inputs=inputs_in_words(around, failure),
        )
    else:
        sides = (around.value(side, as_printed(failure.world)) for side in (clause.left, clause.formula))
        left, limit = (like(side.middle if side else 0, Number(0, 1)) for side in sides)
        condition = joined((in_symbols(around, clause.left), clause.sign, in_symbols(around, clause.formula)))
        message = say(
            "rule.unmet",
            subject=subject,
            stated=stated,
            condition=condition,
            left=left,
            limit=limit,
            source=clause.rule.source,
            inputs=inputs_in_words(around, failure),
        )
    doubtful = _is_doubtful(fact, failure) or failure.share < _SMALL_EXCESS
    severity: Severity = "note" if clause.rule.advisory else "warning" if doubtful else "error"
    slip = Slip(
        clause.rule.id, cast("Kind", clause.rule.kind) or "limit", severity, fact.span, message, fact.subject, stated
    )
    slip.expected, slip.side, slip.related = limit if plain else None, "unsafe", related_places(failure, fact)
    if plain and clause.inputs:
        slip.recomputation = working
    case.report(slip)


def _report_factor(around: Surroundings, failure: Failure, factor: Call) -> None:
    case, fact, rule = around.case, around.anchor, failure.clause.rule
    if fact.how == "used" or any(each.number in case.fixed for each in case.facts.of(fact.equality)):
        return
    stated, limit = (like(each.middle, Number(0, 0.1)) for each in (failure.left, failure.right))
    name = in_symbols(around, factor.arguments[0])
    message = say("rule.factor", subject=fact.subject, name=name, stated=stated, limit=limit, source=rule.source)
    severity: Severity = "note" if rule.advisory else "warning" if rule.unconfirmed else "error"
    case.report(Slip(rule.id, "formula", severity, fact.span, message, fact.subject, stated, limit, side="unsafe"))
