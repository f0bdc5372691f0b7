"""Passes a row's remarks on to the item that continues it."""

import re
from dataclasses import replace
from unicodedata import normalize

from confere.parser.numerals import significand
from confere.reports.model import Item, Review, Row, Trace
from confere.reports.remarks import Cell, Entry, Remarks, fingerprint, severity_named
from confere.reports.rows import own_cells
from confere.reports.wording import Voice

_OF_ONE_REVISION = ("document", "where", "written", "stated", "expected", "unit", "recomputation", "occurrences")
"""An edit to these holds only while confere itself would write the same there."""


def carried_remarks(item: Item, row: Row, trace: Trace, review: Review, round_: int) -> Remarks:
    """What cannot stay in its column goes to the history."""
    remarks, baseline = row.remarks, row.baseline
    edits, history = dict(remarks.edits), list(remarks.history)
    if baseline.unsure or not edits.keys().isdisjoint(_OF_ONE_REVISION):
        fresh = [own_cells(item, review.title, Voice(language)) for language in ("pt", "en")]
        lapsed = {
            name: edits.pop(name)
            for name in _OF_ONE_REVISION
            if name in edits and trace.sha256 != review.report.sha256
            if baseline.own.get(name) not in [fingerprint(cells[name]) for cells in fresh]
        }
        if item.lead.id in trace.ids[:1] and item.lead.id not in item.spots:
            doubted = {name: row.cells.get(name) for name in baseline.unsure if name not in ("document", "occurrences")}
            if "severity" in doubted and severity_named(grade := doubted.pop("severity")) != item.found_severity:
                edits["severity"] = grade
            lapsed |= {name: cell for name, cell in doubted.items() if _says_more(name, cell, fresh)}
            if "description" in lapsed and row.cells.get("written") == fresh[0]["written"]:
                edits["description"] = lapsed.pop("description")
        history += (Entry(baseline.round, baseline.revision, name, str(cell)) for name, cell in lapsed.items() if cell)
    if isinstance(row.number, str):
        history.append(Entry(baseline.round, baseline.revision, "number", row.number))
    remarks = replace(remarks, edits=edits, history=tuple(history))
    # A dismissal covers what the reviewer saw: another value or a further occurrence reopens the item.
    if remarks.status == "dismissed" and not {finding.id for finding in item.occurrences} <= set(trace.ids):
        entry = Entry(round_, review.revision, "reopened", "")
        return replace(remarks, status="open", history=(*history, entry))
    return remarks


def _says_more(column: str, cell: Cell, own: list[dict[str, Cell]]) -> bool:
    """Than confere does of the same finding: other digits, or other words. Pages and layout may well differ."""
    fresh = [cells[column] for cells in own]
    if isinstance(cell, int | float):
        return all(not isinstance(each, int | float) or _digits(each) != _digits(cell) for each in fresh)
    if column == "clause":
        return fingerprint(cell) != fingerprint(fresh[0])
    if column == "description":
        # It has the form of one of confere's sentences, so at most words were put in.
        return any(_words(each) < _words(cell) for each in fresh if each)
    return all(not _words(cell) <= _words(each) for each in fresh)


def _digits(value: float) -> str:
    return significand(float(f"{value:.3g}"))


def _words(cell: Cell) -> set[str]:
    return {
        word.removesuffix("s") for word in re.findall(r"[^\W\d_]{4,}", normalize("NFC", str(cell or "")).casefold())
    }
