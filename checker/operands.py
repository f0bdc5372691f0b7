"""The unit that each operand of a calculation is in, and so the unit that its numbers come out in."""

import math
from typing import NamedTuple

from confere.checker.case import Case
from confere.checker.precision import is_coefficient, nearest_shift
from confere.parser.dimensions import constant_of
from confere.parser.expressions import Call, Expression, Number, Power, Product, Sum, Symbol, numbers, symbols, walk
from confere.parser.facts import Fact
from confere.parser.numerals import is_power_of_ten, significand
from confere.parser.statements import Equality
from confere.parser.units import ONE, PURE, Dimension, Unit

_LARGEST_UNNAMED_COEFFICIENT = 4
_KEEP_UNITS = ("min", "max", "abs", "round", "floor", "ceil")


class Scale(NamedTuple):
    """A unit without a name."""

    dimension: Dimension
    factor: float


class _Mixed(Exception):
    """The terms of a sum are in different units."""


class Operands:
    def __init__(self, case: Case, equality: Equality, working: Expression) -> None:
        self.units: dict[Number | Symbol, Unit] = {}
        self.assumed = False
        """A literal of the formula is taken for a pure number, though it may hide a unit as 25 hides kN/m³."""
        self.doubtful_tens: list[float] = []
        """Powers of ten in the formula itself: each is a constant of the method, or else a change of units."""
        self._case, self._equality = case, equality
        formula = equality.formula or (equality.earlier_formula if equality in case.bindings else None)
        self._literals = numbers(formula.expression) if formula and formula.expression else None
        bindings = case.bindings.get(equality, ())
        self._symbols = {number: binding.symbol for binding in bindings for number in numbers(binding.taken)}
        self._whole = {binding.taken for binding in bindings}
        exponents = {each for node in walk(working) if isinstance(node, Power) for each in numbers(node.exponent)}
        leaves: list[Number | Symbol] = [*numbers(working), *symbols(working)]
        for leaf in leaves:
            if unit := ONE if leaf in exponents else self._unit_of(leaf):
                self.units[leaf] = unit
        self.complete = len(self.units) == len(leaves)
        if formula and formula.expression is not working:
            # A symbol that no number stands for takes its unit with it.
            named = {binding.symbol.key for binding in bindings}
            if any(symbol.key not in named for symbol in formula.symbols):
                self.units = {leaf: unit for leaf, unit in self.units.items() if getattr(leaf, "unit", None)}
                self.complete = False

    def _unit_of(self, leaf: Number | Symbol) -> Unit | None:
        if isinstance(leaf, Number) and leaf.unit:
            return leaf.unit
        if fact := self._case.sources.get(leaf):
            return None if fact.misfit else as_used(fact, leaf)
        if isinstance(leaf, Symbol):
            return None
        if leaf in self._symbols:
            return ONE if leaf in self._whole and self._is_pure(self._symbols[leaf], leaf) else None
        if self._literals is None:
            plain = is_coefficient(leaf, self._case.notation) and (leaf.step >= 1 or leaf.value > 1) and leaf.value != 1
            return ONE if plain else None
        return self._unit_of_literal(leaf, self._literals)

    def _is_pure(self, symbol: Symbol, number: Number) -> bool:
        quantities = self._case.memorial.namer.by_symbol(symbol.key, self._equality.span.passage)
        return bool(quantities) and all(each.unit == ONE and each.plausible(number.value) for each in quantities)

    def _unit_of_literal(self, number: Number, literals: list[Number]) -> Unit | None:
        twins = [each for each in literals if significand(each.value) == significand(number.value)]
        if any(each.value == number.value for each in twins):
            if is_power_of_ten(number.value) and number.value != 1:
                self.doubtful_tens.append(number.value)
            self.assumed |= number.value not in self._case.notation.numbers["pure_coefficients"]
            return ONE
        if is_power_of_ten(number.value):
            return Unit("", 1 / abs(number.value))
        return Unit("", abs(twins[0].coherent / number.value)) if twins and number.value else None

    def scale(self, node: Expression) -> Scale | None:
        """None where it is unknown, or where the terms of a sum disagree."""
        try:
            return self._scale(node)
        except _Mixed:
            return None

    def _scale(self, node: Expression) -> Scale | None:
        match node:
            case Number() | Symbol():
                unit = ONE if isinstance(node, Symbol) and not symbols(node) else self.units.get(node)
                return Scale(unit.dimension, unit.factor) if unit else None
            case Sum(terms):
                return self._common([term for _, term in terms])
            case Product(factors):
                return self._product([(power, self._scale(part)) for power, part in factors])
            case Power(base, exponent):
                inner, raised = self._scale(base), constant_of(exponent)
                return self._product([(raised, inner)]) if raised is not None else None
            case Call("sqrt", (argument, *_)):
                return self._product([(0.5, self._scale(argument))])
            case Call(function, arguments):
                return self._common(list(arguments)) if function in _KEEP_UNITS else Scale(PURE, 1)
        return None

    def _common(self, terms: list[Expression]) -> Scale | None:
        known = [scale for term in terms if (scale := self._scale(term))]
        if any(
            each.dimension != known[0].dimension or not math.isclose(each.factor, known[0].factor) for each in known
        ):
            raise _Mixed
        return known[0] if known else None

    @staticmethod
    def _product(parts: list[tuple[float, Scale | None]]) -> Scale | None:
        total = Scale(PURE, 1)
        for power, part in parts:
            if part is None or abs(power * math.log10(part.factor)) > 30:
                return None
            total = Scale(total.dimension.times(part.dimension, power), total.factor * part.factor**power)
        return total if 1e-60 < total.factor < 1e60 else None


def as_used(fact: Fact, leaf: Number | Symbol) -> Unit | None:
    """The fact's unit, changed by the power of ten between its number and the operand."""
    if not fact.number.value:
        return None
    shift = nearest_shift(leaf.value, fact.number.value) if isinstance(leaf, Number) else 0
    unit = fact.unit
    if not unit:
        named = bool(fact.key) and "/" not in fact.key and fact.how != "prose"
        coefficient = named and not fact.units and abs(fact.number.value) < _LARGEST_UNNAMED_COEFFICIENT
        return ONE if coefficient and not shift else None
    length = unit.length_factor
    if length and shift:
        power = unit.dimension.length
        length = length * 10.0 ** (shift / power) if power and not unit.dimension.force else None
    return unit._replace(factor=unit.factor * 10.0**shift, length_factor=length)


def is_real(unit: Unit, case: Case) -> bool:
    """Whether anyone works in a unit of this size: 16,6 cm may be used as 0,166 or 166, but not as 1,66."""
    scales, (force, length, *_) = case.notation.numbers, unit.dimension
    if unit.dimension == PURE:
        sizes = list(scales["share_scales"])
    else:
        sizes = [
            strength**force * size**power
            for strength in scales["force_scales"]
            for size in scales["length_scales"]
            for power in ((length, length + 1) if unit.per_length else (length,))
        ]
    return bool(unit.dimension.time or unit.dimension.temperature) or any(
        math.isclose(unit.factor, each) for each in sizes
    )
