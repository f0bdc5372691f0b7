"""Checks a result's unit, and the place of its decimal mark, against the units of its operands."""

import math
from contextlib import suppress

from confere.checker.case import Case, Slip
from confere.checker.intents import reworked
from confere.checker.intervals import Impossible, evaluate, point
from confere.checker.operands import Operands, Scale
from confere.checker.precision import SMALL, as_result, is_short, like, nearest_shift, rounded, value_of
from confere.checker.results import Kind, Severity
from confere.checker.unit_names import written
from confere.checker.wording import pointer_to, say, subject_of
from confere.parser.dimensions import UnlikeTerms, dimension_of
from confere.parser.expressions import Expression, Measured, Number, Sum, Symbol, numbers, walk
from confere.parser.numerals import is_power_of_ten, significand
from confere.parser.statements import Equality
from confere.parser.units import LENGTH, ONE, PURE, Dimension, Unit
from confere.parser.words import Words


def check_working_units(case: Case) -> None:
    for equality in case.equalities():
        working = equality.substitution or equality.formula
        if working and working.expression and equality.results and not case.blamed.get(equality):
            _check(case, equality, working.expression)


def _check(case: Case, equality: Equality, working: Expression) -> None:
    result, stated = equality.results[0], case.stated_by(equality)
    unit = result.unit or equality.unit or (ONE if stated and stated.quantity and stated.unit == ONE else None)
    try:
        dimension_of(working, _printed_dimension)
    except UnlikeTerms as unlike:
        if _are_truly_unlike(unlike):
            _warn(case, equality, say("unit.unlike_terms", subject=subject_of(equality)), unit)
        return
    if equality not in case.shifts or not result.value or any(isinstance(node, Measured) for node in walk(working)):
        return
    if _report_misplaced_operand(case, equality, working):
        return
    operands = Operands(case, equality, working)
    scale = operands.scale(working)
    if not (scale and unit) or any(power % 1 for power in scale.dimension):
        _check_lost_place(case, equality, operands, working)
        if unit:
            _check_metres_labelled_otherwise(case, equality, operands, unit, working)
    elif scale.dimension in (unit.dimension, unit.per_length):
        _check_scale(case, equality, operands, scale, unit)
    elif operands.complete and not operands.assumed:
        _check_dimension(case, equality, operands, scale.dimension, unit)


def _report_misplaced_operand(case: Case, equality: Equality, working: Expression) -> bool:
    """Nobody converts a force or a moment by ten only to convert the result back."""
    shift, result = case.shifts[equality], equality.results[0]
    moved = [
        (number, fact)
        for number in numbers(working)
        if (fact := case.sources.get(number)) and not number.unit and nearest_shift(fact.number.value, number.value)
    ]
    if abs(shift) != 1 or len(moved) != 1 or not moved[0][1].unit or not result.unit:
        return False
    number, fact = moved[0]
    assert fact.unit and number.span
    if _may_shift_by_ten(result.unit) or not fact.unit.dimension.force or fact.unit.dimension.length < -1:
        return False
    try:
        restored = evaluate(
            working, lambda leaf: point(fact.number.value if leaf is number else getattr(leaf, "value", 0))
        )
    except Impossible:
        return False
    if not restored.widened(SMALL).meets(as_result(result)):
        return False
    stated, expected = value_of(number), value_of(fact.number, fact.unit)
    message = say("input.differs", name=fact.subject, stated=stated, in_force=expected, place=fact.span.place)
    slip = Slip("self.input", "input", "warning", number.span, message, fact.subject, stated, expected)
    slip.equality, slip.related, slip.likely_cause = equality, [pointer_to(fact)], say("cause.power_of_ten")
    case.report(slip)
    return True


def _check_scale(case: Case, equality: Equality, operands: Operands, scale: Scale, unit: Unit) -> None:
    """The numbers come out in `scale`; the arithmetic found the power of ten between them and the result."""
    excess = math.log10(unit.factor / scale.factor) + case.shifts[equality]
    excused = {0, *(sign * round(math.log10(ten)) for ten in operands.doubtful_tens for sign in (1, -1))}
    if unit is ONE or (operands.assumed and unit.dimension.length in (1, 2) and unit.length_factor != 1):
        # A ratio may be given in per cent without saying so, as a result or as the 0,15 of 0,15·bw·h.
        excused |= {2, 3} if unit is ONE else {-2} if (unit.per_length or unit.dimension).length == 2 else set()
    if abs(excess - round(excess)) < 0.02 and round(excess) not in excused:
        sure = equality.formula and operands.complete and not operands.assumed and unit.dimension != PURE
        right = equality.results[0].value / 10.0 ** round(excess)
        _report(case, equality, "unit.scale", "unit", "error" if sure else "warning", right, unit)


def _check_dimension(case: Case, equality: Equality, operands: Operands, dimension: Dimension, unit: Unit) -> None:
    if PURE in (dimension, unit.dimension):
        # Empirical formulas turn units into pure numbers and back.
        return
    by_strip = dimension in (unit.dimension.times(LENGTH), unit.dimension.times(LENGTH, -1))
    stated = case.stated_by(equality)
    vouched = stated and stated.quantity and stated.quantity.strict
    printed = all(getattr(leaf, "unit", None) or each is ONE for leaf, each in operands.units.items())
    if (not by_strip or _has_no_strips(case, equality, dimension)) and not vouched and (equality.formula or printed):
        shown = value_of(equality.results[0], unit)
        given = written(*zip(("kN", "m", "s", "°C"), dimension, strict=True))
        message = say("unit.dimension", subject=subject_of(equality), stated=shown, unit=given)
        _warn(case, equality, message, unit)


def _has_no_strips(case: Case, equality: Equality, dimension: Dimension) -> bool:
    """One length more or less is what a strip one metre wide gives, but not in a beam or a column."""
    kinds = case.memorial.vocabulary.kinds_of(equality.span.scope.owner.element_type)
    return bool({"beam", "column"} & set(kinds)) and equality.formula is not None and dimension.force != 0


def _check_lost_place(case: Case, equality: Equality, operands: Operands, working: Expression) -> None:
    """Only MPa, mm, tf and their like make a result differ from its numbers by exactly ten."""
    shift, result, stated = case.shifts[equality], equality.results[0], case.stated_by(equality)
    if abs(shift) != 1 or not equality.substitution:
        return
    units = [result.unit, equality.unit, *(stated.units if stated and not result.unit else ())]
    # What is added to a plain number is in that number's unit, whatever went into it.
    if not (isinstance(working, Sum) and any(isinstance(term, Number) for _, term in working.terms)):
        units += operands.units.values()
        for symbol in equality.formula.symbols if equality.formula else ():
            units += (each.unit for each in case.memorial.namer.by_symbol(symbol.key, equality.span.passage))
        for number in numbers(working):
            if number not in operands.units and len(significand(number.value)) > 1:
                twins = (case.facts.with_digits(number.value, scope) for scope in equality.span.scope.lineage())
                units += (fact.unit for facts in twins for fact in facts[:20])
    if not any(unit and _may_shift_by_ten(unit) for unit in units):
        _report(case, equality, "arithmetic.wrong", "arithmetic", "warning", result.value / 10.0**shift, result.unit)


def _may_shift_by_ten(unit: Unit) -> bool:
    is_stress = unit.dimension.force == 1 and unit.dimension.length == -2 and unit.factor > 10
    return is_stress or round(math.log10(unit.factor)) % 2 == 1


def _check_metres_labelled_otherwise(
    case: Case, equality: Equality, operands: Operands, unit: Unit, working: Expression
) -> None:
    """Numbers in metres throughout give metres, whatever the unknown operands are."""
    converts = any(is_power_of_ten(each.value) and each.value != 1 and not each.unit for each in numbers(working))
    if unit.dimension != LENGTH or unit.factor == 1 or converts or case.shifts[equality] or not equality.formula:
        return
    sourced = (case.sources[leaf] for leaf in numbers(working) if leaf in case.sources)
    # Operands that the formula does not name one by one, as in EI, are often declared just below it.
    printed = {number.value for number in numbers(working) if not is_short(number)}
    nearby = (fact for fact in case.facts.after(equality.span, 25) if fact.how == "computed")
    known = [fact.unit for fact in (*sourced, *nearby) if fact.unit and fact.number.value in printed]
    lengths = [
        each for each in (*known, *operands.units.values()) if each.dimension.length and not each.dimension.force
    ]
    if lengths and all(each.length_factor == 1 for each in lengths):
        _report(case, equality, "unit.scale", "unit", "warning", equality.results[0].value / unit.factor, unit)


def _printed_dimension(leaf: Number | Symbol) -> Dimension | None:
    return leaf.unit.dimension if isinstance(leaf, Number) and leaf.unit else None


def _are_truly_unlike(unlike: UnlikeTerms) -> bool:
    first, second = (dimension_of(term, _printed_dimension) for term in (unlike.first, unlike.second))
    plain = isinstance(unlike.first, Number) and isinstance(unlike.second, Number)
    return bool(first and second and PURE not in (first, second) and (plain or first.force != second.force))


def _report(
    case: Case, equality: Equality, sentence: str, kind: Kind, severity: Severity, right: float, unit: Unit | None
) -> None:
    result = equality.results[0]
    assert result.span
    stated, expected = value_of(result, unit), like(right, Number(right, 1), unit)
    if kind == "arithmetic":
        # The printed result may have been cut off, or worked out from unrounded operands.
        with suppress(Impossible):
            value = reworked(case, equality, {})[0]
            right = value * 10.0 ** nearest_shift(value, right)
        expected = expected._replace(value=rounded(right, expected.decimals))
    message = say(sentence, subject=subject_of(equality), stated=stated, expected=expected)
    slip = Slip(f"self.{kind}", kind, severity, result.span, message, equality.subject, stated, expected)
    slip.equality, slip.fixes, slip.likely_cause = equality, {result: right}, say("cause.power_of_ten")
    case.report(slip)


def _warn(case: Case, equality: Equality, message: Words, unit: Unit | None) -> None:
    result = equality.results[0]
    assert result.span
    stated = value_of(result, unit)
    case.report(Slip("self.unit", "unit", "warning", result.span, message, equality.subject, stated, equality=equality))
