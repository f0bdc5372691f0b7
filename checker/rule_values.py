"""Works out a rule's formula for one choice of values."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from confere.checker.intervals import Impossible, Interval, evaluate, hull, point
from confere.checker.precision import as_rounded, coherent, held, shift_between
from confere.parser.expressions import Call, Expression, Number, Symbol, rewritten, walk
from confere.parser.facts import Fact
from confere.parser.numerals import significand
from confere.rules.model import ELEMENT, FACTOR, Rulebook


class Known(NamedTuple):
    """One value that a name may have, in coherent units, or one word of an attribute."""

    value: Interval = Interval(0, 0)
    word: str = ""
    facts: tuple[Fact, ...] = ()
    """What it was read or derived from."""
    doubtful: bool = False
    """Taken from running text or from outside the element."""
    printed: float | None = None
    """The value as written, which need not be the middle of all that it stands for."""


World = dict[str, Known]
Factors = Callable[[str], float]
"""What the printed formula multiplies a quantity by. Raises KeyError where it does not show."""


def known_from(fact: Fact, *, doubtful: bool = False) -> list[Known]:
    if fact.attribute:
        return [Known(word=fact.word, facts=(fact,), doubtful=doubtful)]
    value, size = held(fact), abs(fact.number.value)
    return [
        Known(coherent(value, unit).magnitude(), "", (fact,), doubtful or fact.how == "prose", size * unit.factor)
        for unit in fact.units
    ]


def as_printed(world: World) -> World:
    """Without the margins of rounding, so that a reviewer who redoes the sum gets the same figure."""
    return {
        name: known if known.printed is None else known._replace(value=point(known.printed))
        for name, known in world.items()
    }


def is_among(known: Known, printed: list[Number]) -> bool:
    """Whether one of the numbers is this value, in whatever unit."""
    value = known.value if known.printed is None else point(known.printed)
    return any(shift_between(_as_operand(each.value, each.step), value) is not None for each in printed)


@lru_cache(maxsize=4096)
def _as_operand(value: float, step: float) -> Interval:
    rounded = 0 < step < 1 and len(significand(value)) > 1
    return (as_rounded(Number(value, step)) if rounded else point(value)).widened(0.005)


def value_in(world: World, expression: Expression, rulebook: Rulebook, factors: Factors) -> Interval | None:
    """None where a name is unknown, a table has no such row, or the formula has no real value."""

    def leaf(node: Number | Symbol) -> Interval:
        if isinstance(node, Number):
            return point(node.coherent)
        value = _look_up(rulebook, node.key, world) if "." in node.key else world[node.key].value
        return value.scaled(1 / node.unit.factor) if node.unit else value

    try:
        return evaluate(_with_factors(expression, factors) if _has_factor(expression) else expression, leaf)
    except (KeyError, Impossible):
        return None


@lru_cache(maxsize=4096)
def _has_factor(expression: Expression) -> bool:
    return any(isinstance(node, Call) and node.function == FACTOR for node in walk(expression))


def _with_factors(expression: Expression, factors: Factors) -> Expression:
    def read_off(node: Expression) -> Number | None:
        match node:
            case Call(function, (Symbol(name),)) if function == FACTOR:
                return Number(factors(name))
        return None

    return rewritten(expression, read_off)


def _look_up(rulebook: Rulebook, name: str, world: World) -> Interval:
    """Raises KeyError where the table has no such row."""
    table_name, _, column = name.partition(".")
    table = rulebook.tables[table_name]
    index = table.columns.index(column)

    def fits(key: str, cell: str | float) -> bool:
        if isinstance(cell, float):
            return world[key].value.widened(1e-6).meets(point(cell))
        return cell == world[key].word or (key == ELEMENT and cell in rulebook.vocabulary.kinds_of(world[key].word))

    exact = table.keys[:-1] if table.interpolated else table.keys
    rows = [(keys[-1], values[index]) for keys, values in table.rows if all(map(fits, exact, keys))]
    if rows and not table.interpolated:
        return point(rows[0][1])
    sought = world[table.keys[-1]].value
    points = sorted((float(key), value) for key, value in rows) if table.interpolated else []
    found = [
        first + (second - first) * (min(max(at, low), high) - low) / (high - low)
        for (low, first), (high, second) in pairwise(points)
        if high > low and sought.meets(Interval(low, high))
        for at in sought
    ]
    if not found:
        raise KeyError(column)
    return hull(*found)
