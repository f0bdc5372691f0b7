"""Redoes the steps that show a formula and a result but no numbers, with the values in force."""

from dataclasses import replace
from functools import partial

from confere.checker.case import Case, Slip
from confere.checker.intents import as_meant, substituted
from confere.checker.intervals import Impossible, Interval, point
from confere.checker.precision import SMALL, as_result, nearest_shift, severity_of_gap, shift_between, value_of
from confere.checker.recomputation import with_sign
from confere.checker.resolving import Meaning, Outcome, as_printed, work_out
from confere.checker.results import Status
from confere.checker.rule_inputs import Surroundings
from confere.checker.wording import pointer_to, say, subject_of
from confere.parser.expressions import Number, Symbol, symbols
from confere.parser.facts import Fact
from confere.parser.statements import Equality

_FIGURES = 3


def check_symbolic_step(case: Case, equality: Equality) -> Status:
    """`z = 0,2·(l + 2·he) = 1,57 m`, with no numbers shown: use the values in force."""
    formula = [member for member in equality.working if member.symbols][-1]
    result = equality.results[0]
    assert formula.expression and result.span
    outcomes = work_out(case, formula.expression, formula.span, equality, partial(_derived, case, equality))
    for outcome in outcomes:
        if shift_between(outcome.value, as_result(result)) is not None:
            case.sources |= {symbol: outcome.facts[symbol.key] for symbol in symbols(outcome.formula)}
            printed = as_printed(outcome) if outcome.trust else None
            if printed and (shift := shift_between(point(printed).widened(SMALL), as_result(result))) is not None:
                case.shifts[equality] = shift
            return "verified"
    if not outcomes or not outcomes[0].trust or any(fact.number in case.fixed for fact in outcomes[0].facts.values()):
        return "unread"
    return _report_step(case, equality, outcomes, result)


def check_ratio(case: Case, equality: Equality) -> None:
    """`l/h = 1,7` is a calculation where l and h are known and alike; Asw/s is only a name."""
    ratio, result = equality.members[0], equality.results[0]
    assert ratio.expression and result.span
    outcomes = [each for each in work_out(case, ratio.expression, ratio.span, equality) if each.trust]
    if any(shift_between(each.value, as_result(result)) is not None for each in outcomes):
        case.record(result.span, result.value, "verified", equality.subject)
    elif outcomes and outcomes[0].trust == 2 and not result.unit:
        dimensions = [fact.unit.dimension for fact in outcomes[0].facts.values() if fact.unit]
        if len(dimensions) == 2 and dimensions[0] == dimensions[1]:
            case.record(result.span, result.value, _report_step(case, equality, outcomes, result), equality.subject)


def _derived(case: Case, equality: Equality, symbol: Symbol) -> Meaning:
    """A material's property that is never printed, as fyd is not where the steel is CA-50."""
    anchor = case.stated_by(equality)
    quantities = case.memorial.namer.by_symbol(symbol.key, equality.span.passage)
    if not (anchor and quantities and quantities[0].shared):
        return Meaning([], 0)
    quantity, facts = quantities[0], []
    options = Surroundings(case, anchor).options(quantity.name)
    for known in options:
        value = float(f"{(known.printed or known.value.middle) / quantity.unit.factor:.{_FIGURES}g}")
        step = 10.0 ** (int(f"{value:e}".partition("e")[2]) + 1 - _FIGURES)
        span = known.facts[0].span if known.facts else anchor.span
        number = Number(value, step, quantity.unit)
        facts.append(Fact(span, "computed", number, symbol.key, symbol.key, quantity, (quantity.unit,)))
    return Meaning(facts, int(bool(options) and all(known.facts and not known.doubtful for known in options)))


def _report_step(case: Case, equality: Equality, outcomes: list[Outcome], result: Number) -> Status:
    def brought(outcome: Outcome) -> Interval:
        return outcome.value.magnitude().scaled(10.0 ** nearest_shift(outcome.value.middle, result.value))

    assert result.span
    likeliest = [outcome for outcome in outcomes if outcome.facts == outcomes[0].facts]
    outcome = min(likeliest, key=lambda each: brought(each).gap(as_result(result).magnitude()))
    value = brought(outcome)
    if not value.high or not 1 / 2.5 < abs(result.value) / value.middle < 2.5:
        return "unread"
    severity = severity_of_gap(as_result(result).magnitude(), value)
    try:
        redone = as_meant(case, substituted(outcome.formula, outcome.facts), result, equality)
    except Impossible:
        return "unread"
    redone = replace(redone, expression=with_sign(redone.expression, redone.value, result.value))
    expected = redone.result
    message = say("arithmetic.symbolic", subject=subject_of(equality), stated=value_of(result), expected=expected)
    slip = Slip(
        "self.arithmetic", "arithmetic", severity, result.span, message, equality.subject, value_of(result), expected
    )
    if severity == "error" and outcome.trust < 2:
        slip.severity = "warning"
    slip.recomputation, slip.equality = redone.equation(), equality
    slip.related = [pointer_to(fact) for fact in outcome.facts.values()][:4]
    slip.fixes = {result: expected.value}
    case.report(slip)
    return "verified" if severity == "note" else "discrepant"
