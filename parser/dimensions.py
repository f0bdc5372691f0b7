"""The dimension of a formula, from those of its leaves."""

from collections.abc import Callable

from confere.parser.expressions import PI, Call, Expression, Measured, Number, Power, Product, Sum, Symbol
from confere.parser.units import PURE, Dimension

Leaves = Callable[[Number | Symbol], Dimension | None]
_KEEP_DIMENSION = ("min", "max", "abs", "round", "floor", "ceil")


class UnlikeTerms(Exception):
    """Things of different dimensions are added or compared."""

    def __init__(self, first: Expression, second: Expression) -> None:
        self.first, self.second = first, second


def dimension_of(expression: Expression, leaves: Leaves) -> Dimension | None:
    """None where a leaf's dimension is unknown. Raises `UnlikeTerms`."""
    match expression:
        case Symbol(key) if key == PI:
            return PURE
        case Number() | Symbol():
            return leaves(expression)
        case Measured(_, unit):
            return unit.dimension
        case Sum(terms):
            return common_dimension([term for _, term in terms], leaves)
        case Product(parts):
            total = PURE
            for power, dimension in [(power, dimension_of(part, leaves)) for power, part in parts]:
                if dimension is None:
                    return None
                total = total.times(dimension, power)
            return total
        case Power(base, exponent):
            inner, raised = dimension_of(base, leaves), constant_of(exponent)
            return inner if inner in (None, PURE) else None if raised is None else PURE.times(inner or PURE, raised)
        case Call("sqrt", (argument, *_)):
            inner = dimension_of(argument, leaves)
            return None if inner is None else PURE.times(inner, 0.5)
        case Call(function, arguments) if function in _KEEP_DIMENSION:
            return common_dimension(list(arguments), leaves)
    return PURE


def common_dimension(terms: list[Expression], leaves: Leaves) -> Dimension | None:
    known = [
        (term, dimension)
        for term in terms
        if not (isinstance(term, Number) and term.value == 0) and (dimension := dimension_of(term, leaves)) is not None
    ]
    for term, dimension in known[1:]:
        if any(abs(one - other) > 1e-3 for one, other in zip(dimension, known[0][1], strict=True)):
            raise UnlikeTerms(known[0][0], term)
    return known[0][1] if known else None


def constant_of(exponent: Expression) -> float | None:
    match exponent:
        case Number(value):
            return value
        case Product(((1, Number(above)), (-1, Number(below)))) if below:
            return above / below
    return None
