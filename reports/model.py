"""The discrepancy list: what every output is written from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from confere.checker.results import Finding, Report, Severity
from confere.parser.words import Words
from confere.reports.readings import Readings
from confere.reports.remarks import Baseline, Cell, Remarks
from confere.reports.sheet_copies import SheetCopy
from confere.reports.spots import Spot

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")

State = Literal[
    "new", "persisting", "regressed", "resolved", "removed", "unconfirmed", "merged", "unaudited", "manual",
    "resolved_earlier", "removed_earlier",
]  # fmt: skip
"""How a row stands against the previous list. Only the first three are those of an item with a finding."""
STATES: tuple[State, ...] = get_args(State)
EARLIER: tuple[State, ...] = ("resolved_earlier", "removed_earlier")
"""Reached in another round, so they are no news."""
RESOLVED: tuple[State, ...] = ("resolved", "resolved_earlier")
REMOVED: tuple[State, ...] = ("removed", "removed_earlier")


class Change(NamedTuple):
    """A passage as it was and as it is. `after` is empty where it was not found."""

    before: str
    after: str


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
    severity: Severity | None = None
    """confere's own grade."""
    spots: tuple[Spot, ...] = ()
    inferred: bool = False
    """No check raised it in this document: the wrong value of an earlier revision merely stands there."""


@dataclass(frozen=True, slots=True)
class Item:
    """One slip: its occurrences, and the findings that merely inherit from them."""

    occurrences: tuple[Finding, ...]
    effects: tuple[Finding, ...] = ()
    number: int = 0
    state: State | None = None
    """None when there is no previous list."""
    remarks: Remarks = field(default_factory=Remarks)
    change: Change | None = None
    origin: str = ""
    """That of its row's baseline."""
    spots: dict[str, Spot] = field(default_factory=dict)
    """By id, the occurrences known only from an earlier revision, which showed their working."""

    @property
    def lead(self) -> Finding:
        return self.occurrences[0]

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.occurrences + self.effects

    @property
    def found_severity(self) -> Severity:
        return min((finding.severity for finding in self.findings), key=SEVERITIES.index)

    @property
    def severity(self) -> Severity:
        return self.remarks.grade or self.found_severity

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
class Row:
    """A line of the list, in one language. A row that the reviewer added has no trace."""

    number: int | str | None
    state: State | None
    cells: dict[str, Cell]
    """The descriptive columns, by the names in `rows.DESCRIPTION`, with the reviewer's edits in them."""
    remarks: Remarks
    trace: Trace | None
    change: Change | None = None
    baseline: Baseline = field(default_factory=Baseline)

    @property
    def dismissed(self) -> bool:
        return self.remarks.status == "dismissed"

    @property
    def severity(self) -> Severity | None:
        return self.remarks.grade or (self.trace.severity if self.trace else None)


@dataclass(frozen=True, slots=True)
class Review:
    """One document's items, and its rows of the previous list that match none of them."""

    report: Report
    readings: Readings
    items: tuple[Item, ...]
    carried: tuple[Row, ...] = ()
    has_namesake: bool = False
    other_name: str = ""
    """Its name in the previous list, if that differs by more than a revision mark."""

    @property
    def revision(self) -> str:
        """As the history of a row names it."""
        return f"{self.name} ({self.report.revision})" if self.report.revision else self.name

    @property
    def name(self) -> str:
        return Path(self.report.path).name

    @property
    def title(self) -> str:
        """With its folder only where the name alone would not tell two documents apart."""
        return self.report.path if self.has_namesake else self.name


@dataclass(frozen=True, slots=True)
class EarlierList:
    """A list as it came back, or several merged."""

    rows: tuple[Row, ...] = ()
    sheets: tuple[SheetCopy, ...] = ()
    name: str = ""
    author: str = ""
    """Who saved it last, by the file's own account."""
    messages: tuple[Words, ...] = ()
    """What its reader should be told."""
    columns: dict[str, bool] = field(default_factory=dict)
    """The headings of the reviewer's own, and whether each is hidden."""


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
    skipped: tuple[Failure, ...] = ()
    """The files of a folder that were passed over."""
    sheets: tuple[SheetCopy, ...] = ()
    """The reviewer's own."""
    columns: dict[str, bool] = field(default_factory=dict)
    """As in `EarlierList`."""
    round: int = 1
    """It goes up with each new revision of a document."""

    @property
    def items(self) -> list[Item]:
        return [item for review in self.reviews for item in review.items]

    @property
    def carried(self) -> list[Row]:
        return [*(row for review in self.reviews for row in review.carried), *self.kept]

    @property
    def counted(self) -> list[Item | Row]:
        """The items, and the reviewer's own rows that are not marked as met."""
        return [*self.items, *(row for row in self.kept if row.state == "manual" and not row.remarks.is_met)]

    def fails(self, threshold: Severity) -> bool:
        """Whether an item at least this severe stands undismissed."""
        failing = SEVERITIES[: SEVERITIES.index(threshold) + 1]
        return any(each.severity in failing and not each.dismissed for each in self.counted)
