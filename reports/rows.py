"""Items as rows of the discrepancy list, which the spreadsheet, the CSV and the JSON share."""

from confere.checker.results import Finding
from confere.reports import describe
from confere.reports.model import Cell, Item, Listing, Review, Row, Trace
from confere.reports.notation import readable, readable_around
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
_PASSAGE_REACH = 160


def passage(finding: Finding) -> str:
    """The readable excerpt, cut to what surrounds the point at issue."""
    before, point, after = readable_around(*finding.excerpt[:3])
    rest = point + after
    head = "…" + before[-_PASSAGE_REACH:] if len(before) > _PASSAGE_REACH else before
    return head + (rest[: 2 * _PASSAGE_REACH] + "…" if len(rest) > 2 * _PASSAGE_REACH else rest)


def item_row(item: Item, review: Review, say: Voice) -> Row:
    lead = item.lead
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
    )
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
        "severity": say(f"severity.{item.severity}"),
        "document": printable(review.title),
        "element": readable(lead.element),
        "where": say.where(finding.place for finding in item.occurrences),
        "description": f"{readable(say.words(lead.title))}\n{readable(say.words(lead.message))}",
        "written": trace.passage,
        **_values(lead),
        **explained,
        "occurrences": "\n".join(others),
        "rule": lead.rule,
    }
    return Row(item.number, item.state, {name: cells.get(name, "") for name in DESCRIPTION}, item.remarks, trace)


def _values(finding: Finding) -> dict[str, Cell]:
    values = {"stated": finding.stated, "expected": finding.expected}
    units = dict.fromkeys(readable(value.unit or "–") for value in values.values() if value)
    return {name: describe.finite(value) for name, value in values.items()} | {"unit": " → ".join(units).strip("–")}


def all_rows(listing: Listing, say: Voice) -> list[tuple[Row, Item | None]]:
    """Every row of the list, each with its item if this audit found it."""
    found = [(item_row(item, review, say), item) for review in listing.reviews for item in review.items]
    return [*found, *((row, None) for row in listing.carried)]


def row_number(cell: Cell) -> int | str | None:
    """An item's number as it comes back from a list. The reviewer may have written another, such as `3a`."""
    text = str(cell).strip().removesuffix(".0")
    return None if cell is None else int(text) if text.isdecimal() and len(text) < 10 else text


def own_columns(rows: list[Row]) -> list[str]:
    return list(dict.fromkeys(heading for row in rows for heading in row.remarks.extra))


def visible_cells(row: Row, say: Voice) -> dict[str, Cell]:
    """A value for each of `COLUMNS`."""
    cells = row.cells | {
        "number": row.number,
        "status": say(f"status.{row.remarks.status}"),
        "state": say(f"state.{row.state}") if row.state else "",
        "comment": row.remarks.comment,
        "answer": row.remarks.answer,
    }
    return {name: cells.get(name) for name in COLUMNS}
