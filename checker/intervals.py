"""Interval arithmetic over formulas. The result encloses every value that the operands allow."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from confere.parser.expressions import PI, Call, Expression, Measured, Number, Power, Product, Sum, Symbol
from confere.parser.limits import MAX_EXPONENT

_FLOAT_NOISE = 1e-9
_TO_WHOLE: dict[str, Callable[[float], int]] = {
    "floor": lambda value: math.floor(value + _FLOAT_NOISE),
    "ceil": lambda value: math.ceil(value - _FLOAT_NOISE),
    "round": lambda value: math.floor(value + 0.5),
}


class Interval(NamedTuple):
    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def scaled(self, factor: float) -> "Interval":
        if factor == 1:
            return self
        low, high = self.low * factor, self.high * factor
        return Interval(low, high) if low <= high else Interval(high, low)

    def widened(self, share: float) -> "Interval":
        return Interval(self.low - abs(self.low) * share, self.high + abs(self.high) * share)

    def magnitude(self) -> "Interval":
        if self.low >= 0:
            return self
        return Interval(0 if self.low <= 0 <= self.high else min(map(abs, self)), max(map(abs, self)))

    def gap(self, other: "Interval") -> float:
        """How far apart the two are; 0 if they meet."""
        apart = self.low - other.high if self.low > other.high else other.low - self.high
        return apart if apart > 0 and apart > _FLOAT_NOISE * max(abs(self.high), abs(other.high)) else 0

    def meets(self, other: "Interval") -> bool:
        return not self.gap(other)


def point(value: float) -> Interval:
    return Interval(value, value)


def hull(*values: float) -> Interval:
    return Interval(min(values), max(values))


class Impossible(Exception):
    """The formula has no value. `reason` is `zero` (a division), `domain` (a root or logarithm) or `overflow`."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


Leaves = Callable[[Number | Symbol], Interval]


@dataclass(frozen=True, slots=True)
class Reading:
    """One way to understand what was typed."""

    radians: bool = False
    rough_pi: bool = False
    with_units: bool = False
    """A unit after a bracket converts it."""


PLAIN = Reading()
_ONE = point(1)
_ROUGH_PI = Interval(3.14, 3.1416)


def evaluate(expression: Expression, leaves: Leaves, reading: Reading = PLAIN) -> Interval:
    """Raises `Impossible`."""
    try:
        result = _evaluate(expression, leaves, reading)
    except OverflowError:
        raise Impossible("overflow") from None
    if not (math.isfinite(result.low) and math.isfinite(result.high)):
        raise Impossible("overflow")
    return result


def _evaluate(node: Expression, leaves: Leaves, reading: Reading) -> Interval:
    if isinstance(node, Number):
        return leaves(node)
    match node:
        case Symbol():
            return leaves(node) if node.key != PI else _ROUGH_PI if reading.rough_pi else point(math.pi)
        case Product():
            total = _ONE
            for power, factor in node.factors:
                value = _evaluate(factor, leaves, reading)
                value = _inverse(value) if power < 0 else value
                total = value if total is _ONE else _times(total, value)
            return total
        case Sum(terms):
            low = high = 0.0
            for sign, term in terms:
                value = _evaluate(term, leaves, reading)
                value = value.scaled(sign) if sign else Interval(-value.magnitude().high, value.magnitude().high)
                low, high = low + value.low, high + value.high
            return Interval(low, high)
        case Power(base, exponent):
            return _power(_evaluate(base, leaves, reading), _evaluate(exponent, leaves, reading))
        case Measured(inner, unit):
            return _evaluate(inner, leaves, reading).scaled(unit.factor if reading.with_units else 1)
        case Call(function, arguments):
            return _call(function, [_evaluate(argument, leaves, reading) for argument in arguments], reading)


def _times(one: Interval, other: Interval) -> Interval:
    if one.low >= 0 and other.low >= 0:
        return Interval(one.low * other.low, one.high * other.high)
    return hull(one.low * other.low, one.low * other.high, one.high * other.low, one.high * other.high)


def _inverse(value: Interval) -> Interval:
    if value.low <= 0 <= value.high:
        raise Impossible("zero")
    return Interval(1 / value.high, 1 / value.low)


def _power(base: Interval, exponent: Interval) -> Interval:
    if not exponent.magnitude().high <= MAX_EXPONENT:
        raise Impossible("overflow")
    if exponent.high < 0:
        return _inverse(_power(base, exponent.scaled(-1)))
    if exponent.low == exponent.high and exponent.low % 1 == 0:
        base = base.magnitude() if exponent.low % 2 == 0 else base
    elif base.high < 0:
        raise Impossible("domain")
    elif exponent.low < 0 and base.low <= 0:
        raise Impossible("zero")
    else:
        base = Interval(max(base.low, 0), base.high)
    return hull(*(math.pow(value, raised) for value in base for raised in exponent))


def _call(function: str, arguments: list[Interval], reading: Reading) -> Interval:
    value = arguments[0]
    degree = 1 if reading.radians else math.pi / 180
    if function in ("min", "max"):
        pick = min if function == "min" else max
        return Interval(pick(each.low for each in arguments), pick(each.high for each in arguments))
    if function in ("sin", "cos", "tan", "cot"):
        return _trigonometric(function, value.scaled(degree))
    if function == "abs":
        return value.magnitude()
    if function in _TO_WHOLE:
        return hull(*map(_TO_WHOLE[function], value))
    if function == "sqrt":
        return _power(value, point(0.5))
    if function == "exp":
        return hull(*map(math.exp, value))
    if function in ("ln", "log"):
        if value.low <= 0:
            raise Impossible("domain")
        return hull(*map(math.log if function == "ln" else math.log10, value))
    if function != "atan":
        if value.magnitude().low > 1:
            raise Impossible("domain")
        value = Interval(max(value.low, -1), min(value.high, 1))
    return hull(*map({"asin": math.asin, "acos": math.acos, "atan": math.atan}[function], value)).scaled(1 / degree)


def _trigonometric(function: str, angle: Interval) -> Interval:
    if not angle.magnitude().high < 1e6:
        raise Impossible("overflow")
    # The extremes lie at the ends or at a right angle between them.
    first = math.ceil(angle.low / (math.pi / 2))
    turning = [turn * math.pi / 2 for turn in range(first, first + 4) if turn * math.pi / 2 <= angle.high]
    sine, cosine = (hull(*(round(wave(each), 15) for each in (*angle, *turning))) for wave in (math.sin, math.cos))
    if function in ("sin", "cos"):
        return sine if function == "sin" else cosine
    return _times(sine, _inverse(cosine)) if function == "tan" else _times(cosine, _inverse(sine))
