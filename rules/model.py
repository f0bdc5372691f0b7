"""What rule packs hold, once read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from confere.parser.expressions import Expression, symbols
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


Condition = Comparison | OneOf | Given | Mentions | Not | Joined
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


@dataclass(frozen=True, eq=False)
class Rulebook:
    vocabulary: Vocabulary
    rules: Mapping[str, Rule]
    tables: Mapping[str, LookupTable]
    standards: Mapping[str, Standard]
    skipped: Mapping[str, Words]
    """Items of the standards that have no rule, each with why no memorial could show it."""

    @cached_property
    def clauses(self) -> Mapping[str, list[Clause]]:
        """By the quantity they apply to."""
        by_target: dict[str, list[Clause]] = {}
        for rule in self.rules.values():
            for clause in rule.clauses:
                by_target.setdefault(clause.target, []).append(clause)
        return by_target

    def derivations(self, name: str) -> list[Clause]:
        return [clause for clause in self.clauses.get(name, ()) if clause.derives and not clause.only_accepts]
