"""One audit in progress: the memorial, the rules, and what the checks have established so far."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from confere.checker.results import Calculation, Edition, Kind, Severity, Side, Status, Value
from confere.parser.alignment import Binding
from confere.parser.expressions import Number, Symbol
from confere.parser.facts import Fact, FactBase
from confere.parser.memorial import Memorial
from confere.parser.passages import Span
from confere.parser.statements import Equality
from confere.parser.units import Unit
from confere.parser.vocabulary import Notation, Quantity
from confere.parser.words import Words
from confere.rules.model import Clause, Rulebook


@dataclass(slots=True, eq=False)
class Slip:
    """A finding in the making; `results.Finding` explains the fields that it shares."""

    rule: str
    kind: Kind
    severity: Severity
    span: Span
    message: Words
    subject: str = ""
    stated: Value | None = None
    expected: Value | None = None
    recomputation: Words | None = None
    likely_cause: Words | None = None
    related: list[tuple[Span, Words]] = field(default_factory=list)
    fixes: dict[Number, float] = field(default_factory=dict)
    """What printed numbers should have been, each in its own unit. Consequences are worked out from these."""
    shows_fixes: bool = False
    """Its recomputation is its calculation with the fixes put in."""
    equality: Equality | None = None
    quantity: Quantity | None = None
    side: Side = "unknown"
    consequence: Words | None = None
    flips_verdict: bool = False
    cause: "Slip | None" = None


@dataclass(slots=True)
class Case:
    memorial: Memorial
    rulebook: Rulebook
    editions: dict[str, Edition] = field(default_factory=dict)
    """By the standard's number."""
    slips: list[Slip] = field(default_factory=list)
    calculations: list[tuple[Span, Calculation]] = field(default_factory=list)
    sources: dict[Number | Symbol, Fact] = field(default_factory=dict)
    """The fact that each operand repeats or stands for."""
    bindings: dict[Equality, list[Binding]] = field(default_factory=dict)
    """What each symbol of a formula took in its substitution."""
    users: dict[Fact, list[Number]] = field(default_factory=dict)
    """The operands that took each fact in place of its symbol."""
    shifts: dict[Equality, int] = field(default_factory=dict)
    """For a calculation that holds, the power of ten between its bare numbers and its result."""
    fixed: dict[Number, Slip] = field(default_factory=dict)
    blamed: dict[Equality, list[Slip]] = field(default_factory=dict)
    upheld: list[tuple[str, Span]] = field(default_factory=list)
    """Where a check, by its id, had all that it needs and found the passage right."""
    idle: frozenset[Clause] = frozenset()
    """The clauses that need something which this memorial gives nowhere."""
    units: tuple[Unit, ...] = ()
    """Those that the memorial prints."""

    def __post_init__(self) -> None:
        printed = (fact.number.unit for fact in self.facts.facts if fact.number.unit)
        self.units = self.units or tuple(dict.fromkeys(printed))

    @property
    def facts(self) -> FactBase:
        return self.memorial.facts

    @property
    def notation(self) -> Notation:
        return self.memorial.vocabulary.notation

    def equalities(self) -> Iterator[Equality]:
        return (side for statement in self.memorial.statements for side in statement.sides)

    def stated_by(self, equality: Equality | None) -> Fact | None:
        """The fact that an equality sets out to give."""
        return next((fact for fact in self.facts.of(equality) if fact.how != "used"), None)

    def report(self, slip: Slip) -> Slip:
        self.slips.append(slip)
        for number in slip.fixes:
            self.fixed.setdefault(number, slip)
        if slip.equality:
            self.blamed.setdefault(slip.equality, []).append(slip)
        return slip

    def record(self, span: Span, value: float | None, status: Status, subject: str) -> None:
        """Count one printed calculation; `span` is its result."""
        text = span.passage.text.string[max(span.start - 200, 0) : span.end + 20]
        self.calculations.append((span, Calculation(span.place, value, status, span.scope.name, subject, text)))
