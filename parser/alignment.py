"""Lays a formula beside its substitution, to tell which number each symbol took."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from confere.parser.expressions import PI, Call, Expression, Measured, Number, Power, Sum, Symbol, factors
from confere.parser.numerals import is_power_of_ten, significand

Factors = list[Expression]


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
    loose_formula: list[Expression] = field(default_factory=list)
    loose_numbers: list[Expression] = field(default_factory=list)
    """Parts of each side that found no partner."""

    @property
    def complete(self) -> bool:
        return not self.loose_formula and not self.loose_numbers


def align(formula: Expression, substitution: Expression) -> Alignment:
    alignment = Alignment()
    _pair(formula, substitution, alignment)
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
    sides = [
        _without_shared_coefficients(
            [_bare(part) for power, part in factors(formula) if power == wanted],
            [_bare(part) for power, part in factors(taken) if power == wanted],
        )
        for wanted in (1, -1)
    ]
    balanced = all(len(ours) == len(theirs) for ours, theirs in sides)
    for ours, theirs in sides:
        if len(ours) == len(theirs) and (balanced or len(ours) > 1):
            for one, other in _matched_by_shape(ours, theirs):
                _pair(one, other, into)
        else:
            into.loose_formula += ours
            into.loose_numbers += theirs


def _without_shared_coefficients(ours: Factors, theirs: Factors) -> tuple[Factors, Factors]:
    """Strike out what both sides print alike, then powers of ten that only convert units."""
    for coefficient in [part for part in ours if isinstance(part, Number) or _is_pi(part)]:
        twin = next((part for part in theirs if _same_coefficient(coefficient, part)), None)
        if twin:
            ours.remove(coefficient)
            theirs.remove(twin)
    for longer, shorter in ((ours, theirs), (theirs, ours)):
        tens = [part for part in longer if isinstance(part, Number) and is_power_of_ten(part.value) and not part.unit]
        # With more tens than are spare, one is a value, such as a strip's width, and there is no telling which.
        if len(tens) <= len(longer) - len(shorter):
            longer[:] = [part for part in longer if part not in tens]
    return ours, theirs


def _matched_by_shape(ours: Factors, theirs: Factors) -> list[tuple[Expression, Expression]]:
    """In order, except that a lone power or sum on each side go together wherever they stand."""
    pairs = []
    for shape in (Power, Sum, Call):
        mine, others = ([part for part in side if isinstance(part, shape)] for side in (ours, theirs))
        if len(mine) == len(others) == 1:
            pairs.append((mine[0], others[0]))
    paired = {id(part) for pair in pairs for part in pair}
    rest = ([part for part in side if id(part) not in paired] for side in (ours, theirs))
    return [*pairs, *zip(*rest, strict=True)]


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
