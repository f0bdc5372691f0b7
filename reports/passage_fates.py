"""Judges a spot by the line that now stands in its place."""

from typing import Literal

from confere.reports.figures import Figures
from confere.reports.readings import Reading, Token, continues, key, results_of
from confere.reports.spots import Match, Sought, spells

Fate = Literal["persisting", "unconfirmed", "removed", "resolved"]
_LONGEST_SYMBOL = 5
_FEWEST_KEPT = 3


def by_value(figures: Figures, sought: Sought, match: Match) -> tuple[Fate, Token | None]:
    """Where the slip is a printed number."""
    spot, reading = sought.spot, match.reading
    number = _counterpart(figures, sought, match)
    if number is None:
        # With the operand gone, what it gave may still stand.
        results = [each.text for each in results_of(sought.clause)[:1]]
        kept = next((each for each in results_of(match.clause) if each.text in results), None)
        return ("persisting", kept) if kept else ("unconfirmed", None)
    # A rule that blames an operand is upheld at the result, and a comparison as a whole.
    blames_an_operand = not (spot.rule.startswith("self.") or sought.is_result or reading.wording.is_row)
    at_number = {check for mark in reading.marks(number) for check in mark.upheld}
    upheld = spot.rule in (reading.upheld if blames_an_operand or spot.kind == "verdict" else at_number)
    if figures.is_wrong(spot, reading, number):
        # The slip may have been in an input, and the value right. But less working proves less.
        if not upheld or _is_part_of(_texts(match.clause), _texts(sought.clause)):
            return "persisting", number
        return "resolved" if _count(match.clause) >= _count(sought.clause) else "unconfirmed", number
    if sought.is_result and spot.kind != "unit":
        beside = (each for each in reading.wording.tokens if each.is_number and each.start > number.start)
        if any(
            figures.measures(reading, each, spot.stated) and figures.is_wrong(spot, reading, each) for each in beside
        ):
            # It may be quoted as the old value, or still be the one that counts.
            return "unconfirmed", number
    unit = figures.unit(reading, number)
    if spot.kind == "unit" and spot.stated and unit and unit.text != spot.stated.unit:
        upheld = not spot.expected or "self.arithmetic" in reading.upheld
    return "resolved" if upheld or figures.is_right(spot, reading, number) else "unconfirmed", number


def _counterpart(figures: Figures, sought: Sought, match: Match) -> Token | None:
    """The number that stands where the wrong one did."""
    assert sought.number
    old, new, reading = sought.clause, match.clause, match.reading
    before = _texts(old)
    if [each.shape for each in old] == [each.shape for each in new]:
        # The same digits may stand in several places, of which one was wrong.
        value = reading.values(sought.number)[0]
        alike = (now for was, now in zip(old, new, strict=True) if was.is_number and spells(was.text, value))
        mended = (each for each in alike if figures.shows(reading, each, sought.spot.expected))
        own = new[old.index(sought.number)]
        return own if sought.is_result else next(mended, own)
    numbers = [each for each in new if each.is_number]
    results = results_of(new)
    if sought.is_result and results:
        return next((each for each in results if figures.is_wrong(sought.spot, reading, each)), results[0])
    if named := [each for each in numbers if is_named(reading, each, sought.subject)]:
        return named[0]
    wrong = [each for each in numbers if figures.is_wrong(sought.spot, reading, each)]
    wrong = [each for each in wrong if each.text in before or figures.measures(reading, each, sought.spot.stated)]
    if len(wrong) >= before.count(sought.number.text):
        return wrong[0]
    fresh = (each for each in numbers if each.text not in before)
    return next((each for each in fresh if figures.shows(reading, each, sought.spot.expected)), None)


def by_words(sought: Sought, match: Match, *, unread: bool) -> Fate:
    """Where the slip is a name, a formula, a unit or a choice of bars."""
    spot, reading = sought.spot, match.reading
    upheld = reading.upheld
    old, new = _texts(sought.clause), _texts(match.clause)
    if spot.rule in upheld and (old != new or spot.kind in ("rebar", "verdict")):
        return "resolved"
    if old == new:
        # A reference is right or wrong by the rest of the document.
        return "unconfirmed" if spot.kind in ("reference", "label") else "persisting"
    point_stands = all(new.count(each) >= old.count(each) for each in sought.point)
    if _is_part_of(new, old):
        if point_stands or any(
            each.is_number and spot.stated and spells(each.text, spot.stated.value) for each in match.clause
        ):
            return "persisting"
        return "unconfirmed" if results_of(match.clause) else "removed"
    if unread or spot.kind in ("rebar", "verdict", "arithmetic"):
        return "persisting" if point_stands else "unconfirmed"
    # These checks read the passage by itself, and have nothing against what now stands there.
    whole = _count(match.clause) >= _count(sought.clause) or "self.arithmetic" in upheld or spot.kind == "reference"
    return "resolved" if whole and (not point_stands or "self.arithmetic" in upheld) else "unconfirmed"


def by_rewording(figures: Figures, sought: Sought, reading: Reading) -> tuple[Fate, Token | None] | None:
    """Where a new line may say the same in other words; None if it plainly speaks of something else."""
    spot = sought.spot
    numbers = [each for each in reading.wording.tokens if each.is_number]
    alike = [each for each in numbers if figures.measures(reading, each, spot.stated or spot.expected)]
    related = not _stems(sought.clause).isdisjoint(_stems(reading.wording.tokens))
    unnamed = [each for each in alike if not has_a_symbol(reading, each)]
    if not related and not unnamed:
        return None
    if spot.rule in reading.upheld and not spot.rule.startswith("self.") and related:
        return "resolved", None
    for number in unnamed if sought.number else ():
        if figures.is_wrong(spot, reading, number):
            return "persisting", number
        if figures.shows(reading, number, spot.expected):
            return "resolved", number
    if spot.kind == "rebar" and not sought.number:
        if spot.rule in reading.upheld:
            return "resolved", None
        if _is_part_of(sought.point, _texts(reading.wording.tokens)):
            return "persisting", None
    return "unconfirmed", None


def _stems(tokens: list[Token]) -> set[str]:
    return {key(each.text)[:5] for each in tokens if len(each.text) > 4 and each.text.isalpha()}


def is_named(reading: Reading, number: Token, name: str) -> bool:
    """By the audit, or by the words that lead up to it."""
    if not name:
        return False
    if any(key(mark.subject) == name or key(mark.subject.partition("(")[0]) == name for mark in reading.marks(number)):
        return True
    clause = reading.wording.clause_at(number.start)
    if any(map(continues, clause[clause.index(number) + 1 :][:1])):
        return False
    leading = [each for each in clause if each.end <= number.start][-4:]
    return any(key(each.text) == name for each in leading) and not any(each.is_number for each in leading)


def has_a_symbol(reading: Reading, number: Token) -> bool:
    return any(0 < len(key(mark.subject)) <= _LONGEST_SYMBOL for mark in reading.marks(number))


def only_mends(sought: Sought, match: Match) -> bool:
    """Whether the line keeps every word and number but the one at issue and the results that follow from it."""
    spot = sought.spot
    loose = {sought.number, *results_of(sought.clause)}
    end = sought.number.end if sought.number and spot.kind == "unit" else len(spot.text)
    kept = [
        each.text
        for each in sought.clause
        if each.end <= end
        if each.text[0].isalnum() and each not in loose and not (spot.start < each.end and each.start < spot.end)
    ]
    return len(kept) >= _FEWEST_KEPT and _is_part_of(kept, _texts(match.clause))


def _count(clause: list[Token]) -> int:
    return sum(each.is_number for each in clause)


def _texts(clause: list[Token]) -> list[str]:
    return [each.text for each in clause]


def _is_part_of(short: list[str], long: list[str]) -> bool:
    """Whether it is what remains after a deletion."""
    rest = iter(long)
    return len(short) < len(long) and all(each in rest for each in short)
