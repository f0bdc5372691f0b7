"""A statement is a chain: `symbol = formula = numbers = result ou result ≤ limit OK`, with any part missing."""

from dataclasses import dataclass, field
from typing import Literal

from confere.parser.expressions import Expression, Number, Symbol, name_of, symbols
from confere.parser.passages import Span
from confere.parser.units import Unit


@dataclass(slots=True, eq=False)
class Member:
    expression: Expression | None
    """None where it could not be read."""
    span: Span
    link: str = "="
    """The sign before it: "=", "≈" or "ou"."""
    bounded: bool = False
    """It was printed as `value ≥ limit`, and stands for whichever of the two governs."""
    symbols: list[Symbol] = field(init=False)
    number: Number | None = field(init=False)
    name: str | None = field(init=False)
    is_numeric: bool = field(init=False)

    def __post_init__(self) -> None:
        self.symbols = symbols(self.expression) if self.expression else []
        self.number = self.expression if isinstance(self.expression, Number) else None
        self.name = name_of(self.expression) if self.expression else None
        self.is_numeric = self.expression is not None and not self.symbols


@dataclass(slots=True, eq=False)
class Equality:
    """Members said to be equal. A comparison has one on each side."""

    members: list[Member]
    label: str = ""
    """The words before it."""
    unit: Unit | None = None
    """A unit given beside the symbol, as in `fck (MPa) = 40`."""
    earlier_formula: Member | None = None
    """The formula last given for its symbol, where it shows only numbers."""
    _working: tuple[list[Member], list[Member]] = field(default=([], []), repr=False)

    @property
    def span(self) -> Span:
        return self.members[0].span

    @property
    def names(self) -> list[Member]:
        """The members that name it: the first, and any lone symbol after."""
        first, *rest = self.members
        return [first] * bool(first.name) + [each for each in rest if isinstance(each.expression, Symbol) and each.name]

    @property
    def name(self) -> str:
        return self.members[0].name or ""

    @property
    def subject(self) -> str:
        return self.members[0].span.string if self.name else self.label

    @property
    def results(self) -> list[Number]:
        """The closing numbers: the result, then the same in other units or rounded."""
        closing: list[Number] = []
        for member in reversed(self.members):
            if member.number:
                closing.insert(0, member.number)
            elif closing or not member.name:
                break
        return closing

    @property
    def working(self) -> list[Member]:
        """The members that calculate something, in symbols or in numbers."""
        if self._working[0] != self.members:
            named = bool(self.name) and not self._is_ratio_worked()
            working = [each for each in self.members[named:] if not isinstance(each.expression, Number | Symbol)]
            self._working = list(self.members), working
        return self._working[1]

    @property
    def formula(self) -> Member | None:
        """In `tg φ* = 0,667·tg φ = …` the first member only says what is sought."""
        symbolic = [member for member in self.working if member.symbols]
        return next((member for member in symbolic if member is not self.members[0]), symbolic[0] if symbolic else None)

    @property
    def substitution(self) -> Member | None:
        return next((member for member in self.working if member.is_numeric), None)

    def _is_ratio_worked(self) -> bool:
        """x/d is the formula in `x/d = 9,5/45,5`, and only a name in `Asw/s = Vsw/(0,9·d·fywd)` or `x/d = 0,2`."""
        second = self.members[1] if len(self.members) > 1 else None
        return bool(second and second.is_numeric and not second.number and len(second.span.string.split("/")) == 2)


@dataclass(slots=True, eq=False)
class Statement:
    sides: list[Equality]
    relations: list[str] = field(default_factory=list)
    """Between consecutive sides: "<", "≤", ">" or "≥"."""
    verdict: Literal["passed", "failed", ""] = ""
    verdict_span: Span | None = None
    premise: bool = False
    """The comparison is given as true, to draw a conclusion from."""
    loose: bool = False
    """A number in running text, with no sign to tie it to its words."""
    adopted: bool = False

    @property
    def span(self) -> Span:
        return self.sides[0].span
