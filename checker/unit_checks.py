"""Checks a value's unit against what its quantity is measured in, and against its usual size."""

from confere.checker.case import Case, Slip
from confere.checker.precision import value_of
from confere.checker.wording import say
from confere.parser.facts import Fact
from confere.parser.units import PURE, Unit


def check_units(case: Case) -> None:
    # `Flecha = a = 2 cm` gives two facts for one number.
    misfits = {fact.span: fact for fact in case.facts.facts if fact.misfit and fact.number.unit}
    for fact in misfits.values():
        if fact.misfit and (fact.misfit.strict or _holds_other_unit(case, fact) or _has_its_formula(case, fact)):
            _report_misfit(case, fact)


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


def _has_its_formula(case: Case, fact: Fact) -> bool:
    """A symbol of many meanings has this one where it is worked out from that quantity's own inputs."""
    assert fact.misfit
    used = {each.name for each in case.facts.of(fact.equality) if each.how == "used"}
    clauses = case.rulebook.derivations(fact.misfit.name) if fact.how == "computed" else []
    return any(2 * len(used.intersection(clause.inputs)) > len(clause.inputs) > 0 for clause in clauses)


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
