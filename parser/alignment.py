"""Lays a formula beside its substitution, to tell which number each symbol took."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, TypeGuard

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
    factors,
    name_of,
    numbers,
    walk,
)
from confere.parser.numerals import is_power_of_ten, significand

Factors = list[Expression]
Signed = list[tuple[int, Expression]]


class Binding(NamedTuple):
    symbol: Symbol
    taken: Expression
    formula_exponent: float = 1
    taken_exponent: float = 1
    """The two exponents differ where one side shows a power that the other lacks."""


@dataclass(slots=True)
class Alignment:
    bindings: list[Binding] = field(default_factory=list)
    clashes: list[tuple[Number, Number]] = field(default_factory=list)
    """A coefficient of the formula, and the different one in its place."""
    rescaled: list[tuple[Number, Number]] = field(default_factory=list)
    """A coefficient of the formula, and the same digits with the decimal mark elsewhere."""
    loose_formula: list[Expression] = field(default_factory=list)
    loose_numbers: list[Expression] = field(default_factory=list)
    """Parts of each side that found no partner."""

    @property
    def complete(self) -> bool:
        return not self.loose_formula and not self.loose_numbers


def align(formula: Expression, substitution: Expression) -> Alignment:
    alignment = Alignment()
    _pair(formula, substitution, alignment)
    bound = {number for binding in alignment.bindings for number in numbers(binding.taken)}
    free = [number for number in numbers(substitution) if number not in bound]
    for literal in numbers(formula):
        twins = [number for number in free if _same_coefficient(literal, number)]
        if twins and all(number.value != literal.value for number in twins):
            alignment.rescaled.append((literal, twins[0]))
    return alignment


def _pair(formula: Expression, taken: Expression, into: Alignment) -> None:
    formula, taken = _bare(formula), _bare(taken)
    match formula, taken:
        case Symbol(key), _ if key == PI:
            pass
        case Symbol(), Power(Number() as base, Number(exponent)) if exponent in (2, 3, 4):
            into.bindings.append(Binding(formula, base, 1, exponent))
        case Symbol(), _:
            into.bindings.append(Binding(formula, taken))
        case Product(), Number() if ratio := name_of(formula):
            into.bindings.append(Binding(Symbol(ratio), taken))
        case Number(), Number():
            if not _same_coefficient(formula, taken):
                into.clashes.append((formula, taken))
        case Power(Symbol() as base, Number(exponent)), Number() if base.key != PI:
            into.bindings.append(Binding(base, taken, exponent, 1))
        case Power(), Power():
            _pair(formula.base, taken.base, into)
            if isinstance(formula.exponent, Number) == isinstance(taken.exponent, Number) or _has_symbol(formula):
                _pair(formula.exponent, taken.exponent, into)
        case Sum(terms), Sum(others) if len(terms) == len(others):
            for (_, term), (_, other) in zip(terms, others, strict=True):
                _pair(term, other, into)
        case Call(name, arguments), Call(other, others) if name == other and len(arguments) == len(others):
            for argument, number in zip(arguments, others, strict=True):
                _pair(argument, number, into)
        case _ if len(factors(formula)) > 1 or len(factors(taken)) > 1:
            _pair_products(formula, taken, into)
        case _:
            into.loose_formula.append(formula)
            into.loose_numbers.append(taken)


def _has_symbol(power: Power) -> bool:
    return isinstance(power.exponent, Symbol)


def _bare(expression: Expression) -> Expression:
    match expression:
        case Measured(inner) | Sum(((_, inner),)):
            return _bare(inner)
    return expression


def _pair_products(formula: Expression, taken: Expression, into: Alignment) -> None:
    groupings = (_above_and_below(ours, theirs) for ours in _groupings(formula) for theirs in _groupings(taken))
    first = next(groupings)
    balanced = next((sides for sides in chain([first], groupings) if all(len(a) == len(b) for a, b in sides)), None)
    sides = balanced or first
    # A factor added above leaves the divisors in place; any other difference may move everything.
    added_above = len(sides[0][1]) > len(sides[0][0])
    for ours, theirs in sides:
        in_order = len(ours) == len(theirs) and bool(balanced or (len(ours) > 1 and added_above))
        pairs = _matched_by_shape(ours, theirs, alike_only=not in_order)
        if in_order:
            pairs += zip(ours, theirs, strict=True)
        else:
            into.loose_formula += ours
            into.loose_numbers += theirs
        for one, other in pairs:
            _pair(one, other, into)


def _groupings(taken: Expression) -> Iterator[Signed]:
    """Every number on its own; then with a quotient kept whole, as where 30/1,4 stands for fcd."""
    opened = factors(taken)
    yield opened
    if isinstance(taken, Product):
        yield [
            factor
            for power, part in taken.factors
            for factor in (
                [(power * sign, each) for sign, each in part.factors] if _multiplies(part) else [(power, part)]
            )
        ]
    if len(opened) > 2 and [power for power, _ in opened[-2:]] == [1, -1]:
        yield [*opened[:-2], (1, Product(tuple(opened[-2:])))]


def _multiplies(part: Expression) -> TypeGuard[Product]:
    return isinstance(part, Product) and all(power == 1 for power, _ in part.factors)


def _above_and_below(formula: Signed, taken: Signed) -> list[tuple[Factors, Factors]]:
    return [
        _without_shared_coefficients(
            [_bare(part) for power, part in formula if power == wanted],
            [_bare(part) for power, part in taken if power == wanted],
        )
        for wanted in (1, -1)
    ]


def _without_shared_coefficients(ours: Factors, theirs: Factors) -> tuple[Factors, Factors]:
    """Strike out what both sides print alike, then powers of ten that only convert units."""
    for coefficient in [part for part in ours if isinstance(part, Number) or _is_pi(part)]:
        twin = next((part for part in theirs if _same_coefficient(coefficient, part)), None)
        if twin:
            ours.remove(coefficient)
            theirs.remove(twin)
    for longer, shorter in ((ours, theirs), (theirs, ours)):
        tens = [part for part in longer if _converts(part, last=part is longer[-1])]
        # With more tens than are spare, one is a value, such as a strip's width, and there is no telling which.
        if len(tens) <= len(longer) - len(shorter):
            longer[:] = [part for part in longer if part not in tens]
    return ours, theirs


def _converts(part: Expression, *, last: bool) -> bool:
    """A plain 10 before other factors is more likely the weight of water, or a bar, than a change of units."""
    if not isinstance(part, Number) or part.unit or not is_power_of_ten(part.value):
        return False
    measured = part.value < 1 and part.step < part.value / 2  # 0,100 is a length; a conversion is written 0,1.
    return not measured and (last or part.value != 10)


def _matched_by_shape(ours: Factors, theirs: Factors, *, alike_only: bool) -> list[tuple[Expression, Expression]]:
    """Take out a lone power, sum or function on each side: they go together wherever they stand."""
    pairs: list[tuple[Expression, Expression]] = []
    for shape in (Power, Sum, Call):
        mine, others = ([part for part in side if isinstance(part, shape)] for side in (ours, theirs))
        if len(mine) == len(others) == 1 and not (alike_only and _size(mine[0]) != _size(others[0])):
            pairs.append((mine[0], others[0]))
            ours.remove(mine[0])
            theirs.remove(others[0])
    return pairs


def _size(expression: Expression) -> int:
    return sum(isinstance(node, Number | Symbol) for node in walk(expression))


def _is_pi(expression: Expression) -> bool:
    return isinstance(expression, Symbol) and expression.key == PI


def _same_coefficient(coefficient: Expression, other: Expression) -> bool:
    if _is_pi(coefficient):
        return _is_pi(other) or (isinstance(other, Number) and abs(other.value - math.pi) < 0.002)
    if not (isinstance(coefficient, Number) and isinstance(other, Number)):
        return False
    if is_power_of_ten(coefficient.value):
        return coefficient.value == other.value
    return significand(coefficient.value) == significand(other.value)
