"""Tells whether a printed calculation follows a rule's method, so that another accepted method raises nothing."""

from confere.checker.case import Case
from confere.checker.intervals import Impossible, evaluate, point
from confere.checker.precision import is_short
from confere.checker.rule_values import Known, World, is_among
from confere.parser.alignment import align
from confere.parser.expressions import Call, Expression, Number, Sum, numbers, symbols, walk
from confere.parser.facts import Fact
from confere.parser.vocabulary import Quantity
from confere.rules.model import Clause, Rulebook

_DEEPEST = 2
_MOST_RIVALS = 20
_SPARE_NUMBERS = 3
_MISSING_NUMBERS = 2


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
    if formula and formula.expression:
        same_symbols = _has_symbols_of(case, formula.expression, fact, clause)
        # In `1/r = 0,005/23` the ratio is a name, and no formula is printed.
        if equality.formula and (same_symbols or equality.formula is not equality.members[0]):
            return same_symbols
        taken = equality.substitution.expression if equality.substitution else None
        if same_symbols and not (taken and _takes_a_rival(case, taken, clause, world)):
            return True
    substitution = equality.substitution.expression if equality.substitution else None
    return bool(substitution and _has_values_of(case, substitution, clause, world))


def _has_symbols_of(case: Case, formula: Expression, fact: Fact, clause: Clause) -> bool:
    """Each printed symbol is one that the rule uses or derives from, and each of the element's inputs shows."""
    rulebook, passage = case.rulebook, fact.span.passage
    named = case.memorial.namer.by_symbol
    meanings = [named(symbol.key, passage) + named(f"1/{symbol.key}", passage) for symbol in symbols(formula)]
    printed = {name for options in meanings for each in options for name in _names_of(each)}
    # What an input derives from may stand in its place, but not beside it.
    related = {clause.target, *clause.inputs}.union(
        *(rulebook.ancestry(name) for name in clause.inputs if name not in printed)
    )
    if not all(any(_names_of(each) & related or _is_material(each) for each in options) for options in meanings):
        return False
    if rulebook.vocabulary.quantities[clause.target].shared:
        return True
    shown = all(_shows(rulebook, name, printed, _DEEPEST) for name in own_inputs(rulebook, clause))
    return shown and bool(printed & related or not clause.inputs)


def _names_of(quantity: Quantity) -> set[str]:
    return {quantity.name, *quantity.stands_for}


def _is_material(quantity: Quantity) -> bool:
    return quantity.shared and (quantity.strict or quantity.default is not None)


def _shows(rulebook: Rulebook, name: str, printed: set[str], depth: int) -> bool:
    """The input is printed, or else all that some formula for it takes from the element is."""
    if name in printed or not depth:
        return name in printed
    formulas = (own_inputs(rulebook, each) for each in (*rulebook.derivations(name), *rulebook.assumptions(name)))
    return any(inputs and all(_shows(rulebook, each, printed, depth - 1) for each in inputs) for inputs in formulas)


def _has_values_of(case: Case, substitution: Expression, clause: Clause, world: World) -> bool:
    """With no formula printed, all the element's inputs but one must be among the numbers."""
    printed = numbers(substitution)
    inputs = [name for name in own_inputs(case.rulebook, clause) if name in world]
    if not inputs:
        return True
    if _foreign_sums(substitution, world) > len(_sums(clause.formula)):
        return False
    if _takes_a_rival(case, substitution, clause, world):
        return False
    absent = sum(not is_among(world[name], printed) for name in inputs)
    spare = len(printed) - len(numbers(clause.formula)) - len(symbols(clause.formula))
    if absent:
        return absent == 1 and abs(spare) <= 1 and (len(inputs) > 1 or _has_shape_of(substitution, clause))
    return -_MISSING_NUMBERS <= spare <= _SPARE_NUMBERS


def _has_shape_of(substitution: Expression, clause: Clause) -> bool:
    """`1 − sen 35°` can only be `1 − sen φ`."""
    alignment = align(clause.formula, substitution)
    telling = any(isinstance(node, Call) for node in walk(clause.formula))
    return telling and alignment.complete and not alignment.clashes


def _takes_a_rival(case: Case, substitution: Expression, clause: Clause, world: World) -> bool:
    printed = numbers(substitution)
    missing = [
        name for name in own_inputs(case.rulebook, clause) if name in world and not is_among(world[name], printed)
    ]
    return any(_has_rival(case, world[name], name, printed) for name in missing)


def _has_rival(case: Case, known: Known, name: str, printed: list[Number]) -> bool:
    """One of the numbers is a like value that the element worked out under a symbol of the author's own, or
    under the same one primed."""
    wanted = case.memorial.vocabulary.quantities[name]
    letters = {fact.key.rstrip("'*") for fact in known.facts}
    return any(
        fact.how == "computed" and fact.unit and fact.unit.text and wanted.accepts(fact.unit)
        for number in printed
        if number.span and not is_short(number)
        for fact in case.facts.with_digits(number.value, number.span.scope.owner)[-_MOST_RIVALS:]
        if not fact.quantity or ("'" in fact.key and fact.key.rstrip("'*") in letters)
    )


def _sums(expression: Expression) -> list[Sum]:
    return [node for node in walk(expression) if isinstance(node, Sum) and len(node.terms) > 1]


def _foreign_sums(substitution: Expression, world: World) -> int:
    """Sums that work out no input. More of them than the rule has mean other terms, such as a point load's."""

    def is_an_input(node: Sum) -> bool:
        try:
            value = evaluate(node, lambda leaf: point(leaf.value if isinstance(leaf, Number) else 0)).middle
        except Impossible:
            return False
        return any(is_among(known, [Number(value)]) for known in world.values())

    return sum(not is_an_input(node) for node in _sums(substitution))
