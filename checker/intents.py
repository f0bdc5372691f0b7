"""What an author's numbers were meant to say: how they are read, and the unit that they come out in."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from confere.checker.case import Case
from confere.checker.intervals import Impossible, point
from confere.checker.links import Links, opening_numbers
from confere.checker.operands import Operands, is_real
from confere.checker.precision import as_result, nearest_shift
from confere.checker.readings import each_sign, in_radians, long_division, natural_log, other_numbers, plain_angles
from confere.checker.recomputation import (
    Recomputation,
    bare,
    by_units,
    dimension,
    in_unit,
    with_sign,
)
from confere.checker.unit_names import alike, mixed
from confere.parser.expressions import (
    Expression,
    Number,
    Product,
    Sum,
    Symbol,
    numbers,
    rewritten,
)
from confere.parser.facts import Fact
from confere.parser.numerals import is_power_of_ten
from confere.parser.statements import Equality
from confere.parser.units import ONE, PURE, Unit

_A_SLIP = 6.5
"""Within this factor of the printed result, the numbers are taken just as they stand."""
_A_GUESS = 1.5
"""A unit or a reading that nothing states must bring them this near."""
_A_GUESS_AT_A_SUM = 1.2
"""A sum has less reason to change its unit on the way."""
_ROUNDING = 1.05


def as_meant(
    case: Case, ways: Sequence[Expression], printed: Number, equality: Equality | None = None, *, holds: bool = False
) -> Recomputation:
    """`ways` are forms of one calculation, the literal one first. `holds` says that it is known to give `printed`,
    under some reading. Raises `Impossible`."""

    def distance(each: Recomputation) -> float:
        return round(_factor_between(each.value, printed.value), 9)

    signs = list(each_sign(ways[0]))
    stated = [each for way in signs for each in _stated(case, way, printed, equality, holds)]
    first = min(stated, key=distance) if stated else Recomputation(bare(signs[0]), printed)
    if len(ways) == 1 and distance(first) < (_ROUNDING if holds else _A_SLIP):
        return first
    readings = (each for way in (*signs, *ways[1:]) for each in _readings(way, printed, holds, len(ways) == 1))
    guessed = (each for way in readings for each in _guessed(case, way, printed, equality, holds))
    reach = _A_GUESS_AT_A_SUM if isinstance(ways[0], Sum) and len(ways) == 1 else _A_GUESS
    return min((first, *(each for each in guessed if distance(each) < reach)), key=distance)


def reworked(case: Case, equality: Equality, corrected: Mapping[Number, float]) -> tuple[float, Recomputation | None]:
    """The result once operands are corrected, and how to show it, if real units lead there. Raises `Impossible`."""
    result, chain = equality.results[0] if equality.results else Number(0, 1), _whole_chain(equality)
    holds = bool(equality.results) and not any(slip.kind == "arithmetic" for slip in case.blamed.get(equality, ()))
    changes = {number.span: (number.value, value) for number, value in corrected.items() if number.span}

    def correct(node: Expression) -> Number | None:
        """The node may be an operand in another unit, or read another way."""
        if not isinstance(node, Number) or not node.span or node.span not in changes:
            return None
        wrong, right = changes[node.span]
        return replace(node, value=node.value * right / wrong if wrong else right, other=None)

    # Only the operand was misprinted, if the right one gives the printed result.
    for each in _stated(case, rewritten(next(each_sign(chain)), correct), result, None, holds=True):
        if as_result(result).meets(point(each.value)):
            return each.value, each
    if not all(number.value for number in corrected):
        # A zero shows nothing of the units that the rest is in.
        after = as_meant(case, [rewritten(chain, correct)], result, equality)
        return after.value, after
    before = as_meant(case, [chain], result, equality, holds=holds)
    after = replace(before, expression=rewritten(before.expression, correct))
    if any(map(_has_a_dimension, numbers(after.expression))):
        # Unlike units may have done no harm before, as in the side of a `min` that did not govern.
        after = by_units(case, after.expression, after.printed) or after
    if holds and before.value * after.value > 0:
        after = replace(after, expression=with_sign(after.expression, after.value, result.value))
    # Units that nobody states may explain a power of ten. It is then kept, but there is no working to show for it.
    shift = nearest_shift(before.value, result.value) if holds and not _units_are_known(case, equality, chain) else 0
    return after.value * 10.0**shift, None if shift else after


def substituted(formula: Expression, facts: Mapping[str, Fact]) -> list[Expression]:
    """A formula with its facts as printed, and in each quantity's usual unit, which empirical formulas expect."""

    def with_values(usual: bool) -> Expression:
        def value(node: Expression) -> Number | None:
            if not isinstance(node, Symbol) or node.key not in facts:
                return None
            fact = facts[node.key]
            number = replace(fact.number, unit=fact.unit or next(iter(fact.units), None), other=None)
            return (
                in_unit(number, fact.quantity.unit) if usual and fact.quantity and _has_a_dimension(number) else number
            )

        return rewritten(formula, value)

    return [with_values(usual=False), with_values(usual=True)]


def guessed_unit(case: Case, value: float, other: Number) -> Unit | None:
    """The unit of a number that is printed with none, and said to equal `other`."""
    units = alike(case, other.unit) if other.unit else ()
    return next((each for each in units if _factor_between(value * each.factor, other.coherent) < _A_GUESS), None)


def _units_are_known(case: Case, equality: Equality, way: Expression) -> bool:
    operands, result = Operands(case, equality, way), equality.results[0]
    printed = _fits(way, result) and any(map(_has_a_dimension, numbers(way)))
    traced = operands.complete and not operands.assumed and _by_sources(case, way, result, equality) is not None
    return printed or traced


def _factor_between(one: float, other: float) -> float:
    low, high = sorted((abs(one), abs(other)))
    return high / low if low else math.inf if high else 1


def _stated(
    case: Case, way: Expression, printed: Number, equality: Equality | None, holds: bool
) -> list[Recomputation]:
    """By the units that the operands print or take from their sources, and bare unless those leave no doubt."""
    way = plain_angles(way)
    found = by_units(case, way, printed) if _fits(way, printed) else None
    converts = any(is_power_of_ten(each.value) and each.value > 1 and not each.unit for each in numbers(way))
    if found and any(map(_has_a_dimension, numbers(way))) and not (holds or converts):
        return [found]
    plain = sourced = None
    with suppress(Impossible):
        sourced = _by_sources(case, way, printed, equality) if equality else None
        plain = Recomputation(bare(way), printed)
    if sourced and plain and not (holds or converts or _factor_between(plain.value, printed.value) < _A_GUESS):
        return [sourced]
    return [each for each in (found, plain, sourced) if each]


def _fits(way: Expression, printed: Number) -> bool:
    """Whether the units that it prints give the result's dimension."""
    target, found = printed.unit or ONE, dimension(way)
    return found is not None and found in (target.dimension, target.per_length)


def _by_sources(case: Case, way: Expression, printed: Number, equality: Equality) -> Recomputation | None:
    operands, target = Operands(case, equality, way), printed.unit
    operands.units |= {each: ONE for each in numbers(way) if each.unit and not _has_a_dimension(each)}
    scale = operands.scale(way)
    if not (scale and target and scale.dimension in (target.dimension, target.per_length)):
        return None
    for leaf in numbers(way):
        fact, used = case.sources.get(leaf), operands.units.get(leaf)
        if fact and fact.unit and used and used != fact.unit and not leaf.unit:
            near = _factor_between(leaf.value * used.factor, fact.number.value * fact.unit.factor) < _A_GUESS
            if not (near and is_real(used, case)):
                return None
    unit = next((each for each in alike(case, target) if math.isclose(each.factor, scale.factor)), None)
    if unit and not any(each.dimension == PURE and each.text and each.factor < 1 for each in operands.units.values()):
        return Recomputation(bare(way), printed, unit)

    def measured(node: Expression) -> Number | None:
        if not isinstance(node, Number) or node.unit or node not in operands.units:
            return None
        used = operands.units[node]
        return in_unit(replace(node, unit=used), case.notation.units.parse(used.text))

    return by_units(case, rewritten(way, measured), printed) if operands.complete else None


def _guessed(
    case: Case, way: Expression, printed: Number, equality: Equality | None, holds: bool
) -> Iterator[Recomputation]:
    stated, fact = _stated(case, way, printed, equality, holds), case.stated_by(equality)
    yield from stated
    if not holds and stated and stated[-1].comes_in:
        return  # The operands' units are known.
    unit = printed.unit or (equality.unit if equality else None) or (fact.unit if fact else None)
    if unit and not printed.unit:
        printed = replace(printed, unit=unit)
        yield from _stated(case, way, printed, equality, holds)
    long = isinstance(way, Product) and (len(numbers(way)) > 3 or any(power < 0 for power, _ in way.factors))
    for each in (*alike(case, unit, printed_only=not holds), *(mixed(case, unit) if long else ())) if unit else ():
        with suppress(Impossible):
            yield Recomputation(bare(plain_angles(way)), printed, each)


def _readings(way: Expression, printed: Number, holds: bool, as_typed: bool) -> Iterator[Expression]:
    """All that `Links` lets a right calculation mean."""
    for each, _ in other_numbers(way, Number(0)):
        yield each
        yield from [long_division(each)] if as_typed else []
        yield from (in_radians(each), natural_log(each)) if holds else ()
    if not _fits(way, printed):
        yield rewritten(
            way, lambda node: in_unit(node, None) if isinstance(node, Number) and _has_a_dimension(node) else None
        )


def _has_a_dimension(number: Number) -> bool:
    return number.unit is not None and number.unit.dimension != PURE


def _whole_chain(equality: Equality) -> Expression:
    """The substitution, with what a chain such as `2·3 = 6 + 4 = 10` goes on to do with it."""
    whole, *steps = (member.expression for member in equality.working if member.is_numeric and member.expression)
    for step in steps:
        with suppress(Impossible):
            value = point(Links.exact(whole).middle)
            if Links.exact(step).widened(_ROUNDING - 1).meets(value):
                continue
            for number in opening_numbers(step):
                if as_result(number).meets(value):
                    so_far: dict[Expression, Expression] = {number: whole}
                    whole = rewritten(step, so_far.get)
    return whole
