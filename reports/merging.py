"""Makes one list of the copies that came back, and records in each row's history what was written, and where.

Each row knows how it was sent, so a change made in one copy wins over a copy that was left alone. Where copies
changed one thing in different ways, neither is dropped.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from confere.parser.words import Words
from confere.reports.model import SEVERITIES, EarlierList, Row
from confere.reports.remarks import (
    Cell,
    Entry,
    Note,
    Remarks,
    fields,
    fingerprint,
    fingerprints,
    is_understood,
    severity_named,
    status_named,
)
from confere.reports.sheet_copies import SheetCopy
from confere.reports.wording import listed, phrase

_ALWAYS_RECORDED = ("status", "comment", "answer", "edit:severity")


class _Copy(NamedTuple):
    row: Row
    source: EarlierList

    @property
    def by(self) -> Words:
        name, author = self.source.name, self.source.author
        return Words(*(f"{name}, {each}" if author else name for each in phrase("text.saved_by", author=author)))

    def changes(self) -> dict[str, Cell]:
        """None for what was taken out."""
        sent, now, written = self.row.baseline.sent, fingerprints(self.row.remarks), fields(self.row.remarks)
        return {name: written.get(name) for name in (*now, *sent) if sent.get(name) != now.get(name)}


def merge(lists: Sequence[EarlierList]) -> EarlierList:
    messages = [message for each in lists for message in each.messages]
    rows: list[Row] = []
    taken: set[object] = set()
    for copies in _grouped(lists):
        row, conflicts = _merged(copies, several=len(lists) > 1)
        if row.number is not None and row.number in taken:
            entry = Entry(row.baseline.round, row.baseline.revision, "number", str(row.number), copies[0].source.name)
            row = replace(row, number=None, remarks=replace(row.remarks, history=(*row.remarks.history, entry)))
        taken.add(row.number)
        rows.append(row)
        messages += (*conflicts, *_not_understood(row))
    columns = {name: any(each.columns.get(name) for each in lists) for one in lists for name in one.columns}
    return EarlierList(tuple(rows), _sheets(lists), messages=tuple(messages), columns=columns)


def _grouped(lists: Sequence[EarlierList]) -> list[list[_Copy]]:
    """The copies of each row. Two runs on one file give the same rows, though not by the same origin."""
    groups: list[list[_Copy]] = []
    by_key: dict[tuple[str, int], list[_Copy]] = {}
    for source in lists:
        seen: Counter[str] = Counter()
        for row in source.rows:
            origin = row.baseline.origin or _origin_of_own(row)
            found = f"{row.trace.sha256}|{''.join(row.trace.ids[:1])}" if row.trace else origin
            seen.update({origin, found})
            keys = [(name, seen[name]) for name in (origin, found)]
            known = (by_key[key] for key in keys if key in by_key)
            group = next((each for each in known if each[-1].source is not source), None)
            if group is None:
                groups.append(group := [])
            group.append(_Copy(replace(row, baseline=replace(row.baseline, origin=origin)), source))
            by_key |= dict.fromkeys(keys, group)
    return groups


def _origin_of_own(row: Row) -> str:
    """A row that the reviewer added before sending the list comes back in both copies, with no key."""
    said = [row.cells.get("description"), row.cells.get("element")]
    said = said if any(said) else [row.number, row.remarks.comment or row.remarks.answer, *row.remarks.extra.values()]
    return f"own:{fingerprint('|'.join(map(fingerprint, said)))}"


def _merged(copies: list[_Copy], *, several: bool) -> tuple[Row, list[Words]]:
    latest = max(copies, key=lambda copy: (copy.row.baseline.round, len(copy.row.remarks.history))).row
    history = list(dict.fromkeys(entry for copy in copies for entry in copy.row.remarks.history))
    written = fields(latest.remarks)
    changed: dict[str, list[tuple[Cell, _Copy]]] = {}
    for copy in copies:
        for name, cell in copy.changes().items():
            if copy.row is latest or not _was_taken_in(name, cell, copy.row, latest):
                changed.setdefault(name, []).append((cell, copy))
    messages = []
    for name, changes in changed.items():
        sides = list({fingerprint(cell): (cell, copy) for cell, copy in reversed(changes)}.values())[::-1]
        for cell, copy in sides:
            if (name in _ALWAYS_RECORDED or len(sides) > 1) and (fingerprint(cell) or name == "status"):
                sources = [other.source for each, other in changes if fingerprint(each) == fingerprint(cell)]
                by = "; ".join(each.name for each in sources), copy.source.author if len(sources) == 1 else ""
                baseline = copy.row.baseline
                column = name.partition(":")[2] or name
                history.append(Entry(baseline.round, baseline.revision, column, _text(cell) or "open", *by))
        value = sides[0][0] if len(sides) == 1 else _reconciled(name, sides)
        written = written | {name: value} if value is not None else {k: v for k, v in written.items() if k != name}
        if len(sides) > 1:
            messages.append(_conflict(latest, name, sides))
        elif several and name == "status" and len(changes) < max(len(copies), 2):
            messages.append(phrase("text.status_by", number=_label(latest), text=_status(value), by=sides[0][1].by))
    remarks = _remarks(written, copies, tuple(sorted(history, key=lambda entry: entry.round)))
    number = next((copy.row.number for copy in copies if copy.row.number is not None), None)
    return replace(latest, number=number, cells=latest.cells | remarks.edits, remarks=remarks), messages


def _was_taken_in(name: str, cell: Cell, row: Row, latest: Row) -> bool:
    """The later list was made from this copy, and may have gone on from there."""
    if row.baseline == latest.baseline:
        return False
    column = name.partition(":")[2] or name
    recorded = (entry.text for entry in latest.remarks.history if entry.field == column)
    return latest.baseline.sent.get(name) == fingerprint(cell) or fingerprint(cell or "open") in map(
        fingerprint, recorded
    )


def _reconciled(name: str, sides: list[tuple[Cell, _Copy]]) -> Cell:
    """A disputed item stays in sight: open, and at the higher grade. Texts stand one under the other."""
    if name == "status":
        statuses = {status_named(cell)[0] for cell, _ in sides}
        return "accepted" if statuses == {"accepted"} else None
    grades = {grade: cell for cell, _ in sides if (grade := severity_named(cell))}
    if name == "edit:severity" and grades:
        return grades[min(grades, key=SEVERITIES.index)]
    filled = [(cell, copy) for cell, copy in sides if fingerprint(cell)]
    return filled[0][0] if len(filled) == 1 else "\n".join(f"[{copy.source.name}] {cell}" for cell, copy in filled)


def _remarks(written: dict[str, Cell], copies: list[_Copy], history: tuple[Entry, ...]) -> Remarks:
    def part(prefix: str) -> dict[str, Cell]:
        return {name.removeprefix(prefix): cell for name, cell in written.items() if name.startswith(prefix)}

    authors = {note.text: note.author for copy in copies for note in copy.row.remarks.notes.values()}
    notes = {name: Note(_text(text), authors.get(_text(text), "")) for name, text in part("note:").items()}
    status, typed = status_named(written.get("status"))
    comment, answer = (_text(written.get(name)) for name in ("comment", "answer"))
    return Remarks(status, comment, answer, part("extra:"), typed, part("edit:"), notes, history)


def _text(cell: Cell) -> str:
    return "" if cell is None else str(cell)


def _label(row: Row) -> str:
    return str(row.number if row.number is not None else f"“{_text(row.cells.get('description'))[:40]}”")


def _status(cell: Cell) -> Words:
    status, typed = status_named(cell)
    return Words(typed, typed) if typed else phrase(f"status.{status}")


def _conflict(row: Row, name: str, sides: list[tuple[Cell, _Copy]]) -> Words:
    if name == "status":
        both = listed([Words(*map("{} ({})".format, _status(cell), copy.by)) for cell, copy in sides], "; ")
        return phrase("text.status_conflict", number=_label(row), sides=both)
    kind, _, column = name.partition(":")
    heading = (
        column if kind == "extra" else phrase("label.note") if kind == "note" else phrase(f"column.{column or kind}")
    )
    return phrase("text.conflict", number=_label(row), column=heading, by=listed([copy.by for _, copy in sides], "; "))


def _not_understood(row: Row) -> Iterator[Words]:
    remarks = row.remarks
    if remarks.typed and not is_understood(remarks.typed):
        yield phrase("text.unknown_status", number=_label(row), text=remarks.typed)
    if remarks.edits.get("severity") and not remarks.grade:
        yield phrase("text.unknown_severity", number=_label(row), text=remarks.edits["severity"])


def _sheets(lists: Sequence[EarlierList]) -> tuple[SheetCopy, ...]:
    """One of each, unless it was changed in several copies."""
    by_name: dict[str, dict[str, SheetCopy]] = {}
    for source in lists:
        for sheet in source.sheets:
            versions = by_name.setdefault(sheet.name, {})
            if sheet.touched:
                by_name[sheet.name] = versions = {digest: each for digest, each in versions.items() if each.touched}
            if sheet.touched or not versions:
                versions.setdefault(sheet.digest, sheet.renamed(source.name.rpartition(".")[0]) if versions else sheet)
    return tuple(sheet for versions in by_name.values() for sheet in versions.values())
