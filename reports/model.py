"""The discrepancy list: what every output is written from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from confere.checker.results import Finding, Report, Severity
from confere.parser.words import Words

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")

Judgement = Literal["open", "accepted", "dismissed"]
JUDGEMENTS: tuple[Judgement, ...] = ("open", "accepted", "dismissed")

State = Literal["new", "persisting", "resolved", "unconfirmed", "merged", "unaudited", "manual"]
"""How a row stands against the previous list. The last five are rows for which this audit has no finding."""
STATES: tuple[State, ...] = ("new", "persisting", "resolved", "unconfirmed", "merged", "unaudited", "manual")

Cell = str | int | float | None


@dataclass(frozen=True, slots=True)
class Remarks:
    """What people wrote on a row, which passes from list to list."""

    status: Judgement = "open"
    comment: str = ""
    answer: str = ""
    extra: dict[str, Cell] = field(default_factory=dict)
    """Columns of the reviewer's own, by heading."""


@dataclass(frozen=True, slots=True)
class Item:
    """One slip: its occurrences, and the findings that merely inherit from them."""

    occurrences: tuple[Finding, ...]
    effects: tuple[Finding, ...] = ()
    number: int = 0
    state: State | None = None
    """None when there is no previous list."""
    remarks: Remarks = field(default_factory=Remarks)

    @property
    def lead(self) -> Finding:
        return self.occurrences[0]

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.occurrences + self.effects

    @property
    def severity(self) -> Severity:
        return min((finding.severity for finding in self.findings), key=SEVERITIES.index)

    @property
    def dismissed(self) -> bool:
        return self.remarks.status == "dismissed"

    @property
    def alert(self) -> Literal["flips", "unsafe", "safe"] | None:
        """The worst that the slip does to the design, where that is known."""
        if any(finding.flips_verdict for finding in self.findings):
            return "flips"
        if any(finding.side == "unsafe" for finding in self.findings):
            return "unsafe"
        return "safe" if all(finding.side == "safe" for finding in self.occurrences) else None


@dataclass(frozen=True, slots=True)
class Trace:
    """What lets a later audit recognise a row, whatever was done to its visible cells."""

    number: int
    ids: tuple[str, ...]
    effects: tuple[str, ...]
    rule: str
    element: str
    subject: str
    passage: str
    position: int
    document: str
    sha256: str
    length: int


@dataclass(frozen=True, slots=True)
class Row:
    """A line of the list, in one language. A row that the reviewer added has no trace."""

    number: int | str | None
    state: State | None
    cells: dict[str, Cell]
    """The descriptive columns, by the names in `rows.DESCRIPTION`."""
    remarks: Remarks
    trace: Trace | None


@dataclass(frozen=True, slots=True)
class Review:
    """One document's items, and its rows of the previous list that match none of them."""

    report: Report
    items: tuple[Item, ...]
    carried: tuple[Row, ...] = ()
    has_namesake: bool = False

    @property
    def name(self) -> str:
        return Path(self.report.path).name

    @property
    def title(self) -> str:
        """With its folder only where the name alone would not tell two documents apart."""
        return self.report.path if self.has_namesake else self.name


class Failure(NamedTuple):
    path: str
    reason: Words


@dataclass(frozen=True, slots=True)
class Listing:
    """Everything that one run has to say."""

    reviews: tuple[Review, ...]
    failures: tuple[Failure, ...] = ()
    kept: tuple[Row, ...] = ()
    """The reviewer's own rows, and rows about documents that this run did not audit."""
    compared: bool = False
    criteria: tuple[str, ...] = ()
    """The settings files and added rule packs, which may have switched checks on or off."""

    @property
    def items(self) -> list[Item]:
        return [item for review in self.reviews for item in review.items]

    @property
    def carried(self) -> list[Row]:
        return [*(row for review in self.reviews for row in review.carried), *self.kept]

    def fails(self, threshold: Severity) -> bool:
        """Whether an item at least this severe stands undismissed."""
        failing = SEVERITIES[: SEVERITIES.index(threshold) + 1]
        return any(item.severity in failing and not item.dismissed for item in self.items)
