"""Whether one link of a chain holds: `numbers = result`, under every reading that its author may have meant."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from confere.checker.case import Case
from confere.checker.intervals import PLAIN, Impossible, Interval, Reading, evaluate, hull, point
from confere.checker.precision import as_result, as_rounded, coherent, is_short, shift_between
from confere.checker.readings import OF_AN_ANGLE, TO_AN_ANGLE, long_division, natural_log, other_numbers
from confere.parser.expressions import Call, Expression, Number, Power, Product, Sum, Symbol, numbers, walk
from confere.parser.numerals import significand
from confere.parser.passages import Scope
from confere.parser.units import PURE

_WIDEST_SHIFT = 12


class Links:
    def __init__(self, case: Case) -> None:
        self._computed: dict[Scope, set[str]] = defaultdict(set)
        self._declared: dict[Scope, set[str]] = defaultdict(set)
        for fact in case.facts.facts:
            # A declared fcd or tabulated coefficient is as rounded as a computed one.
            derived = fact.how == "computed" or (fact.quantity and case.rulebook.derivations(fact.quantity.name))
            if fact.how != "used" and not fact.attribute and (derived or fact.how == "declared"):
                (self._computed if derived else self._declared)[fact.span.scope.owner].add(
                    significand(fact.number.value)
                )
        self._coefficients = case.notation.numbers["pure_coefficients"]

    @staticmethod
    def exact(expression: Expression) -> Interval:
        """The value of the numbers just as they are printed. Raises `Impossible`."""
        return evaluate(expression, lambda leaf: point(_bare_value(leaf)))

    def loose(self, expression: Expression, reading: Reading = PLAIN, *, all_rounded: bool = False) -> Interval:
        """The same, allowing for operands that are themselves rounded. Raises `Impossible`."""
        exponents = {
            number for node in walk(expression) if isinstance(node, Power) for number in numbers(node.exponent)
        }

        def leaf(node: Number | Symbol) -> Interval:
            assert isinstance(node, Number)
            rounded = node.value and node not in exponents and self._is_rounded(node, all_rounded)
            value = as_rounded(node) if rounded else point(node.value)
            return coherent(value, node.unit) if reading.with_units or _is_share(node) else value

        return evaluate(expression, leaf, replace(reading, rough_pi=True))

    def _is_rounded(self, number: Number, all_rounded: bool) -> bool:
        if number.value in self._coefficients or not number.span:
            return False
        digits, scopes = significand(number.value), list(number.span.scope.lineage())
        if any(digits in self._computed.get(scope, ()) for scope in scopes) and (len(digits) > 1 or number.value < 0.1):
            return True
        if all_rounded and (number.step < 1 or not is_short(number)):
            return True
        return not is_short(number) and not any(digits in self._declared.get(scope, ()) for scope in scopes)

    def shift(self, left: Expression, right: Expression, *, roughly: bool = False) -> int | None:
        """The power of ten by which `left` comes to `right`; None if it does not."""
        best = None
        for value, target in self._readings(left, right):
            found = shift_between(value, target.widened(0.05) if roughly else target)
            if found == 0:
                return self._bare_shift(left, right)
            if best is None and found and abs(found) <= _WIDEST_SHIFT and _may_convert(left, right):
                best = found
        return best and self._bare_shift(left, right, otherwise=best)

    def _bare_shift(self, left: Expression, right: Expression, otherwise: int = 0) -> int:
        """Printed units may have made the link hold; the shift is that of the numbers without them."""
        if not any(number.unit for number in (*numbers(left), *numbers(right))):
            return otherwise
        try:
            bare = [evaluate(side, lambda leaf: point(getattr(leaf, "value", 0))) for side in (left, right)]
        except Impossible:
            return otherwise
        shift = shift_between(bare[0].widened(0.3), bare[1])
        return otherwise if shift is None else shift

    def _readings(self, left: Expression, right: Expression) -> Iterator[tuple[Interval, Interval]]:
        nodes = list(walk(left))
        functions = {node.function for node in nodes if isinstance(node, Call)}
        readings: list[tuple[Reading, Callable[[Expression], Expression] | None]] = [(PLAIN, None)]
        if any(getattr(node, "unit", None) for node in (*nodes, *walk(right))):
            readings.append((Reading(with_units=True), None))
        if functions & {*OF_AN_ANGLE, *TO_AN_ANGLE}:
            readings.append((Reading(radians=True), None))
        if "log" in functions:
            readings.append((PLAIN, natural_log))
        if any(isinstance(node, Product) and _divides_then_multiplies(node) for node in nodes):
            readings.append((PLAIN, long_division))
        for sides in other_numbers(left, right):
            for reading, respelt in readings:
                one, other = map(respelt, sides) if respelt else sides
                try:
                    target = self._target(other, reading)
                    yield self.loose(one, reading), target
                    if isinstance(other, Number) and _is_share(other):
                        yield self.loose(one, reading), as_result(other)
                except Impossible:
                    continue

    def _target(self, right: Expression, reading: Reading) -> Interval:
        if not isinstance(right, Number):
            return self.loose(right, reading, all_rounded=True)
        value = as_result(right)
        if reading.with_units and right.unit and right.unit.slack != 1:
            value = hull(*value, *value.scaled(1 / right.unit.slack))
        return coherent(value, right.unit) if reading.with_units or _is_share(right) else value


def opening_numbers(expression: Expression | None) -> list[Number]:
    """The number that a sum or a product begins with, if it does."""
    match expression:
        case Sum(parts) | Product(parts):
            return [parts[0][1]] if isinstance(parts[0][1], Number) else opening_numbers(parts[0][1])
    return []


def _bare_value(leaf: Number | Symbol) -> float:
    assert isinstance(leaf, Number)
    return leaf.coherent if _is_share(leaf) else leaf.value


def _is_share(number: Number) -> bool:
    return bool(number.unit and number.unit.dimension == PURE and number.unit.factor < 1)


def _may_convert(left: Expression, right: Expression) -> bool:
    """A plain sum has no reason to change its unit on the way."""
    if isinstance(left, Sum) and all(isinstance(term, Number) for _, term in left.terms):
        return isinstance(right, Number) and _is_share(right)
    return True


def _divides_then_multiplies(product: Product) -> bool:
    powers = [power for power, _ in product.factors]
    return -1 in powers and 1 in powers[powers.index(-1) :]
