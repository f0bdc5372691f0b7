"""A map of a document: where calculations were verified, and where the reviewer has to look by hand."""

from collections import Counter
from dataclasses import dataclass, field

from confere.parser.document import Place
from confere.reports.model import Review
from confere.reports.wording import position

_STRETCHES = {"pdf": 1, "docx": 20, "text": 40}
_MOST_TILES = 5_000


@dataclass(slots=True)
class Tile:
    """One page, or a stretch of lines or paragraphs."""

    first: int
    last: int
    calculations: Counter[str] = field(default_factory=Counter)
    """By status."""
    has_gap: bool = False
    items: list[int] = field(default_factory=list)
    """The numbers of the errors and warnings that stand here."""


def tiles(review: Review) -> list[Tile]:
    report = review.report
    length = max(report.length, 1)
    stretch = max(_STRETCHES[report.format], -(-length // _MOST_TILES))
    laid = [Tile(first, min(first + stretch - 1, length)) for first in range(1, length + 1, stretch)]

    def at(place: Place) -> list[Tile]:
        spot = position(place)
        return [laid[(min(spot, length) - 1) // stretch]] if spot else []

    for calculation in report.calculations:
        for tile in at(calculation.place):
            tile.calculations[calculation.status] += 1
    for gap in report.gaps:
        for tile in at(gap.place):
            tile.has_gap = True
    for item in review.items:
        if item.severity != "note" and not item.dismissed:
            for tile in (tile for finding in item.occurrences for tile in at(finding.place)):
                if item.number not in tile.items:
                    tile.items.append(item.number)
    return laid
