"""A spot: all that a list remembers of one occurrence, so that it can be found again in the next revision."""

from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from confere.checker.results import Finding, Side, Value
from confere.parser.numerals import read_numeral
from confere.reports.notation import readable, readable_around
from confere.reports.readings import Reading, Readings, Token, Wording, digest, key, results_of, unnumbered
from confere.reports.wording import position

_MOST_LOOKALIKES = 100
_MOST_LINES = 400
_RAREST_TOKENS = 4
_MOST_COMPARED = 100
_ALIKE = 0.6
_ALL_BUT_THE_SAME = 0.8


@dataclass(frozen=True, slots=True)
class Spot:
    rule: str
    kind: str
    element: str
    subject: str
    text: str
    """Readable, with the point at issue from `start` to `end`."""
    start: int
    end: int
    position: int
    stated: Value | None
    expected: Value | None
    side: Side
    peers: tuple[str, ...] | None = None
    """Digests of the element's other lines that could be taken for this one; None where they are not known."""
    rivals: tuple[str, ...] | None = None
    """Likewise of the other elements that could be taken for its own."""
    known: tuple[str, ...] | None = None
    """The identities of all the element's lines, by which a new one is told."""
    turn: tuple[int, int] | None = None
    """Which it is, from 0, of how many lines that speak of the same thing."""


class Match(NamedTuple):
    """A line that may be a spot's passage in another revision."""

    likeness: float
    reading: Reading
    clause: list[Token]
    headed: bool
    """It speaks of the same thing, rather than only in like words."""


class Sought:
    """A spot's passage, taken apart for the search."""

    def __init__(self, spot: Spot) -> None:
        self.spot = spot
        self.wording = Wording(spot.text)
        self.clause = self.wording.clause_at(spot.start)
        self.element = unnumbered(spot.element)
        self.subject = key(readable(spot.subject))

    @cached_property
    def number(self) -> Token | None:
        """The wrong value, where it is printed as a number."""
        stated = self.spot.stated if self.spot.kind not in ("reference", "label") else None
        printed = [each for each in self.clause if stated and each.is_number and spells(each.text, stated.value)]
        if self.spot.kind == "rebar":
            # Of bars that fall short, the area beside them is not what is wrong.
            printed = [each for each in printed if self.spot.start < each.end <= self.spot.end]
        return next((each for each in printed if each.end > self.spot.start), printed[0] if printed else None)

    @cached_property
    def is_result(self) -> bool:
        """Rather than an operand, a cell or a number in a sentence."""
        return self.number in results_of(self.clause)

    @cached_property
    def point(self) -> list[str]:
        return [each.text for each in self.wording.tokens if self.spot.start < each.end and each.start < self.spot.end]

    @cached_property
    def names(self) -> list[str]:
        """Of the wrong value."""
        return [self.subject, *self.heads[: self.is_result]]

    @cached_property
    def heads(self) -> list[str]:
        own = [self.subject] if self.is_result and not self.wording.is_row else []
        return [head for head in dict.fromkeys((self.wording.head(self.clause), *own)) if head]

    def matches(self, readings: Readings, element: str | None) -> list[Match]:
        """The likeliest first."""
        headed = readings.headed(element, self.heads)
        shown = sorted(filter(None, (readings.showing(element, each.text) for each in self.clause)), key=len)
        # While the passage itself is there, its rarest tokens lead to no look-alike.
        shared = [lines for lines in shown if len(lines) > 1]
        worded = [
            each for lines in (*shown[:_RAREST_TOKENS], *shared[:_RAREST_TOKENS]) for each in lines[:_MOST_COMPARED]
        ]
        if len(headed) > _MOST_COMPARED:
            headed = [each for each in worded if not each.heads.isdisjoint(self.heads)]
        found = (self._match(reading) for reading in dict.fromkeys((*headed, *worded)))
        least = _ALL_BUT_THE_SAME if self.heads and self.number else _ALIKE
        kept = (each for each in found if each.headed or each.likeness >= least)
        return sorted(kept, key=lambda each: (each.headed, each.likeness), reverse=True)

    def _match(self, reading: Reading) -> Match:
        clauses = reading.wording.clauses
        headed = not reading.heads.isdisjoint(self.heads)
        if headed:
            clauses = [each for each in clauses if reading.wording.head(each) in self.heads] or clauses
        matches = (Match(_likeness(self.clause, each), reading, each, headed) for each in clauses)
        return max(matches, key=lambda each: each.likeness)


def in_reading_order(matches: list[Match]) -> list[Match]:
    return sorted((each for each in matches if each.headed), key=lambda each: each.reading.order)


def spells(text: str, value: float) -> bool:
    """With either decimal mark."""
    return any(abs(read_numeral(text, comma=comma).value - abs(value)) <= 1e-9 * abs(value) for comma in (True, False))


def _likeness(one: list[Token], other: list[Token]) -> float:
    """Signs are the same in any calculation, so only words and numbers count."""
    old, new = ([each.text for each in tokens if each.text[0].isalnum()] for tokens in (one, other))
    return SequenceMatcher(None, old, new, autojunk=False).ratio() if old and new else 0.0


def spot_of(finding: Finding, readings: Readings) -> Spot:
    before, point, after = readable_around(*finding.excerpt[:3])
    text = before + point + after
    where = position(finding.place) or 0
    known = finding.rule, finding.kind, finding.element, finding.subject
    spot = Spot(*known, text, len(before), len(before + point), where, finding.stated, finding.expected, finding.side)
    sought = Sought(spot)
    spot = replace(spot, rivals=_if_few([digest(each) for each in readings.namesakes(sought.element)]))
    if finding.kind == "omission":
        return spot
    crowded = len(readings.headed(sought.element, sought.heads)) > _MOST_LOOKALIKES
    matches = [] if crowded else sought.matches(readings, sought.element)
    best = max((each.likeness for each in matches), default=0)
    itself = {each.reading.digest for each in matches if each.likeness == best}
    peers = [each.reading.digest for each in matches if each.reading.digest not in itself]
    in_turn = in_reading_order(matches)
    turns = [index for index, each in enumerate(in_turn) if each.reading.digest in itself]
    spot = replace(spot, turn=(turns[0], len(in_turn)) if len(turns) == 1 else None)
    lines = readings.within(sought.element)
    identities = tuple({each.identity: None for each in lines}) if len(lines) <= _MOST_LINES else None
    return replace(spot, peers=None if crowded else _if_few(peers), known=identities)


def _if_few(digests: list[str]) -> tuple[str, ...] | None:
    return tuple(digests) if len(digests) <= _MOST_LOOKALIKES else None
