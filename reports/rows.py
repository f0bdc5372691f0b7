"""Items as rows of the discrepancy list, which the spreadsheet, the CSV and the JSON share."""

from dataclasses import replace

from confere.checker.results import Finding
from confere.reports import describe
from confere.reports.model import Item, Listing, Review, Row, Trace
from confere.reports.notation import readable, readable_around
from confere.reports.remarks import Baseline, Cell, fingerprint, fingerprints
from confere.reports.spots import spot_of
from confere.reports.wording import Voice, position, printable

DESCRIPTION = (
    "severity", "document", "element", "where", "description", "written", "stated", "expected", "unit",
    "recomputation", "clause", "likely_cause", "consequence", "occurrences", "rule",
)  # fmt: skip
COLUMNS = (
    "number", "severity", "document", "element", "where", "description", "status", "state", "comment", "answer",
    "written", "stated", "expected", "unit", "recomputation", "clause", "likely_cause", "consequence",
    "occurrences", "rule",
)  # fmt: skip
ROUND_COLUMNS = ("before", "after", "history")
"""Only a list that follows another has these."""
_PASSAGE_REACH = 160
_MOST_SPOTS = 200


def passage(finding: Finding) -> str:
    """The readable excerpt, cut to what surrounds the point at issue."""
    before, point, after = readable_around(*finding.excerpt[:3])
    rest = point + after
    head = "…" + before[-_PASSAGE_REACH:] if len(before) > _PASSAGE_REACH else before
    return head + (rest[: 2 * _PASSAGE_REACH] + "…" if len(rest) > 2 * _PASSAGE_REACH else rest)


def item_row(item: Item, review: Review, listing: Listing, say: Voice) -> Row:
    lead = item.lead
    remembered = item.occurrences[:_MOST_SPOTS]
    spots = tuple(item.spots.get(each.id) or spot_of(each, review.readings) for each in remembered)
    trace = Trace(
        number=item.number,
        ids=tuple(finding.id for finding in item.occurrences),
        effects=tuple(finding.id for finding in item.effects),
        rule=lead.rule,
        element=lead.element,
        subject=lead.subject,
        passage=passage(lead),
        position=position(lead.place) or 0,
        document=review.name,
        sha256=review.report.sha256,
        length=review.report.length,
        severity=item.found_severity,
        spots=spots,
        inferred=lead.id in item.spots,
    )
    own = own_cells(item, review.title, say)
    baseline = Baseline(
        own={name: fingerprint(cell) for name, cell in own.items()},
        origin=item.origin or origin_of(trace),
    )
    row = Row(item.number, item.state, own | item.remarks.edits, item.remarks, trace, item.change, baseline)
    return as_sent(row, review.revision, listing.round)


def origin_of(trace: Trace) -> str:
    return f"{trace.sha256[:10]}:{''.join(trace.ids[:1])}"


def as_sent(row: Row, revision: str, round_: int) -> Row:
    """With the baseline by which the next run will know what people changed in it."""
    baseline = replace(row.baseline, sent=fingerprints(row.remarks), revision=revision, round=round_)
    return replace(row, baseline=baseline)


def own_cells(item: Item, document: str, say: Voice) -> dict[str, Cell]:
    """What confere has to say in each of `DESCRIPTION`."""
    lead = item.lead
    explained = {name: readable(text) for name, text in describe.explanation(lead, say).items()}
    if item.alert:
        explained["consequence"] = (
            f"{say(f'alert.{item.alert}').capitalize()}. {explained.get('consequence', '')}".strip()
        )
    others = [
        f"{say(f'label.{name}')}: " + "\n".join(map(readable, lines))
        for name, lines in describe.others(item, say).items()
    ]
    cells: dict[str, Cell] = {
        "severity": say(f"severity.{item.found_severity}"),
        "document": printable(document),
        "element": readable(lead.element),
        "where": say.where(finding.place for finding in item.occurrences),
        "description": f"{readable(say.words(lead.title))}\n{readable(say.words(lead.message))}",
        "written": passage(lead),
        **_values(lead),
        **explained,
        "occurrences": "\n".join(others),
        "rule": lead.rule,
    }
    return {name: cells.get(name, "") for name in DESCRIPTION}


def _values(finding: Finding) -> dict[str, Cell]:
    values = {"stated": finding.stated, "expected": finding.expected}
    units = dict.fromkeys(readable(value.unit or "–") for value in values.values() if value)
    return {name: describe.finite(value) for name, value in values.items()} | {"unit": " → ".join(units).strip("–")}


def all_rows(listing: Listing, say: Voice) -> list[tuple[Row, Item | None]]:
    """Every row of the list, each with its item if this audit found it."""
    found = [(item_row(item, review, listing, say), item) for review in listing.reviews for item in review.items]
    return [*found, *((row, None) for row in listing.carried)]


def row_number(cell: Cell) -> int | str | None:
    """An item's number as it comes back from a list. The reviewer may have written another, such as `3a`."""
    text = str(cell).strip().removesuffix(".0")
    return None if cell is None else int(text) if text.isdecimal() and len(text) < 10 else text


def own_columns(rows: list[Row]) -> list[str]:
    noted = (name for row in rows for name in row.remarks.notes if name not in (*COLUMNS, *ROUND_COLUMNS, "trace"))
    return list(dict.fromkeys((*(heading for row in rows for heading in row.remarks.extra), *noted)))


def visible_cells(row: Row, say: Voice) -> dict[str, Cell]:
    """A value for each of `COLUMNS` and `ROUND_COLUMNS`."""
    before, after = row.change or ("", "")
    cells = row.cells | {
        "number": row.number,
        "status": describe.status(row.remarks, say),
        "state": say(f"state.{row.state}") if row.state else "",
        "comment": row.remarks.comment,
        "answer": row.remarks.answer,
        "before": before,
        "after": after,
        "history": "\n".join(describe.history(row.remarks, say)),
    }
    return {name: cells.get(name) for name in (*COLUMNS, *ROUND_COLUMNS)}
