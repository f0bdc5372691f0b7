"""The one way in which a calculation is shown: its result is worked out from the very numbers that are printed."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from confere.checker.case import Case
from confere.checker.intervals import Impossible, Reading, evaluate, point
from confere.checker.precision import like, rounded, value_of
from confere.checker.readings import OF_AN_ANGLE, TO_AN_ANGLE
from confere.checker.results import Value
from confere.checker.unit_names import DEGREE, alike, head, in_system, systems
from confere.checker.wording import Part, joined, show
from confere.parser.dimensions import UnlikeTerms, dimension_of
from confere.parser.expressions import Call, Expression, Measured, Number, Sum, Symbol, numbers, rewritten, walk
from confere.parser.units import ONE, PURE, Dimension, Unit
from confere.parser.words import Words

_FIGURES = range(3, 16)


@dataclass(frozen=True, slots=True)
class Recomputation:
    """Building one raises `Impossible` if its numbers have no value.

    An operand with more digits than its `step` shows as many of them as the result needs.
    """

    expression: Expression
    printed: Number
    """The result takes its unit and its decimals."""
    comes_in: Unit | None = None
    """The unit that the numbers give, where it is not the result's."""

    def __post_init__(self) -> None:
        if not math.isfinite(self.value):
            raise Impossible("overflow")

    @property
    def value(self) -> float:
        return _typed(self.expression) * self._conversion

    @property
    def result(self) -> Value:
        return like(self.value, self.printed)

    @property
    def working(self) -> Words:
        return in_figures(self._as_shown())

    @property
    def outcome(self) -> Words:
        """The result, after what the calculator shows if that is in another unit."""
        result, expression = self.result, self._as_shown()
        if not self.comes_in or math.isclose(self._conversion, 1) or self._is_in_shares_throughout():
            return joined([result])
        typed, fewest = _typed(expression), max(result.decimals + round(math.log10(self._conversion)), 0)
        for decimals in range(fewest, fewest + len(_FIGURES)):
            step = Value(rounded(typed, decimals), self.comes_in.text or None, decimals)
            if rounded(step.value * self._conversion, result.decimals) == result.value:
                break
        return joined((step, result), " = ")

    def equation(self, *lead: Part) -> Words:
        return joined((*lead, self.working, self.outcome), " = ")

    @property
    def _conversion(self) -> float:
        return self.comes_in.factor / (self.printed.unit or ONE).factor if self.comes_in else 1

    def _is_in_shares_throughout(self) -> bool:
        """`20 % + 30 % = 50 %` needs no step between."""
        with suppress(Impossible):
            digits_alone = _typed(_with_units(self.expression, lambda _: None))
            return self.comes_in == ONE and math.isclose(digits_alone, self.value)
        return False

    def _as_shown(self) -> Expression:
        result = self.result
        for figures in _FIGURES:
            shown = _to_figures(self.expression, figures)
            with suppress(Impossible):
                if rounded(_typed(shown) * self._conversion, result.decimals) == result.value:
                    break
        return shown


def by_units(case: Case, expression: Expression, printed: Number) -> Recomputation | None:
    """For numbers that all carry their units. Where these do not suit one another, the operands are converted."""
    target, options = printed.unit or ONE, []
    with suppress(Impossible):
        right, units = _coherent(expression), list(alike(case, target))
        heads = {head(each.unit) for each in numbers(expression) if each.unit}
        units.sort(key=lambda unit: unit is not target and head(unit) not in heads)
        if target.per_length and dimension(expression) == target.per_length:
            units = [unit for unit in units if unit is target or unit.text.endswith("/m")]
        for restated in _restatements(case, expression, target):
            with suppress(Impossible):
                typed = _typed(restated)
                if unit := next((each for each in units if math.isclose(typed * each.factor, right)), None):
                    pairs = zip(numbers(expression), numbers(restated), strict=True)
                    changes = sum(one.unit != other.unit for one, other in pairs) + (unit is not target)
                    options.append((changes, Recomputation(restated, printed, unit)))
    return min(options, key=lambda option: option[0])[1] if options else None


def dimension(expression: Expression) -> Dimension | None:
    """By the units shown; None where unlike things are added."""
    with suppress(UnlikeTerms):
        return dimension_of(expression, lambda leaf: leaf.unit.dimension if leaf.unit else PURE)
    return None


def added_up(items: list[Number], total: Number) -> Expression:
    """The items in the total's unit, which they show only if some were in another."""
    target = total.unit
    shown = target if any(item.unit not in (None, target) for item in items) else None
    terms = (in_unit(item, target) if _are_alike(item.unit, target) else item for item in items)
    return Sum(tuple((1, replace(term, unit=None if shown and _has_a_key(shown) else shown)) for term in terms))


def with_sign(expression: Expression, value: float, like_that_of: float) -> Expression:
    """A memorial may give a magnitude, or a hogging moment's minus, where its formula has the other sign."""
    if value * like_that_of >= 0:
        return expression
    return Call("abs", (expression,)) if value < 0 else Sum(((-1, expression),))


def bare(expression: Expression) -> Expression:
    """Without the units that a calculator has no key for."""
    return _with_units(expression, lambda unit: unit if _has_a_key(unit) else None)


def in_unit(number: Number, unit: Unit | None) -> Number:
    ratio = (number.unit or ONE).factor / (unit or ONE).factor
    unit = unit if unit and unit.text else None
    return replace(number, value=number.value * ratio, step=number.step * ratio, unit=unit, other=None)


def in_figures(expression: Expression) -> Words:
    def in_degrees(node: Expression) -> Expression | None:
        if isinstance(node, Call) and node.function in OF_AN_ANGLE:
            parts = walk(node.arguments[0])
            if not any(getattr(each, "unit", None) or getattr(each, "function", "") in TO_AN_ANGLE for each in parts):
                return Call(node.function, (Measured(node.arguments[0], DEGREE),))
        return None

    return show(
        rewritten(expression, in_degrees), lambda leaf: leaf.key if isinstance(leaf, Symbol) else value_of(leaf)
    )


def _restatements(case: Case, expression: Expression, target: Unit) -> Iterator[Expression]:
    """As it stands; with one kind of operand brought to one unit; and wholly in each system of units."""
    units = [each.unit for each in numbers(expression) if each.unit and not _has_a_key(each.unit)]
    steady = [unit for unit in units if not (unit.dimension.time or unit.dimension.temperature)]
    choices = [
        {unit: common for unit in units if _are_alike(unit, common)} for common in (target, *dict.fromkeys(units))
    ]
    choices += [{unit: in_system(unit.dimension, system) for unit in steady} for system in systems(case, target)]
    for choice in ({}, *choices):
        converted: dict[Expression, Number] = {
            each: in_unit(each, unit)
            for each in numbers(expression)
            if each.unit and (unit := choice.get(each.unit)) and not math.isclose(unit.factor, each.unit.factor)
        }
        yield rewritten(expression, converted.get)


def _are_alike(unit: Unit | None, other: Unit | None) -> bool:
    return bool(unit and other and unit.dimension == other.dimension)


def _has_a_key(unit: Unit) -> bool:
    """Per cent, per mille and angles."""
    return unit.dimension == PURE and "/" not in unit.text


def _with_units(expression: Expression, kept: Callable[[Unit], Unit | None]) -> Expression:
    def change(node: Expression) -> Expression | None:
        if isinstance(node, Measured) and not kept(node.unit):
            return rewritten(node.inner, change)
        return replace(node, unit=kept(node.unit)) if isinstance(node, Number) and node.unit else None

    return rewritten(expression, change)


def _coherent(expression: Expression) -> float:
    def leaf(node: Number | Symbol) -> float:
        assert isinstance(node, Number)
        return node.coherent

    return evaluate(expression, lambda node: point(leaf(node)), Reading(with_units=True)).middle


def _typed(expression: Expression) -> float:
    return _coherent(bare(expression))


def _to_figures(expression: Expression, figures: int) -> Expression:
    def shorten(node: Expression) -> Number | None:
        if not isinstance(node, Number) or not node.value:
            return None
        least = value_of(node).decimals
        decimals = max(least, figures - 1 - math.floor(math.log10(abs(node.value)))) if node.step else least
        value = rounded(node.value, decimals)
        while decimals > least and round(value, decimals - 1) == value:
            decimals -= 1
        return replace(node, value=value, step=10.0**-decimals)

    return rewritten(expression, shorten)
