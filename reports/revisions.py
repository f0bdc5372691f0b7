"""Numbers the items and, given the previous list, tells what is new, what persists and what was mended."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from confere.checker.results import Report
from confere.parser.units import Units
from confere.reports.comparison import Traced, compare
from confere.reports.items import gather
from confere.reports.model import EarlierList, Failure, Listing, Review, Row, State
from confere.reports.readings import Readings
from confere.reports.rows import as_sent

_REVISION_MARK = re.compile(r"(?<![a-z])(?:rev(?:is[aã]o|ision)?[\W_]*(?:\d+|[a-z])|[rv][\W_]*\d+)(?![a-z\d])")
_UNAUDITED: dict[State | None, State] = {
    "resolved": "resolved_earlier",
    "resolved_earlier": "resolved_earlier",
    "removed": "removed_earlier",
    "removed_earlier": "removed_earlier",
}


def compile_listing(reports: Sequence[Report], failures: Sequence[Failure] = ()) -> Listing:
    """A first list."""
    numbers = count(1)
    reviews = [
        replace(review, items=tuple(replace(item, number=next(numbers)) for item in gather(review.report.findings)))
        for review in _reviews(reports)
    ]
    return Listing(tuple(reviews), tuple(failures))


def next_listing(
    reports: Sequence[Report], failures: Sequence[Failure], previous: EarlierList, units: Units
) -> Listing:
    """Items keep the numbers they had; new ones follow the highest number in the previous list."""
    taken = (row.number for row in previous.rows if isinstance(row.number, int))
    numbers = count(max(taken, default=0) + 1)
    rows = [row if row.number is not None else replace(row, number=next(numbers)) for row in previous.rows]
    by_document: dict[tuple[str, str], list[Traced]] = {}
    for row in rows:
        if row.trace:
            by_document.setdefault((row.trace.document, row.trace.sha256), []).append((row, row.trace))
    pairs = _pair_documents(reports, by_document, alone=not failures)
    revised = any(sha256 != reports[index].sha256 for (_, sha256), index in pairs.items())
    round_ = max((row.baseline.round for row in rows), default=1) + revised
    reviews = []
    earlier: dict[int, list[Traced]] = {}
    for document, index in pairs.items():
        earlier.setdefault(index, []).extend(by_document.pop(document))
    for index, review in enumerate(_reviews(reports)):
        review = compare(review, earlier.get(index, []), round_, units)
        items = tuple(item if item.number else replace(item, number=next(numbers)) for item in review.items)
        carried = tuple(as_sent(row, review.revision, round_) for row in review.carried)
        names = (trace.document for _, trace in earlier.get(index, ()))
        other = next((name for name in names if unrevised(name) != unrevised(review.name)), "")
        reviews.append(replace(review, items=items, carried=carried, other_name=other))
    reviews = _with_moves_merged(reviews)
    revision = reviews[0].revision if len(reviews) == 1 else ""
    kept = [
        *(as_sent(replace(row, state="manual"), revision, round_) for row in rows if row.trace is None),
        *(
            as_sent(replace(row, state=_UNAUDITED.get(row.state, "unaudited")), row.baseline.revision, round_)
            for traced in by_document.values()
            for row, _ in traced
        ),
    ]
    return Listing(
        tuple(reviews),
        tuple(failures),
        tuple(kept),
        compared=True,
        sheets=previous.sheets,
        columns=previous.columns,
        round=round_,
    )


def _with_moves_merged(reviews: list[Review]) -> list[Review]:
    """A passage that went to another file of the delivery was not removed."""
    new = {each.id for review in reviews for item in review.items if item.state == "new" for each in item.findings}

    def moved(row: Row) -> Row:
        is_elsewhere = row.state == "removed" and row.trace and not new.isdisjoint(row.trace.ids)
        return replace(row, state="merged", change=None) if is_elsewhere else row

    return [replace(review, carried=tuple(map(moved, review.carried))) for review in reviews]


def _reviews(reports: Sequence[Report]) -> list[Review]:
    names = Counter(Path(report.path).name for report in reports)
    return [Review(report, Readings(report), (), (), names[Path(report.path).name] > 1) for report in reports]


def _pair_documents(
    reports: Sequence[Report], earlier: dict[tuple[str, str], list[Traced]], alone: bool
) -> dict[tuple[str, str], int]:
    """Which report revises each earlier document. File names change between revisions, so findings count too."""
    candidates = []
    only_pair = alone and len(reports) == len(earlier) == 1
    homes = {key: (unrevised(key[0]), _folder_of(traced[0][0])) for key, traced in earlier.items()}
    for index, report in enumerate(reports):
        ids = {finding.id for finding in report.findings}
        path = Path(report.path)
        name, stem, folder = path.name, unrevised(path.name), unrevised(path.absolute().parent.name)
        elements = {line.element for line in report.transcript.lines} if only_pair else set()
        for key, traced in earlier.items():
            shared = sum(not ids.isdisjoint(trace.ids) for _, trace in traced) / len(traced)
            familiar = only_pair and (shared > 0 or any(trace.element in elements for _, trace in traced))
            old_stem, old_folder = homes[key]
            same_file, same_stem = key[1] == report.sha256, old_stem == stem
            likeness = same_file, same_stem and old_folder == folder, key[0] == name, same_stem, shared >= 0.5, familiar
            if any(likeness) and (old_folder in (None, folder) or same_file or shared >= 0.5):
                candidates.append(((*likeness, shared), index, key))
    pairs: dict[tuple[str, str], int] = {}
    paired: dict[int, tuple[str, str]] = {}
    for _, index, key in sorted(candidates, key=lambda candidate: candidate[0], reverse=True):
        if index not in paired and key not in pairs:
            pairs[key], paired[index] = index, key
    # Lists of several rounds name several revisions of one document.
    for _, index, key in candidates:
        other = paired.get(index, key)[0]
        if key not in pairs and key[0] != other and unrevised(key[0]) == unrevised(other):
            pairs[key] = index
    return pairs


def _folder_of(row: Row) -> str | None:
    """None where the list names no folder, as it does only for documents of one name."""
    *folders, _ = re.split(r"[/\\]", str(row.cells.get("document") or ""))
    return unrevised(folders[-1]) if folders else None


def unrevised(name: str) -> str:
    """A file's name without its revision mark."""
    return re.sub(r"[\W_]+", "", _REVISION_MARK.sub("", Path(name).stem.lower()))
