"""Makes findings of the wrong values that are still printed, though no check can see any longer that they are wrong."""

from dataclasses import replace
from typing import cast

from confere.checker.results import Excerpt, Finding, Kind
from confere.parser.words import Words
from confere.reports import describe
from confere.reports.model import Item, Row, Trace
from confere.reports.rechecks import Outcome
from confere.reports.wording import Voice, phrase


def with_standing(item: Item, row: Row, trace: Trace, outcomes: list[Outcome]) -> Item:
    """They keep their ids, so that a dismissal still covers them."""
    ids = dict(zip(trace.spots, trace.ids, strict=False))
    standing = {ids[each.spot]: each for each in outcomes if each.fate == "persisting" and each.spot in ids}
    group = item.lead.group if item.occurrences else "".join(trace.ids[:1])
    findings = (_finding(row, trace, outcome, id_, group) for id_, outcome in standing.items())
    spots = {id_: outcome.spot for id_, outcome in standing.items()}
    return replace(item, occurrences=(*item.occurrences, *findings), spots=spots)


def _finding(row: Row, trace: Trace, outcome: Outcome, id_: str, group: str) -> Finding:
    spot, reading, number = outcome.spot, outcome.reading, outcome.number
    assert reading
    line = reading.line

    corrections = Words(*(describe.correction(spot, Voice(language)) for language in ("pt", "en")))
    message = phrase("text.still_stands" if corrections.en else "text.still_reads", correction=corrections)
    title = "" if "description" in row.remarks.edits else str(row.cells.get("description") or "").partition("\n")[0]
    excerpt = Excerpt(reading.wording.text, number.start if number else 0, number.end if number else 0, line.place)
    is_the_value = number is not None and spot.text[spot.start : spot.end].strip("-−– ").startswith(number.text)
    return Finding(
        id=id_,
        group=group,
        rule=spot.rule,
        kind=cast("Kind", spot.kind),
        severity=trace.severity or "error",
        title=Words(title, title) if title else phrase("label.still_stands"),
        message=message,
        element=line.element,
        subject=spot.subject,
        place=line.place,
        excerpt=excerpt,
        stated=spot.stated if is_the_value else None,
        expected=spot.expected if is_the_value else None,
        clause=str(row.cells.get("clause") or ""),
        side=spot.side,
    )
