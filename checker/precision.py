"""What a printed number stands for, and when two of them say the same."""

import math
from functools import lru_cache

from confere.checker.intervals import Interval, hull, point
from confere.checker.results import Severity, Value
from confere.parser.expressions import Number
from confere.parser.facts import Fact
from confere.parser.numerals import significand
from confere.parser.units import Unit
from confere.parser.vocabulary import Notation

_JUST_UNDER = 1 - 1e-6
_REMEMBERED = 20_000
NEGLIGIBLE = 0.001
SMALL = 0.01


def last_place(number: Number) -> float:
    """The last place that counts: 28600 was rounded to hundreds, and 5,90 may be 5,9 with a zero added."""
    step = number.step
    if not step:
        return 0
    digits = round(abs(number.value) / step)
    if step < 1 and digits >= 100 and digits % 10 == 0:
        digits, step = digits // 10, step * 10
    while digits >= 1000 and digits % 10 == 0:
        digits, step = digits // 10, step * 10
    return step


def as_result(number: Number) -> Interval:
    """Every value that is rounded, cut off or raised to the printed one."""
    reach = max(number.step * _JUST_UNDER, last_place(number) * (0.5 if number.step < 1 else _JUST_UNDER))
    return Interval(number.value - reach, number.value + reach)


def as_rounded(number: Number) -> Interval:
    """Every value that is rounded or cut off to the printed one."""
    return _rounded_from(number.value, number.step)


@lru_cache(maxsize=_REMEMBERED)
def _rounded_from(value: float, step: float) -> Interval:
    last = last_place(Number(value, step))
    reach = max(step * _JUST_UNDER, last / 2) if step < 1 else last * _JUST_UNDER
    return Interval(abs(value) - last / 2, abs(value) + reach).scaled(math.copysign(1, value))


def is_short(number: Number) -> bool:
    """Of so few digits that it is more likely a choice or a coefficient than something rounded."""
    return len(significand(number.value)) <= 2


def is_coefficient(number: Number, notation: Notation) -> bool:
    """One of the customary pure numbers, printed as such: 1,5 may be, but 1,50 is a measurement."""
    padded = number.step < 1 and round(abs(number.value) / number.step) % 10 == 0 if number.step else False
    return number.value in notation.numbers["pure_coefficients"] and not number.unit and not padded


def held(fact: Fact) -> Interval:
    """What a fact's number stands for, in its printed unit."""
    exact = fact.how not in ("computed", "tabulated", "used") and is_short(fact.number)
    whole = fact.how != "computed" and is_short(fact.number) and fact.number.value % 1 == 0
    return point(fact.number.value) if exact or whole or not fact.number.value else as_rounded(fact.number)


def coherent(value: Interval, unit: Unit | None) -> Interval:
    if not unit or unit.slack == 1:
        return value.scaled(unit.factor) if unit else value
    return hull(*value.scaled(unit.factor), *value.scaled(unit.factor * unit.slack))


@lru_cache(maxsize=_REMEMBERED)
def shift_between(value: Interval, other: Interval) -> int | None:
    """The power of ten that brings the size of `value` to that of `other`, if any does."""
    value, other = value.magnitude(), other.magnitude()
    if value.meets(other):
        return 0
    shift = nearest_shift(value.middle, other.middle)
    return shift if shift and value.scaled(10.0**shift).meets(other) else None


def nearest_shift(value: float, other: float) -> int:
    if not value or not other:
        return 0
    return max(min(round(math.log10(abs(other)) - math.log10(abs(value))), 15), -15)


def repeats(used: Number, fact: Fact) -> bool:
    """Whether a number is a fact's value, in whatever unit and rounded or not."""
    if not used.value or not fact.number.value:
        return used.value == fact.number.value
    printed = fact.equality.results if fact.equality and fact.how == "computed" else []
    if any(significand(used.value) == significand(each.value) for each in (fact.number, *printed)):
        return True
    known = held(fact)
    if fact.unit and fact.unit.slack != 1:
        known = hull(*known, *known.scaled(fact.unit.slack))
    if len(significand(used.value)) >= len(significand(fact.number.value)):
        return shift_between(point(used.value), known) is not None
    allowed = as_rounded(used) if len(significand(used.value)) > 1 else _half_step(used)
    return shift_between(allowed, point(fact.number.value)) is not None


def _half_step(number: Number) -> Interval:
    return Interval(number.value - number.step * 0.499, number.value + number.step * 0.499)


def severity_of_gap(printed: Interval, right: Interval) -> Severity:
    share = printed.gap(right) / (right.magnitude().high or 1)
    return "note" if share < NEGLIGIBLE else "warning" if share < SMALL else "error"


def value_of(number: Number, unit: Unit | None = None) -> Value:
    unit = number.unit or unit
    places = round(-math.log10(abs(number.step))) if number.step else _places(number.value)
    return Value(number.value, unit.text or None if unit else None, max(places, 0))


def _places(value: float) -> int:
    return len(significand(value)) - 1 - int(f"{value:.8e}".partition("e")[2]) if math.isfinite(value) else 0


def like(value: float, number: Number, unit: Unit | None = None) -> Value:
    """A value to set beside a printed number: in its unit, with its decimals, and to three figures at least."""
    printed = value_of(number, unit)
    needed = 2 - math.floor(math.log10(abs(value))) if value else 0
    decimals = min(max(printed.decimals, needed), 14)
    while decimals > printed.decimals and round(value, decimals - 1) == round(value, decimals):
        decimals -= 1
    return Value(rounded(value, decimals), printed.unit, decimals)


def rounded(value: float, decimals: int) -> float:
    """Halves round up, as on a calculator."""
    return round(value + math.copysign(min(abs(value) * 1e-12, 1e-4 / 10**decimals), value), decimals)
