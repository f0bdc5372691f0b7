"""What an audit yields. Reports read these types and nothing else of the checker."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from confere.parser.document import Gap, Place
from confere.parser.words import Words

Severity = Literal["error", "warning", "note"]
Kind = Literal[
    "arithmetic", "input", "formula", "limit", "verdict", "unit",
    "total", "table", "rebar", "reference", "label", "omission",
]  # fmt: skip
Side = Literal["safe", "unsafe", "unknown"]
Status = Literal["verified", "discrepant", "unread"]


class Value(NamedTuple):
    """`decimals` is how many to print; `unit` is ready to print (kN·m, cm²)."""

    value: float
    unit: str | None = None
    decimals: int = 2


class TableCell(NamedTuple):
    """`text[start:end]` is the point at issue, and is empty in the other cells."""

    text: str
    place: Place
    start: int = 0
    end: int = 0


class TableRow(NamedTuple):
    """A row as printed, and the rows that head its columns, which may stand on an earlier page."""

    cells: tuple[TableCell, ...]
    heads: tuple[tuple[TableCell, ...], ...]


class Excerpt(NamedTuple):
    """A passage in the linear notation of `confere.parser.document`; `text[start:end]` is the point at issue."""

    text: str
    start: int
    end: int
    place: Place
    """Where the whole passage stands."""
    row: TableRow | None = None
    """Set where the passage stands in a table, under column heads."""


class Related(NamedTuple):
    """Another passage that bears on a finding, such as the declaration it contradicts."""

    place: Place
    excerpt: Excerpt
    note: Words


@dataclass(frozen=True, slots=True)
class Finding:
    id: str
    """Built from the rule, element, subject and stated value, so it survives new pages and section numbers."""
    group: str
    """Shared by the occurrences of one slip; a report makes one item of them."""
    rule: str
    kind: Kind
    severity: Severity
    title: Words
    message: Words
    """Whole sentences: what is written and what it should be."""
    element: str
    subject: str
    """The symbol or label concerned, as printed."""
    place: Place
    excerpt: Excerpt
    stated: Value | None = None
    expected: Value | None = None
    recomputation: Words | None = None
    """The calculation done right, in the linear notation."""
    clause: str = ""
    likely_cause: Words | None = None
    consequence: Words | None = None
    side: Side = "unknown"
    flips_verdict: bool = False
    related: tuple[Related, ...] = ()
    cause: str | None = None
    """The id of the finding that this one merely inherits from."""


@dataclass(frozen=True, slots=True)
class Calculation:
    place: Place
    value: float | None
    status: Status
    element: str
    subject: str
    text: str


@dataclass(frozen=True, slots=True)
class ElementChecks:
    """Which of the checks expected for an element of this type the memorial shows."""

    element: str
    type: Words
    place: Place
    present: tuple[Words, ...]
    missing: tuple[Words, ...]


class Edition(NamedTuple):
    standard: str
    """As in `NBR 6118`."""
    year: int
    basis: Literal["cited", "inferred", "chosen", "latest"]
    """Cited by the document, inferred from its date, chosen by the user, or the latest for want of any of those."""


class Mark(NamedTuple):
    """What the audit knows of a stretch of a line."""

    start: int
    end: int
    subject: str = ""
    """What the number there is the value of."""
    unit: str | None = None
    upheld: tuple[str, ...] = ()
    """The checks that had all that they need, and found it right."""


class Line(NamedTuple):
    """A logical line, or a table's row with ` | ` between its cells, in the linear notation."""

    element: str
    place: Place
    text: str
    marks: tuple[Mark, ...] = ()


class Transcript(NamedTuple):
    """The document as it was read, by which an earlier list's items are checked again."""

    lines: tuple[Line, ...] = ()
    decimal_comma: bool = True
    silenced: tuple[str, ...] = ()
    """The checks that the settings switch off."""


@dataclass(frozen=True, slots=True)
class Report:
    """One document's audit. Findings come worst first: a flipped verdict, then the unsafe side, then severity."""

    path: str
    sha256: str
    format: Literal["pdf", "docx", "text"]
    length: int
    """Pages of a PDF, paragraphs of a DOCX, lines of a text."""
    revision: str | None
    editions: tuple[Edition, ...]
    findings: tuple[Finding, ...]
    calculations: tuple[Calculation, ...]
    gaps: tuple[Gap, ...]
    elements: tuple[ElementChecks, ...]
    transcript: Transcript = field(default=Transcript(), repr=False)
