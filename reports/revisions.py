"""Numbers the items and, given the previous list, tells what is new, what persists and what was mended."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import count
from pathlib import Path

from confere.checker.results import Calculation, Report
from confere.reports.items import gather
from confere.reports.model import Failure, Item, Listing, Review, Row, State, Trace
from confere.reports.notation import readable
from confere.reports.wording import position

_REVISION_MARK = re.compile(r"(?<![a-z])(?:rev(?:is[aã]o|ision)?[\W_]*(?:\d+|[a-z])|[rv][\W_]*\d+)(?![a-z\d])")
_ALIKE = 0.75
_PAGE_SLACK = {"pdf": 1, "docx": 10, "text": 20}

_Traced = tuple[Row, Trace]


def compile_listing(
    reports: Sequence[Report], failures: Sequence[Failure] = (), previous: Sequence[Row] | None = None
) -> Listing:
    """Items keep the numbers they had; new ones follow the highest number in the previous list."""
    rows = previous or ()
    numbers = count(max((row.number for row in rows if isinstance(row.number, int)), default=0) + 1)
    own = [
        replace(row, state="manual", number=next(numbers) if row.number is None else row.number)
        for row in rows
        if row.trace is None
    ]
    by_document: dict[tuple[str, str], list[_Traced]] = {}
    for row in rows:
        if row.trace:
            by_document.setdefault((row.trace.document, row.trace.sha256), []).append((row, row.trace))
    pairs = _pair_documents(reports, by_document, alone=not failures)
    names = Counter(Path(report.path).name for report in reports)
    reviews = []
    for index, report in enumerate(reports):
        earlier = by_document.pop(pairs[index]) if index in pairs else []
        items, carried = (gather(report.findings), []) if previous is None else _compare(report, earlier)
        numbered = tuple(item if item.number else replace(item, number=next(numbers)) for item in items)
        reviews.append(Review(report, numbered, tuple(carried), names[Path(report.path).name] > 1))
    unaudited = [
        row if row.state == "resolved" else replace(row, state="unaudited")
        for traced in by_document.values()
        for row, _ in traced
    ]
    return Listing(tuple(reviews), tuple(failures), (*own, *unaudited), compared=previous is not None)


def _pair_documents(
    reports: Sequence[Report], earlier: dict[tuple[str, str], list[_Traced]], alone: bool
) -> dict[int, tuple[str, str]]:
    """Which earlier document each report revises. File names change between revisions, so findings count too."""
    candidates = []
    for index, report in enumerate(reports):
        ids = {finding.id for finding in report.findings}
        name = Path(report.path).name
        elements = {calculation.element for calculation in report.calculations}
        for key, traced in earlier.items():
            shared = sum(not ids.isdisjoint(trace.ids) for _, trace in traced) / len(traced)
            only_pair = alone and len(reports) == len(earlier) == 1
            familiar = only_pair and (shared > 0 or any(trace.element in elements for _, trace in traced))
            likeness = (key[1] == report.sha256, key[0] == name, _stem(key[0]) == _stem(name), shared >= 0.5, familiar)
            if any(likeness):
                candidates.append(((*likeness, shared), index, key))
    pairs: dict[int, tuple[str, str]] = {}
    for _, index, key in sorted(candidates, key=lambda candidate: candidate[0], reverse=True):
        if index not in pairs and key not in pairs.values():
            pairs[index] = key
    return pairs


def _stem(name: str) -> str:
    return re.sub(r"[\W_]+", "", _REVISION_MARK.sub("", Path(name).stem.lower()))


# From the surest match to the loosest. The last is the same slip with another, still wrong, number.
_MATCHES: tuple[tuple[Callable[[Item], Iterable[Hashable]], Callable[[Trace], Iterable[Hashable]]], ...] = (
    (lambda item: (finding.id for finding in item.occurrences), lambda trace: trace.ids),
    (lambda item: (finding.id for finding in item.findings), lambda trace: trace.ids + trace.effects),
    (
        lambda item: ((each.rule, _unnumbered(each.element), each.subject) for each in item.occurrences if each.stated),
        lambda trace: [(trace.rule, _unnumbered(trace.element), trace.subject)] if trace.subject else [],
    ),
)


def _compare(report: Report, earlier: list[_Traced]) -> tuple[list[Item], list[Row]]:
    items = gather(report.findings)
    unmatched = dict(enumerate(earlier))
    for item_keys, trace_keys in _MATCHES:
        waiting: dict[Hashable, list[int]] = {}
        for slot, (_, trace) in unmatched.items():
            for key in trace_keys(trace):
                waiting.setdefault(key, []).append(slot)
        for index, item in enumerate(items):
            slots = [slot for key in item_keys(item) for slot in waiting.get(key, ()) if slot in unmatched]
            if item.state is None and slots:
                items[index] = _continued(item, *unmatched.pop(slots[0]))
    known = {id_ for _, trace in earlier for id_ in trace.ids + trace.effects}
    items = [
        item if item.state else replace(item, state="persisting" if item.lead.id in known else "new") for item in items
    ]
    found = {finding.id for finding in report.findings}
    return items, [_carried(row, trace, report, found) for row, trace in unmatched.values()]


def _continued(item: Item, row: Row, trace: Trace) -> Item:
    """A dismissal covers what the reviewer saw: another value or a further occurrence reopens the item."""
    remarks = row.remarks
    if remarks.status == "dismissed" and not {finding.id for finding in item.occurrences} <= set(trace.ids):
        remarks = replace(remarks, status="open")
    number = row.number if isinstance(row.number, int) else trace.number
    return replace(item, number=number, state="persisting", remarks=remarks)


def _carried(row: Row, trace: Trace, report: Report, found: set[str]) -> Row:
    state: State
    if not found.isdisjoint(trace.ids):
        state = "merged"
    elif row.state == "resolved":
        state = "resolved"
    elif trace.sha256 == report.sha256:
        # Nothing was mended in an unchanged file: the rules or settings differ, or the passage is still unread.
        state = "unconfirmed"
    else:
        state = "unconfirmed" if _may_be_unread(trace, report) else "resolved"
    # The row now belongs to this revision, so that the next list files it under one document.
    return replace(row, state=state, trace=replace(trace, document=Path(report.path).name, sha256=report.sha256))


def _may_be_unread(trace: Trace, report: Report) -> bool:
    """Whether the passage may be absent from the findings only because it could not be read."""
    element = _unnumbered(trace.element)
    around = [each for each in report.calculations if _unnumbered(each.element) == element]
    same = [each for each in around if trace.subject and each.subject == trace.subject]
    unread = [each for each in report.calculations if each.status == "unread"]
    read_again = max((_likeness(each, trace) for each in around if each.status != "unread"), default=0.0)
    if any(_likeness(each, trace) > max(read_again, _ALIKE) for each in unread):
        return True
    if read_again > _ALIKE and not any(each.status == "unread" for each in same):
        return False
    if any(each.status == "unread" and (each in same or not each.subject) for each in around):
        return True
    if element and not around:
        return bool(report.gaps) or not report.calculations
    growth = report.length - trace.length
    reach = [trace.position, trace.position + growth, *(position(each.place) or 0 for each in around if element)]
    slack = _PAGE_SLACK[report.format]
    spots = (position(gap.place) for gap in report.gaps)
    return any(spot is None or min(reach) - slack <= spot <= max(reach) + slack for spot in spots)


def _likeness(calculation: Calculation, trace: Trace) -> float:
    matcher = SequenceMatcher(None, readable(calculation.text[:1000]), trace.passage, autojunk=False)
    return matcher.ratio() if matcher.real_quick_ratio() > _ALIKE and matcher.quick_ratio() > _ALIKE else 0.0


def _unnumbered(element: str) -> str:
    """An element's path without section numbers, which change between revisions."""
    return re.sub(r"(?:^|(?<=› ))\d+(?:\.\d+)*\.?\s+", "", element).casefold()
