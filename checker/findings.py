"""Turns slips into findings: gives them ids, excerpts and the user's gradings, and ranks them."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Literal, NamedTuple

from confere.checker.case import Case, Slip
from confere.checker.results import Excerpt, Finding, Related, Severity, TableCell, TableRow
from confere.checker.wording import check_titles
from confere.parser.cells import Cell
from confere.parser.numerals import significand
from confere.parser.passages import Passage, Span
from confere.parser.phrases import fold
from confere.parser.table_shape import Grid, filled, has_number
from confere.parser.tables import Table
from confere.parser.words import Words

Grade = Severity | Literal["off"]
_EXCERPT_REACH = 350
_SEVERITIES = ("error", "warning", "note")
_DEEPEST_HEAD = 4


class _Row(NamedTuple):
    cells: list[Cell]
    heads: Grid


def finish(case: Case, grades: Mapping[str, Grade]) -> tuple[Finding, ...]:
    """`grades` maps rule ids to the severity that the user chose, or to "off"."""
    titles = check_titles()
    ids: dict[Slip, str] = {}
    seen: Counter[str] = Counter()
    slips = sorted(case.slips, key=lambda slip: (slip.span.position, slip.rule))
    for slip in slips:
        identity = f"{_sameness(slip)}|{_plain(slip.span.scope.name)}"
        seen[identity] += 1
        ids[slip] = _digest(f"{identity}|{seen[identity]}")
    graded = {slip: _grade(slip, grades) for slip in slips}
    rows = dict(_rows(case.memorial.tables))
    findings = []
    for slip in slips:
        severity = graded[slip]
        if severity == "off" or (slip.cause and graded.get(slip.cause, "off") == "off"):
            continue
        rule = case.rulebook.rules.get(slip.rule)
        findings.append(
            Finding(
                ids[slip],
                _digest(_sameness(slip.cause or slip)),
                slip.rule,
                slip.kind,
                severity,
                rule.title if rule else titles[slip.rule],
                _capitalised(slip.message),
                slip.span.scope.name,
                slip.subject,
                slip.span.place,
                _excerpt(slip.span, rows),
                slip.stated,
                slip.expected,
                slip.recomputation,
                rule.source if rule else "",
                slip.likely_cause,
                slip.consequence,
                slip.side,
                slip.flips_verdict,
                tuple(Related(span.place, _excerpt(span, rows), note) for span, note in slip.related),
                ids[slip.cause] if slip.cause else None,
            )
        )
    return tuple(sorted(findings, key=_rank))


def _grade(slip: Slip, grades: Mapping[str, Grade]) -> Grade:
    grade = grades.get(slip.rule, slip.severity)
    scanned = any(span.passage.ocr for span in (slip.span, *(span for span, _ in slip.related)))
    return "warning" if grade == "error" and scanned else grade


def _rank(finding: Finding) -> tuple[bool, bool, bool, int]:
    is_note = finding.severity == "note"
    return is_note, not finding.flips_verdict, finding.side != "unsafe", _SEVERITIES.index(finding.severity)


def _sameness(slip: Slip) -> str:
    """What the occurrences of one slip share. Nothing in it depends on a page, a line or a section's number."""
    values = [significand(value.value) if value else "" for value in (slip.stated, slip.expected)]
    return "|".join((slip.rule, slip.kind, _plain(slip.subject), *values))


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", "", fold(text))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:10]


def _capitalised(words: Words) -> Words:
    """A sentence may open with a quantity's name, though a symbol keeps its case."""
    return Words(
        *(
            text[0].upper() + text[1:]
            if re.match(r"[a-zà-ú]{4,}[ /-][a-zà-ú]{2}|[a-zà-ú]{8,} |(?:[oa]|the) [a-z]{4}", text)
            else text
            for text in words
        )
    )


def _excerpt(span: Span, rows: Mapping[Passage, _Row]) -> Excerpt:
    """The line around the point at issue, or for a cell, its row."""
    text = span.passage.text
    printed = rows.get(span.passage)
    row = printed.cells if printed and any(cell.passage is span.passage for cell in printed.cells) else ()
    before = "".join(f"{cell.text} | " for cell in row if cell.passage.order < span.passage.order and cell.text)
    after = "".join(f" | {cell.text}" for cell in row if cell.passage.order > span.passage.order and cell.text)
    head = (before + text.string[: span.start])[-_EXCERPT_REACH:]
    tail = (text.string[span.end :] + after)[:_EXCERPT_REACH]
    place = text.place(max(span.start - _EXCERPT_REACH, 0), min(span.end + _EXCERPT_REACH, len(text.string)))
    headed = _table_row(span, printed) if printed and printed.heads else None
    return Excerpt(head + span.string + tail, len(head), len(head) + len(span.string), place, headed)


def _rows(tables: Sequence[Table]) -> Iterator[tuple[Passage, _Row]]:
    """The printed row of each cell, and of each line that stands for a row of a list of values."""
    heads: Grid = []
    for table in tables:
        rows = [row for row in table.cells if filled(row)]
        titles, own = rows[: len(table.titles)], _heads(table, rows[len(table.titles) :])
        # The one title of a table of two columns often heads its values.
        heads = titles[-1:] + own if own or not table.continues else heads
        by_place = {}
        for row in table.cells:
            order = row[0].passage.order if row else 0
            printed = _Row(row, [head for head in heads if head[0].passage.order < order])
            for cell in row:
                yield cell.passage, printed
                by_place.update(dict.fromkeys(cell.passage.text.places[:1], printed))
        for line in table.lines:
            # Where a form has a grid set into it, the heads are the grid's alone.
            if not table.records and line.text.places and line.text.places[0] in by_place:
                yield line, by_place[line.text.places[0]]


def _heads(table: Table, rows: Grid) -> Grid:
    """The rows printed as its heads. A table that was turned to be read has them across its records."""
    first = set(table.records[0].cells) if table.records else set()
    crossed = [index for index, row in enumerate(rows) if not first.isdisjoint(row)]
    if table.continues and crossed:
        return rows[: crossed[0]]
    if len(crossed) > 1:
        return list(takewhile(lambda row: not has_number(row), rows[:_DEEPEST_HEAD])) or rows[:1]
    if table.records:
        headers = {cell for column in table.columns for cell in column.headers}
        return [row for row in rows if not headers.isdisjoint(row)] or rows[:1]
    if not rows or has_number(rows[0]):
        return []
    # A list of values may open with `Concreto | C30`, which is an entry.
    opening = filled(rows[0])[0].passage.text.places[:1]
    is_entry = len(filled(rows[0])) < 3 and any(line.text.places[:1] == opening for line in table.lines)
    return [] if is_entry else rows[:1]


def _table_row(span: Span, row: _Row) -> TableRow:
    cells, line, reached = [], span.passage.text.string, 0
    is_line = all(cell.passage is not span.passage for cell in row.cells)
    for cell in row.cells:
        offset = 0 if cell.passage is span.passage else -1
        # A line has its row's cells in order, but for the units.
        if is_line and cell.content.kind not in ("blank", "unit"):
            offset = line.find(cell.passage.text.string, reached)
            reached = reached if offset < 0 else offset + len(cell.passage.text.string)
        cells.append(_table_cell(cell) if offset < 0 else _table_cell(cell, span.start - offset, span.end - offset))
    return TableRow(tuple(cells), tuple(tuple(map(_table_cell, head)) for head in row.heads))


def _table_cell(cell: Cell, start: int = 0, end: int = 0) -> TableCell:
    text = cell.passage.text
    start, end = max(start, 0), min(end, len(text.string))
    start, end = (start, end) if start < end else (0, 0)
    cut = max(start - _EXCERPT_REACH, 0)
    return TableCell(text.string[cut : end + _EXCERPT_REACH], text.place(), start - cut, end - cut)
