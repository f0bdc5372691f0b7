"""Tells whether a printed calculation follows a rule's method, so that another accepted method raises nothing."""

from functools import cache

from confere.checker.case import Case
from confere.checker.intervals import point
from confere.checker.precision import shift_between
from confere.checker.rule_inputs import World
from confere.parser.expressions import Expression, numbers, symbols
from confere.parser.facts import Fact
from confere.rules.model import Clause, Rulebook

_DEEPEST = 3
_SPARE_NUMBERS = 3


def own_inputs(rulebook: Rulebook, clause: Clause) -> list[str]:
    """The inputs that belong to one element, as opposed to materials, coefficients and tables."""
    quantities = rulebook.vocabulary.quantities
    return [name for name in clause.inputs if name in quantities and not quantities[name].shared]


def follows(case: Case, fact: Fact, clause: Clause, world: World) -> bool:
    equality = fact.equality if fact.how != "used" else None
    if not equality or not equality.working:
        return True
    if any(member.expression is None for member in equality.members):
        return False
    formula = equality.formula or equality.earlier_formula
    if formula and (equality.formula or _has_symbols_of(case, formula.expression, fact, clause)):
        return _has_symbols_of(case, formula.expression, fact, clause)
    substitution = equality.substitution.expression if equality.substitution else None
    return bool(substitution and _has_values_of(case, substitution, clause, world))


def _has_symbols_of(case: Case, formula: Expression | None, fact: Fact, clause: Clause) -> bool:
    """Each printed symbol is one that the rule uses or derives from, and each of the element's inputs shows."""
    assert formula
    rulebook, passage = case.rulebook, fact.span.passage
    meanings = [case.memorial.namer.by_symbol(symbol.key, passage) for symbol in symbols(formula)]
    related = {name for each in clause.inputs for name in _ancestry(rulebook, each, _DEEPEST)} | {clause.target}
    for options in meanings:
        if not any(
            {each.name, *each.stands_for} & related or (each.shared and (each.strict or each.default))
            for each in options
        ):
            return False
    printed = {name for options in meanings for each in options for name in (each.name, *each.stands_for)}
    if rulebook.vocabulary.quantities[clause.target].shared:
        return True
    absent = [name for name in own_inputs(rulebook, clause) if not printed & _ancestry(rulebook, name, _DEEPEST)]
    return not absent and bool(printed & related or not clause.inputs)


def _has_values_of(case: Case, substitution: Expression, clause: Clause, world: World) -> bool:
    """With no formula printed, all the element's inputs but one must be among the numbers."""
    printed = numbers(substitution)
    inputs = [name for name in own_inputs(case.rulebook, clause) if name in world]
    absent = [
        name
        for name in inputs
        if not any(shift_between(point(each.value).widened(0.005), world[name].value) is not None for each in printed)
    ]
    if not inputs:
        return True
    room = len(numbers(clause.formula)) + len(symbols(clause.formula))
    return len(absent) <= (len(inputs) > 1) and room - 2 <= len(printed) <= room + _SPARE_NUMBERS


def _ancestry(rulebook: Rulebook, name: str, depth: int) -> frozenset[str]:
    return frozenset({name}).union(
        *(_clause_ancestry(rulebook, each, depth - 1) for each in rulebook.derivations(name) if depth)
    )


@cache
def _clause_ancestry(rulebook: Rulebook, clause: Clause, depth: int) -> frozenset[str]:
    return frozenset().union(*(_ancestry(rulebook, name, depth) for name in clause.inputs))
