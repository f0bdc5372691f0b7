"""Reads an earlier list back, from its spreadsheet or its JSON."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from confere.checker.results import Severity
from confere.parser.readers.source import decode
from confere.reports import format1
from confere.reports.archives import UnopenedError
from confere.reports.json_report import SCHEMA
from confere.reports.model import SEVERITIES, EarlierList, Row
from confere.reports.remarks import Cell, Note, Remarks, status_named
from confere.reports.returned_rows import returned, with_edits
from confere.reports.row_keys import restored
from confere.reports.wording import phrase, refusal, system_cause

FORMATS = (".xlsx", ".json")


def read_list(path: Path) -> EarlierList:
    if path.suffix.lower() not in FORMATS:
        raise refusal("previous_format", path=path)
    try:
        content = path.read_bytes()
    except OSError as problem:
        raise refusal("previous_unopened", path=path, cause=system_cause(problem)) from problem
    found = _from_json(content, path) if path.suffix.lower() == ".json" else _from_workbook(content, path)
    if found is None:
        raise refusal("previous_foreign", path=path)
    return found


def _from_workbook(content: bytes, path: Path) -> EarlierList | None:
    from confere.reports.previous_sheet import from_workbook
    from confere.reports.workbooks import Workbook

    try:
        return from_workbook(Workbook(content), path)
    except UnopenedError as problem:
        if str(problem) == "damaged":
            return None
        raise refusal("previous_unopened", path=path, cause=phrase(f"unopened.{problem}")) from problem


def _from_json(content: bytes, path: Path) -> EarlierList | None:
    # PowerShell's ">" writes UTF-16, and an editor may save Windows-1252.
    text = decode(content) or ""
    try:
        report = json.loads(text)
        if int(report["schema"]) > SCHEMA:
            raise refusal("previous_newer", path=path, version=report["schema"])
        return EarlierList(tuple(_rows(report)), name=path.name)
    except json.JSONDecodeError as problem:
        if '"schema"' in text:
            raise refusal("previous_syntax", path=path, line=problem.lineno, column=problem.colno) from problem
        return None
    except (ValueError, OverflowError, KeyError, TypeError, AttributeError, RecursionError):
        return None


def _rows(report: dict[str, Any]) -> Iterator[Row]:
    for document in report["documents"]:
        grades: dict[object, Severity] = {}
        for finding in sorted(document.get("findings", ()), key=lambda each: SEVERITIES.index(each["severity"])):
            grades.setdefault(finding["item"], finding["severity"])
        for name in ("items", "resolved", "carried"):
            yield from (_row(entry, grades.get(entry["number"])) for entry in document[name])
    yield from (_row(entry, None) for entry in report["kept"])


def _row(entry: dict[str, Any], grade: Severity | None) -> Row:
    status, typed = status_named(entry["status"])
    if entry.get("typed_status") and not typed and status_named(entry["typed_status"])[0] == status:
        typed = str(entry["typed_status"])
    notes = {
        name: Note(str(note["text"]), str(note.get("author", ""))) for name, note in entry.get("notes", {}).items()
    }
    comment, answer = (str(entry[name] or "") for name in ("comment", "answer"))
    remarks = Remarks(status, comment, answer, _cells(entry["extra"]), typed, notes=notes)
    stored = restored(entry)
    cells = _cells(entry["cells"] | {"number": entry["number"]})
    if stored.state:
        cells["state"] = phrase(f"state.{stored.state}").en
    row = returned(cells, remarks, stored)
    return with_edits(row if stored.baseline else format1.upgraded(row, grade, sure=True))


def _cells(cells: dict[str, Any]) -> dict[str, Cell]:
    return {name: cell if isinstance(cell, Cell) else str(cell) for name, cell in cells.items()}
