"""A sheet of the reviewer's own, on its way from one workbook to the next."""

import hashlib
import re
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from confere.reports.remarks import Cell, Note, fingerprint

Style = dict[str, Any]
"""In XlsxWriter's terms."""
Position = tuple[int, int]
"""Row and column, from 0."""

WRITTEN_SHEETS = "confere sheets"
"""The workbook's property that holds the digest of each sheet as it was written."""


class CellCopy(NamedTuple):
    value: Cell | bool
    """A date is the number that Excel stores. For a formula, its last result."""
    style: Style
    formula: str = ""
    link: str = ""


class PictureCopy(NamedTuple):
    content: bytes
    at: Position
    width: float
    height: float
    """In pixels."""


@dataclass(frozen=True, slots=True)
class SheetCopy:
    name: str
    cells: dict[Position, CellCopy] = field(default_factory=dict)
    notes: dict[Position, Note] = field(default_factory=dict)
    merged: tuple[tuple[Position, Position], ...] = ()
    widths: dict[tuple[int, int], float] = field(default_factory=dict)
    """By the first and last column; 0 where they are hidden."""
    heights: dict[int, float] = field(default_factory=dict)
    pictures: tuple[PictureCopy, ...] = ()
    hidden: bool = False
    landscape: bool = False
    touched: bool = True
    """Since confere wrote it."""

    def renamed(self, source: str) -> "SheetCopy":
        return replace(self, name=f"{self.name} ({source})")

    @property
    def digest(self) -> str:
        texts = {at: re.sub(r"['$]", "", cell.formula.upper()) or cell.value for at, cell in self.cells.items()}
        notes = {at: note.text for at, note in self.notes.items()}
        return digest_of(texts, notes, len(self.pictures))


def digest_of(texts: dict[Position, Cell], notes: dict[Position, str], pictures: int = 0) -> str:
    prints = [sorted((at, mark) for at, cell in each.items() if (mark := fingerprint(cell))) for each in (texts, notes)]
    return hashlib.sha256(repr((prints, pictures)).encode()).hexdigest()[:8]
