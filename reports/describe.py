"""Sentences that several outputs share."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib import metadata
from pathlib import Path
from typing import Any

from confere.checker.results import Calculation, Finding, Related, Report, Value
from confere.parser.document import Place
from confere.parser.words import Words
from confere.reports.model import EARLIER, SEVERITIES, STATES, Change, Failure, Item, Listing, Row
from confere.reports.notation import readable
from confere.reports.remarks import JUDGEMENTS, Entry, Remarks, fingerprint
from confere.reports.spots import Spot
from confere.reports.wording import Voice, has_phrase, position, printable

STATUSES = ("verified", "discrepant", "unread")
AXES = {"pdf": "page", "text": "line", "docx": "paragraph"}


def tool() -> str:
    return f"confere {metadata.version('confere')}"


def joined(*parts: str | None) -> str:
    return " · ".join(part for part in parts if part)


def finite(value: Value | None) -> float | None:
    return value.value if value and math.isfinite(value.value) else None


def amount(value: Value | None, say: Voice) -> str:
    if value is None or finite(value) is None:
        return ""
    return with_unit(say.number(value.value, value.decimals), readable(value.unit or ""))


def with_unit(number: str, unit: str) -> str:
    return number + unit if unit in ("", "°") else f"{number} {unit}"


def whereabouts(finding: Finding, say: Voice) -> str:
    return joined(readable(finding.element), say.where([finding.place]))


def correction(finding: Finding | Spot, say: Voice) -> str:
    """As in `stated 2.90 MPa, expected 3.51 MPa`."""
    values = (("stated", finding.stated), ("expected", finding.expected))
    return ", ".join(f"{say(f'label.{name}').lower()} {text}" for name, value in values if (text := amount(value, say)))


def others(item: Item, say: Voice) -> dict[str, list[str]]:
    """The further occurrences and the effects, by label: a few lines each, still in the linear notation."""
    lists = {"also": item.occurrences[1:], "effects": item.effects}
    return {name: _briefs(findings, item.lead, say) for name, findings in lists.items() if findings}


def _briefs(findings: Sequence[Finding], lead: Finding, say: Voice) -> list[str]:
    """Nothing that the lead already says is repeated, and sibling elements with the same slip share a line."""
    repeats: dict[tuple[str, str], list[Place]] = {}
    for finding in sorted(findings, key=lambda each: position(each.place) or 0):
        repeats.setdefault((finding.element, _gist(finding, say)), []).append(finding.place)
    siblings: dict[tuple[str | None, str, str], list[str]] = {}
    for (element, gist), places in repeats.items():
        times = f" ({len(places)}×)" if len(set(map(position, places))) < len(places) else ""
        parent, step, name = readable(element).rpartition(" › ")
        path = None if element == lead.element else parent + step
        siblings.setdefault((path, say.where(places, most=None) + times, gist), []).append(name)
    said = _gist(lead, say)
    return [
        joined(None if path is None else path + "; ".join(names), where, None if gist == said else gist) or gist
        for (path, where, gist), names in siblings.items()
    ]


def _gist(finding: Finding, say: Voice) -> str:
    values = correction(finding, say)
    return ": ".join(filter(None, (finding.subject, values))) if values else say.words(finding.message)


def explanation(finding: Finding, say: Voice) -> dict[str, str]:
    """The parts that follow the message, by label and still in the linear notation."""
    parts = {
        "recomputation": say.words(finding.recomputation),
        "clause": finding.clause,
        "likely_cause": say.words(finding.likely_cause),
        "consequence": say.words(finding.consequence),
    }
    return {name: text for name, text in parts.items() if text}


def relation(related: Related, say: Voice) -> str:
    return joined(say.where([related.place]), readable(say.words(related.note)))


def as_worded(item: Item) -> Finding:
    """The first occurrence, in the reviewer's words where there are any. The first of several lines is a title."""
    edits = {name: str(cell if cell is not None else "") for name, cell in item.remarks.edits.items()}
    changes: dict[str, Any] = {
        name: Words(edits[name], edits[name]) if edits[name] else None
        for name in ("recomputation", "likely_cause", "consequence")
        if name in edits
    }
    changes |= {name: edits[name] for name in ("clause", "element") if name in edits}
    if "description" in edits:
        title, _, message = edits["description"].strip().partition("\n")
        changes["message"] = Words(*[message or title] * 2)
        changes |= {"title": Words(title, title)} if message else {}
    return replace(item.lead, **changes)


def status(written: Remarks, say: Voice) -> str:
    return written.typed or say(f"status.{written.status}")


def remarks(written: Remarks, change: Change | None, say: Voice) -> list[tuple[str, str]]:
    """How the passage changed and what people wrote, as labels and texts: the history, then whatever it lacks."""
    said = (
        [(say("label.before"), change.before), (say("label.after"), change.after or say("text.gone"))] if change else []
    )
    said += ((_heading(entry.field, say), _entry(entry, say)) for entry in written.history)
    recorded = {fingerprint(entry.text) for entry in written.history}
    present = {"comment": written.comment, "answer": written.answer}
    fields = {entry.field for entry in written.history}
    said += ((say(f"label.{name}"), text) for name, text in present.items() if text and name not in fields)
    return [
        *said,
        *((say("label.note"), note.text) for note in written.notes.values() if fingerprint(note.text) not in recorded),
    ]


def history(written: Remarks, say: Voice) -> list[str]:
    return [f"{_heading(entry.field, say)}: {_entry(entry, say)}" for entry in written.history]


def _heading(field: str, say: Voice) -> str:
    """A field that is none of confere's is the heading of one of the reviewer's own columns."""
    if field in ("comment", "answer"):
        return say(f"label.{field}")
    key = "column.status" if field == "reopened" else f"column.{field}"
    return say(key) if has_phrase(key) else field


def _entry(entry: Entry, say: Voice) -> str:
    text = say(f"status.{entry.text}") if entry.field == "status" and entry.text in JUDGEMENTS else entry.text
    copy = f"{entry.by}, {say('text.saved_by', author=entry.saved_by)}" if entry.saved_by else entry.by
    origin = joined(say("text.round", number=entry.round), entry.revision, copy and say("text.by", by=copy))
    return f"{say('text.reopened') if entry.field == 'reopened' else text} [{origin}]"


def tags(item: Item, say: Voice) -> list[str]:
    regraded = item.severity != item.found_severity
    return [
        *([say(f"alert.{item.alert}")] if item.alert else []),
        *([say(f"state.{item.state}")] if item.state else []),
        *([status(item.remarks, say)] if item.remarks.status != "open" or item.remarks.typed else []),
        *([say("text.regraded", severity=say(f"severity.{item.found_severity}"))] if regraded else []),
    ]


def editions(report: Report, say: Voice) -> str:
    by_basis: dict[str, list[str]] = {}
    for edition in report.editions:
        by_basis.setdefault(edition.basis, []).append(f"{edition.standard}:{edition.year}")
    return "; ".join(f"{', '.join(names)} ({say(f'basis.{basis}')})" for basis, names in by_basis.items())


def revision(report: Report, say: Voice) -> str:
    return f"{say('label.revision').lower()} {printable(report.revision)}" if report.revision else ""


def extent(report: Report, say: Voice) -> str:
    return joined(revision(report, say), say.count(AXES[report.format], report.length))


def gaps(report: Report, say: Voice) -> dict[str, list[Place]]:
    """The places that could not be read, by reason."""
    places: dict[str, list[Place]] = {}
    for gap in report.gaps:
        places.setdefault(printable(say.words(gap.reason)), []).append(gap.place)
    return places


def reason(failure: Failure, say: Voice) -> str:
    """Without the file's name, which a reader's message may open with."""
    return say.words(failure.reason).removeprefix(f"{Path(failure.path).name}: ")


def unread(report: Report) -> list[Calculation]:
    return [calculation for calculation in report.calculations if calculation.status == "unread"]


def item_counts(items: Iterable[Item | Row], say: Voice) -> str:
    counts = Counter("dismissed" if item.dismissed else item.severity or "ungraded" for item in items)
    names = [*SEVERITIES, *(name for name in ("ungraded", "dismissed") if counts[name])]
    return ", ".join(say.count(name, counts[name]) for name in names)


def calculation_counts(reports: Iterable[Report], say: Voice) -> str:
    return status_counts(Counter(each.status for report in reports for each in report.calculations), say)


def status_counts(counts: Counter[str], say: Voice) -> str:
    parts = ", ".join(say.count(status, counts[status]) for status in STATUSES)
    return f"{say.count('calculation', counts.total())}: {parts}"


def state_counts(listing: Listing, say: Voice) -> str:
    counts = Counter([*(item.state for item in listing.items), *(row.state for row in listing.carried)])
    always = ("new", "persisting", "resolved")
    shown = (state for state in STATES if state in always or (counts[state] and state not in EARLIER))
    return ", ".join(say.count(state, counts[state]) for state in shown)
