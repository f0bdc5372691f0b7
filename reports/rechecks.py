"""What became of an earlier item for which this audit has no finding.

The silence of the checks proves nothing, since they also fall silent when the working is deleted. An item is
resolved only where its passage is found again and shows the right value.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from confere.checker.results import Calculation, Report
from confere.parser.document import UNREADABLE
from confere.parser.units import Units
from confere.reports.figures import Figures
from confere.reports.passage_fates import Fate, by_rewording, by_value, by_words, has_a_symbol, is_named, only_mends
from confere.reports.readings import Reading, Readings, Token, digest, digits_of, parent, results_of, tag, unnumbered
from confere.reports.spots import Match, Sought, Spot, in_reading_order
from confere.reports.wording import position

_WORST_FIRST: tuple[Fate, ...] = ("persisting", "unconfirmed", "removed", "resolved")
_CLEAREST_FIRST: tuple[Fate, ...] = ("persisting", "resolved", "unconfirmed")
_TELLING_DIGITS = 3
_SLACK = {"pdf": 1, "docx": 10, "text": 20}


class Outcome(NamedTuple):
    fate: Fate
    spot: Spot
    reading: Reading | None = None
    """The passage as it is now."""
    number: Token | None = None


class Recheck:
    def __init__(self, report: Report, readings: Readings, units: Units) -> None:
        self.readings = readings
        self._report = report
        self._figures = Figures(units)
        self._outcomes: dict[tuple[Spot, int], Outcome] = {}

    def outcomes(self, spots: Sequence[Spot], earlier_length: int, *, all_known: bool) -> list[Outcome]:
        """The worst first. `all_known` says that the item had no occurrence besides these."""
        growth = self._report.length - earlier_length
        for spot in spots:
            if (spot, growth) not in self._outcomes:
                self._outcomes[spot, growth] = self._outcome(Sought(spot), growth)
        found = [self._outcomes[spot, growth] for spot in spots]
        if not all_known:
            found += self._anywhere(Sought(spots[0]))
        return sorted(found, key=lambda outcome: _WORST_FIRST.index(outcome.fate))

    def _anywhere(self, sought: Sought) -> Iterator[Outcome]:
        """The wrong value under its name, wherever it is. It may be an unknown occurrence, or right where it is."""
        spot = sought.spot
        for reading, number in self.readings.numbers(None, digits_of(sought.number.text)) if sought.number else ():
            named = any(is_named(reading, number, name) for name in sought.names)
            if named and self._figures.is_wrong(spot, reading, number) and spot.rule not in reading.upheld:
                yield Outcome("unconfirmed", spot, reading, number)

    def _outcome(self, sought: Sought, growth: int) -> Outcome:
        spot = sought.spot
        if spot.rule in self._report.transcript.silenced:
            return Outcome("unconfirmed", spot)
        element = self.element_of(spot)
        if spot.kind == "omission" and element is not None:
            return self._omission(spot, element)
        outcome = self._in_place(sought, element, growth) if element is not None else None
        if outcome and outcome.fate == "persisting":
            return outcome
        if stands := next(self._restated(sought, element, found=bool(outcome and outcome.fate == "resolved")), None):
            return stands
        if outcome:
            return outcome
        others = [
            *self._mended_elsewhere(sought, element),
            *(self._reworded(sought, element) if element is not None else ()),
        ]
        if others:
            return min(others, key=lambda each: _CLEAREST_FIRST.index(each.fate))
        if moved := self._moved(sought, element):
            return Outcome("unconfirmed", spot, moved.reading)
        return Outcome("unconfirmed" if self._may_be_unread(spot, element, growth) else "removed", spot)

    def element_of(self, spot: Spot) -> str | None:
        """Perhaps under a new name. A sibling that was there before is not the same element, however like it."""
        rivals, old = spot.rivals, unnumbered(spot.element)
        if old in self.readings:
            return old
        found = [
            each
            for each in self.readings.namesakes(old)
            if (digest(each) not in rivals if rivals is not None else tag(old) and parent(each) == parent(old))
        ]
        return found[0] if len(found) == 1 else None

    def _omission(self, spot: Spot, element: str) -> Outcome:
        missing = [each.missing for each in self._report.elements if unnumbered(each.element) == element]
        return Outcome("resolved" if missing and not any(missing) else "unconfirmed", spot)

    def _in_place(self, sought: Sought, element: str, growth: int) -> Outcome | None:
        """By the passage itself; None if it is gone."""
        peers = sought.spot.peers
        matches = sought.matches(self.readings, element)
        changed = [each for each in matches if each.reading.digest not in (peers or ())]
        if not changed:
            return None
        in_turn = in_reading_order(matches)
        turn, count = sought.spot.turn or (0, 0)
        match = in_turn[turn] if len(in_turn) == count > turn and in_turn[turn] in changed else changed[0]
        fate, number = (
            by_value(self._figures, sought, match)
            if sought.number
            else (by_words(sought, match, unread=self._is_unread(match.reading)), None)
        )
        # Where this line may be another one, its being right says nothing of the one sought.
        shows_it = (
            match.headed and number is not None and self._figures.shows(match.reading, number, sought.spot.expected)
        )
        if peers is None:
            alone = sum(each.headed == match.headed for each in matches) == 1
            stays = not growth and position(match.reading.line.place) == sought.spot.position
            is_itself = (stays and (alone or self._report.format != "pdf")) or (shows_it and alone)
        else:
            is_itself = len(matches) > len(peers) or shows_it
        keeps_the_rest = only_mends(sought, match) and (shows_it or not sought.number or sought.spot.kind == "unit")
        is_itself = is_itself or keeps_the_rest or match.likeness == 1
        if not is_itself and (fate == "resolved" or not match.headed):
            fate = "unconfirmed"
        return Outcome(fate, sought.spot, match.reading, number)

    def _reworded(self, sought: Sought, element: str) -> Iterator[Outcome]:
        """By the lines that the element did not have before."""
        known = sought.spot.known
        if known is None:
            return
        for reading in self.readings.within(element):
            if reading.identity not in known and (fate := by_rewording(self._figures, sought, reading)):
                yield Outcome(fate[0], sought.spot, reading, fate[1])

    def _restated(self, sought: Sought, element: str | None, *, found: bool) -> Iterator[Outcome]:
        """The wrong value in another line: a summary, a table, a later calculation. `found` says that the passage
        itself is right, and then only a wrong result can still stand."""
        results = results_of(sought.clause)
        if not sought.number or (found and not sought.is_result):
            return
        # Of a wrong operand, it is the result that would stand.
        is_operand = bool(results) and not sought.is_result
        wrong = results[0] if is_operand else sought.number
        names = sought.heads if is_operand else sought.names
        digits = digits_of(wrong.text)
        for reading, number, is_near in self._about(sought, element, digits):
            is_wrong = number.text == wrong.text if is_operand else self._figures.is_wrong(sought.spot, reading, number)
            upheld = any(sought.spot.rule in mark.upheld for mark in reading.marks(number))
            telling = len(digits) >= _TELLING_DIGITS
            if not is_wrong or upheld or (reading.digest in (sought.spot.peers or ()) and not telling):
                continue
            if telling and not is_operand and self._tells_of_the_mending(sought.spot, reading):
                continue
            nameless = telling and is_near and not has_a_symbol(reading, number)
            if nameless or any(is_named(reading, number, name) for name in names):
                yield Outcome("persisting", sought.spot, reading, number)

    def _tells_of_the_mending(self, spot: Spot, reading: Reading) -> bool:
        """As a note on the revision does, which gives both values."""
        numbers = (each for each in reading.wording.tokens if each.is_number)
        telling = (each for each in numbers if len(digits_of(each.text)) >= _TELLING_DIGITS)
        return any(self._figures.is_mended(spot, reading, each) for each in telling)

    def _mended_elsewhere(self, sought: Sought, element: str | None) -> Iterator[Outcome]:
        """The right result, under its name, in a line that is new: a summary has taken the working's place."""
        spot = sought.spot
        if sought.is_result and spot.expected and spot.known is not None:
            digits = digits_of(f"{spot.expected.value:.{max(spot.expected.decimals, 0)}f}")
            for reading, number, _ in self._about(sought, element, digits) if len(digits) >= _TELLING_DIGITS else ():
                named = any(is_named(reading, number, name) for name in sought.names)
                is_new = reading.element != element and digest(reading.element) not in (spot.rivals or ())
                if named and is_new and self._figures.shows(reading, number, spot.expected):
                    yield Outcome("resolved", spot, reading, number)

    def _about(self, sought: Sought, element: str | None, digits: str) -> Iterator[tuple[Reading, Token, bool]]:
        """The numbers with these digits in what concerns the element, and whether each is in the element itself or
        in a sentence that names it, rather than in one of its parts or in a table's row for it."""
        old, readings = sought.element, self.readings
        tagged = readings.namesakes(old) if tag(old) else []
        beside = [each for each in tagged if parent(each) in (parent(old), "") or not parent(old)]
        for other in dict.fromkeys((element, *readings.parts_of(element or old), *beside)):
            if other is not None:
                yield from ((*each, other == element) for each in readings.numbers(other, digits))
        if tag(old):
            loose = (each for each in readings.numbers(None, digits) if not tag(each[0].element))
            yield from ((*each, True) for each in loose if tag(old) in each[0].tags)

    def _moved(self, sought: Sought, element: str | None) -> Match | None:
        """Much the same passage under another heading, which cannot be told from a twin's."""
        if element is None:
            matches = sought.matches(self.readings, None)
        else:
            matches = [each for part in self.readings.parts_of(element) for each in sought.matches(self.readings, part)]
        own = tag(sought.element)
        alike = (each for each in matches if each.likeness >= 0.75 and (each.headed or not sought.heads))
        return next((each for each in alike if not own or tag(each.reading.element) in (own, "")), None)

    def _is_unread(self, reading: Reading) -> bool:
        spot = position(reading.line.place)
        unread = self._unread.get(reading.element, ())
        return UNREADABLE in reading.line.text or any(
            position(each.place) == spot and each.text[-20:] in reading.line.text for each in unread
        )

    @cached_property
    def _unread(self) -> dict[str, list[Calculation]]:
        unread = defaultdict(list)
        for calculation in self._report.calculations:
            if calculation.status == "unread":
                unread[unnumbered(calculation.element)].append(calculation)
        return unread

    def _may_be_unread(self, spot: Spot, element: str | None, growth: int) -> bool:
        """Whether the passage may be missing only because it could not be read."""
        report = self._report
        if element is None:
            return bool(report.gaps) or not report.calculations
        lines = [each.line for each in self.readings.within(element)]
        if any(UNREADABLE in line.text for line in lines) or any(
            each.subject in ("", spot.subject) for each in self._unread.get(element, ())
        ):
            return True
        reach = [spot.position, spot.position + growth, *(position(line.place) or 0 for line in lines)]
        low, high = min(reach) - _SLACK[report.format], max(reach) + _SLACK[report.format]
        return any(at is None or low <= at <= high for at in (position(gap.place) for gap in report.gaps))
