"""A map of a document: where calculations were verified, and where the reviewer has to look by hand."""

from collections import Counter
from collections.abc import Iterable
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
    """The numbers of the items that occur or have an effect here."""
    flagged: bool = False
    """One of them is an error or a warning that stands."""

    @property
    def has_unread(self) -> bool:
        return self.has_gap or self.calculations["unread"] > 0


class PageMap:
    def __init__(self, review: Review) -> None:
        report = review.report
        self._length = length = max(report.length, 1)
        self._stretch = stretch = max(_STRETCHES[report.format], -(-length // _MOST_TILES))
        self.tiles = [Tile(first, min(first + stretch - 1, length)) for first in range(1, length + 1, stretch)]
        for calculation in report.calculations:
            for tile in self.at([calculation.place]):
                tile.calculations[calculation.status] += 1
        for tile in self.at(gap.place for gap in report.gaps):
            tile.has_gap = True
        for item in review.items:
            for tile in self.at(finding.place for finding in item.findings):
                tile.items.append(item.number)
                tile.flagged |= item.severity != "note" and not item.dismissed

    def at(self, places: Iterable[Place]) -> list[Tile]:
        indices = {(min(spot, self._length) - 1) // self._stretch for spot in map(position, places) if spot}
        return [self.tiles[index] for index in sorted(indices)]
