"""The tree of a formula. Memorials and rules share it, so one evaluator and one printer serve both."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from confere.parser.passages import Span
from confere.parser.units import Unit


@dataclass(frozen=True, slots=True, eq=False)
class Number:
    value: float
    step: float = 0
    """One unit in the last printed place; 0 for an exact number."""
    unit: Unit | None = None
    span: Span | None = None
    other: float | None = None
    """A second way to read the printed digits."""

    @property
    def coherent(self) -> float:
        return self.value * self.unit.factor if self.unit else self.value


@dataclass(frozen=True, slots=True, eq=False)
class Symbol:
    key: str
    """The spelling without its markup: `fctm` for f_{ct,m}."""
    span: Span | None = None
    unit: Unit | None = None
    """In a rule, the unit that the value is to be taken in."""


@dataclass(frozen=True, slots=True, eq=False)
class Sum:
    terms: tuple[tuple[int, "Expression"], ...]
    """Each with its sign: 1, -1, or 0 for ±."""


@dataclass(frozen=True, slots=True, eq=False)
class Product:
    factors: tuple[tuple[int, "Expression"], ...]
    """Each with 1 if it multiplies, -1 if it divides."""


@dataclass(frozen=True, slots=True, eq=False)
class Power:
    base: "Expression"
    exponent: "Expression"


@dataclass(frozen=True, slots=True, eq=False)
class Call:
    function: str
    arguments: tuple["Expression", ...]


@dataclass(frozen=True, slots=True, eq=False)
class Measured:
    """A bracket or a power followed by a unit."""

    inner: "Expression"
    unit: Unit


Expression = Number | Symbol | Sum | Product | Power | Call | Measured

PI = "π"
_LEAVES = (Number, Symbol)


def children(expression: Expression) -> Sequence[Expression]:
    if isinstance(expression, Product):
        return [part for _, part in expression.factors]
    if isinstance(expression, Sum):
        return [part for _, part in expression.terms]
    if isinstance(expression, Power):
        return expression.base, expression.exponent
    if isinstance(expression, Call):
        return expression.arguments
    return (expression.inner,) if isinstance(expression, Measured) else ()


def walk(expression: Expression) -> list[Expression]:
    """Every node, from left to right."""
    nodes, pending = [], [expression]
    while pending:
        node = pending.pop()
        nodes.append(node)
        if type(node) not in _LEAVES:
            pending += reversed(children(node))
    return nodes


def rewritten(expression: Expression, change: Callable[[Expression], Expression | None]) -> Expression:
    """The tree with each node that `change` answers for replaced by that answer."""
    if changed := change(expression):
        return changed
    match expression:
        case Sum(parts) | Product(parts):
            return type(expression)(tuple((sign, rewritten(part, change)) for sign, part in parts))
        case Power(base, exponent):
            return Power(rewritten(base, change), rewritten(exponent, change))
        case Call(function, arguments):
            return Call(function, tuple(rewritten(each, change) for each in arguments))
        case Measured(inner, unit):
            return Measured(rewritten(inner, change), unit)
    return expression


def symbols(expression: Expression) -> list[Symbol]:
    return [node for node in walk(expression) if type(node) is Symbol and node.key != PI]


def numbers(expression: Expression) -> list[Number]:
    return [node for node in walk(expression) if type(node) is Number]


def factors(expression: Expression, power: int = 1) -> list[tuple[int, Expression]]:
    """Products within products opened out, each factor with 1 or -1."""
    if not isinstance(expression, Product):
        return [(power, expression)]
    return [factor for sign, part in expression.factors for factor in factors(part, power * sign)]


def name_of(expression: Expression) -> str | None:
    """The key of a symbol, or of a ratio that serves as one, such as x/d, Asw/s or 1/r."""
    match expression:
        case Symbol(key) if key != PI:
            return key
        case Product(((1, Symbol(above)), (-1, Symbol(below)))):
            return f"{above}/{below}"
        case Product(((1, Number(1)), (-1, Symbol(below)))):
            return f"1/{below}"
    return None
