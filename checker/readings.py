"""The other things that a typed expression may mean, each spelt out so that it can be read in one way only."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

from confere.checker.unit_names import DEGREE
from confere.parser.expressions import (
    PI,
    Call,
    Expression,
    Measured,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    children,
    numbers,
    rewritten,
    walk,
)
from confere.parser.units import Unit

OF_AN_ANGLE = ("sin", "cos", "tan", "cot")
TO_AN_ANGLE = ("asin", "acos", "atan")
_RADIAN = Unit("rad", 180 / math.pi)
_MOST_SIGNS = 3


def other_numbers(left: Expression, right: Expression) -> Iterator[tuple[Expression, Expression]]:
    """The link as first read, then with one, two or all of its two-way numbers read the other way."""
    yield left, right
    doubtful = [number for side in (left, right) for number in numbers(side) if number.other][:6]
    for count in sorted({1, 2, len(doubtful)} - {0}):
        for chosen in combinations(doubtful, count):
            yield _swapped(left, chosen), _swapped(right, chosen)


def _swapped(expression: Expression, chosen: tuple[Number, ...]) -> Expression:
    def swap(node: Expression) -> Expression | None:
        match node:
            case Number(value, step, other=other) if other and node in chosen:
                return replace(node, value=other, step=min(step * abs(other / value), 1))
            case Power(Number(other=other) as base, exponent) if other and base in chosen and base.span:
                # 20.50² is 20·50², where the dot is a product.
                first, _, second = base.span.string.partition(".")
                if first.isdigit() and second.isdigit() and int(first) * int(second) == other:
                    return Product(((1, Number(int(first))), (1, Power(Number(int(second)), exponent))))
        if isinstance(node, Power):
            return Power(rewritten(node.base, swap), node.exponent)
        return node if isinstance(node, Measured) else None

    return rewritten(expression, swap)


def long_division(way: Expression) -> Expression:
    """a/b·c as a/(b·c)."""

    def change(node: Expression) -> Expression | None:
        powers = [power for power, _ in node.factors] if isinstance(node, Product) else []
        if not isinstance(node, Product) or -1 not in powers[:-1]:
            return None
        parts, bar = [(1, long_division(part)) for _, part in node.factors], powers.index(-1)
        return Product((*parts[:bar], (-1, Product(tuple(parts[bar:])))))

    return rewritten(way, change)


def natural_log(way: Expression) -> Expression:
    def change(node: Expression) -> Expression | None:
        is_log = isinstance(node, Call) and node.function == "log"
        return Call("ln", tuple(map(natural_log, children(node)))) if is_log else None

    return rewritten(way, change)


def plain_angles(way: Expression) -> Expression:
    way = rewritten(way, _with_its_angle)
    return in_radians(way) if _names_radians(way) else _without_radians(way)


def _with_its_angle(node: Expression) -> Expression | None:
    """The degrees of `cos 60°` are the angle's, not the cosine's."""
    if not isinstance(node, Measured) or node.unit.text not in (DEGREE.text, _RADIAN.text):
        return None
    call = node.inner.base if isinstance(node.inner, Power) else node.inner
    if not isinstance(call, Call) or call.function not in OF_AN_ANGLE:
        return None
    whole: dict[Expression, Call] = {call: Call(call.function, (Measured(call.arguments[0], node.unit),))}
    return rewritten(node.inner, whole.get)


def _names_radians(way: Expression) -> bool:
    """By `rad` or a π in an angle, or by turning an arc into degrees with π."""
    calls = [node for node in walk(way) if isinstance(node, Call)]
    angles = [call.arguments[0] for call in calls if call.function in OF_AN_ANGLE]
    if any(call.function in TO_AN_ANGLE for call in calls) and any(each.value == 180 for each in numbers(way)):
        angles.append(way)
    parts = (part for angle in angles for part in walk(angle))
    return any(_is_in_radians(part) or (isinstance(part, Symbol) and part.key == PI) for part in parts)


def _is_in_radians(node: Expression) -> bool:
    return isinstance(node, Number) and node.unit is not None and node.unit.text == _RADIAN.text


def _without_radians(way: Expression) -> Expression:
    return rewritten(
        way, lambda node: replace(node, unit=None) if isinstance(node, Number) and _is_in_radians(node) else None
    )


def in_radians(way: Expression) -> Expression:
    def change(node: Expression) -> Expression | None:
        if not isinstance(node, Call) or isinstance(node.arguments[0], Measured):
            return None
        if node.function in OF_AN_ANGLE:
            angle = rewritten(node.arguments[0], lambda it: replace(it, unit=None) if isinstance(it, Number) else None)
            return Call(node.function, (Measured(rewritten(angle, change), _RADIAN),))
        if node.function in TO_AN_ANGLE:
            return Product(((1, node), (1, Symbol(PI)), (-1, Number(180, 0, DEGREE))))
        return None

    return rewritten(_without_radians(way), change)


def each_sign(way: Expression) -> Iterator[Expression]:
    """`a ± b` as a + b and as a − b."""

    def signed(expression: Expression, signs: Iterator[int]) -> Expression:
        def change(node: Expression) -> Expression | None:
            if not isinstance(node, Sum) or all(sign for sign, _ in node.terms):
                return None
            return Sum(tuple((sign or next(signs, 1), signed(term, signs)) for sign, term in node.terms))

        return rewritten(expression, change)

    count = sum(not sign for node in walk(way) if isinstance(node, Sum) for sign, _ in node.terms)
    return (signed(way, iter(signs)) for signs in product((1, -1), repeat=min(count, _MOST_SIGNS)))
