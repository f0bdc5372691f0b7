"""The JSON report, described in docs/commands.md."""

import json
import math

from confere.checker.results import Excerpt, Finding, Value
from confere.parser.document import Place
from confere.reports import describe
from confere.reports.model import Item, Listing, Review, Row
from confere.reports.notation import readable
from confere.reports.row_keys import stored
from confere.reports.rows import item_row
from confere.reports.seals import sealed_json
from confere.reports.wording import Voice

SCHEMA = 1
"""Raised when a field is removed or changes its meaning."""

_Object = dict[str, object]


def render(listing: Listing, say: Voice) -> bytes:
    """Plain ASCII, which survives any console's code page."""
    report = {
        "schema": SCHEMA,
        "tool": describe.tool(),
        "language": say.language,
        "criteria": list(listing.criteria),
        "documents": [_document(review, listing, say) for review in listing.reviews],
        "failures": [{"path": path, "message": say.words(reason)} for path, reason in listing.failures],
        "skipped": [{"path": path, "message": say.words(reason)} for path, reason in listing.skipped],
        "kept": [_row(row) for row in listing.kept],
    }
    return sealed_json(json.dumps(report, allow_nan=False).encode("ascii"))


def _document(review: Review, listing: Listing, say: Voice) -> _Object:
    report = review.report
    item_of = {id(finding): item for item in review.items for finding in item.findings}
    return {
        "path": report.path,
        "sha256": report.sha256,
        "format": report.format,
        "length": report.length,
        "revision": report.revision,
        "editions": [edition._asdict() for edition in report.editions],
        "findings": [_finding(finding, item_of[id(finding)], say) for finding in report.findings],
        "items": [_row(item_row(item, review, listing, say)) for item in review.items],
        "resolved": [_row(row) for row in review.carried if row.state == "resolved"],
        "carried": [_row(row) for row in review.carried if row.state != "resolved"],
        "calculations": [
            {
                "location": _location(calculation.place),
                "value": calculation.value if math.isfinite(calculation.value or 0) else None,
                "status": calculation.status,
                "element": calculation.element,
                "subject": calculation.subject,
                "text": calculation.text,
            }
            for calculation in report.calculations
        ],
        "gaps": [{"location": _location(gap.place), "reason": say.words(gap.reason)} for gap in report.gaps],
        "elements": [
            {
                "element": checks.element,
                "type": say.words(checks.type),
                "location": _location(checks.place),
                "present": [say.words(check) for check in checks.present],
                "missing": [say.words(check) for check in checks.missing],
            }
            for checks in report.elements
        ],
    }


def _finding(finding: Finding, item: Item, say: Voice) -> _Object:
    explained = describe.explanation(finding, say)
    return {
        "id": finding.id,
        "rule": finding.rule,
        "kind": finding.kind,
        "severity": finding.severity,
        "title": readable(say.words(finding.title)),
        "message": readable(say.words(finding.message)),
        "element": finding.element,
        "subject": finding.subject,
        "location": _location(finding.place),
        "excerpt": _excerpt(finding.excerpt),
        "stated": _value(finding.stated),
        "expected": _value(finding.expected),
        **{
            name: readable(explained[name]) if name in explained else None
            for name in ("recomputation", "clause", "likely_cause", "consequence")
        },
        "side": finding.side,
        "flips_verdict": finding.flips_verdict,
        "related": [
            {"location": _location(place), "excerpt": _excerpt(excerpt), "note": readable(say.words(note))}
            for place, excerpt, note in finding.related
        ],
        "cause": finding.cause,
        "group": finding.group,
        "item": item.number,
        "state": item.state,
        "status": item.remarks.status,
    }


def _row(row: Row) -> _Object:
    remarks = row.remarks
    return {
        "number": row.number,
        "status": remarks.status,
        "comment": remarks.comment,
        "answer": remarks.answer,
        "extra": remarks.extra,
        "typed_status": remarks.typed or None,
        "severity": row.severity,
        "cells": row.cells,
        "edited": list(remarks.edits),
        "notes": {name: note._asdict() for name, note in remarks.notes.items()},
        **stored(row),
    }


def _location(place: Place) -> _Object:
    box = [round(float(edge), 2) for edge in place.box] if place.box else None
    return {"page": place.page, "bbox": box, "line": place.line, "column": place.column, "paragraph": place.paragraph}


def _excerpt(excerpt: Excerpt) -> _Object:
    return {"text": excerpt.text, "start": excerpt.start, "end": excerpt.end}


def _value(value: Value | None) -> _Object | None:
    return None if value is None or describe.finite(value) is None else {"value": value.value, "unit": value.unit}
