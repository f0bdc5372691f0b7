"""The unit that each operand of a calculation is in, as printed or as its source shows."""

from confere.checker.case import Case
from confere.checker.intervals import Interval, point
from confere.checker.precision import as_rounded, coherent, held, is_coefficient, nearest_shift
from confere.parser.expressions import Expression, Number, Power, Symbol, numbers, symbols, walk
from confere.parser.facts import Fact
from confere.parser.numerals import is_power_of_ten
from confere.parser.statements import Equality
from confere.parser.units import ONE, PURE, Dimension, Unit

_LARGEST_UNNAMED_COEFFICIENT = 4


class Operands:
    def __init__(self, case: Case, equality: Equality, working: Expression) -> None:
        self.units: dict[Number | Symbol, Unit] = {}
        self.unknown = 0
        self.converts = False
        """A power of ten is among the numbers, as a conversion of units would be."""
        self._case = case
        formula = equality.formula.expression if equality.formula else None
        self._literals = [number.value for number in numbers(formula)] if formula else None
        self._exponents = {
            number for node in walk(working) if isinstance(node, Power) for number in numbers(node.exponent)
        }
        leaves: list[Number | Symbol] = [*numbers(working), *symbols(working)]
        for leaf in leaves:
            if unit := self._unit_of(leaf):
                self.units[leaf] = unit
            else:
                self.converts |= isinstance(leaf, Number) and is_power_of_ten(leaf.value)
                self.unknown += 1
        if formula and formula is not working:
            # A symbol that no number stands for takes its unit with it.
            self.unknown += len(symbols(formula)) > sum(leaf in case.sources or _has_unit(leaf) for leaf in leaves)

    def _unit_of(self, leaf: Number | Symbol) -> Unit | None:
        if isinstance(leaf, Number) and leaf.unit:
            return leaf.unit
        if fact := self._case.sources.get(leaf):
            return None if fact.misfit else _as_used(fact, leaf)
        if not isinstance(leaf, Number):
            return None
        if leaf in self._exponents:
            return ONE
        if self._literals is None:
            plain = is_coefficient(leaf, self._case.notation) and (leaf.step >= 1 or leaf.value > 1) and leaf.value != 1
            return ONE if plain else None
        listed = leaf.value in self._case.notation.numbers["pure_coefficients"]
        return ONE if listed and leaf.value in self._literals else None

    def dimension(self, leaf: Number | Symbol) -> Dimension | None:
        return self.units[leaf].dimension if leaf in self.units else None

    def value(self, leaf: Number | Symbol) -> Interval:
        """In coherent units."""
        if isinstance(leaf, Symbol):
            return coherent(held(self._case.sources[leaf]), self.units[leaf])
        if self.units[leaf] is ONE and leaf not in self._case.sources:
            return point(leaf.value)
        return coherent(as_rounded(leaf).widened(0.01), self.units[leaf])


def printed_dimension(leaf: Number | Symbol) -> Dimension | None:
    return leaf.unit.dimension if isinstance(leaf, Number) and leaf.unit else None


def _has_unit(leaf: Number | Symbol) -> bool:
    return isinstance(leaf, Number) and leaf.unit is not None


def _as_used(fact: Fact, leaf: Number | Symbol) -> Unit | None:
    """The fact's unit, changed by the power of ten between its number and the operand."""
    if not fact.number.value:
        return None
    shift = nearest_shift(leaf.value, fact.number.value) if isinstance(leaf, Number) else 0
    unit = fact.unit
    if not unit:
        named = bool(fact.key) and "/" not in fact.key and fact.how != "prose"
        coefficient = named and not fact.units and abs(fact.number.value) < _LARGEST_UNNAMED_COEFFICIENT
        return ONE if coefficient and not shift else None
    if unit.dimension == PURE and shift and unit.factor == 1:
        return None
    length = unit.length_factor
    if length and shift:
        power = unit.dimension.length
        length = length * 10.0 ** (shift / power) if power and not unit.dimension.force else None
    return unit._replace(factor=unit.factor * 10.0**shift, length_factor=length)
