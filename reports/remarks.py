"""What people write on a row of the list, and how it is told from what confere wrote."""

import hashlib
import tomllib
import unicodedata
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple, cast

from confere.checker.results import Severity
from confere.reports.wording import printable

Cell = str | int | float | None

Judgement = Literal["open", "accepted", "dismissed"]
JUDGEMENTS: tuple[Judgement, ...] = ("open", "accepted", "dismissed")

_COMPARED_LENGTH = 16_000
"""No more than a cell is sure to hold."""


class Note(NamedTuple):
    """A spreadsheet's note on a cell."""

    text: str
    author: str = ""


class Entry(NamedTuple):
    """One thing that was written on a row, and in which round."""

    round: int
    revision: str
    field: str
    """A column's name, or `reopened`."""
    text: str
    by: str = ""
    """The copy of the list in which it was written."""
    saved_by: str = ""
    """Who saved that copy last, and may or may not have written this."""


@dataclass(frozen=True, slots=True)
class Remarks:
    """All of it passes from list to list."""

    status: Judgement = "open"
    comment: str = ""
    answer: str = ""
    extra: dict[str, Cell] = field(default_factory=dict)
    """Columns of the reviewer's own, by heading."""
    typed: str = ""
    """The status as it was typed, where `status` does not say all that it does."""
    edits: dict[str, Cell] = field(default_factory=dict)
    """What stands in place of confere's words, by column. In a row of the reviewer's own, every cell."""
    notes: dict[str, Note] = field(default_factory=dict)
    """By the column's name, or for a column of the reviewer's own, its heading."""
    history: tuple[Entry, ...] = ()

    @property
    def grade(self) -> Severity | None:
        return severity_named(self.edits.get("severity"))

    @property
    def is_met(self) -> bool:
        return _meaning("status", self.typed) == "met"


@dataclass(frozen=True, slots=True)
class Baseline:
    """A row as confere wrote it into a list, in fingerprints, which show later what was changed there and by whom."""

    sent: dict[str, str] = field(default_factory=dict)
    """By the names of `fields`."""
    own: dict[str, str] = field(default_factory=dict)
    """confere's words in each descriptive column, even where an edit stood in their place."""
    origin: str = ""
    """The same in every list and copy that the row passes through."""
    revision: str = ""
    round: int = 1
    unsure: tuple[str, ...] = ()
    """Columns of a list in format 1 that may have been edited. That format has no fingerprints."""


def fingerprint(cell: Cell) -> str:
    """Blind to what saving a workbook does to spaces, accents, line ends and a number's last digits."""
    text = "" if cell is None else cell if isinstance(cell, str) else f"{cell:.12g}"
    text = "".join(printable(unicodedata.normalize("NFC", text[: 2 * _COMPARED_LENGTH])).split())[
        : _COMPARED_LENGTH // 2
    ]
    return hashlib.sha256(text.encode()).hexdigest()[:8] if text else ""


def fields(remarks: Remarks) -> dict[str, Cell]:
    """Each thing that a person may have written, under one name."""
    written: dict[str, Cell] = {
        "status": remarks.typed or (remarks.status if remarks.status != "open" else ""),
        "comment": remarks.comment,
        "answer": remarks.answer,
        **{f"edit:{name}": cell for name, cell in remarks.edits.items()},
        **{f"extra:{heading}": cell for heading, cell in remarks.extra.items()},
        **{f"note:{name}": note.text for name, note in remarks.notes.items()},
    }
    return {name: cell for name, cell in written.items() if fingerprint(cell) or name.startswith("edit:")}


def fingerprints(remarks: Remarks) -> dict[str, str]:
    return {name: fingerprint(cell) for name, cell in fields(remarks).items()}


def plain(cell: Cell) -> str:
    """Without case, accents and punctuation, none of which survives retyping."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(cell or "")))).casefold()


def status_named(cell: Cell) -> tuple[Judgement, str]:
    """The status, and the words themselves where they say more, or are not understood. Those dismiss nothing."""
    text = str(cell if cell is not None else "").strip()
    meaning = _meaning("status", text) if text else "open"
    if meaning in JUDGEMENTS:
        return meaning, ""
    return "accepted" if meaning else "open", text


def is_understood(typed: str) -> bool:
    return _meaning("status", typed) is not None


def severity_named(cell: Cell) -> Severity | None:
    return cast("Severity | None", _meaning("severity", cell))


def _meaning(column: str, cell: Cell) -> str | None:
    # A "discrepância" is "aceita" where an "item" is "aceito".
    word, known = plain(cell), _spellings()[column]
    return known.get(word) or known.get(word.removesuffix("a") + "o")


@cache
def _spellings() -> dict[str, dict[str, str]]:
    columns = tomllib.loads(Path(__file__).with_name("typed_words.toml").read_text(encoding="utf-8"))
    return {
        column: {plain(word): meaning for meaning, words in meanings.items() for word in words}
        for column, meanings in columns.items()
    }
