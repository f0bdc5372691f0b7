"""Reads off a printed formula what it multiplies one quantity by: `factor(q)` in the rule language."""

from confere.checker.case import Case
from confere.checker.intervals import evaluate, point
from confere.checker.resolving import resolve
from confere.parser.alignment import align
from confere.parser.expressions import Number, Symbol, symbols
from confere.parser.statements import Equality


def printed_factor(case: Case, equality: Equality | None, name: str) -> float:
    """Raises KeyError if the formula does not show it."""
    formula = equality.formula.expression if equality and equality.formula else None
    if not equality or not formula:
        raise KeyError(name)
    namer, printed = case.memorial.namer, symbols(formula)
    keys = {
        symbol.key
        for symbol in printed
        if any(quantity.name == name for quantity in namer.by_symbol(symbol.key, equality.span.passage))
    }
    if len(keys) != 1:
        raise KeyError(name)
    taken = equality.substitution.expression if equality.substitution else None
    bindings = align(formula, taken).bindings if taken else []
    values = {each.symbol.key: each.taken.value for each in bindings if isinstance(each.taken, Number)}
    for symbol in printed:
        if symbol.key not in values and (facts := resolve(case, symbol, equality.span, equality).facts):
            values[symbol.key] = facts[0].number.value

    def at(size: float) -> float:
        def leaf(node: Number | Symbol) -> float:
            return node.value if isinstance(node, Number) else size if node.key in keys else values[node.key]

        return evaluate(formula, lambda node: point(leaf(node))).middle

    return round(abs(at(2) - at(1)), 9)
