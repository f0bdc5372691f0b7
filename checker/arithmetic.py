"""Redoes every printed calculation, link by link."""

from dataclasses import replace
from itertools import pairwise

from confere.checker.case import Case, Slip
from confere.checker.inputs import with_sources
from confere.checker.intents import as_meant, guessed_unit
from confere.checker.intervals import Impossible, Interval, point
from confere.checker.links import Links, opening_numbers
from confere.checker.precision import (
    as_result,
    coherent,
    like,
    nearest_shift,
    severity_of_gap,
    shift_between,
    value_of,
)
from confere.checker.recomputation import Recomputation
from confere.checker.results import Status
from confere.checker.symbolic_steps import check_ratio, check_symbolic_step
from confere.checker.wording import say, subject_of
from confere.parser.alignment import align
from confere.parser.document import UNREADABLE
from confere.parser.expressions import Call, Expression, Number, Power, Sum, Symbol
from confere.parser.numerals import significand
from confere.parser.statements import Equality, Member

_ROUNDING_UP = 0.1
_BEYOND_A_SLIP = 1000
_LIMIT_TAKEN_WITHIN = 4


def check_arithmetic(case: Case) -> None:
    links = Links(case)
    for equality in case.equalities():
        statuses = [_link(case, links, equality, left, right) for left, right in _links(equality)]
        if equality.results and equality.formula and not equality.substitution:
            step = check_symbolic_step(case, equality)
            # `cos α = 0,86` only states a value, unless α is known.
            statuses += [step] * (step != "unread" or not _states_a_function(equality))
        elif "/" in equality.name and equality.results and not equality.working:
            check_ratio(case, equality)
        lost = [member for member in equality.members if member.expression is None]
        if lost and _has_digits(equality) and not ("verified" in statuses and all(map(_is_in_words, lost))):
            statuses.append("unread")
        status = next((each for each in ("discrepant", "unread", "verified") if each in statuses), None)
        if status and (equality.working or status != "verified"):
            results = _first_results(equality)
            span = results[0].span if results and results[0].span else equality.members[-1].span
            case.record(span, results[0].value if results else None, status, equality.subject)


def _first_results(equality: Equality) -> list[Number]:
    after_working = pairwise(equality.members)
    return [
        right.number for left, right in after_working if right.number and left in equality.working
    ] or equality.results


def _states_a_function(equality: Equality) -> bool:
    first = equality.members[0]
    return len(equality.members) == 2 and len(first.symbols) == 1 and isinstance(first.expression, Call | Power)


def _is_in_words(member: Member) -> bool:
    """A formula such as `Ka x peso esp. x H` holds no arithmetic to redo."""
    text = member.span.string
    return (
        UNREADABLE not in text
        and not member.span.passage.ocr
        and sum(map(str.isalpha, text)) > 2 * sum(map(str.isdigit, text))
    )


def _has_digits(equality: Equality) -> bool:
    return len(equality.members) > 1 and any(char.isdigit() for char in equality.members[-1].span.string)


def _links(equality: Equality) -> list[tuple[Member, Member]]:
    members = [member for member in equality.members if not isinstance(member.expression, Symbol)]
    return [(left, right) for left, right in pairwise(members) if left.is_numeric and right.is_numeric]


def _link(case: Case, links: Links, equality: Equality, left: Member, right: Member) -> Status | None:
    if left.number and right.number:
        return _conversion(case, equality, left.number, right.number)
    if left.number:
        # A result may be carried on (`= 6 m = 6 + 2 = 8`), or stand before its working.
        if _opens_with(right, left.number) or right is not equality.members[-1]:
            return None
        left, right = right, left
    assert left.expression and right.expression
    shift = links.shift(left.expression, right.expression, roughly=right.link == "≈")
    if shift is not None:
        case.shifts[equality] = case.shifts.get(equality, 0) + shift
        return "verified"
    if left.bounded and right.number and _bound_ignored(case, links, equality, left, right.number):
        return "verified"
    if not right.number and (_runs_on(links, left, right) or _is_letter_l(left.expression, right.expression)):
        return None
    try:
        printed = right.number or Number(links.exact(right.expression).middle, 0.01)
        if not right.number and equality.results and as_result(equality.results[0]).meets(point(printed.value)):
            printed = replace(printed, unit=equality.results[0].unit)
        redone = as_meant(with_sources(case, equality), [left.expression], printed, equality)
    except Impossible as problem:
        if problem.reason == "overflow" or left.span.passage.ocr:
            return "unread"
        message = say(f"arithmetic.{problem.reason}", working=left.span.string)
        case.report(
            Slip("self.arithmetic", "arithmetic", "error", left.span, message, equality.subject, equality=equality)
        )
        return "discrepant"
    return _report_link(case, links, equality, left, right, redone, printed)


def _bound_ignored(case: Case, links: Links, equality: Equality, working: Member, result: Number) -> bool:
    """Whether the result is the side of `value ≥ limit` that does not govern; a slip unless the other is then used."""
    assert isinstance(working.expression, Call) and result.span
    shifts = [links.shift(each, result) for each in working.expression.arguments]
    if shifts == [None, None]:
        return False
    try:
        governing = links.exact(working.expression.arguments[shifts.index(None)]).middle
    except (Impossible, ValueError):
        return True
    governing *= 10.0 ** nearest_shift(governing, result.value)
    exceeds = (governing > result.value) == (working.expression.function == "max")
    later = (fact.number for fact in case.facts.after(result.span, _LIMIT_TAKEN_WITHIN) if fact.number is not result)
    taken = any(shift_between(point(governing), as_result(number)) is not None for number in later)
    if shifts[0] is not None and exceeds and not taken:
        limit = as_meant(case, [working.expression.arguments[shifts.index(None)]], result)
        stated, expected, governing = value_of(result), limit.result, limit.value
        message = say("arithmetic.bound", subject=subject_of(equality), stated=stated, expected=expected)
        slip = Slip("self.verdict", "limit", "warning", result.span, message, equality.subject, stated, expected)
        slip.equality, slip.fixes = equality, {result: governing}
        case.report(slip)
    return True


def _report_link(
    case: Case, links: Links, equality: Equality, left: Member, right: Member, redone: Recomputation, printed: Number
) -> Status:
    assert left.expression
    try:
        exact, allowed = links.exact(left.expression).middle, links.loose(left.expression)
    except Impossible:
        exact, allowed = redone.value, point(redone.value)
    ratio = abs(printed.value / exact) if exact and printed.value else 1
    # The gap is graded as if a power of ten were a change of units; only real units go into what is shown.
    plain_sum = isinstance(left.expression, Sum) and not (printed.unit and printed.unit.factor != 1 and ratio > 30)
    allowed = allowed.scaled(1 if plain_sum or 0.15 < ratio < 6.5 else 10.0 ** nearest_shift(exact, printed.value))
    # Exact operands leave nothing to round: 2·3 is not nearly 7.
    claimed = point(printed.value) if allowed.low == allowed.high else as_result(printed)
    severity = severity_of_gap(claimed.magnitude(), allowed.magnitude())
    if left.span.passage.ocr and not 1 / _BEYOND_A_SLIP < ratio < _BEYOND_A_SLIP:
        return "unread"
    stated, expected = value_of(printed), redone.result
    message = say("arithmetic.wrong", subject=subject_of(equality), stated=stated, expected=expected)
    if not right.number:
        message = say(
            "arithmetic.step", subject=subject_of(equality), stated=like(printed.value, printed), expected=expected
        )
    slip = Slip("self.arithmetic", "arithmetic", severity, printed.span or right.span, message, equality.subject)
    slip.stated, slip.expected, slip.equality = stated if right.number else None, expected, equality
    slip.recomputation = redone.equation()
    if sorted(significand(stated.value)) == sorted(significand(round(expected.value, stated.decimals))):
        slip.likely_cause = say("cause.swapped_digits")
    if printed.value and equality.results:
        slip.fixes = {number: number.value * redone.value / printed.value for number in equality.results}
    case.report(slip)
    return "verified" if severity == "note" else "discrepant"


def _opens_with(member: Member, number: Number) -> bool:
    return any(part.value == number.value for part in opening_numbers(member.expression))


def _runs_on(links: Links, left: Member, right: Member) -> bool:
    """As in `2·3 = 6 + 4,75 = 10,75`, where the result so far opens the next step."""
    first = opening_numbers(right.expression)
    return any(left.expression and links.shift(left.expression, part) is not None for part in first)


def _is_letter_l(left: Expression, right: Expression) -> bool:
    """As in `1/250 = 463/250`, where the span's symbol came out as a digit."""
    alignment = align(left, right)
    return alignment.complete and [formula.value for formula, _ in alignment.clashes] == [1]


def _conversion(case: Case, equality: Equality, first: Number, second: Number) -> Status | None:
    assert first.span and second.span
    one, other = first.unit, second.unit
    values = [as_result(first), as_result(second)]
    if one and other and not {one.dimension, one.per_length} & {other.dimension, other.per_length} - {None}:
        if significand(first.value) != significand(second.value) and shift_between(*values) is None:
            return None
        message = say("unit.unlike_conversion", first=value_of(first), second=value_of(second))
        case.report(Slip("self.unit", "unit", "warning", second.span, message, equality.subject, value_of(second)))
        return "discrepant"
    if not (one and other):
        if shift_between(*values) is not None or not (equality.working and (one or other)):
            return None
        right = first.value * 10.0 ** nearest_shift(first.value, second.value)
    elif any(each.meets(twin) for each in _readings(first) for twin in _readings(second)):
        return "verified"
    else:
        right = first.value * one.factor / other.factor
    is_rounder = len(significand(second.value)) < len(significand(first.value))
    if is_rounder and abs(abs(second.value) - abs(right)) <= _ROUNDING_UP * abs(right):
        return "verified"
    if any(slip.kind == "arithmetic" for slip in case.blamed.get(equality, ())):
        return None
    one, other = one or guessed_unit(case, first.value, second), other or guessed_unit(case, second.value, first)
    right = first.value * one.factor / other.factor if one and other else first.value
    expected = like(right, second, other)
    message = say("unit.conversion", first=value_of(first, one), second=value_of(second), expected=expected)
    slip = Slip("self.unit", "unit", "error", second.span, message, equality.subject, value_of(second), expected)
    slip.fixes, slip.equality = {second: right}, equality
    case.report(slip)
    return "discrepant"


def _readings(number: Number) -> list[Interval]:
    value = coherent(as_result(number), number.unit).magnitude()
    return [value, value.scaled(abs(number.other / number.value))] if number.other else [value]
