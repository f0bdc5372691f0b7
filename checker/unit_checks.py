"""Checks a result's unit against its quantity, against its operands' units, and against its size."""

import math

from confere.checker.case import Case, Slip
from confere.checker.intervals import Impossible, Reading, evaluate
from confere.checker.operands import Operands, printed_dimension
from confere.checker.precision import (
    as_result,
    coherent,
    is_short,
    like,
    shift_between,
    value_of,
)
from confere.checker.results import Severity
from confere.checker.wording import say, subject_of
from confere.parser.dimensions import UnlikeTerms, dimension_of
from confere.parser.expressions import Expression, Measured, Number, numbers, walk
from confere.parser.facts import Fact
from confere.parser.numerals import significand
from confere.parser.statements import Equality
from confere.parser.units import LENGTH, ONE, PURE, Dimension, Unit
from confere.parser.words import Words


def check_units(case: Case) -> None:
    for fact in case.facts.facts:
        if fact.misfit and fact.number.unit and (fact.misfit.strict or _holds_other_unit(case, fact)):
            _report_misfit(case, fact)
    for equality in case.equalities():
        working = equality.substitution or equality.formula
        if working and working.expression and equality.results and not case.blamed.get(equality):
            _check_working(case, equality, working.expression)


def _better_units(case: Case, fact: Fact) -> list[Unit]:
    quantity = fact.misfit
    assert quantity
    units = case.memorial.namer.units_of(quantity)
    return [unit for unit in units if quantity.plausible(fact.number.value * unit.factor)]


def _holds_other_unit(case: Case, fact: Fact) -> bool:
    """A column headed cm that holds metres, or a depth of 45 m."""
    assert fact.misfit and fact.number.unit
    named = fact.how == "tabulated" or len(fact.key) > 1
    return named and fact.misfit.accepts(fact.number.unit) and len(_better_units(case, fact)) > 0 and _is_far_out(fact)


def _is_far_out(fact: Fact) -> bool:
    assert fact.misfit and fact.misfit.range
    size = abs(fact.number.coherent)
    return size < fact.misfit.range[0] / 3 or size > fact.misfit.range[1] * 3


def _report_misfit(case: Case, fact: Fact) -> None:
    quantity, unit = fact.misfit, fact.number.unit
    assert quantity and unit
    better = _better_units(case, fact)
    fits = quantity.accepts(unit)
    if fits and not (better and _is_far_out(fact)):
        return
    if not fits and (unit.dimension == PURE or not better):
        return
    stated = value_of(fact.number)
    key = "unit.magnitude" if fits else "unit.quantity"
    suggested = better[0] if fits else quantity.unit
    message = say(key, subject=fact.subject, stated=stated, quantity=quantity.title, unit=suggested.text or "1")
    slip = Slip(
        "self.unit", "unit", "error" if quantity.strict else "warning", fact.span, message, fact.subject, stated
    )
    slip.expected = stated._replace(unit=suggested.text) if fits else None
    slip.equality = fact.equality
    case.report(slip)


def _check_working(case: Case, equality: Equality, working: Expression) -> None:
    result, stated = equality.results[0], case.stated_by(equality)
    unit = result.unit or equality.unit
    if not unit and stated and stated.quantity and stated.unit == ONE:
        unit = ONE
    try:
        dimension_of(working, printed_dimension)
    except UnlikeTerms as unlike:
        if _are_truly_unlike(unlike):
            _warn(case, equality, say("unit.unlike_terms", subject=subject_of(equality)), unit)
        return
    if any(isinstance(node, Measured) for node in walk(working)):
        return
    operands = Operands(case, equality, working)
    if operands.unknown or not unit:
        _check_lost_place(case, equality, operands, working)
        _check_metres_labelled_otherwise(case, equality, operands, unit)
    else:
        _check_known_operands(case, equality, operands, working, unit)


def _check_known_operands(case: Case, equality: Equality, operands: Operands, working: Expression, unit: Unit) -> None:
    result = equality.results[0]
    try:
        dimension = dimension_of(working, operands.dimension)
        value = evaluate(working, operands.value, Reading(rough_pi=True))
    except (UnlikeTerms, Impossible):
        return
    if dimension is None or any(power % 1 for power in dimension):
        return
    if PURE in (dimension, unit.dimension) and dimension != unit.dimension:
        # Empirical formulas turn units into pure numbers and back.
        return
    strips = (unit.dimension, unit.dimension.times(LENGTH), unit.dimension.times(LENGTH, -1))
    if dimension not in strips or (dimension != unit.dimension and _is_miscopied(case, equality, dimension)):
        stated = case.stated_by(equality)
        vouched = stated and stated.quantity and stated.quantity.strict
        printed = all(number.unit or operands.units[number] is ONE for number in numbers(working))
        if not vouched and (equality.formula or printed):
            subject, shown = subject_of(equality), value_of(result, unit)
            _warn(case, equality, say("unit.dimension", subject=subject, stated=shown, unit=_written(dimension)), unit)
    elif dimension == unit.dimension or unit.per_length == dimension:
        shift = shift_between(value, coherent(as_result(result), unit))
        percent = unit is ONE and shift in (-2, -3)
        if shift and result.value and not percent:
            sure = equality.formula and dimension != PURE
            _report_scale(case, equality, unit, result.value / 10.0**shift, "error" if sure else "warning")


def _warn(case: Case, equality: Equality, message: Words, unit: Unit | None) -> None:
    result = equality.results[0]
    assert result.span
    stated = value_of(result, unit)
    case.report(Slip("self.unit", "unit", "warning", result.span, message, equality.subject, stated, equality=equality))


def _check_lost_place(case: Case, equality: Equality, operands: Operands, working: Expression) -> None:
    """Only MPa, mm, tf and their like make a result differ from its numbers by exactly ten."""
    shift, result = case.shifts.get(equality, 0), equality.results[0]
    if abs(shift) != 1 or not equality.substitution:
        return
    units = [result.unit, equality.unit, *operands.units.values()]
    stated = case.stated_by(equality)
    units += stated.units if stated and not result.unit else ()
    namer = case.memorial.namer
    for symbol in equality.formula.symbols if equality.formula else ():
        units += (quantity.unit for quantity in namer.by_symbol(symbol.key, equality.span.passage))
    for number in (
        each for each in numbers(working) if each not in operands.units and len(significand(each.value)) > 1
    ):
        twins = (case.facts.with_digits(number.value, scope) for scope in equality.span.scope.lineage())
        units += (fact.unit for facts in twins for fact in facts[:20])
    if not any(unit and _may_shift_by_ten(unit) for unit in units):
        stated_value, expected = value_of(result), like(result.value / 10.0**shift, result)
        message = say("arithmetic.wrong", subject=subject_of(equality), stated=stated_value, expected=expected)
        assert result.span
        slip = Slip("self.arithmetic", "arithmetic", "warning", result.span, message, equality.subject, stated_value)
        slip.expected, slip.equality, slip.fixes = expected, equality, {result: result.value / 10.0**shift}
        slip.likely_cause = say("cause.power_of_ten")
        case.report(slip)


def _may_shift_by_ten(unit: Unit) -> bool:
    is_stress = unit.dimension.force == 1 and unit.dimension.length == -2 and unit.factor > 10
    return is_stress or round(math.log10(unit.factor)) % 2 == 1


def _is_miscopied(case: Case, equality: Equality, dimension: Dimension) -> bool:
    """One length more or less is what a strip one metre wide gives, but not in a beam or a column."""
    kinds = case.memorial.vocabulary.kinds_of(equality.span.scope.owner.element_type)
    return bool({"beam", "column"} & set(kinds)) and equality.formula is not None and dimension.force != 0


def _are_truly_unlike(unlike: UnlikeTerms) -> bool:
    first, second = (dimension_of(term, printed_dimension) for term in (unlike.first, unlike.second))
    plain = isinstance(unlike.first, Number) and isinstance(unlike.second, Number)
    return bool(first and second and PURE not in (first, second) and (plain or first.force != second.force))


def _check_metres_labelled_otherwise(case: Case, equality: Equality, operands: Operands, unit: Unit | None) -> None:
    """Numbers in metres throughout give metres, whatever the unknown operands are."""
    if not unit or unit.dimension != LENGTH or operands.converts or case.shifts.get(equality) != 0:
        return
    if not equality.formula:
        return
    assert equality.substitution and equality.substitution.expression
    known = [each for each in operands.units.values() if each.dimension.length and not each.dimension.force]
    # Operands that the formula does not name one by one, as in EI, are often declared just below it.
    printed = {number.value for number in numbers(equality.substitution.expression) if not is_short(number)}
    nearby = [fact for fact in case.facts.after(equality.span, 25) if fact.how == "computed" and fact.unit]
    known += [
        fact.unit for fact in nearby if fact.unit and fact.number.value in printed and not fact.unit.dimension.force
    ]
    if unit.factor != 1 and known and all(each.length_factor == 1 for each in known):
        _report_scale(case, equality, unit, equality.results[0].value / unit.factor, "warning")


def _report_scale(case: Case, equality: Equality, unit: Unit, right: float, severity: Severity) -> None:
    result = equality.results[0]
    assert result.span
    stated, expected = value_of(result, unit), like(right, Number(right, 1), unit)
    message = say("unit.scale", subject=subject_of(equality), stated=stated, expected=expected)
    slip = Slip("self.unit", "unit", severity, result.span, message, equality.subject, stated, expected)
    slip.equality, slip.fixes = equality, {result: right}
    case.report(slip)


def _written(dimension: Dimension) -> str:
    def part(name: str, power: float) -> str:
        return name + {1: "", 2: "²", 3: "³", 4: "⁴"}.get(int(abs(power)), f"^{abs(power):g}")

    axes = list(zip(("kN", "m", "s", "°C"), dimension, strict=True))
    above = "·".join(part(name, power) for name, power in axes if power > 0) or "1"
    return "/".join([above, *(part(name, power) for name, power in axes if power < 0)])
