"""Turns slips into findings: gives them ids, excerpts and the user's gradings, and ranks them."""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping
from typing import Literal

from confere.checker.case import Case, Slip
from confere.checker.results import Excerpt, Finding, Related, Severity
from confere.checker.wording import check_titles
from confere.parser.cells import Cell
from confere.parser.numerals import significand
from confere.parser.passages import Passage, Span
from confere.parser.phrases import fold
from confere.parser.words import Words

Grade = Severity | Literal["off"]
_EXCERPT_REACH = 350
_SEVERITIES = ("error", "warning", "note")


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
    rows = {cell.passage: row for table in case.memorial.tables for row in table.cells for cell in row}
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


def _excerpt(span: Span, rows: Mapping[Passage, list[Cell]]) -> Excerpt:
    """The line around the point at issue, or for a cell, its row."""
    text = span.passage.text
    row = rows.get(span.passage, ())
    before = "".join(f"{cell.text} | " for cell in row if cell.passage.order < span.passage.order and cell.text)
    after = "".join(f" | {cell.text}" for cell in row if cell.passage.order > span.passage.order and cell.text)
    head = (before + text.string[: span.start])[-_EXCERPT_REACH:]
    tail = (text.string[span.end :] + after)[:_EXCERPT_REACH]
    place = text.place(max(span.start - _EXCERPT_REACH, 0), min(span.end + _EXCERPT_REACH, len(text.string)))
    return Excerpt(head + span.string + tail, len(head), len(head) + len(span.string), place)
