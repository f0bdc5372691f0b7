"""Finds the one result labelled in kgf or tf in a memorial that works in kN, or the other way round."""

import re
from collections import Counter

from confere.checker.case import Case, Slip
from confere.checker.precision import value_of
from confere.checker.wording import say, subject_of
from confere.parser.expressions import Number, numbers
from confere.parser.numerals import is_power_of_ten
from confere.parser.statements import Equality

_HABIT = 12
_FIRST_ATOM = re.compile(r"[^\W\d]+")


def check_unit_systems(case: Case) -> None:
    printed = [_force_unit(case, fact.number) for fact in case.facts.facts if fact.how != "used"]
    counts = Counter(filter(None, printed))
    usual, habit = counts.most_common(1)[0] if counts else ("", 0)
    for equality in case.equalities() if habit >= _HABIT else ():
        if len(equality.results) != 1 or case.shifts.get(equality) != 0 or case.blamed.get(equality):
            continue
        result = equality.results[0]
        stray = _force_unit(case, result)
        alone = stray and counts[stray] <= len(equality.names or [result])
        if alone and result.span and not _may_convert(case, equality):
            stated = value_of(result)
            message = say("unit.system", subject=subject_of(equality), stated=stated, usual=usual)
            slip = Slip("self.unit", "unit", "warning", result.span, message, equality.subject, stated)
            slip.equality = equality
            case.report(slip)


def _force_unit(case: Case, number: Number) -> str:
    first = _FIRST_ATOM.match(number.unit.text) if number.unit else None
    return first[0] if first and first[0] in case.notation.force_systems else ""


def _may_convert(case: Case, equality: Equality) -> bool:
    """An operand with a unit of its own, or a power of ten that no symbol accounts for, may bring in the other unit."""
    working = equality.substitution.expression if equality.substitution else None
    bound = {binding.taken for binding in case.bindings.get(equality, ())}
    gravity = case.notation.numbers["gravity"]
    return not working or any(
        (each.unit and each.unit.dimension.force)
        or each.value in gravity
        or (is_power_of_ten(each.value) and each.value != 1 and each not in bound)
        for each in numbers(working)
    )
