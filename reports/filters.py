"""What the HTML report is filtered by. Its summaries are counted from the same keys, so the two agree."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from confere.parser.document import Place
from confere.reports.model import SEVERITIES, STATES, Item, Listing, Review, Row
from confere.reports.notation import readable
from confere.reports.remarks import JUDGEMENTS
from confere.reports.revisions import unrevised
from confere.reports.wording import position

_STEP = " › "

_Path = tuple[str, ...]


class Facets(NamedTuple):
    """What a card or a leftover row is found under."""

    document: str
    elements: list[str]
    severity: str
    """Empty for a row that states none."""
    standing: list[str]


@dataclass(slots=True)
class Element:
    key: str
    path: _Path
    """From the outermost structure down; its one step is empty for the document as a whole."""
    counts: Counter[str] = field(default_factory=Counter)
    """Its items and those of its parts, by severity or as dismissed."""
    first: float = float("inf")
    """The page, line or paragraph of its first finding."""

    @property
    def name(self) -> str:
        return _STEP.join(self.path)


@dataclass(slots=True)
class Volume:
    """A document of this run, or one that only leftover rows name."""

    key: str
    name: str
    elements: dict[_Path, Element] = field(default_factory=dict)

    def enter(self, name: str, place: Place | None = None) -> list[Element]:
        """The element and the structures that it is part of."""
        for path in _paths(name):
            element = self.elements.setdefault(path, Element(_key(self.key, *path), path))
            element.first = min(element.first, (place and position(place)) or element.first)
        return [self.elements[path] for path in _paths(name)]

    def meant_by(self, typed: str) -> str:
        """A reviewer may write `viga v1` for `Bloco A › Viga V1`."""
        path = _paths(typed)[-1]
        if path in self.elements:
            return typed
        ending = f"{_STEP}{_STEP.join(path)}".casefold()
        names = [each.name for each in self.elements.values() if f"{_STEP}{each.name}".casefold().endswith(ending)]
        return names[0] if len(names) == 1 else typed

    def keys(self, *names: str) -> list[str]:
        """Of these elements and their structures, as far as the filter offers them."""
        paths = dict.fromkeys(path for name in names for path in _paths(name))
        return [self.elements[path].key for path in paths if path in self.elements]

    def in_reading_order(self) -> list[Element]:
        return sorted(self.elements.values(), key=lambda each: [(step.first, step.path) for step in self._line(each)])

    def worst_first(self) -> list[Element]:
        """Those that have items, each structure followed by its parts."""

        def rank(element: Element) -> tuple[list[int], float, _Path]:
            return [-element.counts[severity] for severity in SEVERITIES], element.first, element.path

        counted = (element for element in self.elements.values() if element.counts)
        return sorted(counted, key=lambda element: list(map(rank, self._line(element))))

    def _line(self, element: Element) -> Iterator[Element]:
        return (self.elements[element.path[: depth + 1]] for depth in range(len(element.path)))


class Filters:
    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._audited = {id(review): Volume(_key(review.report.path), review.title) for review in listing.reviews}
        self._others: dict[str, Volume] = {}
        self._homes = {id(row): self.volume(review) for review in listing.reviews for row in review.carried}
        self._homes |= {id(row): self._home_of_kept(row) for row in listing.kept}
        for review in listing.reviews:
            volume = self.volume(review)
            for item in review.items:
                reached = {each.key: each for one in item.findings for each in volume.enter(one.element, one.place)}
                for element in reached.values():
                    element.counts["dismissed" if item.dismissed else item.severity] += 1
        self._elements = {id(row): self.home(row).meant_by(_element_of(row)) for row in listing.carried}
        counted = set(map(id, listing.counted))
        for row in listing.carried:
            for element in self.home(row).enter(self._elements[id(row)]):
                if id(row) in counted and (row.dismissed or row.severity):
                    element.counts["dismissed" if row.dismissed else str(row.severity)] += 1

    @property
    def volumes(self) -> list[Volume]:
        return [*self._audited.values(), *self._others.values()]

    @property
    def several(self) -> bool:
        """Whether a card or a row has to name its document."""
        return len(self._audited) + len(self._others) + len(self._listing.failures) > 1

    @property
    def standings(self) -> list[str]:
        """The states and statuses that the list holds, as keys of the wording."""
        entries: list[Item | Row] = [*self._listing.items, *self._listing.carried]
        held = dict.fromkeys(key for entry in entries for key in _standing(entry))
        usual = [*(f"state.{state}" for state in STATES), *(f"status.{status}" for status in JUDGEMENTS)]
        return [key for key in dict.fromkeys([*usual, *held]) if key in held]

    def volume(self, review: Review) -> Volume:
        return self._audited[id(review)]

    def home(self, row: Row) -> Volume:
        return self._homes[id(row)]

    def of_item(self, item: Item, review: Review) -> Facets:
        volume = self.volume(review)
        return Facets(
            volume.key, volume.keys(*(each.element for each in item.findings)), item.severity, _standing(item)
        )

    def of_row(self, row: Row) -> Facets:
        volume = self.home(row)
        return Facets(volume.key, volume.keys(self._elements[id(row)]), row.severity or "", _standing(row))

    def _home_of_kept(self, row: Row) -> Volume:
        """A traced row was kept because its document is none of this run's, whatever its name."""
        listing = self._listing
        name = str(row.cells.get("document") or (row.trace.document if row.trace else "")).strip()
        if not row.trace:
            named = [
                review
                for review in listing.reviews
                if name and unrevised(name) in map(unrevised, (review.title, review.name))
            ]
            named = [review for review in named if name.casefold() in _names(review)] or named
            # With one memorial under review, the row is about it, though it may name an earlier revision.
            alone = not listing.failures and not any(each.trace for each in listing.kept)
            if len(meant := named or (listing.reviews if alone else ())) == 1:
                return self.volume(meant[0])
        return self._others.setdefault(name, Volume(_key("kept", name), name))


def _paths(name: str) -> list[_Path]:
    steps = tuple(step.strip() for step in readable(name).split(_STEP))
    return [steps[: depth + 1] for depth in range(len(steps))]


def _key(*names: str) -> str:
    """Made from names, so that a page reloaded after another run keeps its filter on the same thing."""
    return hashlib.sha256("\n".join(names).encode("utf-8", "replace")).hexdigest()[:10]


def _names(review: Review) -> set[str]:
    return {name.casefold() for name in (review.title, review.name, Path(review.name).stem)}


def _element_of(row: Row) -> str:
    return str(row.cells.get("element") or (row.trace.element if row.trace else ""))


def _standing(entry: Item | Row) -> list[str]:
    return [*([f"state.{entry.state}"] if entry.state else []), f"status.{entry.remarks.status}"]
