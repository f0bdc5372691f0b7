"""Lays one document's findings against its rows of the previous list."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from confere.checker.results import Finding
from confere.parser.numerals import significand
from confere.parser.units import Units
from confere.reports.carrying import carried_remarks
from confere.reports.items import gather
from confere.reports.model import REMOVED, RESOLVED, Change, Item, Review, Row, State, Trace
from confere.reports.notation import readable
from confere.reports.readings import key, unnumbered
from confere.reports.rechecks import Outcome, Recheck
from confere.reports.rows import passage
from confere.reports.spots import Spot
from confere.reports.standing import with_standing

Traced = tuple[Row, Trace]
_Keys = tuple[Callable[[Item], Iterable[Hashable]], Callable[[Trace], Iterable[Hashable]]]
_LONGEST_PASSAGE = 480


def compare(review: Review, earlier: list[Traced], round_: int, units: Units) -> Review:
    """New items have no number yet."""
    report = review.report
    recheck = Recheck(report, review.readings, units)
    items = gather(report.findings)
    found = {finding.id for finding in report.findings}
    unmatched = dict(enumerate(earlier))
    for item_keys, trace_keys in _matches(recheck):
        if all(item.state for item in items):
            break
        waiting: dict[Hashable, list[int]] = {}
        for slot, (_, trace) in unmatched.items():
            for each in trace_keys(trace):
                waiting.setdefault(each, []).append(slot)
        for index, item in enumerate(items):
            slots = (slot for each in item_keys(item) for slot in waiting.get(each, ()) if slot in unmatched)
            if item.state is None and (first := next(slots, None)) is not None:
                row, trace = unmatched.pop(first)
                whole = with_standing(item, row, trace, _of_the_rest(item, trace, found, recheck))
                items[index] = _continued(whole, row, trace, review, round_)
    known = {id_ for _, trace in earlier for id_ in trace.ids + trace.effects}
    items = [
        item if item.state else replace(item, state="persisting" if item.lead.id in known else "new") for item in items
    ]
    carried: list[Row] = []
    for row, trace in unmatched.values():
        if not found.isdisjoint(trace.ids):
            carried.append(_carried(row, trace, review, "merged"))
            continue
        outcomes = recheck.outcomes(trace.spots, trace.length, all_known=len(trace.spots) >= len(trace.ids))
        if outcomes[0].fate == "persisting" and not _only_the_checks_differ(row, trace, review):
            items.append(_continued(with_standing(Item(()), row, trace, outcomes), row, trace, review, round_))
        else:
            carried.append(_carried(row, trace, review, _state(row, trace, review, outcomes[0]), outcomes[0]))
    standing = (each for item in items for each in item.occurrences if each.id in item.spots)
    report = replace(report, findings=(*report.findings, *standing))
    listed = sorted(items, key=lambda item: item.severity == "note")
    return replace(review, report=report, items=tuple(listed), carried=tuple(carried))


def _of_the_rest(item: Item, trace: Trace, found: set[str], recheck: Recheck) -> list[Outcome]:
    """What became of the earlier occurrences in the elements where this audit has none."""
    here = {unnumbered(each.element) for each in item.findings}
    spots = zip(trace.spots, trace.ids, strict=False)
    rest = [spot for spot, id_ in spots if id_ not in found and recheck.element_of(spot) not in (None, *here)]
    return recheck.outcomes(rest, trace.length, all_known=True)


def _matches(recheck: Recheck) -> tuple[_Keys, ...]:
    """From the surest to the loosest: the same finding; the same slip with another, still wrong, number; the same
    wrong number, seen by another check or in other words; the same passage, under another heading."""

    def now(spot: Spot) -> str:
        return recheck.element_of(spot) or unnumbered(spot.element)

    def moved(trace: Trace) -> Iterable[Hashable]:
        fates = (each.fate for each in recheck.outcomes(trace.spots[:1], trace.length, all_known=True))
        return [(trace.rule, trace.passage)] if next(fates) in ("removed", "unconfirmed") else []

    def by_number(name: Callable[[Finding | Spot], str]) -> _Keys:
        def keys(occurrences: Iterable[tuple[Finding | Spot, str]]) -> Iterable[Hashable]:
            return ((at, name(each), significand(each.stated.value)) for each, at in occurrences if each.stated)

        return (
            lambda item: keys((each, unnumbered(each.element)) for each in item.occurrences),
            lambda trace: keys((each, now(each)) for each in trace.spots),
        )

    return (
        (lambda item: (finding.id for finding in item.occurrences), lambda trace: trace.ids),
        (lambda item: (finding.id for finding in item.findings), lambda trace: trace.ids + trace.effects),
        (
            lambda item: (
                (each.rule, unnumbered(each.element), each.subject) for each in item.occurrences if each.stated
            ),
            lambda trace: [(trace.rule, now(each), each.subject) for each in trace.spots if each.subject],
        ),
        by_number(lambda each: key(readable(each.subject))),
        by_number(lambda each: each.rule),
        (
            lambda item: [(item.lead.rule, passage(item.lead))],
            moved,
        ),
    )


def _continued(item: Item, row: Row, trace: Trace, review: Review, round_: int) -> Item:
    came_back = row.state in (*RESOLVED, *REMOVED) and trace.sha256 != review.report.sha256
    item = replace(
        item,
        number=row.number if isinstance(row.number, int) else trace.number,
        state="regressed" if came_back else "persisting",
        change=_change(row, trace, passage(item.lead)),
        origin=row.baseline.origin,
    )
    return replace(item, remarks=carried_remarks(item, row, trace, review, round_))


def _change(row: Row, trace: Trace, now: str) -> Change | None:
    """The last time that the passage changed."""
    last = row.change.after if row.change else trace.passage
    return row.change if last.split() == now.split() else Change(last or trace.passage, now)


def _only_the_checks_differ(row: Row, trace: Trace, review: Review) -> bool:
    """The finding was made on this very file, so it is other rules or settings that no longer raise it."""
    first_seen_here = trace.sha256 == review.report.sha256 and row.state not in RESOLVED
    return first_seen_here and not (trace.inferred and row.state in ("persisting", "regressed"))


def _state(row: Row, trace: Trace, review: Review, outcome: Outcome) -> State:
    same_file = trace.sha256 == review.report.sha256
    if outcome.fate == "removed" and (not same_file or row.state in (*RESOLVED, *REMOVED)):
        return "removed_earlier" if row.state in REMOVED else "removed"
    if outcome.fate == "resolved" and (not same_file or row.state in RESOLVED):
        return "resolved_earlier" if row.state in RESOLVED else "resolved"
    return "unconfirmed"


def _carried(row: Row, trace: Trace, review: Review, state: State, outcome: Outcome | None = None) -> Row:
    """The row now belongs to this revision, so that the next list files it under one document."""
    change = row.change
    if outcome:
        now = outcome.reading.wording.text[:_LONGEST_PASSAGE] if outcome.reading else ""
        if row.change is None:
            change = Change(outcome.spot.text[:_LONGEST_PASSAGE], now)
        elif row.change.after.split() != now.split():
            change = Change(row.change.after or row.change.before, now)
    moved = replace(trace, document=review.name, sha256=review.report.sha256)
    return replace(row, state=state, trace=moved, change=change)
