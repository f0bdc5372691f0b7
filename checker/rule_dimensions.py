"""Finds a formula in symbols alone that has lost a power or a factor, as p·B·x/2 for a moment has."""

from collections.abc import Mapping

from confere.checker.case import Case, Slip
from confere.checker.precision import value_of
from confere.checker.wording import Part, say, show
from confere.parser.dimensions import UnlikeTerms, dimension_of
from confere.parser.expressions import Expression, Number, Symbol, numbers, symbols
from confere.parser.statements import Equality
from confere.parser.units import LENGTH, PURE, Dimension
from confere.parser.vocabulary import Quantity
from confere.rules.model import Clause


def check_formula_dimensions(case: Case) -> None:
    for equality in case.equalities():
        formula = equality.formula.expression if equality.formula else None
        if not formula or not equality.name or equality.results or equality.substitution:
            continue
        # A cut-off line, or a number with a unit of its own, would pass for a lost factor.
        if all(member.expression for member in equality.members) and not any(each.unit for each in numbers(formula)):
            for quantity in case.memorial.namer.by_symbol(equality.name, equality.span.passage)[:1]:
                _check(case, equality, formula, quantity)


def _check(case: Case, equality: Equality, formula: Expression, quantity: Quantity) -> None:
    """Only a rule with the very same inputs makes the symbols' meanings sure enough."""
    alike = [
        (clause, printed)
        for clause in case.rulebook.clauses.get(quantity.name, ())
        if clause.derives and (printed := _inputs_shown(case, equality, formula, clause))
    ]
    if not alike or any(_is_empirical(clause) or _can_give(formula, printed, quantity) for clause, printed in alike):
        return
    clause, printed = alike[0]
    spellings = {printed[each.key].name: each.span.string if each.span else each.key for each in symbols(formula)}

    def leaf(node: Number | Symbol) -> Part:
        return spellings.get(node.key, node.key) if isinstance(node, Symbol) else value_of(node)

    right = show(clause.formula, leaf)
    message = say("dimension.formula", subject=equality.subject, right=right, source=clause.rule.source)
    assert equality.formula
    case.report(Slip(clause.rule.id, "formula", "warning", equality.formula.span, message, equality.subject))


def _inputs_shown(case: Case, equality: Equality, formula: Expression, clause: Clause) -> dict[str, Quantity]:
    """The quantity of each printed symbol; empty unless they are the clause's inputs, and more than one."""
    meanings = {
        symbol.key: quantity
        for symbol in symbols(formula)
        for quantity in case.memorial.namer.by_symbol(symbol.key, equality.span.passage)
        if quantity.name in clause.inputs
    }
    complete = all(symbol.key in meanings for symbol in symbols(formula))
    same = sorted(each.name for each in meanings.values()) == sorted(clause.inputs)
    return meanings if complete and same and len(meanings) > 1 else {}


def _is_empirical(clause: Clause) -> bool:
    """Its coefficients hide units. The 1 m that only sets the width of a strip does not."""
    in_a_unit = any(symbol.unit for symbol in (*symbols(clause.left), *symbols(clause.formula)))
    return in_a_unit or any(
        each.unit and each.unit.dimension != PURE and each.coherent != 1 for each in numbers(clause.formula)
    )


def _can_give(formula: Expression, printed: Mapping[str, Quantity], quantity: Quantity) -> bool:
    def leaves(leaf: Number | Symbol) -> Dimension:
        return printed[leaf.key].unit.dimension if isinstance(leaf, Symbol) else PURE

    try:
        found = dimension_of(formula, leaves)
    except UnlikeTerms:
        return False
    wanted = quantity.unit.dimension
    return found in (None, wanted) or (quantity.per_metre and found == wanted.times(LENGTH, -1))
