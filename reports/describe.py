"""Sentences that several outputs share."""

import math
from collections import Counter
from collections.abc import Iterable
from importlib import metadata

from confere.checker.results import Calculation, Finding, Related, Report, Value
from confere.parser.document import Place
from confere.reports.model import SEVERITIES, STATES, Item, Listing, Remarks
from confere.reports.notation import readable
from confere.reports.wording import Voice, printable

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
    return f"{say.number(value.value, value.decimals)} {readable(value.unit or '')}".strip()


def whereabouts(finding: Finding, say: Voice) -> str:
    return joined(readable(finding.element), say.where([finding.place]))


def correction(finding: Finding, say: Voice) -> str:
    """As in `stated 2.90 MPa, expected 3.51 MPa`."""
    values = (("stated", finding.stated), ("expected", finding.expected))
    return ", ".join(f"{say(f'label.{name}').lower()} {text}" for name, value in values if (text := amount(value, say)))


def brief(finding: Finding, say: Voice) -> str:
    """A further occurrence or an effect, in one line."""
    what = correction(finding, say) or readable(say.words(finding.message))
    return f"{joined(whereabouts(finding, say), readable(finding.subject))}: {what}"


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


def remarks(written: Remarks) -> dict[str, str]:
    """What the reviewer and the consultant wrote, by label."""
    return {name: text for name, text in (("comment", written.comment), ("answer", written.answer)) if text}


def tags(item: Item, say: Voice) -> list[str]:
    return [
        *([say(f"alert.{item.alert}")] if item.alert else []),
        *([say(f"state.{item.state}")] if item.state else []),
        *([say(f"status.{item.remarks.status}")] if item.remarks.status != "open" else []),
    ]


def editions(report: Report, say: Voice) -> str:
    return ", ".join(
        f"{edition.standard}:{edition.year} ({say(f'basis.{edition.basis}')})" for edition in report.editions
    )


def extent(report: Report, say: Voice) -> str:
    revision = f"{say('label.revision').lower()} {printable(report.revision)}" if report.revision else ""
    return joined(revision, say.count(AXES[report.format], report.length))


def gaps(report: Report, say: Voice) -> dict[str, list[Place]]:
    """The places that could not be read, by reason."""
    places: dict[str, list[Place]] = {}
    for gap in report.gaps:
        places.setdefault(printable(say.words(gap.reason)), []).append(gap.place)
    return places


def unread(report: Report) -> list[Calculation]:
    return [calculation for calculation in report.calculations if calculation.status == "unread"]


def item_counts(items: Iterable[Item], say: Voice) -> str:
    counts = Counter("dismissed" if item.dismissed else item.severity for item in items)
    names = [*SEVERITIES, *(["dismissed"] if counts["dismissed"] else [])]
    return ", ".join(say.count(name, counts[name]) for name in names)


def calculation_counts(reports: Iterable[Report], say: Voice) -> str:
    return status_counts(Counter(each.status for report in reports for each in report.calculations), say)


def status_counts(counts: Counter[str], say: Voice) -> str:
    parts = ", ".join(say.count(status, counts[status]) for status in STATUSES)
    return f"{say.count('calculation', counts.total())}: {parts}"


def state_counts(listing: Listing, say: Voice) -> str:
    counts = Counter([*(item.state for item in listing.items), *(row.state for row in listing.carried)])
    always = ("new", "persisting", "resolved")
    return ", ".join(say.count(state, counts[state]) for state in STATES if counts[state] or state in always)
