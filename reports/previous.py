"""Reads an earlier list back, from its spreadsheet or its JSON."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from confere.parser.readers.source import decode
from confere.parser.words import ConfereError
from confere.reports.json_report import SCHEMA
from confere.reports.model import JUDGEMENTS, STATES, Cell, Remarks, Row
from confere.reports.row_keys import trace_from
from confere.reports.rows import row_number
from confere.reports.wording import refusal, system_cause

_FORMATS = (".xlsx", ".json")


def read_list(path: Path) -> list[Row]:
    if path.suffix.lower() not in _FORMATS:
        raise refusal("previous_format", path=path)
    rows = _read(path)
    if rows is None:
        raise refusal("previous_foreign", path=path)
    return rows


def _read(path: Path) -> list[Row] | None:
    """None if the file is no list at all."""
    try:
        content = path.read_bytes()
    except OSError as problem:
        raise refusal("previous_unopened", path=path, cause=system_cause(problem)) from problem
    if path.suffix.lower() == ".json":
        return _from_json(content, path)
    from confere.reports.previous_sheet import from_workbook

    return from_workbook(content, path)


def protect_remarks(target: Path, known: Sequence[Row]) -> None:
    """Refuse to replace a list in which people wrote something that the `known` rows do not hold."""
    if target.suffix.lower() not in _FORMATS or not target.exists():
        return
    try:
        safe = _remarks(_read(target) or ()) <= _remarks(known)
    except ConfereError:
        # A list that was edited until it could not be read was certainly worked on.
        safe = False
    if not safe:
        raise refusal("output_has_remarks", path=target)


def _remarks(rows: Iterable[Row]) -> set[tuple[object, ...]]:
    written: set[tuple[object, ...]] = set()
    for row in rows:
        remarks = row.remarks
        fields = [("comment", remarks.comment), ("answer", remarks.answer), *remarks.extra.items()]
        fields += [("status", remarks.status)] if remarks.status != "open" else []
        fields += [] if row.trace else row.cells.items()
        written |= {(row.number if row.trace else None, name, value) for name, value in fields if value}
    return written


def _from_json(content: bytes, path: Path) -> list[Row] | None:
    # PowerShell's ">" writes UTF-16, and an editor may save Windows-1252.
    text = decode(content) or ""
    try:
        report = json.loads(text)
        if int(report["schema"]) > SCHEMA:
            raise refusal("previous_newer", path=path, version=report["schema"])
        lists = [document[name] for document in report["documents"] for name in ("items", "resolved", "carried")]
        return [_row(entry, path) for entries in (*lists, report["kept"]) for entry in entries]
    except json.JSONDecodeError as problem:
        if '"schema"' in text:
            raise refusal("previous_syntax", path=path, line=problem.lineno, column=problem.colno) from problem
        return None
    except (ValueError, OverflowError, KeyError, TypeError, AttributeError, RecursionError):
        return None


def _row(entry: dict[str, Any], path: Path) -> Row:
    if entry["status"] not in JUDGEMENTS:
        raise refusal("previous_json_status", path=path, number=entry["number"], text=entry["status"])
    remarks = Remarks(entry["status"], str(entry["comment"] or ""), str(entry["answer"] or ""), _cells(entry["extra"]))
    number = row_number(entry["number"])
    state = entry["state"] if entry["state"] in STATES else None
    return Row(number, state, _cells(entry["cells"]), remarks, trace_from(entry["trace"]) if entry["trace"] else None)


def _cells(cells: dict[str, Any]) -> dict[str, Cell]:
    return {name: cell if isinstance(cell, Cell) else str(cell) for name, cell in cells.items()}
