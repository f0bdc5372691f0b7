"""Makes a row of what a list shows and what its key stored, and sets apart what people changed in it."""

from dataclasses import replace

from confere.parser.words import Language
from confere.reports import describe
from confere.reports.model import STATES, Row, State
from confere.reports.remarks import Baseline, Cell, Entry, Remarks, fingerprint, plain
from confere.reports.row_keys import Stored
from confere.reports.rows import DESCRIPTION, ROUND_COLUMNS, row_number
from confere.reports.wording import Voice, phrase

_LANGUAGES: tuple[Language, ...] = ("pt", "en")
_STATES = {plain(spelling): state for state in STATES for spelling in phrase(f"state.{state}")}
_NEVER_BLANK = ("severity", "description")
"""Clearing one of these brings confere's own words back."""


def returned(cells: dict[str, Cell], remarks: Remarks, stored: Stored) -> Row:
    """`cells` has the columns that the list still has."""
    shown = _STATES.get(plain(cells.get("state")))
    state: State | None = stored.state if stored.baseline else stored.state or shown
    baseline = stored.baseline or Baseline(revision=stored.trace.document if stored.trace else "")
    remarks = replace(remarks, history=stored.history)
    strays = {name: _stray(name, cells.get(name), remarks, stored) for name in ROUND_COLUMNS}
    strays["state"] = str(cells.get("state") or "") if shown != state or not shown else ""
    entries = (Entry(baseline.round, baseline.revision, name, text) for name, text in strays.items() if text)
    remarks = replace(remarks, history=(*stored.history, *entries))
    described = {name: cells[name] for name in DESCRIPTION if name in cells}
    return Row(row_number(cells.get("number")), state, described, remarks, stored.trace, stored.change, baseline)


def _stray(column: str, cell: Cell, remarks: Remarks, stored: Stored) -> str:
    """What somebody typed in a column that is written afresh in each round."""
    before, after = stored.change or ("", "")
    history = (line for each in _LANGUAGES for line in describe.history(remarks, Voice(each)))
    own = {"before": before, "after": after, "history": "\n".join(history)}[column]
    squeezed = "".join(own.split())
    lines = str(cell if cell is not None else "").removesuffix("…").splitlines()
    return "\n".join(line for line in lines if "".join(line.split()) not in squeezed)


def with_edits(row: Row) -> Row:
    own = row.baseline.own
    edits: dict[str, Cell] = {
        name: cell if cell is not None else ""
        for name, cell in row.cells.items()
        if fingerprint(cell) != own.get(name, "")
        if fingerprint(cell) or (name not in _NEVER_BLANK and row.trace)
        if name in own or not row.trace
    }
    if (
        row.trace
        and row.trace.severity
        and plain(edits.get("severity")) in map(plain, phrase(f"severity.{row.trace.severity}"))
    ):
        del edits["severity"]
    return replace(row, remarks=replace(row.remarks, edits=edits))
