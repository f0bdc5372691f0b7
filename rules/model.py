"""What rule packs hold, once read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from confere.parser.expressions import Call, Expression, Symbol, children, symbols
from confere.parser.units import Unit
from confere.parser.vocabulary import Phrases, Vocabulary
from confere.parser.words import Words

EDITION = "edition"
ELEMENT = "element"
FACTOR = "factor"
FUNCTIONS = {
    **dict.fromkeys(("sqrt", "abs", "ln", "log", "exp", "sin", "cos", "tan", "cot", "asin", "acos", "atan"), 1),
    FACTOR: 1,
    "min": 0,
    "max": 0,
}
"""With how many arguments each takes; 0 for any number."""

Nearness = Literal["given", "stated", "beside"]
"""Known in any way; printed for the element; or printed on the same line or row."""
_GENERATIONS = 3


@dataclass(frozen=True, slots=True)
class Comparison:
    left: Expression
    sign: str
    right: Expression


@dataclass(frozen=True, slots=True)
class OneOf:
    attribute: str
    values: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Given:
    name: str
    nearness: Nearness = "given"


@dataclass(frozen=True, slots=True)
class Extreme:
    """The element states no larger value of the same quantity, or no smaller one."""

    largest: bool


@dataclass(frozen=True, slots=True)
class Worked:
    """The value is printed with its formula or its substitution."""


@dataclass(frozen=True, slots=True)
class Mentions:
    phrases: Phrases
    headings: bool
    """Whether the headings above count, or the line alone."""


@dataclass(frozen=True, slots=True)
class Not:
    inner: "Condition"


@dataclass(frozen=True, slots=True)
class Joined:
    parts: tuple["Condition", ...]
    every: bool


Condition = Comparison | OneOf | Given | Worked | Extreme | Mentions | Not | Joined
ALWAYS = Joined((), every=True)


class Example(NamedTuple):
    text: str
    should_flag: bool
    line: int


@dataclass(eq=False)
class Rule:
    id: str
    title: Words
    source: str
    pack: str
    text: str
    """As written in its pack."""
    unconfirmed: bool = False
    advisory: bool = False
    kind: str = ""
    tolerance: float = 0
    clauses: list["Clause"] = field(default_factory=list)
    assumptions: list["Clause"] = field(default_factory=list)
    """They supply an input that the memorial leaves unsaid, and judge nothing."""
    examples: list[Example] = field(default_factory=list)

    @property
    def standard(self) -> str:
        return self.id.partition(".")[0]


@dataclass(eq=False)
class Clause:
    """`target sign formula`: a `derive` where the sign is "=", or else a `require`."""

    rule: Rule
    target: str
    """The quantity whose every value the clause is applied to."""
    left: Expression
    sign: str
    formula: Expression
    condition: Condition
    derives: bool
    only_accepts: bool = False
    """An `accept`: its value passes, but is never the one expected, nor an input of other rules."""

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        names = (symbol.key for side in (self.left, self.formula) for symbol in symbols(side))
        return tuple(dict.fromkeys(name for name in names if name != self.target))


@dataclass(frozen=True, slots=True)
class LookupTable:
    keys: tuple[str, ...]
    columns: tuple[str, ...]
    units: tuple[Unit, ...]
    rows: tuple[tuple[tuple[str | float, ...], tuple[float, ...]], ...]
    """Keys and values, in coherent units."""
    interpolated: bool
    """Linearly along the last key, and not beyond its ends."""


@dataclass(slots=True)
class Standard:
    number: str
    editions: tuple[int, ...]
    covered_from: int = 0
    """The rules do not speak for editions before this one."""
    current: int = 0
    """Editions before this one are superseded."""
    implied: dict[int, Phrases] = field(default_factory=dict)
    reissues: tuple[int, ...] = ()
    """Those of `editions` that only correct the one before."""

    @property
    def main_editions(self) -> list[int]:
        return [year for year in self.editions if year not in self.reissues]

    def main(self, year: int) -> int:
        """The edition that was in force, or was reissued, in a year."""
        return max((each for each in self.main_editions if each <= year), default=self.editions[0])


@dataclass(frozen=True, eq=False)
class Rulebook:
    vocabulary: Vocabulary
    rules: Mapping[str, Rule]
    tables: Mapping[str, LookupTable]
    standards: Mapping[str, Standard]
    skipped: Mapping[str, Words]
    """Items of the standards that have no rule, each with why no memorial could show it."""
    _needs: dict[Clause, dict[str, bool]] = field(default_factory=dict, init=False, repr=False)
    _ancestry: dict[tuple[str, int], frozenset[str]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def clauses(self) -> Mapping[str, list[Clause]]:
        """By the quantity they apply to."""
        return _by_target(clause for rule in self.rules.values() for clause in rule.clauses)

    def derivations(self, name: str) -> list[Clause]:
        return [clause for clause in self.clauses.get(name, ()) if clause.derives and not clause.only_accepts]

    def assumptions(self, name: str) -> list[Clause]:
        return self._assumptions.get(name, [])

    def stand_ins(self, name: str) -> list[str]:
        """The quantities whose value a formula may take where it shows this one's symbol."""
        return self._stand_ins.get(name, [])

    def needs(self, clause: Clause) -> Mapping[str, bool]:
        """The names that a clause reads, with whether its formulas, and not just its condition, do."""
        if clause not in self._needs:
            sides = (clause.formula,) if clause.derives else (clause.left, clause.formula)
            needed = dict.fromkeys(self._keys(name for side in sides for name in _names_in(side)), True)
            asked = self._keys(_names_asked(clause.condition))
            self._needs[clause] = needed | {name: False for name in asked if name not in needed}
        return self._needs[clause]

    def ancestry(self, name: str, depth: int = _GENERATIONS) -> frozenset[str]:
        """The name, and those that it may be derived from."""
        if (name, depth) not in self._ancestry:
            clauses = (*self.derivations(name), *self.assumptions(name)) if depth else ()
            parents = (self.ancestry(each, depth - 1) for clause in clauses for each in clause.inputs)
            self._ancestry[name, depth] = frozenset({name}).union(*parents)
        return self._ancestry[name, depth]

    @cached_property
    def _stand_ins(self) -> dict[str, list[str]]:
        by_name: dict[str, list[str]] = {}
        for quantity in self.vocabulary.quantities.values():
            for name in quantity.stands_for:
                by_name.setdefault(name, []).append(quantity.name)
        return by_name

    @cached_property
    def _assumptions(self) -> dict[str, list[Clause]]:
        return _by_target(clause for rule in self.rules.values() for clause in rule.assumptions)

    def _keys(self, names: Iterable[str]) -> list[str]:
        """A table's column stands for the table's keys."""
        return [key for name in names for key in (self.tables[name.partition(".")[0]].keys if "." in name else (name,))]


def _by_target(clauses: Iterable[Clause]) -> dict[str, list[Clause]]:
    by_target: dict[str, list[Clause]] = {}
    for clause in clauses:
        by_target.setdefault(clause.target, []).append(clause)
    return by_target


def _names_in(expression: Expression) -> list[str]:
    """Without those that only stand in `factor(q)`, which needs no value of q."""
    if isinstance(expression, Call) and expression.function == FACTOR:
        return []
    if isinstance(expression, Symbol):
        return [symbol.key for symbol in symbols(expression)]
    return [name for child in children(expression) for name in _names_in(child)]


def _names_asked(condition: Condition) -> list[str]:
    match condition:
        case Joined(parts):
            return [name for part in parts for name in _names_asked(part)]
        case Not(inner):
            return _names_asked(inner)
        case OneOf(attribute):
            return [attribute]
        case Comparison(left, _, right):
            return [*_names_in(left), *_names_in(right)]
    return []
